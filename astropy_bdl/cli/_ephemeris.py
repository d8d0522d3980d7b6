"""The rows of ``astropy-bdl ephemeris``."""

import argparse
import math
from collections.abc import Iterator

import astropy.units as u
import numpy as np
from astropy.table import Table

from ..bodies import get_altaz
from ..core.math.dates import DATES_PER_BLOCK
from ._frames import Frame
from ._listing import Field, numbers, text_column
from ._request import Request
from ._span import Span, read_step
from ._targets import read_bodies

MAX_ROWS = 10_000_000


class Places:
    """A row for each body at each date."""

    def __init__(self, request: Request, options: argparse.Namespace) -> None:
        self._request = request
        self._bodies = read_bodies(options.bodies, request.ephemeris)
        if not self._bodies:
            raise ValueError("Name a BODY, such as moon, or all.")
        self._frame = Frame(options.frame, request.site, request.ephemeris)
        self._span = span = Span(request.clock, options.start, options.stop)
        if options.stop is None and options.step is not None:
            raise ValueError("--step needs --stop: add the last date.")
        self._step = read_step("1d" if options.step is None else options.step)

        self._count = math.floor(min(span.seconds / self._step, 1e30) + 1e-6) + 1
        if (rows := self._count * len(self._bodies)) > MAX_ROWS:
            raise ValueError(
                f"That is {rows:,} rows, and the limit is {MAX_ROWS:,}: lengthen --step or "
                "shorten the span."
            )
        self._decimals = span.decimals_for(self._step)
        self._body_width = max(map(len, self._bodies))
        self._time_width = max(map(len, span.write(span.ends, self._decimals)))

    @property
    def description(self) -> dict[str, str]:
        """What the columns mean."""
        return self._request.describe(self._span.description, frame=self._frame.description)

    def blocks(self) -> Iterator[tuple[Table, float]]:
        """Yield all the dates of one body, then those of the next."""
        for number, body in enumerate(self._bodies):
            for first in range(0, self._count, DATES_PER_BLOCK):
                last = min(first + DATES_PER_BLOCK, self._count)
                done = (number + last / self._count) / len(self._bodies)
                yield self._rows(body, np.arange(first, last) * self._step), done

    def _rows(self, body: str, seconds: np.ndarray) -> Table:
        time = self._span.instants(seconds)
        columns = {
            "body": text_column([body] * len(time), self._body_width),
            "time": text_column(self._span.write(seconds, self._decimals), self._time_width),
            "jd_tt": time.jd * u.day,
            **self._frame.columns(body, time),
        }
        if self._request.site is not None:
            seen = get_altaz(body, time, self._request.site, self._request.ephemeris)
            columns |= {"alt": seen.alt.degree * u.deg, "az": seen.az.degree * u.deg}
        return Table(columns)

    def on_screen(self, table: Table) -> list[Field]:
        """Show everything but the Julian date."""
        fields = [
            Field("body", table["body"].tolist(), max(4, self._body_width), "<"),
            Field("time", table["time"].tolist(), self._time_width + 1),
        ]
        for column in table.columns[3:].values():
            title = f"{column.name} ({column.unit})"
            cells = numbers(column, ".9f" if column.unit == u.au else ".6f")
            fields.append(Field(title, cells, max(14, len(title) + 1)))
        return fields
