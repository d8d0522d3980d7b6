"""``astropy-bdl events``: the sky's calendar."""

import argparse
from collections.abc import Iterator

import astropy.units as u
import numpy as np
from astropy.table import QTable, Row, Table

from ... import almanac
from ..._text.angles import read_degrees
from ..._text.written_dates import to_the_minute
from ...almanac._calendar import KINDS, KINDS_ON_REQUEST, read_kinds
from .. import flags
from ..output import chosen_output
from ..output.listing import MISSING, Field, number_column, text_column
from ..request import Request
from ..search import Search

SUMMARY = "list the sky's calendar: phases, seasons, planets, eclipses"
EXAMPLES = (
    "--start 2027 --stop 2028",
    "--start '7 BC' --stop '6 BC' --only conjunctions,oppositions",
)
_YEARS_PER_BLOCK = 10
_EVENT_WIDTH = 36
_VIEW_WIDTH = 30
# The columns of numbers, with their units and the words for them on the screen.
_DETAILS = {
    "separation": (u.deg, "{:.2f} deg apart"),
    "elongation": (u.deg, "{:.1f} deg from the Sun"),
    "distance": (u.au, "{:.4g} au away"),
    "magnitude": (None, "magnitude {:.3f}"),
}


def add_flags(command: argparse.ArgumentParser) -> None:
    """Add the subcommand's flags."""
    add = command.add_argument
    flags.search(command)
    kinds = f"some of {', '.join(KINDS)} (default: all these), {', '.join(KINDS_ON_REQUEST)}"
    add("--only", metavar="KIND", nargs="+", action="extend", help=kinds)
    add("--within", metavar="DEGREES", default="2", help="the widest conjunction (default: 2)")
    flags.site(command, "says whether each event can be seen there")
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
        self._kinds = read_kinds(options.only)
        self._within = read_degrees("--within", options.within)
        if self._within <= 0:
            raise ValueError("--within must be a positive angle in degrees, like 2.")
        self._event_width = _EVENT_WIDTH + 2 * ("approaches" in self._kinds)

    @property
    def description(self) -> dict[str, str]:
        """What the columns mean."""
        more = self._search.description
        if pairs := [kind for kind in ("conjunctions", "approaches") if kind in self._kinds]:
            more["within"] = f"{self._within:g} deg, for {' and '.join(pairs)}"
        if self._request.site is not None:
            more["seen"] = (
                "events are geocentric; seen is the nearest time within 12 h that is 5 deg up with "
                "the Sun 6 deg down, or the deepest phase of an eclipse above the horizon"
            )
        return self._request.describe(**more)

    def blocks(self) -> Iterator[tuple[Table, float]]:
        """Yield the events of some years at a time."""
        site, ephemeris, within = self._request.site, self._request.ephemeris, self._within * u.deg
        for start, stop, done in self._search.pieces(_YEARS_PER_BLOCK):
            found = almanac.calendar(
                start, stop, self._kinds, within=within, location=site, ephemeris=ephemeris
            )
            yield self._rows(found), done

    def _rows(self, found: QTable) -> Table:
        columns = {
            **self._search.leading_columns(found["time"]),
            "kind": text_column(found["kind"], max(map(len, KINDS))),
            "event": text_column(found["event"], self._event_width),
            **{name: number_column(found, name, unit) for name, (unit, _) in _DETAILS.items()},
        }
        if self._request.site is not None:
            columns |= {
                "visible": found["visible"],
                **self._search.write("visible_time", found["visible_time"]),
                "visible_alt": number_column(found, "visible_alt", u.deg),
                "visible_event": text_column(found["visible_event"], len("penumbral")),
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
        fields = [
            Field("time", table["time"].tolist(), self._search.time_width, "<"),
            Field("event", table["event"].tolist(), self._event_width, "<"),
        ]
        if self._request.site is not None:
            fields.append(Field("seen", list(map(_view_in_words, table)), _VIEW_WIDTH, "<"))
        return [*fields, Field("", details, 1, "<")]


def _view_in_words(row: Row) -> str:
    if not row["visible"]:
        return MISSING if row["kind"] == "seasons" or row["event"].startswith("Earth") else "no"
    day, text = row["visible_time"].split()[0], row["visible_time"]
    when = to_the_minute(text) if row["time"].startswith(day) else f"{day} {to_the_minute(text)}"
    phase = row["visible_event"] and f"as {row['visible_event']}, "
    return f"{phase}{when}, {max(row['visible_alt'], 0):.0f} deg up"
