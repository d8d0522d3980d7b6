"""Solutions of differential equations as Chebyshev series, piece by piece from J2000.

Picard's iteration finds a piece from the rates at all its nodes at once, which NumPy does far
faster than a step-by-step method takes them one at a time. The pieces are fixed in time and each
starts from the end of the last, so no value depends on which dates were asked for.
"""

import threading
from bisect import bisect_left
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import chebint, chebpts1, chebvander

from .planets import RunawayError

BLOCK_YEARS = 25_000.0
MOST_HALVINGS = 3  # of a block whose series does not converge; this bounds the memory too
MOST_ITERATIONS = 24
_AT_ONCE = 4096  # dates, so that the sums stay in the cache


class Nodes:
    """Chebyshev's nodes as fractions of a piece, and the linear maps of (rows, nodes) values."""

    def __init__(self, count: int) -> None:
        x = chebpts1(count)
        self.fractions = (x + 1) / 2
        self._to_series = np.linalg.inv(chebvander(x, count - 1))
        integrals = chebint(self._to_series, lbnd=-1) / 2
        self._to_integrals = (chebvander(np.append(x, 1), count) @ integrals).T

    def series(self, values: np.ndarray) -> np.ndarray:
        """Return the Chebyshev coefficients of each row."""
        return values @ self._to_series.T

    def iterate(
        self, rates: Callable[[np.ndarray], np.ndarray], start: np.ndarray, tolerance: float
    ) -> tuple[np.ndarray, np.ndarray] | None:
        """Return the solution at the nodes and at the end, or None if it does not settle.

        `rates` takes the values at the nodes, and its unit of time is the piece.
        """
        values = np.repeat(start[:, None], len(self.fractions), axis=1)
        for _ in range(MOST_ITERATIONS):
            solution = start[:, None] + rates(values) @ self._to_integrals
            change, values = np.abs(solution[:, :-1] - values).max(), solution[:, :-1]
            if change < tolerance:
                return values, solution[:, -1]
            if not np.isfinite(change):
                break
        return None


class Piece(NamedTuple):
    """A stretch of a solution. Its length is negative before J2000."""

    start: float
    length: float
    series: np.ndarray
    """Of shape (rows, coefficients)."""
    final_state: np.ndarray

    def is_resolved(self, tolerance: float) -> bool:
        """Say whether the series has died away by its last terms."""
        return bool(np.abs(self.series[:, -2:]).max() < tolerance)

    def values(self, years: np.ndarray, rows: list[int]) -> np.ndarray:
        """Sum some rows by Clenshaw's rule, which rounds a date alike among any others."""
        x = 2 * (years - self.start) / self.length - 1
        series = self.series[rows].T[..., None]
        later = latest = np.zeros((len(rows), len(x)), series.dtype)
        for coefficient in series[:0:-1]:
            later, latest = coefficient + 2 * x * later - latest, later
        return series[0] + x * later - latest


Solver = Callable[[float, float, np.ndarray], Piece | None]
"""From a start, a length and a state to a piece; or to None if it must be shorter."""


class Trajectory:
    """A solution that grows, either way from J2000, as far as it is asked. Threads may share it."""

    def __init__(self, solve: Solver, initial_state: np.ndarray, symptom: str) -> None:
        self._solve, self._initial_state, self._symptom = solve, initial_state, symptom
        self._pieces: dict[int, list[Piece]] = {-1: [], 1: []}
        self._lock = threading.Lock()

    def reach(self, direction: int) -> float:
        """Return how many years are solved, before J2000 for -1 and after it for 1."""
        pieces = self._pieces[direction]
        return _far_end(pieces[-1]) if pieces else 0.0

    def extend(self, year: float) -> None:
        """Solve as far as a date."""
        direction = -1 if year < 0 else 1
        pieces = self._pieces[direction]
        while self.reach(direction) < abs(year):
            with self._lock, np.errstate(all="ignore"):
                if (solved := self.reach(direction)) < abs(year):
                    state = pieces[-1].final_state if pieces else self._initial_state
                    pieces += self._cover(direction * solved, direction * BLOCK_YEARS, state)

    def _cover(self, start: float, length: float, state: np.ndarray) -> list[Piece]:
        if (piece := self._solve(start, length, state)) is not None:
            return [piece]
        if abs(length) <= BLOCK_YEARS / 2**MOST_HALVINGS:
            raise RunawayError(f"{self._symptom} about {start + length:+,.0f} years from J2000")
        first = self._cover(start, length / 2, state)
        return first + self._cover(start + length / 2, length / 2, first[-1].final_state)

    def __call__(self, years: np.ndarray, rows: list[int]) -> np.ndarray:
        """Return some rows of the state, with a column for each of some finite dates."""
        values = np.repeat(self._initial_state[rows, None], len(years), axis=1)
        for direction in (-1, 1):
            columns = np.flatnonzero(direction * years > 0)
            if not columns.size:
                continue
            columns = columns[np.argsort(direction * years[columns])]
            self.extend(years[columns[-1]])
            distances = direction * years[columns]
            pieces, done = self._pieces[direction], 0
            while done < len(columns):
                piece = pieces[bisect_left(pieces, distances[done], key=_far_end)]
                stop = int(np.searchsorted(distances, _far_end(piece), "right"))
                stop = min(stop, done + _AT_ONCE)
                values[:, columns[done:stop]] = piece.values(years[columns[done:stop]], rows)
                done = stop
        return values


def _far_end(piece: Piece) -> float:
    return abs(piece.start + piece.length)
