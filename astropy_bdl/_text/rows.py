"""Text files of columns as people save them, cut into cells that remember their line."""

import codecs
import csv
import gzip
import re
import zlib
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from .dates import plain_text

SPACES = " "
DELIMITERS = ("\t", ";", "|", ",", SPACES)

_MARKED_ENCODINGS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
# A spreadsheet's errors, such as #N/A and #REF!, are cells and not comments.
_COMMENT = re.compile(r"\s*(?:#(?!N/A|[A-Z/0]+[!?])|//)")
# Blank lines, bare delimiters, rules, a code fence, and Excel's line that names the delimiter.
_NOTHING = re.compile(r'[\s,;|"\x1a]*|[-=+:|,;\s]*[-=]{3}[-=+:|,;\s]*|```\w*\s*|"?sep=.?"?\s*')
_WORD = re.compile(r'"((?:[^"]|"")*)"(?!\S)|(\S+)')
_UNIT = re.compile(r"\(.*\)|\[.*\]")


class Row(NamedTuple):
    """The number of a row's first line, and its cells up to the last that is filled."""

    line: int
    cells: list[str]
    is_comment: bool = False

    def cell(self, column: int) -> str:
        """Return a cell, which is empty if the row ends before it."""
        return self.cells[column] if column < len(self.cells) else ""


def read_bytes(path: Path) -> bytes:
    """Return a file's content, unpacked if it is gzipped."""
    content = path.read_bytes()
    if content.startswith(b"\x1f\x8b"):
        try:
            content = gzip.decompress(content)
        except (OSError, EOFError, zlib.error) as error:
            raise ValueError(f"it is a damaged gzip file ({error})") from None
    if content.startswith(_WORKBOOKS):
        raise ValueError("it is a workbook or a zip archive: save the table as CSV, or unpack it")
    return content


def decode(content: bytes) -> tuple[list[str], bool]:
    """Return the lines, and whether they were not Unicode, so that Windows-1252 was assumed."""
    marked = (name for mark, name in _MARKED_ENCODINGS.items() if content.startswith(mark))
    try:
        text, is_guess = content.decode(next(marked, "utf-8-sig")), False
    except UnicodeDecodeError:
        text, is_guess = content.decode("cp1252", errors="replace"), True
    if text.count("\0") > len(text) / 4:
        raise ValueError("it is not text in a known encoding: save it as UTF-8")
    return re.split(r"\r\n|\r|\n", text), is_guess


def split_line(line: str, delimiter: str) -> list[str]:
    """Return the cells of one line."""
    if delimiter == SPACES:
        return [bare or quoted.replace('""', '"') for quoted, bare in _WORD.findall(line)]
    if '"' not in line:
        return _trimmed(line.split(delimiter))
    try:
        return _trimmed(next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)))
    except csv.Error:  # a cell of enormous length
        return [line]


def split_rows(lines: list[str], delimiter: str) -> Iterator[Row]:
    """Yield the rows that hold something. A comment is split too, as it may be the header."""
    index = 0
    while index < len(lines):
        line, start = lines[index], index
        index += 1
        if _NOTHING.fullmatch(line):
            continue
        if comment := _COMMENT.match(line):
            yield Row(index, split_line(line[comment.end() :].lstrip("#"), delimiter), True)
            continue
        cells = split_line(line, delimiter)
        if delimiter != SPACES and line.count('"') % 2:
            # A quoted cell may go on over several lines. A stray quote must not swallow them.
            following = (lines[later] + "\n" for later in range(start, len(lines)))
            reader = csv.reader(following, delimiter=delimiter, skipinitialspace=True, strict=True)
            with suppress(csv.Error):
                cells, index = _trimmed(next(reader)), start + reader.line_num
        yield Row(start + 1, cells)


def with_units_joined(words: list[str]) -> list[str]:
    """Return a header that spaces divide, with ``(deg)`` joined to the name before it."""
    names: list[str] = []
    for word in words:
        if names and _UNIT.fullmatch(word):
            names[-1] += f" {word}"
        else:
            names.append(word)
    return names


def plain_number(cell: str) -> str:
    """Return a cell with ordinary digits and signs, and a point for its decimal comma."""
    plain = cell if cell.isascii() else plain_text(cell)
    return plain if "." in plain else re.sub(r"(?<=\d),(?=\d)", ".", plain)


def _trimmed(cells: list[str]) -> list[str]:
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells
