"""Finding a comet or an asteroid by any part of its name: ``1``, ``Ceres`` or ``(1) Ceres``."""

import difflib
import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from .packed import unpack

_MOST_LISTED = 10
_MOST_COMPARED = 3000
_PROVISIONAL = r"(?:\d{4}|A\d{3}) [A-Z]{2}\d*|\d{4} (?:P-L|T-[123])"
_NUMBERED_COMET = re.compile(r"(\d+[PDI])(-[A-Z]{1,2})?(?:/(.*?)(-[A-Z]{1,2})?)?")
_COMET = re.compile(r"[CPDXAI]/(-?\d+ \S+) ?(.*)")
_NUMBERED = re.compile(r"\(?(\d+)\)?(?: (.+))?")
_LAST_BRACKET = re.compile(r"(.*?) ?\(([^()]*)\)")


class UnknownName(KeyError, ValueError):
    """A name that fits no object, or several."""

    def __str__(self) -> str:
        return str(self.args[0])  # a KeyError would quote it


def encode(texts: Iterable[str]) -> np.ndarray:
    """Return texts as `Names` holds them."""
    return np.array([text.encode() for text in texts], "S")


def decode(texts: np.ndarray) -> np.ndarray:
    """Undo `encode`."""
    try:
        return texts.astype(str)
    except UnicodeDecodeError:
        return np.char.decode(texts, "utf-8")


def _plain(text: str) -> str:
    """Return the words, without case, accents or punctuation."""
    letters = unicodedata.normalize("NFKD", text).casefold()
    letters = "".join(c for c in letters if unicodedata.category(c) not in ("Mn", "Lm"))
    return " ".join(re.findall(r"(?<=/)-\d+|[^\W_]+", letters))


def _parts(name: str) -> Iterator[str]:
    """Yield the number, the name and the designation in a full name, and their usual pairs."""
    yield name
    if bracket := _LAST_BRACKET.fullmatch(name):
        yield from _parts(bracket[1])
        yield from _parts(bracket[2])
    elif comet := _NUMBERED_COMET.fullmatch(name):
        number, discoverer = comet[1] + (comet[2] or comet[4] or ""), comet[3] or ""
        short = re.sub(r" \d+$", "", discoverer)  # JPL's "Tempel 1" is the MPC's "Tempel"
        yield from (number, discoverer, short, f"{number}/{short}")
    elif comet := _COMET.fullmatch(name):
        yield from (f"{name[:2]}{comet[1]}", comet[1], comet[2])
    elif not re.fullmatch(_PROVISIONAL, name) and (numbered := _NUMBERED.fullmatch(name)):
        yield from (numbered[1], numbered[2] or "")


def _readings(name: str) -> Iterator[str]:
    """Yield what a typed name may mean, the likeliest first."""
    yield name
    yield re.sub(r"(?i)^((?:[a-z]/)?\d{4})_?(?=[a-z]{2}|[a-z]\d)", r"\1 ", name)
    # Asteroids found before 1925 have two spellings: A898 PA and 1898 PA.
    if early := re.fullmatch(r"(?i)[a1]([89]\d\d) ?([a-z]{2})", name):
        yield from (f"{first}{early[1]} {early[2]}" for first in "A1")
    yield re.sub(r"(?i)^(comet|asteroid) ", "", name)
    upper = name.upper()
    for packed in (name, upper, upper[:-1] + name[-1:].lower()):
        yield unpack(packed) or name


@dataclass(frozen=True, eq=False)
class Names:
    """Names in UTF-8, which takes a quarter of the room of NumPy's text."""

    full: np.ndarray
    aliases: np.ndarray | None = None  # other designations, with "|" between them

    def __getitem__(self, rows: slice | np.ndarray) -> "Names":
        return Names(self.full[rows], None if self.aliases is None else self.aliases[rows])

    def text(self, row: int) -> str:
        """Return one full name."""
        return self.full[row].decode(errors="replace")

    def matches(self, name: str) -> list[int]:
        """Return the rows that have this name, number or designation. A whole name goes first."""
        for reading in dict.fromkeys(map(_plain, _readings(name.strip()))):
            holders = [set(self._rows_with(word, whole=True)) for word in reading.split()]
            near = sorted(set.intersection(*holders)) if holders else []
            rows = [row for row in near if self.text(row) == name]
            rows = rows or [row for row in near if _plain(self.text(row)) == reading]
            if rows := rows or [row for row in near if reading in self._keys(row)]:
                return rows
        return []

    def find(self, name: str) -> int:
        """Return the row of the one object that `matches`, or list the candidates."""
        rows = self.matches(name)
        if len(rows) == 1:
            return rows[0]
        if rows:
            is_repeat = len({self.text(row) for row in rows}) == 1
            raise UnknownName(
                f"{name!r} fits {len(rows)} objects: {self._listed(rows)}. "
                + ("Keep one, or choose by index." if is_repeat else "Give one of these names.")
            )
        similar = self._similar(_plain(name))
        if not similar and len(self.full):
            hint = f"The objects are {self._listed(range(len(self.full)))}."
        else:
            hint = f"The nearest are {self._listed(similar)}." if similar else "There are none."
        raise UnknownName(f"No object is named {name!r}. {hint}")

    def _keys(self, row: int) -> set[str]:
        names = [self.text(row)]
        if self.aliases is not None:
            names += self.aliases[row].decode(errors="replace").split("|")
        return {_plain(part) for name in names for part in _parts(" ".join(name.split()))}

    def _rows_with(self, word: str, whole: bool) -> Iterator[int]:
        """Yield the rows that may hold a word. They are searched as one text, for speed."""
        letters = re.escape(word.encode())
        pattern = rb"%s(?<![a-z0-9]%s)(?![a-z0-9])" % (letters, letters) if whole else letters
        for texts in (self.full, self.aliases):
            if texts is not None:
                width = texts.itemsize + 1
                joined = texts.astype(f"S{width}").tobytes().lower()
                yield from (found.start() // width for found in re.finditer(pattern, joined))
                if not joined.isascii():  # accents hide a word from the pattern
                    yield from (np.flatnonzero(np.frombuffer(joined, "u1") > 127) // width).tolist()

    def _similar(self, plain: str) -> list[int]:
        pieces = {piece for word in plain.split()[:6] for piece in (word, word[:3], word[-3:])}
        rows: dict[int, None] = {}
        for piece in sorted(pieces, key=lambda piece: (piece.isdigit(), -len(piece), piece)):
            found = zip(range(_MOST_COMPARED), self._rows_with(piece, whole=False), strict=False)
            rows |= {row: None for _, row in found}
            if len(rows) >= _MOST_COMPARED:
                break
        keys = {row: self._keys(row) for row in rows}
        close = difflib.get_close_matches(plain, set().union(*keys.values()), 5, 0.7)
        holders = [row for row in keys if any(f" {plain} " in f" {key} " for key in keys[row])]
        holders += [row for row in keys if keys[row] & {f"{plain}{kind}" for kind in "pdi"}]
        return list(dict.fromkeys(holders + [r for key in close for r in keys if key in keys[r]]))

    def _listed(self, rows: list[int] | range) -> str:
        more = f" and {len(rows) - _MOST_LISTED:,} more" if len(rows) > _MOST_LISTED else ""
        return ", ".join(repr(self.text(row)) for row in rows[:_MOST_LISTED]) + more
