"""How long each target of a list can be observed, night by night."""

from contextlib import suppress
from typing import Any, NamedTuple

import astropy.units as u
import numpy as np
from astropy.coordinates import EarthLocation
from astropy.table import QTable

from .._bridge.portable import PortableTable
from .._bridge.target_lists import TargetList
from .._text.zones import Timezone
from ..core.events.daily import TWILIGHTS
from ..core.events.windows import Stretches as MemberStretches
from ..core.events.windows import highest
from ..observation import NoSuchValueError, observe
from ._arguments import one_target
from ._columns import masked_where_nan
from ._observatory import Day, HorizonLike, Observatory, days_of, horizon_in_words, instants
from ._pairs import Pairs
from ._span import Span
from ._windows import windows

DARKNESS = TWILIGHTS["astronomical"] * u.deg
_ROUNDING = 1e-8  # days: the ends of windows are whole milliseconds
_AT_BEST = {"alt": u.deg, "airmass": u.one, "moon_distance": u.deg, "magnitude": u.mag}


class Limits(NamedTuple):
    """The keywords of `windows`."""

    horizon: HorizonLike = None
    max_airmass: float | None = None
    max_sun_alt: u.Quantity | None = DARKNESS
    min_moon_distance: u.Quantity | None = None

    def in_words(self) -> str:
        """Say what makes an hour usable."""
        horizon, airmass, sun, moon = self
        parts = ["up" if horizon is None else f"up ({horizon_in_words(horizon)})"]
        if airmass is not None:
            parts.append(f"airmass at most {airmass:g}")
        parts.append("day or night" if sun is None else f"Sun below {sun.to_value(u.deg):g} deg")
        if moon is not None:
            parts.append(f"at least {moon.to_value(u.deg):g} deg from the Moon")
        return ", ".join(parts)


class Stretches(NamedTuple):
    """Windows that each lie within one night: the target's row, and days of TT from J2000."""

    row: np.ndarray
    start: np.ndarray
    stop: np.ndarray
    best: np.ndarray
    alt: np.ndarray


def plan(
    targets: Any,
    first: Day,
    last: Day,
    location: EarthLocation,
    timezone: Timezone = None,
    *,
    horizon: HorizonLike = None,
    max_airmass: float | None = None,
    max_sun_alt: u.Quantity | None = DARKNESS,
    min_moon_distance: u.Quantity | None = None,
    calendar: str = "auto",
    ephemeris: str | None = None,
) -> QTable:
    """Sum up the `windows` of each target in each night.

    Parameters
    ----------
    targets : mapping, `~astropy.table.QTable` or `~astropy_bdl.SmallBody`
        Targets by their labels, the table of `~astropy_bdl.read_targets`, or an array of orbits.
    first, last, location, timezone, calendar, ephemeris
        As for `nights`.
    horizon, max_airmass, max_sun_alt, min_moon_distance
        As for `windows`, but by default only astronomical darkness counts. ``max_sun_alt=None``
        counts daylight too. The Moon itself is free of `min_moon_distance`.

    Returns
    -------
    `~astropy.table.QTable`
        A row for each target in each night, night by night: ``night``, the date of its evening;
        ``name``; ``duration``, the usable hours; the number of ``windows``, with the ``start`` of
        the first and the ``stop`` of the last; and ``best``, when the target is highest in them.
        ``alt`` (without refraction), ``airmass``, ``moon_distance`` and ``magnitude`` hold then.
        A target that cannot be observed has a duration of zero, and the rest masked. A star's
        magnitude is masked too.
    """
    observatory = Observatory.of(location, timezone, calendar, ephemeris)
    dates = observatory.read_dates(first, last, of_nights=True)
    limits = Limits(horizon, max_airmass, max_sun_alt, min_moon_distance)
    return table_of_plan(TargetList(targets), observatory, dates, limits)


def table_of_plan(
    targets: TargetList, observatory: Observatory, dates: range, limits: Limits
) -> QTable:
    """Return the table of `plan`."""
    noons = observatory.edges(dates, of_nights=True)
    sun, count = one_target("sun", observatory.ephemeris), len(targets)
    begin, end = instants(noons[[0, -1]])
    span = Span(begin, end, [sun], events_per_day=count)
    found = stretches(targets, observatory, noons, limits)

    size = len(dates) * count
    cells = np.searchsorted(noons[1:-1], (found.start + found.stop) / 2) * count + found.row
    start, stop, best = np.full((3, size), np.nan)
    np.fmin.at(start, cells, found.start)
    np.fmax.at(stop, cells, found.stop)
    order = np.lexsort((-found.alt, cells))
    chosen = order[np.diff(cells[order], prepend=-1) > 0]
    best[cells[chosen]] = found.best[chosen]
    columns = {
        "night": np.repeat(observatory.write_dates(np.array(dates)), count),
        "name": np.tile(np.array(targets.labels, str), len(dates)),
        "duration": np.bincount(cells, 24 * (found.stop - found.start), size) * u.h,
        "windows": np.bincount(cells, minlength=size),
        **{"start": span.time(start), "stop": span.time(stop), "best": span.time(best)},
        **_at_best(targets, observatory, best.reshape(len(dates), count)),
    }
    is_real = np.repeat(np.diff(noons) > 0, count)  # a zone can skip a date
    table = PortableTable(columns, copy=False)
    return table if is_real.all() else table[is_real]


def stretches(
    targets: TargetList, observatory: Observatory, noons: np.ndarray, limits: Limits
) -> Stretches:
    """Return the windows of all targets, cut at each noon."""
    begin, end = instants(noons[[0, -1]])
    site, ephemeris = observatory.site, observatory.ephemeris
    parts = [np.empty((5, 0))]
    for rows, target in targets.groups:
        is_moon = isinstance(target, str) and target == "moon"
        keywords = limits._asdict() | ({"min_moon_distance": None} if is_moon else {})
        found = windows(target, begin, end, site, ephemeris=ephemeris, **keywords)
        members = np.array(found["index"] if "index" in found.colnames else [0] * len(found), int)
        start, stop, best = (days_of(found[name]) for name in ("start", "stop", "best"))
        alt = found["alt"].value
        if np.any(noons[1:-1].searchsorted(start) != noons[1:-1].searchsorted(stop)):
            members, start, stop = pieces = _cut(MemberStretches(members, start, stop), noons)
            best, radians = highest(Pairs(target, begin, end, site, ephemeris).watch, pieces)
            alt = np.degrees(radians)
        parts.append(np.array([rows[members], start, stop, best, alt]))
    row, *others = np.hstack(parts)
    return Stretches(row.astype(int), *others)


def _cut(whole: MemberStretches, noons: np.ndarray) -> MemberStretches:
    """Return a piece of each window for each night that it reaches."""
    first, last = (noons[1:-1].searchsorted(days) for days in (whole.start, whole.stop))
    counts = last - first + 1
    rows = np.repeat(np.arange(len(counts)), counts)
    nights = np.arange(len(rows)) + (last + 1 - counts.cumsum())[rows]
    start, stop = (
        np.fmax(whole.start[rows], noons[nights]),
        np.fmin(whole.stop[rows], noons[nights + 1]),
    )
    order = np.lexsort((start, whole.member[rows]))
    order = order[(stop - start)[order] > _ROUNDING]
    return MemberStretches(whole.member[rows][order], start[order], stop[order])


def _at_best(targets: TargetList, observatory: Observatory, best: np.ndarray) -> dict[str, Any]:
    values = {name: np.full(best.shape, np.nan) for name in _AT_BEST}
    for rows, target in targets.groups:
        is_usable = np.isfinite(best[:, rows])
        if not is_usable.any():
            continue
        time = instants(np.where(is_usable, best[:, rows], np.nanmin(best[:, rows])))
        seen = observe(target, time, observatory.site, observatory.ephemeris)
        found = {"alt": seen.alt, "airmass": seen.airmass, "moon_distance": seen.separation("moon")}
        with suppress(NoSuchValueError):
            found["magnitude"] = seen.magnitude
        for name, value in found.items():
            values[name][:, rows] = np.where(is_usable, value.to_value(_AT_BEST[name]), np.nan)
    return {name: masked_where_nan(values[name].ravel(), unit) for name, unit in _AT_BEST.items()}
