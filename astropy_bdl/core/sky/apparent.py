"""From where a body or a star is to where it is seen: light time, deflection and aberration.

Vectors are on ICRS axes, in au, along the last axis of arrays that broadcast.
"""

from dataclasses import dataclass
from functools import cached_property

import erfa
import numpy as np

from ..earth.tdb import quick_tdb_minus_tt
from ..ephemeris.orbits import Ephemeris
from ..math.dates import Dates
from .small import Swarm, Tangents

# As in astropy, the deflection stops growing 5 arcminutes from the Sun's centre.
_DEFLECTION_LIMIT = 1e-6
# Their paths bend by under 10 cm while their light is on its way.
_STRAIGHT_PATHS = ("sun", "moon", "earth", "earth-moon-barycenter")

_SUNS_GM = erfa.SRS * erfa.DC**2 / 2  # in au and days

_dot = erfa.ufunc.pdp
_plus_scaled = erfa.ufunc.ppsp  # a + s b, several times faster than NumPy on rows of three


@dataclass(frozen=True, eq=False)
class Star:
    """Points in uniform motion. Lengths are in units of each one's distance at its epoch."""

    direction: np.ndarray  # from the barycentre
    motion: np.ndarray  # per day
    parallax: np.ndarray  # 1 au in that unit; zero if the distance is unknown
    epoch: np.ndarray  # days from J2000
    radial_velocity: np.ndarray  # au/day; NaN if unknown

    def __getitem__(self, rows: slice | np.ndarray) -> "Star":
        return Star(*(values[rows] for values in vars(self).values()))

    @property
    def distance(self) -> np.ndarray:
        """The unit of length, in au; NaN if unknown."""
        return 1 / np.where(self.parallax > 0, self.parallax, np.nan)

    @property
    def velocity(self) -> np.ndarray:
        """In au/day; NaN without a radial velocity. Without a distance, only that part is known."""
        away = self.radial_velocity[..., None] * self.direction
        has_both = (self.parallax > 0) & np.isfinite(self.radial_velocity)
        return np.where(has_both[..., None], self.motion * self.distance[..., None], away)

    def seen_from(self, position: np.ndarray, days: np.ndarray) -> np.ndarray:
        """Return the astrometric vector from a barycentric position."""
        elapsed = days - self.epoch + _dot(self.direction, position) / erfa.DC
        moved = _plus_scaled(self.direction, elapsed, self.motion)
        return _plus_scaled(moved, -self.parallax, position)


Target = str | Star | Swarm


def _light_time(offset: np.ndarray, velocity: np.ndarray) -> np.ndarray:
    """Return the light time, in days, from a body that moves in a straight line to `offset`."""
    along, square = _dot(offset, velocity), erfa.DC**2 - _dot(velocity, velocity)
    return (np.sqrt(along * along + square * _dot(offset, offset)) - along) / square


def _suns_pull(from_sun: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the acceleration of a body with this heliocentric state, and its rate."""
    position, velocity = from_sun[:, :3], from_sun[:, 3:]
    square = _dot(position, position)
    pull = -_SUNS_GM / (square * np.sqrt(square))
    across = _plus_scaled(velocity, -3 * _dot(position, velocity) / square, position)
    return erfa.ufunc.sxp(pull, position), erfa.ufunc.sxp(pull, across)


def deflected_and_aberrated(
    astrometric: np.ndarray, observer: np.ndarray, sun: np.ndarray, is_star: bool = False
) -> np.ndarray:
    """Return the apparent vector, as long as the astrometric one.

    `observer` and `sun` are barycentric states. A star is too far for its distance to matter.
    """
    distance, direction = erfa.ufunc.pn(astrometric)
    from_sun = erfa.ufunc.pmp(observer[..., :3], sun[..., :3])
    sun_distance, sun_to_observer = erfa.ufunc.pn(from_sun)
    mass: np.ndarray | float = 1.0
    sun_to_source = direction
    if not is_star:
        source_distance, sun_to_source = erfa.ufunc.pn(from_sun + astrometric)
        mass = source_distance > 0.004  # the Sun does not deflect its own light
    direction = erfa.ufunc.ld(
        mass, direction, sun_to_source, sun_to_observer, sun_distance, _DEFLECTION_LIMIT
    )
    return _aberrated(direction, distance, observer, sun_distance)


def _aberrated(
    direction: np.ndarray, distance: np.ndarray, observer: np.ndarray, sun_distance: np.ndarray
) -> np.ndarray:
    beta = erfa.ufunc.sxp(1 / erfa.DC, observer[..., 3:])
    direction = erfa.ufunc.ab(direction, beta, sun_distance, np.sqrt(1 - _dot(beta, beta)))
    return erfa.ufunc.sxp(distance, direction)


def astrometric_of(
    apparent: np.ndarray, observer: np.ndarray, sun: np.ndarray, is_star: bool = False
) -> np.ndarray:
    """Undo `deflected_and_aberrated`."""
    astrometric = apparent
    for _ in range(4):  # each pass gains four digits, or two behind the Sun
        error = deflected_and_aberrated(astrometric, observer, sun, is_star) - apparent
        astrometric = astrometric - error
    return astrometric * (erfa.ufunc.pm(apparent) / erfa.ufunc.pm(astrometric))[..., None]


class Viewpoint:
    """An observer at some dates of TT. `site` is a GCRS state; without it, the geocentre."""

    def __init__(self, ephemeris: Ephemeris, tt: Dates, site: np.ndarray | None = None) -> None:
        self._site = site
        self.tdb = tt.shifted(quick_tdb_minus_tt(tt))
        self.bodies = ephemeris.at(self.tdb)
        self._earth = self.bodies.barycentric("earth")
        self.state = self._earth if site is None else self._earth + site
        self._sights: dict[str | Swarm, tuple[np.ndarray, np.ndarray]] = {}
        self._tangents: dict[Swarm, Tangents] = {}

    @cached_property
    def sun(self) -> np.ndarray:
        """The Sun's barycentric state."""
        return self.bodies.barycentric("sun")

    def sight(self, body: str | Swarm) -> tuple[np.ndarray, np.ndarray]:
        """Return a body's astrometric vector, and its barycentric velocity as the light left."""
        if body not in self._sights:
            self._sights[body] = self._sight(body)
        return self._sights[body]

    def tangents(self, swarm: Swarm) -> Tangents:
        """Return the straight paths that show the Earth the same light as the true ones."""
        if swarm.tangents:
            return swarm.tangents
        if swarm not in self._tangents:
            now = swarm.barycentric(self.tdb)
            delay = _light_time(now[..., :3] - self._earth[:, :3], now[..., 3:])
            states = swarm.barycentric(self.tdb, earlier=delay)
            states[..., :3] += delay[..., None] * states[..., 3:]
            pull = (now[..., 3:] - states[..., 3:]) / delay[..., None]
            self._tangents[swarm] = Tangents(self.tdb, states, delay, pull)
        return self._tangents[swarm]

    def _sight(self, body: str | Swarm) -> tuple[np.ndarray, np.ndarray]:
        if body == "moon":
            moon = self.bodies.geocentric_moon()
            offset = moon[:, :3] if self._site is None else moon[:, :3] - self._site[..., :3]
            velocity = moon[:, 3:] + self._earth[:, 3:]
        else:
            state = (
                self.bodies.barycentric(body)
                if isinstance(body, str)
                else self.tangents(body).at(self.tdb)
            )
            offset, velocity = erfa.ufunc.pmp(state[..., :3], self.state[..., :3]), state[..., 3:]
        delay = _light_time(offset, velocity)
        if isinstance(body, Swarm):  # a site's light time is not the geocentre's
            offset = offset + self.tangents(body).bend(self.tdb, delay)
        if isinstance(body, Swarm) or body in _STRAIGHT_PATHS:
            return _plus_scaled(offset, -delay, velocity), velocity
        # Follow the chord of the path that the Sun bends. The other planets would add 0.001 mas.
        pull, jerk = _suns_pull(state - self.sun)
        chord = _plus_scaled(velocity, -delay / 2, _plus_scaled(pull, -delay / 3, jerk))
        velocity = _plus_scaled(velocity, -delay, _plus_scaled(pull, -delay / 2, jerk))
        return _plus_scaled(offset, -_light_time(offset, chord), chord), velocity

    def astrometric(self, target: Target) -> np.ndarray:
        """Return the vector to where a target was as its light left."""
        if isinstance(target, Star):
            return target.seen_from(self.state[..., :3], self.tdb.days)
        return self.sight(target)[0]

    def apparent(self, target: Target) -> np.ndarray:
        """Return the apparent direction times the light-time distance."""
        return self.apparent_of(target, self.astrometric(target))

    def apparent_of(self, target: Target, astrometric: np.ndarray) -> np.ndarray:
        """Apply deflection and aberration to a target's astrometric vector."""
        if target == "sun":
            distance, direction = erfa.ufunc.pn(astrometric)
            return _aberrated(direction, distance, self.state, distance)
        return deflected_and_aberrated(astrometric, self.state, self.sun, isinstance(target, Star))
