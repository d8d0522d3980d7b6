"""A listing as ECSV, CSV or FITS, written a block at a time so that memory stays small."""

import io
import re
from collections.abc import Iterable
from contextlib import closing
from typing import BinaryIO

import numpy as np
from astropy.io import fits
from astropy.table import Column, Table

from .destination import Destination
from .listing import Listing
from .progress import with_progress

SUFFIXES = (".ecsv", ".csv", ".fit", ".fits")
_FITS_BLOCK = 2880


def write_listing(listing: Listing, destination: Destination) -> None:
    """Write the rows, and say so."""
    meta = listing.description
    if destination.suffix.startswith(".fit") and not "".join(meta.values()).isascii():
        raise ValueError("FITS holds only ASCII text: spell the star's name so, or write .ecsv.")
    with destination.open() as file, closing(with_progress(listing.blocks())) as tables:
        if destination.suffix.endswith("csv"):
            rows = _write_text(file, tables, meta if destination.suffix == ".ecsv" else None)
        else:
            rows = _write_fits(file, tables, meta)
    print(f"Wrote {destination.name}: {rows:,} row{'s' * (rows != 1)}, {meta['time']}")


def _write_text(file: BinaryIO, tables: Iterable[Table], meta: dict[str, str] | None) -> int:
    """Write ECSV, or CSV if there is no `meta`."""
    separator, missing = (",", "") if meta is None else (" ", '""')
    rows = 0
    for number, table in enumerate(tables):
        if number == 0:
            file.write((_csv_header(table) if meta is None else _ecsv_header(table, meta)).encode())
        cells = (_cells(column, separator, missing) for column in table.itercols())
        file.writelines(f"{separator.join(row)}\n".encode() for row in zip(*cells, strict=True))
        rows += len(table)
    return rows


def _cells(column: Column, separator: str, missing: str) -> list[str]:
    values = column.tolist()
    if column.dtype.kind != "U":
        return [repr(value) if value == value else missing for value in values]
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
        if number == 0:
            header = fits.table_to_hdu(Table(table[:0], meta=meta)).header
            record = np.dtype([(c.name, _fits_type(c.dtype)) for c in table.itercols()])
            file.write(header.tostring().encode())
            dtype = table.dtype
        assert table.dtype == dtype  # or text would be cut short
        file.write(table.as_array().astype(record).tobytes())
        rows += len(table)
    file.write(bytes(-file.tell() % _FITS_BLOCK))
    header["NAXIS2"] = rows
    file.seek(start)
    file.write(header.tostring().encode())
    return rows


def _fits_type(dtype: np.dtype) -> np.dtype:
    return np.dtype(f"S{dtype.itemsize // 4}") if dtype.kind == "U" else dtype.newbyteorder(">")
