"""``--plot``: a chart's file."""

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
