"""``astropy-bdl almanac``."""

import argparse
from collections.abc import Iterator

import astropy.units as u
from astropy.table import QTable, Table

from ... import almanac, get_altaz, plot
from ...almanac._observatory import horizon_in_words
from .. import flags, targets
from ..local_dates import LocalDates, read_horizon
from ..output import chosen_output
from ..output.charts import Chart
from ..output.listing import Field, is_fits_time, minutes, number_column, numbers, text_column
from ..output.table_files import check_labels
from ..request import Request

SUMMARY = "list or draw the nights or the days at a site: twilight, the Moon, darkness"
EXAMPLES = (
    "--site 24.63S,70.40W,2635 --timezone America/Santiago",
    "--site 48.84N,2.34E --star 'M42=05:35:17 -05:23:28' --plot tonight.png",
    "--site 48.84N,2.34E --days --start 2027-01-01 --stop 2027-01-31 -o january.csv",
)
_DATES_PER_BLOCK = 1000
_NOTES_WIDTH = 200
_RISINGS = ("sunrise", "sunset", "moonrise", "moonset")
# The screen's titles for the columns of times, and its title and format for those of numbers.
_TIMES = {
    f"{name}_{end}": f"{short}\n{end}"
    for name, short in (("civil", "civil"), ("nautical", "naut."), ("astronomical", "astr."))
    for end in ("dusk", "dawn")
} | {"noon": "noon", **{name: name.replace("n", "n\n", 1) for name in _RISINGS}}
_NUMBERS = {
    "moon_illumination": ("moon\nlit", ".0%", 5),
    "dark": ("dark\n(h)", ".1f", 5),
    "moonless": ("moonless\n(h)", ".1f", 8),
    "day_length": ("day\n(h)", ".2f", 6),
}


def add_flags(command: argparse.ArgumentParser) -> None:
    """Add the subcommand's flags."""
    flags.nights(command)
    days = "a row for each calendar day, with azimuths, and not for each night"
    command.add_argument("--days", action="store_true", help=days)
    flags.output(command)
    flags.plot(command, "the altitudes in one night, or darkness and moonlight in several")
    flags.targets(command, "; for the plot of one night")
    command.add_argument("--no-planets", action="store_true", help="leave those out of that plot")
    flags.shared(command)


def run(request: Request, options: argparse.Namespace) -> None:
    """Do what the options ask."""
    listing = Almanac(request, options)
    dates, keywords = listing.dates, {**request.local_keywords, "horizon": listing.horizon}
    is_one_night = len(dates) == 1
    if (targets.are_asked_for(options) or options.no_planets) and not (
        options.plot and is_one_night
    ):
        raise ValueError(
            "Targets and --no-planets belong to the chart of one night: give --plot and no --stop, "
            "or use the subcommand plan."
        )
    show = chosen_output(options)
    if options.plot:
        chart = Chart(options.plot, options.overwrite)
        if is_one_night:
            own, header = targets.read(request, options, dates.ends)
            listing.description |= header
            check_labels(options.output, [*header.values()])
            planets = not options.no_planets
            chart.save(plot.altitudes(dates.first, targets=own, planets=planets, **keywords))
        else:
            chart.save(plot.nights(dates.first, dates.last, **keywords))
    show(listing)
    if options.plot:
        print(f"Wrote {options.plot}")


class Almanac:
    """A row for each night, or for each day."""

    def __init__(self, request: Request, options: argparse.Namespace) -> None:
        self._request, self._by_days = request, options.days
        self.horizon = read_horizon(options)
        self.dates = LocalDates(request, options, of_nights=not options.days)
        if options.days:
            midnight = "midnight" if request.clock.zone else "the site's mean midnight"
            rows = {"day": f"from {midnight} to the next; az is in degrees from the north"}
        else:
            rows = {
                "night": "from local noon on its date to the next; dark is the Sun below -18 deg"
            }
        horizon = horizon_in_words(self.horizon)
        self.description = request.describe(self.dates.clock_in_words, **rows, horizon=horizon)

    def blocks(self) -> Iterator[tuple[Table, float]]:
        """Yield the dates in order."""
        find = almanac.days if self._by_days else almanac.nights
        for first, last, done in self.dates.blocks(_DATES_PER_BLOCK):
            found = find(first, last, horizon=self.horizon, **self._request.local_keywords)
            yield self._rows(found), done

    def _rows(self, found: QTable) -> Table:
        columns = self.dates.plain_columns(found)
        for name in _NUMBERS.keys() & columns.keys():
            columns[name] = columns[name].round(4)
        del columns["notes"]
        for name in _RISINGS if self._by_days else ():
            body = name.removesuffix("rise").removesuffix("set")
            seen = get_altaz(body, found[name], self._request.site, self._request.ephemeris)
            columns[f"{name}_az"] = number_column(QTable({"az": seen.az}), "az", u.deg).round(4)
        return Table(columns | {"notes": text_column(found["notes"], _NOTES_WIDTH)})

    def on_screen(self, table: Table) -> list[Field]:
        """Show times to the minute, without their dates, and each azimuth beside its time."""
        date, *names = (name for name in table.colnames if not is_fits_time(name))
        fields = [Field(date, table[date].tolist(), self.dates.date_width, "<")]
        for name in names:
            if name in _TIMES:
                fields.append(Field(_TIMES[name], minutes(table[name]), 6))
            elif name in _NUMBERS:
                title, spec, width = _NUMBERS[name]
                fields.append(Field(title, numbers(table[name], spec), width))
            if f"{name}_az" in names:
                fields.append(Field("az", numbers(table[f"{name}_az"], ".0f"), 3))
        return [*fields, Field("", [f" {note}" for note in table["notes"].tolist()], 1, "<")]
