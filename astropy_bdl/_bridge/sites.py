"""An observer's site and instants, broadcast against each other."""

import astropy.units as u
import numpy as np
from astropy.coordinates import EarthLocation
from astropy.time import Time

from ..core.earth.rotation import EarthOrientation
from . import iers
from .time import Instants, Rows, check_time


def instants_at(time: Time, location: EarthLocation, *shapes: tuple[int, ...]) -> Instants:
    """Return the instants, broadcast against a location and any other arguments' shapes."""
    check_time(time)
    if not isinstance(location, EarthLocation):
        raise TypeError(
            f"location must be an EarthLocation, not {type(location).__name__}: pass, for example, "
            "EarthLocation.from_geodetic(lon=2.34 * u.deg, lat=48.84 * u.deg)."
        )
    try:
        shape = np.broadcast_shapes(time.shape, location.shape, *shapes)
    except ValueError:
        listed = ", ".join(str(shape) for shape in (time.shape, location.shape, *shapes) if shape)
        raise ValueError(
            f"The shapes of the time, location and other arrays do not broadcast: {listed}. "
            "For every time at every site, pass time[:, None]."
        ) from None
    return Instants(time, shape)


def itrs_position(instants: Instants, location: EarthLocation) -> np.ndarray:
    """Return the site of each valid instant, in au."""
    xyz = np.stack([axis.to_value(u.au) for axis in location.geocentric], axis=-1)
    return instants.select(xyz, (3,))


def orientation(instants: Instants, rows: Rows) -> EarthOrientation:
    """Return the Earth's orientation at some of the instants."""
    return EarthOrientation(instants.tt[rows], instants.delta_t[rows], iers.measurements())
