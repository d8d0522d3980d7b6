"""The Earth's orientation as the user has set it, or else as astropy has it at hand.

Nothing here opens astropy's table, looks a date up in it or converts a time scale through astropy,
because each of those can start a download.
"""

import threading
from dataclasses import replace
from functools import cache, cached_property, partial

import astropy.units as u
import erfa
import numpy as np
from astropy.time import Time
from astropy.utils import iers

from ..core.earth.rotation import Measurements
from ..core.math.dates import Dates
from .own_delta_t import OWN_DELTA_T, own_delta_t

_UNITS = {"MJD": u.day, "UT1_UTC": u.s, "PM_x": u.arcsec, "PM_y": u.arcsec}
_lock = threading.Lock()
_converted: list[tuple[iers.IERS, int, Measurements]] = []


class _UsersTable(iers.earth_orientation_table):
    """A view of astropy's setting that gives None where astropy would open its default."""

    @classmethod
    def validate(cls, value: iers.IERS | None) -> iers.IERS | None:
        return value


@cache
def load_leap_seconds() -> None:
    """Tell ERFA of newer leap seconds in the installed list, as astropy does on first using UTC."""
    month, year, offset = np.loadtxt(iers.IERS_LEAP_SECOND_FILE, usecols=(2, 3, 4), unpack=True)
    if offset[-1] > erfa.leap_seconds.get()["tai_utc"][-1]:
        erfa.leap_seconds.update(
            np.array(list(zip(year, month, offset, strict=True)), erfa.dt_eraLEAPSECOND)
        )


@cache
def _installed_table() -> iers.IERS:
    return iers.IERS_Auto.read(iers.IERS_A_FILE)


def _measurements_in(table: iers.IERS) -> Measurements:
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


class Setting:
    """The table and the Delta T in force now. The table is read only if it is needed.

    `rows`, from `rows_near`, stand in for the table.
    """

    def __init__(self, rows: np.ndarray | None = None) -> None:
        self.own_delta_t, self._given = OWN_DELTA_T.get(), _UsersTable.get()
        if rows is not None:
            self._given = iers.IERS(list(rows), names=list(_UNITS), units=_UNITS)
        elif self._given is None:
            self._given = iers.IERS_Auto.iers_table

    @cached_property
    def _table(self) -> iers.IERS:
        if self._given is not None:
            return self._given
        with _lock:
            return _installed_table()

    @cached_property
    def measurements(self) -> Measurements:
        """The table's values, with the user's Delta T if there is one."""
        measured = _measurements_in(self._table)
        if not self.own_delta_t:
            return measured
        return replace(measured, own_delta_t=partial(own_delta_t, self.own_delta_t))

    def rows_near(self, dates: Dates) -> np.ndarray:
        """Return all of the table that these dates need, by (column, row)."""
        columns = np.array([self._table[name].to_value(unit) for name, unit in _UNITS.items()])
        after, last = np.searchsorted(columns[0], dates.days + erfa.DJM00), len(self._table) - 1
        near = np.unique(after)[:, None] + np.arange(-2, 2)
        return columns[:, np.union1d(np.clip(near, 0, last), [0, last])]

    def ut1_minus_utc(self, utc: Dates) -> np.ndarray:
        """Interpolate UT1 - UTC in seconds, holding the table's ends as astropy does."""
        days, values = self._table["MJD"].to_value(u.day), self._table["UT1_UTC"].to_value(u.s)
        place = np.interp(utc.days + erfa.DJM00, days, np.arange(len(days)))
        row = place.astype(int)
        change = values[np.minimum(row + 1, len(days) - 1)] - values[row]
        return values[row] + (place - row) * (change - np.rint(change))


def measurements() -> Measurements:
    """Return the values in force now."""
    return Setting().measurements


def stored_ut1_minus_utc(time: Time) -> np.ndarray | None:
    """Return the ``delta_ut1_utc`` that a time holds, which its user or astropy has put there."""
    # The public attribute would look a missing value up, and write it to the caller's Time.
    seconds = getattr(time, "_delta_ut1_utc", None)
    return None if seconds is None else np.array(getattr(seconds, "unmasked", seconds), float)
