"""Every crossing of a skyline, whose corners are too sharp for the usual search.

The target's path is smooth, so polynomials stand in for it. Each half day is then cut into ever
smaller parts, until bounds on the path and on the skyline show that a part holds no crossing, or
exactly one.
"""

from functools import cache
from typing import NamedTuple

import erfa
import numpy as np
from numpy.polynomial import chebyshev

from ..earth.horizon_refraction import greatest_stretch, true_altitude
from ..math.brackets import Family
from ..math.search import SHORTEST_STEP, TOLERANCE, MemberRoots, covering_steps, solve
from ..math.segments import chebyshev_values
from ..math.vectors import latitude, longitude, wrapped
from .horizons import Skyline

_PIECE = 0.5  # days, in which so many nodes hold the Moon's direction to 2 mas
_NODES = chebyshev.chebpts2(13)
_PIECES_PER_PACE = 2
_PIECES_PER_BLOCK = 1024
_FIRST_PARTS, _LATER_PARTS = 32, 4
_SAFETY = 1.1  # on the greatest rates that a piece's first parts show


def find_crossings(
    place: Family,
    heights: np.ndarray,
    first: float,
    last: float,
    skyline: Skyline,
    pace: Family | None = None,
) -> MemberRoots:
    """Return the crossings of each member, whose sites are at these heights.

    `place` gives four columns: the unit vector to the north, the east and up, and how far the limb
    is above the centre. `pace` is as for `find_roots`.
    """
    steps = covering_steps(first, last, _PIECE)
    found, total = [], len(heights) * len(steps)
    for begin in range(0, total, _PIECES_PER_BLOCK):
        member, step = np.divmod(
            np.arange(begin, min(begin + _PIECES_PER_BLOCK, total)), len(steps)
        )
        start, length = (steps.start + step) * _PIECE, _PIECE
        while len(start):
            is_fast = np.zeros(len(start), bool)
            if pace and length > SHORTEST_STEP:
                paces = pace(start[:, None] + [0, length], member[:, None])
                is_fast = paces.min(axis=1) < _PIECES_PER_PACE * length
            if len(slow := member[~is_fast]):
                values = place(start[~is_fast, None] + (_NODES + 1) * (length / 2), slow[:, None])
                roots = _Paths(skyline, start[~is_fast], length, values, heights[slow]).crossings()
                found.append(roots._replace(member=slow[roots.member]))
            length /= 2
            start = (start[is_fast, None] + [0, length]).ravel()
            member = np.repeat(member[is_fast], 2)
    return MemberRoots.joined(found)


class _Points(NamedTuple):
    """Places on the paths."""

    days: np.ndarray
    az: np.ndarray
    centre: np.ndarray  # true altitudes
    limb: np.ndarray
    gap: np.ndarray  # of the limb above the skyline


class _Paths:
    """Pieces of paths, all of one length, from their values at the nodes."""

    def __init__(
        self,
        skyline: Skyline,
        start: np.ndarray,
        length: float,
        values: np.ndarray,
        heights: np.ndarray,
    ) -> None:
        self._skyline, self._start, self._length, self._heights = skyline, start, length, heights
        to_coefficients, to_parts = _matrices()
        self._coefficients = to_coefficients @ values
        self._samples = to_parts @ self._coefficients
        part = length / _FIRST_PARTS
        self._speed, self._acceleration = (
            _SAFETY * _largest(np.diff(self._samples, order, axis=1)) / part**order
            for order in (1, 2)
        )

    def crossings(self) -> MemberRoots:
        """Return the crossings, with the index of their piece as the member."""
        piece, length = np.arange(len(self._start)), self._length / _FIRST_PARTS
        days = self._start[:, None] + length * np.arange(_FIRST_PARTS + 1)
        points = np.stack(self._points(days, piece[:, None], self._samples))
        brackets = []
        while True:
            piece = np.repeat(piece, points.shape[2] - 1)
            low, high = points[:, :, :-1].reshape(5, -1), points[:, :, 1:].reshape(5, -1)
            is_crossed = (low[-1] > 0) != (high[-1] > 0)
            is_open = np.zeros(len(piece), bool)
            if length > TOLERANCE:
                is_open = self._may_hide_roots(piece, _Points(*low), _Points(*high), length)
            rows = is_crossed & ~is_open
            brackets.append(
                (piece[rows], low[0, rows], high[0, rows], low[-1, rows], high[-1, rows])
            )
            if not is_open.any():
                return self._solved(*map(np.concatenate, zip(*brackets, strict=True)))
            piece, low, high = piece[is_open], low[:, is_open, None], high[:, is_open, None]
            length /= _LATER_PARTS
            inner = self._at(low[0] + length * np.arange(1, _LATER_PARTS), piece[:, None])
            points = np.concatenate([low, np.stack(inner), high], axis=2)

    def _at(self, days: np.ndarray, piece: np.ndarray) -> _Points:
        x = (days - self._start[piece]) * (2 / self._length) - 1
        basis = chebyshev_values(x.ravel(), len(_NODES)).reshape(len(x), -1, len(_NODES))
        values = basis @ self._coefficients[piece.ravel()]
        return self._points(days, piece, values.reshape(*x.shape, 4))

    def _points(self, days: np.ndarray, piece: np.ndarray, values: np.ndarray) -> _Points:
        az, centre = longitude(values), latitude(values)
        limb = centre + values[..., 3]
        outline = true_altitude(self._skyline.alt(az), self._heights[piece])
        return _Points(days, az, centre, limb, limb - outline)

    def _may_hide_roots(
        self, piece: np.ndarray, low: _Points, high: _Points, length: float
    ) -> np.ndarray:
        """Return which parts may hold more crossings than the signs at their ends show."""
        travel = self._speed[piece] * length
        middle = (low.limb + high.limb) / 2
        extremes = np.array([[self._skyline.lowest], [self._skyline.highest]])
        lowest, highest = true_altitude(extremes, self._heights)[:, piece]
        is_open = (middle + travel / 2 >= lowest) & (middle - travel / 2 <= highest)
        piece, travel, heights = piece[is_open], travel[is_open], self._heights[piece[is_open]]
        low, high = (_Points(*(column[is_open] for column in end)) for end in (low, high))

        # Rates are per part. `bend` bounds the second derivative of the altitude and the azimuth.
        cosine = np.cos(np.minimum((np.abs(low.centre + high.centre) + travel) / 2, np.pi / 2))
        bend = (self._acceleration[piece] * length**2 + travel**2 / cosine) / cosine
        climb, swing = high.limb - low.limb, wrapped(high.az - low.az)
        begin, width = low.az + np.minimum(swing, 0) - bend / 4, np.abs(swing) + bend / 2
        least, most, *slopes = self._skyline.bounds(begin, width)

        reach = np.minimum(np.abs(climb) / 2 + bend / 4, travel / 2)
        is_apart = middle[is_open] + reach < true_altitude(least, heights)
        is_apart |= middle[is_open] - reach > true_altitude(most, heights)

        stretches = 1.0, greatest_stretch(least, heights)
        rates = [s * t * (swing + e) for s in slopes for t in stretches for e in (-bend, bend)]
        slowest, fastest = climb - bend - np.max(rates, 0), climb + bend - np.min(rates, 0)
        is_one_way = (slowest > 0) | (fastest < 0)
        is_out_of_reach = np.abs(low.gap + high.gap) > np.maximum(-slowest, fastest)
        is_open[is_open] = ~(is_apart | is_one_way | is_out_of_reach)
        return is_open

    def _solved(
        self,
        piece: np.ndarray,
        low: np.ndarray,
        high: np.ndarray,
        before: np.ndarray,
        after: np.ndarray,
    ) -> MemberRoots:
        slope = (after - before) / (high - low)
        guess = low - before / slope
        days = solve(lambda t, k: self._at(t, piece[k]).gap, low, high, guess, slope, may_jump=True)
        return MemberRoots(days, slope > 0, np.zeros_like(piece), piece)


@cache
def _matrices() -> tuple[np.ndarray, np.ndarray]:
    """Return those from the nodes to coefficients, and from these to the first parts."""
    degree, ends = len(_NODES) - 1, np.linspace(-1, 1, _FIRST_PARTS + 1)
    return np.linalg.inv(chebyshev.chebvander(_NODES, degree)), chebyshev.chebvander(ends, degree)


def _largest(changes: np.ndarray) -> np.ndarray:
    return (erfa.ufunc.pm(changes[..., :3]) + np.abs(changes[..., 3])).max(axis=1)
