"""The deepest phase of an eclipse that is above a site's horizon. Times are offsets in days."""

from collections.abc import Callable

import numpy as np

from ..math.search import solve
from .encounters import LocalEncounters, least

_MOMENT = 1e-4  # days, for a difference


def deepest_above_horizon(
    view: LocalEncounters,
    body: str,
    first: np.ndarray,
    greatest: np.ndarray,
    last: np.ndarray,
    magnitude: Callable[[np.ndarray], np.ndarray],
) -> np.ndarray:
    """Return the greatest eclipse if the body is then up, or else a rising or a setting.

    The body must be up at some time between the first contact and the last.
    """
    before, after = (_nearest_up(view, body, greatest, contact) for contact in (first, last))
    depth_before, depth_after = (
        np.where(np.isnan(offsets), -np.inf, magnitude(np.nan_to_num(offsets)))
        for offsets in (before, after)
    )
    deepest = np.where(depth_before > depth_after, before, after)
    return np.where(np.isnan(deepest), greatest, deepest)


def _nearest_up(
    view: LocalEncounters, body: str, greatest: np.ndarray, contact: np.ndarray
) -> np.ndarray:
    """Return where the body meets the horizon on the way to a contact, if it starts below."""

    def height(offsets: np.ndarray, rows: np.ndarray) -> np.ndarray:
        return view[rows].height(body, offsets)

    (rows,) = np.nonzero(view.height(body, greatest) <= 0)
    start, top = greatest[rows], contact[rows]
    # Near a pole the body can rise and set again before the contact.
    low, high = np.minimum(start, top), np.maximum(start, top)
    (peaking,) = np.nonzero(
        (height(low + _MOMENT, rows) > height(low, rows))
        & (height(high - _MOMENT, rows) > height(high, rows))
    )
    top[peaking] = least(lambda t, k: -height(t, rows[peaking[k]]), low[peaking], high[peaking])

    is_met = height(top, rows) > 0
    rows, start, top = rows[is_met], start[is_met], top[is_met]
    slope = (height(top, rows) - height(start, rows)) / (top - start)
    offsets = np.full(len(view), np.nan)
    offsets[rows] = solve(
        lambda t, k: height(t, rows[k]),
        np.minimum(start, top),
        np.maximum(start, top),
        guess=start - height(start, rows) / slope,
        slope=slope,
    )
    return offsets
