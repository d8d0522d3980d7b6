"""The ``astropy-bdl`` command. Its flags are public; its Python names are not."""

import io
import os
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from pathlib import Path

from astropy.coordinates import ConvertError
from astropy.utils import data, iers

from .. import _interrupts
from .._bridge.own_delta_t import use_delta_t
from .output.charts import one_for_all_glyphs
from .parser import COMMANDS, parse
from .request import Request


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    try:
        _interrupts.raise_from_now_on()
        _prepare_streams()
        options = parse(sys.argv[1:] if argv is None else argv)
        with (
            _warnings_at_the_end(),
            data.conf.set_temp("allow_internet", False),
            iers.conf.set_temp("auto_download", False),
            iers.conf.set_temp("auto_max_age", None),
            iers.conf.set_temp("iers_degraded_accuracy", "ignore"),
        ):
            request = Request(options)
            with nullcontext() if request.delta_t is None else use_delta_t(request.delta_t):
                COMMANDS[options.command].run(request, options)
            sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130
    except (ValueError, OSError, ConvertError) as error:
        _say("error", error)
        return 2
    return 0


@contextmanager
def _warnings_at_the_end() -> Iterator[None]:
    """Say each warning once, even after an error or a closed pipe: it may name the cause."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        # astropy's frames look these up, but the table's values do not depend on them.
        warnings.filterwarnings("ignore", ".*(dubious year|polar motions|epv00)")
        try:
            yield
        finally:
            messages = (str(warning.message) for warning in caught)
            for message in dict.fromkeys(map(one_for_all_glyphs, messages)):
                _say("warning", message)


def _prepare_streams() -> None:
    """Write what a console cannot show as escapes, and nothing to a stream that is closed."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None or stream.closed:
            setattr(sys, name, Path(os.devnull).open("w"))  # noqa: SIM115
        elif isinstance(stream, io.TextIOWrapper) and stream.errors != "backslashreplace":
            stream.reconfigure(errors="backslashreplace")


def _say(kind: str, message: object) -> None:
    print(f"astropy-bdl: {kind}:", *str(message).split(), file=sys.stderr)
