"""What a subcommand hands to the screen or to a file: a table that is computed block by block."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple, Protocol

import astropy.units as u
import erfa
import numpy as np
from astropy.table import QTable, Table
from astropy.time import Time

from ..._bridge.time import Instants
from ..._text.clock import Clock
from ..._text.written_dates import to_the_minute

MISSING = "-"
_MAX_ROWS = 10_000_000


class Field(NamedTuple):
    """A column on the screen. Its title may have several lines, which a newline divides."""

    title: str
    cells: list[str]
    width: int
    align: str = ">"


class Listing(Protocol):
    """Rows in which a missing number is NaN and missing text is empty."""

    @property
    def description(self) -> dict[str, str]:
        """What the columns mean, under keys that suit a FITS header."""

    def blocks(self) -> Iterator[tuple[Table, float]]:
        """Yield one or more tables of one dtype, each with the fraction of the work done."""

    def on_screen(self, table: Table) -> list[Field]:
        """Return what the screen shows of a block, in the same widths for every block."""


def text_column(texts: Iterable[str], width: int) -> np.ndarray:
    """Return text with a dtype that is the same in every block."""
    column = np.array(list(texts), str)
    return column.astype(f"U{max(width, column.itemsize // 4)}")


def check_rows(rows: int, remedy: str = "lengthen --step or shorten the span") -> None:
    """Refuse a listing that is too long, before any of it is computed."""
    if rows > _MAX_ROWS:
        raise ValueError(f"That is {rows:,} rows, and the limit is {_MAX_ROWS:,}: {remedy}.")


def number_column(table: QTable, name: str, unit: u.UnitBase | None) -> np.ndarray:
    """Return a column as plain numbers, with NaN where it is masked or absent."""
    if name not in table.colnames:
        values = np.full(len(table), np.nan)
    else:
        values = table[name] if unit is None else table[name].to_value(unit)
        values = np.array(values.filled(np.nan) if hasattr(values, "mask") else values, float)
    return values if unit is None else values * unit


def numbers(values: np.ndarray, spec: str) -> list[str]:
    """Format numbers for the screen."""
    return [format(value, spec) if value == value else MISSING for value in values.tolist()]


def time_columns(name: str, time: Time, clock: Clock, width: int) -> dict[str, np.ndarray]:
    """Return instants as text, which is empty where they are masked, and for a FITS file."""
    is_known = ~np.broadcast_to(time.mask, time.shape)
    written = iter(clock.write(clock.readings(time)))
    texts = text_column((next(written) if known else "" for known in is_known), width)
    return {name: texts, **fits_time(name, time)}


def fits_time(name: str, time: Time) -> dict[str, np.ndarray]:
    """Return a column that only FITS files get: modified Julian dates in TT, or NaN."""
    instants = Instants(time)
    mjd = instants.spread((instants.tt.whole + erfa.DJM00) + instants.tt.fraction)
    return {f"{name}_tt": mjd * u.day}


def is_fits_time(name: str) -> bool:
    """Whether a column is one of `fits_time`."""
    return name.endswith("_tt") and name != "jd_tt"


def minutes(texts: np.ndarray) -> list[str]:
    """Format dates for the screen, to the minute and without their days."""
    return [to_the_minute(text) or MISSING for text in texts.tolist()]
