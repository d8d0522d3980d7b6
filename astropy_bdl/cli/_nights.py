"""Nights at a site, and what the Sun and the Moon do in them.

Times here are readings of Greenwich's clock, in days from J2000. A date is the reading of its noon.
"""

from dataclasses import dataclass
from typing import NamedTuple

import astropy.units as u
import erfa
import numpy as np
from astropy.coordinates import EarthLocation, SkyCoord
from astropy.table import QTable
from astropy.time import Time

from .. import almanac, get_altaz, observe
from .._text.clock import Clock
from .._text.dates import Form, read_date
from ..core.math.dates import Dates

TWILIGHTS = {"civil": -6.0, "nautical": -12.0, "astronomical": -18.0}
USUAL_HORIZON = -50 / 60  # near enough for the Moon too, to tell up from down
# No country's clock is further from its Sun. A clock that is belongs to another place.
_LONGEST_LEAD = 4 / 24


class Crossings(NamedTuple):
    """When a body passes one altitude, alternately upward and downward."""

    days: np.ndarray
    starts_above: bool

    def is_above(self, days: np.ndarray) -> np.ndarray:
        """Whether the body is above that altitude at these times."""
        return (np.searchsorted(self.days, days, "right") % 2 == 0) == self.starts_above

    def going(self, up: bool) -> np.ndarray:
        """Return the crossings in one direction."""
        return self.days[int(up == self.starts_above) :: 2]


@dataclass
class Observatory:
    """A site with its clock, and the altitude in degrees of a rising body's centre or else None."""

    site: EarthLocation
    clock: Clock
    ephemeris: str
    horizon: float | None

    def instants(self, days: np.ndarray) -> Time:
        """Return the instants of readings."""
        return self.clock.instants(Dates.from_days(days))

    def altitude(self, target: str | SkyCoord, days: np.ndarray) -> np.ndarray:
        """Return altitudes in degrees, without refraction."""
        return get_altaz(target, self.instants(days), self.site, self.ephemeris).alt.degree

    def lit_fraction(self, days: np.ndarray) -> np.ndarray:
        """Return how much of the Moon's disc is lit, as almanacs give it: from the geocentre."""
        return observe("moon", self.instants(days), ephemeris=self.ephemeris).illumination.value

    def at_greenwich(self, local: np.ndarray) -> np.ndarray:
        """Return what Greenwich's clock reads when the observatory's reads `local`."""
        zone = self.clock.zone
        return zone.at_greenwich(Dates.from_days(local)).days if zone else local

    def noons(self, dates: np.ndarray) -> np.ndarray:
        """Return when these nights begin: at the zone's noon, or else at the site's mean noon."""
        by_clock = self.at_greenwich(dates)
        lead = (by_clock + self._mean_time_offset + 0.5) % 1 - 0.5
        if self.clock.zone is None:
            return dates - self._mean_time_offset
        return np.where(np.abs(lead) <= _LONGEST_LEAD, by_clock, by_clock - lead)

    @property
    def _mean_time_offset(self) -> float:
        return float(self.site.lon.degree) / 360

    def read_night(self, text: str) -> int:
        """Return the date of the night that begins on a day, or that holds an instant."""
        text = "now" if text.strip().lower() == "tonight" else text
        zone = self.clock.zone
        offset = zone.offset_now if zone else self._mean_time_offset * erfa.DAYSEC
        typed, reading = read_date(text, self.clock.calendar, offset), self.clock.read(text)[0].days
        if typed.form is Form.DAY:
            return int(typed.whole)
        dates = np.floor(reading) + np.arange(-2, 3)
        noons = self.noons(dates)
        night = np.searchsorted(noons, reading[0], "right") - 1
        is_over = (
            typed.form is Form.NOW
            and reading[0] > noons[night] + 0.5
            and self.altitude("sun", reading)[0] > USUAL_HORIZON
        )
        return int(dates[night] + is_over)


class Nights:
    """Consecutive nights. Each runs from one of `noons` to the next."""

    def __init__(self, observatory: Observatory, first: int, last: int) -> None:
        self.observatory = observatory
        dates = np.arange(first, last + 2.0)
        self.dates, self.noons = dates[:-1], observatory.noons(dates)
        self.midnights = (self.noons[:-1] + self.noons[1:]) / 2
        self.lit_fraction = observatory.lit_fraction(self.midnights)

        where = (*observatory.instants(self.noons[[0, -1]]), observatory.site)
        ephemeris, altitude = observatory.ephemeris, observatory.horizon
        horizon = None if altitude is None else altitude * u.deg
        self.crossings = {}
        for body in ("sun", "moon"):
            events = almanac.rise_set(body, *where, horizon=horizon, ephemeris=ephemeris)
            self.crossings[body] = self._crossings(
                body, USUAL_HORIZON if altitude is None else altitude, events, "set"
            )
        events = almanac.twilight(*where, ephemeris=ephemeris)
        for name, depth in TWILIGHTS.items():
            own = events[np.char.startswith(events["event"], name)]
            self.crossings[name] = self._crossings("sun", depth, own, f"{name} dusk")

    def _crossings(self, body: str, altitude: float, events: QTable, down: str) -> Crossings:
        if len(events):
            days = self.observatory.clock.readings(events["time"]).days
            return Crossings(days, events["event"][0] == down)
        heights = self.observatory.altitude(body, self.noons[0] + np.arange(5) / 4) - altitude
        return Crossings(np.empty(0), heights[np.abs(heights).argmax()] > 0)

    def hours_below(self, *names: str) -> np.ndarray:
        """Return how long in each night all of these crossings leave their bodies below."""
        crossings = [self.crossings[name] for name in names]
        edges = np.sort(np.concatenate([self.noons, *(each.days for each in crossings)]))
        is_below = ~np.any([each.is_above(edges[:-1]) for each in crossings], axis=0)
        total = np.cumsum(np.append(0, 24 * np.diff(edges) * is_below))
        return np.diff(total[np.searchsorted(edges, self.noons)])
