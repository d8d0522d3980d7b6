"""Instants as the clocks of a time zone show them."""

from datetime import UTC, datetime, timedelta, tzinfo

import erfa
import numpy as np
from astropy.time import Time

from ._bridge.time import Instants, is_in_utc_years, utc_of
from ._text.written_dates import day_and_ticks
from ._text.zones import Zone

__all__ = ["to_datetime"]

_MICROSECONDS = 10**6
_LAST_OF_A_DAY = 86400 * _MICROSECONDS - 1
_FIRST_DAY, _FIRST_DAY_NUMBER = datetime(1, 1, 1, tzinfo=UTC), 1721426


def to_datetime(time: Time, timezone: tzinfo | str | None = None) -> datetime | np.ndarray | None:
    """Return what the clocks of a zone show, for a `~astropy.time.Time` in any scale.

    The clock is UTC from 1960 to 2100, and Universal Time (UT1) outside those years. So an event
    has the same local time in every table, whether that is in UTC or in TT.

    Parameters
    ----------
    time : `~astropy.time.Time`
        Of any shape, such as a column of one of the almanac's tables.
    timezone : `~datetime.tzinfo` or str, optional
        Or text such as ``"Europe/Paris"`` or ``"-03:00"``. By default UTC.

    Returns
    -------
    `~datetime.datetime` or `~numpy.ndarray` of them
        Aware, to the microsecond, and with the shape of `time`. A masked or NaN time gives None.
        Python's dates are always Gregorian. They have no leap second, so a time within one
        becomes 23:59:59.999999 UTC.

    Raises
    ------
    ValueError
        Before AD 1, where Python has no dates: use `format_historical`.
    """
    rules = UTC if timezone is None else Zone(timezone).rules
    instants = Instants(time)
    numbers, ticks = _greenwich_clock(instants)
    try:
        moments = [
            (_FIRST_DAY + timedelta(number - _FIRST_DAY_NUMBER, 0, tick)).astimezone(rules)
            for number, tick in zip(numbers.tolist(), ticks.tolist(), strict=True)
        ]
    except OverflowError:
        raise ValueError(
            "Python's datetime holds only the years 1 to 9999: use astropy_bdl.format_historical."
        ) from None
    rows = instants.spread(np.arange(len(moments), dtype=float))
    return np.array([*moments, None])[np.nan_to_num(rows, nan=-1).astype(int)]


def _greenwich_clock(instants: Instants) -> tuple[np.ndarray, np.ndarray]:
    """Return Julian day numbers, and microseconds from midnight."""
    utc = utc_of(instants.tt)
    is_utc = is_in_utc_years(utc)
    numbers, ticks = day_and_ticks(utc if is_utc.all() else instants.ut1, _MICROSECONDS)
    *date, clock, _ = erfa.ufunc.d2dtf(b"UTC", 6, *utc[is_utc].jd)
    seconds = 3600 * clock["h"].astype(np.int64) + 60 * clock["m"] + clock["s"]
    numbers[is_utc] = np.add(*erfa.ufunc.cal2jd(*date)[:2]) + 0.5
    ticks[is_utc] = np.minimum(seconds * _MICROSECONDS + clock["f"], _LAST_OF_A_DAY)
    return numbers, ticks
