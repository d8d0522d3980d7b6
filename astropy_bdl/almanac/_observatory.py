"""A site with its clock: where its days and nights begin.

A date is the count of days from J2000 to its noon at Greenwich. Times are days of TT from J2000.
"""

import datetime
from dataclasses import dataclass
from typing import TypeAlias

import astropy.units as u
import erfa
import numpy as np
from astropy.coordinates import EarthLocation
from astropy.time import Time

from .._bridge.time import Instants, check_reach
from .._text.clock import Clock
from .._text.dates import Form, read_date
from .._text.written_dates import write_dates
from .._text.zones import Timezone, Zone
from ..bodies import get_altaz
from ..core.math.dates import Dates
from ..horizon import Horizon, describe
from ._arguments import one_site

Day = str | datetime.date | np.datetime64
HorizonLike: TypeAlias = Horizon | u.Quantity | None
MOST_DATES = 500_000
_SUNRISE = -50 * u.arcmin
# No country's clock is further from its Sun. A clock that is belongs to another place.
_LONGEST_LEAD = 4 / 24
_J2000, _DAY = np.datetime64("2000-01-01"), np.timedelta64(86400 * 10**6, "us")


def instants(days: np.ndarray | float) -> Time:
    """Return days of TT from J2000 as a time."""
    return Time(*Dates.from_days(np.asarray(days, float)).jd, format="jd", scale="tt")


def days_of(time: Time) -> np.ndarray:
    """Undo `instants`, with NaN where the time is masked."""
    valid = Instants(time)
    return valid.spread(valid.tt.days)


def horizon_in_words(horizon: HorizonLike) -> str:
    """Say what rising and setting mean."""
    if horizon is None:
        return "the upper limb, with 34 arcmin of refraction"
    if isinstance(horizon, Horizon):
        return describe(horizon)
    return f"the centre at {horizon.to_value(u.deg):g} deg, without refraction"


@dataclass(frozen=True)
class Observatory:
    """A site, its clock, and the ephemeris in use."""

    site: EarthLocation
    clock: Clock
    ephemeris: str | None

    @classmethod
    def of(
        cls,
        location: EarthLocation,
        timezone: Timezone,
        calendar: str,
        ephemeris: str | None,
        scale: str = "utc",
    ) -> "Observatory":
        """Check a public function's arguments."""
        one_site(location)
        return cls(location, Clock(scale, calendar, Zone.of(timezone)), ephemeris)

    def readings(self, days: np.ndarray) -> Dates:
        """Return what Greenwich's clock reads."""
        return self.clock.readings(instants(days))

    def when_greenwich_reads(self, readings: np.ndarray) -> np.ndarray:
        """Undo `readings`."""
        return days_of(self.clock.instants(Dates.from_days(readings)))

    def write(self, days: np.ndarray) -> list[str]:
        """Return times as the clock shows them."""
        return self.clock.write(self.readings(days))

    def at_greenwich(self, local: np.ndarray) -> np.ndarray:
        """Return what Greenwich's clock reads when the observatory's reads `local`."""
        zone = self.clock.zone
        return zone.at_greenwich(Dates.from_days(local)).days if zone else local

    def edges(self, dates: range, of_nights: bool) -> np.ndarray:
        """Return when each of these nights or days begins, and when the last ends."""
        if len(dates) > MOST_DATES:
            raise ValueError(
                f"That is {len(dates):,} dates, and the most is {MOST_DATES:,}: ask for a shorter "
                "span at a time."
            )
        begin = self.noons if of_nights else self.midnights
        return begin(np.arange(dates.start, dates.stop + 1.0))

    def noons(self, dates: np.ndarray) -> np.ndarray:
        """Return when these nights begin: at the zone's noon, or else at the site's mean noon."""
        if self.clock.zone is None:
            return self.when_greenwich_reads(dates - self._mean_time_offset)
        by_clock = self.at_greenwich(dates)
        lead = (by_clock + self._mean_time_offset + 0.5) % 1 - 0.5
        return self.when_greenwich_reads(by_clock - lead * (np.abs(lead) > _LONGEST_LEAD))

    def midnights(self, dates: np.ndarray) -> np.ndarray:
        """Return when these days begin: by the zone's clock, or else by the site's mean time."""
        if self.clock.zone is None:
            return self.noons(dates - 0.5)
        return self.when_greenwich_reads(self.at_greenwich(dates - 0.5))

    @property
    def _mean_time_offset(self) -> float:
        return float(self.site.lon.degree) / 360

    def write_dates(self, dates: np.ndarray) -> np.ndarray:
        """Return dates as text."""
        texts = write_dates(Dates.from_days(np.asarray(dates, float)), self.clock.calendar)
        return np.array([text.split()[0] for text in texts], str)

    def read_dates(self, first: Day, last: Day | None, of_nights: bool) -> range:
        """Return the dates from one day or night to another, or only the first."""
        start = self._read(first, of_nights)
        dates = range(start, (start if last is None else self._read(last, of_nights)) + 1)
        if not dates:
            raise ValueError(f"The last date ({last}) is before the first ({first}): swap them.")
        ends = np.array([dates.start, dates.stop], float)
        check_reach(Dates.from_days(ends))
        if (zone := self.clock.zone) and np.diff(self.at_greenwich(ends - 0.5))[0] <= 0:
            raise ValueError(f"The calendar of {zone.name} skipped {first}: choose another day.")
        return dates

    def _read(self, day: Day, of_nights: bool) -> int:
        if isinstance(day, datetime.date | np.datetime64):
            return self._read_object(day, of_nights)
        if not isinstance(day, str):
            raise TypeError(
                f"A day is text such as '2026-12-21', or a datetime.date, not {day!r}. The date of "
                "a Time depends on the zone: see astropy_bdl.to_datetime."
            )
        text = "now" if day.strip().lower() == "tonight" else day
        zone = self.clock.zone
        offset = zone.offset_now if zone else self._mean_time_offset * erfa.DAYSEC
        typed = read_date(text, self.clock.calendar, offset)
        if typed.form is Form.DAY:
            return int(typed.whole)
        time = self.clock.instants(self.clock.read(text)[0])
        (now,) = days_of(time)
        date, begins = self._holding(now, of_nights)
        is_over = (
            of_nights
            and typed.form is Form.NOW
            and now > begins + 0.5
            and get_altaz("sun", time[0], self.site, self.ephemeris).alt > _SUNRISE
        )
        return date + bool(is_over)

    def _read_object(self, day: datetime.date | np.datetime64, of_nights: bool) -> int:
        """Python's and NumPy's dates are Gregorian, and their midnight stands for the day."""
        if day != day:
            raise ValueError("A day is missing (NaT): give a date.")
        offset = None
        if isinstance(day, datetime.datetime):
            day, offset = day.replace(tzinfo=None), day.utcoffset()
        date, rest = divmod(np.datetime64(day).astype("M8[us]") - _J2000, _DAY)
        if not rest:
            return int(date)
        local = np.array([date + rest / _DAY - 0.5])
        reading = (
            self.at_greenwich(local) if offset is None else local - offset / datetime.timedelta(1)
        )
        return self._holding(self.when_greenwich_reads(reading)[0], of_nights)[0]

    def _holding(self, day: float, of_nights: bool) -> tuple[int, float]:
        """Return the date of the night or the day that holds a time, and when that begins."""
        dates = np.floor(day) + np.arange(-4, 4)
        begins = (self.noons if of_nights else self.midnights)(dates)
        row = np.searchsorted(begins, day + 1e-9, "right") - 1
        return int(dates[row]), begins[row]
