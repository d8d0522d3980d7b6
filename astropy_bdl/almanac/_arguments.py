"""The almanac's one target and one site."""

from collections.abc import Collection

import erfa
import numpy as np
from astropy.coordinates import EarthLocation, SkyCoord

from .._bridge.sites import itrs_position
from .._bridge.targets import ChosenTarget
from ..core.earth.rotation import Site
from ..core.sky.apparent import Star

_LOWEST_SITE = 6.3e6 / erfa.DAU
_HIGHEST_SITE = 6.5e6 / erfa.DAU


def one_target(target: str | SkyCoord, ephemeris: str | None) -> ChosenTarget:
    """Return a body in the Earth's sky, or a single star."""
    chosen = ChosenTarget(target, ephemeris)
    if chosen.shape:
        raise ValueError("The almanac takes one star, not an array: ask for each in turn.")
    if isinstance(star := chosen.target, Star):
        if not np.isfinite(star.direction.sum() + star.epoch):
            raise ValueError("This star's place or epoch is masked or NaN: pass a valid one.")
    elif chosen.target in ("earth", "earth-moon-barycenter"):
        raise ValueError(f"{chosen.target!r} is not in the Earth's sky: name another body.")
    return chosen


def one_body(
    body: str, ephemeris: str | None, allowed: Collection[str], events: str, reason: str
) -> tuple[ChosenTarget, str]:
    """Return a body that has such events, and its name."""
    chosen = ChosenTarget(body, ephemeris)
    if not isinstance(chosen.target, str) or chosen.target not in allowed:
        name = repr(chosen.target) if isinstance(chosen.target, str) else "A star"
        raise ValueError(f"{name} has no {events}: {reason}. Choose from: {', '.join(allowed)}.")
    return chosen, chosen.target


def one_site(location: EarthLocation) -> Site:
    """Return a single site on the Earth."""
    itrs = itrs_position(location)
    if not location.isscalar:
        raise ValueError("The almanac takes one site, not an array: ask for each in turn.")
    if not _LOWEST_SITE < np.linalg.norm(itrs) < _HIGHEST_SITE:
        raise ValueError(
            "This location is not on the Earth's surface: check its units, or make it with "
            "EarthLocation.from_geodetic(lon, lat, height)."
        )
    return Site(itrs[None])
