"""The columns of a list of targets that are passed on: magnitudes, priorities, notes."""

import re
from contextlib import suppress
from typing import Any

import astropy.units as u
import numpy as np
from astropy.table import Column, MaskedColumn

from .headers import astropy_unit
from .sheet import Sheet, is_gap
from .values import read_number

_INTEGER = re.compile(r"[-+]?(?:0|[1-9]\d{0,18})")


def other_column(sheet: Sheet, name: str, mark: str) -> Any:
    """Return a column in a type that every format can write."""
    if sheet.is_text:
        return _from_text(sheet, name, mark)
    column = sheet.table[name]
    if not isinstance(column, Column):
        return column
    if column.dtype.kind in "SO" and all(isinstance(x, str | bytes) for x in np.asarray(column)):
        return Column(sheet.cells(name), dtype=str, description=column.description)
    if column.dtype.kind not in "fiu" or isinstance(column.unit, u.UnrecognizedUnit):
        column.unit = None
    return column


def _from_text(sheet: Sheet, name: str, mark: str) -> Column:
    """Return numbers if every cell is one or a gap, and else the text as it is."""
    cells = sheet.cells(name)
    gaps = [is_gap(cell) for cell in cells]
    filled = ["0" if gap else cell for cell, gap in zip(cells, gaps, strict=True)]
    values = None
    with suppress(ValueError, OverflowError):
        if not all(cell.lstrip("+-").isdigit() for cell in filled):
            if mark == "," or not any("," in cell for cell in filled):
                values = np.array([read_number(cell, mark) for cell in filled])
        elif all(map(_INTEGER.fullmatch, filled)):  # an identifier such as 007 stays text
            values = np.array([int(cell) for cell in filled], dtype=np.int64)
    if values is None or all(gaps):
        return sheet.table[name]
    unit = astropy_unit(sheet.units.get(name, ""))
    return MaskedColumn(values, mask=gaps, unit=unit) if any(gaps) else Column(values, unit=unit)
