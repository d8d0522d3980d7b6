"""The stretches of time in which a target is up and every limit holds."""

from dataclasses import dataclass
from typing import NamedTuple

import erfa
import numpy as np

from ..earth.refraction import altitude_of_airmass
from ..math.brackets import Family
from ..math.search import MemberRoots
from ..sky.scene import SiteScene
from .daily import Watch
from .horizons import AnyHorizon

# Times are rounded to the millisecond, so that a shorter stretch could end where it starts.
_SHORTEST = 1e-3 / erfa.DAYSEC


@dataclass(frozen=True)
class Limits:
    """Angles are in radians, and altitudes are true ones. None is no limit, but for the horizon."""

    horizon: AnyHorizon
    max_airmass: float | None
    max_sun_alt: float | None
    min_moon_distance: float | None


class Stretches(NamedTuple):
    """Days from `start` to `stop`, in the order of the members and then of time."""

    member: np.ndarray
    start: np.ndarray
    stop: np.ndarray


def find_windows(
    watch: Watch,
    first: float,
    last: float,
    limits: Limits,
    lifetimes: tuple[np.ndarray, np.ndarray] | None,
) -> Stretches:
    """Return the windows of each member, cut at `first` and `last` and at its own two days."""
    allowed = [_up(watch, first, last, horizon) for horizon in _horizons(limits)]
    if lifetimes:
        since, until = np.clip(lifetimes, first, last)
        (alive,) = np.nonzero(since < until)
        allowed.append(Stretches(alive, since[alive], until[alive]))
    if limits.max_sun_alt is not None:
        sun, sun_of_member = watch.of_the_sun()
        allowed.append(_copied(_down(sun, first, last, limits.max_sun_alt), sun_of_member))
    if limits.min_moon_distance:
        cosine = np.cos(limits.min_moon_distance)
        margin = watch.family(lambda scene: cosine - _cosine_from_moon(scene))
        allowed.append(_positive(margin, watch.roots(margin, first, last), len(watch), first, last))
    return _common(allowed)


def highest(watch: Watch, windows: Stretches) -> tuple[np.ndarray, np.ndarray]:
    """Return when each window's target is highest in it, and its true altitude then."""
    if not len(windows.member):
        return np.empty(0), np.empty(0)
    peaks = watch.culminations(windows.start.min(), windows.stop.max())
    # Complex numbers sort by their real part first.
    row = np.searchsorted(windows.member + 1j * windows.start, peaks.member + 1j * peaks.days) - 1
    is_inside = (
        (row >= 0) & (windows.member[row] == peaks.member) & (peaks.days < windows.stop[row])
    )
    each = np.arange(len(windows.member))
    rows = np.concatenate([each, each, row[is_inside]])
    days = np.concatenate([windows.start, windows.stop, peaks.days[is_inside]])
    altitudes = watch.family(lambda scene: scene.true_alt)(days, windows.member[rows])
    order = np.lexsort((-altitudes, rows))
    best = order[np.searchsorted(rows[order], each)]
    return days[best], altitudes[best]


def _horizons(limits: Limits) -> list[AnyHorizon]:
    """Return what the target must be above."""
    if limits.max_airmass is None:
        return [limits.horizon]
    altitude = altitude_of_airmass(limits.max_airmass)
    if limits.horizon is None or isinstance(limits.horizon, float):
        return [max(altitude, limits.horizon or 0.0)]
    return [altitude, limits.horizon]


def _cosine_from_moon(scene: SiteScene) -> np.ndarray:
    vectors = scene.apparent, scene.viewpoint.apparent("moon")
    return erfa.ufunc.pdp(*(erfa.ufunc.pn(vector)[1] for vector in vectors))


def _up(watch: Watch, first: float, last: float, horizon: AnyHorizon) -> Stretches:
    roots = watch.risings(first, last, horizon)
    return _positive(watch.clearance(horizon), roots, len(watch), first, last)


def _down(watch: Watch, first: float, last: float, altitude: float) -> Stretches:
    above = watch.clearance(altitude)

    def below(days: np.ndarray, members: np.ndarray) -> np.ndarray:
        return -above(days, members)

    return _positive(below, watch.roots(below, first, last), len(watch), first, last)


def _positive(
    function: Family, roots: MemberRoots, count: int, first: float, last: float
) -> Stretches:
    """Return where a function with these roots is positive."""
    roots = roots.select(np.argsort(roots.member, kind="stable"))
    # A root tells the sign on both its sides, however near it is to an end of the span.
    is_positive = np.zeros(count, bool)
    crossed, firsts = np.unique(roots.member, return_index=True)
    is_positive[crossed] = ~roots.is_rising[firsts]
    if len(steady := np.setdiff1d(np.arange(count), crossed, assume_unique=True)):
        is_positive[steady] = function(np.full(len(steady), first), steady) > 0

    places = np.searchsorted(roots.member, np.arange(count))
    member = np.insert(roots.member, places, np.arange(count))
    start = np.insert(np.clip(roots.days, first, last), places, first)
    stop = np.where(np.diff(member, append=-1) == 0, np.roll(start, -1), last)
    rows = np.insert(roots.is_rising, places, is_positive) & (stop > start)
    return Stretches(member[rows], start[rows], stop[rows])


def _copied(stretches: Stretches, source: np.ndarray) -> Stretches:
    """Give each member k the stretches of member ``source[k]``."""
    first, after = (np.searchsorted(stretches.member, source, side) for side in ("left", "right"))
    member = np.repeat(np.arange(len(source)), after - first)
    rows = np.arange(len(member)) + (after - np.cumsum(after - first))[member]
    return Stretches(member, stretches.start[rows], stretches.stop[rows])


def _common(allowed: list[Stretches]) -> Stretches:
    """Return the intersection."""
    member, start, stop = map(np.concatenate, zip(*allowed, strict=True))
    members, days = np.tile(member, 2), np.concatenate([stop, start])
    order = np.lexsort((days, members))
    members, days = members[order], days[order]
    (rows,) = np.nonzero(np.cumsum(np.where(order < len(stop), -1, 1)) == len(allowed))
    rows = rows[days[rows + 1] - days[rows] >= _SHORTEST]
    return Stretches(members[rows], days[rows], days[rows + 1])
