"""The accelerations of small bodies at some dates, in au/day^2.

Vectors are indexed by (date, coordinate, object), so that objects lie side by side in memory.
"""

from functools import cached_property

import erfa
import numpy as np

from ..math.dates import Dates
from . import conics, planets
from .conics import SUN_GM
from .planets import EARTH, GM, PLUTO, RADII, SUN

_EARTH_J2 = 1.08262539e-3  # DE440


def dot(one: np.ndarray, other: np.ndarray) -> np.ndarray:
    """Return scalar products, with a coordinate axis of length 1."""
    return np.einsum("dco,dco->do", one, other)[:, None]


def suns_pull(heliocentric: np.ndarray) -> np.ndarray:
    """Return the Sun's Newtonian pull."""
    square = dot(heliocentric, heliocentric)
    return heliocentric * (-SUN_GM / (square * np.sqrt(square)))


def relativity(position: np.ndarray, velocity: np.ndarray) -> np.ndarray:
    """Return the Sun's Schwarzschild term, from a heliocentric state."""
    inverse = 1 / np.sqrt(dot(position, position))
    scale = (SUN_GM / erfa.DC**2) * inverse * inverse * inverse
    outward = scale * (4 * SUN_GM * inverse - dot(velocity, velocity))
    return outward * position + (4 * scale * dot(position, velocity)) * velocity


def outgassing(position: np.ndarray, velocity: np.ndarray, terms: np.ndarray) -> np.ndarray:
    """Return Marsden's push, from a heliocentric state and a row of terms for each object."""
    a1, a2, a3, delay, scale, k, m, n, r0 = terms.T
    r = np.sqrt(dot(position, position))
    outward, normal = position / r, np.cross(position, velocity, axis=1)
    normal /= np.sqrt(dot(normal, normal))
    if (is_late := delay != 0).any():  # the push follows the distance of DT days before
        states = np.concatenate([position, velocity], axis=1)[..., is_late].swapaxes(1, 2)
        q, e, true_anomaly = conics.shape_of(states.reshape(-1, 6))
        days = conics.days_to_true_anomaly(q, e, true_anomaly) - np.tile(delay[is_late], len(r))
        r[:, 0, is_late] = conics.distance(q, e, days).reshape(len(r), -1)
    law = scale * (r / r0) ** -m * (1 + (r / r0) ** n) ** -k
    return law * (a1 * outward + a2 * np.cross(normal, outward, axis=1) + a3 * normal)


class Field:
    """The pull of the planets and the Moon, from their states at some dates."""

    def __init__(self, tdb: Dates, states: np.ndarray) -> None:
        self._tdb = tdb
        self.places = states[..., :3]
        self.sun, self.sun_velocity = states[:, SUN, :3, None], states[:, SUN, 3:, None]
        places = self.places[:, 1:]
        ones = np.ones((*places.shape[:2], 1))
        squares = erfa.ufunc.pdp(places, places)[..., None]
        # One matrix product then gives every squared distance, and another sums the pulls.
        self._to_squares = np.concatenate([-2 * places, ones, squares], axis=2)
        self._to_sums = np.concatenate([places, ones], axis=2).swapaxes(1, 2).copy()

    def pull(self, position: np.ndarray, is_pluto: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the acceleration, and the tide: the sum of GM / distance^3, by (date, object)."""
        powers = np.empty((len(position), 5, position.shape[2]))
        powers[:, :3], powers[:, 3:4], powers[:, 4] = position, dot(position, position), 1.0
        squares = self._to_squares @ powers
        tides = np.sqrt(np.abs(squares, out=squares))
        tides *= squares
        np.divide(GM[1:, None], tides, out=tides)
        if is_pluto.any():
            tides[:, PLUTO - 1, is_pluto] = 0.0
        sums = self._to_sums @ tides
        acceleration, tide = sums[:, :3] - sums[:, 3:] * position, sums[:, 3]
        # Near a planet those products lose their digits, so differences take over.
        is_near = ~((tide * tide * powers[:, 3] ** 3).max(axis=0) < SUN_GM**2)
        if is_near.any():
            near = self._near_pull(position[..., is_near], is_pluto[is_near])
            acceleration[..., is_near], tide[:, is_near] = near
        return acceleration, tide

    def offsets(self, position: np.ndarray) -> np.ndarray:
        """Return the vectors from the Sun and each planet, by (date, body, coordinate, object)."""
        return position[:, None] - self.places[..., None]

    def _near_pull(
        self, position: np.ndarray, is_pluto: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        offsets = self.offsets(position)
        squares = np.einsum("dbco,dbco->dbo", offsets, offsets)
        tides = GM[:, None] / (squares * np.sqrt(squares))
        tides[:, SUN], tides[:, PLUTO, is_pluto] = 0.0, 0.0
        acceleration = -np.einsum("dbo,dbco->dco", tides, offsets)

        offset, square, tide = offsets[:, EARTH], squares[:, EARTH, None], tides[:, EARTH, None]
        height = (offset * self._pole).sum(axis=1, keepdims=True)
        bulge = (5 * height * height / square - 1) * offset - 2 * height * self._pole
        acceleration += (1.5 * _EARTH_J2 * RADII[EARTH] ** 2) * tide / square * bulge
        return acceleration, tides.sum(axis=1)

    @cached_property
    def _pole(self) -> np.ndarray:
        return erfa.ufunc.ltpequ(self._tdb.years[len(self._tdb) // 2])[:, None]


def field_between(start: float, stop: float, fractions: np.ndarray) -> tuple[Field, np.ndarray]:
    """Return the field at fractions of the way between two days, and the Sun's state at those."""
    whole = np.full(len(fractions) + 2, float(round(start)))
    whole[-1] = round(stop)
    parts = np.concatenate([(start - whole[0]) + fractions * (stop - start), [start, stop]])
    parts[-2:] -= whole[-2:]
    tdb = Dates(whole, parts)
    states = planets.states(tdb)
    return Field(tdb[:-2], states[:-2]), states[-2:, SUN]
