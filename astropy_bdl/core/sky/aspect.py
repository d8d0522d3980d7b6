"""The size and the lighting of a body's disc. Angles are in radians and lengths in au."""

import erfa
import numpy as np

from ..math.dates import TURN
from . import brightness
from .scene import Scene
from .small import Swarm

_KILOMETRE = 1e3 / erfa.DAU

# In au. The Sun's is that of the eclipse canons; the others are the IAU's (Archinal et al. 2018).
EQUATORIAL_RADII = {
    body: kilometres * _KILOMETRE
    for body, kilometres in {
        "sun": 696_000.0,
        "moon": 1737.4,
        "mercury": 2440.53,
        "venus": 6051.8,
        "mars": 3396.19,
        "jupiter": 71_492.0,
        "saturn": 60_268.0,
        "uranus": 25_559.0,
        "neptune": 24_764.0,
        "pluto": 1188.3,
    }.items()
}
# The IAU's right ascension and declination of the north pole: degrees, and degrees per century.
_POLES = {"saturn": ((40.589, -0.036), (83.537, -0.004)), "uranus": ((257.311, 0), (-15.175, 0))}
_TOUCHES_UMBRA = 6400 * _KILOMETRE  # the Moon's centre is about so far from the shadow's axis


def diameter(scene: Scene, body: str) -> np.ndarray:
    """Return the apparent equatorial diameter."""
    return 2 * np.arcsin(EQUATORIAL_RADII[body] / scene.distance)


def phase_angle(scene: Scene) -> np.ndarray:
    """Return the angle at the body between the Sun and the observer."""
    return erfa.ufunc.sepp(scene.from_sun, scene.astrometric)


def bright_limb(scene: Scene) -> np.ndarray:
    """Return the position angle of the apparent Sun from the body, from the north of date."""
    sun = erfa.ufunc.rxp(scene.axes.equator, scene.viewpoint.apparent("sun"))
    return erfa.ufunc.pap(scene.equatorial, sun) % TURN


def illumination(scene: Scene, body: str) -> np.ndarray:
    """Return the lit fraction of the disc."""
    return np.ones(len(scene.tt)) if body == "sun" else (1 + np.cos(phase_angle(scene))) / 2


def magnitude(scene: Scene, body: str) -> np.ndarray:
    """Return the visual magnitude outside the air."""
    if isinstance(swarm := scene.target, Swarm):
        return swarm.magnitude(erfa.ufunc.pm(scene.from_sun), scene.distance, phase_angle(scene))
    if body == "sun":
        return brightness.SUN_AT_1_AU + 5 * np.log10(scene.distance)
    phase = np.degrees(phase_angle(scene))
    value = brightness.at_unit_distances(body, phase)
    if body == "saturn":
        value += brightness.saturns_rings(phase, *_latitudes_of_sun_and_observer(scene, body))
    elif body == "uranus":
        value += brightness.uranus_poles(*_latitudes_of_sun_and_observer(scene, body))
    elif body == "neptune":
        value += brightness.neptunes_past(scene.tt.years)
    elif body == "moon":
        value = np.where(_is_eclipsed(scene), np.nan, value)
    return value + 5 * np.log10(scene.distance * erfa.ufunc.pm(scene.from_sun))


def _latitudes_of_sun_and_observer(scene: Scene, body: str) -> list[np.ndarray]:
    """Return them in degrees."""
    pole = erfa.s2c(*(np.radians(at + rate * scene.tt.centuries) for at, rate in _POLES[body]))
    return [np.degrees(erfa.sepp(pole, way)) - 90 for way in (scene.from_sun, scene.astrometric)]


def _is_eclipsed(scene: Scene) -> np.ndarray:
    moon, axis = scene.viewpoint.bodies.geocentric_moon()[:, :3], erfa.pn(scene.from_sun)[1]
    return (erfa.pdp(moon, axis) > 0) & (erfa.pm(erfa.pxp(moon, axis)) < _TOUCHES_UMBRA)
