"""The Sun as the clock of the day, and the Moon as that of the month. Angles are in radians."""

import erfa
import numpy as np

from ..earth.axis import ecliptic_pole
from ..math.dates import TURN
from ..math.vectors import longitude, wrapped
from .apparent import Viewpoint
from .scene import Scene, SiteScene


def solar_time(sun: SiteScene) -> np.ndarray:
    """Return the local apparent time, from midnight."""
    return (sun.hour_angle + np.pi) % TURN


def equation_of_time(scene: Scene) -> np.ndarray:
    """Return apparent less mean solar time, for the Sun as seen from the geocentre."""
    earth, sun = scene.earth, Viewpoint(scene.ephemeris, scene.tt).apparent("sun")
    hour_angle = earth.sidereal_time - longitude(erfa.ufunc.rxp(earth.axes.equator, sun))
    return wrapped(hour_angle - TURN * earth.ut1.fraction)  # Julian days begin at mean noon


def moon_phase(scene: Scene) -> np.ndarray:
    """Return the Moon's apparent longitude less the Sun's, from the geocentre."""
    geocentre, pole, dot = Viewpoint(scene.ephemeris, scene.tt), ecliptic_pole(scene.tt), erfa.pdp
    moon, sun = geocentre.apparent("moon"), geocentre.apparent("sun")
    along = dot(moon, sun) - dot(moon, pole) * dot(sun, pole)
    return np.arctan2(dot(erfa.pxp(sun, moon), pole), along) % TURN
