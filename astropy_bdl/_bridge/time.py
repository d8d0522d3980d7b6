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
from ..core.earth.tdb import quick_tdb_minus_tt, tdb_minus_tt
from ..core.math.dates import DATES_PER_BLOCK, Dates, in_blocks
from . import iers
from .checks import warn

J2000 = Time("J2000", scale="tt")
"""The epoch J2000.0, 2000-01-01 12:00 TT."""

# From 1960 to the end of 2100, UTC is a clock whose TT is known. Outside, it stands for UT.
UTC_BEGINS_JD = 2436934.5
UTC_ENDS_JD = 2488434.5
_FARTHEST_DAYS = 10_000 * erfa.DJY + 1

Rows = slice | np.ndarray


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


def warn_outside_span(model: str, span: tuple[int, int], first: float, last: float) -> None:
    """Warn if days from J2000 reach outside a model's span of years."""
    start = (span[0] - 2000) * erfa.DJY - 1
    stop = erfa.ufunc.cal2jd(span[1] + 1, 1, 1)[1] - erfa.DJM00
    if first < start or last >= stop:
        message = f"{model} holds from {span[0]} to {span[1]}; its errors grow fast outside."
        warn(message, ValidityWarning)


def warn_of_missing_delta_t(scale: str) -> None:
    """Warn of UTC or UT1 outside the years for which astropy knows their TT."""
    warn(
        f"Outside 1960-2100 astropy keeps {scale.upper()} within about a minute of TT, which "
        "ignores Delta T (13 hours in 2000 BC), so the bodies stand where they are at that TT. "
        "For a date in Universal Time, use astropy_bdl.historical_time.",
        UniversalTimeWarning,
    )


class Instants:
    """The valid elements of a `~astropy.time.Time`, flattened after broadcasting to `shape`."""

    def __init__(
        self, time: Time, shape: tuple[int, ...] | None = None, setting: iers.Setting | None = None
    ) -> None:
        check_time(time)
        self.time = time
        self.shape = time.shape if shape is None else shape
        self.mask = np.broadcast_to(time.mask, self.shape) if time.masked else None
        plain = time.unmasked if time.masked else time
        jd1, jd2 = self._flat(plain.jd1), self._flat(plain.jd2)
        is_valid = np.isfinite(jd1 + jd2)
        if self.mask is not None:
            is_valid &= ~self.mask.ravel()
        self._valid = None if np.count_nonzero(is_valid) == len(is_valid) else is_valid
        if self._valid is not None:
            jd1, jd2 = jd1[is_valid], jd2[is_valid]

        self._own = Dates.from_jd(jd1, jd2)
        days = self._own.days
        if len(days) == 1:
            self._first = self._last = days.item()
        else:
            self._first, self._last = days.min(initial=np.inf), days.max(initial=-np.inf)
        if max(-self._first, self._last) > _FARTHEST_DAYS:
            check_reach(self._own)
        self.setting = setting or iers.Setting()
        self._stored_ut1_minus_utc = iers.stored_ut1_minus_utc(time)

    def __len__(self) -> int:
        return len(self._own)

    def _flat(self, values: np.ndarray | float, tail: tuple[int, ...] = ()) -> np.ndarray:
        if getattr(values, "shape", ()) != self.shape + tail:
            values = np.broadcast_to(values, self.shape + tail)
        return np.asarray(values, float).reshape(-1, *tail)

    def select(self, values: np.ndarray | float, tail: tuple[int, ...] = ()) -> np.ndarray:
        """Return a row for each valid instant, from values that broadcast to ``shape + tail``."""
        return self.valid(self._flat(values, tail))

    def valid(self, rows: np.ndarray) -> np.ndarray:
        """Keep those of the valid instants, from a row for each element of the time."""
        return rows if self._valid is None else rows[self._valid]

    def order(self) -> np.ndarray:
        """Return the rows from the earliest to the latest."""
        return np.argsort(self._own.days, kind="stable")

    def check_span(self, model: str, span: tuple[int, int]) -> "Instants":
        """Warn of dates outside a model's span of years."""
        warn_outside_span(model, span, self._first, self._last)
        return self

    def check(self, model: str, span: tuple[int, int]) -> "Instants":
        """Warn of dates outside a model's span, and of UTC or UT1 whose TT astropy lacks."""
        if self.time.scale in ("utc", "ut1") and not self._are_in_utc_years:
            warn_of_missing_delta_t(self.time.scale)
        return self.check_span(model, span)

    @property
    def _are_in_utc_years(self) -> bool:
        return self._first >= UTC_BEGINS_JD - erfa.DJ00 and self._last < UTC_ENDS_JD - erfa.DJ00

    @cached_property
    def _utc(self) -> Dates:
        if self.time.scale == "utc":
            return self._own
        if self.time.scale != "ut1":
            return utc_of(self.tt)
        iers.load_leap_seconds()
        jd = self._own.jd
        if self._stored_ut1_minus_utc is not None:
            return _converted(jd, erfa.ufunc.ut1utc(*jd, self.select(self._stored_ut1_minus_utc)))
        utc = self._own
        for _ in range(2):  # the first look-up can fall on the wrong side of a leap second
            utc = _converted(jd, erfa.ufunc.ut1utc(*jd, self.setting.ut1_minus_utc(utc)))
        return utc

    @cached_property
    def tt(self) -> Dates:
        """The instants in TT."""
        scale = self.time.scale
        if scale in ("tdb", "tcb"):
            return self.tdb.shifted(-quick_tdb_minus_tt(self.tdb))
        if scale == "tt":
            return self._own
        if scale == "tcg":
            return Dates.from_jd(*erfa.ufunc.tcgtt(*self._own.jd)[:2])
        if scale == "tai":
            return self._own.shifted(erfa.TTMTAI / erfa.DAYSEC)
        return tt_of_utc(self._utc)

    @cached_property
    def tdb(self) -> Dates:
        """The instants in TDB."""
        if self.time.scale == "tdb":
            return self._own
        if self.time.scale == "tcb":
            return Dates.from_jd(*erfa.ufunc.tcbtdb(*self._own.jd)[:2])
        return self.tt.shifted(tdb_minus_tt(self.tt))

    @cached_property
    def _users_delta_t(self) -> np.ndarray | None:
        """TT - UT1 in seconds where the user has set ``delta_ut1_utc``, and NaN elsewhere."""
        if self._stored_ut1_minus_utc is None:
            return None
        stored, utc = self.select(self._stored_ut1_minus_utc), self._utc
        # astropy stores what it looks up in the same place, even millennia before its table.
        is_users = np.abs(stored - self.setting.ut1_minus_utc(utc)) > 1e-6
        if self.time.scale not in ("utc", "ut1") and np.any(is_users & ~is_in_utc_years(utc)):
            warn(
                "This time has a delta_ut1_utc, so the Earth is turned by that and not by Delta T. "
                "Outside 1960-2100, make the time without one, and see astropy_bdl.use_delta_t.",
                UniversalTimeWarning,
            )
        ut1 = _converted(utc.jd, erfa.ufunc.utcut1(*utc.jd, stored))
        return np.where(is_users, self.tt.since(ut1) * erfa.DAYSEC, np.nan)

    @cached_property
    def delta_t(self) -> np.ndarray:
        """TT - UT1 in seconds."""
        seconds, users = self.setting.measurements.delta_t_at(self.tt), self._users_delta_t
        return seconds if users is None else np.where(np.isnan(users), seconds, users)

    @cached_property
    def ut1(self) -> Dates:
        """The Universal Time that turns the Earth: a clock's own reading where it stands for UT."""
        if self.time.scale == "ut1":
            return self._own
        lag = self.delta_t / erfa.DAYSEC
        if self.time.scale == "utc" and not self._are_in_utc_years:
            is_reading = ~is_in_utc_years(self._own)
            if self._users_delta_t is not None:
                is_reading &= np.isnan(self._users_delta_t)
            lag = np.where(is_reading, self.tt.since(self._own), lag)
        return self.tt.shifted(-lag)

    def by_rows(self, function: Callable[[Rows], np.ndarray]) -> np.ndarray:
        """Compute the valid rows in blocks of neighbouring dates; the others are NaN."""
        if len(self) <= DATES_PER_BLOCK:
            return self.spread(function(slice(None)))
        return self.spread(in_blocks(function, self.order()))

    def spread(self, values: np.ndarray) -> np.ndarray:
        """Undo `select`: give rows the time's shape, with NaN where it is not valid."""
        if self._valid is not None:
            valid_values, values = values, np.full((len(self._valid), *values.shape[1:]), np.nan)
            values[self._valid] = valid_values
        return values.reshape(self.shape + values.shape[1:])

    def evaluate(self, function: Callable[[Dates], np.ndarray]) -> np.ndarray:
        """Compute a function of TDB, with the time's shape followed by that of a row."""
        return self.by_rows(lambda rows: function(self.tdb[rows]))

    def quantity(self, values: np.ndarray, unit: u.UnitBase) -> u.Quantity:
        """Attach a unit, and the time's mask, to values whose last axes are the time's."""
        return with_mask(u.Quantity(np.asarray(values), unit, copy=False), self.mask)


def without_repeats(time: Time) -> Time:
    """Undo `numpy.broadcast_to`, which astropy applies to the attributes of a frame."""
    if time.isscalar or all((time.unmasked if time.masked else time).jd1.strides):
        return time
    parts = [time.jd1, time.jd2, time.mask, time.location, getattr(time, "_delta_ut1_utc", 0.0)]
    strides = np.any([np.broadcast_to(part, time.shape).strides for part in parts], axis=0)
    return time[tuple(slice(None if stride else 1) for stride in strides)]


def with_mask(quantity: u.Quantity, mask: np.ndarray | None) -> u.Quantity:
    """Attach a mask that broadcasts, if there is one."""
    if mask is None:
        return quantity
    return Masked(quantity, np.broadcast_to(mask, quantity.shape), copy=True)


def in_tt(time: Time) -> Time:
    """Return ``time.tt``, without astropy's conversion."""
    instants = Instants(time)
    return Time(*map(instants.spread, instants.tt.jd), format="jd", scale="tt")


def tt_of_utc(utc: Dates) -> Dates:
    """Convert UTC to TT."""
    iers.load_leap_seconds()
    return _converted(utc.jd, erfa.ufunc.utctai(*utc.jd)).shifted(erfa.TTMTAI / erfa.DAYSEC)


def utc_of(tt: Dates) -> Dates:
    """Convert TT to UTC."""
    iers.load_leap_seconds()
    tai = tt.shifted(-erfa.TTMTAI / erfa.DAYSEC).jd
    return _converted(tai, erfa.ufunc.taiutc(*tai))


def is_in_utc_years(utc: Dates) -> np.ndarray:
    """Return which readings of a UTC clock are from 1960 to 2100."""
    days = utc.days
    return (days >= UTC_BEGINS_JD - erfa.DJ00) & (days < UTC_ENDS_JD - erfa.DJ00)


def _converted(jd: tuple[np.ndarray, np.ndarray], result: tuple[np.ndarray, ...]) -> Dates:
    """Keep the dates that are before ERFA's calendar, where UTC would equal TAI anyway."""
    jd1, jd2, status = result
    if np.count_nonzero(is_refused := status < 0):
        jd1, jd2 = np.where(is_refused, jd[0], jd1), np.where(is_refused, jd[1], jd2)
    return Dates.from_jd(jd1, jd2)
