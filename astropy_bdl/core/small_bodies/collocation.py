"""One piece of many paths at once, by Picard's iteration on Gauss-Legendre nodes."""

from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev, legendre

from . import forces
from .conics import SUN_GM
from .forces import dot

NODES = 24
COEFFICIENTS = NODES + 2
# The last Chebyshev terms may be this part of the distance from the Sun: 0.2 km in ten years.
TOLERANCE = 1e-12
_SETTLED = 1e-13
_SUN_PASSES, _MOST_ROUNDS = 5, 14
# An error this many times too large will not mend in later rounds.
_HOPELESS = 1e4

_ABSCISSAE, _WEIGHTS = legendre.leggauss(NODES)
FRACTIONS, WEIGHTS = (_ABSCISSAE + 1) / 2, _WEIGHTS / 2
# From values at the nodes to Chebyshev coefficients, and to integrals over a piece of length 1.
TO_SERIES = np.linalg.inv(chebyshev.chebvander(_ABSCISSAE, NODES - 1))
_TWICE_AS_SERIES = chebyshev.chebint(TO_SERIES, 2, lbnd=-1, scl=0.5)
_TWICE = chebyshev.chebvander(_ABSCISSAE, NODES + 1) @ _TWICE_AS_SERIES
_ONCE = chebyshev.chebvander(_ABSCISSAE, NODES) @ chebyshev.chebint(TO_SERIES, lbnd=-1, scl=0.5)
_TO_END = np.array([WEIGHTS * (1 - FRACTIONS), WEIGHTS])


def _apply(matrix: np.ndarray, vectors: np.ndarray) -> np.ndarray:
    return (matrix @ vectors.reshape(NODES, -1)).reshape(len(matrix), 3, -1)


class Solution(NamedTuple):
    """A piece of some paths. Objects are the last axis of each array."""

    error: np.ndarray  # in units of the tolerance; infinite if the iteration did not settle
    end: np.ndarray  # the heliocentric state
    coefficients: np.ndarray  # of the place about the planets' barycentre, by (degree, coordinate)
    position: np.ndarray  # that place, by (node, coordinate)
    tide: np.ndarray  # the planets', by node


class Piece:
    """The days from `start` to `stop`, which may be earlier, with the planets at their nodes."""

    def __init__(self, start: float, stop: float) -> None:
        self.start, self.stop, self.length = start, stop, stop - start
        self.field, sun = forces.field_between(start, stop, FRACTIONS)
        self._first_sun, self.last_sun = sun[..., None]
        self._elapsed = (FRACTIONS * self.length)[:, None, None]
        self._once, self._twice = _ONCE * self.length, _TWICE * self.length**2

    def solve(self, state: np.ndarray, is_pluto: np.ndarray, terms: np.ndarray | None) -> Solution:
        """Follow heliocentric states, by (coordinate, object), with any non-gravitational terms."""
        start = state + self._first_sun
        with np.errstate(all="ignore"):  # a piece that is too long may diverge, and is then halved
            error, position, acceleration, tide = self._iterate(state, start, is_pluto, terms)
            coefficients = _apply(_TWICE_AS_SERIES * self.length**2, acceleration)
            coefficients[:2] += start[3:] * (self.length / 2)
            coefficients[0] += start[:3]
            fall, kick = _apply(_TO_END, acceleration) * self.length
            end = start + np.concatenate([(start[3:] + fall) * self.length, kick])
        return Solution(error, end - self.last_sun, coefficients, position, tide)

    def _iterate(
        self, state: np.ndarray, start: np.ndarray, is_pluto: np.ndarray, terms: np.ndarray | None
    ) -> tuple[np.ndarray, ...]:
        """Alternate passes under the Sun with one under the rest, until each object has settled.

        An object leaves as soon as it has, so that its path does not depend on the others.
        """
        field, count = self.field, state.shape[1]
        errors, tides = np.full(count, np.inf), np.zeros((NODES, count))
        positions, accelerations = np.zeros((2, NODES, 3, count))

        r = np.sqrt((state[:3] ** 2).sum(axis=0))
        rate = np.sqrt(SUN_GM / r**3)
        angle = (rate * self._elapsed).astype(np.float32)  # a circular arc is only the first guess
        place = state[:3] * np.cos(angle) + state[3:] / rate * np.sin(angle)
        line = start[:3] + start[3:] * self._elapsed - field.sun
        for _ in range(_SUN_PASSES):
            pull = forces.suns_pull(place)
            place = line + _apply(self._twice, pull)

        rows, rest = np.arange(count), np.zeros(())
        for _ in range(_MOST_ROUNDS):
            velocity = start[3:, rows] - field.sun_velocity + _apply(self._once, pull + rest)
            rest, tide = field.pull(place + field.sun, is_pluto[rows])
            rest += forces.relativity(place, velocity)
            stiffness = tide.max(axis=0) * self.length**2 + 1e-6
            if terms is not None and (is_pushed := terms[rows, :3].any(axis=1)).any():
                pushed = place[..., is_pushed], velocity[..., is_pushed], terms[rows[is_pushed]]
                rest[..., is_pushed] += forces.outgassing(*pushed)
                stiffness[is_pushed] += 1e-3
            first, base = place, line + _apply(self._twice, rest)
            for _ in range(_SUN_PASSES):
                pull = forces.suns_pull(place)
                last, place = place, base + _apply(self._twice, pull)

            scale = np.sqrt(dot(place, place).min(axis=0)[0])
            unsettled = _largest(place - last) + stiffness * _largest(place - first)
            tail = _apply(_TWICE_AS_SERIES[NODES - 2 : NODES], pull + rest) * self.length**2
            error = _largest(tail) / (TOLERANCE * scale)
            is_settled = unsettled < _SETTLED * scale
            done = rows[is_settled]
            errors[done], tides[:, done] = error[is_settled], tide[:, is_settled]
            positions[..., done] = place[..., is_settled] + field.sun
            accelerations[..., done] = (pull + rest)[..., is_settled]
            (left,) = (~is_settled & (error < _HOPELESS)).nonzero()
            if not len(left):
                break
            if len(left) < len(rows):
                rows = rows[left]
                place, line, pull, rest = (v.take(left, axis=2) for v in (place, line, pull, rest))
        return errors, positions, accelerations, tides


def _largest(vectors: np.ndarray) -> np.ndarray:
    return np.abs(vectors).max(axis=(0, 1))
