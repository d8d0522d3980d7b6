"""Telling a J2000 or B1950 that a user gave to one of these frames from one that was carried along.

During a transform astropy builds the target anew, and fills in what it lacks from the source,
defaults included. The frame therefore marks a standard epoch that it holds, and a transform trusts
only one that arrives marked. The mark is a ``delta_tdb_tt`` that is the true value, rounded to a
whole number of steps of about a nanosecond. It survives copies, pickles, ECSV and FITS, and astropy
drops it from any time that is derived from this one.

Files of release 0.2 have a ``location`` at the geocentre as their mark, which is still recognised.
"""

import erfa
import numpy as np
from astropy.coordinates import FK4, GCRS
from astropy.time import Time

from .._bridge.sites import is_geocentre, itrs_position
from .._bridge.time import Instants, utc_of

J2000, B1950 = GCRS().obstime, FK4().equinox  # the very objects that astropy uses as defaults

_STEP = 2.0**-30  # in seconds
# In TT or TDB, asking for a missing value would compute it. In these scales it raises.
_PROBES = {"tt": "tcg", "tdb": "tcb"}
_WITHIN_DAYS = 1e-3  # the same epoch in any time scale


def _is_at(time: Time, epochs: tuple[Time, ...]) -> np.ndarray:
    plain = time.unmasked if time.masked else time
    gaps = [(plain.jd1 - epoch.jd1) + (plain.jd2 - epoch.jd2) for epoch in epochs]
    return np.any(np.abs(gaps) < _WITHIN_DAYS, axis=0)


def _has_old_mark(time: Time) -> bool:
    return time.location is not None and bool(is_geocentre(itrs_position(time.location)).all())


def _has_mark(time: Time, is_at: np.ndarray) -> bool:
    probe = time.replicate() if time.isscalar else time[is_at]
    try:
        steps = np.asarray(getattr(probe, _PROBES.get(time.scale, time.scale)).delta_tdb_tt) / _STEP
    except ValueError:
        return False
    return bool(np.all((steps == np.rint(steps)) & (steps != 0)))


def _tdb_minus_tt(time: Time) -> np.ndarray:
    """Return it in seconds, as astropy would, but without its warning for years before UTC."""
    instants = Instants(time)
    x, y, z = np.zeros(3)
    if time.location is not None:
        x, y, z = instants.select(itrs_position(time.location), (3,)).T * (erfa.DAU / 1e3)
    from_midnight = (utc_of(instants.tt).fraction + 0.5) % 1
    site = np.arctan2(y, x), np.hypot(x, y), z
    return np.nan_to_num(instants.spread(erfa.ufunc.dtdb(*instants.tt.jd, from_midnight, *site)))


def is_unmarked(time: object, *epochs: Time) -> bool:
    """Whether a time is one of the epochs, and has not yet been given to one of these frames."""
    return (
        isinstance(time, Time)
        and time.size > 0
        and bool((is_at := _is_at(time, epochs)).all())
        and not (_has_old_mark(time) or _has_mark(time, is_at))
    )


def marked(time: Time, *epochs: Time) -> Time:
    """Return a marked copy of a time that holds one of the epochs; any other time as it is."""
    if not (is_at := _is_at(time, epochs)).any() or _has_mark(time, is_at):
        return time
    location = None if _has_old_mark(time) else time.location
    copy = Time(time.jd1, time.jd2, format="jd", scale=time.scale, location=location)
    copy.format, copy.precision = time.format, time.precision
    copy.delta_tdb_tt = np.rint(_tdb_minus_tt(copy) / _STEP) * _STEP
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
