"""Dates as people type and read them: clock readings in one scale and calendar."""

import erfa
import numpy as np
from astropy.time import Time

from .._bridge import iers
from .._bridge.checks import choose, warn
from .._bridge.time import UTC_BEGINS_JD, UTC_ENDS_JD, Instants, check_reach
from ..core.earth import calendars
from ..core.math.dates import Dates
from .dates import DYNAMICAL, Form, read_date
from .written_dates import day_and_ticks, write_dates
from .zones import Zone

SCALES = ("utc", "ut", "ut1", "tai", "tt", "tdb", "tcg", "tcb")
SECOND = 1 / erfa.DAYSEC


class Clock:
    """A time scale and a calendar. Its days have 86,400 s, so steps pass over leap seconds.

    Readings are those of Greenwich: a zone changes only how they are typed and written.
    """

    def __init__(self, scale: str, calendar: str, zone: Zone | None = None) -> None:
        self._scale = choose("scale", scale, SCALES).replace("ut1", "ut")
        self.calendar = choose("calendar", calendar, calendars.CALENDARS)
        self.zone = zone
        if zone and not self._scale.startswith("ut"):
            raise ValueError(
                f"{self._scale.upper()} has no time zones: drop --timezone or --scale."
            )

    def read(self, text: str) -> tuple[Dates, bool]:
        """Return one reading, and whether the text means the leap second that follows it."""
        typed = read_date(text, self.calendar, self.zone.offset_now if self.zone else 0)
        reading = Dates(np.array([typed.whole]), np.array([typed.fraction]))
        check_reach(reading)
        if typed.form is Form.UNIVERSAL and not self._scale.startswith("ut"):
            raise ValueError(f"{text!r} is Universal Time: drop its suffix, or drop --scale.")
        if typed.form in DYNAMICAL.values():
            if (scale := typed.form.name.lower()) != self._scale:
                reading = self.readings(Time(*reading.jd, format="jd", scale=scale))
        elif typed.form is Form.NOW:
            reading = self.readings(Clock("utc", "auto").instants(reading))
            reading = Dates(reading.whole, np.rint(reading.fraction / SECOND) * SECOND)
        elif self.zone and typed.form in (Form.DAY, Form.CLOCK):
            reading = self._from_zone(self.zone, text, reading)
        if typed.is_leap_second and not self._is_before_leap_second(reading):
            raise ValueError(
                f"Cannot read the date {text!r}: only a leap second of UTC, such as 2016-12-31 "
                "23:59:60, has the number 60."
            )
        return reading, typed.is_leap_second

    def _from_zone(self, zone: Zone, text: str, local: Dates) -> Dates:
        offsets, (count,) = zone.resolve(local)
        reading = local.shifted(-offsets * SECOND)
        if count != 1:
            fault = "skip that time" if count == 0 else "show that time twice"
            (later,) = zone.offsets(reading.shifted(1.0))
            warn(
                f"{text!r} is read as {self.write(reading)[0]}, because the clocks of {zone.name} "
                f"{fault}. For the other reading, add the offset {Zone.write(later)}.",
                UserWarning,
            )
        return reading

    def _is_before_leap_second(self, reading: Dates) -> bool:
        before, after = (self.instants(reading.shifted(k * SECOND))[0] for k in (0, 1))
        return self._scale == "utc" and abs((after - before).sec - 2) < 1e-3

    def _eras(self, readings: Dates) -> np.ndarray:
        """Return -1 before there was UTC, 1 once it is unknown, and 0 between."""
        return np.digitize(readings.days + erfa.DJ00, [UTC_BEGINS_JD, UTC_ENDS_JD]) - 1

    def instants(self, readings: Dates) -> Time:
        """Return the instants, in TT."""
        jd = np.array(readings.jd)
        is_utc = self._scale == "utc"
        is_universal = ((self._eras(readings) != 0) & is_utc) | (self._scale == "ut")
        if is_universal.any():
            jd[:, is_universal] = iers.measurements().tt_of(readings[is_universal]).jd
        if not is_universal.all():
            own = readings[~is_universal]
            own_jd = _utc_quasi_jd(own) if is_utc else own.jd
            jd[:, ~is_universal] = Instants(Time(*own_jd, format="jd", scale=self._scale)).tt.jd
        return Time(*jd, format="jd", scale="tt")

    def readings(self, time: Time) -> Dates:
        """Undo `instants`, for the elements that are not masked."""
        readings = tt = Instants(time).tt
        for _ in range(3 if len(tt) else 0):
            found = Instants(self.instants(readings)).tt
            readings = readings.shifted((tt.whole - found.whole) + (tt.fraction - found.fraction))
        return readings

    def local(self, readings: Dates) -> Dates:
        """Return what the zone's clock reads."""
        return readings.shifted(self.zone.offsets(readings) * SECOND) if self.zone else readings

    def years_after(self, reading: Dates, years: int) -> Dates:
        """Return the same time on the same day of a later year; 29 February may become 1 March."""
        local = self.local(reading)
        number = day_and_ticks(local, 1000)[0]
        year, month, _ = (int(part[0]) for part in calendars.from_day_number(number, self.calendar))
        first, later = (
            calendars.to_day_number(year + n, month, 1, self.calendar) for n in (0, years)
        )
        local = local.shifted(later - first)
        return (
            self.zone.at_greenwich(local) if self.zone and years else reading.shifted(later - first)
        )

    def later(self, reading: Dates, months: np.ndarray | int, days: np.ndarray | int = 0) -> Dates:
        """Return the same time of the zone's clock, so many calendar months and days later."""
        local = self.local(reading)
        number = day_and_ticks(local, 1000)[0]
        days = calendars.months_later(number, months, self.calendar) - number + days
        fraction = np.zeros(len(days))
        if not self.zone:
            return Dates(reading.whole + days, reading.fraction + fraction)
        moved = self.zone.at_greenwich(Dates(local.whole + days, local.fraction + fraction))
        return Dates(moved.whole, np.where(days == 0, reading.fraction, moved.fraction))

    def write(self, readings: Dates, decimals: int = 0) -> list[str]:
        """Return the readings as text, which in a zone ends with the offset from Greenwich."""
        if not self.zone:
            return write_dates(readings, self.calendar, decimals=decimals)
        offsets = self.zone.offsets(readings)
        texts = write_dates(readings.shifted(offsets * SECOND), self.calendar, decimals=decimals)
        return [text + Zone.write(offset) for text, offset in zip(texts, offsets, strict=True)]

    def describe(self, ends: Dates) -> str:
        """Name the scale and the calendar of a span."""
        scale = self._scale.upper()
        if scale == "UTC":
            first, last = self._eras(ends)
            scale = " then ".join(["UT before 1960", "UTC", "UT after 2100"][first + 1 : last + 2])
            scale = "UT" if first == last != 0 else scale
        if self.zone:
            scale = self.zone.name + f" (from {scale})" * (scale != "UTC")
        calendar = {0: "Julian", 1: "Julian then, from 1582-10-15, Gregorian", 2: "Gregorian"}
        is_gregorian = calendars.is_gregorian(day_and_ticks(ends, 1000)[0], self.calendar)
        return f"{scale}, {calendar[is_gregorian.sum()]} calendar"


def _utc_quasi_jd(readings: Dates) -> tuple[np.ndarray, np.ndarray]:
    """Return ERFA's Julian date of UTC, in which a day with a leap second is longer."""
    iers.load_leap_seconds()
    number, nanoseconds = day_and_ticks(readings, 10**9)
    minutes, nanoseconds = np.divmod(nanoseconds, 60 * 10**9)
    fields = (*calendars.from_day_number(number, "gregorian"), *np.divmod(minutes, 60))
    return erfa.ufunc.dtf2d(b"UTC", *(f.astype(np.intc) for f in fields), nanoseconds / 1e9)[:2]
