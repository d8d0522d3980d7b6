"""The edges of `TopocentricHorizon`, which use this package's Earth and never astropy's."""

from collections.abc import Sequence

from astropy.coordinates import (
    FK4,
    GCRS,
    HCRS,
    ICRS,
    AltAz,
    BaseCoordinateFrame,
    ConvertError,
    FK4NoETerms,
    FunctionTransform,
    HADec,
    frame_transform_graph,
)

from .._bridge.sites import is_geocentre, itrs_position
from .._bridge.stars import in_icrs
from ._base import Frame, is_default_of
from ._classes import TopocentricHorizon
from ._reduction import change_standpoint
from ._standpoints import WITH_LOCATION
from ._transforms import ONLY_DIRECT


def register(frames: Sequence[type[Frame]]) -> None:
    """Join the horizon to every frame from which a path through ICRS would mix two Earths."""
    # At these lengths a geocentric frame comes by way of GCRS, and a barycentric one by ICRS.
    lengths = {GCRS: 1, ICRS: 1.5, HCRS: 1.5}
    for other in (*lengths, *frames, *WITH_LOCATION, TopocentricHorizon):
        for pair in dict.fromkeys([(other, TopocentricHorizon), (TopocentricHorizon, other)]):
            length = lengths.get(other, ONLY_DIRECT)
            FunctionTransform(_transform, *pair, length, frame_transform_graph)
    for old in (FK4, FK4NoETerms):
        FunctionTransform(_from_fk4, old, TopocentricHorizon, ONLY_DIRECT, frame_transform_graph)


def _from_fk4(source: BaseCoordinateFrame, target: BaseCoordinateFrame) -> BaseCoordinateFrame:
    """Leave FK4 at its own ``obstime``: astropy's path would take the horizon's for the epoch."""
    _check_sites(source, target)
    return change_standpoint(in_icrs(source), target)


def _check_sites(source: BaseCoordinateFrame, target: BaseCoordinateFrame) -> None:
    for frame in (source, target):
        if not isinstance(frame, AltAz | HADec):
            continue
        has_date = frame.obstime is not None
        if has_date and frame is target and isinstance(frame, TopocentricHorizon):
            has_date = not (frame._has_default_obstime or is_default_of(source, frame.obstime))
        needs = f"{type(frame).__name__} needs a date and a site: give it obstime= and location=."
        if not has_date or frame.location is None:
            raise ConvertError(needs)
        # ITRS, CIRS and TETE hand on the geocentre when they were given no location.
        if is_geocentre(itrs_position(frame.location)).any():
            raise ConvertError(f"{needs} The geocentre has no horizon.")


def _transform(source: BaseCoordinateFrame, target: BaseCoordinateFrame) -> BaseCoordinateFrame:
    _check_sites(source, target)
    return change_standpoint(source, target)
