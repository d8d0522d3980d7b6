"""The next event of a search, or the last one, without a span."""

from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager, nullcontext
from typing import Any

import astropy.units as u
import erfa
import numpy as np
from astropy.table import QTable, Row
from astropy.time import Time, TimeDelta

from .._bridge.checks import choose, finite_scalar
from .._bridge.iers import stored_ut1_minus_utc
from .._bridge.own_delta_t import use_delta_t
from .._bridge.targets import ChosenTarget
from .._bridge.time import Instants, warn_of_missing_delta_t
from ..history import delta_t, format_historical
from ._calendar import kind_of_event, read_kinds
from ._observatory import instants
from ._reach import SEARCHES, last_day, short_of_impacts, usual_reach, window_edges
from ._span import are_in_utc_years, one_instant

# An event this near to the given time is taken to be the one that the time came from.
_SAME_EVENT = 2.5e-3 / erfa.DAYSEC
_HOW_TO_GO_ON = "It may never come. To look further, pass a longer duration as within."


def next_event(
    search: Callable[..., QTable],
    time: Time,
    *,
    event: str | Iterable[str] | None = None,
    within: u.Quantity | None = None,
    **arguments: Any,
) -> Row:
    """Find the first event of a search that is strictly after a time.

    Fed its own answer, it moves on: an event within 2.5 ms of `time` counts as being at it.

    Parameters
    ----------
    search : callable
        Any of the almanac's searches whose table has a ``time``, such as `moon_phases`.
    time : `~astropy.time.Time`
        One instant.
    event : str or list of str, optional
        What the column ``event`` must say, such as ``"full"``. By default any event will do.
    within : `~astropy.units.Quantity` or `~astropy.time.TimeDelta`, optional
        How long to look for. The default depends on the search: see :doc:`/events`. For
        `calendar`, an angle is passed on as its own ``within``.
    **arguments
        The search's arguments but ``start`` and ``stop``, by name, such as ``location=``.

    Returns
    -------
    `~astropy.table.Row`
        The row that a short span about the event would give. With arrays of targets or sites it is
        the first event of any of them.

    Raises
    ------
    LookupError
        If there is no such event. The message says how far the search went.
    """
    return _nearest(search, time, 1, event, within, arguments)


def previous_event(
    search: Callable[..., QTable],
    time: Time,
    *,
    event: str | Iterable[str] | None = None,
    within: u.Quantity | None = None,
    **arguments: Any,
) -> Row:
    """Find the last event of a search that is strictly before a time.

    Parameters
    ----------
    search, time, event, within, **arguments
        As for `next_event`.

    Returns
    -------
    `~astropy.table.Row`

    Raises
    ------
    LookupError
        If there is no such event.
    """
    return _nearest(search, time, -1, event, within, arguments)


def _nearest(
    search: Callable[..., QTable],
    time: Time,
    sense: int,
    event: str | Iterable[str] | None,
    within: Any,
    arguments: dict[str, Any],
) -> Row:
    name, now = _name_of(search, arguments), one_instant(time, "time")
    if name == "calendar" and isinstance(within, u.Quantity) and within.unit.is_equivalent(u.deg):
        arguments["within"], within = within, None
    given = [arguments[key] for key in ("target", "other", "body") if key in arguments]
    chosen = [ChosenTarget(target, arguments.get("ephemeris")) for target in given]
    wanted, usual = _wanted(name, event, arguments), usual_reach(name, chosen, arguments)
    reach = usual if within is None else _days_of(within)
    if time.scale in ("utc", "ut1") and not are_in_utc_years(now.tt.days):
        warn_of_missing_delta_t(time.scale)

    origin = float(now.tt.days[0])
    end = last_day(origin, sense * reach)
    edges = window_edges(origin, end, SEARCHES[name].window, usual, arguments.get("ephemeris"))
    near = Time(*now.tt.jd, format="jd", scale="tt")[0]
    with _turned_as(now):
        for far in map(instants, short_of_impacts(origin, edges, chosen)):
            start, stop = (near, far)[::sense]
            table = search(start=start, stop=stop, **arguments)
            is_found = sense * Instants(table["time"]).tt.since(now.tt) > _SAME_EVENT
            if wanted:
                is_found &= np.isin(table["event"], wanted)
            if is_found.any():
                return table[np.flatnonzero(is_found)[::sense][:1]][0]
            near = far
        years, date = abs(end - origin) / erfa.DJY, str(format_historical(near)).split()[0]
    raise LookupError(
        f"{name} has no {' or '.join(map(repr, wanted)) or 'event'} in the "
        f"{f'{years:,.0f} years' if years > 1.99 else f'{years * erfa.DJY:.4g} days'} "
        f"{'after this time, up to' if sense > 0 else 'before this time, back to'} {date}. "
        + ("The ephemeris ends there." if end != origin + sense * reach else _HOW_TO_GO_ON)
    )


def _name_of(search: object, arguments: dict[str, Any]) -> str:
    name = getattr(search, "__name__", "")
    if name not in SEARCHES or not getattr(search, "__module__", "").startswith(__package__):
        raise TypeError(
            f"search must be one of the almanac's functions whose table has a time, not "
            f"{name or repr(search)}. Pass the function itself, such as almanac.moon_phases, and "
            f"its arguments by name. Choose from: {', '.join(SEARCHES)}."
        )
    if arguments.keys() & {"start", "stop"}:
        raise TypeError("Pass no start or stop: the search begins at time, and within limits it.")
    return name


def _wanted(name: str, event: str | Iterable[str] | None, arguments: dict[str, Any]) -> list[str]:
    """Return the events as the search spells them, and narrow a calendar to their kinds."""
    if event is None:
        return []
    words = list(event) if isinstance(event, Iterable) and not isinstance(event, str) else [event]
    if not words:
        raise ValueError("event is empty: name one or more, or leave it out for any event.")
    if name == "calendar":
        kinds = kind_of_event()
        if arguments.get("kinds") is not None:
            asked = read_kinds(arguments["kinds"])
            kinds = {text: kind for text, kind in kinds.items() if kind in asked}
        wanted = [choose("event of this calendar", word, kinds) for word in words]
        arguments["kinds"] = [kinds[text] for text in wanted]
        return wanted
    known = SEARCHES[name].events
    if name == "solar_eclipses" and arguments.get("location") is not None:
        known = known[:-1]  # at one site, a hybrid eclipse is either annular or total
    return [choose(f"event of {name}", word, known) for word in words]


def _days_of(within: Any) -> float:
    duration = within.to(u.day) if isinstance(within, TimeDelta) else within
    if (days := finite_scalar("within", duration, u.day)) <= 0:
        raise ValueError(f"within must be a positive duration, such as 30 * u.day, not {within}.")
    return days


def _turned_as(now: Instants) -> AbstractContextManager[None]:
    """Carry a time's own ``delta_ut1_utc`` into every window, as the start of a span does."""
    if stored_ut1_minus_utc(now.time) is None:  # and the IERS table need not be read
        return nullcontext()
    if offset := now.delta_t[0] - now.setting.measurements.delta_t_at(now.tt)[0]:
        return use_delta_t(lambda time: delta_t(time) + offset * u.s)
    return nullcontext()
