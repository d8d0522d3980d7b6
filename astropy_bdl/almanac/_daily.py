"""Risings, meridian passages and twilight."""

import astropy.units as u
import numpy as np
from astropy.coordinates import EarthLocation
from astropy.table import QTable
from astropy.time import Time

from .._bridge.targets import AnyTarget
from ..core.events.daily import TWILIGHTS
from ..horizon import Horizon, core_horizon
from ._pairs import Pairs


def rise_set(
    target: AnyTarget,
    start: Time,
    stop: Time | u.Quantity,
    location: EarthLocation,
    *,
    horizon: Horizon | u.Quantity | None = None,
    ephemeris: str | None = None,
) -> QTable:
    """Find every rising and setting of a body or a star.

    By default the upper limb touches a level horizon, with 34 arcminutes of refraction, as in the
    tables of the US Naval Observatory. That puts the Sun's centre at -50 arcminutes, and a planet
    or a star at -34. A target that stays up or stays down has no row; `windows` tells which.

    Arrays of targets and of sites broadcast, and each element has the events that it has alone. An
    element that is masked or NaN has none, with a warning.

    Parameters
    ----------
    target : str, `~astropy.coordinates.SkyCoord` or `~astropy_bdl.SmallBody`
        A body's name, stars, comets or asteroids, as for `~astropy_bdl.observe`.
    start : `~astropy.time.Time`
        The first instant.
    stop : `~astropy.time.Time`, `~astropy.units.Quantity` or `~astropy.time.TimeDelta`
        The end, which is left out, or the duration.
    location : `~astropy.coordinates.EarthLocation`
        The site, or an array of them. Its height does not lower the default horizon.
    horizon : `~astropy_bdl.Horizon` or `~astropy.units.Quantity`, optional
        A skyline or the sea; or the altitude of the target's centre at the event, without
        refraction.
    ephemeris : str, optional
        As for `~astropy_bdl.get_body`.

    Returns
    -------
    `~astropy.table.QTable`
        ``time``; ``event``, which is ``rise`` or ``set``; and the azimuth ``az``, in degrees from
        the north through the east. With an array, ``index`` is the flat index into the broadcast
        shape.
    """
    outline = core_horizon(horizon)
    pairs = Pairs(target, start, stop, location, ephemeris)
    watch, span = pairs.watch, pairs.span
    roots = pairs.pick(watch.risings(span.first, span.last, outline))
    az = watch.family(lambda scene: scene.az)(roots.days, roots.member)
    event = np.where(roots.is_rising, "rise", "set")
    return pairs.table(roots, event, az=np.degrees(az) << u.deg)


def meridian(
    target: AnyTarget,
    start: Time,
    stop: Time | u.Quantity,
    location: EarthLocation,
    *,
    ephemeris: str | None = None,
) -> QTable:
    """Find every passage of a body or a star through the meridian, above the horizon or not.

    Parameters
    ----------
    target, start, stop, location, ephemeris
        As for `rise_set`.

    Returns
    -------
    `~astropy.table.QTable`
        ``time``; ``event``, which is ``upper`` at an apparent hour angle of 0 and ``lower`` at 12
        hours; and the altitude ``alt``, in degrees, without refraction. An array adds ``index``.
    """
    pairs = Pairs(target, start, stop, location, ephemeris)
    watch, span = pairs.watch, pairs.span
    roots = pairs.pick(watch.meridian_passages(span.first, span.last))
    alt = watch.family(lambda scene: scene.alt)(roots.days, roots.member)
    event = np.where(roots.is_rising, "upper", "lower")
    return pairs.table(roots, event, alt=np.degrees(alt) << u.deg)


def twilight(
    start: Time, stop: Time | u.Quantity, location: EarthLocation, *, ephemeris: str | None = None
) -> QTable:
    """Find when the Sun's centre is 6, 12 and 18 degrees below the horizon, without refraction.

    Parameters
    ----------
    start, stop, location, ephemeris
        As for `rise_set`.

    Returns
    -------
    `~astropy.table.QTable`
        ``time``, and ``event``: ``civil``, ``nautical`` or ``astronomical``, followed by ``dawn``
        or ``dusk``. A depth that the Sun does not cross has no row. An array adds ``index``.
    """
    pairs = Pairs("sun", start, stop, location, ephemeris, events_per_day=6)
    roots = pairs.pick(pairs.watch.twilights(pairs.span.first, pairs.span.last))
    names = np.array([[f"{name} dusk", f"{name} dawn"] for name in TWILIGHTS])
    return pairs.table(roots, names[roots.level, roots.is_rising.astype(int)])
