"""Chebyshev segments on a fixed grid, which stand in for a costly function of time."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial import chebyshev

from .dates import DateFunction, Dates, in_blocks

MAX_CACHED_SEGMENTS = 512
# A call for one date takes about as long as this many more dates in a call.
CALL_OVERHEAD_IN_DATES = 8
# From this many dates on, the recurrence costs less than the cosines.
_RECURRENCE_FROM = 64
# From this many segments on, NumPy picks out the useful ones faster than a loop does.
_SIFT_FROM = 256


def chebyshev_values(x: np.ndarray, count: int) -> np.ndarray:
    """Return the first `count` Chebyshev polynomials at `x`, with shape (n, count)."""
    if len(x) < _RECURRENCE_FROM:
        # A two-part date can lie past the end by less than its sum can show.
        inside = np.minimum(np.maximum(x, -1.0), 1.0)
        return np.cos(np.arccos(inside)[:, None] * np.arange(float(count)))
    values = np.empty((max(count, 2), len(x)))
    values[0], values[1], top = 1.0, x, 1
    while (more := min(top, count - 1 - top)) > 0:
        # T(top + k) = 2 T(top) T(k) - T(top - k), which doubles the degree at each pass.
        new = np.multiply(values[1 : more + 1], 2 * values[top], out=values[top + 1 :][:more])
        new -= values[top - more : top][::-1]
        top += more
    return values[:count].T


@dataclass(frozen=True)
class Grid:
    """Segment k covers days ``k * days`` to ``(k + 1) * days`` from `origin`."""

    days: int
    coefficients: int
    origin: float = 0.0  # in days from J2000

    def segment_of(self, days: np.ndarray) -> np.ndarray:
        """Return the segment that holds each of some days from J2000."""
        return np.floor((days - self.origin) / self.days).astype(int)

    def abscissa(self, dates: Dates, segment: np.ndarray | int) -> np.ndarray:
        """Return where dates lie in their segments, from -1 to 1."""
        start = segment * self.days + self.origin
        return ((dates.whole - start) + dates.fraction) * (2 / self.days) - 1

    @cached_property
    def derivative(self) -> np.ndarray:
        """The square matrix from a function's coefficients to those of its rate per day."""
        rates = chebyshev.chebder(np.eye(self.coefficients), scl=2 / self.days)
        return np.vstack([rates, np.zeros(self.coefficients)])

    @cached_property
    def _nodes(self) -> np.ndarray:
        return chebyshev.chebpts1(self.coefficients)

    @cached_property
    def _values_to_coefficients(self) -> np.ndarray:
        return np.linalg.inv(chebyshev.chebvander(self._nodes, self.coefficients - 1))

    def fit(self, function: DateFunction, segments: np.ndarray) -> np.ndarray:
        """Interpolate a function; the result is indexed by (segment, degree, column)."""
        whole, fraction = divmod(self.origin, 1.0)
        starts = np.repeat(segments * self.days + whole, self.coefficients)
        offsets = np.tile((self._nodes + 1) * (self.days / 2) + fraction, len(segments))
        values = function(Dates(starts, offsets))
        return self._values_to_coefficients @ values.reshape(len(segments), self.coefficients, -1)


class Interpolated:
    """A function of time, read from cached segments wherever that is cheaper than calling it.

    The cache takes no lock. Each use of it is one dictionary operation, and threads that race
    only compute the same segment twice.
    """

    def __init__(
        self,
        exact: DateFunction,
        grid: Grid,
        columns: int = 6,
        polynomials: Callable[[np.ndarray, int], np.ndarray] = chebyshev_values,
    ) -> None:
        self.exact = exact
        self._polynomials = polynomials
        self._grid = grid
        self._columns = columns
        self._degrees = np.arange(grid.coefficients)
        self._cache: dict[int, np.ndarray] = {}
        self._spent: dict[int, int] = {}

    def __call__(self, dates: Dates) -> np.ndarray:
        """Return the function's values, with shape (n, columns)."""
        return self._one(dates) if len(dates) == 1 else self._many(dates)

    def _one(self, date: Dates) -> np.ndarray:
        segment = int((date.days[0] - self._grid.origin) // self._grid.days)
        coefficients = self._cache.get(segment)
        if coefficients is None:
            if not self._has_paid_off(segment, 1):
                return self.exact(date)
            coefficients = self._build([segment])[segment]
        x = min(1.0, max(-1.0, self._grid.abscissa(date, segment)[0]))
        return np.cos(np.arccos(x) * self._degrees)[None] @ coefficients

    def _many(self, dates: Dates) -> np.ndarray:
        segment = self._grid.segment_of(dates.days)
        order = np.argsort(segment, kind="stable")
        values = in_blocks(lambda rows: self._sorted(dates[rows], segment[rows]), order)
        return values.reshape(-1, self._columns)

    def _sorted(self, dates: Dates, segment: np.ndarray) -> np.ndarray:
        found = np.unique(segment, return_index=True, return_counts=True)
        is_few = len(found[0]) <= 2
        if len(found[0]) > _SIFT_FROM:
            # Dates that are scattered mostly lie in segments that are neither kept nor worth it.
            is_used = (found[2] >= self._grid.coefficients) | np.isin(found[0], list(self._cache))
            found = found[0][is_used], found[1][is_used], found[2][is_used]
        runs = list(zip(*(column.tolist() for column in found), strict=True))
        ready = {key: hit for key, _, _ in runs if (hit := self._cache.get(key)) is not None}
        ready |= self._build(
            [
                key
                for key, _, count in runs
                if key not in ready
                and (
                    count >= self._grid.coefficients or (is_few and self._has_paid_off(key, count))
                )
            ]
        )
        if not ready:
            return self.exact(dates)

        values = np.empty((len(dates), self._columns))
        is_left = np.ones(len(dates), bool)
        basis = self._polynomials(self._grid.abscissa(dates, segment), self._grid.coefficients)
        for key, first, count in runs:
            if key in ready:
                rows = slice(first, first + count)
                values[rows] = basis[rows] @ ready[key]
                is_left[rows] = False
        if is_left.any():
            values[is_left] = self.exact(dates[is_left])
        return values

    def _has_paid_off(self, segment: int, count: int) -> bool:
        """Whether small calls have by now cost as much as building their segment would."""
        if len(self._spent) >= MAX_CACHED_SEGMENTS:
            self._spent.clear()
        spent = self._spent.get(segment, 0) + count + CALL_OVERHEAD_IN_DATES
        self._spent[segment] = spent
        return spent >= self._grid.coefficients

    def _build(self, segments: list[int]) -> dict[int, np.ndarray]:
        if not segments:
            return {}
        built = dict(zip(segments, self._grid.fit(self.exact, np.array(segments)), strict=True))
        if len(self._cache) + len(built) > MAX_CACHED_SEGMENTS:
            self._cache.clear()
        # Copies, since a view would keep the whole of a large call's segments alive.
        self._cache.update({key: built[key].copy() for key in segments[-MAX_CACHED_SEGMENTS:]})
        return built
