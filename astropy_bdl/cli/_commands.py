"""What each subcommand prints and writes."""

import argparse

from ..kernel import write_kernel
from . import _table_files
from ._clock import Clock
from ._destination import Destination
from ._ephemeris import Places
from ._screen import print_listing
from ._span import Span


def run(options: argparse.Namespace) -> None:
    """Do what the options ask."""
    {"ephemeris": _ephemeris, "kernel": _kernel}[options.command](options)


def _ephemeris(options: argparse.Namespace) -> None:
    places = Places(options)
    if options.output is None:
        print_listing(places)
    else:
        output = Destination(options.output, _table_files.SUFFIXES, options.overwrite)
        _table_files.write_listing(places, output)


def _kernel(options: argparse.Namespace) -> None:
    span = Span(Clock(options.scale, options.calendar), options.start, options.stop)
    start, stop = span.instants(span.ends)
    path = write_kernel(options.out, start, stop, options.ephemeris, overwrite=options.overwrite)
    first, last = span.write(span.ends)
    size = path.stat().st_size / 1e6
    print(f"Wrote {options.out} ({size:.1f} MB): {first} to {last}, {span.description}")
