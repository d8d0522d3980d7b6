"""The IERS data that astropy has at hand, read without ever starting a download."""

import threading
from functools import cache

import astropy
import astropy.units as u
import erfa
import numpy as np
from astropy.time import Time
from astropy.utils import iers, minversion

from ..core.earth.rotation import Measurements

_lock = threading.Lock()
_converted: list[tuple[iers.IERS, int, Measurements]] = []


@cache
def load_leap_seconds() -> None:
    """Tell ERFA of newer leap seconds in the installed list, as astropy does on first using UTC."""
    month, year, offset = np.loadtxt(iers.IERS_LEAP_SECOND_FILE, usecols=(2, 3, 4), unpack=True)
    if offset[-1] > erfa.leap_seconds.get()["tai_utc"][-1]:
        erfa.leap_seconds.update(
            np.array(list(zip(year, month, offset, strict=True)), erfa.dt_eraLEAPSECOND)
        )


def _opening_downloads() -> bool:
    return (
        not minversion(astropy, "8.0")
        and iers.conf.auto_download
        and iers.IERS_Auto.iers_table is None
    )


@cache
def _installed_table() -> iers.IERS:
    return iers.IERS_Auto.read(iers.IERS_A_FILE)


def _table() -> iers.IERS:
    with _lock:
        return _installed_table() if _opening_downloads() else iers.earth_orientation_table.get()


def measurements() -> Measurements:
    """Return the table that astropy is using."""
    table = _table()
    # astropy lengthens its table in place when it refreshes it.
    for source, length, converted in _converted:
        if source is table and length == len(table):
            return converted
    load_leap_seconds()
    mjd = table["MJD"].to_value(u.day)
    tt_minus_utc = erfa.TTMTAI + erfa.ufunc.dat(*erfa.jd2cal(erfa.DJM0, mjd))[0]
    converted = Measurements(
        days=mjd - erfa.DJM00 + tt_minus_utc / erfa.DAYSEC,
        delta_t=tt_minus_utc - table["UT1_UTC"].to_value(u.s),
        pole=(table["PM_x"].to_value(u.rad), table["PM_y"].to_value(u.rad)),
    )
    _converted[:] = [(table, len(table), converted)]
    return converted


def tabulated_ut1_minus_utc(mjd: np.ndarray) -> np.ndarray:
    """Interpolate UT1 - UTC in seconds, holding the table's ends as astropy does."""
    table = _table()
    days, values = table["MJD"].to_value(u.day), table["UT1_UTC"].to_value(u.s)
    place = np.interp(mjd, days, np.arange(len(days)))
    row = place.astype(int)
    change = values[np.minimum(row + 1, len(days) - 1)] - values[row]
    return values[row] + (place - row) * (change - np.rint(change))


def own_ut1_minus_utc(time: Time, last_mjd: float) -> np.ndarray | None:
    """Return a UTC or UT1 time's ``delta_ut1_utc``, which its user may have set.

    Where it is unset astropy looks it up, so the answer is None wherever that could download.
    """
    if time.scale not in ("utc", "ut1") or time.masked or _opening_downloads():
        return None
    table = _table()
    if not isinstance(table, iers.IERS_Auto):
        if last_mjd >= table["MJD"][-1].value:  # astropy would raise or warn
            return None
    elif iers.conf.auto_download and last_mjd > table.meta["predictive_mjd"]:
        age = Time.now().mjd - table.meta["predictive_mjd"]
        if iers.conf.auto_max_age is not None and age > iers.conf.auto_max_age - 1:
            return None
    try:
        return np.asarray(time.delta_ut1_utc, float)
    except ValueError:  # unset, and astropy finds its predictions too old
        return None
