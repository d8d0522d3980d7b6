"""A motion tabulated as Chebyshev pieces that join in position and velocity.

A table has these arrays for each motion:

``<name>.layout``
    The first day from J2000, the days in a piece, the number of pieces, and the pieces in a chunk.
``<name>.basis``
    The matrix from a piece's whole numbers to Chebyshev coefficients in au. The numbers are the
    position and velocity at its end, the same at its start, then the amplitudes of polynomials
    that have neither value nor slope at either. Neighbours share an end, so rounding makes no step.
``<name>.axes``
    The matrix from ICRS axes to those of the numbers.
``<name>.<chunk>``
    The numbers, as `pack` gives them, by (number, piece, coordinate). A piece's end is stored as
    the start of the next, so a chunk has a spare piece.
"""

import math
from itertools import pairwise

import erfa
import numpy as np

from ... import tables
from .dates import Dates
from .segments import Grid, chebyshev_values

# Keeps the coefficients that a block gathers in the processor's cache.
_DATES_PER_BLOCK = 1024
# With this many successive dates to a piece, a product for each piece beats one for each date.
_DENSE_FROM = 24
# With this many scattered dates to a piece, it pays to sort them so that they are successive.
_SORT_FROM = 64


def pack(numbers: np.ndarray) -> np.ndarray:
    """Split whole numbers into planes of bytes, lowest first, with the sign as the lowest bit."""
    unsigned = (numbers << 1) ^ (numbers >> 63)
    planes = range(0, max(1, int(unsigned.max()).bit_length()), 8)
    return np.array([unsigned >> shift & 255 for shift in planes], np.uint8)


def unpack(planes: np.ndarray) -> np.ndarray:
    """Undo `pack`."""
    eight_bytes = np.zeros((*planes.shape[1:], 8), np.uint8)
    for place, plane in enumerate(planes):
        eight_bytes[..., place] = plane
    unsigned = eight_bytes.view("<i8")[..., 0]
    return (unsigned >> 1) ^ -(unsigned & 1)


def coefficients_of(numbers: np.ndarray, basis: np.ndarray, axes: np.ndarray) -> np.ndarray:
    """Return a chunk's coefficients on ICRS axes, by (piece, degree, coordinate)."""
    whole = np.concatenate([numbers[:2, 1:], numbers[:, :-1]], dtype=float)
    turned = (whole.reshape(-1, 3) @ axes).reshape(len(whole), -1)
    return (basis @ turned).reshape(len(basis), -1, 3).swapaxes(0, 1)


class Pieces:
    """One motion of a table. A chunk is unpacked when a date first falls in it, and then kept.

    There is no lock: a chunk is marked only when whole, and threads that race write equal values.
    """

    def __init__(self, table: str, name: str) -> None:
        self._table, self._name = table, name
        keys = (f"{name}.{part}" for part in ("layout", "basis", "axes"))
        layout, self._basis, self._axes = tables.load(table, *keys)
        days, self._count, self._per_chunk = map(int, layout[1:])
        self._grid = Grid(days, len(self._basis), origin=float(layout[0]))
        self.first_day = self._grid.origin
        self.last_day = self.first_day + self._count * days
        self._degrees = np.arange(float(len(self._basis)))
        # Takes the polynomials' values to those values and their rates, side by side.
        self._with_rates = np.hstack([np.eye(len(self._basis)), self._grid.derivative])
        # The system gives this memory only as it is written to.
        self._coefficients = np.empty((self._count, len(self._basis), 3))
        self._is_unpacked = np.zeros(self._count, bool)

    def __call__(self, dates: Dates) -> np.ndarray:
        """Return the state on ICRS axes, in au and au/day."""
        state = self.if_covered(dates)
        if state is None:
            first, last = (2000 + day / erfa.DJY for day in (self.first_day, self.last_day))
            raise ValueError(f"The {self._name} is tabulated only from {first:.0f} to {last:.0f}.")
        return state

    def if_covered(self, dates: Dates) -> np.ndarray | None:
        """Return the state, or None if a date is outside the table."""
        if len(dates.whole) == 1:
            return self._one(dates.whole.item(), dates.fraction.item())
        days = dates.days
        if np.count_nonzero((days >= self.first_day) & (days <= self.last_day)) < len(days):
            return None
        piece = np.minimum(self._grid.segment_of(days), self._count - 1)
        is_ready = self._is_unpacked[piece]
        if np.count_nonzero(is_ready) < len(piece):
            self._unpack(np.unique(piece[~is_ready] // self._per_chunk).tolist())
        x = self._grid.abscissa(dates, piece)
        is_scattered = len(x) > _DATES_PER_BLOCK and np.any(piece[1:] < piece[:-1])
        if is_scattered and len(x) > _SORT_FROM * np.ptp(piece):
            order = np.argsort(piece.astype(np.uint16), kind="stable")  # by radix, so in one pass
            state = np.empty((len(x), 6))
            state[order] = self._states(piece[order], x[order])
            return state
        return self._states(piece, x)

    def _states(self, piece: np.ndarray, x: np.ndarray) -> np.ndarray:
        state = np.empty((len(x), 6))
        # The blocks share it: fresh pages for each would cost more than their arithmetic.
        scratch = np.empty(min(len(x), _DATES_PER_BLOCK) * 5 * len(self._degrees))
        for start in range(0, len(x), _DATES_PER_BLOCK):
            rows = slice(start, start + _DATES_PER_BLOCK)
            self._fill(state[rows], piece[rows], x[rows], scratch)
        return state

    def _one(self, whole: float, fraction: float) -> np.ndarray | None:
        if not self.first_day <= whole + fraction <= self.last_day:
            return None
        days, elapsed = self._grid.days, whole - self.first_day
        piece = min(int((elapsed + fraction) // days), self._count - 1)
        if not self._is_unpacked[piece]:
            self._unpack([piece // self._per_chunk])
        x = (elapsed - (piece + 0.5) * days + fraction) / (days / 2)
        values = np.cos(math.acos(min(1.0, max(-1.0, x))) * self._degrees)
        both = values.dot(self._with_rates).reshape(2, -1)
        return both.dot(self._coefficients[piece]).reshape(1, 6)

    def _fill(
        self, state: np.ndarray, piece: np.ndarray, x: np.ndarray, scratch: np.ndarray
    ) -> None:
        count = len(self._degrees)
        values = chebyshev_values(x, count)
        if len(x) >= _DENSE_FROM:
            (changes,) = (piece[1:] != piece[:-1]).nonzero()
            if len(changes) < len(x) // _DENSE_FROM:
                for start, stop in pairwise([0, *(changes + 1).tolist(), len(x)]):
                    both = self._with_rates.reshape(-1, count) @ self._coefficients[piece[start]]
                    np.matmul(values[start:stop], both.reshape(count, 6), out=state[start:stop])
                return
        size = values.size
        both = np.matmul(values, self._with_rates, out=scratch[: 2 * size].reshape(len(x), -1))
        gathered = scratch[2 * size : 5 * size].reshape(-1, count, 3)
        self._coefficients.take(piece, axis=0, out=gathered, mode="clip")  # "raise" would copy
        np.matmul(both.reshape(-1, 2, count), gathered, out=state.reshape(-1, 2, 3))

    def _unpack(self, chunks: list[int]) -> None:
        packed = tables.load(self._table, *(f"{self._name}.{chunk}" for chunk in chunks))
        for chunk, planes in zip(chunks, packed, strict=True):
            rows = slice(chunk * self._per_chunk, (chunk + 1) * self._per_chunk)
            self._coefficients[rows] = coefficients_of(unpack(planes), self._basis, self._axes)
            self._is_unpacked[rows] = True
