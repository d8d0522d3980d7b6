"""How far `next_event` looks with each search, and in what windows. Times are days of TT."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import erfa
import numpy as np
from astropy.coordinates import EarthLocation

from .._bridge.models import ephemeris_name
from .._bridge.targets import ChosenTarget
from .._bridge.time import UTC_BEGINS_JD, UTC_ENDS_JD, tt_of_utc
from ..core.ephemeris.models import EPHEMERIDES, FULL_SPAN
from ..core.events.daily import TWILIGHTS
from ..core.events.levels import ROUGH
from ..core.math.dates import Dates
from ._orbits import PHASES, SEASONS

_YEAR = erfa.DJY
_GROWTH = 4
_MOMENT = 0.1 / erfa.DAYSEC
_FARTHEST = 10_000 * _YEAR
_SMALL_BODIES_REACH = 100 * _YEAR  # their paths must be integrated that far


class _Search(NamedTuple):
    """The days of the first window, the years to look through by default, and the events."""

    window: float
    reach: float
    events: tuple[str, ...]


# A reach holds the longest usual wait: the Moon's nodes turn in 19 years, Pluto goes round in 248,
# and Neptune laps it in 495.
SEARCHES = {
    "rise_set": _Search(1.1, 20, ("rise", "set")),
    "meridian": _Search(1.1, 2, ("upper", "lower")),
    "twilight": _Search(1.1, 2, tuple(f"{t} {e}" for t in TWILIGHTS for e in ("dawn", "dusk"))),
    "moon_phases": _Search(30, 1, PHASES),
    "seasons": _Search(_YEAR, 2, SEASONS),
    "apsides": _Search(30, 300, ("periapsis", "apoapsis")),
    "nodes": _Search(30, 300, ("ascending", "descending")),
    "conjunctions": _Search(30, 600, ("conjunction",)),
    "oppositions": _Search(400, 100, ("opposition",)),
    "elongations": _Search(120, 100, ("east", "west")),
    "stations": _Search(120, 100, ("retrograde", "direct")),
    "solar_eclipses": _Search(2 * _YEAR, 12_000, ("partial", "annular", "total", "hybrid")),
    "lunar_eclipses": _Search(2 * _YEAR, 300, ("penumbral", "partial", "total")),
    "transits": _Search(15 * _YEAR, 1000, ("transit",)),
    "occultations": _Search(_YEAR, 300, ("disappearance", "reappearance")),
    "when": _Search(2, 250, ("increasing", "decreasing")),
    "closest": _Search(30, 100, ("closest",)),
    "calendar": _Search(10, 300, ()),
}


def usual_reach(name: str, chosen: list[ChosenTarget], arguments: dict[str, Any]) -> float:
    """Return as many days as can be searched within seconds, up to the longest usual wait."""
    days, location = SEARCHES[name].reach * _YEAR, arguments.get("location")
    is_quick = any(each.target in ("sun", "moon") for each in chosen)
    if name in ("when", "closest") and (location is not None or is_quick):
        days = SEARCHES["rise_set"].reach * _YEAR
    if str(arguments.get("attribute")).strip().lower() in ROUGH:
        days /= 20 if "pressure" in arguments else 8  # refraction is rough at every rising
    if any(each.small for each in chosen):
        days = min(days, _SMALL_BODIES_REACH)
    sizes = [math.prod(each.shape) for each in chosen]
    sizes += [location.size] if isinstance(location, EarthLocation) else []
    return max(days / max([1, *sizes]), min(days, _YEAR + 1))


def _days_at(years: tuple[int, int]) -> list[float]:
    """Return where a span of years begins and ends."""
    return [(years[0] - 2000) * _YEAR, erfa.ufunc.cal2jd(years[1] + 1, 1, 1)[1] - erfa.DJM00]


def last_day(origin: float, days: float) -> float:
    """Return the day so much later, but within the years that hold if the origin is."""
    first, last = _days_at(FULL_SPAN)
    if not first <= origin <= last:
        first, last = -_FARTHEST, _FARTHEST
    return min(max(origin + days, first), last)


def window_edges(
    origin: float, end: float, window: float, reach: float, ephemeris: str | None
) -> Iterator[float]:
    """Yield the far ends of growing windows.

    None holds an end of the years of UTC, so that the scale is that of a short span, or an end of
    the ephemeris, so that an event inside it comes without a warning.
    """
    cuts = tt_of_utc(Dates.from_jd(np.array([UTC_BEGINS_JD, UTC_ENDS_JD]))).days.tolist()
    cuts += [*_days_at(EPHEMERIDES[ephemeris_name(ephemeris)].span), end]
    near, sense = origin, math.copysign(1, end - origin)
    while near != end:
        ahead = [day for day in (near + sense * window, *cuts) if sense * (day - near) > 0]
        yield (near := min(ahead, key=lambda day: sense * day))
        window = max(window, min(window * _GROWTH, reach / _GROWTH))


def short_of_impacts(
    near: float, edges: Iterator[float], chosen: list[ChosenTarget]
) -> Iterator[float]:
    """Also end a window just before a single small body's impact, beyond which a search fails."""
    for far in edges:
        low, high = sorted((near, far))
        for small in (each.small for each in chosen if each.small and not each.shape):
            since, until = (days.item() for days in small.paths.lifetimes(low, high))
            if low < (day := until - _MOMENT if far > near else since + _MOMENT) < high:
                yield day
                break
        yield (near := far)
