"""The command's flags."""

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from .. import __version__
from ..core.ephemeris.models import BODIES, DEFAULT, EPHEMERIDES
from ._clock import SCALES
from ._words import joined

EXAMPLES = {
    "ephemeris": (
        "moon mars --start 2026-12-21 --stop 2026-12-28 --step 6h",
        "sun --start '136 BC April 15 05:27' --site 32.54N,44.42E --delta-t 11500",
    ),
    "kernel": ("bdl.bsp --start 2020 --stop 2030", "babylon.bsp --start '140 BC' --stop '130 BC'"),
}
_DATES = """A DATE is like 2026-12-21, '21 Dec 2026 18:00', 2026-12-21T18:00Z, 'JD 2461396.5',
now, today, 2030, -135-04-15 or '136 BC April 15 05:27'."""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise ValueError(f"{message} (see {self.prog} --help)")


def parse(argv: Sequence[str]) -> argparse.Namespace:
    """Return the options as text, or raise `ValueError`."""
    parser = _Parser(
        prog="astropy-bdl",
        description="The Sun, Moon and planets from -4000 to 8000, offline.",
        epilog=_examples([(name, lines[0]) for name, lines in EXAMPLES.items()]),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    for name, summary, add_flags in (
        ("ephemeris", "print or save apparent places", _ephemeris),
        ("kernel", "write an SPK kernel", _kernel),
    ):
        command = commands.add_parser(
            name,
            help=summary,
            description=summary,
            epilog=f"{_DATES}\n\n{_examples([(name, line) for line in EXAMPLES[name]])}",
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
        command.set_defaults(site=None)
        add_flags(command)
        _shared(command)
    return parser.parse_args(joined(argv))


def _examples(lines: list[tuple[str, str]]) -> str:
    return "examples:" + "".join(f"\n  astropy-bdl {name} {line}" for name, line in lines)


def _ephemeris(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("bodies", metavar="BODY", nargs="+", help=f"{', '.join(BODIES)}, or all")
    add("--start", metavar="DATE", default="now", help="the first or only date (default: now)")
    add("--stop", metavar="DATE", help="the last date, included if a step lands on it")
    add("--step", help="such as 30s, 10min, 1h30m or 2d (default: 1d)")
    _site(command, "adds alt and az")
    add("--frame", default="gcrs", help="a frame of astropy or of this package (default: gcrs)")
    _output(command)


def _kernel(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("out", metavar="OUT", type=Path, help="the file to write, such as bdl.bsp")
    add("--start", metavar="DATE", required=True, help="the first date covered")
    add("--stop", metavar="DATE", required=True, help="the last date covered")


def _site(command: argparse.ArgumentParser, effect: str, required: bool = False) -> None:
    forms = "degrees east and north and metres, or like 48.84N,2.34E"
    command.add_argument(
        "--site", metavar="LON,LAT[,HEIGHT]", required=required, help=f"{forms}; {effect}"
    )


def _output(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "-o", "--output", metavar="FILE", type=Path, help="write a .ecsv, .csv or .fits file"
    )


def _shared(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("--overwrite", action="store_true", help="replace a file that exists")
    add("--scale", default="utc", help=f"{', '.join(SCALES)} (default: utc; UT outside 1960-2100)")
    add("--calendar", default="auto", help="julian, gregorian or auto: Julian before 1582-10-15")
    add("--delta-t", metavar="SECONDS", help="TT - UT1, in place of the package's own")
    add("--ephemeris", help=f"{', '.join(EPHEMERIDES)} (default: {DEFAULT})")
