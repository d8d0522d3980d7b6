"""MPCORB.DAT and its kin: the MPC's export format for minor planets, a block of lines at a time."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np

from .names import Names
from .packed import DIGITS, unpack
from .records import JOINED, Damaged, Records, calendar_days, field_titles

LINE = re.compile(rb"^[ \t]*\S.{18} [A-L]\d\d[1-9A-C][1-9A-V] [ \d.-]{70}", re.MULTILINE)
HEADER_END = re.compile(rb"^[ \t]*-{40,}[ \t]*$", re.MULTILINE)

# The first and the last column of each field, counted from 1 as the MPC does.
_NUMBERS = {
    "H": ("H", 9, 13),
    "G": ("G", 15, 19),
    "mean_anomaly": ("the mean anomaly", 27, 35),
    "argument": ("the argument of perihelion", 38, 46),
    "node": ("the ascending node", 49, 57),
    "inclination": ("the inclination", 60, 68),
    "e": ("the eccentricity", 71, 79),
    "n": ("the mean daily motion", 81, 91),
    "a": ("the semimajor axis", 93, 103),
}
_FIELDS = field_titles(_NUMBERS | {"epoch": ("the epoch", 21, 25)})
# The columns of the decimal points, which move if a line has lost or gained a character.
_POINTS = {"mean_anomaly": 30, "argument": 41, "node": 52, "inclination": 63, "e": 72, "n": 83}
_EXTENDED_FROM = 216  # after the time of perihelion, the extended file lists other designations
_BLOCK_BYTES = 2**22
_SPACE = ord(" ")
_IS_NUMERIC = np.isin(np.arange(256), list(b" +-.0123456789"))


class _Block:
    """Lines as the rows of an array of bytes, padded with spaces."""

    def __init__(self, lines: list[bytes], first_line: int) -> None:
        width = min(max(max(map(len, lines)), _EXTENDED_FROM + 1), 512)
        chars = np.array(lines, f"S{width}").view("u1").reshape(-1, width)
        is_row = np.ones(len(lines), bool)
        for row in np.flatnonzero(chars[:, 0] <= ord("#")).tolist():
            line = lines[row].strip(b" \t\x1a")
            is_row[row] = line[:1] not in (b"", b"#")
            chars[row] = np.frombuffer(line[:width].ljust(width), "u1")
        self.chars = np.maximum(chars if is_row.all() else chars[is_row], _SPACE)
        self.places = first_line + np.flatnonzero(is_row)
        points = (self.chars[:, _NUMBERS["a"][2] :] == ord(".")).sum(axis=1, dtype="u1")
        if (is_joined := points > len(_POINTS)).any():
            raise self._refuse(int(is_joined.argmax()), JOINED)

    def _texts(self, first: int, last: int) -> np.ndarray:
        return self.chars[:, first - 1 : last].copy().view(f"S{last - first + 1}")[:, 0]

    def _refuse(self, row: int, problem: str) -> ValueError:
        return ValueError(f"line {self.places[row]}: {problem}")

    def names(self) -> Names:
        """Return the readable designations, or else the packed ones unpacked."""
        full = np.char.strip(self._texts(167, 194)).astype("S28")
        for row in np.flatnonzero(full == b"").tolist():
            packed = self.chars[row, :7].tobytes().decode(errors="replace").strip()
            readable = unpack(packed) or packed
            full[row] = (f"({readable})" if readable.isdigit() else readable).encode()
        if not (self.chars[:, _EXTENDED_FROM:] > _SPACE).any():
            return Names(full, np.zeros(len(full), "S1"))
        tails = self._texts(_EXTENDED_FROM + 1, self.chars.shape[1]).tolist()
        return Names(full, np.array([b"|".join(re.findall(rb"\S+ \S+", t)) for t in tails], "S"))

    def columns(self) -> dict[str, np.ndarray]:
        """Return the elements."""
        columns = {key: self._numbers(key) for key in ("H", "G")} | {"epoch": self._epochs()}
        columns |= {key: self._numbers(key) for key in _NUMBERS if key not in columns}
        del columns["n"]  # a gives it, and it was read only to find a damaged line
        return columns

    def _numbers(self, key: str) -> np.ndarray:
        _, first, last = _NUMBERS[key]
        # A wide number may take the column before its own, but not the one after.
        chars, texts = self.chars[:, first - 2 : last + 1], self._texts(first - 1, last)
        is_good = _IS_NUMERIC[chars].all(axis=1) & (chars[:, -1] == _SPACE)
        is_blank = (chars == _SPACE).all(axis=1)
        if key in _POINTS:
            is_good &= is_blank | (self.chars[:, _POINTS[key] - 1] == ord("."))
        if key == "a":  # a line that was cut short has lost the last decimals
            is_good &= is_blank | self._reaches(last)
        texts[is_blank] = b"nan"
        if is_good.all():
            with suppress(ValueError):
                return texts.astype(float)
        row = next(r for r, text in enumerate(texts) if not (is_good[r] and _is_number(text)))
        found = chars[row].tobytes().decode(errors="replace").strip()
        raise self._refuse(
            row, f"{_FIELDS[key]} is {found!r}, which is not a number that fits there"
        )

    def _reaches(self, column: int) -> np.ndarray:
        reaches = self.chars[:, column - 1] > _SPACE
        reaches[~reaches] = (self.chars[~reaches, column:] > _SPACE).any(axis=1)
        return reaches

    def _epochs(self) -> np.ndarray:
        texts, first, inverse = np.unique(self._texts(21, 25), True, True)
        days = np.empty(len(texts))
        for index in np.argsort(first):
            text = texts[index].decode(errors="replace")
            try:
                if not re.fullmatch(r"[A-Z]\d\d[1-9A-C][1-9A-V]", text):
                    raise Damaged(
                        f"{_FIELDS['epoch']} is {text!r}, not a packed date such as K2611"
                    )
                century, month, day = (DIGITS.index(text[place]) for place in (0, 3, 4))
                year = 100 * century + int(text[1:3])
                days[index] = calendar_days(year, month, day, _FIELDS["epoch"])
            except Damaged as error:
                raise self._refuse(first[index], str(error)) from None
        return days[inverse]


def _is_number(text: bytes) -> bool:
    with suppress(ValueError):
        float(text)
        return True
    return False


def _spans(content: bytes) -> Iterator[tuple[int, int]]:
    """Yield the start and the stop of each block, after any header."""
    rule = HEADER_END.search(content, 0, 2**16)
    start = rule.end() if rule and not LINE.search(content, 0, rule.start()) else 0
    if not re.compile(rb"\S").search(content, start):
        raise ValueError("it ends with its header")
    while start < len(content):
        stop = content.find(b"\n", start + _BLOCK_BYTES) + 1 or len(content)
        yield start, stop
        start = stop


def _blocks(content: bytes) -> Iterator[_Block]:
    first_line = 0
    for start, stop in _spans(content):
        first_line = first_line or content.count(b"\n", 0, start) + 1
        lines = content[start:stop].splitlines()
        yield _Block(lines, first_line)
        first_line += len(lines)


def _joined(parts: list[Names]) -> Names:
    aliases = np.concatenate([part.aliases for part in parts if part.aliases is not None])
    full = np.concatenate([part.full for part in parts])
    return Names(full, aliases if aliases.itemsize > 1 else None)


def read(content: bytes) -> Records:
    """Return every line's orbit."""
    parts = [(block.columns(), block.names(), block.places) for block in _blocks(content)]
    columns, names, places = zip(*parts, strict=True)
    joined = {key: np.concatenate([part.pop(key) for part in columns]) for key in list(columns[0])}
    return Records(joined, _joined(list(names)), np.concatenate(places), fields=_FIELDS)


def read_named(content: bytes, wanted: Sequence[str]) -> Records:
    """Return the orbits that have some names, without reading the numbers of the others."""
    parts = [(block.names(), block.places) for block in _blocks(content)]
    names, places = _joined([part[0] for part in parts]), np.concatenate([p[1] for p in parts])
    rows = np.array([names.find(name) for name in wanted], int)
    ends = [
        start + np.flatnonzero(np.frombuffer(content[start : start + _BLOCK_BYTES], "u1") == 10)
        for start in range(0, len(content), _BLOCK_BYTES)
    ]
    edges = np.concatenate([[-1], *ends, [len(content)]])
    block = _Block([b""] + [content[edges[n - 1] + 1 : edges[n]] for n in places[rows]], 0)
    block.places = places[rows]
    return Records(block.columns(), names[rows], block.places, fields=_FIELDS)
