"""Where a frame's observer is, by this package's own Earth, and how a point looks from there.

Vectors are in au, along the last axis of arrays that broadcast.
"""

from dataclasses import dataclass

import astropy.units as u
import erfa
import numpy as np
from astropy.coordinates import (
    CIRS,
    GCRS,
    HCRS,
    ICRS,
    ITRS,
    TETE,
    AltAz,
    BaseCoordinateFrame,
    HADec,
)
from astropy.time import Time

from .._bridge.air import AIR_UNITS, read_air
from .._bridge.coordinates import AU_PER_DAY
from .._bridge.masks import filled
from .._bridge.sites import TurningEarth, itrs_position
from .._bridge.time import Instants, Rows, without_repeats
from ..core.earth.refraction import Air
from ..core.earth.rotation import Site, turning_state
from ..core.ephemeris.models import DEFAULT, EPHEMERIDES, FULL_SPAN
from ..core.math.vectors import transpose
from ..core.sky.apparent import Viewpoint, astrometric_of, deflected_and_aberrated
from ._base import axes_of, hub_of

WITH_LOCATION = (AltAz, HADec, ITRS, CIRS, TETE)
_SAME_INSTANT_DAYS = 1 / erfa.DAYSEC


@dataclass(frozen=True)
class Standpoint:
    """A frame's origin and axes. Its places are apparent if it has a `sun`, and else geometric."""

    state: np.ndarray  # barycentric
    axes: np.ndarray  # from those of ICRS; with air, onto north, east and up
    sun: np.ndarray | None = None
    days: np.ndarray | float = np.nan  # of TT
    air: Air | None = None
    from_horizon: np.ndarray | None = None  # onto the frame's axes, after refraction

    def astrometric(self, place: np.ndarray, is_star: bool) -> np.ndarray:
        """Return the vector on ICRS axes, without refraction, aberration and deflection."""
        if self.from_horizon is not None:
            place = erfa.ufunc.trxp(self.from_horizon, place)
        if self.air:
            az, alt, distance = erfa.ufunc.p2s(place)
            place = erfa.ufunc.s2p(az, self.air.unrefracted(alt), distance)
        place = erfa.ufunc.trxp(self.axes, place)
        if self.sun is None:
            return place
        is_origin = ~place.any(axis=-1, keepdims=True)
        return np.where(is_origin, 0.0, astrometric_of(place, self.state, self.sun, is_star))

    def place(self, vector: np.ndarray, is_star: bool) -> np.ndarray:
        """Undo `astrometric`."""
        if self.sun is not None:
            vector = deflected_and_aberrated(vector, self.state, self.sun, is_star)
        vector = erfa.ufunc.rxp(self.axes, vector)
        if self.air:
            az, alt, distance = erfa.ufunc.p2s(vector)
            vector = erfa.ufunc.s2p(az, self.air.refracted(alt), distance)
        return vector if self.from_horizon is None else erfa.ufunc.rxp(self.from_horizon, vector)


def seen_from(new: Standpoint, old: Standpoint, place: np.ndarray, is_star: bool) -> np.ndarray:
    """Return a place in one frame as it is in another. A star is a unit vector at no distance."""
    before = old.astrometric(place, is_star)
    if is_star:
        return new.place(before, is_star)
    after = shifted = before + (old.state[..., :3] - new.state[..., :3])
    if old.sun is not None and new.sun is not None:
        # Light that reaches two places on the Earth at once left the body up to 40 ms apart, which
        # is 0.3 arcsecond for the Moon. In that time, take the body to have moved with the Earth.
        is_at_once = np.abs(old.days - new.days) < _SAME_INSTANT_DAYS
        beta = (old.state[..., 3:] + new.state[..., 3:]) / (2 * erfa.DC)
        for _ in range(3):  # each pass gains four digits
            nearer = is_at_once * (erfa.ufunc.pm(before) - erfa.ufunc.pm(after))
            after = shifted + nearer[..., None] * beta
    return new.place(after, is_star)


def distance_gained(new: Standpoint, old: Standpoint, place: np.ndarray) -> np.ndarray:
    """Return how much farther a point is from the new origin, without subtracting distances."""
    before, shift = old.astrometric(place, False), old.state[..., :3] - new.state[..., :3]
    after = before + shift
    both = erfa.ufunc.pm(before) + erfa.ufunc.pm(after)
    return erfa.ufunc.pdp(before + after, shift) / np.where(both == 0, 1, both)


def standpoint(frame: BaseCoordinateFrame, obstime: Time, later: float) -> Standpoint:
    """Return the standpoint of a frame at `obstime`, or a small part of a day later."""
    if isinstance(frame, WITH_LOCATION):
        return _at_site(frame, later)
    hub = hub_of(type(frame))
    if hub is ICRS:
        return Standpoint(np.zeros(6), axes_of(frame))
    instants = Instants(without_repeats(obstime)).check_span(type(frame).__name__, FULL_SPAN)
    values = instants.by_rows(lambda rows: _earth_and_sun(instants, rows, later))
    earth, sun, days = values[..., :6], values[..., 6:12], values[..., 12]
    if hub is HCRS:
        return Standpoint(sun, axes_of(frame))
    if isinstance(frame, GCRS):  # as in astropy, obsgeoloc stays as it is when velocities are found
        site = numbers(frame.obsgeoloc.xyz, u.au), numbers(frame.obsgeovel.xyz, AU_PER_DAY)
        earth = earth + np.concatenate(np.broadcast_arrays(*site), axis=-1)
    return Standpoint(earth, axes_of(frame), sun, days)


def numbers(xyz: u.Quantity, unit: u.UnitBase) -> np.ndarray:
    """Return plain vectors along the last axis, with NaN for masked ones."""
    values = xyz.to_value(unit, u.dimensionless_angles())
    return np.moveaxis(filled(values), 0, -1)


def _earth_and_sun(instants: Instants, rows: Rows, later: float) -> np.ndarray:
    tt = instants.tt[rows].shifted(later)
    viewpoint = Viewpoint(EPHEMERIDES[DEFAULT], tt)
    return np.column_stack([viewpoint.state, viewpoint.sun, tt.days])


def _at_site(frame: BaseCoordinateFrame, later: float) -> Standpoint:
    time, location = without_repeats(frame.obstime), frame.location
    if location.shape:
        location = location[tuple(slice(None if stride else 1) for stride in location.strides)]
    instants, site = Instants(time), Site(itrs_position(location))
    if not later:
        instants.check(type(frame).__name__, FULL_SPAN)

    def of_the_time_alone(rows: Rows) -> np.ndarray:
        earth = TurningEarth(instants, rows)(later)
        columns = [_earth_and_sun(instants, rows, later), earth.pole, earth.to_itrs.reshape(-1, 9)]
        if isinstance(frame, CIRS | TETE):  # astropy defines these by IAU 2006/2000A at every date
            model = erfa.c2i06a if isinstance(frame, CIRS) else erfa.pnm06a
            columns.append(model(*instants.tt[rows].shifted(later).jd).reshape(-1, 9))
        return np.hstack(columns)

    values = instants.by_rows(of_the_time_alone)
    to_itrs, axes = (m.reshape(*time.shape, 3, 3) for m in (values[..., 16:25], values[..., -9:]))
    if isinstance(frame, AltAz | HADec):
        axes = erfa.ufunc.rxr(site.from_itrs, to_itrs)
    from_horizon = None
    if isinstance(frame, HADec):
        lat = np.asarray(site.geodetic[1])[..., None]
        north_east_up = erfa.ae2hd([0, np.pi / 2, 0], [0, 0, np.pi / 2], lat)
        from_horizon = transpose(erfa.s2c(*north_east_up))
    return Standpoint(
        state=values[..., :6] + turning_state(to_itrs, values[..., 13:16], site.itrs),
        axes=axes,
        sun=values[..., 6:12],
        days=values[..., 12],
        air=read_air({name: getattr(frame, name) for name in AIR_UNITS if hasattr(frame, name)}),
        from_horizon=from_horizon,
    )
