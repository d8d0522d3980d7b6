"""The span that is searched, and the table of what is found in it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import astropy.units as u
import erfa
import numpy as np
from astropy.table import QTable
from astropy.time import Time, TimeDelta

from .._bridge.masks import has_masked
from .._bridge.portable import PortableTable
from .._bridge.targets import ChosenTarget
from .._bridge.time import (
    UTC_BEGINS_JD,
    UTC_ENDS_JD,
    Instants,
    check_reach,
    check_time,
    tt_of_utc,
    utc_of,
    warn_of_missing_delta_t,
    warn_outside_span,
)
from .._text.written_dates import write_dates
from ..core.earth.rotation import Measurements
from ..core.math.dates import DATES_PER_BLOCK, Dates, in_blocks
from ..core.math.search import Roots

MOST_EVENTS = 10_000_000
_MILLISECONDS_PER_DAY = 1000 * erfa.DAYSEC
# An event's own time, passed back as a start or a stop, counts as equal to it.
_SAME_INSTANT = 1e-6 / erfa.DAYSEC


def one_instant(time: Time, name: str) -> Instants:
    """Refuse anything but a single valid time."""
    check_time(time, name)
    if not time.isscalar:
        raise ValueError(f"{name} must be one time, not an array: ask for each in turn.")
    if not len(instants := Instants(time)):
        raise ValueError(f"{name} is masked or NaN: pass a valid time.")
    return instants


def _stop_of(start: Instants, stop: Time | TimeDelta | u.Quantity) -> Dates:
    if isinstance(stop, Time):
        return one_instant(stop, "stop").tt
    duration = stop.to(u.day) if isinstance(stop, TimeDelta) else stop
    if not (isinstance(duration, u.Quantity) and duration.unit.is_equivalent(u.day)):
        raise TypeError(f"stop must be a Time, or a duration such as 30 * u.day, not {stop!r}.")
    days = np.asarray(duration.to_value(u.day), float)
    if days.ndim or not np.isfinite(days) or has_masked(duration):
        raise ValueError(f"stop must be one finite duration, not {stop!r}.")
    length = Dates.from_days(days)
    end = Dates(start.tt.whole + length.whole, start.tt.fraction + length.fraction)
    check_reach(end)
    return end


class Span:
    """From `start` up to `stop`. `first`, `last` and events are days of TT from J2000.

    `margin` adds so many days at each end. `slack` is the seconds by which rounding errors may move
    an event from one search to the next. One that is so near to an end is put on that end, so that
    two spans which meet at an event's own time agree on which of them has it.
    """

    def __init__(
        self,
        start: Time,
        stop: Time | TimeDelta | u.Quantity,
        targets: Sequence[ChosenTarget],
        events_per_day: float = 0.0,
        margin: float = 0.0,
        slack: float = 0.0,
    ) -> None:
        self._start = one_instant(start, "start")
        self._stop = _stop_of(self._start, stop)
        self.first, self.last = float(self._start.tt.days[0]), float(self._stop.days[0])
        if self._stop.since(self._start.tt)[0] < -_SAME_INSTANT:
            raise ValueError("stop is before start: swap them, or pass a positive duration.")
        if (events := (self.last - self.first) * events_per_day) > MOST_EVENTS:
            raise ValueError(
                f"This span could hold {events:,.0f} events, and the most is ten million: "
                "ask for a shorter span, or fewer targets or sites, at a time."
            )
        years = max(target.span[0] for target in targets), min(target.span[1] for target in targets)
        # The stop is left out, so it may be the first instant after the years that hold.
        warn_outside_span(targets[0].model_name, years, self.first, self.last - 1e-6)
        for end, days in ((start, self.first), (stop, self.last)):
            is_universal = isinstance(end, Time) and end.scale in ("utc", "ut1")
            if is_universal and not are_in_utc_years(np.array([days])):
                warn_of_missing_delta_t(end.scale)
                break
        self._rounded_ends = _rounded(np.array([self.first, self.last])).days.tolist()
        self.first, self.last, self._margin = self.first - margin, self.last + margin, margin
        self.is_in_utc = are_in_utc_years(np.array([self.first, self.last]))
        self._slack = slack / erfa.DAYSEC
        self.first, self.last = self.first - self._slack, self.last + self._slack

    @cached_property
    def measurements(self) -> Measurements:
        """The Earth's orientation. A ``delta_ut1_utc`` of the start shifts it all."""
        measured, start = self._start.setting.measurements, self._start
        if offset := float(start.delta_t[0] - measured.delta_t_at(start.tt)[0]):
            return replace(measured, own_delta_t=lambda tt: measured.delta_t_at(tt) + offset)
        return measured

    def _rounded(self, days: np.ndarray) -> Dates:
        for end in self._rounded_ends:
            reach = 0.5 / _MILLISECONDS_PER_DAY + self._slack + 3 * math.ulp(end)
            days = np.where(np.abs(days - end) <= reach, end, days)
        return _rounded(days)

    def covers(self, days: np.ndarray) -> np.ndarray:
        """Return which events belong to the span."""
        tt = self._rounded(days).shifted(_SAME_INSTANT)
        margin = self._margin
        return (tt.since(self._start.tt) >= -margin) & (tt.since(self._stop) < margin)

    def ticks(self, first: float, last: float, step: float) -> np.ndarray:
        """Return the multiples of a step from midnight, by the table's clock, between two days."""
        begin = Dates.from_days(np.array([first]))
        clock = utc_of(begin) if self.is_in_utc else self.measurements.ut1_of(begin)
        midnight = np.floor(clock.days - 0.5) + 0.5
        elapsed = (clock.days - midnight)[0]
        since = step * np.arange(elapsed // step, (elapsed + 1.01 * (last - first)) / step + 1)
        if self.is_in_utc:  # count in TT, as a day with a leap second is longer
            days = tt_of_utc(Dates.from_days(midnight)).days + since
        else:
            days = self.measurements.tt_of(Dates.from_days(midnight + since)).days
        return days[(days > first) & (days < last)]

    def pick(self, roots: Roots) -> Roots:
        """Keep the roots that belong to the span."""
        is_covered = self.covers(roots.days)
        return Roots(*(column[is_covered] for column in roots))

    def time(self, days: np.ndarray) -> Time:
        """Return a column of times, masked where they are NaN."""
        is_missing = np.isnan(days)
        tt = self._rounded(np.where(is_missing, self.first, days))
        if self.is_in_utc:
            time = Time(*utc_of(tt).jd, format="jd", scale="utc")
            time.format = "iso"
        else:
            time = Time(*tt.jd, format="jd", scale="tt")
        if is_missing.any():
            time[is_missing] = np.ma.masked
        return time

    def table(
        self,
        days: np.ndarray,
        event: np.ndarray,
        *,
        index: Any = None,
        **columns: object,
    ) -> QTable:
        """Return the table of events that belong to the span.

        With `index`, the events are those of several targets or sites, in any order.
        """
        leading = {"time": self.time(days), "event": event}
        if not self.is_in_utc:
            leading["ut"] = self.universal_text(days)
        if index is None:
            return PortableTable(leading | columns, copy=False)
        return in_time_order(leading | columns, days, index)

    def universal_text(self, days: np.ndarray) -> np.ndarray:
        """Return the column ``ut``, which is empty where the days are NaN."""

        def write(days: np.ndarray) -> np.ndarray:
            is_missing = np.isnan(days)
            ut1 = self.measurements.ut1_of(self._rounded(np.where(is_missing, self.first, days)))
            return np.where(is_missing, "", np.array(write_dates(ut1, "auto", False), "U20"))

        return blockwise(write, days)


def in_time_order(columns: dict[str, object], days: np.ndarray, index: np.ndarray) -> QTable:
    """Return a table that ends in ``index``, sorted by the rounded time and then by that."""
    tt = _rounded(days)
    order = np.lexsort((index, tt.fraction, tt.whole))
    return PortableTable(columns | {"index": index}, copy=False)[order]


def are_in_utc_years(days: np.ndarray) -> bool:
    """Return whether all these days of TT are from 1960 up to the start of 2101."""
    jd = utc_of(Dates.from_days(days)).days + erfa.DJ00
    return bool(jd.min() >= UTC_BEGINS_JD - 1e-9 and jd.max() <= UTC_ENDS_JD + 1e-9)


def _rounded(days: np.ndarray) -> Dates:
    """Round to the millisecond, so that a time is the same in every span and in a text file."""
    dates = Dates.from_days(days)
    return Dates(
        dates.whole, np.rint(dates.fraction * _MILLISECONDS_PER_DAY) / _MILLISECONDS_PER_DAY
    )


def blockwise(function: Callable[[np.ndarray], np.ndarray], days: np.ndarray) -> np.ndarray:
    """Compute a column for many events, without large temporaries."""
    if len(days) <= DATES_PER_BLOCK:
        return function(days)
    return in_blocks(lambda rows: function(days[rows]), np.arange(len(days)))
