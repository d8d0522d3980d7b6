"""``astropy-bdl ephemeris``."""

import argparse
from collections.abc import Iterator

import astropy.units as u
import numpy as np
from astropy.coordinates import SkyCoord
from astropy.table import Table

from ..._named_frames import Frame
from ..._text.bodies import read_bodies
from ..._text.stars import read_stars
from ..._text.steps import read_step
from ...bodies import get_altaz
from ...core.ephemeris.models import BODIES
from ...core.math.dates import DATES_PER_BLOCK
from ...observation import ATTRIBUTES
from .. import flags
from ..columns import IN_HOURS, Attributes
from ..output import chosen_output
from ..output.listing import Field, numbers, text_column
from ..request import Request
from ..span import Span

MAX_ROWS = 10_000_000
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
    add("bodies", metavar="BODY", nargs="*", help=f"{', '.join(BODIES)}, or all")
    add("--start", metavar="DATE", default="now", help="the first or only date (default: now)")
    add("--stop", metavar="DATE", help="the last date, included if a step lands on it")
    add("--step", help="such as 30s, 10min, 1h30m, 2d or 1mo (default: 1d)")
    flags.site(command, "adds alt and az")
    add("--frame", help="a frame of astropy or of this package (default: gcrs)")
    columns = f"in place of the usual columns, all or some of: {', '.join(ATTRIBUTES)}"
    add("--columns", metavar="NAME,...", action="append", help=columns)
    flags.star(command, "a star, after any bodies")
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
        self._stars = read_stars(options.star)
        self._targets = [(body, body) for body in read_bodies(options.bodies, request.ephemeris)]
        self._targets += [(star.name, star.place) for star in self._stars]
        if not self._targets:
            raise ValueError("Name a BODY, such as moon, or all, or give --star.")
        self._span = span = Span(request.clock, options.start, options.stop)
        if options.stop is None and options.step is not None:
            raise ValueError("--step needs --stop: add the last date.")
        self._step = read_step("1d" if options.step is None else options.step)

        self._count = span.count(self._step)
        if (rows := self._count * len(self._targets)) > MAX_ROWS:
            raise ValueError(
                f"That is {rows:,} rows, and the limit is {MAX_ROWS:,}: lengthen --step or "
                "shorten the span."
            )
        self._values: Frame | Attributes
        self._adds_horizon = request.site is not None and options.columns is None
        if options.columns is None:
            frame = "gcrs" if options.frame is None else options.frame
            self._values = Frame(frame, request.site, request.ephemeris)
        elif options.frame is None:
            targets = [target for _, target in self._targets]
            self._values = Attributes(options.columns, request, targets, span.instants(span.ends))
        else:
            raise ValueError("Each of --columns has its own axes: drop --frame, or --columns.")
        self._decimals = span.decimals_for(self._step.seconds)
        self._body_width = max(len(name) for name, _ in self._targets)
        self._time_width = max(map(len, span.write(span.ends, self._decimals)))

    @property
    def description(self) -> dict[str, str]:
        """What the columns mean."""
        more = {"frame": self._values.description}
        if self._stars:
            more["stars"] = "; ".join(star.description for star in self._stars)
        return self._request.describe(self._span.description, **more)

    def blocks(self) -> Iterator[tuple[Table, float]]:
        """Yield all the dates of one body, then those of the next."""
        for number, (name, target) in enumerate(self._targets):
            for first in range(0, self._count, DATES_PER_BLOCK):
                last = min(first + DATES_PER_BLOCK, self._count)
                done = (number + last / self._count) / len(self._targets)
                seconds = self._span.after(self._step, np.arange(first, last))
                yield self._rows(name, target, seconds), done

    def _rows(self, name: str, target: str | SkyCoord, seconds: np.ndarray) -> Table:
        time = self._span.instants(seconds)
        columns = {
            "body": text_column([name] * len(time), self._body_width),
            "time": text_column(self._span.write(seconds, self._decimals), self._time_width),
            "jd_tt": time.jd * u.day,
            **self._values.columns(target, time),
        }
        if self._adds_horizon:
            seen = get_altaz(target, time, self._request.site, self._request.ephemeris)
            columns |= {"alt": seen.alt.degree * u.deg, "az": seen.az.degree * u.deg}
        return Table(columns)

    def on_screen(self, table: Table) -> list[Field]:
        """Show everything but the Julian date."""
        fields = [
            Field("body", table["body"].tolist(), max(4, self._body_width), "<"),
            Field("time", table["time"].tolist(), self._time_width + 1),
        ]
        for column in table.columns[3:].values():
            values, unit = np.array(column), str(column.unit or "")
            if column.name in IN_HOURS:
                values, unit = values / 15, "h"
            title = column.name + f" ({unit.replace(' ', '')})" * bool(unit)
            cells = numbers(values, f".{_DECIMALS.get(unit, 6)}f")
            fields.append(Field(title, cells, max(14, len(title) + 1)))
        return fields
