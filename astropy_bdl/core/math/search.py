"""The search for roots and extrema of a smooth function of time, given in days.

The function is sampled on a grid that is fixed in time, so that a root does not depend on the span
asked for. A polynomial through neighbouring samples shows where the function turns between two of
them, and so where a pair of roots may hide. Only the function itself decides that there is a root.
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from .vectors import wrapped

Function = Callable[[np.ndarray], np.ndarray]

TOLERANCE = 2e-8  # days, or 2 ms
_NEIGHBOURS = 5  # the samples beyond each end of a step that shape its polynomial
_PARTS = 32  # of a step, in which the polynomial is taken to be straight
_MARGIN = 0.05  # of the polynomial's range in a step, by which it might be wrong
_STEPS_PER_BLOCK = 8192


class Roots(NamedTuple):
    """Where a function crosses levels, in time order."""

    days: np.ndarray
    is_rising: np.ndarray
    level: np.ndarray  # an index


def find_roots(
    function: Function, first: float, last: float, step: float, levels: Sequence[float] = (0.0,)
) -> Roots:
    """Return every crossing of the levels in the steps that cover `first` to `last`.

    The shortest wave that matters in the function should be six steps long. Roots may then be as
    close together as they like.
    """
    start, stop = int((first - TOLERANCE) // step), int((last + TOLERANCE) // step) + 1
    found, values = [], np.empty(0)
    for begin in range(start, stop, _STEPS_PER_BLOCK):
        end = min(begin + _STEPS_PER_BLOCK, stop)
        days = np.arange(begin - _NEIGHBOURS, end + _NEIGHBOURS + 1) * step
        shared = values[-2 * _NEIGHBOURS - 1 :]
        values = np.concatenate([shared, function(days[len(shared) :])])
        if not np.isfinite(values).all():
            raise FloatingPointError("The function to be searched is not finite.")
        found.append(_roots_in_block(function, days, values, step, np.asarray(levels, float)))
    return Roots(*map(np.concatenate, zip(*found, strict=True)))


def find_extrema(
    function: Function, first: float, last: float, step: float, is_angle: bool = False
) -> Roots:
    """Return the roots of a function's rate, as `find_roots` does. It rises at a minimum.

    An angle may jump by whole turns.
    """
    offsets = step / 16 * np.array([[-2.0], [-1.0], [1.0], [2.0]])

    def scaled_rate(days: np.ndarray) -> np.ndarray:
        values = function((days + offsets).ravel()).reshape(4, -1)
        changes = values[[2, 3]] - values[[1, 0]]
        near, far = wrapped(changes) if is_angle else changes
        return 8 * near - far

    return find_roots(scaled_rate, first, last, step)


def solve(
    function: Callable[[np.ndarray, np.ndarray], np.ndarray],
    low: np.ndarray,
    high: np.ndarray,
    guess: np.ndarray,
    slope: np.ndarray,
) -> np.ndarray:
    """Return a root in each bracket, by secants that fall back on bisection.

    ``function(days, brackets)`` is told the index of each day's bracket. The sign of `slope` must
    be that of the change from `low` to `high`; its size and `guess` only save work.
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
        is_done = is_close | (high - low < TOLERANCE)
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


@cache
def _samples_to_parts() -> np.ndarray:
    """Return Lagrange's weights from a step's samples to its parts, and one beyond each end."""
    nodes, places = np.arange(-_NEIGHBOURS, _NEIGHBOURS + 2), np.arange(-1, _PARTS + 2) / _PARTS
    others = [nodes[nodes != node, None] for node in nodes]
    return np.array(
        [np.prod((places - o) / (node - o), axis=0) for node, o in zip(nodes, others, strict=True)]
    )


def _roots_in_block(
    function: Function, days: np.ndarray, values: np.ndarray, step: float, levels: np.ndarray
) -> Roots:
    windows = np.arange(len(days) - 2 * _NEIGHBOURS - 1)[:, None] + np.arange(2 * _NEIGHBOURS + 2)
    curves = values[windows] @ _samples_to_parts()
    days, values = days[_NEIGHBOURS:-_NEIGHBOURS], values[_NEIGHBOURS:-_NEIGHBOURS]
    part = step / _PARTS

    points, heights = days, values
    if len(turns := _turns_near_levels(curves, days, part, levels)):
        turns = _polished(function, turns, part)
        # A turn just outside this block is found again by the block that it lies in.
        turns = turns[(turns > days[0]) & (turns < days[-1])]
    if len(turns):
        order = np.argsort(np.concatenate([days, turns]))
        points = np.concatenate([days, turns])[order]
        heights = np.concatenate([values, function(turns)])[order]

    is_above = heights[:, None] > levels
    before, level = np.nonzero(is_above[:-1] != is_above[1:])
    low, high, is_rising = points[before], points[before + 1], is_above[before + 1, level]

    # Start where the polynomial first crosses the level in the same sense.
    row = np.searchsorted(days, low, side="right") - 1
    sense = np.where(is_rising, 1.0, -1.0)
    curve = (curves[row] - levels[level, None]) * sense[:, None]
    starts = days[row, None] + part * np.arange(-1, _PARTS + 1)
    column = np.argmax(
        (curve[:, :-1] <= 0) & (curve[:, 1:] > 0) & (starts + part > low[:, None]), 1
    )
    each = np.arange(len(row))
    slope = np.maximum(curve[each, column + 1] - curve[each, column], 1e-30) / part
    guess = starts[each, column] - curve[each, column] / slope

    roots = solve(lambda t, k: function(t) - levels[level[k]], low, high, guess, sense * slope)
    order = np.argsort(roots, kind="stable")
    return Roots(roots[order], is_rising[order], level[order])


def _turns_near_levels(
    curves: np.ndarray, days: np.ndarray, part: float, levels: np.ndarray
) -> np.ndarray:
    """Return the days at which the polynomials turn, in steps that come near a level."""
    is_rising = curves[:, 1:] > curves[:, :-1]
    row, column = np.nonzero(is_rising[:, 1:] != is_rising[:, :-1])
    least, most = curves[row].min(axis=1, keepdims=True), curves[row].max(axis=1, keepdims=True)
    is_near = (np.abs(levels - (least + most) / 2) <= (0.5 + _MARGIN) * (most - least)).any(axis=1)
    row, column = row[is_near], column[is_near]
    return days[row] + part * (column + _vertex(*(curves[row, column + k] for k in range(3))))


def _polished(function: Function, turns: np.ndarray, part: float) -> np.ndarray:
    """Move the turns of the polynomials to those of the function."""
    for width in (part, part / 16):
        values = function((turns + width * np.array([[-1.0], [0.0], [1.0]])).ravel())
        turns = turns + width * _vertex(*values.reshape(3, -1))
    return turns


def _vertex(before: np.ndarray, middle: np.ndarray, after: np.ndarray) -> np.ndarray:
    """Return where a parabola through three even samples turns, at most two spacings away."""
    curvature = before - 2 * middle + after
    return np.clip((before - after) / np.where(curvature == 0, np.inf, 2 * curvature), -2, 2)
