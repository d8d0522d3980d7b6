"""The apparent place in the GCRS: light time, deflection and aberration, as astropy does them."""

import erfa
import numpy as np

from ..ephemeris.orbits import Ephemeris
from ..math.dates import Dates


def _length(vectors: np.ndarray) -> np.ndarray:
    return np.sqrt(np.einsum("ij,ij->i", vectors, vectors))


def _light_time(offset: np.ndarray, velocity: np.ndarray) -> np.ndarray:
    """Return the light time, in days, from a body that moves in a straight line to `offset`."""
    along = np.einsum("ij,ij->i", offset, velocity)
    square = erfa.DC**2 - np.einsum("ij,ij->i", velocity, velocity)
    return (
        np.sqrt(along * along + square * np.einsum("ij,ij->i", offset, offset)) - along
    ) / square


def apparent_position(
    ephemeris: Ephemeris, body: str, dates: Dates, site: np.ndarray | None
) -> np.ndarray:
    """Return the apparent direction times the light-time distance in au.

    `site` is the observer's geocentric state; without it the observer is at the geocentre.
    """
    sun = ephemeris.orbit("sun", dates)
    earth = sun + ephemeris.orbit("earth", dates)
    observer = earth if site is None else earth + site
    if body in ("sun", "earth"):
        state = sun if body == "sun" else earth
    else:
        state = (earth if body == "moon" else sun) + ephemeris.orbit(body, dates)

    offset, velocity = state[:, :3] - observer[:, :3], state[:, 3:]
    delay = _light_time(offset, velocity)
    if body not in ("earth", "moon"):
        # The path bends within the light time: take the mean of the velocities at its two ends.
        earlier = ephemeris.orbit(body, dates.shifted(-delay)) + (0 if body == "sun" else sun)
        velocity = (velocity + earlier[:, 3:]) / 2
        delay = _light_time(offset, velocity)
    offset = offset - delay[:, None] * velocity

    distance, direction = erfa.ufunc.pn(offset)
    from_sun = observer[:, :3] - sun[:, :3]
    sun_distance, sun_to_observer = erfa.ufunc.pn(from_sun)
    body_distance, sun_to_body = erfa.ufunc.pn(from_sun + offset)
    # As in astropy, the Sun's own light is deflected too, by where the Sun has moved to since.
    sun_to_body = np.where(body_distance[:, None] > 1e-10, sun_to_body, direction)
    direction = erfa.ufunc.ld(1.0, direction, sun_to_body, sun_to_observer, sun_distance, 1e-6)
    beta = observer[:, 3:] / erfa.DC
    direction = erfa.ufunc.ab(direction, beta, sun_distance, np.sqrt(1 - _length(beta) ** 2))
    return direction * distance[:, None]
