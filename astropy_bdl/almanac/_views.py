"""Whether a site sees the events of the calendar. Times are days of TT from J2000."""

from collections.abc import Iterable
from typing import Any

import astropy.units as u
import numpy as np
from astropy.coordinates import EarthLocation
from astropy.time import Time

from ..bodies import get_altaz
from ._eclipses import lunar_eclipses, solar_eclipses, transits
from ._observatory import days_of, instants
from ._span import Span
from ._windows import windows

_REACH = 0.5  # days on each side of an event
_IN_VIEW = {"horizon": 5 * u.deg, "max_sun_alt": -6 * u.deg}


class Views:
    """The sky of one site through a span."""

    def __init__(self, span: Span, location: EarthLocation, ephemeris: str | None) -> None:
        self._location, self._ephemeris = location, ephemeris
        self._ends = instants(np.array([span.first - _REACH, span.last + _REACH]))
        self._stretches: dict[str, np.ndarray] = {}

    def of(self, kind: str, bodies: tuple[str, ...], days: np.ndarray) -> dict[str, np.ndarray]:
        """Return the site's columns for some events of one kind, with NaN for those unseen."""
        seen, phases = np.full(len(days), np.nan), np.full(len(days), "", "U9")
        for row, day in enumerate(days if bodies else ()):
            if kind == "eclipses":
                seen[row], phases[row] = self._eclipse(bodies[0], day)
            elif kind == "transits":
                seen[row] = self._transit(bodies[0], day)
            else:
                seen[row] = _nearest(day, [self._in_view(body) for body in bodies])
        alt, is_seen = np.full(len(days), np.nan), np.isfinite(seen)
        for body in bodies if is_seen.any() else ():
            place = get_altaz(body, instants(seen[is_seen]), self._location, self._ephemeris)
            alt[is_seen] = np.fmin(alt[is_seen], place.alt.degree)
        return {
            "visible": is_seen,
            "visible_time": seen,
            "visible_alt": alt,
            "visible_event": phases,
        }

    def _in_view(self, body: str) -> np.ndarray:
        if body not in self._stretches:
            self._stretches[body] = self._windows(body, self._ends, _IN_VIEW)
        return self._stretches[body]

    def _windows(self, body: str, ends: Iterable[Time], limits: dict[str, Any]) -> np.ndarray:
        """Return a row of starts and a row of stops."""
        start, stop = ends
        found = windows(body, start, stop, self._location, ephemeris=self._ephemeris, **limits)
        return np.array([days_of(found["start"]), days_of(found["stop"])])

    def _about(self, day: float) -> tuple[Time, Time, EarthLocation]:
        return instants(np.array(day - _REACH)), instants(np.array(day + _REACH)), self._location

    def _eclipse(self, body: str, day: float) -> tuple[float, str]:
        search = solar_eclipses if body == "sun" else lunar_eclipses
        for row in search(*self._about(day), ephemeris=self._ephemeris):
            return float(days_of(row["visible_time"])), row["visible_event"]
        return np.nan, ""

    def _transit(self, planet: str, day: float) -> float:
        for row in transits(planet, *self._about(day), ephemeris=self._ephemeris):
            sun_up = self._windows("sun", (row["c1"], row["c4"]), {})
            return _nearest(float(days_of(row["time"])), [sun_up])
        return np.nan


def _nearest(day: float, stretches: list[np.ndarray]) -> float:
    """Return the nearest time that lies in a stretch of each set, or NaN if none is in reach."""
    near = [
        each[:, each[1].searchsorted(day - _REACH) : each[0].searchsorted(day + _REACH)]
        for each in stretches
    ]
    times = np.concatenate([[day], *(each.ravel() for each in near)])
    for starts, stops in near:
        times = times[((starts <= times[:, None]) & (times[:, None] <= stops)).any(axis=1)]
    times = times[np.abs(times - day) <= _REACH]
    return float(times[np.abs(times - day).argmin()]) if len(times) else np.nan
