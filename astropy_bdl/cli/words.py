"""The command line's words, regrouped as their writer meant them."""

import re
from collections.abc import Sequence

from .._text.bodies import read_list
from .._text.written_dates import MONTHS
from ..observation import ATTRIBUTES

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
# No star's place begins like this.
_WHOLE_DATE = re.compile(
    r"now$|m?jd ?[-+]?[\d.]+$|[-+]?\d+([-/])\w+\1\d|(?!.*=).*\b(?:"
    + "|".join(month[:3] for month in MONTHS)
    + ")",
    re.IGNORECASE,
)


def joined(argv: Sequence[str]) -> list[str]:
    """Attach to its flag a value that starts with a minus sign, or has unquoted spaces."""
    words: list[str] = []
    for word in argv:
        flag, has_value, _ = (words[-1] if words else "").partition("=")
        if flag == "--columns" and (not has_value or set(read_list([word])) <= set(ATTRIBUTES)):
            words[-1] += f",{word}" if has_value else f"={word}"
        elif flag not in _TYPED_FLAGS or word.startswith("--"):
            words.append(word)
        elif not has_value:
            words[-1] += f"={word}"
        elif _PART_OF_A_VALUE.fullmatch(word):
            words[-1] += f" {word}"
        else:
            words.append(word)
    return words


def with_old_abbreviations(words: list[str]) -> list[str]:
    """Spell out the abbreviations of ``ephemeris`` that --columns and --star made ambiguous."""
    if words[:1] != ["ephemeris"]:
        return words
    spelled = []
    for word in words:
        flag, equals, value = word.partition("=")
        if flag == "--sta" or (flag == "--star" and _WHOLE_DATE.match(value.strip())):
            flag = "--start"
        spelled.append(("--calendar" if flag == "--c" else flag) + equals + value)
    return spelled
