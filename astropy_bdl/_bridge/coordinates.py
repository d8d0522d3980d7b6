"""From arrays of positions and states to astropy's coordinate classes."""

import astropy.units as u
import numpy as np
from astropy.coordinates import (
    BaseCoordinateFrame,
    CartesianDifferential,
    CartesianRepresentation,
    SkyCoord,
)

from .time import Instants

AU_PER_DAY = u.au / u.day


def components(vectors: np.ndarray) -> np.ndarray:
    """Bring the last axis to the front, in a fifth of the time of `numpy.moveaxis`."""
    return vectors.transpose(-1, *range(vectors.ndim - 1))


def cartesian(instants: Instants, vectors: np.ndarray, unit: u.UnitBase) -> CartesianRepresentation:
    """Wrap vectors whose last axis is x, y, z."""
    return CartesianRepresentation(instants.quantity(components(vectors), unit), copy=False)


def moving_point(
    frame: type[BaseCoordinateFrame], instants: Instants, state: np.ndarray, length: u.UnitBase
) -> SkyCoord:
    """Wrap a state in au and au/day. Only ``obstime`` is set: an equinox would leak into FK5."""
    state = state * u.au.to(length)
    velocity = CartesianDifferential(cartesian(instants, state[..., 3:], length / u.day).xyz)
    data = cartesian(instants, state[..., :3], length).with_differentials(velocity)
    return SkyCoord(frame(data, obstime=instants.time))
