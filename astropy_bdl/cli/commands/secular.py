"""``astropy-bdl secular``: a planet's orbit, and the Earth's seasons, over millions of years."""

import argparse
from collections.abc import Iterator

import astropy.units as u
import numpy as np
from astropy.table import Table

from ... import plot, secular
from ..._bridge.ages import years_from_j2000
from ..._bridge.masses import choose_planet
from ..._text.ages import PRESENT, Age, duration_in_words, read_age, read_duration
from .. import flags
from ..output import chosen_output
from ..output.charts import Chart
from ..output.listing import Field, check_rows, numbers
from ..request import Request

_ROWS_PER_BLOCK = 20_000
_YEARS_PER_BLOCK = 1e6
_JUNE_AT_65_NORTH = 65 * u.deg, 90 * u.deg
# The columns on the screen, with their titles, widths and decimals.
_OF_A_PLANET = {
    "e": ("e", 9, 6),
    "longitude_of_periapsis": ("perihelion\n(deg)", 11, 3),
    "inclination": ("inclination\n(deg)", 12, 4),
    "longitude_of_node": ("node\n(deg)", 8, 3),
}
_OF_THE_EARTH = {
    "e": ("e", 9, 6),
    "obliquity": ("obliquity\n(deg)", 10, 4),
    "longitude_of_perihelion": ("perihelion\n(deg)", 11, 2),
    "climatic_precession": ("climatic\nprecession", 11, 6),
    "insolation": ("insolation\n(W/m2)", 11, 2),
}

SUMMARY = "follow a planet's orbit, and the Earth's seasons, for millions of years"
DATES = """An AGE like -800kyr or +1Myr counts from J2000, and is negative in the past.
One like 21ka, 2.6Ma or '21 kyr BP' counts back from 1950."""
EXAMPLES = (
    "earth --start -800kyr --step 1kyr --plot ice.png",
    "earth --start 21ka --stop 6ka --step 500yr",
    "mars --start -1Myr --stop +1Myr --output mars.csv",
)


def add_flags(command: argparse.ArgumentParser) -> None:
    """Add the subcommand's flags."""
    add = command.add_argument
    add("planet", nargs="?", default="earth", help="mercury to neptune (default: earth)")
    add("--start", metavar="AGE", default="-100kyr", help="the first row (default: -100kyr)")
    add("--stop", metavar="AGE", help="the last row, later or earlier (default: --start's zero)")
    add("--step", default="1kyr", help="like 500yr or 0.1Myr (default: 1kyr)")
    flags.plot(command, "the span")
    flags.output(command)
    add("--overwrite", action="store_true", help="replace a file that exists")


def run(request: Request, options: argparse.Namespace) -> None:
    """Do what the options ask."""
    history = History(options)
    output = chosen_output(options)
    if options.plot is not None:
        chart = Chart(options.plot, options.overwrite)
        ends = (age.years * u.yr for age in (history.start, history.stop))
        chart.save(plot.milankovitch(*ends, body=history.planet))
    output(history)
    if options.plot is not None:
        print(f"Wrote {options.plot}")


class History:
    """A row for each step from the start towards the stop."""

    def __init__(self, options: argparse.Namespace) -> None:
        self.planet = choose_planet(options.planet)
        self._is_earth = self.planet == choose_planet("earth")
        self.start = read_age("--start", options.start)
        present = Age(self.start.zero, self.start.zero)
        self.stop = present if options.stop is None else read_age("--stop", options.stop)
        years_from_j2000([self.start.years, self.stop.years] * u.yr)  # refuses what is too far
        self._step = read_duration("--step", options.step)
        self._count = int(abs(self.stop.years - self.start.years) / self._step + 1e-7) + 1
        check_rows(self._count)

    @property
    def description(self) -> dict[str, str]:
        """What the columns mean."""
        lines = {
            "time": f"{self.start} to {self.stop}, every {duration_in_words(self._step)}",
            "orbit": f"{self.planet}, mean elements on the ecliptic and equinox J2000",
        }
        if self._is_earth:
            lines["seasons"] = "the perihelion is heliocentric, from the moving equinox"
            lines["sunlight"] = "daily mean at 65 N on the June solstice, for 1361 W/m2"
        return lines | {"model": "astropy_bdl secular, after Laskar (1986)"}

    def blocks(self) -> Iterator[tuple[Table, float]]:
        """Yield up to a million years at a time."""
        size = int(np.clip(_YEARS_PER_BLOCK / self._step, 1, _ROWS_PER_BLOCK))
        step = np.copysign(self._step, self.stop.years - self.start.years)
        for first in range(0, self._count, size):
            steps = np.arange(first, min(first + size, self._count))
            yield self._rows(self.start.years + step * steps), (steps[-1] + 1) / self._count

    def _rows(self, years: np.ndarray) -> Table:
        when = years * u.yr
        columns = {"from_j2000": _in_kyr(years), "before_1950": _in_kyr(PRESENT - years)}
        if self._is_earth:
            columns.update(secular.earth(when).items())
            columns["insolation"] = secular.insolation(when, *_JUNE_AT_65_NORTH)
        columns.update(secular.orbit(self.planet, when).items())
        return Table(columns)

    def on_screen(self, table: Table) -> list[Field]:
        """Show the Earth's seasons, or another planet's classical elements."""
        exact = (self.start.years % 1, self._step % 1) == (0, 0)
        times = {
            "from_j2000": ("from J2000\n(kyr)", 10 if exact else 13, 3 if exact else 6),
            "before_1950": ("before 1950\n(kyr)", 12 if exact else 14, 3 if exact else 6),
        }
        shown = times | (_OF_THE_EARTH if self._is_earth else _OF_A_PLANET)
        return [
            Field(title, numbers(table[name], f".{decimals}f"), width)
            for name, (title, width, decimals) in shown.items()
        ]


def _in_kyr(years: np.ndarray) -> u.Quantity:
    """Convert, without the noise of rounding or a negative zero."""
    return (np.round(years / 1000, 9) + 0.0) * u.kyr
