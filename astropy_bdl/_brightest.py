"""The bright objects among many orbits."""

import astropy.units as u
import erfa
import numpy as np
from astropy.time import Time

from ._bridge.progress import progress
from ._bridge.small_bodies import LONGEST_SECONDS
from ._bridge.time import Instants
from .observation import observe
from .small_bodies import SmallBody

_DAYS_BETWEEN_LOOKS = 2.0
_EARTH_AT_MOST = 1.02  # au from the Sun
_MARGIN = 1.0  # magnitudes, for what the planets do to a perihelion
_CELLS_PER_BLOCK = 1_000_000
_MOST_CELLS = 100_000_000


def brighter_than(
    orbits: SmallBody, magnitude: float, ends: Time, ephemeris: str | None
) -> SmallBody:
    """Return those that the geocentre sees so bright at either end of a span, or between."""
    if not np.isfinite(magnitude):
        raise ValueError(f"The limit must be a magnitude such as 12, not {magnitude}.")
    q = orbits.q.to_value(u.au)
    with np.errstate(divide="ignore"):
        at_best = np.asarray(orbits.H) + 5 * np.log10(q * np.maximum(q - _EARTH_AT_MOST, 0))
    is_comet = np.isfinite(np.asarray(orbits.M1))
    candidates = orbits[is_comet | (at_best <= magnitude + _MARGIN)]

    first, last = Instants(ends).tt.days
    days = np.linspace(first, last, int(np.ceil((last - first) / _DAYS_BETWEEN_LOOKS)) + 1)
    journey = candidates._motions.journey(*np.full((candidates.size, 2), [first, last]).T)
    if candidates.size * len(days) > _MOST_CELLS or journey.seconds > LONGEST_SECONDS:
        raise ValueError(
            f"It would take too long to follow {candidates.size:,} objects through that span: "
            "shorten it, choose a brighter limit or elements of a nearer epoch, or name them."
        )
    time, is_bright = (
        Time(erfa.DJ00, days, format="jd", scale="tt"),
        np.zeros(candidates.size, bool),
    )
    count = max(1, _CELLS_PER_BLOCK // len(days))
    is_long = candidates.size > count
    with progress("Choosing bright ones", candidates.size, is_long) as show:
        for start in range(0, candidates.size, count):
            some = slice(start, min(start + count, candidates.size))
            seen = observe(candidates[some].reshape(-1, 1), time, None, ephemeris)
            is_bright[some] = (seen.magnitude.value <= magnitude).any(axis=1)
            show(some.stop)
    return candidates[is_bright]
