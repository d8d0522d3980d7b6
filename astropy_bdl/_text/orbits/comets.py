"""CometEls.txt: the MPC's format for comets, called "Ephemerides and Orbital Elements"."""

import re
from collections.abc import Iterable

from .packed import unpack
from .records import JOINED, Collector, Damaged, Records, calendar_days, field_titles, number

LINE = re.compile(
    rb"^[ \t]*(\d{4})?[CPDXAI].{7} [ \d-]{5} [ \d]\d [ \d]\d\.[ \d.]{50}", re.MULTILINE
)
_PERIHELION = re.compile(r"\d \d\d [ \d]\d\.\d+ +\d+\.\d")  # its date and its distance
SLOPE_TO_K1 = 2.5  # the MPC's law is g + 5 log(delta) + 2.5 k log(r)

# The first and the last column of each field, counted from 1 as the MPC does.
_NUMBERS = {
    "q": ("the perihelion distance", 31, 39),
    "e": ("the eccentricity", 42, 49),
    "argument": ("the argument of perihelion", 52, 59),
    "node": ("the ascending node", 62, 69),
    "inclination": ("the inclination", 72, 79),
    "M1": ("the absolute magnitude", 92, 95),
    "K1": ("the slope parameter", 97, 100),
}
# The columns of the decimal points, which move if a line has lost or gained a character.
_POINTS = {"periapsis": 25, "q": 33, "e": 43, "argument": 55, "node": 65, "inclination": 75}
_DATES = {"periapsis": ("the date of perihelion", 15, 29), "epoch": ("the epoch", 82, 89)}
_FIELDS = field_titles(_NUMBERS | _DATES)


def _field(line: str, key: str) -> str:
    """Return a field with the column before it, which a wide number may take."""
    _, first, last = _NUMBERS.get(key) or _DATES[key]
    text, point = line[first - 2 : last], _POINTS.get(key)
    has_slipped = point and text.strip() and line[point - 1 : point] != "."
    if has_slipped or line[last : last + 1].strip():
        found = line[first - 2 : last + 1].strip()
        raise Damaged(f"{_FIELDS[key]} is {found!r}, which does not fit those columns")
    return text


def read(lines: Iterable[str]) -> Records:
    """Return every line's orbit."""
    with Collector() as found:
        for found.place, text in enumerate(lines, 1):
            line = text.strip(" \t\x1a")
            if not line or line.startswith("#"):
                continue
            if line[0].isalpha():  # the four columns of a periodic comet's number are blank
                line = f"    {line}"
            date = _field(line, "periapsis")
            values = {
                "periapsis": calendar_days(date[:5], date[5:8], date[8:], _FIELDS["periapsis"])
            }
            values |= {key: number(_field(line, key), _FIELDS[key]) for key in _NUMBERS}
            date = _field(line, "epoch")
            values["epoch"] = calendar_days(date[:5], date[5:7], date[7:], _FIELDS["epoch"])
            values["K1"] *= SLOPE_TO_K1
            if len(line) < 103:
                missing = (_FIELDS[k] for k, (*_, last) in _NUMBERS.items() if last > len(line))
                raise Damaged(f"it ends before {next(missing, 'the name (columns 103-158)')}")
            if _PERIHELION.search(line, 102):
                raise Damaged(JOINED)
            packed = line[:12].strip()
            found.add(line[102:158].strip() or unpack(packed) or packed, values)
    return found.records(_FIELDS)
