"""A listing as ECSV, CSV or FITS, written a block at a time so that memory stays small."""

import io
import re
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path
from typing import BinaryIO

import numpy as np
from astropy.io import fits
from astropy.table import Column, Table

from .destination import Destination
from .listing import Listing, is_fits_time
from .progress import with_progress

_FITS_SUFFIXES = (".fit", ".fits")
SUFFIXES = (".ecsv", ".csv", *_FITS_SUFFIXES)
GEOCENTRE = "the geocentre"
_FITS_BLOCK = 2880
_USERS_LABELS = ("body", "name")
_FORMULA_MARKS = ("=", "+", "-", "@")


def write_listing(listing: Listing, destination: Destination) -> None:
    """Write the rows, and say so."""
    meta = listing.description
    check_labels(Path(destination.name), [*meta.values()])
    with destination.open() as file, closing(with_progress(listing.blocks())) as tables:
        if destination.suffix.endswith("csv"):
            rows = _write_text(file, tables, meta if destination.suffix == ".ecsv" else None)
        else:
            rows = _write_fits(file, tables, meta)
    for key in ("site", "stars", "targets", "orbits"):  # how the user's text was read
        if meta.get(key, GEOCENTRE) != GEOCENTRE:
            print(f"# {key}: {meta[key]}")
    print(f"Wrote {destination.name}: {rows:,} row{'s' * (rows != 1)}, {meta['time']}")


def _write_text(file: BinaryIO, tables: Iterable[Table], meta: dict[str, str] | None) -> int:
    """Write ECSV, or CSV if there is no `meta`."""
    separator, missing = (",", "") if meta is None else (" ", '""')
    rows = 0
    for number, table in enumerate(tables):
        names = [name for name in table.colnames if not is_fits_time(name)]
        if number == 0:
            empty = table[:0][names]
            file.write((_csv_header(empty) if meta is None else _ecsv_header(empty, meta)).encode())
        cells = (_cells(table[name], separator, missing) for name in names)
        file.writelines(f"{separator.join(row)}\n".encode() for row in zip(*cells, strict=True))
        rows += len(table)
    return rows


def _cells(column: Column, separator: str, missing: str) -> list[str]:
    values = column.tolist()
    if column.dtype.kind != "U":
        return [repr(value) if value == value else missing for value in values]
    if separator == "," and column.name in _USERS_LABELS:  # or a spreadsheet would run them
        values = ["'" * text.startswith(_FORMULA_MARKS) + text for text in values]
    needs_quotes = re.compile(f'[{separator}"]|^#').search
    return [
        '"{}"'.format(text.replace('"', '""')) if needs_quotes(text) else text or missing
        for text in values
    ]


def _ecsv_header(table: Table, meta: dict[str, str]) -> str:
    text = io.StringIO()
    Table(table[:0], meta=meta).write(text, format="ascii.ecsv")
    return "".join(f"{line}\n" for line in text.getvalue().splitlines())


def _csv_header(table: Table) -> str:
    """Put each unit in its column's name, as in ``ra_deg``: CSV has no other place for it."""
    names = (
        f"{column.name} {column.unit or ''}" if column.name != "jd_tt" else column.name
        for column in table.itercols()
    )
    return ",".join("_".join(name.lower().replace("/", " per ").split()) for name in names) + "\n"


def _write_fits(file: BinaryIO, tables: Iterable[Table], meta: dict[str, str]) -> int:
    file.write(fits.PrimaryHDU().header.tostring().encode())
    start, rows = file.tell(), 0
    for number, table in enumerate(tables):
        names = sorted(table.colnames, key=is_fits_time)
        if number == 0:
            header, dtype = _fits_header(table[:0][names], meta), table.dtype
            file.write(header.tostring().encode())
        assert table.dtype == dtype  # or text would be cut short
        file.write(np.rec.fromarrays([_fits_values(table[name]) for name in names]).tobytes())
        rows += len(table)
    file.write(bytes(-file.tell() % _FITS_BLOCK))
    header["NAXIS2"] = rows
    file.seek(start)
    file.write(header.tostring().encode())
    return rows


def check_labels(path: Path | None, texts: list[str]) -> None:
    """Refuse the user's text, before any work is done, if the file cannot hold it."""
    if path and path.suffix.lower() in _FITS_SUFFIXES and not "".join(texts).isascii():
        word = next(word for text in texts for word in text.split(" ") if not word.isascii())
        raise ValueError(
            f"FITS holds only ASCII text, and not {word!r}: spell the name so, or write .ecsv."
        )


def _fits_header(table: Table, meta: dict[str, str]) -> fits.Header:
    header = fits.table_to_hdu(Table(table[:0], meta=meta)).header
    header["LONGSTRN"] = "OGIP 1.0", "long texts continue on further cards"
    times = [number for number, name in enumerate(table.colnames, 1) if is_fits_time(name)]
    if times:
        header["TIMESYS"] = "TT", "of the columns whose names end in _tt"
        header["MJDREF"], header["TIMEUNIT"] = 0.0, "d"
    for number in times:
        header[f"TCTYP{number}"], header[f"TCUNI{number}"] = "TT", "d"
    return header


def _fits_values(column: Column) -> np.ndarray:
    values = np.asarray(column)
    if values.dtype.kind == "b":
        return np.where(values, b"T", b"F")
    if values.dtype.kind == "U":
        return values.astype(f"S{values.itemsize // 4}")
    return values.astype(values.dtype.newbyteorder(">"))
