"""``--start``, ``--stop`` and ``--step``."""

import math
import re

import erfa
import numpy as np
from astropy.time import Time

from .._text.clock import SECOND, Clock
from .._text.steps import Step
from ..core.math.dates import Dates

_ROUNDING = 1e-7  # seconds
_MEAN_MONTH = erfa.DJY * erfa.DAYSEC / 12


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

    def count(self, step: Step) -> int:
        """Return how many dates the steps make, with the start and perhaps the stop."""
        steps = min(self.seconds / (step.seconds or step.months * _MEAN_MONTH), 1e30)
        if not self._follows_calendar(step) or steps < 0.5:
            return math.floor(steps + 1e-6) + 1
        near = np.arange(max(0, int(steps) - 5), int(steps) + 6)
        return int(near[self._after(step, near) <= self.seconds + 1e-4][-1]) + 1

    def after(self, step: Step, numbers: np.ndarray) -> np.ndarray:
        """Return the seconds from the start after so many steps, but for a day that was skipped."""
        seconds = self._after(step, np.append(numbers, numbers[-1] + 1))
        return seconds[:-1][np.diff(seconds) > 0] if step.is_by_days else seconds[:-1]

    def _after(self, step: Step, numbers: np.ndarray) -> np.ndarray:
        if not self._follows_calendar(step):
            return numbers * step.seconds
        if (step.seconds or step.months * _MEAN_MONTH) > 2 * self.seconds + _MEAN_MONTH:
            return numbers * (self.seconds + 1)  # only the start counts, however long the step
        days = numbers * int(step.seconds / erfa.DAYSEC)
        later = self.clock.later(self._start, numbers * step.months, days)
        return np.rint(later.since(self._start) * erfa.DAYSEC)

    def _follows_calendar(self, step: Step) -> bool:
        return bool(step.months or (step.is_by_days and self.clock.zone))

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
