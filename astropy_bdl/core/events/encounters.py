"""The hours in which one body passes another: what eclipses, transits and occultations share.

Each encounter is a row. The ephemeris is read at a few dates of each, and polynomials stand in for
it from then on, as Besselian elements do. A time is an offset in days from the row's centre, which
is in days of TT from J2000. Vectors are on GCRS axes, in au.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import erfa
import numpy as np

from ..earth.axis import QUICK
from ..earth.rotation import RADIANS_PER_DAY, Measurements, Site
from ..ephemeris.orbits import Ephemeris
from ..math.dates import Dates
from ..math.search import solve
from ..sky.apparent import Star, Target, Viewpoint
from .horizons import depth_at_rising

Columns = dict[str, np.ndarray]
RowFunction = Callable[[np.ndarray, np.ndarray], np.ndarray]  # of offsets, and the row of each

EARTH_RADIUS = 6378.137e3 / erfa.DAU
# The mean limb, and the floor of its valleys, as in NASA's canon (Espenak and Meeus 2006).
MOON_RADIUS = 0.272488 * EARTH_RADIUS
MOON_UMBRAL_RADIUS = 0.272281 * EARTH_RADIUS

REACH = 0.25  # days on each side of a centre; no contact is further than 0.2
_NODES = np.polynomial.chebyshev.chebpts1(5)  # these follow the Moon to a metre or two
_VALUES_TO_POWERS = np.linalg.inv(np.vander(_NODES * REACH, increasing=True))
_MOMENT = 1e-4  # days, for a difference
_STAR_DISTANCE = 1e12
_ROWS_PER_BLOCK = 2048

_dot = erfa.ufunc.pdp


@dataclass(frozen=True)
class Ground:
    """The turning Earth. The pole moves by a metre in the hours of an encounter, and is held."""

    to_itrs: np.ndarray  # at the centre
    pole: np.ndarray
    rate: np.ndarray  # radians per day of TT

    @classmethod
    def at(cls, centres: np.ndarray, measurements: Measurements) -> "Ground":
        """Return the Earth of some encounters."""
        tt = Dates.from_days(centres)
        earth = measurements.orientation(tt, QUICK.exact)
        before, after = (measurements.delta_t_at(tt.shifted(days)) for days in (-REACH, REACH))
        lag = (after - before) / (2 * REACH * erfa.DAYSEC)
        return cls(earth.to_itrs, earth.axes.equator[:, 2], RADIANS_PER_DAY * (1 - lag))

    def __getitem__(self, rows: np.ndarray) -> "Ground":
        return Ground(self.to_itrs[rows], self.pole[rows], self.rate[rows])

    def carried(self, vectors: np.ndarray, days: np.ndarray) -> np.ndarray:
        """Return where vectors that are fixed in the Earth point so much later."""
        angle, along = (self.rate * days)[:, None], _dot(vectors, self.pole)[:, None] * self.pole
        eastward = erfa.ufunc.pxp(self.pole, vectors)
        return along + np.cos(angle) * (vectors - along) + np.sin(angle) * eastward


@dataclass(frozen=True)
class Encounters:
    """A near and a far body, from the geocentre."""

    centres: np.ndarray
    powers: np.ndarray  # by row, power of the offset, and the six components

    @classmethod
    def of(cls, ephemeris: Ephemeris, near: str, far: Target, centres: np.ndarray) -> "Encounters":
        """Read the ephemeris about some centres."""
        tt = Dates.from_days(np.repeat(centres, len(_NODES)))
        viewpoint = Viewpoint(ephemeris, tt.shifted(np.tile(_NODES * REACH, len(centres))))
        values = np.hstack([in_the_observers_frame(viewpoint, body) for body in (near, far)])
        return cls(centres, _VALUES_TO_POWERS @ values.reshape(len(centres), len(_NODES), 6))

    def __len__(self) -> int:
        return len(self.centres)

    def __getitem__(self, rows: np.ndarray) -> "Encounters":
        return Encounters(self.centres[rows], self.powers[rows])

    def vectors(self, offsets: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the apparent places of the near and the far body."""
        values = np.einsum("np,npc->nc", np.vander(offsets, len(_NODES), True), self.powers)
        return values[:, :3], values[:, 3:]

    def seen_from(self, site: Site, measurements: Measurements) -> "LocalEncounters":
        """Return the same encounters from one site."""
        ground = Ground.at(self.centres, measurements)
        position, zenith = (
            erfa.ufunc.trxp(ground.to_itrs, vector) for vector in (site.itrs, site.from_itrs[:, 2])
        )
        return LocalEncounters(self.centres, self.powers, ground, position, zenith)


def in_the_observers_frame(viewpoint: Viewpoint, target: Target) -> np.ndarray:
    """Return the apparent place, at the distance that gives the apparent size and parallax."""
    apparent = viewpoint.apparent(target)
    direction = erfa.ufunc.pn(apparent)[1]
    if isinstance(target, Star):
        return direction * _STAR_DISTANCE
    # The light's path is measured from the barycentre, where it is up to 1e-4 longer or shorter.
    return apparent * (1 + _dot(direction, viewpoint.state[:, 3:]) / erfa.DC)[:, None]


@dataclass(frozen=True)
class LocalEncounters(Encounters):
    """The two bodies from a site. Diurnal aberration moves both alike, and is left out."""

    ground: Ground
    position: np.ndarray  # at the centre
    zenith: np.ndarray

    def __getitem__(self, rows: np.ndarray) -> "LocalEncounters":
        return LocalEncounters(*(values[rows] for values in vars(self).values()))

    def vectors(self, offsets: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the apparent places of the near and the far body."""
        position = self.ground.carried(self.position, offsets)
        # The light passes the site up to 0.02 s before it would reach the geocentre.
        lead = _dot(position, erfa.ufunc.pn(self.powers[:, 0, :3])[1]) / erfa.DC
        near, far = super().vectors(offsets + lead)
        return near - position, far - position

    def turned(self, days: np.ndarray) -> "LocalEncounters":
        """Return the view from an Earth that is so much further on in its turn."""
        position, zenith = (self.ground.carried(v, days) for v in (self.position, self.zenith))
        return replace(self, position=position, zenith=zenith)

    def altitude(self, body: str, offsets: np.ndarray) -> np.ndarray:
        """Return the altitude of the Moon, which is near, or of the Sun, without refraction."""
        return self._altitude(self.vectors(offsets)[body == "sun"], offsets)

    def height(self, body: str, offsets: np.ndarray) -> np.ndarray:
        """Return that altitude less its value at rising."""
        vector = self.vectors(offsets)[body == "sun"]
        return self._altitude(vector, offsets) + depth_at_rising(body, erfa.ufunc.pm(vector))

    def _altitude(self, vector: np.ndarray, offsets: np.ndarray) -> np.ndarray:
        return np.pi / 2 - erfa.ufunc.sepp(vector, self.ground.carried(self.zenith, offsets))

    def is_ever_up(self, body: str, first: np.ndarray, last: np.ndarray) -> np.ndarray:
        """Return whether the body is above the horizon at any time between two contacts."""
        begin, begun, ending, end = (
            self.height(body, offsets) for offsets in (first, first + _MOMENT, last - _MOMENT, last)
        )
        is_up = (begin > 0) | (end > 0)
        if len(rows := np.flatnonzero(~is_up & (begun > begin) & (ending > end))):
            peaking = self[rows]
            top = least(lambda t, k: -peaking[k].height(body, t), first[rows], last[rows])
            is_up[rows] = peaking.height(body, top) > 0
        return is_up


class Discs(NamedTuple):
    """The angle between the centres of two discs, and their angular radii."""

    separation: np.ndarray
    near: np.ndarray
    far: np.ndarray

    @classmethod
    def of(cls, view: Encounters, offsets: np.ndarray, radii: tuple[float, float]) -> "Discs":
        """Return the discs of two spheres."""
        near, far = view.vectors(offsets)
        return cls(
            erfa.ufunc.sepp(near, far),
            np.arcsin(radii[0] / erfa.ufunc.pm(near)),
            np.arcsin(radii[1] / erfa.ufunc.pm(far)),
        )

    @property
    def outer_gap(self) -> np.ndarray:
        """A smooth measure that is negative while the discs overlap."""
        return self.separation**2 - (self.near + self.far) ** 2

    @property
    def inner_gap(self) -> np.ndarray:
        """A smooth measure that is negative while one disc is within the other."""
        return self.separation**2 - (self.near - self.far) ** 2

    @property
    def magnitude(self) -> np.ndarray:
        """How far the near disc's edge has come across the far one, in diameters of that."""
        return (self.near + self.far - self.separation) / (2 * self.far)

    @property
    def obscuration(self) -> np.ndarray:
        """The part of the far disc's area that the near one covers."""
        apart, ratio = np.maximum(self.separation / self.far, 1e-12), self.near / self.far
        chord = (apart**2 + 1 - ratio**2) / (2 * apart)  # its distance from the far centre
        far, near = (np.arccos(np.clip(x, -1, 1)) for x in (chord, (apart - chord) / ratio))
        return (far - np.sin(2 * far) / 2 + ratio**2 * (near - np.sin(2 * near) / 2)) / np.pi


DiscsOf = Callable[[Encounters, np.ndarray], Discs]


def least(function: RowFunction, low: np.ndarray, high: np.ndarray) -> np.ndarray:
    """Return the minimum in each row of a function that is roughly a parabola."""

    def change(offsets: np.ndarray, rows: np.ndarray) -> np.ndarray:
        both = function(np.concatenate([offsets + _MOMENT, offsets - _MOMENT]), np.tile(rows, 2))
        return both[: len(rows)] - both[len(rows) :]

    rows, middle, half = np.arange(len(low)), (low + high) / 2, (high - low) / 2
    before, centre, after = (function(offsets, rows) for offsets in (low, middle, high))
    bend = np.maximum(before - 2 * centre + after, 1e-30)
    guess = middle + half * (before - after) / (2 * bend)
    return solve(change, low, high, guess, 2 * _MOMENT * bend / half**2)


def least_within(function: RowFunction, count: int, reach: float = REACH) -> np.ndarray:
    """Return the minimum in each of so many rows, about its centre."""
    return least(function, np.full(count, -reach), np.full(count, reach))


def crossings(function: RowFunction, inside: np.ndarray, reach: float = REACH) -> np.ndarray:
    """Return the roots before and after a function's minima; NaN where it stays positive."""
    roots, depth = np.full((2, len(inside)), np.nan), -function(inside, np.arange(len(inside)))
    (found,) = np.nonzero(depth > 0)
    rows, edge = np.tile(found, 2), np.repeat([-reach, reach], len(found))
    start, rise = inside[rows], function(edge, rows) + depth[rows]
    part = np.sqrt(depth[rows] / rise)
    roots[:, found] = solve(
        lambda offsets, brackets: function(offsets, rows[brackets]),
        np.minimum(start, edge),
        np.maximum(start, edge),
        guess=start + part * (edge - start),
        slope=2 * rise * part / (edge - start),
    ).reshape(2, -1)
    return roots


def contacts(view: Encounters, discs: DiscsOf, greatest: np.ndarray) -> Columns:
    """Return the offsets of the four contacts of two discs; NaN for those that do not occur."""
    c1, c4 = crossings(lambda t, rows: discs(view[rows], t).outer_gap, greatest)
    c2, c3 = crossings(lambda t, rows: discs(view[rows], t).inner_gap, greatest)
    return {"c1": c1, "c2": c2, "c3": c3, "c4": c4}


def in_days(view: Encounters, **offsets: np.ndarray) -> Columns:
    """Turn columns of offsets into days from J2000."""
    return {name: view.centres + column for name, column in offsets.items()}


def only(rows: np.ndarray, columns: Columns) -> Columns:
    """Keep some rows of every column."""
    return {name: column[rows] for name, column in columns.items()}


def gathered(describe: Callable[[np.ndarray], Columns], centres: np.ndarray) -> Columns:
    """Describe encounters a block at a time, so that temporaries stay small."""
    blocks = np.split(centres, range(_ROWS_PER_BLOCK, len(centres), _ROWS_PER_BLOCK))
    parts = [describe(block) for block in blocks]
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
