"""``astropy-bdl ephemeris``."""

import argparse
from collections.abc import Iterator
from typing import Any

import astropy.units as u
import numpy as np
from astropy.table import Table

from ..._bridge.readings import IN_HOURS
from ..._named_frames import Frame
from ..._text.steps import read_step
from ...bodies import get_altaz
from ...core.math.dates import DATES_PER_BLOCK
from ...observation import ATTRIBUTES
from ...small_bodies import SmallBody
from .. import flags, targets
from ..columns import Attributes
from ..output import chosen_output
from ..output.listing import Field, check_rows, fits_time, is_fits_time, numbers, text_column
from ..output.table_files import check_labels
from ..request import Request
from ..span import Span

_DECIMALS = {"AU": 9, "mag": 2, "arcsec": 3, "arcsec / h": 3, "": 4}

SUMMARY = "print or save apparent places"
EXAMPLES = (
    "moon mars --start 2026-12-21 --stop 2026-12-28 --step 6h",
    "mars --star '06:45:08.9 -16:42:58' --site 48.84N,2.34E --columns ra,dec,alt,magnitude",
    "sun --start '136 BC April 15 05:27' --site 32.54N,44.42E --delta-t 11500",
)


def add_flags(command: argparse.ArgumentParser) -> None:
    """Add the subcommand's flags."""
    add = command.add_argument
    flags.targets(command)
    add("--start", metavar="DATE", default="now", help="the first or only date (default: now)")
    add("--stop", metavar="DATE", help="the last date, included if a step lands on it")
    add("--step", help="such as 30s, 10min, 1h30m, 2d or 1mo (default: 1d)")
    flags.site(command, "adds alt and az")
    add("--frame", help="a frame of astropy or of this package (default: gcrs)")
    columns = f"in place of the usual columns, all or some of: {', '.join(ATTRIBUTES)}"
    add("--columns", metavar="NAME,...", action="append", help=columns)
    flags.timezone(command)
    flags.output(command)
    flags.scale(command)
    flags.shared(command)


def run(request: Request, options: argparse.Namespace) -> None:
    """Do what the options ask."""
    places = Places(request, options)
    chosen_output(options)(places)


class Places:
    """A row for each body or star at each date."""

    def __init__(self, request: Request, options: argparse.Namespace) -> None:
        self._request = request
        if not targets.are_asked_for(options):
            raise ValueError("Name a BODY, such as moon, or all, or give --star or --targets.")
        self._span = span = Span(request.clock, options.start, options.stop)
        if options.stop is None and options.step is not None:
            raise ValueError("--step needs --stop: add the last date.")
        self._step = read_step("1d" if options.step is None else options.step)

        ends = span.instants(span.ends)
        self._targets, self._header = targets.read(request, options, ends)
        check_labels(options.output, self._targets.labels)
        self._count = span.count(self._step)
        check_rows(self._count * len(self._targets))
        self._values: Frame | Attributes
        self._adds_horizon = request.site is not None and options.columns is None
        if options.columns is None:
            frame = "gcrs" if options.frame is None else options.frame
            self._values = Frame(frame, request.site, request.ephemeris)
        elif options.frame is None:
            samples = [_some(target, slice(1)) for _, target in self._targets.groups]
            samples = [one.two_body() if isinstance(one, SmallBody) else one for one in samples]
            self._values = Attributes(options.columns, request, samples or ["sun"], ends[:1])
        else:
            raise ValueError("Each of --columns has its own axes: drop --frame, or --columns.")
        self._decimals = span.decimals_for(self._step.seconds)
        self._body_width = max(map(len, self._targets.labels), default=1)
        self._time_width = max(map(len, span.write(span.ends, self._decimals)))

    @property
    def description(self) -> dict[str, str]:
        """What the columns mean."""
        more = {"frame": self._values.description, **self._header}
        return self._request.describe(self._span.description, **more)

    def blocks(self) -> Iterator[tuple[Table, float]]:
        """Yield all the dates of one target, then those of the next."""
        if not len(self._targets):  # only for the columns
            yield self._rows([""], "sun", np.zeros(1))[:0], 1.0
        together, done = max(1, DATES_PER_BLOCK // self._count), 0
        for rows, group in self._targets.groups:
            for start in range(0, len(rows), together):
                some = slice(start, start + together)
                names, target = (
                    [self._targets.labels[row] for row in rows[some]],
                    _some(group, some),
                )
                for first in range(0, self._count, DATES_PER_BLOCK):
                    numbers = np.arange(first, min(first + DATES_PER_BLOCK, self._count))
                    table = self._rows(names, target, self._span.after(self._step, numbers))
                    done += len(table)
                    yield table, done / (self._count * len(self._targets))

    def _rows(self, names: list[str], target: Any, seconds: np.ndarray) -> Table:
        time = self._span.instants(seconds)
        columns = {
            "body": text_column(names, self._body_width)[:, None],
            "time": text_column(self._span.write(seconds, self._decimals), self._time_width),
            "jd_tt": time.jd * u.day,
            **self._values.columns(target, time),
        }
        if self._adds_horizon:
            seen = get_altaz(target, time, self._request.site, self._request.ephemeris)
            columns |= {"alt": seen.alt.degree * u.deg, "az": seen.az.degree * u.deg}
        grid = (len(names), len(time))
        columns |= fits_time("time", time)
        return Table({k: np.broadcast_to(v, grid, subok=True).ravel() for k, v in columns.items()})

    def on_screen(self, table: Table) -> list[Field]:
        """Show everything but the Julian date."""
        fields = [
            Field("body", table["body"].tolist(), max(4, self._body_width), "<"),
            Field("time", table["time"].tolist(), self._time_width + 1),
        ]
        for column in table.columns[3:].values():
            if is_fits_time(column.name):
                continue
            values, unit = np.array(column), str(column.unit or "")
            if column.name in IN_HOURS:
                values, unit = values / 15, "h"
            title = column.name + f" ({unit.replace(' ', '')})" * bool(unit)
            cells = numbers(values, f".{_DECIMALS.get(unit, 6)}f")
            fields.append(Field(title, cells, max(14, len(title) + 1)))
        return fields


def _some(group: Any, members: slice) -> Any:
    """Return a body, or some members of an array as a column that broadcasts with dates."""
    return group[members].reshape(-1, 1) if getattr(group, "shape", ()) else group
