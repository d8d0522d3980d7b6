"""``astropy-bdl events``: the sky's calendar, as seen from the geocentre."""

import argparse
from collections.abc import Callable, Iterator
from itertools import combinations

import astropy.units as u
import numpy as np
from astropy.table import QTable, Table, vstack
from astropy.time import Time

from ... import almanac, observe
from ..._bridge.checks import choose
from ..._text.angles import read_degrees
from ..._text.bodies import PLANETS, read_list
from .. import flags
from ..output import chosen_output
from ..output.listing import Field, number_column, text_column
from ..request import Request
from ..search import Search

KINDS = ("phases", "seasons", "oppositions", "elongations", "conjunctions", "eclipses", "transits")
KINDS_ON_REQUEST = ("stations", "apsides")
_YEARS_PER_BLOCK = 10
_EVENT_WIDTH = 36
# The columns of numbers, with their units and the words for them on the screen.
_DETAILS = {
    "separation": (u.deg, "{:.2f} deg apart"),
    "elongation": (u.deg, "{:.1f} deg from the Sun"),
    "distance": (u.au, "{:.4g} au away"),
    "magnitude": (None, "magnitude {:.3f}"),
}
_APSIDES = {
    "moon": {"periapsis": "Moon at perigee", "apoapsis": "Moon at apogee"},
    "earth": {"periapsis": "Earth at perihelion", "apoapsis": "Earth at aphelion"},
}

# Events, and a template or a table of words for their names.
_Found = Iterator[tuple[QTable, str | dict[str, str]]]

SUMMARY = "list the sky's calendar: phases, seasons, planets, eclipses"
EXAMPLES = (
    "--start 2027 --stop 2028",
    "--start '7 BC' --stop '6 BC' --only conjunctions,oppositions",
)


def add_flags(command: argparse.ArgumentParser) -> None:
    """Add the subcommand's flags."""
    add = command.add_argument
    flags.search(command)
    kinds = f"some of {', '.join(KINDS)} (default: all these), {', '.join(KINDS_ON_REQUEST)}"
    add("--only", metavar="KIND", nargs="+", action="extend", help=kinds)
    add("--within", metavar="DEGREES", default="2", help="the widest conjunction (default: 2)")
    flags.timezone(command)
    flags.output(command)
    flags.scale(command)
    flags.shared(command)


def run(request: Request, options: argparse.Namespace) -> None:
    """Do what the options ask."""
    events = Events(request, options)
    chosen_output(options)(events)


class Events:
    """A row for each event, in time order."""

    def __init__(self, request: Request, options: argparse.Namespace) -> None:
        self._request, self._search = request, Search(request.clock, options)
        self._kinds = list(dict.fromkeys(map(_read_kind, read_list(options.only or KINDS))))
        if not self._kinds:
            raise ValueError(f"--only needs one or more of: {', '.join(KINDS + KINDS_ON_REQUEST)}.")
        self._within = read_degrees("--within", options.within)
        if self._within <= 0:
            raise ValueError("--within must be a positive angle in degrees, like 2.")

    @property
    def description(self) -> dict[str, str]:
        """What the columns mean."""
        more = self._search.description
        if "conjunctions" in self._kinds:
            more["within"] = f"{self._within:g} deg, for conjunctions"
        return self._request.describe(**more)

    def blocks(self) -> Iterator[tuple[Table, float]]:
        """Yield the events of some years at a time."""
        for start, stop, done in self._search.pieces(_YEARS_PER_BLOCK):
            finder = _Finder(start, stop, self._request.ephemeris, self._within)
            found = [(kind, *each) for kind in self._kinds for each in getattr(finder, kind)()]
            rows = vstack([self._rows(*each) for each in found])
            yield rows[rows.argsort("jd_tt", kind="stable")], done

    def _rows(self, kind: str, events: QTable, words: str | dict[str, str]) -> Table:
        name = words.format if isinstance(words, str) else words.__getitem__
        columns = {
            **self._search.time_columns(events["time"]),
            "kind": text_column([kind] * len(events), max(map(len, KINDS))),
            "event": text_column(map(name, events["event"].tolist()), _EVENT_WIDTH),
            **{name: number_column(events, name, unit) for name, (unit, _) in _DETAILS.items()},
        }
        return Table(columns)

    def on_screen(self, table: Table) -> list[Field]:
        """Show each event's numbers in words."""
        details = [
            ", ".join(
                words.format(row[name])
                for name, (_, words) in _DETAILS.items()
                if not np.isnan(row[name])
            )
            for row in table
        ]
        return [
            Field("time", table["time"].tolist(), self._search.time_width, "<"),
            Field("event", table["event"].tolist(), _EVENT_WIDTH, "<"),
            Field("", details, 1, "<"),
        ]


def _read_kind(word: str) -> str:
    kinds = KINDS + KINDS_ON_REQUEST
    return choose("kind of event", f"{word}s" if f"{word}s" in kinds else word, kinds)


class _Finder:
    """A method for each kind of event."""

    def __init__(self, start: Time, stop: Time, ephemeris: str, within: float) -> None:
        self._span, self._ephemeris, self._within = (start, stop), ephemeris, within * u.deg

    def _find(self, function: Callable[..., QTable], *bodies: str) -> QTable:
        return function(*bodies, *self._span, ephemeris=self._ephemeris)

    def phases(self) -> _Found:
        yield self._find(almanac.moon_phases), "{} Moon"

    def seasons(self) -> _Found:
        yield self._find(almanac.seasons), "{}"

    def oppositions(self) -> _Found:
        for planet in PLANETS[2:]:
            yield self._find(almanac.oppositions, planet), f"{planet.title()} at opposition"

    def elongations(self) -> _Found:
        for planet in PLANETS[:2]:
            words = f"{planet.title()} at greatest elongation {{}}"
            yield self._find(almanac.elongations, planet), words

    def conjunctions(self) -> _Found:
        # The Moon's glare hides Uranus and Neptune.
        for one, other in (
            *(("moon", bright) for bright in PLANETS[:5]),
            *combinations(PLANETS, 2),
        ):
            events = self._find(almanac.conjunctions, one, other)
            events = events[events["separation"] <= self._within]
            if len(events):
                seen = observe(other, events["time"], ephemeris=self._ephemeris)
                events["elongation"] = seen.elongation
            yield events, f"{one.title()} and {other.title()} in conjunction"

    def eclipses(self) -> _Found:
        yield self._find(almanac.solar_eclipses), "{} solar eclipse"
        events = self._find(almanac.lunar_eclipses)
        events["magnitude"][events["event"] == "penumbral"] = np.nan  # it misses the umbra
        yield events, "{} lunar eclipse"

    def transits(self) -> _Found:
        for planet in PLANETS[:2]:
            yield self._find(almanac.transits, planet), f"transit of {planet.title()}"

    def stations(self) -> _Found:
        for planet in PLANETS:
            yield self._find(almanac.stations, planet), f"{planet.title()} turns {{}}"

    def apsides(self) -> _Found:
        for body, words in _APSIDES.items():
            yield self._find(almanac.apsides, body), words
