"""Occultations by the Moon."""

import astropy.units as u
import numpy as np
from astropy.coordinates import EarthLocation
from astropy.table import QTable
from astropy.time import Time

from .._bridge.targets import AnyTarget
from ..core.events import occultations as coverings
from ..core.events.encounters import Columns
from ..core.events.observer import Observer
from ..core.sky.apparent import Target
from ._arguments import in_the_sky, on_the_ground
from ._each import Each

_ANGLES = ("position_angle", "moon_alt", "sun_alt")


def occultations(
    target: AnyTarget,
    start: Time,
    stop: Time | u.Quantity,
    location: EarthLocation,
    *,
    ephemeris: str | None = None,
) -> QTable:
    """Find when the Moon hides a star, a small body or a planet's centre, and uncovers it.

    The limb is a circle of 0.272488 Earth radii. Both contacts are listed, by day or by night, if
    the Moon is up at any moment from one to the other.

    Parameters
    ----------
    target : str, `~astropy.coordinates.SkyCoord` or `~astropy_bdl.SmallBody`
        A planet's name, ``"pluto"``, stars or small bodies. Arrays broadcast against the sites.
    start, stop, location, ephemeris
        As for `rise_set`.

    Returns
    -------
    `~astropy.table.QTable`
        ``time``; ``event``, which is ``disappearance`` or ``reappearance``; the target's
        ``position_angle`` on the limb, from the north of date through the east; and ``moon_alt``
        and ``sun_alt``, without refraction. Angles are in degrees. An array adds ``index``.
    """

    def search(observer: Observer, one: Target, first: float, last: float) -> Columns:
        found = coverings.occultations(observer, one, first, last)
        return found | {name: np.degrees(found[name]) for name in _ANGLES}

    chosen, moon = in_the_sky(target, ephemeris), in_the_sky("moon", ephemeris)
    if chosen.target in ("sun", "moon"):
        raise ValueError(
            f"{chosen.target!r} has no occultations: name a planet or pass a star, or use "
            "solar_eclipses or lunar_eclipses."
        )
    on_the_ground(location)
    each = Each([chosen], start, stop, location, also=[moon])
    return each.table(search, **dict.fromkeys(_ANGLES, u.deg))
