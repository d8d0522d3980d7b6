"""Where results go: the screen, table files, GeoJSON, charts' files, and progress."""

import argparse
from collections.abc import Callable
from functools import partial

from . import table_files
from .destination import Destination
from .listing import Listing
from .screen import print_listing


def chosen_output(options: argparse.Namespace) -> Callable[[Listing], None]:
    """Check ``--output``, and return what prints or writes a listing."""
    if options.output is None:
        return print_listing
    file = Destination(options.output, table_files.SUFFIXES, options.overwrite)
    return partial(table_files.write_listing, destination=file)
