"""What a subcommand hands to the screen or to a file: a table that is computed block by block."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple, Protocol

import astropy.units as u
import numpy as np
from astropy.table import QTable, Table

MISSING = "-"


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
