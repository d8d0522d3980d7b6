"""One target from one site, many times a second, for a mount's control loop."""

import numbers
from functools import partial
from typing import Any

import astropy.units as u
import erfa
import numpy as np
from astropy.coordinates import EarthLocation

from ._bridge import iers
from ._bridge.air import read_air
from ._bridge.own_delta_t import OWN_DELTA_T, in_force
from ._bridge.portable import pack, unpack
from ._bridge.targets import AnyTarget, ChosenTarget
from ._bridge.time import UTC_BEGINS_JD, UTC_ENDS_JD, tt_of_utc, warn_outside_span
from .almanac._arguments import one_site, one_target
from .core.earth.rotation import Measurements, Site
from .core.math.dates import Dates
from .core.sky.scene import SiteScene
from .core.sky.tracking import PIECE_SECONDS, Track

__all__ = ["Tracker"]

_POSIX_BEGINS_JD = 2440587.5
_FIRST, _LAST = ((jd - _POSIX_BEGINS_JD) * erfa.DAYSEC for jd in (UTC_BEGINS_JD, UTC_ENDS_JD))


class Tracker:
    """Follow one target from one site in plain floats, at a few microseconds a call.

    The places are those of `observe` to 0.001 arcsecond, and the rates to 0.05 arcsecond an hour.
    Time may jump or run backward, threads may share a tracker, and its memory is bounded. It keeps
    the Delta T and the IERS table that are in force now. See :doc:`/tracking`.

    Parameters
    ----------
    target : str, `~astropy.coordinates.SkyCoord` or `SmallBody`
        One target, as for `observe`.
    location : `~astropy.coordinates.EarthLocation`
        One site.
    ephemeris : str, optional
        As for `get_body`.
    **refraction
        As for `get_altaz`, with one value of each. With a pressure, both methods are refracted.
    """

    def __init__(
        self,
        target: AnyTarget,
        location: EarthLocation,
        ephemeris: str | None = None,
        **refraction: u.Quantity,
    ) -> None:
        air = read_air(refraction)
        if ChosenTarget(target, ephemeris).shape or np.shape(location) or (air and np.ndim(air.a)):
            raise ValueError(
                "A Tracker follows one target from one site, with one value of each for the air: "
                "make a Tracker for each, or pass the arrays to observe."
            )
        if air and not np.isfinite(air.a + air.b):
            raise ValueError("A value for the air is masked or NaN: pass a valid one, or none.")
        chosen, site = one_target(target, ephemeris), one_site(location)
        horizontal = partial(_horizontal, chosen, site, iers.measurements())
        self._track = Track(horizontal, site.geodetic[1].item(), air, partial(_check, chosen))
        arguments = {"target": chosen.given, "location": location, "ephemeris": ephemeris}
        self._state = {"arguments": pack(arguments | refraction), "delta_t": OWN_DELTA_T.get()}

    def __getstate__(self) -> dict[str, Any]:
        return self._state

    def __setstate__(self, state: dict[str, Any]) -> None:
        with in_force(state["delta_t"]):
            Tracker.__init__(self, **unpack(state["arguments"]))

    def altaz(self, time: float) -> tuple[float, float, float, float]:
        """Return the altitude, the azimuth and their rates.

        Parameters
        ----------
        time : float
            POSIX seconds, as from `time.time`, from 1960 to 2100.

        Returns
        -------
        alt, az, alt_rate, az_rate : float
            In degrees, and degrees a second. The azimuth runs from 0 up to 360, from the north
            through the east. Its rate is that of the axis, without the cosine of the altitude.
        """
        return self._track.altaz(time if type(time) is float else _seconds(time))

    def hadec(self, time: float) -> tuple[float, float, float, float]:
        """Return the hour angle, the declination and their rates.

        They give the same direction as `altaz`, about the pole that is fixed in the ground, as in
        `~astropy.coordinates.HADec`. Polar motion puts that within 0.6 arcsecond of the pole of
        `Observation.apparent_dec`.

        Parameters
        ----------
        time : float
            POSIX seconds, as from `time.time`, from 1960 to 2100.

        Returns
        -------
        hour_angle, dec, hour_angle_rate, dec_rate : float
            In degrees, and degrees a second. The hour angle runs from -180 to 180, and is positive
            to the west. Its rate is that of the axis, without the cosine of the declination.
        """
        return self._track.hadec(time if type(time) is float else _seconds(time))


def _seconds(time: Any) -> float:
    if not isinstance(time, numbers.Real) or isinstance(time, bool | np.float32 | np.float16):
        raise TypeError(
            f"time must be POSIX seconds in a float, as from time.time(), not "
            f"{type(time).__name__}. For a Time or an array, use observe."
        )
    return float(time)


def _check(chosen: ChosenTarget, time: float) -> tuple[float, float]:
    """Refuse a time at which there is no place, or return the stretch in which there is."""
    if not _FIRST <= time < _LAST:
        raise ValueError(
            f"{time} is not a POSIX time from 1960 to 2100: pass seconds, as from time.time(). "
            "For other dates, use observe."
        )
    midnight = time // erfa.DAYSEC * erfa.DAYSEC
    days = _tt_of(midnight, np.array([time - midnight])).days.item()
    warn_outside_span(chosen.model_name, chosen.span, days, days)
    if not chosen.small:
        return _FIRST, _LAST
    chosen.small.check_span(days, days)
    reach = PIECE_SECONDS / erfa.DAYSEC
    since, until = chosen.small.paths.lifetimes(days - reach, days + reach)
    return time + (since.item() - days) * erfa.DAYSEC, time + (until.item() - days) * erfa.DAYSEC


def _tt_of(start: float, seconds: np.ndarray) -> Dates:
    """Convert the readings of a POSIX clock, all in one day, which may have a leap second."""
    day, elapsed = divmod(start, erfa.DAYSEC)
    minutes, second = np.divmod(elapsed + seconds, 60.0)
    date = erfa.ufunc.jd2cal(_POSIX_BEGINS_JD, day)[:3]
    utc = erfa.ufunc.dtf2d(b"UTC", *date, *np.divmod(minutes.astype(np.intc), 60), second)
    return tt_of_utc(Dates.from_jd(*utc[:2]))


def _horizontal(
    chosen: ChosenTarget, site: Site, measured: Measurements, start: float, seconds: np.ndarray
) -> np.ndarray:
    tt = _tt_of(start, seconds)
    scene = SiteScene(
        chosen.model, chosen.target, tt, site, lambda days: measured.orientation(tt.shifted(days))
    )
    return scene.horizontal
