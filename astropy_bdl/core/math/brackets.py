"""From the even samples of smooth functions to brackets that hold one root each."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

# A function of days and of the indices of members, which broadcast.
Family = Callable[[np.ndarray, np.ndarray], np.ndarray]

NEIGHBOURS = 5  # the samples beyond each end of a step that shape its polynomial
_PARTS = 32  # of a step, in which the polynomial is taken to be straight
_MARGIN = 0.05  # of the polynomial's range in a step, by which it might be wrong


class Brackets(NamedTuple):
    """Days between which a member crosses a level, with the day and the slope that are likely."""

    low: np.ndarray
    high: np.ndarray
    guess: np.ndarray
    slope: np.ndarray
    level: np.ndarray  # an index
    member: np.ndarray


def find_brackets(
    function: Family,
    members: np.ndarray,
    days: np.ndarray,
    values: np.ndarray,
    step: float,
    levels: np.ndarray,
    is_wanted: np.ndarray,
) -> Brackets:
    """Return the brackets in the wanted steps.

    `values` has a row for each day and a column for each member. `is_wanted` has a row for each
    step, which leaves out the `NEIGHBOURS` days at each end.
    """
    count, part = len(is_wanted), step / _PARTS
    windows = np.arange(count)[:, None] + np.arange(2 * NEIGHBOURS + 2)
    # From here on, a row is one step of one member.
    curves = values.T[:, windows].reshape(-1, windows.shape[1]) @ _samples_to_parts()
    days, is_wanted = days[NEIGHBOURS:-NEIGHBOURS], is_wanted.T.ravel()

    # Each point, with the row of the step that follows it; a member's last has none.
    points, heights = np.tile(days, len(members)), values[NEIGHBOURS:-NEIGHBOURS].T.ravel()
    rows = np.where(is_wanted, np.arange(len(curves)), -1)
    rows = np.insert(rows, count * np.arange(1, len(members) + 1), -1)

    row, parts = _turns_near_levels(curves, levels, is_wanted)
    if len(row):
        column = row // count
        turns = _polished(function, days[row % count] + part * parts, members[column], part)
        # A turn just outside this block is found again by the block that it lies in.
        order = np.lexsort((turns, column))
        order = order[(turns[order] > days[0]) & (turns[order] < days[-1])]
        if len(order):
            turns, column = turns[order], column[order]
            places = column * (count + 1) + np.searchsorted(days, turns, side="right")
            points, rows = (
                np.insert(points, places, turns),
                np.insert(rows, places, rows[places - 1]),
            )
            heights = np.insert(heights, places, function(turns, members[column]))

    is_above = heights[:, None] > levels
    before, level = np.nonzero((is_above[:-1] != is_above[1:]) & (rows[:-1, None] >= 0))
    low, high, row = points[before], points[before + 1], rows[before]

    # Start where the polynomial first crosses the level in the same sense.
    sense = np.where(is_above[before + 1, level], 1.0, -1.0)
    curve = (curves[row] - levels[level, None]) * sense[:, None]
    starts = days[row % count, None] + part * np.arange(-1, _PARTS + 1)
    column = np.argmax(
        (curve[:, :-1] <= 0) & (curve[:, 1:] > 0) & (starts + part > low[:, None]), 1
    )
    each = np.arange(len(row))
    slope = np.maximum(curve[each, column + 1] - curve[each, column], 1e-30) / part
    guess = starts[each, column] - curve[each, column] / slope
    return Brackets(low, high, guess, sense * slope, level, members[row // count])


@cache
def _samples_to_parts() -> np.ndarray:
    """Return Lagrange's weights from a step's samples to its parts, and one beyond each end."""
    nodes, places = np.arange(-NEIGHBOURS, NEIGHBOURS + 2), np.arange(-1, _PARTS + 2) / _PARTS
    others = [nodes[nodes != node, None] for node in nodes]
    return np.array(
        [np.prod((places - o) / (node - o), axis=0) for node, o in zip(nodes, others, strict=True)]
    )


def _turns_near_levels(
    curves: np.ndarray, levels: np.ndarray, is_wanted: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Return the rows that come near a level and turn, and after how many parts they do."""
    is_rising = curves[:, 1:] > curves[:, :-1]
    row, column = np.nonzero(is_rising[:, 1:] != is_rising[:, :-1])
    least, most = curves[row].min(axis=1, keepdims=True), curves[row].max(axis=1, keepdims=True)
    is_near = (np.abs(levels - (least + most) / 2) <= (0.5 + _MARGIN) * (most - least)).any(axis=1)
    is_near &= is_wanted[row]
    row, column = row[is_near], column[is_near]
    return row, column + _vertex(*(curves[row, column + k] for k in range(3)))


def _polished(function: Family, turns: np.ndarray, members: np.ndarray, part: float) -> np.ndarray:
    """Move the turns of the polynomials to those of the function."""
    for width in (part, part / 16):
        around = (turns + width * np.array([[-1.0], [0.0], [1.0]])).ravel()
        turns = turns + width * _vertex(*function(around, np.tile(members, 3)).reshape(3, -1))
    return turns


def _vertex(before: np.ndarray, middle: np.ndarray, after: np.ndarray) -> np.ndarray:
    """Return where a parabola through three even samples turns, at most two spacings away."""
    curvature = before - 2 * middle + after
    return np.clip((before - after) / np.where(curvature == 0, np.inf, 2 * curvature), -2, 2)
