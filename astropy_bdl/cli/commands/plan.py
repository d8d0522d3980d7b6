"""``astropy-bdl plan``."""

import argparse
from collections.abc import Iterator

import astropy.units as u
import numpy as np
from astropy.coordinates import SkyCoord
from astropy.table import Table

from ... import almanac, plot
from ..._text.angles import read_degrees
from ...almanac._plan import TWILIGHTS, Limits
from .. import flags, targets
from ..local_dates import LocalDates, read_horizon
from ..output import chosen_output
from ..output.charts import Chart
from ..output.listing import Field, check_rows, minutes, number_column, numbers, text_column
from ..output.table_files import check_labels
from ..request import Request

SUMMARY = "list or draw when each of your targets can be observed"
EXAMPLES = (
    "jupiter --star Sirius --star Canopus --site 309 --timezone America/Santiago --max-airmass 2",
    "--star Vega --site 48.84N,2.34E --start 2027-05-01 --stop 2027-05-31 --plot may.png",
)
_ROWS_PER_BLOCK = 20_000
_ROWS_PER_BLOCK_OF_ORBITS = 2_000  # which are slower
_MOST_NIGHTS_PER_BLOCK = 400
_UNITS = {
    "duration": u.h,
    "alt": u.deg,
    "airmass": None,
    "moon_distance": u.deg,
    "magnitude": u.mag,
}


def add_flags(command: argparse.ArgumentParser) -> None:
    """Add the subcommand's flags."""
    add = command.add_argument
    flags.targets(command)
    flags.nights(command)
    add("--max-airmass", metavar="AIRMASS", type=float, help="such as 2, which is 30 degrees up")
    darkness = f"or {', '.join(TWILIGHTS)} (the default: -18), or none to count daylight"
    add("--max-sun-alt", metavar="DEGREES", default="astronomical", help=darkness)
    add("--min-moon-distance", metavar="DEGREES", help="the least angle from the Moon")
    flags.output(command)
    flags.plot(command, "a row for each target, through one night or a season")
    flags.shared(command)


def run(request: Request, options: argparse.Namespace) -> None:
    """Do what the options ask."""
    if not targets.are_asked_for(options):
        raise ValueError("Name a BODY, such as jupiter, or give --star, --targets or --orbits.")
    show, chart = chosen_output(options), options.plot and Chart(options.plot, options.overwrite)
    listing = Plan(request, options)
    if chart:
        dates = listing.dates
        chart.save(plot.windows(listing.targets, dates.first, dates.last, **listing.keywords))
    show(listing)
    if chart:
        print(f"Wrote {options.plot}")


def _read_limits(options: argparse.Namespace) -> Limits:
    sun, moon = options.max_sun_alt.strip().lower(), options.min_moon_distance
    depth = None if sun == "none" else TWILIGHTS.get(sun) or read_degrees("--max-sun-alt", sun)
    return Limits(
        read_horizon(options),
        options.max_airmass,
        None if depth is None else depth * u.deg,
        None if moon is None else read_degrees("--min-moon-distance", moon) * u.deg,
    )


class Plan:
    """A row for each target in each night."""

    def __init__(self, request: Request, options: argparse.Namespace) -> None:
        limits, self.dates = _read_limits(options), LocalDates(request, options, of_nights=True)
        self.keywords = request.local_keywords | limits._asdict()
        self.targets, header = targets.read(request, options, self.dates.ends)
        check_labels(options.output, self.targets.labels)
        check_rows(len(self.targets) * len(self.dates), "ask for fewer nights or targets")
        self.description = request.describe(
            self.dates.clock_in_words,
            usable=limits.in_words(),
            best="when highest in the usable hours; the values after it hold then",
            **header,
        )
        self._name_width = max([4, *map(len, self.targets.labels)])
        self._has_magnitudes = not all(
            isinstance(each, SkyCoord) for _, each in self.targets.groups
        )

    def blocks(self) -> Iterator[tuple[Table, float]]:
        """Yield the nights in order."""
        rows = _ROWS_PER_BLOCK_OF_ORBITS if "orbits" in self.description else _ROWS_PER_BLOCK
        size = min(rows // max(len(self.targets), 1), _MOST_NIGHTS_PER_BLOCK)
        for first, last, done in self.dates.blocks(size):
            found = almanac.plan(self.targets, first, last, **self.keywords)
            columns = self.dates.plain_columns(found)
            columns["name"] = text_column(found["name"], self._name_width)
            for name, unit in _UNITS.items():
                columns[name] = np.round(number_column(found, name, unit), 4)
            yield Table(columns), done

    def on_screen(self, table: Table) -> list[Field]:
        """Show times to the minute, without their dates."""
        fields = [
            Field("night", table["night"].tolist(), self.dates.date_width + 1, "<"),
            Field("name", table["name"].tolist(), self._name_width, "<"),
            Field("usable\n(h)", numbers(table["duration"], ".1f"), 7),
            Field("from", minutes(table["start"]), 6),
            Field("to", minutes(table["stop"]), 6),
            Field("best", minutes(table["best"]), 6),
            Field("alt\n(deg)", numbers(table["alt"], ".0f"), 6),
            Field("least\nairmass", numbers(table["airmass"], ".2f"), 8),
            Field("Moon\n(deg)", numbers(table["moon_distance"], ".0f"), 6),
        ]
        if self._has_magnitudes:
            fields.append(Field("mag", numbers(table["magnitude"], ".1f"), 6))
        parts = [f" in {count} parts" * (count > 1) for count in table["windows"].tolist()]
        return [*fields, Field("", parts, 1, "<")]
