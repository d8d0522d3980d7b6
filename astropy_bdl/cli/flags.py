"""The flags that several subcommands have."""

import argparse
from pathlib import Path

from .._bridge.models import BODIES, DEFAULT, EPHEMERIDES
from .._text.clock import SCALES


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


def targets(command: argparse.ArgumentParser, use: str = "") -> None:
    """Add the ways to name bodies, stars and orbits, and say their `use`."""
    add = command.add_argument
    add("bodies", metavar="BODY", nargs="*", help=f"{', '.join(BODIES)}, all, or see --orbits{use}")
    forms = "like Sirius, '06:45:08.9 -16:42:58' or 'Sirius=101.287 -16.716 pm -546 -1223' in ICRS"
    add("--star", action="append", default=[], help=f"a star, {forms}; repeatable")
    add("--targets", metavar="FILE", type=Path, help="a list: CSV, ECSV, FITS, VOTable or columns")
    orbits = "comets or asteroids, from the MPC, JPL or XEphem; a BODY may then name one"
    add("--orbits", metavar="FILE", type=Path, help=orbits)
    add("--brighter-than", metavar="MAG", type=float, help="every object of --orbits that bright")


def nights(command: argparse.ArgumentParser) -> None:
    """Add a site with its clock and its horizon, and a span of nights."""
    add = command.add_argument
    site(command, "required", required=True)
    add("--start", metavar="DATE", default="tonight", help="the first night (default: tonight)")
    add("--stop", metavar="DATE", help="the last night, by the date of its evening")
    timezone(command)
    add(
        "--horizon",
        metavar="DEGREES|sea|FILE",
        help="the altitude of a body's centre at rising and setting, without refraction; or the "
        "sea, from the site's height; or a file of azimuths and apparent altitudes (default: the "
        "upper limb on a level horizon, with refraction)",
    )
    limb = "upper (default), center or lower; with it, DEGREES is the horizon's apparent altitude"
    add("--limb", help=limb)


def plot(command: argparse.ArgumentParser, subject: str) -> None:
    """Add ``--plot``, and say its `subject`."""
    draw = f"draw {subject}, as a .png, .pdf or .svg file; needs matplotlib"
    command.add_argument("--plot", metavar="FILE", type=Path, help=draw)


def site(command: argparse.ArgumentParser, effect: str, required: bool = False) -> None:
    """Add ``--site``, and say its `effect`."""
    command.set_defaults(needs_site=required)
    forms = "degrees east and north and metres, like 48.84N,2.34E, or an observatory's name or code"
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
