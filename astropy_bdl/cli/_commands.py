"""What each subcommand prints and writes."""

import argparse
from contextlib import nullcontext

from .._bridge.own_delta_t import use_delta_t
from ..kernel import write_kernel
from . import _table_files
from ._destination import Destination
from ._ephemeris import Places
from ._request import Request
from ._screen import print_listing
from ._span import Span


def run(options: argparse.Namespace) -> None:
    """Do what the options ask."""
    request = Request(options)
    with nullcontext() if request.delta_t is None else use_delta_t(request.delta_t):
        {"ephemeris": _ephemeris, "kernel": _kernel}[options.command](request, options)


def _ephemeris(request: Request, options: argparse.Namespace) -> None:
    places = Places(request, options)
    if options.output is None:
        print_listing(places)
    else:
        output = Destination(options.output, _table_files.SUFFIXES, options.overwrite)
        _table_files.write_listing(places, output)


def _kernel(request: Request, options: argparse.Namespace) -> None:
    span = Span(request.clock, options.start, options.stop)
    start, stop = span.instants(span.ends)
    path = write_kernel(options.out, start, stop, options.ephemeris, overwrite=options.overwrite)
    first, last = span.write(span.ends)
    size = path.stat().st_size / 1e6
    print(f"Wrote {options.out} ({size:.1f} MB): {first} to {last}, {span.description}")
