"""Delta T, and dates in Universal Time as historians write them."""

from collections.abc import Sequence

import astropy.units as u
import numpy as np
from astropy.time import Time
from astropy.utils.masked import Masked

from ._bridge import iers
from ._bridge.checks import choose
from ._bridge.time import Instants, check_reach
from ._text.dates import Form, read_date
from ._text.written_dates import write_dates
from .core.earth.calendars import CALENDARS
from .core.earth.delta_t import standard_error
from .core.earth.tdb import quick_tdb_minus_tt
from .core.ephemeris.models import FULL_SPAN
from .core.math.dates import Dates

__all__ = ["delta_t", "delta_t_error", "format_historical", "historical_time"]

MEASURED_SINCE = 1600  # telescopes; before them Delta T rests on eclipses, and is worth showing


def delta_t(time: Time) -> u.Quantity:
    """Return Delta T, which is TT - UT1: how far the Earth's rotation lags a uniform clock.

    The values are the IERS's where astropy's table has them, and before that those of Table S15
    (2020) of Morrison, Stephenson, Hohenkerk and Zawilski, back to -720. The last tabulated value
    is held until 2100. Beyond both ends a long-term parabola takes over, without a jump. See
    `delta_t_error` for the uncertainty.

    Parameters
    ----------
    time : `~astropy.time.Time`
        Of any shape and scale, from -4000 to 8000.

    Returns
    -------
    `~astropy.units.Quantity`
        In seconds.
    """
    instants = Instants(time).check("Delta T", FULL_SPAN)
    return instants.quantity(instants.by_rows(lambda rows: instants.delta_t[rows]), u.s)


def delta_t_error(time: Time) -> u.Quantity:
    """Return the standard error of `delta_t`.

    From -1000 to 1900 this is the cautious figure of NASA's eclipse canon, after Morrison and
    Stephenson (2004). Before and after, it is the random walk of Huber (2000), counted from -500
    and from the end of the IERS's table. Between 1900 and that end it is 0.1 s, an upper bound.

    Parameters
    ----------
    time : `~astropy.time.Time`
        Of any shape and scale, from -4000 to 8000.

    Returns
    -------
    `~astropy.units.Quantity`
        In seconds. It does not follow `use_delta_t`.
    """
    instants = Instants(time).check("Delta T", FULL_SPAN)
    last_measured = Dates.from_days(instants.setting.measurements.days[-1:]).years[0]
    seconds = instants.by_rows(lambda rows: standard_error(instants.tt[rows].years, last_measured))
    return instants.quantity(seconds, u.s)


def historical_time(text: str | Sequence[str] | np.ndarray, calendar: str = "auto") -> Time:
    """Read dates in Universal Time (UT1), and add `delta_t` to make them instants.

    Parameters
    ----------
    text : str or array-like of str
        Such as ``"-135-04-15 05:27"``, ``"136 BC April 15 05:27"``, ``"15 April 136 BC"`` or
        ``"1567-04-09"``; :doc:`/command` lists the forms. Without an era the year is
        astronomical: 0 is 1 BC. Days start at Greenwich midnight, and years on 1 January. An epoch
        such as ``"J2000"``, or a date that ends in ``TT`` or ``TDB``, needs no Delta T.
    calendar : {"auto", "julian", "gregorian"}, optional
        ``"auto"`` is Julian before 1582-10-15, and Gregorian from then on.

    Returns
    -------
    `~astropy.time.Time`
        In TT, with the shape of `text`. It prints as a Julian date, because astropy's own dates are
        always Gregorian; `format_historical` is the way back to text.

    Raises
    ------
    ValueError
        For a day that never existed, or text that could mean two dates, such as ``"04/09/1567"``.
    """
    calendar = choose("calendar", calendar, CALENDARS)
    texts = np.asarray(text, dtype=object)
    # pandas has a method of this name.
    if not callable(mask := getattr(text, "mask", False)) and np.any(mask):
        raise ValueError("Some of these dates are masked: leave them out, or fill them in.")
    days, forms = np.empty((2, texts.size)), np.empty(texts.size, object)
    for row, item in enumerate(texts.flat):
        if not isinstance(item, str | bytes):
            raise TypeError(f"A date must be text such as '-135-04-15 05:27', not {item!r}.")
        reading = read_date(item if isinstance(item, str) else item.decode(), calendar)
        if reading.is_leap_second:
            raise ValueError(
                f"Cannot read the date {item!r}: Universal Time has no 60th second. For a leap "
                "second of UTC, use astropy's Time."
            )
        days[:, row], forms[row] = reading[:2], reading.form
    is_tdb = forms == Form.TDB
    is_universal = ~is_tdb & (forms != Form.TT)
    days[1, is_tdb] -= quick_tdb_minus_tt(Dates(*days[:, is_tdb]))
    universal = iers.measurements().tt_of(Dates(*days[:, is_universal]))
    days[:, is_universal] = universal.whole, universal.fraction
    tt = Dates(*days)
    check_reach(tt)
    return Time(*(part.reshape(texts.shape) for part in tt.jd), format="jd", scale="tt")


def format_historical(time: Time, calendar: str = "auto", *, era: bool = False) -> str | np.ndarray:
    """Write instants as dates in Universal Time (UT1), to the second: undo `historical_time`.

    Parameters
    ----------
    time : `~astropy.time.Time`
        Of any shape and scale, from -4000 to 8000. A time in UT1, or in UTC outside 1960-2100, is
        written as its own reading.
    calendar : {"auto", "julian", "gregorian"}, optional
        As for `historical_time`.
    era : bool, optional
        Write ``"136 BC April 15 05:27:00"``, and not ``"-135-04-15 05:27:00"``.

    Returns
    -------
    str or `~numpy.ndarray` of str
        With the shape of `time`. A masked or NaN time gives an empty string.
    """
    calendar = choose("calendar", calendar, CALENDARS)
    instants = Instants(time).check("Delta T", FULL_SPAN)
    ut = instants.ut1
    texts = np.array([*write_dates(ut, calendar, era), ""])
    rows = instants.by_rows(lambda rows: np.arange(len(ut), dtype=float)[rows])
    written = texts[np.nan_to_num(rows, nan=-1).astype(int)]
    if time.isscalar:
        return str(written)
    return Masked(written, time.mask, copy=True) if time.masked else written
