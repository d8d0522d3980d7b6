"""A skyline in a file: columns of azimuths and altitudes."""

import configparser
import math
import os
import re
from pathlib import Path
from typing import NamedTuple

import numpy as np

from .._bridge.checks import warn
from .._bridge.files import PathLike
from .angles import ANGLE, plain_angles, read_angle
from .rows import (
    DELIMITERS,
    SPACES,
    Row,
    decode,
    plain_number,
    read_bytes,
    split_line,
    split_rows,
    with_units_joined,
)

# Words of a column's name, the surest first.
_AZIMUTH = ("az|azi|azm|a[zc]im|a[zc]imuth?", "bearing|heading|hdg|compass|direction")
_ZENITH = "zd|zenith"
_ALTITUDE = (
    "alt|altitude|altitud",
    "el|elev|[eé]l[eé]vation",
    "horizon|height|hauteur|höhe|hoehe|altura|lower|vert",
    _ZENITH,
)
_LENGTH = "m|km|ft|met(?:er|re)s?|feet"
_DEGREES_IN = {
    "deg|degrees?|°": 1.0,
    "rad|radians?": math.degrees(1),
    "gon|gradians?": 0.9,
    "arcmin": 1 / 60,
}
_ANGLE = re.compile(rf"[-+]?{ANGLE}")
_COMMENT_AFTER_NUMBERS = re.compile(r"^(\s*[-+.\d][^#/]*)(?:#|//).*")
_HOW = "each line needs an azimuth and an altitude in degrees, like '135 4.5'"


class _Column(NamedTuple):
    """Where an angle stands, and how its numbers become degrees."""

    place: int
    scale: float = 1.0
    offset: float = 0.0


def read_skyline(path: PathLike) -> tuple[np.ndarray, np.ndarray]:
    """Return a file's azimuths, from the north through the east, and altitudes, in degrees.

    The rows keep their order. The azimuth comes first unless a header says otherwise. A list that
    a Stellarium ``landscape.ini`` beside it names is read in the units, and turned by the angle,
    that are set there.
    """
    file = Path(path).expanduser()
    try:
        lines, _ = decode(read_bytes(file))
        az, alt = _read(lines, _stellarium_columns(file))
    except ValueError as error:
        raise ValueError(f"Cannot read the horizon {os.fspath(path)}: {error}.") from None
    if az.min() < 0:
        warn(
            f"The horizon {os.fspath(path)} has negative azimuths. They were counted from the "
            "north through the east: if they count from the south, add 180 degrees to each.",
            UserWarning,
        )
    return az, alt


def _read(lines: list[str], given: tuple[_Column, _Column] | None) -> tuple[np.ndarray, np.ndarray]:
    ecsv_units = _ecsv_units(lines)
    lines = [_COMMENT_AFTER_NUMBERS.sub(r"\1", line) for line in lines]
    # Spaces come before commas, so that "10,5 3,2" is two numbers.
    splits = {d: list(split_rows(lines, d)) for d in (*DELIMITERS[:3], SPACES, ",")}
    delimiter = max(splits, key=lambda d: sum(map(_is_point, splits[d])))
    rows = splits[delimiter]
    if not any(map(_is_point, rows)):
        first = next((row for row in rows if not row.is_comment), None)
        seen = f"line {first.line} is {lines[first.line - 1][:60]!r}" if first else "it has no rows"
        raise ValueError(f"{seen}, but {_HOW}")
    columns, rows = _header(rows, lines, delimiter, ecsv_units)
    points = []
    for row in rows:
        try:
            if columns is None and sum(map(_is_angle, row.cells)) > 2:
                raise ValueError(
                    "it has more than two numbers. Put a header above the columns, with the names "
                    "az and alt"
                )
            points.append(_point(row, *(given or columns or (_Column(0), _Column(1)))))
        except ValueError as error:
            raise ValueError(f"line {row.line} is {lines[row.line - 1][:60]!r}: {error}") from None
    az, alt = np.array(points).T
    if given:
        az %= 360
    return az, alt


def _is_angle(cell: str) -> bool:
    return bool(_ANGLE.fullmatch(_plain(cell)))


def _plain(cell: str) -> str:
    # In accounts, a number in brackets is negative.
    return cell if cell.startswith("(") else plain_angles(plain_number(cell))


def _is_point(row: Row) -> bool:
    return not row.is_comment and sum(map(_is_angle, row.cells)) >= 2


def _point(row: Row, az: _Column, alt: _Column) -> tuple[float, float]:
    angles = []
    for name, column in (("azimuth", az), ("altitude", alt)):
        if not _is_angle(cell := row.cell(column.place)):
            problem = f"{cell!r} is not a number" if cell else "is missing"
            raise ValueError(f"the {name} {problem}; {_HOW}")
        angles.append(read_angle(_plain(cell)) * column.scale)
    azimuth, altitude = angles[0], angles[1] + alt.offset
    if abs(altitude) > 90.001:
        raise ValueError(
            f"the altitude {altitude:g} is not between -90 and 90 degrees. If the columns are the "
            f"other way round, put the header {'alt az' if alt.place > az.place else 'az alt'!r} "
            "above them"
        )
    if not -180 <= azimuth <= 360.001:
        raise ValueError(f"the azimuth {azimuth:g} is not between 0 and 360 degrees")
    return min(azimuth, 360) + az.offset, max(-90, min(altitude, 90))


def _header(
    rows: list[Row], lines: list[str], delimiter: str, units: dict[str, str]
) -> tuple[tuple[_Column, _Column] | None, list[Row]]:
    """Return the columns that a header names, if there is one, and the rows of points."""
    data = [row for row in rows if not row.is_comment]
    points = [row for row in data if _is_point(row)]
    width = len(points[len(points) // 2].cells)
    # Notes above the header may hold numbers, but a comment among the points is no header.
    above = [row for row in rows if row.line < points[0].line]
    among = [row for row in data if points[0].line < row.line < points[-1].line]
    for header in [*reversed(above), *(row for row in among if not _is_point(row))]:
        below = [row for row in data if row.line > header.line]
        is_units = all(_has(cell, "|".join(_DEGREES_IN)) for cell in below[0].cells[:2])
        unit_row = below.pop(0) if is_units and not _is_point(below[0]) else Row(0, [])
        for divider in (delimiter, *DELIMITERS):
            names = split_line(lines[header.line - 1].lstrip("#/ "), divider)
            names = with_units_joined(names) if divider == SPACES else names
            if any(map(_is_angle, names)):
                continue
            names = [f"{n} {units.get(n, '')} {unit_row.cell(i)}" for i, n in enumerate(names)]
            is_prose = header.is_comment or divider == SPACES
            columns = _named_columns(names, not is_prose and len(names) == width == 2)
            if columns and (
                not is_prose or len(names) == width or {c.place for c in columns} == {0, 1}
            ):
                _check_titles([row for row in points if row.line < header.line], lines)
                return columns, below
    start = next(
        index
        for index, row in enumerate(data)
        if _is_point(row)
        or _is_angle(row.cell(0))
        or (len(row.cells) == width and _is_angle(row.cell(1)))
    )
    return None, data[start:]


def _check_titles(rows: list[Row], lines: list[str]) -> None:
    for row in rows:
        if _is_angle(row.cell(0)):
            raise ValueError(f"line {row.line}, {lines[row.line - 1][:60]!r}, is above the header")


def _has(name: str, words: str) -> bool:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower()
    return any(re.fullmatch(words, word) for word in re.findall(r"[^\W\d_]+|°", spaced))


def _named_columns(names: list[str], is_pair: bool) -> tuple[_Column, _Column] | None:
    def find(ranks: tuple[str, ...], taken: int | None) -> int | None:
        free = [i for i, name in enumerate(names) if i != taken and not _has(name, _LENGTH)]
        return next((i for words in ranks for i in free if _has(names[i], words)), None)

    def scale(name: str) -> float:
        return next((size for unit, size in _DEGREES_IN.items() if _has(name, unit)), 1.0)

    az = find(_AZIMUTH, None)
    alt = find(_ALTITUDE, az)
    if is_pair and az is not None and alt is None:
        alt = 1 - az
        if _has(names[alt], _LENGTH):
            raise ValueError(f"the column {names[alt].strip()!r} is a length, but {_HOW}")
    if az is None or alt is None:
        return None
    if _has(names[alt], _ZENITH):
        return _Column(az, scale(names[az])), _Column(alt, -scale(names[alt]), 90.0)
    return _Column(az, scale(names[az])), _Column(alt, scale(names[alt]))


def _ecsv_units(lines: list[str]) -> dict[str, str]:
    if not lines[0].startswith("# %ECSV"):
        return {}
    from astropy.table import Table

    table = Table.read(lines, format="ascii.ecsv")
    return {name: str(getattr(table[name], "unit", None) or "") for name in table.colnames}


def _stellarium_columns(file: Path) -> tuple[_Column, _Column] | None:
    settings = configparser.ConfigParser(
        strict=False, interpolation=None, allow_no_value=True, inline_comment_prefixes=(";", "#")
    )
    try:
        lines, _ = decode(file.with_name("landscape.ini").read_bytes())
        settings.read_file(line.strip() for line in lines)
    except FileNotFoundError:
        return None
    except configparser.Error as error:
        raise ValueError(f"the landscape.ini beside it is damaged ({error})") from None

    def setting(name: str, default: str) -> str:
        value = settings.get("landscape", f"polygonal_{name}", fallback=None)
        return (value or default).strip('"')

    if setting("horizon_list", "") != file.name:
        return None
    mode = setting("horizon_list_mode", "azDeg_altDeg")
    if not (parts := re.fullmatch(r"az(Deg|Rad|Grad)_(alt|zd)\1", mode)):
        raise ValueError(f"the landscape.ini beside it has the unknown mode {mode!r}")
    scale = {"Deg": 1.0, "Rad": math.degrees(1), "Grad": 0.9}[parts[1]]
    az = _Column(0, scale, float(setting("angle_rotatez", "0")))
    return az, _Column(1, scale) if parts[2] == "alt" else _Column(1, -scale, 90.0)
