"""Ctrl-C while the command starts.

Python imports the package, and so astropy, before any code of the command can catch an interrupt.
The package therefore imports this module first. In any other program it does nothing.
"""

import signal
import sys
from pathlib import Path


def _is_the_command() -> bool:
    if sys.argv[:1] == ["-m"]:  # until the module of python -m is found
        return sys.orig_argv[-len(sys.argv)].removeprefix("-m") == "astropy_bdl"
    return bool(sys.argv) and Path(sys.argv[0]).stem == "astropy-bdl"


_IS_IN_CHARGE = _is_the_command() and signal.getsignal(signal.SIGINT) is signal.default_int_handler
if _IS_IN_CHARGE:
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # there is nothing to clean up yet


def raise_from_now_on() -> None:
    """Make Ctrl-C and ``kill`` raise `KeyboardInterrupt`, so that unfinished files are removed."""
    if _IS_IN_CHARGE:
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, signal.default_int_handler)
