"""The cells of a list of targets as numbers."""

import math
import re
from collections.abc import Callable

import astropy.units as u
import numpy as np

from ..angles import NUMBER, SPACED_ANGLE, plain_angles, read_angle
from ..rows import plain_number
from .sheet import Sheet, is_gap

DECIMAL = re.compile(rf"[-+]?{NUMBER}(?:[eE][-+]?\d+)?")
_ANGLE = re.compile(rf"[-+]?{SPACED_ANGLE}")
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")


def is_angle(cell: str) -> bool:
    """Tell whether a cell is a number, or an angle in several fields."""
    return bool(_ANGLE.fullmatch(plain_angles(plain_number(cell))))


def read_cells(
    sheet: Sheet, column: str, cells: list[str], read: Callable[[str], float]
) -> np.ndarray:
    """Return the values of a column's cells, with NaN for its gaps."""
    values = np.full(len(cells), np.nan)
    for row, cell in enumerate(cells):
        try:
            if not is_gap(cell):
                values[row] = read(cell)
        except ValueError as error:
            raise sheet.error(row, column, error) from None
    return values


def decimal_mark(angles: list[str]) -> str:
    """Return the mark that the places are written with, or nothing if they do not show one."""
    marks = [mark for mark in ".," if any(mark in cell for cell in angles)]
    return marks[0] if len(marks) == 1 else ""


def read_number(cell: str, mark: str) -> float:
    """Return a cell's number, in a file whose decimal mark is `mark`."""
    if (grouped := _THOUSANDS.fullmatch(cell)) and grouped[1] != (mark or "."):
        raise ValueError(
            f"the {grouped[1]!r} of {cell!r} could mark decimals or thousands: write every number "
            "with the same decimal mark, and none for thousands"
        )
    plain = plain_number(cell)
    if not DECIMAL.fullmatch(plain) or not math.isfinite(float(plain)):
        raise ValueError(f"{cell!r} is not a number")
    return float(plain)


def read_ra(cell: str, unit: u.UnitBase | None) -> float:
    """Return degrees. Without a unit, decimals are degrees and sexagesimal fields are hours."""
    plain = plain_number(cell)
    if DECIMAL.fullmatch(plain):
        ra = float(plain) * (unit.to(u.deg) if unit else 1.0)
    else:
        plain = plain_angles(plain)
        is_marked_hours = "h" in plain
        # Hours are written as degrees are, but for their letter.
        spelled = plain.replace("h", "d")
        if not _ANGLE.fullmatch(spelled):
            raise ValueError(f"{cell!r} is not a right ascension, like 06:45:08.9 or 101.287")
        is_marked_degrees = bool(re.search("[d°]", plain))
        ra = read_angle(spelled)
        if unit == u.deg and not (is_marked_hours or is_marked_degrees) and ra < 24:
            raise ValueError(
                f"{cell!r} looks like hours, but the column is in degrees: correct the column's "
                "unit, or write it like 6h45m08s or 6d45m08s"
            )
        if is_marked_hours or not (is_marked_degrees or unit == u.deg):
            ra *= 15
    if not 0 <= ra <= 360:
        raise ValueError(f"{cell!r} is not between 0 and 24 hours, or 360 degrees")
    return ra


def read_dec(cell: str, unit: u.UnitBase | None) -> float:
    """Return degrees."""
    plain = plain_number(cell)
    if DECIMAL.fullmatch(plain):
        dec = float(plain) * (unit.to(u.deg) if unit else 1.0)
    else:
        spelled = re.sub(r"^([-+]) ", r"\1", plain_angles(plain))
        # In accounts, a number in brackets is negative.
        if cell.startswith("(") or not _ANGLE.fullmatch(spelled):
            raise ValueError(f"{cell!r} is not a declination, like -16:42:58 or -16.716")
        dec = read_angle(spelled)
    if abs(dec) > 90:
        raise ValueError(f"{cell!r} is not between -90 and 90 degrees")
    return dec
