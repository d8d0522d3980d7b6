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
    twice = np.tile(np.arange(len(view)), 2)  # one search serves both contacts
    contacts = np.concatenate([first, last])
    before, after = _nearest_up(view[twice], body, greatest[twice], contacts).reshape(2, -1)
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

    at_greatest = view.height(body, greatest)
    (rows,) = np.nonzero(at_greatest <= 0)
    start, top = greatest[rows], contact[rows]
    # Near a pole the body can rise and set again before the contact.
    low, high = np.minimum(start, top), np.maximum(start, top)
    probes = np.concatenate([low + _MOMENT, high - _MOMENT, low, high])
    inside, ends = height(probes, np.tile(rows, 4)).reshape(2, 2, -1)
    if len(peaking := np.flatnonzero((inside > ends).all(axis=0))):
        top[peaking] = least(lambda t, k: -height(t, rows[peaking[k]]), low[peaking], high[peaking])

    at_top = height(top, rows)
    rows, start, top, at_top = (each[at_top > 0] for each in (rows, start, top, at_top))
    slope = (at_top - at_greatest[rows]) / (top - start)
    offsets = np.full(len(view), np.nan)
    offsets[rows] = solve(
        lambda t, k: height(t, rows[k]),
        np.minimum(start, top),
        np.maximum(start, top),
        guess=start - at_greatest[rows] / slope,
        slope=slope,
    )
    return offsets
