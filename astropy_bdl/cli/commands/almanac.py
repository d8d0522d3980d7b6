"""``astropy-bdl almanac``."""

import argparse
import re
from collections.abc import Iterator

import astropy.units as u
import numpy as np
from astropy.table import Table

from ..._text.angles import read_degrees
from ..._text.stars import read_stars
from ..._text.written_dates import write_dates
from ...core.math.dates import Dates
from .. import flags
from .._charts import Chart
from .._nights import TWILIGHTS, Nights, Observatory
from ..output import chosen_output
from ..output.listing import MISSING, Field, numbers, text_column
from ..request import Request

_NIGHTS_PER_BLOCK = 1000
_NOTES_WIDTH = 120
_TWILIGHT_TITLES = dict(zip(TWILIGHTS, ("civil", "naut.", "astr."), strict=True))
# For each column of times: its title on the screen, its crossings, and whether they are upward.
_EVENTS = {
    "sunset": ("sun\nset", "sun", False),
    **{f"{name}_dusk": (f"{title}\ndusk", name, False) for name, title in _TWILIGHT_TITLES.items()},
    **{
        f"{name}_dawn": (f"{title}\ndawn", name, True)
        for name, title in reversed(_TWILIGHT_TITLES.items())
    },
    "sunrise": ("sun\nrise", "sun", True),
    "moonrise": ("moon\nrise", "moon", True),
    "moonset": ("moon\nset", "moon", False),
}

SUMMARY = "list or draw the nights at a site: twilight, the Moon, darkness"
EXAMPLES = (
    "--site 24.63S,70.40W,2635 --timezone America/Santiago",
    "--site 48.84N,2.34E --star 'M42=05:35:17 -05:23:28' --plot tonight.png",
    "--site 48.84N,2.34E --start 2027-01-01 --stop 2027-12-31 --plot 2027.pdf -o 2027.csv",
)


def add_flags(command: argparse.ArgumentParser) -> None:
    """Add the subcommand's flags."""
    add = command.add_argument
    flags.site(command, "required", required=True)
    add("--start", metavar="DATE", default="tonight", help="the first night (default: tonight)")
    add("--stop", metavar="DATE", help="the last night, by the date of its evening")
    add(
        "--horizon",
        metavar="DEGREES",
        help="the altitude of the Sun's and the Moon's centres at rising and setting, without "
        "refraction (default: the upper limb on a level horizon, with refraction)",
    )
    flags.timezone(command)
    flags.output(command)
    flags.plot(command, "the altitudes in one night, or darkness and moonlight in several")
    flags.star(command, "a star for the plot of one night")
    flags.shared(command)


def run(request: Request, options: argparse.Namespace) -> None:
    """Do what the options ask."""
    almanac, stars = Almanac(request, options), read_stars(options.star)
    is_one_night = almanac.first == almanac.last
    if stars and not (options.plot and is_one_night):
        raise ValueError("--star is drawn in the chart of one night: give --plot, and no --stop.")
    show = chosen_output(options)
    if options.plot:
        chart = Chart(options.plot, options.overwrite)
        from .._charts import altitudes, hourglass

        with chart.style():
            chart.save(altitudes.draw(almanac, stars) if is_one_night else hourglass.draw(almanac))
    show(almanac)
    if options.plot:
        print(f"Wrote {options.plot}")


class Almanac:
    """A row for each night."""

    def __init__(self, request: Request, options: argparse.Namespace) -> None:
        self._request = request
        horizon = None if options.horizon is None else read_degrees("--horizon", options.horizon)
        if horizon is not None and abs(horizon) >= 90:
            raise ValueError(f"--horizon must lie between -90 and 90 degrees, not at {horizon:g}.")
        self.observatory = Observatory(request.site, request.clock, request.ephemeris, horizon)
        self.first = self.observatory.read_night(options.start)
        self.last = (
            self.first if options.stop is None else self.observatory.read_night(options.stop)
        )
        if self.last < self.first:
            raise ValueError(
                f"--stop ({options.stop}) is before --start ({options.start}): swap them."
            )
        self._ends = Dates.from_days(
            self.observatory.noons(np.array([self.first, self.last + 1.0]))
        )
        self._time_width = max(map(len, request.clock.write(self._ends)))
        self._date_width = max(map(len, self.write_dates(np.array([self.first, self.last]))))

    @property
    def description(self) -> dict[str, str]:
        """What the columns mean."""
        altitude = self.observatory.horizon
        horizon = "the upper limb, with 34 arcmin of refraction"
        if altitude is not None:
            horizon = f"the centre at {altitude:g} deg, without refraction"
        return self._request.describe(
            self._request.clock.describe(self._ends),
            night="from local noon on its date to the next; dark is the Sun below -18 deg",
            horizon=horizon,
        )

    def write_dates(self, dates: np.ndarray) -> list[str]:
        """Return the dates of nights as text."""
        texts = write_dates(Dates.from_days(dates.astype(float)), self._request.clock.calendar)
        return [text.split()[0] for text in texts]

    def blocks(self) -> Iterator[tuple[Table, float]]:
        """Yield the nights in order."""
        for first in range(self.first, self.last + 1, _NIGHTS_PER_BLOCK):
            last = min(first + _NIGHTS_PER_BLOCK - 1, self.last)
            done = (last + 1 - self.first) / (self.last + 1 - self.first)
            yield self.rows(Nights(self.observatory, first, last)), done

    def rows(self, nights: Nights) -> Table:
        """Return a table in which an event that does not happen is empty text."""
        columns = {"night": text_column(self.write_dates(nights.dates), self._date_width)}
        notes = self._notes(nights)
        for name, (_, crossed, is_upward) in _EVENTS.items():
            days = nights.crossings[crossed].going(is_upward)
            texts = self._request.clock.write(Dates.from_days(days))
            events = list(zip(np.searchsorted(nights.noons[1:-1], days), texts, strict=True))
            cells = [""] * len(nights.dates)
            # Of two sunrises, the one that ends the night is the later.
            for night, text in events[:: -1 if is_upward and crossed != "moon" else 1]:
                if cells[night]:
                    notes[night].append(f"also {name.replace('_', ' ')} {to_the_minute(text)}")
                else:
                    cells[night] = text
            columns[name] = text_column(cells, self._time_width)
        columns |= {
            "moon_illumination": nights.lit_fraction.round(4),
            "dark": nights.hours_below("astronomical").round(4) * u.h,
            "moonless": nights.hours_below("astronomical", "moon").round(4) * u.h,
            "notes": text_column(map("; ".join, notes), _NOTES_WIDTH),
        }
        return Table(columns)[np.diff(nights.noons) > 0]  # a zone can skip a date

    def _notes(self, nights: Nights) -> list[list[str]]:
        notes: list[list[str]] = [[] for _ in nights.dates]
        if zone := self._request.clock.zone:
            offsets = zone.offsets(Dates.from_days(nights.noons))
            for night in np.flatnonzero(np.diff(offsets)):
                notes[night].append(f"clocks change to {zone.write(offsets[night + 1])}")
        for body in ("sun", "moon"):
            crossings = nights.crossings[body]
            is_above = crossings.is_above(nights.midnights)
            for night in np.flatnonzero(np.diff(crossings.days.searchsorted(nights.noons)) == 0):
                notes[night].append(f"{body.title()} stays {'up' if is_above[night] else 'down'}")
        return notes

    def on_screen(self, table: Table) -> list[Field]:
        """Show times to the minute, without their dates."""
        return [
            Field("night", table["night"].tolist(), self._date_width, "<"),
            *(
                Field(title, list(map(to_the_minute, table[name].tolist())), 6)
                for name, (title, _, _) in _EVENTS.items()
            ),
            Field("moon\nlit", numbers(table["moon_illumination"], ".0%"), 5),
            Field("dark\n(h)", numbers(table["dark"], ".1f"), 5),
            Field("moonless\n(h)", numbers(table["moonless"], ".1f"), 8),
            Field("", [f" {note}" for note in table["notes"].tolist()], 1, "<"),
        ]


def to_the_minute(text: str) -> str:
    """Return the hour and the nearest minute of a date's text."""
    if not (clock := re.search(r" (\d\d):(\d\d):(\d\d)", text)):
        return MISSING
    hour, minute, second = map(int, clock.groups())
    return "{:02}:{:02}".format(*divmod(60 * hour + minute + (second >= 30), 60))
