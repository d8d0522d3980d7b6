"""What each subcommand prints and writes."""

import argparse
from collections.abc import Callable
from contextlib import nullcontext
from functools import partial

from .._bridge.own_delta_t import use_delta_t
from .._text.stars import read_stars
from ..kernel import write_kernel
from . import _table_files, _tracks
from ._almanac import Almanac
from ._charts import Chart
from ._destination import Destination
from ._eclipses import Eclipses
from ._ephemeris import Places
from ._events import Events
from ._listing import Listing
from ._request import Request
from ._screen import print_listing
from ._span import Span


def run(options: argparse.Namespace) -> None:
    """Do what the options ask."""
    request = Request(options)
    commands = {
        "ephemeris": _ephemeris,
        "almanac": _almanac,
        "events": _events,
        "eclipses": _eclipses,
        "kernel": _kernel,
    }
    with nullcontext() if request.delta_t is None else use_delta_t(request.delta_t):
        commands[options.command](request, options)


def _output(options: argparse.Namespace) -> Callable[[Listing], None]:
    """Check ``--output``, and return what prints or writes a listing."""
    if options.output is None:
        return print_listing
    file = Destination(options.output, _table_files.SUFFIXES, options.overwrite)
    return partial(_table_files.write_listing, destination=file)


def _ephemeris(request: Request, options: argparse.Namespace) -> None:
    places = Places(request, options)
    _output(options)(places)


def _almanac(request: Request, options: argparse.Namespace) -> None:
    almanac, stars = Almanac(request, options), read_stars(options.star)
    is_one_night = almanac.first == almanac.last
    if stars and not (options.plot and is_one_night):
        raise ValueError("--star is drawn in the chart of one night: give --plot, and no --stop.")
    show = _output(options)
    if options.plot:
        chart = Chart(options.plot, options.overwrite)
        from ._charts import altitudes, hourglass

        with chart.style():
            chart.save(altitudes.draw(almanac, stars) if is_one_night else hourglass.draw(almanac))
    show(almanac)
    if options.plot:
        print(f"Wrote {options.plot}")


def _events(request: Request, options: argparse.Namespace) -> None:
    events = Events(request, options)
    _output(options)(events)


def _eclipses(request: Request, options: argparse.Namespace) -> None:
    eclipses, show = Eclipses(request, options), _output(options)
    if options.plot and request.site is None:
        raise ValueError("--plot draws an eclipse as a site sees it: add --site LON,LAT.")
    if options.path and "solar" not in eclipses.wanted:
        raise ValueError("Only solar eclipses have a track: drop --path, or change --kind.")
    chart = options.plot and Chart(options.plot, options.overwrite)
    tracks = options.path and Destination(options.path, _tracks.SUFFIXES, options.overwrite)
    if chart or tracks:
        rows = eclipses.gather()
    if chart:
        from ._charts import discs

        with chart.style():
            chart.save(discs.draw(eclipses, rows))
    if tracks:
        _tracks.write_tracks(eclipses, rows, tracks)
    show(eclipses)
    for path in filter(None, (options.plot, options.path)):
        print(f"Wrote {path}")


def _kernel(request: Request, options: argparse.Namespace) -> None:
    span = Span(request.clock, options.start, options.stop)
    start, stop = span.instants(span.ends)
    path = write_kernel(options.out, start, stop, options.ephemeris, overwrite=options.overwrite)
    first, last = span.write(span.ends)
    size = path.stat().st_size / 1e6
    print(f"Wrote {options.out} ({size:.1f} MB): {first} to {last}, {span.description}")
