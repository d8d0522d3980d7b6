"""Rows that only spaces divide, though a name and the angles may hold spaces too."""

import re
from collections.abc import Iterator
from itertools import accumulate

from ..rows import plain_number
from ..star_names import find_star
from ..stars import is_label, match_place
from .headers import read_heading
from .values import is_angle

_LONGEST_NAME = 4


def aligned(line: str, header: str, count: int) -> list[str] | None:
    """Return the cells if wide spaces divide them, and each stands under one name."""
    heads = [m.span() for m in re.finditer(r"[^\s#]\S*(?: +[(\[]\S*[)\]])*", header)]
    cells = [""] * count
    for cell in re.finditer(r"\S+(?: \S+)*", line):
        under = [
            i for i, head in enumerate(heads) if head[0] < cell.end() and cell.start() < head[1]
        ]
        if len(heads) != count or len(under) != 1 or cells[under[0]]:
            return None
        cells[under[0]] = cell[0]
    return cells


def fit_words(words: list[str], line: str, names: list[str], header: str) -> list[str]:
    """Share a row's words out among the columns, if there is only one way to."""
    if '"' not in line and "  " in line.strip() and (cells := aligned(line, header, len(names))):
        return cells
    roles = [read_heading(name).role for name in names]
    is_full = len(words) == len(names)
    # A whole number where the right ascension stands may be the end of a name.
    if is_full and "ra" in roles and re.fullmatch(r"\d*[.:,h].*", words[roles.index("ra")]):
        return words
    is_name = not is_full and len(words) <= _LONGEST_NAME and not any(map(is_angle, words[1:]))
    if "name" in roles and (is_name or find_star(" ".join(words))):
        return [" ".join(words) if i == roles.index("name") else "" for i in range(len(names))]
    readings = list(_shares(words, roles))
    if "ra" in roles and "dec" in roles:
        # The row may also end with its place, unless that could be other columns' numbers.
        count = 1 + max(roles.index(role) for role in ("name", "ra", "dec") if role in roles)
        for cells in _shares(words, roles[:count]) if count < len(names) else ():
            if not cells[roles.index("ra")].isdigit():
                readings.append(cells + [""] * (len(names) - count))
        if len(readings) > 1:
            readings = [cells for cells in readings if _is_in_one_style(cells, roles)]
    if len(readings) == 1:
        return readings[0]
    if is_full and not readings:
        return words
    raise ValueError(
        f"its {len(words)} values can be shared out among the {len(names)} columns in no way, or "
        "in several. Write - for a gap, and put quotes around a value that holds a space"
    )


def _is_in_one_style(cells: list[str], roles: list[str]) -> bool:
    ra, dec = (cells[roles.index(role)] for role in ("ra", "dec"))
    return (":" in ra) == (":" in dec) and (" " not in dec or dec[0] in "+-")


def _shares(words: list[str], roles: list[str]) -> Iterator[list[str]]:
    """Yield the cells for each number of fields that the angles may have."""
    for fields in (1, 2, 3):
        widths = [{"ra": fields, "dec": fields, "place": 2 * fields}.get(role, 1) for role in roles]
        if "name" in roles:
            widths[roles.index("name")] += len(words) - sum(widths)
        if sum(widths) != len(words) or min(widths) < 1:
            continue
        ends = accumulate(widths)
        cells = [
            " ".join(words[end - width : end]) for width, end in zip(widths, ends, strict=True)
        ]
        by_role = dict(zip(roles[::-1], cells[::-1], strict=True))
        if not {"ra", "place"} & {*roles}:
            yield cells
            return
        place = by_role.get("place") or f"{by_role['ra']} {by_role.get('dec', '')}"
        label = by_role.get("name", "")
        if match_place(plain_number(place)) and (" " not in label or is_label(label)):
            yield cells
