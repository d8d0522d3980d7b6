"""``--start`` and ``--stop`` as days or nights at a site, and ``--horizon``."""

import argparse
from collections.abc import Iterator
from pathlib import Path

import astropy.units as u
import numpy as np
from astropy.table import QTable
from astropy.time import Time

from .._text.angles import read_degrees
from ..almanac._observatory import HorizonLike, Observatory, instants
from ..horizon import Horizon
from .output.listing import text_column, time_columns
from .request import Request


class LocalDates:
    """From a `first` date to a `last`, as text that the library reads back."""

    def __init__(self, request: Request, options: argparse.Namespace, of_nights: bool) -> None:
        self._clock = request.clock
        self._observatory = observatory = Observatory.of(**request.local_keywords)
        self._dates = observatory.read_dates(options.start, options.stop, of_nights)
        self.first, self.last = self._written(self._dates)
        edges = np.array([self._dates.start, self._dates.stop], float)
        edges = observatory.noons(edges) if of_nights else observatory.midnights(edges)
        self.ends = instants(edges)
        self.clock_in_words = self._clock.describe(observatory.readings(edges))
        self.date_width = max(len(self.first), len(self.last))
        self._time_width = max(map(len, observatory.write(edges)))

    def __len__(self) -> int:
        return len(self._dates)

    def _written(self, dates: range) -> list[str]:
        return self._observatory.write_dates(np.array([dates[0], dates[-1]])).tolist()

    def blocks(self, size: int) -> Iterator[tuple[str, str, float]]:
        """Yield each block's first and last date, and the fraction that it completes."""
        # A date that the zone skipped must not be a block by itself.
        count = max(1, len(self) // max(size, 2))
        for number in range(count):
            block = self._dates[number * len(self) // count : (number + 1) * len(self) // count]
            first, last = self._written(block)
            yield first, last, (number + 1) / count

    def plain_columns(self, table: QTable) -> dict[str, np.ndarray]:
        """Return a library table's date, which comes first, and its times, as text."""
        date, *names = table.colnames
        columns = {date: text_column(table[date], self.date_width)}
        for name in names:
            if isinstance(table[name], Time):
                columns |= time_columns(name, table[name], self._clock, self._time_width)
            else:
                columns[name] = table[name]
        return columns


def read_horizon(options: argparse.Namespace) -> HorizonLike:
    """Return what ``--horizon`` and ``--limb`` mean."""
    text, limb = options.horizon, options.limb or "upper"
    if text is None:
        return options.limb and Horizon(None, 0 * u.deg, limb)
    if text.strip().lower() == "sea":
        return Horizon.sea(limb)
    try:
        degrees = read_degrees("--horizon", text)
    except ValueError:
        if Path(text).expanduser().exists():
            return Horizon.read(Path(text).expanduser(), limb)
        raise ValueError(
            f"Cannot read --horizon {text!r}: give degrees, like 2 or -0:50, or sea, or the name "
            "of a file that exists."
        ) from None
    if abs(degrees) >= 90:
        raise ValueError(f"--horizon must lie between -90 and 90 degrees, not at {degrees:g}.")
    return Horizon(None, degrees * u.deg, limb) if options.limb else degrees * u.deg
