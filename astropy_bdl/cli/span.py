"""``--start``, ``--stop`` and ``--step``."""

import re

import erfa
import numpy as np
from astropy.time import Time

from .._text.clock import SECOND, Clock
from ..core.math.dates import Dates

_STEP_PART = r"((?:\d{1,15}(?:\.\d*)?|\.\d+)(?:e[-+]?\d\d?)?) *([a-z]+) *"
_STEP_UNITS = {
    name: seconds
    for names, seconds in {
        "ms": 0.001,
        "s sec second": 1,
        "m min minute": 60,
        "h hr hour": 3600,
        "d day": erfa.DAYSEC,
        "w wk week": 7 * erfa.DAYSEC,
        "y yr year": erfa.DJY * erfa.DAYSEC,
    }.items()
    for name in names.split()
}
_ROUNDING = 1e-7  # seconds


def read_step(text: str) -> float:
    """Return a step such as ``6h`` or ``1h30m`` in seconds."""
    plain = text.strip().lower()
    if not re.sub(_STEP_PART, "", plain):
        step = sum(
            float(number) * _STEP_UNITS.get(unit, _STEP_UNITS.get(unit.removesuffix("s"), np.nan))
            for number, unit in re.findall(_STEP_PART, plain)
        )
        if step > 0:
            return step
    raise ValueError(
        f"Cannot read the step {text!r}: give a positive one like 30s, 10min, 1h30m or 2d."
    )


class Span:
    """From one clock reading to another. It counts a leap second only if an end lies in it."""

    def __init__(self, clock: Clock, start: str, stop: str | None, default_years: int = 0) -> None:
        self.clock = clock
        self._start, starts_in_leap = clock.read(start)
        last, stops_in_leap = (
            (clock.years_after(self._start, default_years), starts_in_leap and not default_years)
            if stop is None
            else clock.read(stop)
        )
        ends = [(self._start, starts_in_leap), (last, stops_in_leap)]
        # A leap second starts at the midnight that is nearest to its reading.
        midnights = {np.floor(end.days[0]) + 0.5 for end, is_leap in ends if is_leap}
        plain_leaps = sorted(self._seconds_to(Dates.from_days(np.array([m]))) for m in midnights)
        self._leaps = [seconds + earlier for earlier, seconds in enumerate(plain_leaps)]
        self._first, final = (
            seconds + sum(seconds + is_leap > leap - _ROUNDING for leap in plain_leaps)
            for seconds, is_leap in ((self._seconds_to(end), is_leap) for end, is_leap in ends)
        )
        self.seconds = final - self._first
        if self.seconds < 0:
            raise ValueError(f"--stop ({stop}) is before --start ({start}): swap them.")

    def _seconds_to(self, reading: Dates) -> float:
        days = (reading.whole - self._start.whole) + (reading.fraction - self._start.fraction)
        return float(days[0]) * erfa.DAYSEC

    def _readings(self, seconds: np.ndarray) -> tuple[Dates, np.ndarray]:
        counted = seconds + self._first
        passed = counted[:, None] + _ROUNDING - self._leaps
        days, rest = np.divmod(counted - (passed >= 0).sum(axis=1), erfa.DAYSEC)
        readings = Dates(self._start.whole + days, self._start.fraction + rest * SECOND)
        return readings, ((passed >= 0) & (passed < 1)).any(axis=1)

    def instants(self, seconds: np.ndarray) -> Time:
        """Return the instants, in TT, so many seconds of the clock after the start."""
        readings, is_leap = self._readings(seconds)
        time = self.clock.instants(readings)
        return Time(time.jd1, time.jd2 + is_leap * SECOND, format="jd", scale="tt")

    def write(self, seconds: np.ndarray, decimals: int = 0) -> list[str]:
        """Return the same as text."""
        readings, is_leap = self._readings(seconds)
        texts = self.clock.write(readings, decimals)
        for row in np.flatnonzero(is_leap):
            texts[row] = re.sub(r"(:\d\d):59", r"\1:60", texts[row], count=1)
        return texts

    def decimals_for(self, step: float) -> int:
        """Return the decimals of a second that show the start and the steps exactly."""
        ticks = np.array([self._start.fraction[0] * erfa.DAYSEC, step])
        return next((n for n in (0, 3) if np.allclose(ticks, ticks.round(n), 0, 1e-6)), 6)

    @property
    def ends(self) -> np.ndarray:
        """The seconds of the start and the stop."""
        return np.array([0, self.seconds])

    @property
    def description(self) -> str:
        """The scale and the calendar."""
        return self.clock.describe(self._readings(self.ends)[0])
