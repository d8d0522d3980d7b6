"""Readers of the authors' VSOP87 and ELP 2000-82B files. They never return a shorter series."""

import codecs
import gzip
import math
import re
import zlib
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from ..math.series import Terms
from . import elp2000, vsop87
from .mean_elements import EMB

_VSOP87_HEADER = re.compile(
    r" VSOP87 VERSION .(\d) +(\S+) +VARIABLE (\d) .*\*T\*\*(\d) *(\d+) TERM", re.IGNORECASE
)
_VSOP87_COLUMNS = ((79, 97), (97, 111), (111, 131))
_COORDINATES = ("LONGITUDE", "LATITUDE", "DISTANCE")
# The first words of the title of each group of three files.
_ELP_TITLES = (
    *("MAIN", "EARTH", "EARTH", "PLANETARY", "PLANETARY", "PLANETARY", "PLANETARY"),
    *("TIDAL", "TIDAL", "MOON", "RELATIVISTIC", "PLANETARY"),
)


def find_files(directory: Path, names: Iterable[str], catalogue: str) -> list[Path]:
    """Return the named files, which may be gzipped and in any letter case."""
    advice = f"directory= must hold the files of CDS catalogue {catalogue}"
    names = list(names)
    if not directory.is_dir():
        raise FileNotFoundError(f"{directory} is not a folder with {names[0]} in it: {advice}")
    # In reverse order, so that a plain file replaces its gzipped copy.
    paths = sorted(directory.iterdir(), reverse=True)
    found = {path.name.lower().removesuffix(".gz"): path for path in paths}
    for name in names:
        if name.lower() not in found:
            raise FileNotFoundError(f"{directory / name} is missing: {advice}")
    return [found[name.lower()] for name in names]


def _fault(path: Path, line: int, what: str) -> ValueError:
    return ValueError(f"{path}, line {line}: {what}. Get a fresh copy of this file.")


def _lines(path: Path) -> list[str]:
    data = path.read_bytes()
    if data.startswith(b"\x1f\x8b"):
        try:
            data = gzip.decompress(data)
        except (OSError, EOFError, zlib.error) as error:
            raise _fault(path, 1, f"the gzip data are damaged or cut off ({error})") from None
    is_utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = data.decode("utf-16" if is_utf16 else "utf-8-sig", errors="replace")
    lines = text.rstrip("\x1a \t\r\n").splitlines()
    if not lines:
        raise _fault(path, 1, "the file is empty")
    return lines


def _numbers(path: Path, line: int, text: str, columns: Sequence[tuple[int, int]]) -> list[float]:
    try:
        numbers = [float(text[start:stop]) for start, stop in columns]
    except ValueError:
        numbers = [math.nan]
    if len(text.rstrip()) != columns[-1][1] or not math.isfinite(sum(numbers)):
        raise _fault(path, line, f"expected a term of {columns[-1][1]} columns, not {text[:50]!r}")
    return numbers


def vsop87_filename(version: str, body: str) -> str:
    """Return the authors' name for a series."""
    return f"VSOP87{'' if version == 'elements' else version}.{'emb' if body == EMB else body[:3]}"


def read_vsop87(path: Path, version: str, body: str) -> Terms:
    """Read one VSOP87 file."""
    lines = _lines(path)
    identity = (str(list(vsop87.BODIES).index(version)), "EMB" if body == EMB else body.upper())
    rows = []
    expected = {(0, 0)}
    at = 0
    while at < len(lines):
        header = _VSOP87_HEADER.match(lines[at])
        if not header or (header[1], header[2].upper()) != identity:
            what = f"expected a header of {vsop87_filename(version, body)}, not {lines[at][:50]!r}"
            raise _fault(path, at + 1, what)
        variable, power, count = int(header[3]) - 1, int(header[4]), int(header[5])
        if (variable, power) not in expected or variable >= len(vsop87.KINDS[version]):
            raise _fault(path, at + 1, "this block is out of order, or one is missing before it")
        if at + count >= len(lines):
            raise _fault(path, len(lines), f"the file ends inside a block of {count} terms")
        for index in range(at + 1, at + 1 + count):
            rows.append(
                (variable, power, *_numbers(path, index + 1, lines[index], _VSOP87_COLUMNS))
            )
        expected = {(variable, power + 1), (variable + 1, 0)}
        at += count + 1
    variables, powers, a, b, c = np.array(rows).reshape(-1, 5).T
    terms = vsop87.make_terms(variables.astype(int), powers.astype(int), a, b, c)
    if not _is_complete(terms, version, body):
        raise _fault(path, len(lines), "the file ends here with some of its terms missing")
    return terms


def _counts(terms: Terms) -> Counter[tuple[int, int]]:
    """Count by variable and power. Some of Mercury's amplitudes are printed as zero."""
    terms = terms[terms.amplitude != 0]
    return Counter(zip(terms.variable.tolist(), terms.power.tolist(), strict=True))


def _is_complete(terms: Terms, version: str, body: str) -> bool:
    """Whether no block is missing. Nothing in a file says how many it should have."""
    top_power = dict(zip(terms.variable.tolist(), terms.power.tolist(), strict=True))
    if version == "elements":  # p goes as far as q, but for Mars
        return top_power.get(5, -1) >= top_power.get(4, 9) - (body == "mars")
    if body == "sun":
        return top_power.get(2) == 5
    shipped = vsop87.shipped_terms("A" if version == "E" else version, body)
    if version == "E":
        return top_power.get(2, -1) >= shipped.power[shipped.variable == 2].max()
    return _counts(terms) == _counts(shipped)


def read_elp2000(paths: Sequence[Path]) -> list[np.ndarray]:
    """Read the 36 files, and return each one's columns as rows, without the periods."""
    files = []
    for index, (path, shipped) in enumerate(zip(paths, elp2000.shipped_files(), strict=True)):
        group, variable = divmod(index, 3)
        title, *lines = _lines(path)
        if not all(word in title.upper() for word in (_ELP_TITLES[group], _COORDINATES[variable])):
            raise _fault(path, 1, f"expected the title of ELP{index + 1}, not {title[:50]!r}")
        integers = len(elp2000.LAYOUTS[group][0])
        edges = np.cumsum([0] + [3] * integers + ([15] + [12] * 6 if group == 0 else [10] * 3))
        columns = list(zip(edges[:-1].tolist(), edges[1:].tolist(), strict=True))
        rows = [_numbers(path, number, line, columns) for number, line in enumerate(lines, 2)]
        if len(rows) != shipped.shape[1]:
            what = (
                f"the file ends after {len(rows)} terms, but ELP{index + 1} has {shipped.shape[1]}"
            )
            raise _fault(path, len(rows) + 1, what)
        files.append(np.array(rows).T[: None if group == 0 else -1])
    return files
