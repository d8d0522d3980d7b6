"""Time this package beside its peers, in one run: ``python -m tests.benchmarks``.

A peer that is not installed is skipped. DE440, Skyfield and Swiss Ephemeris come with the extra
``data``, libnova with Debian's ``libnova-0.16-0``, and heyoka, REBOUND and astroplan from PyPI.
Swiss Ephemeris also needs SE_EPHE_PATH to name the folder of its files, which Debian has as
``swe-basic-data``, ``swe-standard-data`` and ``swe-extra-data``.
"""

import argparse
import importlib
import pkgutil
import time
import warnings
from pathlib import Path

from . import timing


def benchmarks():
    """Return the function ``run(options)`` of each module here that has one."""
    names = [found.name for found in pkgutil.iter_modules([str(Path(__file__).parent)])]
    modules = {n: importlib.import_module(f".{n}", __package__) for n in names if n != "__main__"}
    return {name: module.run for name, module in modules.items() if hasattr(module, "run")}


if __name__ == "__main__":
    runs = benchmarks()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"any of {', '.join(runs)}; by default all")
    parser.add_argument("--heyoka", action="store_true", help="add heyoka (minutes to compile)")
    parser.add_argument("--cpu", action="store_true", help="count CPU time, on a busy machine")
    options = parser.parse_args()
    if unknown := set(options.names) - runs.keys():
        parser.error(f"there is no benchmark {min(unknown)!r}: choose from {', '.join(runs)}")
    if options.cpu:
        timing.clock = time.process_time
    warnings.simplefilter("ignore")
    print(timing.HEADING)
    for name in options.names or runs:
        runs[name](options)
