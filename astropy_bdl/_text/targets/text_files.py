"""A list of targets in text: where its header is, and which cell belongs to which column."""

import re
from collections.abc import Iterator

import astropy.units as u
import numpy as np
from astropy.table import Table

from ..rows import DELIMITERS, SPACES, Row, plain_number, split_line, split_rows, with_units_joined
from ..star_names import find_star
from ..stars import labelled_place, match_place
from .headers import has_place, read_heading, read_unit
from .sheet import Sheet, is_gap
from .spaced_rows import aligned, fit_words
from .values import is_angle

# A header is looked for among so many rows that are not comments.
_MOST_TITLES = 200
_PROSE = {"and", "of", "in", "the", "are", "is", "with", "for", "from"}
_NO_HEADER = (
    "without a header, a line must be a name, or a right ascension and a declination with perhaps "
    "a name before them. For more columns, put their names above them, like name,ra,dec,vmag"
)


def read_text(lines: list[str]) -> Sheet:
    """Return the cells of a file's rows, under the names that its header gives them."""
    found = _find_header(lines)
    if found is None:
        return _without_header(lines)
    delimiter, header = found
    rows = [row for row in split_rows(lines, delimiter) if row.line > header.line]
    names = header.cells
    if delimiter != SPACES:
        # Columns at the end may have no names.
        line = lines[header.line - 1]
        names = names + [""] * line[len(line.rstrip(f'{delimiter} "')) :].count(delimiter)
        if read_heading(names[0]).role == "name":
            rows = [_uncommented(row, lines[row.line - 1], delimiter) for row in rows]
    rows = [row for row in rows if not row.is_comment]
    if header.is_comment and not names[0] and rows and re.match(r"\D", rows[0].cell(0)):
        names = names[1:]  # the # only marks the header, and heads no column of row numbers
    elif header.is_comment and not names[0]:
        names = ["#", *names[1:]]
    names = _unique(names)
    units = {}
    if rows and _is_units(rows[0], names, delimiter):
        units = _units(names, rows.pop(0), lines, header, delimiter)
    cells = []
    for row in rows:
        line = lines[row.line - 1]
        try:
            if delimiter == SPACES:
                cells.append(fit_words(row.cells, line, names, lines[header.line - 1]))
            else:
                cells.append(_fit_cells(row.cells, names, delimiter))
        except ValueError as error:
            raise ValueError(f"line {row.line} is {line[:80]!r}: {error}") from None
    sheet = _sheet(names, cells, [row.line for row in rows])
    sheet.units = units
    # VizieR describes each column in a comment.
    described = (re.match(r"#Column\s+(\S+)(.*)", line) for line in lines[: header.line])
    sheet.notes = {note[1]: note[2] for note in described if note}
    return sheet


def _sheet(names: list[str], rows: list[list[str]], lines: list[int]) -> Sheet:
    columns = {
        name: np.array([row[index] for row in rows], dtype=str) for index, name in enumerate(names)
    }
    filled = {
        name: cells
        for name, cells in columns.items()
        if not re.fullmatch(r"col\d+", name) or (cells != "").any()
    }
    return Sheet(Table(filled), lines, is_text=True)


def _header_candidates(lines: list[str], delimiter: str) -> Iterator[Row]:
    """Yield the rows and comments near the top that could be the names of columns."""
    count = 0
    for row in split_rows(lines, delimiter):
        cells = with_units_joined(row.cells) if delimiter == SPACES else row.cells
        is_prose = (row.is_comment or delimiter == SPACES) and not _PROSE.isdisjoint(cells)
        is_split = delimiter == SPACES or len(cells) > 1
        if is_split and not is_prose and not any(map(is_angle, cells[:3])):
            yield row._replace(cells=cells)
        count += not row.is_comment
        if count > _MOST_TITLES:
            return


def _find_header(lines: list[str]) -> tuple[str, Row] | None:
    candidates = [(d, row) for d in DELIMITERS for row in _header_candidates(lines, d)]
    placed = [(d, row) for d, row in candidates if has_place(row.cells)]
    named = [(d, row) for d, row in candidates if _heads_names(row, d)]
    for found in (placed, named):
        # A row comes before a comment, and a later comment before an earlier one.
        rows = [(d, row) for d, row in found if not row.is_comment]
        comments = sorted((pair for pair in found if pair[1].is_comment), key=lambda p: -p[1].line)
        if found is placed and comments and rows and rows[0][0] == SPACES != comments[0][0]:
            rows = []  # SIMBAD's titles may name the two angles
        for delimiter, header in (*rows, *comments):
            if not _has_targets_above(lines[: header.line - 1], header, delimiter):
                return delimiter, header
    return None


def _heads_names(row: Row, delimiter: str) -> bool:
    """Tell whether a row is the header of a list that has names, and may lack places."""
    cells = row.cells[:1] if delimiter == SPACES else row.cells
    if not any(read_heading(cell).role == "name" for cell in cells):
        return False
    # A comment such as "# star list" is no header, nor a row such as "HR 4609" or "Star A 1 2".
    is_phrase = delimiter == SPACES and row.is_comment
    return not is_phrase and not any(map(is_angle, row.cells))


def _has_targets_above(lines: list[str], header: Row, delimiter: str) -> bool:
    """Tell whether taking this for the header would pass over targets as if they were titles."""
    roles = [read_heading(cell).role for cell in header.cells]
    for row in split_rows(lines, delimiter):
        if row.is_comment:
            continue
        if "ra" in roles and "dec" in roles:
            ra, dec = (plain_number(row.cell(roles.index(role))) for role in ("ra", "dec"))
            if len(row.cells) <= len(roles) and match_place(f"{ra}, {dec}"):
                return True
        if row.cells and len(row.cells[0]) < 40 and find_star(row.cells[0]):
            return True
    return False


def _uncommented(row: Row, line: str, delimiter: str) -> Row:
    """Return a row whose label is like ``#12`` as a row, and not as a comment."""
    if row.is_comment and re.match(rf"#\d+ *{re.escape(delimiter)}", line):
        return Row(row.line, split_line(line, delimiter))
    return row


def _unique(names: list[str]) -> list[str]:
    unique: list[str] = []
    for number, name in enumerate(names, 1):
        name = " ".join(name.split()) or f"col{number}"
        if name in unique and read_heading(name).role not in ("", "name"):
            raise ValueError(f"two columns are named {name!r}: rename the one that is not wanted")
        unique.append(f"{name}_{number}" if name in unique else name)
    return unique


def _is_units(row: Row, names: list[str], delimiter: str) -> bool:
    """Tell a row of units from a target whose notes, such as V or h, could be units too."""
    filled = [cell for cell in row.cells if not is_gap(cell)]
    if not filled:
        return True
    if delimiter == SPACES:
        return len(filled) > 1 and all(read_unit(cell) is not None for cell in filled)
    roles = [read_heading(name).role for name in names]
    angles = [row.cell(index) for index, role in enumerate(roles) if role in ("ra", "dec")]
    if any(read_unit(cell) in (u.deg, u.hourangle, u.rad) for cell in angles):
        return True
    labels = [row.cell(index) for index, role in enumerate(roles) if role == "name"]
    return (
        all(map(is_gap, angles + labels))
        and not any(map(is_angle, filled))
        and all(read_unit(cell) is not None for cell in filled)
    )


def _units(
    names: list[str], row: Row, lines: list[str], header: Row, delimiter: str
) -> dict[str, str]:
    cells: list[str] | None = row.cells
    if delimiter == SPACES and len(row.cells) != len(names):
        cells = aligned(lines[row.line - 1], lines[header.line - 1], len(names))
    if cells is None:
        raise ValueError(f"the units of line {row.line} do not stand under their columns' names")
    return {name: unit for name, unit in zip(names, cells, strict=False) if not is_gap(unit)}


def _fit_cells(cells: list[str], names: list[str], delimiter: str) -> list[str]:
    filled = [cell for cell in cells if cell]
    if delimiter == "\t" and len(cells) > len(names) == len(filled):
        return filled  # tabs that only line the columns up
    if len(cells) > len(names):
        raise ValueError(
            f"it has {len(cells)} values for {len(names)} columns. Put quotes around a value that "
            f"holds a {delimiter!r}, or name each column"
        )
    return cells + [""] * (len(names) - len(cells))


def _without_header(lines: list[str]) -> Sheet:
    rows = [row for row in split_rows(lines, SPACES) if not row.is_comment]
    if not rows:
        raise ValueError("it has no rows")
    cells = []
    for row in rows:
        line = lines[row.line - 1].strip()
        try:
            cells.append(_bare_row(line))
        except ValueError as error:
            raise ValueError(f"line {row.line} is {line[:80]!r}: {error}") from None
    return _sheet(["name", "ra", "dec", "pmra", "pmdec"], cells, [row.line for row in rows])


def _bare_row(line: str) -> list[str]:
    has_decimal_commas = "." not in line and re.search(r"\d,\d+ +[-+]?\d+,\d+$", line)
    delimiter = next((d for d in DELIMITERS[:-1] if d in line), "\t")
    cells = [cell for cell in split_line(line, "\t" if has_decimal_commas else delimiter) if cell]
    if len(cells) == 3 and (place := match_place(", ".join(map(plain_number, cells[1:])))):
        # A number is a label only if the two angles cannot begin with it.
        if not is_angle(cells[0]) or (cells[0].isdigit() and ":" in cells[1]):
            return _bare_cells(cells[0], place)
    elif labelled := labelled_place(", ".join(map(plain_number, cells))):
        return _bare_cells(labelled[0].strip('"'), labelled[1])
    if len(cells) > 1 or sum(map(is_angle, line.split())) > 1:
        raise ValueError(_NO_HEADER)
    return [*cells[:1], "", "", "", ""]


def _bare_cells(label: str, place: re.Match[str]) -> list[str]:
    ra = place["hours"] or place["degrees"]
    return [label, ra, place["dec"], place["east"] or "", place["north"] or ""]
