"""The frames' edges in astropy's transform graph.

Each frame is joined to one built-in frame only, so that no path between built-in frames changes.
"""

from collections.abc import Sequence
from itertools import product

import numpy as np
from astropy.coordinates import (
    GCRS,
    ICRS,
    BaseCoordinateFrame,
    DynamicMatrixTransform,
    FunctionTransform,
    frame_transform_graph,
)
from astropy.time import Time

from .._bridge.time import Instants
from ..core.math.vectors import transpose
from ._base import Frame


def register(frames: Sequence[type[Frame]]) -> None:
    """Join each frame to its hub, to itself and to the others with the same origin."""
    pairs = [(a, b) for a, b in product(frames, repeat=2) if a._hub is b._hub]
    pairs += [pair for frame in frames for pair in ((frame, frame._hub), (frame._hub, frame))]
    for source, target in pairs:
        FunctionTransform(_transform, source, target, register_graph=frame_transform_graph)


def _transform(source: BaseCoordinateFrame, target: BaseCoordinateFrame) -> BaseCoordinateFrame:
    hub = source._hub if isinstance(source, Frame) else type(source)
    source_time, target_time = (getattr(frame, "obstime", None) for frame in (source, target))
    if isinstance(target, Frame):
        target = target._resolved(source)
    to_hub, from_hub = transpose(_axes(source)), _axes(target)

    if hub is ICRS or not (
        _is_topocentric(source) or _is_topocentric(target) or _differ(source_time, target_time)
    ):
        return _rotate(source, from_hub @ to_hub, target)

    if isinstance(source, Frame):
        source = _rotate(
            source, to_hub, hub(obstime=target_time if source_time is None else source_time)
        )
    new_origin = hub(obstime=target.obstime) if isinstance(target, Frame) else target
    return _rotate(source.transform_to(new_origin), from_hub, target)


def _axes(frame: BaseCoordinateFrame) -> np.ndarray:
    return frame._from_icrs_axes() if isinstance(frame, Frame) else np.eye(3)


def _rotate(
    source: BaseCoordinateFrame, matrix: np.ndarray, target: BaseCoordinateFrame
) -> BaseCoordinateFrame:
    """Apply a matrix with astropy's own handling of every kind of position and velocity."""
    return DynamicMatrixTransform(lambda *_: matrix, type(source), type(target))(source, target)


def _is_topocentric(frame: BaseCoordinateFrame) -> bool:
    return isinstance(frame, GCRS) and any(
        np.any(np.nan_to_num(vector.xyz.value)) for vector in (frame.obsgeoloc, frame.obsgeovel)
    )


def _differ(first: Time | None, second: Time | None) -> bool:
    """Whether two origins' times are over a microsecond apart. A missing one follows the other."""
    if first is None or second is None or first is second:
        return False
    a, b = (
        Instants(time).evaluate(lambda tdb: np.column_stack([tdb.whole, tdb.fraction]))
        for time in (first, second)
    )
    return bool(np.any(np.abs((a - b).sum(axis=-1)) > 1e-11))
