"""A list of targets as a table: its names, its places, and the rest of its columns."""

import os
from collections.abc import Callable
from pathlib import Path

import numpy as np
from astropy.coordinates import SkyCoord
from astropy.table import QTable

from ..._bridge.files import PathLike
from ..._bridge.portable import PortableTable
from ..._bridge.target_lists import StarColumns, TargetList, body_named
from ...core.ephemeris.models import BODIES
from ...small_bodies import SmallBody
from ..labels import checked_label
from ..star_names import find_star, suggestion
from .files import read_sheet
from .headers import read_heading
from .other_columns import other_column
from .places import Places
from .sheet import Sheet

_CATALOGUES = ("HIP", "HD", "HR")


def read_table(path: PathLike, keeps_unknown: bool = False) -> QTable:
    """Return the table of `astropy_bdl.read_targets`; an unknown name may pass as a body's."""
    try:
        return _table(read_sheet(Path(path).expanduser()), os.fspath(path), keeps_unknown)
    except ValueError as error:
        raise ValueError(f"Cannot read the targets in {os.fspath(path)}: {error}.") from None


def read_target_list(
    path: PathLike, find_orbits: Callable[[list[str]], SmallBody] | None = None
) -> TargetList:
    """Read a list in which `find_orbits` knows the names that are no bodies or bright stars."""
    table = read_table(path, keeps_unknown=find_orbits is not None)
    unplaced = table["name"][np.isnan(StarColumns.in_icrs(table["coord"]).ra)].tolist()
    names = [name for name in dict.fromkeys(unplaced) if not body_named(name)]
    orbits = find_orbits(names) if find_orbits and names else ()
    return TargetList(table, dict(zip(names, orbits, strict=True)))


def _table(sheet: Sheet, path: str, keeps_unknown: bool) -> QTable:
    saved = [name for name, column in sheet.table.columns.items() if isinstance(column, SkyCoord)]
    if saved:
        stars, used, mark = StarColumns.in_icrs(sheet.table[saved[0]]), saved[:1], "."
    else:
        places = Places(sheet, path)
        stars, used, mark = places.stars, places.used, places.mark
    others = {
        name: other_column(sheet, name, mark) for name in sheet.table.colnames if name not in used
    }
    column = _column_of_names(sheet, others)
    if column is None and not used:
        raise ValueError(
            f"it has the columns {', '.join(sheet.table.colnames[:12])}, but needs ra and dec, or "
            "name"
        )
    others.pop(column or "", None)
    names, looked_up = _names(sheet, column, stars, column or used[0], keeps_unknown)
    is_kept = saved and not looked_up and sheet.table[saved[0]].frame.name == "icrs"
    coord = sheet.table[saved[0]] if is_kept else stars.skycoord()
    rest = {f"{name}_2" if name in ("name", "coord") else name: others[name] for name in others}
    return PortableTable({"name": np.array(names, dtype=str), "coord": coord, **rest})


def _column_of_names(sheet: Sheet, others: dict[str, object]) -> str | None:
    """Return the column that is named like one of names, or else a first one of text."""
    named = [heading for heading in map(read_heading, others) if heading.role == "name"]
    if filled := [heading for heading in named if any(sheet.cells(heading.name))] or named:
        return min(filled, key=lambda heading: heading.rank).name
    first = sheet.table.colnames[0] if others else ""
    is_text = getattr(getattr(others.get(first), "dtype", None), "kind", "") == "U"
    return first if is_text and len(set(sheet.cells(first))) == len(sheet.table) else None


def _names(
    sheet: Sheet, column: str | None, stars: StarColumns, blamed: str, keeps_unknown: bool
) -> tuple[list[str], int]:
    """Return the labels, and how many rows without a place were given that of a named star."""
    names = sheet.cells(column) if column else [""] * len(sheet.table)
    if column and column.upper() in _CATALOGUES:
        names = [f"{column.upper()} {name}" if name.isdigit() else name for name in names]
    looked_up = 0
    for row, name in enumerate(names):
        try:
            names[row] = checked_label(name) or f"star {row + 1}"
            if np.isnan(stars.ra[row]):
                looked_up += _look_up(name, stars, row, keeps_unknown)
        except ValueError as error:
            raise sheet.error(row, blamed, error) from None
    return names, looked_up


def _look_up(name: str, stars: StarColumns, row: int, keeps_unknown: bool) -> bool:
    """Fill in a row that has only a name, and return whether it is a star."""
    if not name:
        raise ValueError("the row has neither a name nor a place")
    if np.isfinite([stars.pm_ra_cosdec[row], stars.pm_dec[row]]).any():
        raise ValueError(f"{name!r} has a proper motion but no place: give its ra and dec")
    star = None if body_named(name) else find_star(name)
    if star is None and not (body_named(name) or keeps_unknown):
        raise ValueError(
            f"{name!r} is neither a body nor a bright star{suggestion(name, BODIES)}: give its "
            "place in columns named ra and dec"
        )
    for column, value in zip(
        stars, (*star[1:], 2000) if star else [np.nan] * len(stars), strict=True
    ):
        column[row] = value
    return star is not None
