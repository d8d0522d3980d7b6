"""The text that an observation prints as."""

from collections.abc import Mapping

import astropy.units as u
import numpy as np

from .._bridge.sighting import Sighting
from .._bridge.sites import is_geocentre, itrs_position
from ..core.earth.rotation import Site
from .written_dates import write_dates

_DECIMALS = {"ra": 5, "dec": 5, "alt": 4, "az": 4, "distance": 8, "illumination": 3}


def summary(sighting: Sighting, values: Mapping[str, u.Quantity]) -> str:
    """Say what is seen, when and from where, and then give a line to each single value."""
    target, instants, location = sighting.chosen.target, sighting.instants, sighting.location
    if small := sighting.chosen.small:
        target = f"{small.size} small bodies" if small.shape else small.label(0)
    elif not isinstance(target, str):
        target = "stars" if sighting.chosen.shape else "a star"

    if not sighting.time.isscalar:
        when = f"{sighting.time.size} times"
    elif not len(instants):
        when = "no valid time"
    else:
        when = f"{write_dates(instants.ut1[:1], 'auto', False)[0]} UT"

    if location is not None and not location.isscalar:
        where = f"{location.size} sites"
    else:
        where = _place(np.zeros(3) if location is None else itrs_position(location))

    heading = f"<Observation of {target} at {when} from {where}"
    if sighting.shape:
        return f"{heading}, shape {sighting.shape}>"
    lines = [
        f"  {name:13}{_number(value):.{_DECIMALS.get(name, 2)}f} {value.unit}".rstrip()
        for name, value in values.items()
    ]
    return "\n".join([heading, *lines]) + ">"


def _place(itrs: np.ndarray) -> str:
    if is_geocentre(itrs):
        return "the geocentre"
    if np.isnan(itrs).any():
        return "no valid site"
    lon, lat = np.degrees(Site(itrs).geodetic).round(4).tolist()
    return f"{abs(lat):.4f} {'NS'[lat < 0]}, {abs(lon):.4f} {'EW'[lon < 0]}"


def _number(value: u.Quantity) -> float:
    return float(getattr(value, "unmasked", value).value)  # a masked value is NaN beneath
