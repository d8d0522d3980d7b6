"""Telling a J2000 or B1950 that a user gave to one of these frames from one that was carried along.

During a transform astropy builds the target anew, and fills in what it lacks from the source,
defaults included. The frame therefore marks a standard epoch that it holds, and a transform trusts
only one that arrives marked. The mark is a ``location`` at the geocentre: that is where a
`~astropy.time.Time` without one is anyway, and it survives every copy and file format.
"""

import astropy.units as u
import numpy as np
from astropy.coordinates import FK4, GCRS, EarthLocation
from astropy.time import Time

J2000, B1950 = GCRS().obstime, FK4().equinox  # the very objects that astropy uses as defaults

_GEOCENTRE = EarthLocation.from_geocentric(0, 0, 0, u.m)
_WITHIN_DAYS = 1e-3  # the same epoch in any time scale


def _is_at(time: Time, epochs: tuple[Time, ...]) -> np.ndarray:
    plain = time.unmasked if time.masked else time
    gaps = [(plain.jd1 - epoch.jd1) + (plain.jd2 - epoch.jd2) for epoch in epochs]
    return np.any(np.abs(gaps) < _WITHIN_DAYS, axis=0)


def _is_marked(time: Time) -> bool:
    return time.location is not None and bool(np.all(time.location == _GEOCENTRE))


def is_unmarked(time: object, *epochs: Time) -> bool:
    """Whether a time is one of the epochs, and has not yet been given to one of these frames."""
    return (
        isinstance(time, Time)
        and time.size > 0
        and bool(_is_at(time, epochs).all())
        and not _is_marked(time)
    )


def marked(time: Time, *epochs: Time) -> Time:
    """Return a marked copy of a time that holds one of the epochs; any other time as it is."""
    if not _is_at(time, epochs).any() or _is_marked(time):
        return time
    copy = Time(time.jd1, time.jd2, format="jd", scale=time.scale, location=_GEOCENTRE)
    copy.format, copy.precision = time.format, time.precision
    return copy


def are_identical(first: object, second: object) -> bool:
    """Whether two times hold the same numbers in the same scale."""
    return first is second or (
        isinstance(first, Time)
        and isinstance(second, Time)
        and first.scale == second.scale
        and np.array_equal(first.jd1, second.jd1)
        and np.array_equal(first.jd2, second.jd2)
    )
