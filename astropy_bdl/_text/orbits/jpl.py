"""JPL's orbits: the small-body database as CSV and JSON, and the elements in Horizons' results."""

import csv
import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import erfa

from ...core.small_bodies.orbits import NONGRAVITATIONAL
from ..rows import DELIMITERS, SPACES, split_line, split_rows
from .records import (
    INVERSE_SQUARE,
    JOINED,
    MJD_ZERO,
    Collector,
    Damaged,
    Records,
    calendar_days,
    ignored,
    number,
)

_ELEMENTS = re.compile(r"\bEPOCH *=.*\s+EC *=")
IS_HORIZONS = re.compile(rf"(?m){_ELEMENTS.pattern}|^ *JPL/HORIZONS|^\$\$SOE")

_SAME = ("e", "q", "a", "H", "G", "M1", "K1", *NONGRAVITATIONAL)
_FIELDS = {key: key for key in _SAME} | {"inclination": "i", "node": "om", "argument": "w"}
_FIELDS |= {"mean_anomaly": "ma", "periapsis": "tp", "epoch": "epoch"}
_HORIZONS_FIELDS = {key: key for key in _SAME if key not in ("e", "q", "a")}
_HORIZONS_FIELDS |= {"e": "EC", "q": "QR", "inclination": "IN", "node": "OM", "argument": "W"}
_HORIZONS_FIELDS |= {"periapsis": "TP", "epoch": "EPOCH", "K1": "k1"}
_CALENDAR_DATE = re.compile(r"(-?\d+?)-?(\d\d)-?(\d\d(?:[.,]\d*)?)")
# As a spreadsheet groups it. The mark is not decimal, unless the date is within 100 days of MJD 0.
_GROUPED_MJD = re.compile(r"^\s*(-?\d\d?)([ ,.'\u202f])(\d{3})(?!\d|\2)")
_COMET = re.compile(r"[CPDX]/|\d+[PDI]\b")
_MOST_TITLE_LINES = 50
_ROUNDED = (
    "its elements are rounded to a few digits, which can cost arcminutes: "
    "download them again in full precision"
)


def _key(title: object) -> str:
    return re.sub(r"[. ]", "_", str(title).strip().lower())


def _date(row: Mapping[str, Any], key: str) -> float:
    """Return a date from the most precise of the columns that hold it."""
    for suffix, zero in (("", -erfa.DJ00), ("_mjd", MJD_ZERO)):
        cell = row.get(key + suffix)
        if suffix and isinstance(cell, str):
            cell = _GROUPED_MJD.sub(r"\1\3", cell)
        if not math.isnan(days := number(cell, key + suffix)):
            if not suffix and days < 100_000:
                raise Damaged(f"{key} is {days:g}, but must be a Julian date")
            return days + zero
    if not (text := str(row.get(f"{key}_cal") or "").strip()):
        return math.nan
    if not (parts := _CALENDAR_DATE.fullmatch(text)):
        raise Damaged(f"{key}_cal is {text!r}, which is not a date such as 2026-03-21.5")
    return calendar_days(parts[1], parts[2], parts[3], f"{key}_cal")


def _name(row: Mapping[str, Any]) -> str:
    full, designation, name, prefix, spk_id = (
        str(row.get(key) or "").strip() for key in ("full_name", "pdes", "name", "prefix", "spkid")
    )
    if full or not designation:
        return full or name or spk_id
    if _COMET.match(designation):
        return f"{designation}/{name}".rstrip("/")
    if prefix:
        return f"{prefix}/{designation}" + (f" ({name})" if name else "")
    return f"{designation} {name}"


def _values(row: Mapping[str, Any]) -> dict[str, float]:
    if str(row.get("equinox") or "J2000") not in ("J2000", "2000"):
        raise Damaged(f"equinox is {row['equinox']!r}, but only elements for J2000 are read")
    values = {
        key: number(row[lower], title)
        for key, title in _FIELDS.items()
        if (lower := title.lower()) in row and key not in ("epoch", "periapsis")
    }
    values |= {"epoch": _date(row, "epoch"), "periapsis": _date(row, "tp")}
    # A spreadsheet keeps too few of a Julian date's digits, and enough of the mean anomaly's.
    is_known = not math.isnan(values.get("mean_anomaly", math.nan) + values["epoch"])
    if is_known and values.get("e", 1) < 0.9:
        values["periapsis"] = math.nan
    return values


def _read_table(
    found: Collector, header: Sequence[object], rows: Iterable[tuple[int, Sequence[Any]]]
) -> Records:
    keys = [_key(title) for title in header]
    for group in ("e", "i", "om", "w", "q a", "tp tp_cal ma"):
        if not set(group.split()) & set(keys):
            raise ValueError(f"it has no column {' or '.join(group.split())}: ask JPL for it too")
    if repeated := [key for key in _FIELDS.values() if keys.count(key.lower()) > 1]:
        raise ValueError(f"it has two columns named {repeated[0]}: remove one")
    rounded = dated = 0
    with found:
        for found.place, cells in rows:
            if not isinstance(cells, list) or len(cells) != len(keys):
                raise Damaged(f"it does not fit the header's {len(keys)} columns")
            row = dict(zip(keys, cells, strict=True))
            name, values = _name(row), _values(row)
            # These tables give A1 to A3 without their law.
            if "a2" in row and not _COMET.match(name) and "aln" not in row:
                values |= INVERSE_SQUARE
            found.add(name, values)
            if not math.isnan(values["epoch"]):
                dated += 1
                angles = [values.get(key, 0.0) for key in ("inclination", "node", "argument")]
                rounded += all(round(angle, 2) == angle for angle in angles)
    if 2 * rounded > dated:
        found.notes[_ROUNDED] = None
    return found.records(_FIELDS)


def csv_header(lines: Sequence[str]) -> tuple[int, str] | None:
    """Return the number of the line that names the database's columns, and their delimiter."""
    for place, line in enumerate(lines[:_MOST_TITLE_LINES], 1):
        for delimiter in DELIMITERS:
            keys = set(map(_key, split_line(line.lstrip("# "), delimiter)))
            if delimiter != SPACES and len(keys & {"full_name", "e", "q", "i", "om", "w"}) >= 3:
                return place, delimiter
    return None


def read_csv(lines: list[str], header_line: int, delimiter: str) -> Records:
    """Return the orbits in a table of the database's query."""
    header = split_line(lines[header_line - 1].lstrip("# "), delimiter)
    if any(re.fullmatch(r"\d*[.,]\d+", title) for title in header):
        raise ValueError(f"line {header_line}: {JOINED}")
    return _read_table(Collector(), header, _whole_rows(lines, header, header_line, delimiter))


def _whole_rows(
    lines: list[str], header: list[str], header_line: int, delimiter: str
) -> Iterator[tuple[int, list[str]]]:
    """Yield each row's line and cells. Only a file that drops empty last cells has short rows."""
    short, count, keeps_empty_cells = [], 0, False
    for line, cells, is_comment in split_rows(lines, delimiter):
        if line <= header_line or is_comment or cells == header:
            continue
        count += 1
        if len(cells) < len(header) and lines[line - 1].count('"') % 2 == 0:
            written = next(
                csv.reader([lines[line - 1]], delimiter=delimiter, skipinitialspace=True)
            )
            if len(written) < len(header):
                short.append((line, len(written)))
            keeps_empty_cells |= len(written) >= len(header)
        yield line, cells + [""] * (len(header) - len(cells))
    if short and (keeps_empty_cells or len(short) == 1 < count):
        line, length = short[0]
        raise ValueError(
            f"line {line}: it ends before {header[length]}, with {length} of the header's "
            f"{len(header)} cells"
        )


def read_query(document: Mapping[str, Any]) -> Records:
    """Return the orbits in an answer of the query API."""
    rows = enumerate(document.get("data") or [], 1)
    return _read_table(Collector("record"), document["fields"], rows)


def add_lookup(found: Collector, document: Mapping[str, Any]) -> Mapping[str, str]:
    """Add the orbit that the API for one object gave, and return its names for the columns."""
    orbit = document["orbit"]
    terms = orbit.get("model_pars") or []
    entries = [*(document.get("phys_par") or []), *terms, *orbit["elements"]]
    row = {_key(entry["name"]): entry["value"] for entry in entries}
    row |= {"epoch": orbit["epoch"], "equinox": orbit.get("equinox")}
    for term in terms:
        if term["name"] not in NONGRAVITATIONAL:
            found.notes[ignored(term["name"])] = None
    values = _values(row)
    if all(round(values.get(key, 0.0), 1) == values.get(key) for key in ("node", "argument")):
        found.notes[_ROUNDED] = None
    found.add(document["object"]["fullname"], values)
    return _FIELDS


def read_horizons(text: str) -> Records:
    """Return the orbit at the head of each of Horizons' results."""
    starts = [banner.start() for banner in re.finditer("JPL/HORIZONS", text)]
    starts = starts or [0, *(block.start() for block in list(_ELEMENTS.finditer(text))[1:])]
    with Collector() as found:
        for start, stop in zip(starts, [*starts[1:], len(text)], strict=True):
            head, values = text[start:stop].partition("$$SOE")[0], {}
            first_line = text.count("\n", 0, start) + 1
            for key, title in (_HORIZONS_FIELDS | {"AMRAT": "AMRAT"}).items():
                # A heading names the units in the same way: "(A1-A3=au/d^2;DT=days;R0=au)".
                if entry := re.search(rf"(?i)(?<!\S){title} *= *(\S*)", head):
                    found.place = first_line + head.count("\n", 0, entry.start())
                    values[key] = number(entry[1], title)
            if values.pop("AMRAT", 0) > 0:
                found.notes[ignored("AMRAT")] = None
            block = _ELEMENTS.search(head)
            found.place = first_line + head.count("\n", 0, block.start() if block else 0)
            if math.isnan(values.get("epoch", math.nan)):
                raise Damaged(
                    "EPOCH is missing: ask Horizons for a comet or an asteroid, and leave the "
                    "object's summary on"
                )
            values |= {key: values.get(key, math.nan) - erfa.DJ00 for key in ("epoch", "periapsis")}
            name = re.search(r"JPL/HORIZONS +(.*?) +\d{4}-\w{3}-\d\d|body name: *([^{\n]*)", head)
            found.add((name[1] or name[2] or "") if name else "", values)
    return found.records(_HORIZONS_FIELDS)
