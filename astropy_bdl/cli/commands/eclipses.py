"""``astropy-bdl eclipses``."""

import argparse
import warnings
from collections.abc import Iterable, Iterator
from contextlib import closing, suppress
from itertools import compress
from pathlib import Path

import astropy.units as u
import numpy as np
from astropy.table import QTable, Table, vstack
from astropy.time import Time

from ... import almanac, delta_t, delta_t_error, plot
from ..._bridge.checks import choose
from ..._bridge.time import in_tt
from ..._text.bodies import read_list
from ...almanac._observatory import days_of
from ...almanac._windows import is_up
from ...history import MEASURED_SINCE
from .. import flags
from ..output import chosen_output, tracks
from ..output.charts import Chart
from ..output.destination import Destination
from ..output.eclipse_fields import CONTACTS, fields_of
from ..output.listing import Field, number_column, text_column
from ..output.progress import with_progress
from ..request import Request
from ..search import Search

EVENTS = {
    "solar": ("total", "annular", "hybrid", "partial"),
    "lunar": ("total", "partial", "penumbral"),
}
WORDS = (*EVENTS, *dict.fromkeys(EVENTS["solar"] + EVENTS["lunar"]))
_FINDERS = {"solar": almanac.solar_eclipses, "lunar": almanac.lunar_eclipses}
_YEARS_PER_BLOCK = 100
_NOTES_WIDTH = 60
_MOST_IN_A_CHART = 6
# The columns of numbers and their units, without a site and with one.
_ANYWHERE = {"magnitude": None, "penumbral_magnitude": None, "gamma": None, "saros": None}
_ANYWHERE |= {"lat": u.deg, "lon": u.deg, "width": u.km, "duration": u.s}
_AT_A_SITE = {"magnitude": None, "penumbral_magnitude": None, "obscuration": None}
_AT_A_SITE |= {"duration": u.s, "alt": u.deg}
_VISIBLE = ("visible_magnitude", "visible_penumbral_magnitude", "visible_obscuration")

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
        rows = eclipses.gather(_MOST_IN_A_CHART if chart else None)
        times = Time(rows["jd_tt"].data, format="jd", scale="tt")
    if chart:
        if not len(rows):
            raise ValueError("There is no such eclipse to draw at this site: widen the span.")
        chart.save(plot.eclipse(times, scale=options.scale, **request.local_keywords))
    if track_file:
        solar = times[rows["kind"] == "solar"]
        tracks.write_tracks(solar, eclipses.search, request.ephemeris, track_file)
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
        self._is_old = in_tt(self.search.start).jyear < MEASURED_SINCE

    @property
    def description(self) -> dict[str, str]:
        """What the columns mean."""
        more = {"values": "at greatest eclipse; the duration is that of the total or annular phase"}
        if self._is_old and self.request.site is not None:
            more["limits"] = "the Delta T for which the site sees a solar eclipse total or annular"
        return self.request.describe(**self.search.description, **more)

    def gather(self, most: int | None) -> Table:
        """Return all the rows, and keep them for `blocks`. A chart has a `most`."""
        tables = []
        with closing(with_progress(self.blocks())) as blocks:
            for table in blocks:
                tables.append(table)
                if most is not None and sum(map(len, tables)) > most:
                    raise ValueError(
                        f"A chart holds at most {most} eclipses, and there are more: list them "
                        "without --plot, then narrow --start, --stop or --kind."
                    )
        self._gathered = vstack(tables)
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
                found = _FINDERS[kind](start, stop, site, ephemeris=ephemeris)
                tables.append(self._rows(kind, found[np.isin(found["event"], events)]))
            rows = vstack(tables)
            yield rows[rows.argsort("jd_tt")], done

    def _rows(self, kind: str, found: QTable) -> Table:
        time, has_site = found["time"], self.request.site is not None
        if kind == "lunar":
            seconds = (days_of(found["u3"]) - days_of(found["u2"])) * u.day.to(u.s)
            found["duration"] = seconds.round(3) * u.s
        columns = {
            **self.search.leading_columns(time),
            "kind": text_column([kind] * len(found), max(map(len, EVENTS))),
            "event": text_column(found["event"], max(map(len, WORDS))),
        }
        body = "sun" if kind == "solar" else "moon"
        if has_site:
            found["alt"], found["az"] = found[f"{body}_alt"], found[f"{body}_az"]
        for name, unit in (_AT_A_SITE if has_site else _ANYWHERE).items():
            columns[name] = number_column(found, name, unit)
        if not has_site:
            columns["saros"] = np.array(found["saros"], int)
        columns["delta_t"] = delta_t(time)
        for name in (name for each in self.wanted for name in CONTACTS[each]):
            if has_site or name in CONTACTS["lunar"]:
                columns |= self.search.write(
                    name, found[name] if name in found.colnames else _none(time)
                )
        if has_site:
            columns |= {
                "notes": text_column(self._notes(kind, body, found), _NOTES_WIDTH),
                "az": number_column(found, "az", u.deg),
                **self.search.write("visible_time", found["visible_time"]),
                "visible_event": text_column(found["visible_event"], max(map(len, WORDS))),
                **{name: number_column(found, name, None) for name in _VISIBLE},
            }
        if self._is_old:
            columns |= self._uncertainty(kind, time)
        return Table(columns)

    def _notes(self, kind: str, body: str, found: QTable) -> list[str]:
        first, *_, last = CONTACTS[kind]
        site, ephemeris = self.request.site, self.request.ephemeris
        is_down = [
            ~is_up(body, found[name], site, None, ephemeris) for name in (first, "time", last)
        ]
        moments = ("beginning", "greatest", "end")
        unseen = (", ".join(compress(moments, row)) for row in zip(*is_down, strict=True))
        return [text and f"below the horizon: {text}" for text in unseen]

    def _uncertainty(self, kind: str, time: Time) -> dict[str, u.Quantity]:
        """Return the error of the package's Delta T and, for a site, the limits of totality."""
        error = delta_t_error(time) * (1 if self.request.delta_t is None else np.nan)
        if self.request.site is None:
            return {"delta_t_error": error}
        limits = np.full((2, len(time)), np.nan) * u.s
        for row in np.flatnonzero(in_tt(time).jyear < MEASURED_SINCE) if kind == "solar" else ():
            # The warning tells of a second range, which is further from the Delta T in force.
            with suppress(ValueError), warnings.catch_warnings(action="ignore"):
                limits[:, row] = almanac.totality_limits(
                    time[row], self.request.site, ephemeris=self.request.ephemeris
                )
        return {"delta_t_error": error, "delta_t_least": limits[0], "delta_t_greatest": limits[1]}

    def on_screen(self, table: Table) -> list[Field]:
        """Show the main values."""
        return fields_of(table, self.search.time_width)


def _none(time: Time) -> Time:
    """Return as many times, all masked."""
    masked = time.copy()
    masked[:] = np.ma.masked
    return masked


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
