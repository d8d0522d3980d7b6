"""Which kind of file a list of targets is, by its content, and astropy's readers for it."""

import io
import re
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

from astropy.io import fits, votable
from astropy.table import Table

from ..._bridge.checks import warn
from ..rows import decode, read_bytes
from .sheet import Sheet
from .text_files import read_text


def read_sheet(path: Path) -> Sheet:
    """Return the columns of a file of any kind."""
    content = read_bytes(path)
    if content.startswith(b"SIMPLE  ="):
        return _through_astropy("FITS", _fits, content)
    if re.match(rb"(?:\xef\xbb\xbf)?\s*<(?:\?xml|VOTABLE|!)", content):
        return _through_astropy("VOTable", _votable, content)
    lines, is_encoding_guessed = decode(content)
    if is_encoding_guessed:
        warn(
            f"{path} is not in UTF-8, and was read as Windows-1252. If its labels look wrong, save "
            "it as UTF-8.",
            UserWarning,
        )
    filled = [line for line in lines if line.strip()] or [" "]
    if filled[0].startswith("# %ECSV"):
        sheet = _through_astropy("ECSV", _ascii("ecsv"), lines)
        numbers = [n for n, line in enumerate(lines, 1) if line.strip() and line[0] != "#"][1:]
        sheet.lines = numbers if len(numbers) == len(sheet.table) else None
        return sheet
    if filled[0][0] in "\\|" and "|" not in filled[-1] and any(line[0] == "|" for line in filled):
        return _through_astropy("IPAC", _ascii("ipac"), lines)
    if any(line.startswith("Byte-by-byte Description") for line in lines):
        return _through_astropy("CDS", _ascii("cds"), lines)
    return read_text(lines)


def _through_astropy(kind: str, read: Callable[[Any], Sheet], content: object) -> Sheet:
    try:
        # Archives bend these formats in ways that do not touch the values.
        with warnings.catch_warnings(action="ignore"):
            sheet = read(content)
    except MemoryError:
        raise
    except Exception as error:  # the readers have a different one for each kind of damage
        raise ValueError(f"astropy cannot read it as {kind} ({error})") from error
    for name, column in sheet.table.columns.items():
        if unit := str(getattr(column, "unit", None) or ""):
            sheet.units.setdefault(name, unit)
        sheet.notes[name] = f"{column.info.description or ''} {sheet.notes.get(name, '')}"
    return sheet


def _ascii(kind: str) -> Callable[[list[str]], Sheet]:
    return lambda lines: Sheet(Table.read(lines, format=f"ascii.{kind}", guess=False))


def _only(tables: list[Any]) -> Any:
    if len(tables) != 1:
        raise ValueError(f"it holds {len(tables)} tables: save the one with the targets by itself")
    return tables[0]


def _fits(content: bytes) -> Sheet:
    with fits.open(io.BytesIO(content)) as file:
        hdu = _only([hdu for hdu in file if isinstance(hdu, fits.BinTableHDU | fits.TableHDU)])
        sheet, header = Sheet(Table.read(hdu, character_as_bytes=False).copy()), hdu.header
        equinox = f"Equinox={header['EQUINOX']}" if "EQUINOX" in header else ""
        for number, column in enumerate(hdu.columns, 1):
            described = f"{header.get(f'TCOMM{number}', '')} {header.comments[f'TTYPE{number}']}"
            sheet.notes[column.name] = f"{described} {equinox}"
            if column.unit:
                sheet.units[column.name] = column.unit
    return sheet


def _votable(content: bytes) -> Sheet:
    file = votable.parse(io.BytesIO(content), verify="ignore")
    tables = list(file.iter_tables())
    table = _only([table for table in tables if len(table.array)] or tables[:1])
    sheet = Sheet(table.to_table(use_names_over_ids=True))
    systems = {system.ID: system for system in file.iter_coosys()}
    for name, column in zip(sheet.table.colnames, table.fields, strict=True):
        if system := systems.get(column.ref):
            equinox = system.equinox or {"eq_FK4": "B1950"}.get(system.system)
            sheet.notes[name] = f"Epoch={system.epoch} " + f"Equinox={equinox}" * (
                system.system != "ICRS"
            )
    return sheet
