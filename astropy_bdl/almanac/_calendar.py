"""The sky's calendar: the events of several searches in one table."""

from collections.abc import Callable, Iterable
from itertools import combinations
from typing import Any, NamedTuple

import astropy.units as u
import numpy as np
from astropy.coordinates import EarthLocation
from astropy.table import QTable
from astropy.time import Time

from .._bridge.checks import choose, finite_scalar
from .._text.bodies import PLANETS, read_list
from ..observation import observe
from ._arguments import one_site, one_target
from ._columns import masked_where_nan
from ._eclipses import lunar_eclipses, solar_eclipses, transits
from ._observatory import days_of
from ._orbits import apsides, conjunctions, elongations, moon_phases, oppositions, seasons, stations
from ._reach import SEARCHES
from ._span import Span
from ._views import Views
from ._when import closest

KINDS = ("phases", "seasons", "oppositions", "elongations", "conjunctions", "eclipses", "transits")
KINDS_ON_REQUEST = ("stations", "apsides", "approaches")
DETAILS = {"separation": u.deg, "elongation": u.deg, "distance": u.au, "magnitude": u.one}
# The Moon's glare hides Uranus and Neptune.
_PAIRS = (*(("moon", bright) for bright in PLANETS[:5]), *combinations(PLANETS, 2))
_USUAL_WIDTH = 2 * u.deg


class _Search(NamedTuple):
    """A search with its bodies, a template or a table for its events' names, and what to watch."""

    function: Callable[..., QTable]
    arguments: tuple[str, ...]
    words: str | dict[str, str]
    watched: tuple[str, ...]

    def name(self, event: str) -> str:
        if isinstance(self.words, dict):
            return self.words[event]
        return self.words.format(*map(str.title, self.arguments), event=event)


def _each(function: Callable[..., QTable], bodies: Iterable[tuple], words: str) -> list[_Search]:
    return [_Search(function, each, words, each) for each in bodies]


_SEARCHES = {
    "phases": [_Search(moon_phases, (), "{event} Moon", ("moon",))],
    "seasons": [_Search(seasons, (), "{event}", ())],
    "oppositions": _each(oppositions, zip(PLANETS[2:]), "{} at opposition"),
    "elongations": _each(elongations, zip(PLANETS[:2]), "{} at greatest elongation {event}"),
    "conjunctions": _each(conjunctions, _PAIRS, "{} and {} in conjunction"),
    "eclipses": [
        _Search(solar_eclipses, (), "{event} solar eclipse", ("sun",)),
        _Search(lunar_eclipses, (), "{event} lunar eclipse", ("moon",)),
    ],
    "transits": _each(transits, zip(PLANETS[:2]), "transit of {}"),
    "stations": _each(stations, zip(PLANETS), "{} turns {event}"),
    "apsides": [
        _Search(apsides, (body,), {"periapsis": near, "apoapsis": far}, watched)
        for body, near, far, watched in (
            ("moon", "Moon at perigee", "Moon at apogee", ("moon",)),
            ("earth", "Earth at perihelion", "Earth at aphelion", ()),
        )
    ],
    "approaches": _each(closest, _PAIRS, "{} and {} at their closest"),
}


def calendar(
    start: Time,
    stop: Time | u.Quantity,
    kinds: str | Iterable[str] | None = None,
    *,
    within: u.Quantity = _USUAL_WIDTH,
    location: EarthLocation | None = None,
    ephemeris: str | None = None,
) -> QTable:
    """List the sky's events of several kinds, in time order, as the geocentre sees them.

    Parameters
    ----------
    start, stop, ephemeris
        As for `rise_set`.
    kinds : str or list of str, optional
        By default ``phases``, ``seasons``, ``oppositions``, ``elongations``, ``conjunctions``,
        ``eclipses`` and ``transits``. ``stations``, ``apsides`` (of the Moon and the Earth) and
        ``approaches`` (the events of `closest`) are listed only on request.
    within : `~astropy.units.Quantity`, optional
        The widest conjunction or approach. They are those of any two planets, and of the Moon with
        Mercury to Saturn.
    location : `~astropy.coordinates.EarthLocation`, optional
        One site, to tell what can be seen from it. The events stay those of the geocentre.

    Returns
    -------
    `~astropy.table.QTable`
        ``time``; ``event``, in words; its ``kind``; and ``separation``, ``elongation``,
        ``distance`` and an eclipse's ``magnitude``, each masked where it does not apply.

        A site adds ``visible``, ``visible_time`` and ``visible_alt``, the altitude then, without
        refraction. An eclipse or a transit is visible if any of it is above the horizon; the time
        is that of the deepest such phase, and ``visible_event`` names an eclipse's phase. Any other
        event is visible if, within 12 hours, its bodies are 5 degrees up with the Sun 6 degrees
        down; the time is the nearest such. Seasons and the Earth's apsides are never visible.
    """
    kinds = read_kinds(kinds)
    if finite_scalar("within", within, u.deg) <= 0:
        raise ValueError(f"within must be a positive angle, like 2 deg, not {within}.")
    if location is not None:
        one_site(location)
    span = Span(start, stop, [one_target("sun", ephemeris)])
    views = None if location is None else Views(span, location, ephemeris)

    parts = []
    for kind in kinds:
        for search in _SEARCHES[kind]:
            events = _find(search, start, stop, within, ephemeris)
            part = {
                "time": days_of(events["time"]),
                "event": np.array([search.name(each) for each in events["event"].tolist()], str),
                "kind": np.full(len(events), kind),
                **{name: _numbers(events, name, unit) for name, unit in DETAILS.items()},
            }
            parts.append(part | (views.of(kind, search.watched, part["time"]) if views else {}))
    rows = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    order = np.argsort(rows["time"], kind="stable")
    columns: dict[str, Any] = {name: column[order] for name, column in rows.items()}
    columns |= {name: masked_where_nan(columns[name], unit) for name, unit in DETAILS.items()}
    if views:
        columns["visible_time"] = span.time(columns["visible_time"])
        columns["visible_alt"] = masked_where_nan(columns["visible_alt"], u.deg)
    return span.table(columns.pop("time"), columns.pop("event"), **columns)


def read_kinds(kinds: str | Iterable[str] | None) -> list[str]:
    """Return each kind of event once, from words in the singular or the plural."""
    known = KINDS + KINDS_ON_REQUEST
    singular = {"approach": "approaches", "apsis": "apsides"} | {k[:-1]: k for k in known}
    words = KINDS if kinds is None else read_list([kinds] if isinstance(kinds, str) else kinds)
    if not words:
        raise ValueError(f"Name one or more kinds of event: {', '.join(known)}.")
    return list(dict.fromkeys(choose("kind of event", singular.get(w, w), known) for w in words))


def _numbers(events: QTable, name: str, unit: u.UnitBase) -> np.ndarray:
    if name not in events.colnames:
        return np.full(len(events), np.nan)
    return u.Quantity(events[name]).to_value(unit)


def kind_of_event() -> dict[str, str]:
    """Return the kind of each event that the calendar can name."""
    return {
        search.name(event): kind
        for kind, searches in _SEARCHES.items()
        for search in searches
        for event in SEARCHES[search.function.__name__].events
    }


def _find(
    search: _Search, start: Time, stop: Time | u.Quantity, within: u.Quantity, ephemeris: str | None
) -> QTable:
    events = search.function(*search.arguments, start, stop, ephemeris=ephemeris)
    if search.function is lunar_eclipses:
        events["magnitude"][events["event"] == "penumbral"] = np.nan  # it misses the umbra
    if len(search.arguments) == 2:
        events = events[events["separation"] <= within]
        if len(events):
            seen = observe(search.arguments[1], events["time"], ephemeris=ephemeris)
            events["elongation"] = seen.elongation
    return events
