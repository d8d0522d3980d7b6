"""The flags that several subcommands have."""

import argparse
from pathlib import Path

from .._text.clock import SCALES
from ..core.ephemeris.models import DEFAULT, EPHEMERIDES


def search(command: argparse.ArgumentParser) -> None:
    """Add the span of a search."""
    add = command.add_argument
    add("--start", metavar="DATE", default="today", help="the first instant (default: today)")
    add("--stop", metavar="DATE", help="the span ends just before this (default: a year later)")


def scale(command: argparse.ArgumentParser) -> None:
    """Add ``--scale``."""
    scales = f"{', '.join(SCALES)} (default: utc; UT outside 1960-2100)"
    command.add_argument("--scale", default="utc", help=scales)


def timezone(command: argparse.ArgumentParser) -> None:
    """Add ``--timezone``."""
    forms = "like Europe/Paris or -03:00, for dates typed and printed (default: UTC)"
    command.add_argument("--timezone", metavar="ZONE", help=forms)


def star(command: argparse.ArgumentParser, use: str) -> None:
    """Add ``--star``, and say its `use`."""
    forms = "in ICRS, like '06:45:08.9 -16:42:58' or 'Sirius=101.287 -16.716 pm -546 -1223'"
    command.add_argument(
        "--star",
        metavar="'RA DEC'",
        action="append",
        default=[],
        help=f"{use}, {forms}; repeatable",
    )


def plot(command: argparse.ArgumentParser, subject: str) -> None:
    """Add ``--plot``, and say its `subject`."""
    draw = f"draw {subject}, as a .png, .pdf or .svg file; needs matplotlib"
    command.add_argument("--plot", metavar="FILE", type=Path, help=draw)


def site(command: argparse.ArgumentParser, effect: str, required: bool = False) -> None:
    """Add ``--site``, and say its `effect`."""
    forms = "degrees east and north and metres, or like 48.84N,2.34E"
    command.add_argument(
        "--site", metavar="LON,LAT[,HEIGHT]", required=required, help=f"{forms}; {effect}"
    )


def output(command: argparse.ArgumentParser) -> None:
    """Add ``--output``."""
    command.add_argument(
        "-o", "--output", metavar="FILE", type=Path, help="write a .ecsv, .csv or .fits file"
    )


def shared(command: argparse.ArgumentParser) -> None:
    """Add the flags that go with every subcommand that needs positions."""
    add = command.add_argument
    add("--overwrite", action="store_true", help="replace a file that exists")
    add("--calendar", default="auto", help="julian, gregorian or auto: Julian before 1582-10-15")
    add("--delta-t", metavar="SECONDS", help="TT - UT1, in place of the package's own")
    add("--ephemeris", help=f"{', '.join(EPHEMERIDES)} (default: {DEFAULT})")
