"""The edges of the rotated frames in astropy's transform graph.

No path between two built-in frames gets shorter by them, so none of those changes.
"""

from collections.abc import Sequence
from itertools import product

import numpy as np
from astropy.coordinates import (
    GCRS,
    HCRS,
    ICRS,
    BaseCoordinateFrame,
    DynamicMatrixTransform,
    FunctionTransform,
    frame_transform_graph,
)
from astropy.time import Time

from .._bridge.time import Instants, in_tt
from ..core.math.vectors import transpose
from ._base import Frame, axes_of, hub_of
from ._reduction import change_standpoint

# astropy takes a direct edge whatever its length; this one is never part of a longer path.
ONLY_DIRECT = 100
_JUST_UNDER_TWO_EDGES = 1.9


def register(frames: Sequence[type[Frame]]) -> None:
    """Join each frame to its hub, and lead to it from the three hubs and from the others."""
    edges = {(frame, frame._hub): 1.0 for frame in frames}
    for source, target in product([ICRS, HCRS, GCRS, *frames], frames):
        other_origin = _JUST_UNDER_TWO_EDGES if source is ICRS else ONLY_DIRECT
        edges[source, target] = 1.0 if hub_of(source) is target._hub else other_origin
    for (source, target), length in edges.items():
        FunctionTransform(_transform, source, target, length, frame_transform_graph)


def _transform(source: BaseCoordinateFrame, target: BaseCoordinateFrame) -> BaseCoordinateFrame:
    old_hub, new_hub = hub_of(type(source)), hub_of(type(target))
    source_time, target_time = (getattr(frame, "obstime", None) for frame in (source, target))
    result = target._resolved(source) if isinstance(target, Frame) else target

    if old_hub is new_hub and (old_hub is ICRS or not _differ(source_time, target_time)):
        if _is_topocentric(source) or _is_topocentric(target):
            # astropy goes by the barycentre, which shifts the Moon and deflects the Sun.
            return change_standpoint(source, target)
        return _rotate(source, axes_of(result) @ transpose(axes_of(source)), result)

    if isinstance(source, Frame):
        origin = _origin(old_hub, target_time if source_time is None else source_time)
        source = _rotate(source, transpose(axes_of(source)), origin)
    if not isinstance(target, Frame):
        return _moved(source, target)
    source = _moved(source, _origin(new_hub, result.obstime if old_hub is new_hub else target_time))
    result = target._resolved(source)  # the new origin may have taken astropy's default date
    return _rotate(source, axes_of(result), result)


def _origin(hub: type[BaseCoordinateFrame], obstime: Time | None) -> BaseCoordinateFrame:
    return hub() if hub is ICRS or obstime is None else hub(obstime=obstime)


def _moved(source: BaseCoordinateFrame, origin: BaseCoordinateFrame) -> BaseCoordinateFrame:
    """Let astropy change the origin, but not convert UTC or UT1, for which it may download."""

    def in_uniform_time(frame: BaseCoordinateFrame) -> dict[str, Time]:
        time = getattr(frame, "obstime", None)
        return {"obstime": in_tt(time)} if time is not None and time.scale in ("utc", "ut1") else {}

    if changes := in_uniform_time(source):
        source = source.replicate(**changes)
    steps = frame_transform_graph.get_transform(type(source), type(origin))
    moved = steps(source, origin.replicate_without_data(**in_uniform_time(origin)))
    return origin.realize_frame(moved.data)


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
