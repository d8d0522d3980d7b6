"""The command's flags."""

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from .. import __version__
from .._text.clock import SCALES
from ..core.ephemeris.models import BODIES, DEFAULT, EPHEMERIDES
from ..observation import ATTRIBUTES
from ._eclipses import WORDS
from ._events import KINDS, KINDS_ON_REQUEST
from ._words import joined, with_old_abbreviations

EXAMPLES = {
    "ephemeris": (
        "moon mars --start 2026-12-21 --stop 2026-12-28 --step 6h",
        "mars --star '06:45:08.9 -16:42:58' --site 48.84N,2.34E --columns ra,dec,alt,magnitude",
        "sun --start '136 BC April 15 05:27' --site 32.54N,44.42E --delta-t 11500",
    ),
    "almanac": (
        "--site 24.63S,70.40W,2635 --timezone America/Santiago",
        "--site 48.84N,2.34E --star 'M42=05:35:17 -05:23:28' --plot tonight.png",
        "--site 48.84N,2.34E --start 2027-01-01 --stop 2027-12-31 --plot 2027.pdf -o 2027.csv",
    ),
    "events": (
        "--start 2027 --stop 2028",
        "--start '7 BC' --stop '6 BC' --only conjunctions,oppositions",
    ),
    "eclipses": (
        "--start 2026 --stop 2030 --kind solar --path tracks.geojson",
        "--start '136 BC' --site 32.54N,44.42E --plot babylon.png",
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
        ("almanac", "list or draw the nights at a site: twilight, the Moon, darkness", _almanac),
        ("events", "list the sky's calendar: phases, seasons, planets, eclipses", _events),
        ("eclipses", "list, map or draw the eclipses of the Sun and the Moon", _eclipses),
        ("kernel", "write an SPK kernel", _kernel),
    ):
        command = commands.add_parser(
            name,
            help=summary,
            description=summary,
            epilog=f"{_DATES}\n\n{_examples([(name, line) for line in EXAMPLES[name]])}",
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
        command.set_defaults(site=None, timezone=None, scale="utc")
        add_flags(command)
        _shared(command)
    return parser.parse_args(with_old_abbreviations(joined(argv)))


def _examples(lines: list[tuple[str, str]]) -> str:
    return "examples:" + "".join(f"\n  astropy-bdl {name} {line}" for name, line in lines)


def _ephemeris(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("bodies", metavar="BODY", nargs="*", help=f"{', '.join(BODIES)}, or all")
    add("--start", metavar="DATE", default="now", help="the first or only date (default: now)")
    add("--stop", metavar="DATE", help="the last date, included if a step lands on it")
    add("--step", help="such as 30s, 10min, 1h30m or 2d (default: 1d)")
    _site(command, "adds alt and az")
    add("--frame", help="a frame of astropy or of this package (default: gcrs)")
    columns = f"in place of the usual columns, all or some of: {', '.join(ATTRIBUTES)}"
    add("--columns", metavar="NAME,...", action="append", help=columns)
    _star(command, "a star, after any bodies")
    _output(command)
    _scale(command)


def _almanac(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    _site(command, "required", required=True)
    add("--start", metavar="DATE", default="tonight", help="the first night (default: tonight)")
    add("--stop", metavar="DATE", help="the last night, by the date of its evening")
    add(
        "--horizon",
        metavar="DEGREES",
        help="the altitude of the Sun's and the Moon's centres at rising and setting, without "
        "refraction (default: the upper limb on a level horizon, with refraction)",
    )
    _timezone(command)
    _output(command)
    _plot(command, "the altitudes in one night, or darkness and moonlight in several")
    _star(command, "a star for the plot of one night")


def _events(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    _search(command)
    kinds = f"some of {', '.join(KINDS)} (default: all these), {', '.join(KINDS_ON_REQUEST)}"
    add("--only", metavar="KIND", nargs="+", action="extend", help=kinds)
    add("--within", metavar="DEGREES", default="2", help="the widest conjunction (default: 2)")
    _timezone(command)
    _output(command)
    _scale(command)


def _eclipses(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    _search(command)
    _site(command, "lists only what is seen there")
    kinds = f"some of {', '.join(WORDS)} (default: all)"
    add("--kind", metavar="KIND", nargs="+", action="extend", help=kinds)
    add("--path", metavar="FILE", type=Path, help="write the solar eclipses' tracks as .geojson")
    _plot(command, "the two discs through each eclipse at the site")
    _timezone(command)
    _output(command)
    _scale(command)


def _kernel(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("out", metavar="OUT", type=Path, help="the file to write, such as bdl.bsp")
    add("--start", metavar="DATE", required=True, help="the first date covered")
    add("--stop", metavar="DATE", required=True, help="the last date covered")
    _scale(command)


def _search(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("--start", metavar="DATE", default="today", help="the first instant (default: today)")
    add("--stop", metavar="DATE", help="the end, which is left out (default: a year later)")


def _scale(command: argparse.ArgumentParser) -> None:
    scales = f"{', '.join(SCALES)} (default: utc; UT outside 1960-2100)"
    command.add_argument("--scale", default="utc", help=scales)


def _timezone(command: argparse.ArgumentParser) -> None:
    forms = "like Europe/Paris or -03:00, for dates typed and printed (default: UTC)"
    command.add_argument("--timezone", metavar="ZONE", help=forms)


def _star(command: argparse.ArgumentParser, use: str) -> None:
    forms = "in ICRS, like '06:45:08.9 -16:42:58' or 'Sirius=101.287 -16.716 pm -546 -1223'"
    command.add_argument(
        "--star",
        metavar="'RA DEC'",
        action="append",
        default=[],
        help=f"{use}, {forms}; repeatable",
    )


def _plot(command: argparse.ArgumentParser, subject: str) -> None:
    draw = f"draw {subject}, as a .png, .pdf or .svg file; needs matplotlib"
    command.add_argument("--plot", metavar="FILE", type=Path, help=draw)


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
    add("--calendar", default="auto", help="julian, gregorian or auto: Julian before 1582-10-15")
    add("--delta-t", metavar="SECONDS", help="TT - UT1, in place of the package's own")
    add("--ephemeris", help=f"{', '.join(EPHEMERIDES)} (default: {DEFAULT})")
