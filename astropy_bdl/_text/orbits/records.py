"""What every reader makes of a file: columns of numbers that remember where they stood."""

import math
import re
from array import array
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import erfa
import numpy as np

from ...core.earth.calendars import to_day_number
from ..rows import plain_number
from .names import Names, encode

MJD_ZERO = -erfa.DJM00  # in days from J2000, as all dates are here
# The law by which JPL and the MPC model sunlight's push on an asteroid.
INVERSE_SQUARE = {"ALN": 1.0, "NK": 0.0, "NM": 2.0, "R0": 1.0}
JOINED = "it runs on into the next orbit: put a line end between them"
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eEdD][-+]?\d+)?")
# A Julian date that a spreadsheet has grouped. With two groups, the marks cannot be decimal.
_GROUPED = re.compile(r"\d([ ,.'\u202f])\d{3}\1\d{3}(?!\1)([.,]\d*)?")
_NO_VALUE = ("", "n.a.", "n/a", "na", "nan", "null", "none")


class Damaged(ValueError):
    """A row that cannot be read. Its place is added by whoever knows it."""


@dataclass(frozen=True, eq=False)
class Records:
    """Columns as `orbits_from` takes them. The MPC's TT is taken for TDB, within 2 ms of it."""

    columns: dict[str, np.ndarray]
    names: Names
    places: np.ndarray
    unit: str = "line"  # what `places` counts
    fields: Mapping[str, str] = field(default_factory=dict)  # the file's names for the columns
    notes: Sequence[str] = ()  # for warnings

    def __getitem__(self, rows: np.ndarray) -> "Records":
        columns = {key: values[rows] for key, values in self.columns.items()}
        places = self.places[rows]
        return Records(columns, self.names[rows], places, self.unit, self.fields, self.notes)


class Collector:
    """Gathers records one at a time. It is a context that puts the place into a row's error."""

    def __init__(self, unit: str = "line") -> None:
        self.place = 0
        self.notes: dict[str, None] = {}
        self._unit = unit
        self._columns: dict[str, array] = {}
        self._names: list[str] = []
        self._aliases: list[str] = []
        self._places = array("q")

    def __enter__(self) -> "Collector":
        return self

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        if isinstance(error, Damaged):
            raise ValueError(f"{self._unit} {self.place}: {error}") from None

    def add(self, name: str, values: Mapping[str, float], aliases: Sequence[str] = ()) -> None:
        """Add the record at `place`."""
        for key in values.keys() - self._columns.keys():
            self._columns[key] = array("d", [math.nan]) * len(self._names)
        for key, column in self._columns.items():
            column.append(values.get(key, math.nan))
        self._names.append(name.strip())
        self._aliases.append("|".join(filter(None, aliases)))
        self._places.append(self.place)

    def records(self, fields: Mapping[str, str] | None = None) -> Records:
        """Return all that was added."""
        columns = {key: np.array(values) for key, values in self._columns.items()}
        columns.setdefault("e", np.full(len(self._names), np.nan))
        names = Names(encode(self._names), encode(self._aliases) if any(self._aliases) else None)
        places = np.array(self._places)
        return Records(columns, names, places, self._unit, fields or {}, list(self.notes))


def number(value: object, what: str) -> float:
    """Return the number in a cell or a JSON value, and NaN if there is none."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    text = "" if value is None else str(value).strip()
    if not _NUMBER.fullmatch(text):
        if text.lower() in _NO_VALUE:
            return math.nan
        if grouped := _GROUPED.fullmatch(text):
            text = text.replace(grouped[1], "")
        if not _NUMBER.fullmatch(text := plain_number(text)):
            raise Damaged(f"{what} is {str(value).strip()[:40]!r}, which is not a number")
    return float(text.lower().replace("d", "e"))


def calendar_days(year: object, month: object, day: object, what: str) -> float:
    """Return a date, which is Julian before 1582 October 15. It is NaN if all parts are empty."""
    parts = [number(part, what) for part in (year, month, day)]
    if all(map(math.isnan, parts)):
        return math.nan
    written = " ".join(str(part).strip() for part in (year, month, day))
    if not (all(abs(part) < 1e7 for part in parts) and parts[0] % 1 == parts[1] % 1 == 0):
        raise Damaged(f"{what} is {written!r}, which is not a year, a month and a day")
    whole, fraction = divmod(parts[2], 1)
    try:
        day_number = to_day_number(int(parts[0]), int(parts[1]), max(int(whole), 1), "auto")
        if whole < 0:
            raise ValueError("the day is negative")
    except ValueError as error:
        raise Damaged(f"{what} is {written!r}, but {error}") from None
    return day_number - erfa.DJ00 - 0.5 - (whole == 0) + fraction  # day 0 ends the month before


def ignored(term: str) -> str:
    """Return the note for a force that a file gives and that is not modelled."""
    return f"its non-gravitational term {term} is not modelled, and was left out"


def field_titles(layout: Mapping[str, tuple[str, int, int]]) -> dict[str, str]:
    """Return `Records.fields` from each field's title, and its first and last column."""
    return {
        key: f"{title} (columns {first}-{last})" for key, (title, first, last) in layout.items()
    }
