"""From `~astropy.time.Time` to flat two-part dates, and from flat results back to its shape.

Scales are converted with the ERFA routines that astropy uses, but not through astropy, whose
conversions may download leap seconds or IERS tables.
"""

from collections.abc import Callable
from functools import cached_property

import astropy.units as u
import erfa
import numpy as np
from astropy.time import Time
from astropy.utils.masked import Masked

from .._checks import UniversalTimeWarning, ValidityWarning
from ..core.math.dates import DATES_PER_BLOCK, Dates, in_blocks
from ..core.math.segments import Grid, Interpolated
from . import iers
from .checks import warn

J2000 = Time("J2000", scale="tt")
"""The epoch J2000.0, 2000-01-01 12:00 TT."""

UTC_BEGINS_JD = 2436934.5  # 1960-01-01
_FARTHEST_DAYS = 10_000 * erfa.DJY + 1

Rows = slice | np.ndarray


def _tdb_minus_tt(dates: Dates) -> np.ndarray:
    return erfa.ufunc.dtdb(*dates.jd, 0.0, 0.0, 0.0, 0.0)[:, None] / erfa.DAYSEC


_INTERPOLATED_TDB_MINUS_TT = Interpolated(_tdb_minus_tt, Grid(days=32, coefficients=16), columns=1)


def _tdb_offset(dates: Dates) -> np.ndarray:
    return (_tdb_minus_tt if len(dates) < 16 else _INTERPOLATED_TDB_MINUS_TT)(dates)[:, 0]


def check_time(time: object, name: str = "time") -> None:
    """Refuse anything but a `~astropy.time.Time` that names an instant."""
    if not isinstance(time, Time):
        example = 'Time("2026-12-21 18:00")'
        if isinstance(time, int | float | np.number | np.ndarray):
            example = 'Time(2461396.25, format="jd")'
        raise TypeError(
            f"{name} must be an astropy.time.Time, not {type(time).__name__}: "
            f"pass, for example, {example}."
        )
    if time.scale == "local":
        raise ValueError(
            f"{name} has the scale 'local', which names no instant: use 'utc' or 'tt'."
        )


def check_reach(dates: Dates) -> None:
    """Refuse dates too far from J2000 for any of the theories."""
    distance = np.abs(dates.days)
    if distance.max(initial=0) > _FARTHEST_DAYS:
        raise ValueError(
            f"The year {dates.years[distance.argmax()]:.0f} is more than 10,000 years from J2000, "
            "where these theories mean nothing. Check the time's format, and stay within -4000 to "
            "8000."
        )


class Instants:
    """The valid elements of a `~astropy.time.Time`, flattened after broadcasting to `shape`."""

    def __init__(self, time: Time, shape: tuple[int, ...] | None = None) -> None:
        check_time(time)
        self.time = time
        self.shape = time.shape if shape is None else shape
        self._mask = np.broadcast_to(time.mask, self.shape) if time.masked else None
        plain = time.unmasked if time.masked else time
        jd1, jd2 = self._flat(plain.jd1), self._flat(plain.jd2)
        is_valid = np.isfinite(jd1 + jd2)
        if self._mask is not None:
            is_valid &= ~self._mask.ravel()
        self._valid = None if is_valid.all() else is_valid
        if self._valid is not None:
            jd1, jd2 = jd1[is_valid], jd2[is_valid]

        self._own = Dates.from_jd(jd1, jd2)
        days = self._own.days
        self._first, self._last = days.min(initial=np.inf), days.max(initial=-np.inf)
        check_reach(self._own)

    def _flat(self, values: np.ndarray | float, tail: tuple[int, ...] = ()) -> np.ndarray:
        if np.shape(values) != self.shape + tail:
            values = np.broadcast_to(values, self.shape + tail)
        return np.asarray(values, float).reshape(-1, *tail)

    def select(self, values: np.ndarray | float, tail: tuple[int, ...] = ()) -> np.ndarray:
        """Return a row for each valid instant, from values that broadcast to ``shape + tail``."""
        flat = self._flat(values, tail)
        return flat if self._valid is None else flat[self._valid]

    def check_span(self, model: str, span: tuple[int, int]) -> "Instants":
        """Warn of dates outside a model's span of years."""
        start = (span[0] - 2000) * erfa.DJY - 1
        stop = erfa.ufunc.cal2jd(span[1] + 1, 1, 1)[1] - erfa.DJM00
        if self._first < start or self._last >= stop:
            message = f"{model} holds from {span[0]} to {span[1]}; its errors grow fast outside."
            warn(message, ValidityWarning)
        return self

    def check(self, model: str, span: tuple[int, int]) -> "Instants":
        """Warn of dates outside a model's span, and of UTC before there was any."""
        if self.time.scale in ("utc", "ut1") and self._first + erfa.DJ00 < UTC_BEGINS_JD:
            warn(
                f"Before 1960 astropy takes {self.time.scale.upper()} to be about TT - 32 s, which "
                "ignores Delta T (13 hours in 2000 BC). For a date in Universal Time, use "
                "astropy_bdl.historical_time.",
                UniversalTimeWarning,
            )
        return self.check_span(model, span)

    @cached_property
    def _own_ut1_minus_utc(self) -> np.ndarray | None:
        if (
            self._valid is not None
            or not len(self._own)
            or self._first < iers.measurements().days[0]
        ):
            return None
        seconds = iers.own_ut1_minus_utc(self.time, self._last + erfa.DJM00)
        return None if seconds is None else self.select(seconds)

    @cached_property
    def tt(self) -> Dates:
        """The instants in TT."""
        scale, jd = self.time.scale, self._own.jd
        if scale in ("tdb", "tcb"):
            return self.tdb.shifted(-_tdb_offset(self.tdb))
        if scale == "tt":
            return self._own
        if scale == "tcg":
            return Dates.from_jd(*erfa.ufunc.tcgtt(*jd)[:2])
        if scale in ("utc", "ut1"):
            iers.load_leap_seconds()
            if scale == "ut1":
                seconds = self._own_ut1_minus_utc
                if seconds is None:
                    seconds = iers.tabulated_ut1_minus_utc(self._own.days + erfa.DJM00)
                jd = _unless_refused(jd, erfa.ufunc.ut1utc(*jd, seconds))
            jd = _unless_refused(jd, erfa.ufunc.utctai(*jd))
        return Dates.from_jd(*jd).shifted(erfa.TTMTAI / erfa.DAYSEC)

    @cached_property
    def tdb(self) -> Dates:
        """The instants in TDB."""
        if self.time.scale == "tdb":
            return self._own
        if self.time.scale == "tcb":
            return Dates.from_jd(*erfa.ufunc.tcbtdb(*self._own.jd)[:2])
        return self.tt.shifted(_tdb_offset(self.tt))

    @cached_property
    def delta_t(self) -> np.ndarray:
        """TT - UT1 in seconds."""
        measured = iers.measurements()
        seconds = measured.delta_t_at(self.tt)
        if (own := self._own_ut1_minus_utc) is not None:
            # Whole seconds are the two sides of a leap second.
            change = own - iers.tabulated_ut1_minus_utc(self._own.days + erfa.DJM00)
            seconds -= np.where(np.abs(np.abs(change) - 1) < 1e-6, 0, change)
        return seconds

    def by_rows(self, function: Callable[[Rows], np.ndarray]) -> np.ndarray:
        """Compute the valid rows in blocks of neighbouring dates; the others are NaN."""
        count = len(self._own)
        if count <= DATES_PER_BLOCK:
            values = function(slice(None))
        else:
            order = np.argsort(self._own.days, kind="stable")
            values = in_blocks(function, order)
        if self._valid is not None:
            valid_values, values = values, np.full((len(self._valid), *values.shape[1:]), np.nan)
            values[self._valid] = valid_values
        return values.reshape(self.shape + values.shape[1:])

    def evaluate(self, function: Callable[[Dates], np.ndarray]) -> np.ndarray:
        """Compute a function of TDB, with the time's shape followed by that of a row."""
        return self.by_rows(lambda rows: function(self.tdb[rows]))

    def quantity(self, values: np.ndarray, unit: u.UnitBase) -> u.Quantity:
        """Attach a unit, and the time's mask, to values whose last axes are the time's."""
        quantity = u.Quantity(values, unit, copy=False) if np.ndim(values) else values * unit
        if self._mask is None:
            return quantity
        return Masked(quantity, np.broadcast_to(self._mask, quantity.shape), copy=True)


def _unless_refused(
    jd: tuple[np.ndarray, np.ndarray], result: tuple[np.ndarray, ...]
) -> tuple[np.ndarray, np.ndarray]:
    """Keep the dates that are before ERFA's calendar, where UTC would equal TAI anyway."""
    jd1, jd2, status = result
    return np.where(status < 0, jd[0], jd1), np.where(status < 0, jd[1], jd2)
