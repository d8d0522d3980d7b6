"""The search for roots and extrema of smooth functions of time, given in days.

A function is sampled on a grid that is fixed in time, so that a root does not depend on the span
asked for. A polynomial through neighbouring samples shows where the function turns between two of
them, and so where a pair of roots may hide. Only the function itself decides that there is a root.

A family of functions is searched together as ``function(days, members)``. Its two arguments
broadcast: on the grid, a column of days meets a row of members, and afterwards both are flat.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from .brackets import NEIGHBOURS, Family, find_brackets
from .vectors import wrapped

Function = Callable[[np.ndarray], np.ndarray]

TOLERANCE = 2e-8  # days, or 2 ms
SHORTEST_STEP = 1e-6  # days
_STEPS_PER_PACE = 6
_SPLIT = 4  # a power of two, so that a finer grid holds the coarser one's days exactly
_STEPS_PER_BLOCK = 8192
_SAMPLES_PER_BLOCK = 16384


class Roots(NamedTuple):
    """Where a function crosses levels, in time order."""

    days: np.ndarray
    is_rising: np.ndarray
    level: np.ndarray  # an index


class MemberRoots(NamedTuple):
    """Where the members of a family cross levels, in time order."""

    days: np.ndarray
    is_rising: np.ndarray
    level: np.ndarray  # an index
    member: np.ndarray

    @classmethod
    def joined(cls, parts: Iterable["MemberRoots"]) -> "MemberRoots":
        """Merge any number of them, each in any order."""
        none = cls(np.empty(0), np.empty(0, bool), np.empty(0, int), np.empty(0, int))
        roots = cls(*map(np.concatenate, zip(none, *parts, strict=True)))
        return roots.select(np.argsort(roots.days, kind="stable"))

    def select(self, rows: np.ndarray) -> "MemberRoots":
        """Return some of the roots."""
        return MemberRoots(*(column[rows] for column in self))


def find_roots(
    function: Function,
    first: float,
    last: float,
    step: float,
    levels: Sequence[float] = (0.0,),
    pace: Function | None = None,
) -> Roots:
    """Return every crossing of the levels in the steps that cover `first` to `last`.

    The shortest wave that matters in the function should be six steps long. Roots may then be as
    close together as they like.

    `pace` gives the days in which a passing body moves by its own distance. Steps shrink wherever
    that is under six of them. With it, the function may also be NaN for a stretch, and the steps
    shrink toward the ends of that stretch.
    """
    family, paces = _alone(function), pace and _alone(pace)
    return Roots(*find_member_roots(family, 1, first, last, step, levels, paces)[:3])


def find_extrema(
    function: Function,
    first: float,
    last: float,
    step: float,
    is_angle: bool = False,
    pace: Function | None = None,
) -> Roots:
    """Return the roots of a function's rate, as `find_roots` does. It rises at a minimum.

    An angle may jump by whole turns.
    """
    family, paces = _alone(function), pace and _alone(pace)
    return Roots(*find_member_extrema(family, 1, first, last, step, is_angle, paces)[:3])


def find_member_roots(
    function: Family,
    count: int,
    first: float,
    last: float,
    step: float,
    levels: Sequence[float] = (0.0,),
    pace: Family | None = None,
) -> MemberRoots:
    """Return what `find_roots` would for each of the members from 0 up to `count`."""
    steps, heights = covering_steps(first, last, step), np.asarray(levels, float)
    return MemberRoots.joined(_search(function, np.arange(count), steps, step, heights, pace))


def find_member_extrema(
    function: Family,
    count: int,
    first: float,
    last: float,
    step: float,
    is_angle: bool = False,
    pace: Family | None = None,
) -> MemberRoots:
    """Return what `find_extrema` would for each of the members from 0 up to `count`."""

    def scaled_rate(days: np.ndarray, members: np.ndarray) -> np.ndarray:
        share = np.ones(1)
        if pace:
            share = np.fmin(pace(days, members) / (_STEPS_PER_PACE * step), 1.0)
        offsets = np.array([-2.0, -1.0, 1.0, 2.0]) * (step / 16)
        around = np.concatenate([days + offset * share for offset in offsets])
        values = function(around, members if days.ndim == 2 else np.tile(members, 4))
        values = values.reshape(4, len(days), *values.shape[1:])
        changes = values[[2, 3]] - values[[1, 0]]
        near, far = wrapped(changes) if is_angle else changes
        return (8 * near - far) / share

    return find_member_roots(scaled_rate, count, first, last, step, pace=pace)


def covering_steps(first: float, last: float, step: float) -> range:
    """Return the steps, counted from day 0, that hold every root from `first` to `last`."""
    return range(int((first - TOLERANCE) // step), int((last + TOLERANCE) // step) + 1)


def solve(
    function: Callable[[np.ndarray, np.ndarray], np.ndarray],
    low: np.ndarray,
    high: np.ndarray,
    guess: np.ndarray,
    slope: np.ndarray,
    may_jump: bool = False,
) -> np.ndarray:
    """Return a root in each bracket, by secants that fall back on bisection.

    ``function(days, brackets)`` is told the index of each day's bracket. The sign of `slope` must
    be that of the change from `low` to `high`; its size and `guess` only save work. A secant across
    a jump looks like a root, so for a function that `may_jump` only a closed bracket counts.
    """
    roots, brackets = np.empty(len(low)), np.arange(len(low))
    is_rising, days = slope > 0, np.clip(guess, low, high)
    earlier_days, earlier_values = np.full(len(low), np.inf), np.zeros(len(low))
    attempt = 0
    while len(brackets):
        values = function(days, brackets)
        is_past = (values > 0) == is_rising
        low, high = np.where(is_past, low, days), np.where(is_past, days, high)
        with np.errstate(divide="ignore", invalid="ignore"):
            if attempt:
                slope = (values - earlier_values) / (days - earlier_days)
            move = -values / slope
            # Beside a second root, a long secant is too steep and its move too short.
            reach = np.maximum(np.abs(days - earlier_days), TOLERANCE)
            is_close = np.abs(move) * reach < TOLERANCE**2
        is_done = (is_close & (not may_jump)) | (high - low < TOLERANCE)
        middle = (low + high) / 2
        roots[brackets] = np.where(is_close, days + move, middle)

        following = days + np.copysign(np.maximum(np.abs(move), TOLERANCE / 2), move)
        attempt += 1
        is_safe = (following > low) & (following < high) & (attempt < 10 or attempt % 2 == 1)
        earlier_days, earlier_values, days = days, values, np.where(is_safe, following, middle)
        if is_done.any():
            state = brackets, low, high, days, earlier_days, earlier_values, is_rising
            brackets, low, high, days, earlier_days, earlier_values, is_rising = (
                array[~is_done] for array in state
            )
    return roots


def _alone(function: Function) -> Family:
    return lambda days, _: function(days.ravel()).reshape(days.shape)


def _search(
    function: Family,
    members: np.ndarray,
    steps: range,
    step: float,
    levels: np.ndarray,
    pace: Family | None,
) -> Iterator[MemberRoots]:
    size = _SAMPLES_PER_BLOCK // (min(len(steps), _STEPS_PER_BLOCK) + 2 * NEIGHBOURS + 1)
    if len(members) > size or not len(members):
        for begin in range(0, len(members), size):
            yield from _search(function, members[begin : begin + size], steps, step, levels, pace)
        return
    values = np.empty((0, len(members)))
    for begin in steps[::_STEPS_PER_BLOCK]:
        end = min(begin + _STEPS_PER_BLOCK, steps.stop)
        days = np.arange(begin - NEIGHBOURS, end + NEIGHBOURS + 1) * step
        shared = values[-2 * NEIGHBOURS - 1 :]
        values = np.concatenate([shared, function(days[len(shared) :, None], members)])
        is_smooth = np.ones((end - begin, len(members)), bool)
        if pace:
            is_smooth, is_hurried = _sort_steps(values, pace(days[:, None], members), step)
            for (low, high), columns in _runs(is_hurried).items():
                finer = range(_SPLIT * (begin + low), _SPLIT * (begin + high))
                yield from _search(function, members[columns], finer, step / _SPLIT, levels, pace)
        elif not np.isfinite(values).all():
            raise FloatingPointError("The function to be searched is not finite.")
        yield _solved(function, members, days, values, step, levels, is_smooth)


def _sort_steps(values: np.ndarray, paces: np.ndarray, step: float) -> tuple[np.ndarray, ...]:
    """Return which steps can be searched as they are, and which must be split."""
    is_known, count = np.isfinite(values), len(values) - 2 * NEIGHBOURS - 1
    known = [is_known[k : k + count] for k in range(2 * NEIGHBOURS + 2)]
    is_smooth = np.all(known, axis=0)
    if step < SHORTEST_STEP:
        return is_smooth, np.zeros_like(is_smooth)
    is_fast = paces[NEIGHBOURS:-NEIGHBOURS] < _STEPS_PER_PACE * step
    is_smooth &= ~(is_fast[:-1] | is_fast[1:])
    return is_smooth, ~is_smooth & (known[NEIGHBOURS] | known[NEIGHBOURS + 1])


def _runs(is_set: np.ndarray) -> dict[tuple[int, int], list[int]]:
    """Return the first row of each run and the row after it, with the columns that have it."""
    runs: dict[tuple[int, int], list[int]] = {}
    edges = np.argwhere(np.diff(is_set.T, prepend=False, append=False))
    for (column, low), (_, high) in edges.reshape(-1, 2, 2).tolist():
        runs.setdefault((low, high), []).append(column)
    return runs


def _solved(
    function: Family,
    members: np.ndarray,
    days: np.ndarray,
    values: np.ndarray,
    step: float,
    levels: np.ndarray,
    is_smooth: np.ndarray,
) -> MemberRoots:
    low, high, guess, slope, level, member = find_brackets(
        function, members, days, values, step, levels, is_smooth
    )
    roots = solve(lambda t, k: function(t, member[k]) - levels[level[k]], low, high, guess, slope)
    return MemberRoots(roots, slope > 0, level, member)
