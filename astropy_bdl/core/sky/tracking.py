"""A target's path over a site as polynomials in plain floats, for one instant at a time.

Times are POSIX seconds. Results are in degrees, and degrees a second. NumPy is used only to build
a piece, because a call to it costs more than the whole of an evaluation.
"""

from collections.abc import Callable
from functools import cache, lru_cache
from math import atan2, cos, pi, sin, sqrt

import numpy as np
from numpy.polynomial import chebyshev

from ..earth.refraction import Air

Angles = tuple[float, float, float, float]
# The start and the stop, the middle, and 7 powers of the seconds from it for north, east and up.
Piece = tuple[float, ...]

# It divides the day, so that leap seconds and the kinks of the IERS table fall between pieces.
PIECE_SECONDS = 1800.0
MOST_PIECES = 256
_DEGREE = 6
_NODES = 9  # the terms beyond the degree measure the error
_MOST_HALVINGS = 10
_TOLERANCE = 3e-11  # radians, or 0.006 mas
_ROUNDING = 2e-15  # au, in a difference of barycentric positions
_DEGREES = 180 / pi
# Stands in for a zero, so that the zenith itself has an azimuth.
_TINY = 1e-100

# The refraction's formulae change only at whole tenths of a degree, and it is zero further down.
_LOWEST_CELL, _CELLS_PER_DEGREE, _CELL_DEGREE = -5.0, 10, 5


@cache
def _fitting(nodes: int, degree: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return Chebyshev's nodes, and the matrices from values to his terms and on to powers."""
    x = chebyshev.chebpts1(nodes)
    powers = np.zeros((degree + 1, degree + 1))
    for k, term in enumerate(np.eye(degree + 1)):
        powers[: k + 1, k] = chebyshev.cheb2poly(term)
    return x, np.linalg.inv(chebyshev.chebvander(x, nodes - 1)), powers


def _refraction_cells(air: Air) -> list[list[float]]:
    """Return each cell's middle, and the refraction as powers of the degrees from it."""
    x, to_terms, to_powers = _fitting(_CELL_DEGREE + 1, _CELL_DEGREE)
    half = 0.5 / _CELLS_PER_DEGREE
    middles = np.arange(_LOWEST_CELL + half, 90, 2 * half)
    true = np.radians(middles + half * x[:, None])
    powers = to_powers @ to_terms @ np.degrees(air.refracted(true) - true)
    cells = np.column_stack([middles, powers.T / half ** np.arange(_CELL_DEGREE + 1)]).tolist()
    return [*cells, cells[-1]]  # the last is for the zenith itself


class Track:
    """``horizontal(start, seconds)`` gives vectors to the north, the east and up, without air.

    There is no lock. A piece never changes, and threads that race only build it twice.
    """

    def __init__(
        self,
        horizontal: Callable[[float, np.ndarray], np.ndarray],
        latitude: float,
        air: Air | None,
        check: Callable[[float], tuple[float, float]],
    ) -> None:
        self._horizontal, self._check = horizontal, check
        self._sin_latitude, self._cos_latitude = sin(latitude), cos(latitude)
        self._cells = _refraction_cells(air) if air else None
        self._fitted = lru_cache(MOST_PIECES)(self._fit)
        self._piece: Piece = (0.0, 0.0)

    def altaz(self, time: float) -> Angles:
        """Return the altitude, the azimuth and their rates."""
        north, east, up, north_rate, east_rate, up_rate = self._state(time)
        alt, az, alt_rate, az_rate = _angles(north, east, up, north_rate, east_rate, up_rate)
        if az < 0.0:
            az = (az + 360.0) % 360.0  # the sum may round to 360
        if self._cells and alt > _LOWEST_CELL:
            cell = self._cells[int((alt - _LOWEST_CELL) * _CELLS_PER_DEGREE)]
            middle, c0, c1, c2, c3, c4, c5 = cell
            x = alt - middle
            alt += c0 + x * (c1 + x * (c2 + x * (c3 + x * (c4 + x * c5))))
            alt_rate *= 1.0 + c1 + x * (2.0 * c2 + x * (3.0 * c3 + x * (4.0 * c4 + x * 5.0 * c5)))
        return alt, az, alt_rate, az_rate

    def hadec(self, time: float) -> Angles:
        """Return the hour angle, the declination and their rates."""
        state = _state_of(*self.altaz(time)) if self._cells else self._state(time)
        north, east, up, north_rate, east_rate, up_rate = state
        sine, cosine = self._sin_latitude, self._cos_latitude
        dec, hour_angle, dec_rate, hour_angle_rate = _angles(
            cosine * up - sine * north,
            -east,
            cosine * north + sine * up,
            cosine * up_rate - sine * north_rate,
            -east_rate,
            cosine * north_rate + sine * up_rate,
        )
        return hour_angle, dec, hour_angle_rate, dec_rate

    def _state(self, time: float) -> tuple[float, ...]:
        piece = self._piece
        if not piece[0] <= time < piece[1]:
            piece = self._piece = self._piece_at(time)
        (_, _, middle, n0, n1, n2, n3, n4, n5, n6, e0, e1, e2, e3, e4, e5, e6,
         u0, u1, u2, u3, u4, u5, u6) = piece  # fmt: skip
        t = time - middle
        return (
            n0 + t * (n1 + t * (n2 + t * (n3 + t * (n4 + t * (n5 + t * n6))))),
            e0 + t * (e1 + t * (e2 + t * (e3 + t * (e4 + t * (e5 + t * e6))))),
            u0 + t * (u1 + t * (u2 + t * (u3 + t * (u4 + t * (u5 + t * u6))))),
            n1 + t * (2.0 * n2 + t * (3.0 * n3 + t * (4.0 * n4 + t * (5.0 * n5 + t * 6.0 * n6)))),
            e1 + t * (2.0 * e2 + t * (3.0 * e3 + t * (4.0 * e4 + t * (5.0 * e5 + t * 6.0 * e6)))),
            u1 + t * (2.0 * u2 + t * (3.0 * u3 + t * (4.0 * u4 + t * (5.0 * u5 + t * 6.0 * u6)))),
        )

    def _piece_at(self, time: float) -> Piece:
        """Return the longest piece that holds a time and fits well, cut to what `check` allows."""
        since, until = self._check(time)
        length = PIECE_SECONDS
        while not (piece := self._fitted(time // length * length, length)):
            length /= 2
        return (max(piece[0], since), min(piece[1], until), *piece[2:])

    def _fit(self, start: float, length: float) -> Piece:
        """Return a piece, or nothing if it must be halved."""
        (x, to_terms, to_powers), half = _fitting(_NODES, _DEGREE), length / 2
        vectors = self._horizontal(start, half * (x + 1))
        terms, nearest = to_terms @ vectors, np.linalg.norm(vectors, axis=1).min()
        is_rough = np.abs(terms[_DEGREE + 1 :]).max() > _TOLERANCE * nearest + _ROUNDING
        if is_rough and length > PIECE_SECONDS / 2**_MOST_HALVINGS:
            return ()
        powers = (to_powers @ terms[: _DEGREE + 1]).T / half ** np.arange(_DEGREE + 1)
        return (start, start + length, start + half, *powers.ravel().tolist())


def _angles(x: float, y: float, z: float, x_rate: float, y_rate: float, z_rate: float) -> Angles:
    """Return a vector's latitude and longitude, and their rates."""
    square = x * x + y * y or _TINY
    across = sqrt(square)
    return (
        atan2(z, across) * _DEGREES,
        atan2(y, x) * _DEGREES,
        (z_rate * square - z * (x * x_rate + y * y_rate)) / (across * (square + z * z)) * _DEGREES,
        (x * y_rate - y * x_rate) / square * _DEGREES,
    )


def _state_of(alt: float, az: float, alt_rate: float, az_rate: float) -> tuple[float, ...]:
    """Undo `_angles`, for a unit vector."""
    alt, az = alt / _DEGREES, az / _DEGREES
    up, across, north, east = sin(alt), cos(alt), cos(az), sin(az)
    inward, around = up * alt_rate / _DEGREES, across * az_rate / _DEGREES
    return (
        across * north,
        across * east,
        up,
        -inward * north - around * east,
        -inward * east + around * north,
        across * alt_rate / _DEGREES,
    )
