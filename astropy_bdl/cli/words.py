"""The command line's words, regrouped as their writer meant them."""

import re
import warnings
from collections.abc import Callable, Sequence
from itertools import accumulate, takewhile

from .._text.bodies import is_body, read_list
from .._text.dates import read_date
from .._text.sites import read_site
from .._text.stars import read_star, read_stars
from .._text.steps import read_step
from .._text.written_dates import MONTHS
from .._text.zones import Zone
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
    "--max-sun-alt",
    "--min-moon-distance",
    "--within",
)
# A number with its marks, or a word of a date or a site. No body's name looks like one.
_PART_OF_A_VALUE = re.compile(
    r"""(?:[-+]?\d[-+\d.,:;°'"dhmsnewtz]*(?:rd|[ap]m)?|[nsewm]|km|[ap]m|bce?|ad|ce|ut[c1]?|tt|tdb|"""
    r"""deg|mo|months?|min|days?|[km]yr|[km]y?a|yrs?|years?|cal|bp|b2k|ago|"""
    + "|".join(f"{month[:3]}(?:{month[3:]})?" for month in MONTHS)
    + "),?",
    re.IGNORECASE,
)
_READERS_OF_NAMES: dict[str, Callable[[str], object]] = {
    "--site": read_site,
    "--star": read_star,
    "--step": read_step,
    "--timezone": Zone,
}
_MOST_WORDS_OF_A_NAME = 12
_NUMBER = re.compile(r"[-+]?\d{1,5}")
# The flags of each release, whose abbreviations keep their meaning when later flags are added.
_EVERYWHERE = "help overwrite calendar ephemeris start stop"
_RELEASED_FLAGS = {
    "ephemeris": ("step site frame output scale", "columns star delta-t"),
    "kernel": ("scale", "delta-t"),
    "almanac": ("site horizon timezone output plot star delta-t",),
    "events": ("only within timezone output scale delta-t",),
    "eclipses": ("site kind path plot timezone output scale delta-t",),
}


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
    return _with_whole_names(words)


def _with_whole_names(words: list[str]) -> list[str]:
    """Attach the rest of ``Kitt Peak`` or ``6 hours``: the most words that can be read, or all."""
    whole = []
    while words:
        word, *words = words
        flag, _, value = word.partition("=")
        if flag in _READERS_OF_NAMES and value:
            rest = list(takewhile(_may_be_in_a_name, words[:_MOST_WORDS_OF_A_NAME]))
            readable = (
                count
                for count in range(len(rest), -1, -1)
                if _reads(_READERS_OF_NAMES[flag], " ".join([value, *rest[:count]]))
            )
            count = next(readable, len(rest)) if rest else 0
            word, words = " ".join([word, *rest[:count]]), words[count:]
        whole.append(word)
    return whole


def _may_be_in_a_name(word: str) -> bool:
    return not re.match("-[-a-z]", word) and not any(map(is_body, read_list([word])))


def spelled_out(argv: Sequence[str]) -> list[str]:
    """Spell out each abbreviated flag as the first release that knew it did."""
    releases = _RELEASED_FLAGS.get(argv[0], ()) if argv else ()
    known = [f"{_EVERYWHERE} {names}".split() for names in accumulate(releases, "{} {}".format)]
    words = []
    for word in argv:
        flag, equals, value = word.partition("=")
        if flag.startswith("--") and flag[2:] and known and flag[2:] not in known[-1]:
            matches = ([name for name in names if name.startswith(flag[2:])] for names in known)
            flag = next((f"--{names[0]}" for names in matches if len(names) == 1), flag)
        words.append(flag + equals + value)
    return words


def with_star_as_start(words: list[str]) -> list[str]:
    """Keep ``ephemeris --star DATE``, which was short for ``--start`` before there were stars."""

    def meant(word: str) -> str:
        flag, _, value = word.partition("=")
        # A lone number is more likely half of a star's place than a year.
        is_start = flag == "--star" and not _NUMBER.fullmatch(value)
        is_start = is_start and _reads(read_date, value, "auto")
        return f"--start={value}" if is_start and not _reads(read_stars, [value]) else word

    return list(map(meant, words)) if words[:1] == ["ephemeris"] else words


def _reads(reader: Callable[..., object], *arguments: object) -> bool:
    try:
        with warnings.catch_warnings(action="ignore"):
            reader(*arguments)
    except ValueError:
        return False
    return True
