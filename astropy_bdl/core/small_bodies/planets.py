"""The bodies that pull: their masses, their sizes, and their places about their own barycentre.

The tabulated Sun also answers to the asteroids, and its velocity is rounded. Paths are therefore
integrated about the barycentre of these bodies alone, and given relative to the Sun.
"""

import erfa
import numpy as np

from ..ephemeris.models import DEFAULT, EPHEMERIDES
from ..math.dates import Dates
from ..math.segments import Grid, Interpolated
from .conics import SUN_GM

# DE440's GM in au^3/day^2, with the moons from Mars on, and the equatorial radius in km.
_BODIES = {
    "the Sun": (SUN_GM, 696_000.0),
    "Mercury": (4.9125001948893182e-11, 2440.53),
    "Venus": (7.2434523326441187e-10, 6051.8),
    "the Earth": (8.8876924467071033e-10, 6378.1366),
    "the Moon": (1.0931894624024351e-11, 1737.4),
    "Mars": (9.5495488297258119e-11, 3396.19),
    "Jupiter": (2.8253458252257917e-07, 71_492.0),
    "Saturn": (8.4597059933762903e-08, 60_268.0),
    "Uranus": (1.2920265649682399e-08, 25_559.0),
    "Neptune": (1.5243573478851939e-08, 24_764.0),
    "Pluto": (2.1750964648933581e-12, 1188.3),
}
NAMES = tuple(_BODIES)
SUN, EARTH, MOON, PLUTO = map(NAMES.index, ("the Sun", "the Earth", "the Moon", "Pluto"))
GM = np.array([gm for gm, _ in _BODIES.values()])
RADII = np.array([radius for _, radius in _BODIES.values()]) * (1e3 / erfa.DAU)
_KEYS = [name.removeprefix("the ").lower() for name in NAMES]
_PLUTOS_REALM_AU = 0.05


def states(tdb: Dates) -> np.ndarray:
    """Return the states about the bodies' barycentre, by (date, body, coordinate)."""
    bodies = EPHEMERIDES[DEFAULT].at(tdb)
    heliocentric = np.zeros((len(tdb), len(NAMES), 6))
    for index in range(1, len(NAMES)):
        heliocentric[:, index] = bodies.orbit(_KEYS[index])
    heliocentric[:, MOON] += heliocentric[:, EARTH]
    return heliocentric - ((GM / GM.sum()) @ heliocentric)[:, None]


# The Sun's state about that barycentre, to a few centimetres.
sun = Interpolated(lambda tdb: states(tdb)[:, SUN], Grid(days=32, coefficients=16))


def is_pluto(position: np.ndarray, days: np.ndarray) -> np.ndarray:
    """Return whether heliocentric places are Pluto's own, which the MPC lists as an asteroid."""
    found = np.abs(erfa.ufunc.pm(position) - 39.5) < 11
    if found.any():
        pluto = EPHEMERIDES[DEFAULT].at(Dates.from_days(days[found])).orbit("pluto")
        found[found] = erfa.ufunc.pm(position[found] - pluto[:, :3]) < _PLUTOS_REALM_AU
    return found
