"""The command line's words, regrouped as their writer meant them."""

import re
from collections.abc import Sequence

from .._bridge.date_text import MONTHS

_TYPED_FLAGS = (
    "--start",
    "--stop",
    "--step",
    "--site",
    "--star",
    "--delta-t",
    "--timezone",
    "--horizon",
)
# A number with its marks, or a word of a date or a site. No body's name looks like one.
_PART_OF_A_VALUE = re.compile(
    r"""(?:[-+]?\d[-+\d.,:;°'"dhmsnewtz]*(?:rd|[ap]m)?|[nsewm]|km|[ap]m|bce?|ad|ce|ut[c1]?|tt|"""
    + "|".join(f"{month[:3]}(?:{month[3:]})?" for month in MONTHS)
    + "),?",
    re.IGNORECASE,
)


def joined(argv: Sequence[str]) -> list[str]:
    """Attach to its flag a value that starts with a minus sign, or has unquoted spaces."""
    words: list[str] = []
    for word in argv:
        flag, has_value, _ = (words[-1] if words else "").partition("=")
        if flag not in _TYPED_FLAGS or word.startswith("--"):
            words.append(word)
        elif not has_value:
            words[-1] += f"={word}"
        elif _PART_OF_A_VALUE.fullmatch(word):
            words[-1] += f" {word}"
        else:
            words.append(word)
    return words
