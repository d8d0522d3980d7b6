"""Two-part dates, and functions of time that need both parts."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

import erfa
import numpy as np

TURN = 2 * np.pi
DATES_PER_BLOCK = 16384


@dataclass(frozen=True, slots=True)
class Dates:
    """Days from J2000, as whole days and a small remainder. TDB unless a name says otherwise."""

    whole: np.ndarray
    fraction: np.ndarray

    @classmethod
    def from_jd(cls, jd1: np.ndarray, jd2: np.ndarray | float = 0.0) -> "Dates":
        """Split a two-part Julian date."""
        whole1, whole2 = np.rint(jd1), np.rint(jd2)
        return cls(whole1 - erfa.DJ00 + whole2, (jd1 - whole1) + (jd2 - whole2))

    @classmethod
    def from_days(cls, days: np.ndarray) -> "Dates":
        """Split days from J2000."""
        whole = np.rint(days)
        return cls(whole, days - whole)

    def __len__(self) -> int:
        return len(self.whole)

    def __getitem__(self, index: slice | np.ndarray) -> "Dates":
        return Dates(self.whole[index], self.fraction[index])

    def shifted(self, days: np.ndarray | float) -> "Dates":
        """Return the dates a short while later."""
        return Dates(self.whole, self.fraction + days)

    def since(self, earlier: "Dates") -> np.ndarray:
        """Return the days from other dates to these."""
        return (self.whole - earlier.whole) + (self.fraction - earlier.fraction)

    @property
    def jd(self) -> tuple[np.ndarray, np.ndarray]:
        """Two-part Julian date."""
        return self.whole + erfa.DJ00, self.fraction

    @property
    def days(self) -> np.ndarray:
        """Days from J2000."""
        return self.whole + self.fraction

    @property
    def years(self) -> np.ndarray:
        """Julian epoch, such as 2000.0."""
        return 2000 + self.days / erfa.DJY

    @property
    def centuries(self) -> np.ndarray:
        """Julian centuries from J2000."""
        return self.days / erfa.DJC

    @property
    def millennia(self) -> np.ndarray:
        """Julian millennia from J2000."""
        return self.days / erfa.DJM


DateFunction = Callable[[Dates], np.ndarray]


def exact_turns(turns_per_day: Fraction, dates: Dates) -> np.ndarray:
    """Return rate times date less whole turns, to 1e-16 turn however far the date."""
    # Few enough bits that the product with whole days is exact.
    high = float(np.float32(float(turns_per_day)))
    low = float(turns_per_day - Fraction(high))
    turns = high * dates.whole
    return turns - np.rint(turns) + (low * dates.whole + float(turns_per_day) * dates.fraction)


def rate_of(function: DateFunction, dates: Dates, step_days: float) -> np.ndarray:
    """Return a function's rate per day, by a central difference of the fourth order."""
    steps = step_days * np.array([[-2.0], [-1.0], [1.0], [2.0]])
    values = function(Dates(np.tile(dates.whole, 4), (dates.fraction + steps).ravel()))
    far_before, before, after, far_after = np.split(values, 4)
    return (8 * (after - before) - (far_after - far_before)) / (12 * step_days)


def in_blocks(function: Callable[[np.ndarray], np.ndarray], order: np.ndarray) -> np.ndarray:
    """Compute rows a block at a time, in this order, so that temporaries stay small."""
    values = np.empty(0)
    for start in range(0, len(order), DATES_PER_BLOCK):
        rows = order[start : start + DATES_PER_BLOCK]
        block = function(rows)
        if start == 0:
            values = np.empty((len(order), *block.shape[1:]), block.dtype)
        values[rows] = block
    return values


def smooth_step(x: np.ndarray, start: float, stop: float) -> np.ndarray:
    """Rise from 0 at `start` to 1 at `stop`, with no kink at either."""
    rise = np.clip((x - start) / (stop - start), 0, 1)
    return rise * rise * (3 - 2 * rise)
