"""``--plot``: a chart's file."""

import re
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from .destination import Destination

_SUFFIXES = (".png", ".jpg", ".jpeg", ".pdf", ".svg")


class Chart:
    """A picture's file, checked before any work is done."""

    def __init__(self, path: Path, overwrite: bool) -> None:
        self._destination = Destination(path, _SUFFIXES, overwrite)
        if find_spec("matplotlib") is None:
            raise ValueError("--plot needs matplotlib: run pip install 'astropy_bdl[plot]'.")

    def save(self, figure: Any) -> None:
        """Write the figure, whole or not at all."""
        from ...plot._figure import styled

        with styled(), self._destination.open() as file:
            figure.savefig(file, format=self._destination.suffix[1:])


def one_for_all_glyphs(warning: str) -> str:
    """Return one text for matplotlib's warnings of missing letters, and any other as it is."""
    if not re.match(r"Glyph \d+ .*missing from", warning):
        return warning
    return (
        "The chart shows boxes for letters that its font lacks: name a font that has them as "
        "font.family in your matplotlibrc."
    )
