"""A frame's data, with its velocities and masks, carried from one standpoint to another."""

from collections.abc import Callable, Sequence
from functools import cache, partial

import astropy.units as u
import erfa
import numpy as np
from astropy.coordinates import (
    HCRS,
    BaseCoordinateFrame,
    BaseRepresentation,
    CartesianDifferential,
    CartesianRepresentation,
    RadialDifferential,
    SphericalCosLatDifferential,
    UnitSphericalCosLatDifferential,
    UnitSphericalRepresentation,
)
from astropy.time import Time
from astropy.utils.masked import Masked

from .._bridge.air import AIR_UNITS
from .._bridge.coordinates import AU_PER_DAY
from .._bridge.grid import common_shape
from ._base import Frame, hub_of
from ._standpoints import Standpoint, distance_gained, numbers, seen_from, standpoint

_STEP_DAYS = 0.5 / erfa.DAYSEC
# Beyond this, rounding spoils a difference of distances: by 4 km/s at a kiloparsec.
_FAR_AU = 1000


def change_standpoint(
    source: BaseCoordinateFrame, target: BaseCoordinateFrame
) -> BaseCoordinateFrame:
    """Transform with this package's Earth and Sun. A frame without a date takes the other's."""
    if isinstance(target, Frame):
        target = target._resolved(source)
    common_shape(source.shape, target.shape)
    times = [getattr(frame, "obstime", None) for frame in (source, target)]
    old_time, new_time = (b if a is None else a for a, b in (times, times[::-1]))

    @cache
    def standpoints(later: float) -> tuple[Standpoint, Standpoint]:
        return standpoint(target, new_time, later), standpoint(source, old_time, later)

    xyz = source.data.without_differentials().to_cartesian().xyz
    is_star = xyz.unit == u.one
    if is_star and HCRS in (hub_of(type(source)), hub_of(type(target))):
        raise u.UnitsError("A direction cannot make the origin shift to the Sun: give a distance.")
    start = numbers(xyz, u.one if is_star else u.au)
    is_masked = _holds_a_mask(xyz, (source, target), (old_time, new_time))

    with np.errstate(invalid="ignore", divide="ignore"):  # masked values are NaN
        if is_star:
            start = erfa.ufunc.pn(start)[1]
        new, old = standpoints(0.0)
        place, rate = seen_from(new, old, start, is_star), None
        if source.data.differentials:
            velocity = _rate(source, is_star)

            def rate_of(function: Callable[..., np.ndarray]) -> np.ndarray:
                # The point's motion and that of the frames, apart, so that the way back is exact.
                ahead, behind = (
                    function(new, old, start + days * velocity)
                    + function(*standpoints(days), start)
                    for days in (_STEP_DAYS, -_STEP_DAYS)
                )
                return (ahead - behind) / (2 * _STEP_DAYS)

            rate = rate_of(partial(seen_from, is_star=is_star))
            if (is_far := erfa.ufunc.pm(place) > _FAR_AU).any():
                before, after = (erfa.ufunc.pn(vector)[1] for vector in (start, place))
                radial = erfa.ufunc.pdp(velocity, before) + rate_of(distance_gained)
                rate += (is_far * (radial - erfa.ufunc.pdp(rate, after)))[..., None] * after
        if not is_star:
            return target.realize_frame(_point(place, rate, xyz.unit, is_masked))
        away = _radial_velocity(source.data)
        if away is not None:
            approach = new.state[..., 3:] - old.state[..., 3:]
            away = away - erfa.ufunc.pdp(approach, old.astrometric(start, True)) * AU_PER_DAY
        return target.realize_frame(_direction(place, rate, away, is_masked))


def _holds_a_mask(
    xyz: u.Quantity, frames: Sequence[BaseCoordinateFrame], times: Sequence[Time]
) -> bool:
    names = ("location", *AIR_UNITS)
    arrays = [xyz, *(getattr(frame, name, None) for frame in frames for name in names)]
    return any(isinstance(array, Masked) for array in arrays) or any(t.masked for t in times)


def _radial_velocity(data: BaseRepresentation) -> u.Quantity | None:
    away = getattr(data.differentials.get("s"), "d_distance", None)
    return away if away is not None and away.unit.is_equivalent(AU_PER_DAY) else None


def _rate(source: BaseCoordinateFrame, is_star: bool) -> np.ndarray:
    """Return the velocity in au a day, or the rate of a star's unit vector."""
    if not is_star:
        return numbers(source.velocity.d_xyz, AU_PER_DAY)
    data, rates = source.data.without_differentials(), source.data.differentials["s"]
    if isinstance(rates, RadialDifferential):
        return np.zeros(3)
    if _radial_velocity(source.data) is not None:
        rates = rates.represent_as(UnitSphericalCosLatDifferential, data)
    return numbers((rates.to_cartesian(data) / data.norm()).xyz, 1 / u.day)


def _quantity(values: np.ndarray, unit: u.UnitBase, is_masked: bool) -> u.Quantity:
    return Masked(values * unit, np.isnan(values)) if is_masked else values * unit


def _point(
    place: np.ndarray, rate: np.ndarray | None, unit: u.UnitBase, is_masked: bool
) -> CartesianRepresentation:
    data = CartesianRepresentation(_quantity(place, u.au, is_masked).to(unit), xyz_axis=-1)
    if rate is None:
        return data
    velocity = _quantity(rate, AU_PER_DAY, is_masked).to(u.km / u.s)
    return data.with_differentials(CartesianDifferential(velocity, xyz_axis=-1))


def _direction(
    place: np.ndarray, rate: np.ndarray | None, away: u.Quantity | None, is_masked: bool
) -> UnitSphericalRepresentation:
    lon, lat = erfa.ufunc.c2s(place)
    data = UnitSphericalRepresentation(*(_quantity(a, u.rad, is_masked) for a in (lon, lat)))
    if rate is None:
        return data
    east, north = erfa.ufunc.s2c(lon + np.pi / 2, 0.0), erfa.ufunc.s2c(lon, lat + np.pi / 2)
    rates = [_quantity(erfa.ufunc.pdp(rate, to), u.rad / u.day, is_masked) for to in (east, north)]
    if away is None:
        return data.with_differentials(UnitSphericalCosLatDifferential(*rates))
    return data.with_differentials(SphericalCosLatDifferential(*rates, away))
