"""The almanac's targets and sites, one of each or arrays of them."""

from collections.abc import Collection

import erfa
import numpy as np
from astropy.coordinates import EarthLocation

from .._bridge.sites import itrs_position, require_horizon
from .._bridge.targets import AnyTarget, ChosenTarget
from ..core.earth.rotation import Site
from ..core.sky.apparent import Star

_LOWEST_SITE = 6.3e6 / erfa.DAU
_HIGHEST_SITE = 6.5e6 / erfa.DAU


def in_the_sky(target: AnyTarget, ephemeris: str | None) -> ChosenTarget:
    """Return a body in the Earth's sky, or stars. A single star must have a place."""
    chosen = ChosenTarget(target, ephemeris)
    if isinstance(star := chosen.target, Star):
        if not chosen.shape and not np.isfinite(star.direction.sum() + star.epoch):
            raise ValueError("This star's place or epoch is masked or NaN: pass a valid one.")
    elif chosen.target in ("earth", "earth-moon-barycenter"):
        raise ValueError(f"{chosen.target!r} is not in the Earth's sky: name another body.")
    return chosen


def one_target(target: AnyTarget, ephemeris: str | None) -> ChosenTarget:
    """Return a body in the Earth's sky, or a single star."""
    chosen = in_the_sky(target, ephemeris)
    if chosen.shape:
        raise ValueError("This search takes one star or body, not an array: ask for each in turn.")
    return chosen


def one_body(
    body: AnyTarget, ephemeris: str | None, allowed: Collection[str], events: str, reason: str
) -> tuple[ChosenTarget, str]:
    """Return a body that has such events, and its name."""
    chosen = ChosenTarget(body, ephemeris)
    if not isinstance(chosen.target, str) or chosen.target not in allowed:
        kind = "A comet or an asteroid" if chosen.small else "A star"
        name = repr(chosen.target) if isinstance(chosen.target, str) else kind
        raise ValueError(f"{name} has no {events}: {reason}. Choose from: {', '.join(allowed)}.")
    return chosen, chosen.target


def on_the_ground(location: EarthLocation) -> np.ndarray:
    """Return the ITRS positions of sites on the Earth. Those of an array may be NaN."""
    itrs = itrs_position(location)
    require_horizon(itrs, "This search")
    radius = np.sqrt((itrs * itrs).sum(axis=-1))
    if location.isscalar and np.isnan(radius):
        raise ValueError("This location is masked or NaN: pass a site on the Earth's surface.")
    if np.any(is_off := (radius <= _LOWEST_SITE) | (radius >= _HIGHEST_SITE)):
        which = "This location" if location.isscalar else f"Location {np.argmax(is_off)}"
        raise ValueError(
            f"{which} is not on the Earth's surface: check its units, or make it with "
            "EarthLocation.from_geodetic(lon, lat, height)."
        )
    return itrs


def one_site(location: EarthLocation) -> Site:
    """Return a single site on the Earth."""
    itrs = on_the_ground(location)
    if not location.isscalar:
        raise ValueError("This search takes one site, not an array: ask for each in turn.")
    return Site(itrs[None])
