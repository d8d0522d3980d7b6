"""``astropy-bdl eclipses``."""

import argparse
from collections.abc import Iterable, Iterator
from itertools import compress
from pathlib import Path

import astropy.units as u
import erfa
import numpy as np
from astropy.coordinates import EarthLocation
from astropy.table import QTable, Row, Table, vstack
from astropy.time import Time

from ... import almanac, delta_t, get_altaz
from ..._bridge.checks import choose
from ..._bridge.time import Instants
from ..._text.bodies import read_list
from .. import flags
from .._charts import Chart
from .._nights import USUAL_HORIZON
from ..output import chosen_output, tracks
from ..output.destination import Destination
from ..output.listing import MISSING, Field, number_column, numbers, text_column
from ..output.progress import with_progress
from ..request import Request
from ..search import Search

EVENTS = {
    "solar": ("total", "annular", "hybrid", "partial"),
    "lunar": ("total", "partial", "penumbral"),
}
WORDS = (*EVENTS, *dict.fromkeys(EVENTS["solar"] + EVENTS["lunar"]))
FINDERS = {"solar": almanac.solar_eclipses, "lunar": almanac.lunar_eclipses}
_CONTACTS = {"solar": ("c1", "c2", "c3", "c4"), "lunar": ("p1", "u1", "u2", "u3", "u4", "p4")}
_YEARS_PER_BLOCK = 100
_NOTES_WIDTH = 60
# The columns of numbers and their units, without a site and with one.
_ANYWHERE = {"magnitude": None, "penumbral_magnitude": None, "gamma": None, "saros": None}
_ANYWHERE |= {"lat": u.deg, "lon": u.deg, "width": u.km, "duration": u.s}
_AT_A_SITE = {"magnitude": None, "penumbral_magnitude": None, "obscuration": None}
_AT_A_SITE |= {"duration": u.s, "alt": u.deg}

SUMMARY = "list, map or draw the eclipses of the Sun and the Moon"
EXAMPLES = (
    "--start 2026 --stop 2030 --kind solar --path tracks.geojson",
    "--start '136 BC' --site 32.54N,44.42E --plot babylon.png",
)


def add_flags(command: argparse.ArgumentParser) -> None:
    """Add the subcommand's flags."""
    add = command.add_argument
    flags.search(command)
    flags.site(command, "lists only what is seen there")
    kinds = f"some of {', '.join(WORDS)} (default: all)"
    add("--kind", metavar="KIND", nargs="+", action="extend", help=kinds)
    add("--path", metavar="FILE", type=Path, help="write the solar eclipses' tracks as .geojson")
    flags.plot(command, "the two discs through each eclipse at the site")
    flags.timezone(command)
    flags.output(command)
    flags.scale(command)
    flags.shared(command)


def run(request: Request, options: argparse.Namespace) -> None:
    """Do what the options ask."""
    eclipses, show = Eclipses(request, options), chosen_output(options)
    if options.plot and request.site is None:
        raise ValueError("--plot draws an eclipse as a site sees it: add --site LON,LAT.")
    if options.path and "solar" not in eclipses.wanted:
        raise ValueError("Only solar eclipses have a track: drop --path, or change --kind.")
    chart = options.plot and Chart(options.plot, options.overwrite)
    track_file = options.path and Destination(options.path, tracks.SUFFIXES, options.overwrite)
    if chart or track_file:
        rows = eclipses.gather()
    if chart:
        from .._charts import discs

        with chart.style():
            chart.save(discs.draw(eclipses, rows))
    if track_file:
        tracks.write_tracks(eclipses, rows, track_file)
    show(eclipses)
    for path in filter(None, (options.plot, options.path)):
        print(f"Wrote {path}")


class Eclipses:
    """A row for each eclipse of the Sun or the Moon, in time order."""

    def __init__(self, request: Request, options: argparse.Namespace) -> None:
        self.request, self.search = request, Search(request.clock, options)
        self.wanted = _read_kinds(options.kind or WORDS)
        if request.site is not None and self.wanted == {"solar": ["hybrid"]}:
            raise ValueError(
                "At a site a hybrid eclipse is total, annular or partial: drop --site, or change "
                "--kind."
            )
        self._gathered: Table | None = None

    @property
    def description(self) -> dict[str, str]:
        """What the columns mean."""
        return self.request.describe(
            **self.search.description,
            values="at greatest eclipse; the duration is that of the total or annular phase",
        )

    def gather(self) -> Table:
        """Return all the rows, and keep them for `blocks`."""
        self._gathered = vstack(list(with_progress(self.blocks())))
        return self._gathered

    def blocks(self) -> Iterator[tuple[Table, float]]:
        """Yield the eclipses of a century at a time."""
        if self._gathered is not None:
            yield self._gathered, 1.0
            return
        site, ephemeris = self.request.site, self.request.ephemeris
        for start, stop, done in self.search.pieces(_YEARS_PER_BLOCK):
            tables = []
            for kind, events in self.wanted.items():
                found = FINDERS[kind](start, stop, site, ephemeris=ephemeris)
                tables.append(self._rows(kind, found[np.isin(found["event"], events)]))
            rows = vstack(tables)
            yield rows[rows.argsort("jd_tt")], done

    def _rows(self, kind: str, found: QTable) -> Table:
        time = found["time"]
        if kind == "lunar":
            begins, ends = (Instants(found[contact]) for contact in ("u2", "u3"))
            seconds = ends.tt.since(begins.tt) * erfa.DAYSEC
            found["duration"] = begins.spread(seconds.round(3)) * u.s
        columns = {
            **self.search.time_columns(time),
            "kind": text_column([kind] * len(found), max(map(len, EVENTS))),
            "event": text_column(found["event"], max(map(len, WORDS))),
        }
        if self.request.site is not None:
            found["alt"] = found["sun_alt" if kind == "solar" else "moon_alt"]
        for name, unit in (_ANYWHERE if self.request.site is None else _AT_A_SITE).items():
            columns[name] = number_column(found, name, unit)
        if self.request.site is None:
            columns["saros"] = np.array(found["saros"], int)
        columns["delta_t"] = delta_t(time)
        for name in (name for each in self.wanted for name in _CONTACTS[each]):
            if name in found.colnames:
                columns[name] = self.search.write(found[name])
            elif self.request.site is not None or name in _CONTACTS["lunar"]:
                columns[name] = text_column([""] * len(found), self.search.time_width)
        if self.request.site is not None:
            columns["notes"] = text_column(self._notes(kind, found), _NOTES_WIDTH)
        return Table(columns)

    def _notes(self, kind: str, found: QTable) -> list[str]:
        first, *_, last = _CONTACTS[kind]
        body, moments = "sun" if kind == "solar" else "moon", ("beginning", "greatest", "end")
        is_down = [
            get_altaz(body, found[name], self.request.site, self.request.ephemeris).alt.degree
            < USUAL_HORIZON
            for name in (first, "time", last)
        ]
        unseen = (", ".join(compress(moments, row)) for row in zip(*is_down, strict=True))
        return [text and f"below the horizon: {text}" for text in unseen]

    def on_screen(self, table: Table) -> list[Field]:
        """Show the main values. At a site, the first and last contacts have no date."""
        names = [
            f"{event} {kind}" for event, kind in zip(table["event"], table["kind"], strict=True)
        ]
        fields = [
            Field("time", table["time"].tolist(), self.search.time_width, "<"),
            Field("eclipse", names, 15, "<"),
            Field("magnitude", numbers(table["magnitude"], ".4f"), 9),
            Field("duration", list(map(in_minutes, table["duration"].tolist())), 9),
        ]
        if self.request.site is None:
            return [
                *fields,
                Field("gamma", numbers(table["gamma"], ".4f"), 8),
                Field("saros", numbers(table["saros"], "d"), 6),
                Field("lat", numbers(table["lat"], ".1f"), 6),
                Field("lon", numbers(table["lon"], ".1f"), 7),
                Field("width (km)", numbers(table["width"], ".0f"), 11),
            ]
        begins, ends = (
            [time_of_day(row[_CONTACTS[row["kind"]][which]]) for row in table] for which in (0, -1)
        )
        return [
            *fields,
            Field("begins", begins, 9),
            Field("ends", ends, 9),
            Field("alt", numbers(table["alt"], ".1f"), 6),
            Field("", [f" {note}" for note in table["notes"].tolist()], 1, "<"),
        ]

    def find_again(self, kind: str, jd_tt: float, site: EarthLocation | None) -> Row:
        """Return the almanac's own row for one of the eclipses, anywhere or at a site."""
        start = Time(jd_tt - 0.5, format="jd", scale="tt")
        return FINDERS[kind](start, 1 * u.day, site, ephemeris=self.request.ephemeris)[0]


def time_of_day(text: str) -> str:
    """Return the hour, minute and second of a date's text."""
    return text.split()[1][:8]


def in_minutes(seconds: float) -> str:
    """Return a duration like ``4m28s``."""
    return MISSING if np.isnan(seconds) else "{}m{:02}s".format(*divmod(round(seconds), 60))


def _read_kinds(words: Iterable[str]) -> dict[str, list[str]]:
    """Return the events that are wanted of each body, from words like ``total solar``."""
    chosen = {choose("kind of eclipse", word, WORDS) for word in read_list(words)}
    kinds, events = chosen & EVENTS.keys() or EVENTS, chosen - EVENTS.keys() or WORDS
    wanted = {
        kind: own
        for kind in EVENTS
        if kind in kinds and (own := [event for event in EVENTS[kind] if event in events])
    }
    if not (wanted and chosen):
        possible = "; ".join(f"{kind}: {', '.join(own)}" for kind, own in EVENTS.items())
        raise ValueError(f"No eclipse is of that --kind. The kinds are {possible}.")
    return wanted
