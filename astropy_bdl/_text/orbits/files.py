"""Telling a file's format from its content, and making orbits of its records."""

import codecs
import csv
import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ...core.small_bodies.checks import BadElement, orbits_from
from ...core.small_bodies.orbits import Orbits
from ..rows import decode, read_bytes
from . import comets, jpl, mpc_json, mpcorb, xephem
from .names import Names, UnknownName
from .records import Collector, Damaged, Records

_HEAD_BYTES = 2**16
_LARGEST = {
    **dict.fromkeys(("node", "argument", "mean_anomaly"), 720),
    **{"periapsis": 50_000 * 365.25, "H": 100, "M1": 100},  # the MPC writes H = 99.99 for none
}
_FORMATS = (
    "MPCORB.DAT, CometEls.txt, the MPC's JSON, JPL's small-body database as CSV or JSON, a result "
    "of Horizons with its elements, or XEphem's lines"
)


class Catalogue(NamedTuple):
    """A file's orbits, and what its reader should be warned of."""

    orbits: Orbits
    names: Names
    notes: list[str]


def read(path: Path, wanted: Sequence[str] | None = None) -> Catalogue:
    """Return all the orbits in a file, or only those with some names."""
    try:
        records = _records(_plain(read_bytes(path)), wanted)
        orbits = _orbits(records)
    except UnknownName as error:
        raise UnknownName(f"{path}: {error}") from None
    except (ValueError, csv.Error) as error:
        raise ValueError(f"Cannot read the orbits in {path}: {error}.") from None
    notes = list(records.notes)
    if len(rows := np.flatnonzero(np.isnan(orbits.epoch))):
        first = records.names.text(rows[0]) or f"{records.unit} {records.places[rows[0]]}"
        who = f"{first} has" if len(rows) == 1 else f"{first} and {len(rows) - 1:,} more have"
        notes.append(f"{who} no epoch, and so will move under the Sun alone")
    return Catalogue(orbits, records.names, [f"{path}: {note}." for note in notes])


def _plain(content: bytes) -> bytes:
    """Return the content in UTF-8, with one kind of line end and of space."""
    content = content.removeprefix(codecs.BOM_UTF8)
    if not content.isascii() or b"\0" in content[:_HEAD_BYTES]:
        lines, _ = decode(content)
        return "\n".join(lines).replace("\xa0", " ").replace("\ufeff", "").encode()
    return content.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in content else content


def _records(content: bytes, wanted: Sequence[str] | None) -> Records:
    head = content[:_HEAD_BYTES].lstrip()
    if not head:
        raise ValueError("it is empty")
    if head.startswith((b"{", b"[")):
        records = _json(content)
    elif mpcorb.LINE.search(head) or (b"Des'n" in head and mpcorb.HEADER_END.search(head)):
        return mpcorb.read(content) if wanted is None else mpcorb.read_named(content, wanted)
    elif comets.LINE.search(head):
        records = comets.read(content.decode().split("\n"))
    elif jpl.IS_HORIZONS.search(text := head.decode(errors="replace")):
        records = jpl.read_horizons(content.decode())
    elif header := jpl.csv_header(content[:_HEAD_BYTES].decode(errors="replace").split("\n")):
        records = jpl.read_csv(content.decode().split("\n"), *header)
    elif xephem.LINE.search(head):
        records = xephem.read(content.decode().split("\n"))
    else:
        start = text.partition("\n")[0].strip()[:40]
        raise ValueError(f"it begins with {start!r}, and is none of {_FORMATS}")
    if wanted is None:
        return records
    return records[np.array([records.names.find(name) for name in wanted], int)]


def _json(content: bytes) -> Records:
    try:
        document = json.loads(content)
    except json.JSONDecodeError as error:
        raise ValueError(f"line {error.lineno}: the JSON is damaged ({error.msg})") from None
    except RecursionError:
        raise ValueError(f"it is none of {_FORMATS}") from None
    if isinstance(document, dict) and isinstance(document.get("fields"), list):
        return jpl.read_query(document)
    if isinstance(document, dict) and jpl.IS_HORIZONS.search(str(document.get("result"))):
        return jpl.read_horizons(str(document["result"]))
    fields: Mapping[str, str] = {}
    with Collector("record") as found:
        for found.place, record in enumerate(_listed(document), 1):
            try:
                fields = _add_record(found, record)
            except KeyError as error:
                raise Damaged(f"{error.args[0]} is missing") from None
            except (AttributeError, TypeError):
                raise Damaged("it is not laid out as its format requires") from None
    return found.records(fields)


def _listed(document: Any) -> list:
    """Return the records, out of the wrapper in which the MPC's API sends them."""
    if isinstance(document, list) and len(document) == 2 and document[1] == 200:
        document = document[0]
    records = document if isinstance(document, list) else [document]
    if len(records) == 1 and isinstance(records[0], dict) and "mpc_orb" in records[0]:
        return _listed(records[0]["mpc_orb"])
    return records


def _add_record(found: Collector, record: Any) -> Mapping[str, str]:
    """Add one record, and return its format's names for the columns."""
    if "orbit" in record:
        return jpl.add_lookup(found, record)
    if "COM" in record or "CAR" in record:
        return mpc_json.add_mpc_orb(found, record)
    if "Year_of_perihelion" in record or "Designation_and_name" in record:
        return mpc_json.add_comet(found, record)
    if "Principal_desig" in record or "Peri" in record:
        return mpc_json.add_asteroid(found, record)
    said = record.get("message") or record.get("error")
    raise Damaged("it holds no orbit of the MPC or JPL" + (f", and says {said!r}" if said else ""))


def _orbits(records: Records) -> Orbits:
    try:
        orbits = orbits_from(records.columns)
        _check_sizes(records.columns)
    except BadElement as bad:
        field = records.fields.get(bad.element, bad.element)
        raise ValueError(
            f"{records.unit} {records.places[bad.row]}: {field} {bad.problem}"
        ) from None
    return orbits


def _check_sizes(columns: Mapping[str, np.ndarray]) -> None:
    """Refuse what no catalogue holds, such as a number that has lost its decimal point."""
    for key in filter(columns.__contains__, _LARGEST):
        is_bad = np.abs(columns[key]) > _LARGEST[key]
        if key == "mean_anomaly":  # a hyperbola's does not wrap
            is_bad &= columns["e"] < 1
        if is_bad.any():
            row = int(is_bad.argmax())
            size = "ages from today" if key == "periapsis" else f"{columns[key][row]:.10g}"
            raise BadElement(row, key, f"is {size}: see whether it has lost its decimal point")
