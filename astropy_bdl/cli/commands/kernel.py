"""``astropy-bdl kernel``."""

import argparse
from pathlib import Path

from ...kernel import write_kernel
from .. import flags
from ..request import Request
from ..span import Span

SUMMARY = "write an SPK kernel"
EXAMPLES = ("bdl.bsp --start 2020 --stop 2030", "babylon.bsp --start '140 BC' --stop '130 BC'")


def add_flags(command: argparse.ArgumentParser) -> None:
    """Add the subcommand's flags."""
    add = command.add_argument
    add("out", metavar="OUT", type=Path, help="the file to write, such as bdl.bsp")
    add("--start", metavar="DATE", required=True, help="the first date covered")
    add("--stop", metavar="DATE", required=True, help="the last date covered")
    flags.scale(command)
    flags.shared(command)


def run(request: Request, options: argparse.Namespace) -> None:
    """Do what the options ask."""
    span = Span(request.clock, options.start, options.stop)
    start, stop = span.instants(span.ends)
    path = write_kernel(options.out, start, stop, options.ephemeris, overwrite=options.overwrite)
    first, last = span.write(span.ends)
    size = path.stat().st_size / 1e6
    print(f"Wrote {options.out} ({size:.1f} MB): {first} to {last}, {span.description}")
