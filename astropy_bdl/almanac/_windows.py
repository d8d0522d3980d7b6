"""When a target can be observed."""

import astropy.units as u
import erfa
import numpy as np
from astropy.coordinates import EarthLocation
from astropy.table import QTable
from astropy.time import Time

from .._bridge.checks import finite_scalar
from .._bridge.portable import PortableTable
from .._bridge.sighting import Sighting
from .._bridge.targets import AnyTarget
from ..core.events.daily import site_heights
from ..core.events.horizons import clearance
from ..core.events.windows import Limits, find_windows, highest
from ..horizon import Horizon, core_horizon
from ._arguments import one_site
from ._pairs import Pairs
from ._span import in_time_order


def windows(
    target: AnyTarget,
    start: Time,
    stop: Time | u.Quantity,
    location: EarthLocation,
    *,
    horizon: Horizon | u.Quantity | None = None,
    max_airmass: float | None = None,
    max_sun_alt: u.Quantity | None = None,
    min_moon_distance: u.Quantity | None = None,
    ephemeris: str | None = None,
) -> QTable:
    """Find each stretch of time in which a target is up and every limit holds.

    The ends are found as exactly as a rising, to 0.01 s, and are cut at those of the span. So a
    target that is always up has one row for the whole span, and one that is always down has none.

    Parameters
    ----------
    target, start, stop, location, horizon, ephemeris
        As for `rise_set`, arrays included.
    max_airmass : float, optional
        The greatest `~astropy_bdl.Observation.airmass`. It is undefined below a true altitude of
        zero, so any limit keeps the target above that.
    max_sun_alt : `~astropy.units.Quantity`, optional
        The greatest altitude of the Sun's centre, without refraction, such as ``-18 * u.deg`` for
        astronomical darkness. Without it, daylight counts too.
    min_moon_distance : `~astropy.units.Quantity`, optional
        The least apparent angle from the Moon's centre, as the site sees it, whether or not the
        Moon is up.

    Returns
    -------
    `~astropy.table.QTable`
        ``start``; ``stop``; ``duration``, in hours; ``best``, when the target is highest; and its
        altitude ``alt`` then, in degrees, without refraction. Rows are in the order of ``start``.
        Outside 1960-2100 the times are in TT, and ``ut`` is the text of ``start``. An array adds
        ``index``.
    """
    limits = Limits(
        core_horizon(horizon),
        _airmass(max_airmass),
        _angle("max_sun_alt", max_sun_alt, -90, 90),
        _angle("min_moon_distance", min_moon_distance, 0, 180),
    )
    also = ("moon",) if limits.min_moon_distance else ()
    pairs = Pairs(target, start, stop, location, ephemeris, also=also)
    watch, span = pairs.watch, pairs.span
    if also and watch.target == "moon":
        raise ValueError("The Moon is never away from itself: leave out min_moon_distance.")
    found = find_windows(watch, span.first, span.last, limits, pairs.lifetimes)
    best, alt = highest(watch, found)

    first, last = (np.rint(days * (1000 * erfa.DAYSEC)) for days in (found.start, found.stop))
    columns: dict[str, object] = {"start": span.time(found.start), "stop": span.time(found.stop)}
    if not span.is_in_utc:
        columns["ut"] = span.universal_text(found.start)
    columns["duration"] = (last - first) / 3.6e6 << u.hour
    columns |= {"best": span.time(best), "alt": np.degrees(alt) << u.deg}
    if pairs.shape:
        return in_time_order(columns, found.start, pairs.index[found.member])
    return PortableTable(columns, copy=False)


def is_up(
    target: AnyTarget,
    time: Time,
    location: EarthLocation,
    horizon: Horizon | u.Quantity | None = None,
    ephemeris: str | None = None,
) -> np.ndarray:
    """Return whether targets are between a rising and a setting of `rise_set`, from one site.

    Targets and times broadcast as for `~astropy_bdl.observe`. What is masked or NaN is not up.
    """
    outline, height = core_horizon(horizon), site_heights(one_site(location))
    sighting = Sighting(target, time, location, ephemeris, {})
    margin = sighting.compute(
        lambda scene: clearance(outline, scene.target, scene.horizontal, height)
    )
    return np.asarray(margin > 0)


def _airmass(limit: float | None) -> float | None:
    if limit is None:
        return None
    if (airmass := finite_scalar("max_airmass", limit, u.one)) < 1:
        raise ValueError(f"max_airmass must be at least 1, which is the zenith's, not {limit}.")
    return airmass


def _angle(name: str, limit: u.Quantity | None, least: int, most: int) -> float | None:
    if limit is None:
        return None
    if not least <= (degrees := finite_scalar(name, limit, u.deg)) <= most:
        raise ValueError(f"{name} must lie between {least} and {most} degrees, not at {limit}.")
    return float(np.radians(degrees))
