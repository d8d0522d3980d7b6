"""The command's flags."""

import argparse
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from .. import __version__
from .._bridge.date_text import MONTHS
from ..core.ephemeris.models import BODIES, DEFAULT, EPHEMERIDES
from ._clock import SCALES

_DATES = (
    "A DATE is like 2026-12-21, '2026-12-21 18:00', 2026-12-21T18:00Z, 'JD 2461396.5', now, "
    "-135-04-15 or '136 BC April 15 05:27'."
)
_TYPED_FLAGS = ("--start", "--stop", "--step", "--site")
# A number with its marks, or a word of a date or a site. No body's name looks like one.
_PART_OF_A_VALUE = re.compile(
    r"""(?:[-+]?\d[-+\d.,:;°'"dhmsnewtz]*(?:rd|[ap]m)?|[nsewm]|km|[ap]m|bce?|ad|ce|ut[c1]?|tt|"""
    + "|".join(f"{month[:3]}(?:{month[3:]})?" for month in MONTHS)
    + "),?",
    re.IGNORECASE,
)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise ValueError(f"{message} (see {self.prog} --help)")


def parse(argv: Sequence[str]) -> argparse.Namespace:
    """Return the options as text, or raise `ValueError`."""
    parser = _Parser(
        prog="astropy-bdl", description="The Sun, Moon and planets from -4000 to 8000, offline."
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    summary = "print or save apparent places"
    table = commands.add_parser("ephemeris", help=summary, description=summary, epilog=_DATES)
    add = table.add_argument
    add("bodies", metavar="BODY", nargs="+", help=f"{', '.join(BODIES)}, or all")
    add("--start", metavar="DATE", default="now", help="the first or only date (default: now)")
    add("--stop", metavar="DATE", help="the last date, included if a step lands on it")
    add("--step", help="such as 30s, 10min, 6h or 2d (default: 1d)")
    add("--site", metavar="LON,LAT[,HEIGHT]", help="degrees east and north, metres; adds alt, az")
    add("--frame", default="gcrs", help="a frame of astropy or of this package (default: gcrs)")
    add("-o", "--output", metavar="FILE", type=Path, help="write a .ecsv, .csv or .fits file")

    summary = "write an SPK kernel"
    kernel = commands.add_parser("kernel", help=summary, description=summary, epilog=_DATES)
    kernel.add_argument("out", metavar="OUT", type=Path, help="the file to write, such as bdl.bsp")
    kernel.add_argument("--start", metavar="DATE", required=True, help="the first date covered")
    kernel.add_argument("--stop", metavar="DATE", required=True, help="the last date covered")

    for command in (table, kernel):
        add = command.add_argument
        add(
            "--scale",
            default="utc",
            help=f"{', '.join(SCALES)} (default: utc; UT outside 1960-2100)",
        )
        add(
            "--calendar", default="auto", help="julian, gregorian or auto: Julian before 1582-10-15"
        )
        add("--ephemeris", help=f"{', '.join(EPHEMERIDES)} (default: {DEFAULT})")
        add("--overwrite", action="store_true", help="replace the file if it exists")
    return parser.parse_args(_joined(argv))


def _joined(argv: Sequence[str]) -> list[str]:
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
