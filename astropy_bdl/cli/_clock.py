"""Dates as the command's user types and reads them: clock readings in one scale and calendar."""

import re
import time

import erfa
import numpy as np
from astropy.time import Time

from .._bridge import iers
from .._bridge.checks import choose
from .._bridge.date_text import day_and_ticks, names_a_zone, read_date, write_dates
from .._bridge.time import UTC_BEGINS_JD, Instants, check_reach
from ..core.earth import calendars
from ..core.math.dates import Dates

SCALES = ("utc", "ut1", "tai", "tt", "tdb", "tcg", "tcb")
_NUMBER = r"(?:\d{1,15}(?:\.\d*)?|\.\d+)"
_STEP_UNITS = {
    "ms": 0.001,
    "s sec second": 1,
    "m min minute": 60,
    "h hr hour": 3600,
    "d day": erfa.DAYSEC,
    "w wk week": 7 * erfa.DAYSEC,
    "y yr year": erfa.DJY * erfa.DAYSEC,
}


def read_step(text: str) -> float:
    """Return a step in seconds."""
    if step := re.fullmatch(rf"({_NUMBER}(?:e[-+]?\d\d?)?) *([a-z]+)", text.strip().lower()):
        for names, seconds in _STEP_UNITS.items():
            if float(step[1]) > 0 and {step[2], step[2].removesuffix("s")} & set(names.split()):
                return float(step[1]) * seconds
    raise ValueError(f"Cannot read the step {text!r}: give a positive one like 30s, 10min, 6h, 2d.")


class Clock:
    """A time scale and a calendar. Its days have 86,400 s, so steps pass over leap seconds."""

    def __init__(self, scale: str, calendar: str) -> None:
        self._scale = choose("scale", scale, SCALES)
        self._calendar = choose("calendar", calendar, calendars.CALENDARS)

    def read_span(self, start: str, stop: str | None) -> Dates:
        """Return the two ends; without a stop both are the start."""
        first = self._read(start)
        ends = Dates(*np.array([first, first if stop is None else self._read(stop)]).T)
        if np.diff(ends.whole) + np.diff(ends.fraction) < 0:
            raise ValueError(f"--stop ({stop}) is before --start ({start}): swap them.")
        check_reach(ends)
        return ends

    def _read(self, text: str) -> tuple[float, float]:
        word = text.strip().lower()
        if word == "now":
            return self._now()
        if day := re.fullmatch(rf"(m?jd) ?([-+]?{_NUMBER})", word):
            whole, _, decimals = day[2].partition(".")
            fraction = float(f"{'-' * whole.startswith('-')}0.{decimals}0")
            days = round(float(day[2]) - fraction) - erfa.DJ00
            return (days, fraction) if day[1] == "jd" else (days + erfa.DJM0 - 0.5, fraction + 0.5)
        if re.fullmatch(r"\d{5,7}(\.\d*)?", word):
            raise ValueError(f"Cannot read the date {text!r}: write 'JD {word}' or 'MJD {word}'.")
        if names_a_zone(text) and self._scale not in ("utc", "ut1"):
            raise ValueError(f"{text!r} is Universal Time: drop its suffix, or drop --scale.")
        return read_date(text, self._calendar)

    def _now(self) -> tuple[float, float]:
        days, seconds = divmod(round(time.time()), 86400)
        utc = Dates(np.array([days - 10957.0]), np.array([seconds / erfa.DAYSEC - 0.5]))
        # This clock is ahead of UTC by as much as its reading would be early if taken for UTC.
        lead = (Clock("utc", "auto").instants(utc) - self.instants(utc)).sec[0]
        return utc.whole[0], utc.fraction[0] + round(lead) / erfa.DAYSEC

    def _is_universal(self, readings: Dates) -> np.ndarray:
        is_early = readings.days + erfa.DJ00 < UTC_BEGINS_JD
        return (is_early & (self._scale == "utc")) | (self._scale == "ut1")

    def instants(self, readings: Dates) -> Time:
        """Return the instants, in TT."""
        jd = np.array(readings.jd)
        is_universal = self._is_universal(readings)
        if is_universal.any():
            jd[:, is_universal] = iers.measurements().tt_of(readings[is_universal]).jd
        if not is_universal.all():
            own = readings[~is_universal]
            own_jd = _utc_quasi_jd(own) if self._scale == "utc" else own.jd
            jd[:, ~is_universal] = Instants(Time(*own_jd, format="jd", scale=self._scale)).tt.jd
        return Time(*jd, format="jd", scale="tt")

    def write(self, readings: Dates, decimals: int = 0) -> list[str]:
        """Return the readings as text."""
        return write_dates(readings, self._calendar, decimals=decimals)

    def describe(self, ends: Dates) -> str:
        """Name the scale and the calendar of a span."""
        scale = {0: self._scale.upper(), 1: "UT before 1960 then UTC", 2: "UT"}
        calendar = {0: "Julian", 1: "Julian then, from 1582-10-15, Gregorian", 2: "Gregorian"}
        is_gregorian = calendars.is_gregorian(day_and_ticks(ends, 1000)[0], self._calendar)
        return f"{scale[self._is_universal(ends).sum()]}, {calendar[is_gregorian.sum()]} calendar"


def _utc_quasi_jd(readings: Dates) -> tuple[np.ndarray, np.ndarray]:
    """Return ERFA's Julian date of UTC, in which a day with a leap second is longer."""
    iers.load_leap_seconds()
    number, nanoseconds = day_and_ticks(readings, 10**9)
    minutes, nanoseconds = np.divmod(nanoseconds, 60 * 10**9)
    fields = (*calendars.from_day_number(number, "gregorian"), *np.divmod(minutes, 60))
    return erfa.ufunc.dtf2d(b"UTC", *(f.astype(np.intc) for f in fields), nanoseconds / 1e9)[:2]
