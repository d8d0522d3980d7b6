"""Risings, meridian passages and twilight."""

import astropy.units as u
import numpy as np
from astropy.coordinates import EarthLocation, SkyCoord
from astropy.table import QTable
from astropy.time import Time

from .._bridge.checks import finite_scalar
from ..core.events.daily import TWILIGHTS, LocalSky
from ._arguments import one_site, one_target
from ._span import Span, blockwise


def rise_set(
    target: str | SkyCoord,
    start: Time,
    stop: Time | u.Quantity,
    location: EarthLocation,
    *,
    horizon: u.Quantity | None = None,
    ephemeris: str | None = None,
) -> QTable:
    """Find every rising and setting of a body or a star.

    By default the upper limb touches a level horizon, with 34 arcminutes of refraction, as in the
    tables of the US Naval Observatory. That puts the Sun's centre at -50 arcminutes, and a planet
    or a star at -34. A target that stays up or stays down gives an empty table.

    Parameters
    ----------
    target : str or `~astropy.coordinates.SkyCoord`
        A body's name, or one star, as for `~astropy_bdl.observe`.
    start : `~astropy.time.Time`
        The first instant.
    stop : `~astropy.time.Time`, `~astropy.units.Quantity` or `~astropy.time.TimeDelta`
        The end, which is left out, or the duration.
    location : `~astropy.coordinates.EarthLocation`
        One site. Its height does not lower the horizon.
    horizon : `~astropy.units.Quantity`, optional
        The altitude of the target's centre at the event, without refraction.
    ephemeris : str, optional
        As for `~astropy_bdl.get_body`.

    Returns
    -------
    `~astropy.table.QTable`
        ``time``; ``event``, which is ``rise`` or ``set``; and the azimuth ``az``, in degrees from
        the north through the east.
    """
    chosen, site = one_target(target, ephemeris), one_site(location)
    altitude = None if horizon is None else finite_scalar("horizon", horizon, u.rad)
    if altitude is not None and abs(altitude) >= np.pi / 2:
        raise ValueError(f"horizon must lie between -90 and 90 degrees, not at {horizon}.")
    span = Span(start, stop, [chosen], events_per_day=2)
    sky = LocalSky(chosen.model, site, span.measurements)
    days, is_rising, _ = span.pick(sky.risings(chosen.target, span.first, span.last, altitude))
    az = blockwise(lambda days: sky.scene(chosen.target, days).az, days)
    return span.table(days, np.where(is_rising, "rise", "set"), az=np.degrees(az) << u.deg)


def meridian(
    target: str | SkyCoord,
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
        hours; and the altitude ``alt``, in degrees, without refraction.
    """
    chosen, site = one_target(target, ephemeris), one_site(location)
    span = Span(start, stop, [chosen], events_per_day=2)
    sky = LocalSky(chosen.model, site, span.measurements)
    days, is_upper, _ = span.pick(sky.meridian_passages(chosen.target, span.first, span.last))
    alt = blockwise(lambda days: sky.scene(chosen.target, days).alt, days)
    return span.table(days, np.where(is_upper, "upper", "lower"), alt=np.degrees(alt) << u.deg)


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
        or ``dusk``. A depth that the Sun does not cross has no row.
    """
    sun, site = one_target("sun", ephemeris), one_site(location)
    span = Span(start, stop, [sun], events_per_day=6)
    sky = LocalSky(sun.model, site, span.measurements)
    days, is_dawn, depth = span.pick(sky.twilights(span.first, span.last))
    names = np.array([[f"{name} dusk", f"{name} dawn"] for name in TWILIGHTS])
    return span.table(days, names[depth, is_dawn.astype(int)])
