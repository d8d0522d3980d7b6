"""A span that is searched for events, piece by piece."""

import argparse
import math
from collections.abc import Iterator
from itertools import pairwise

import astropy.units as u
import erfa
import numpy as np
from astropy.time import Time

from .._bridge.time import in_tt
from .._text.clock import Clock
from .output.listing import time_columns
from .span import Span


class Search:
    """From ``--start`` up to ``--stop``, which is left out and is by default a year later."""

    def __init__(self, clock: Clock, options: argparse.Namespace) -> None:
        self._clock = clock
        self._span = span = Span(clock, options.start, options.stop, default_years=1)
        if span.seconds == 0:
            raise ValueError(
                "--start and --stop are the same instant, so the span is empty. It ends just "
                "before --stop: for one whole day, give the next day there."
            )
        self.start = span.instants(span.ends[:1])[0]
        self._ends = span.write(span.ends)
        # A contact can fall in the year before the start, which may have another digit.
        self.time_width = max(map(len, self._ends)) + 1

    @property
    def description(self) -> dict[str, str]:
        """The clock and the span."""
        return {"time": self._span.description, "span": " up to ".join(self._ends)}

    def pieces(self, years: float) -> Iterator[tuple[Time, Time, float]]:
        """Yield each piece's start and stop, and the fraction of the span that it completes."""
        count = math.ceil(self._span.seconds / (years * erfa.DJY * erfa.DAYSEC))
        edges = self._span.instants(np.linspace(0, self._span.seconds, count + 1))
        for number, (start, stop) in enumerate(pairwise(edges), 1):
            yield start, stop, number / count

    def write(self, name: str, time: Time) -> dict[str, np.ndarray]:
        """Return the columns for some instants, which may be masked."""
        return time_columns(name, time, self._clock, self.time_width)

    def leading_columns(self, time: Time) -> dict[str, np.ndarray]:
        """Return the columns with which a table of events begins."""
        return self.write("time", time) | {"jd_tt": in_tt(time).jd * u.day}
