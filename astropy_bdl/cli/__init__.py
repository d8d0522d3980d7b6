"""The ``astropy-bdl`` command. Its flags are public; its Python names are not."""

import argparse
import os
import sys
import warnings
from collections.abc import Sequence

from astropy.coordinates import ConvertError
from astropy.utils import iers

from ..kernel import write_kernel
from . import _output
from ._clock import Clock
from ._ephemeris import Request
from ._parser import parse
from ._span import Span


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    try:
        options = parse(sys.argv[1:] if argv is None else argv)
        with (
            warnings.catch_warnings(record=True) as caught,
            iers.conf.set_temp("auto_download", False),
            iers.conf.set_temp("auto_max_age", None),
            iers.conf.set_temp("iers_degraded_accuracy", "ignore"),
        ):
            warnings.simplefilter("always", UserWarning)
            # astropy's frames look these up, but the table's values do not depend on them.
            warnings.filterwarnings("ignore", ".*(dubious year|polar motions|epv00)")
            (_ephemeris if options.command == "ephemeris" else _kernel)(options)
            sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130
    except (ValueError, OSError, ConvertError) as error:
        _say("error", error)
        return 2
    for message in dict.fromkeys(str(warning.message) for warning in caught):
        _say("warning", message)
    return 0


def _say(kind: str, message: object) -> None:
    print(f"astropy-bdl: {kind}:", *str(message).split(), file=sys.stderr)


def _ephemeris(options: argparse.Namespace) -> None:
    request = Request(options)
    if options.output is None:
        _output.print_table(request)
    else:
        _output.write_table(request, options.output, options.overwrite)


def _kernel(options: argparse.Namespace) -> None:
    span = Span(Clock(options.scale, options.calendar), options.start, options.stop)
    start, stop = span.instants(span.ends)
    path = write_kernel(options.out, start, stop, options.ephemeris, overwrite=options.overwrite)
    first, last = span.write(span.ends)
    size = path.stat().st_size / 1e6
    print(f"Wrote {options.out} ({size:.1f} MB): {first} to {last}, {span.description}")
