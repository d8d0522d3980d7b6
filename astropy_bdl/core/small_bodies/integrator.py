"""Marching many paths from piece to piece, in one direction of time.

A piece ends on a multiple of 2^level days from J2000. So objects meet in the same pieces and share
the planets there, and each path's pieces follow from its own elements alone.
"""

import heapq
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import erfa
import numpy as np

from ..math.dates import Dates
from . import conics, planets
from .collocation import COEFFICIENTS, Piece, Solution
from .conics import SUN_GM
from .mishaps import Mishaps
from .orbits import Orbits

_TOP_LEVEL, _BOTTOM_LEVEL = 12, -20
LONGEST_DAYS = 2.0**_TOP_LEVEL
_FOR_EVER_DAYS = 2.0**23
_OBJECTS_PER_BLOCK = 192  # keeps a block's arrays in the processor's cache
_WIDEST_TURN = 1.4  # radians; wider pieces are refused so often that they save nothing
_DOUBLES_BELOW = 1 / 3000  # of the tolerance

# A path goes on from a row of these: its heliocentric state, its shear (see `Mishaps.inspect`),
# the level of its next piece, and whether it is Pluto.
_SHEAR, _LEVEL, _IS_PLUTO = 6, 7, 8
CHECKPOINT_COLUMNS = 9

# Objects that are asked for one by one meet in the same pieces too. Each holds about 40 kB.
_piece = lru_cache(maxsize=64)(Piece)


class Stride(NamedTuple):
    """A finished piece of some paths."""

    start: float
    stop: float
    rows: np.ndarray  # of the arguments of `march`
    coefficients: np.ndarray  # by (object, degree, coordinate)
    before: np.ndarray | None  # the checkpoints at the start; None after an impact
    after: np.ndarray | None  # and at the stop, if all the paths go on


def at_epochs(orbits: Orbits, members: np.ndarray) -> np.ndarray:
    """Return the checkpoints from which paths begin."""
    epochs, checkpoints = orbits.epoch[members], np.zeros((len(members), CHECKPOINT_COLUMNS))
    checkpoints[:, :6] = orbits.conic(members, epochs)
    checkpoints[:, _LEVEL] = _highest_level(checkpoints)
    checkpoints[:, _IS_PLUTO] = planets.is_pluto(checkpoints[:, :3], epochs)
    return checkpoints


def _highest_level(states: np.ndarray) -> np.ndarray:
    """Return the level at which a piece turns about the Sun by up to `_WIDEST_TURN`."""
    r, speed = erfa.ufunc.pm(states[:, :3]), erfa.ufunc.pm(states[:, 3:6])
    days = _WIDEST_TURN * r / np.maximum(np.sqrt(SUN_GM / r), speed / 1.2)
    return np.clip(np.floor(np.log2(days)), _BOTTOM_LEVEL, _TOP_LEVEL)


def seconds_needed(orbits: Orbits, members: np.ndarray, days: np.ndarray) -> float:
    """Estimate the time that it takes to follow some members for so many days each."""
    q, e = orbits.q[members], orbits.e[members]
    per_turn = 5 + 3 * np.log2((1 + e) / np.maximum(1 - e, 1e-6))
    pieces = 1 + days * (per_turn / conics.period(q, e) + 1 / 1000)
    # Each distinct piece costs the planets' places, and each object in it a little more.
    distinct = min(pieces.sum(), 3 * pieces.max() * (1 + len(members) / 4096))
    return 2e-3 * (distinct + len(np.unique(orbits.epoch[members]))) + 3e-5 * pieces.sum()


class _Queue:
    """Rows that wait for their next piece. The earliest go first, so that others can join."""

    def __init__(self, sign: int) -> None:
        self._sign = sign
        self._heap: list[tuple[float, float]] = []
        self._rows: dict[tuple[float, float], list[np.ndarray]] = {}

    def add(self, rows: np.ndarray, day: float, levels: np.ndarray) -> None:
        for level in set(levels.tolist()):
            start, length = self._sign * day, 2.0**level
            key = start, (start // length + 1) * length
            if key not in self._rows:
                heapq.heappush(self._heap, key)
            self._rows.setdefault(key, []).append(rows[levels == level])

    def __iter__(self) -> Iterator[tuple[Piece, np.ndarray]]:
        while self._heap:
            key = heapq.heappop(self._heap)
            rows = np.concatenate(self._rows.pop(key))
            piece = _piece(self._sign * key[0], self._sign * key[1])
            for first in range(0, len(rows), _OBJECTS_PER_BLOCK):
                yield piece, rows[first : first + _OBJECTS_PER_BLOCK]


def march(
    orbits: Orbits,
    mishaps: Mishaps,
    sign: int,
    members: np.ndarray,
    checkpoints: np.ndarray,
    first_days: np.ndarray,
    last_days: np.ndarray,
) -> Iterator[Stride]:
    """Follow members from checkpoints until each is past its last day, forward if `sign` is 1."""
    queue, now = _Queue(sign), checkpoints.copy()
    order = np.argsort(first_days, kind="stable")
    for rows in np.split(order, np.flatnonzero(np.diff(first_days[order])) + 1):
        queue.add(rows, float(first_days[rows[0]]), now[rows, _LEVEL])

    for piece, rows in queue:
        before, terms = now[rows], orbits.nongravitational
        is_pluto = before[:, _IS_PLUTO] > 0
        terms = None if terms is None else terms[members[rows]]
        solution = piece.solve(before[:, :6].T.copy(), is_pluto, terms)

        if not (is_good := solution.error < 1).all():
            failed, level = rows[~is_good], np.ceil(np.log2(abs(piece.length))) - 1
            if level < _BOTTOM_LEVEL:
                for row in failed:
                    mishaps.give_up((int(members[row]), sign), piece, now[row, :3])
                yield _straight_on(piece.start, sign, failed, now[failed, :6])
            else:
                now[failed, _LEVEL] = level
                queue.add(failed, piece.start, now[failed, _LEVEL])
            rows, before, is_pluto = rows[is_good], before[is_good], is_pluto[is_good]
            solution = Solution(*(values[..., is_good] for values in solution))
            if not len(rows):
                continue

        after = before.copy()
        after[:, :6] = solution.end.T
        has_ended = mishaps.inspect(piece, solution, members[rows], is_pluto, after[:, _SHEAR])
        is_whole = abs(piece.length) == 2 ** before[:, _LEVEL]
        after[:, _LEVEL] += is_whole & (solution.error < _DOUBLES_BELOW)
        after[:, _LEVEL] = np.minimum(after[:, _LEVEL], _highest_level(after))
        now[rows] = after
        series = solution.coefficients.transpose(2, 0, 1)
        yield Stride(
            piece.start, piece.stop, rows, series, before, None if has_ended.any() else after
        )
        if has_ended.any():
            yield _straight_on(piece.stop, sign, rows[has_ended], after[has_ended, :6])
        rows = rows[~has_ended & (sign * piece.stop <= sign * last_days[rows])]
        queue.add(rows, piece.stop, now[rows, _LEVEL])


def _straight_on(day: float, sign: int, rows: np.ndarray, heliocentric: np.ndarray) -> Stride:
    """Continue ended paths as lines, so that a search that oversteps meets only finite values."""
    states = heliocentric + planets.sun(Dates.from_days(np.array([day])))
    stop, coefficients = sign * _FOR_EVER_DAYS, np.zeros((len(rows), COEFFICIENTS, 3))
    coefficients[:, :2] = states[:, None, 3:] * ((stop - day) / 2)
    coefficients[:, 0] += states[:, :3]
    return Stride(day, stop, rows, coefficients, None, None)
