"""``--plot``. The other modules here import matplotlib, which is optional."""

from contextlib import AbstractContextManager
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from ..output.destination import Destination

_SUFFIXES = (".png", ".jpg", ".jpeg", ".pdf", ".svg")
_TOP_MARGIN = 0.2  # inches
_STYLE = {
    "font.size": 9,
    "axes.linewidth": 0.6,
    "legend.frameon": False,
    "figure.constrained_layout.use": True,
    "figure.constrained_layout.w_pad": 0.25,
    "savefig.dpi": 200,
    "text.parse_math": False,  # a star's name is plain text
    "pdf.fonttype": 42,
}


class Chart:
    """A picture's file, checked before any work is done."""

    def __init__(self, path: Path, overwrite: bool) -> None:
        self._destination = Destination(path, _SUFFIXES, overwrite)
        if find_spec("matplotlib") is None:
            raise ValueError("--plot needs matplotlib: run pip install 'astropy_bdl[plot]'.")

    @staticmethod
    def style() -> AbstractContextManager[None]:
        """Return the settings to draw and save in. They replace the user's matplotlibrc."""
        from matplotlib import style

        return style.context(_STYLE, after_reset=True)

    def save(self, figure: Any) -> None:
        """Write the figure, whole or not at all."""
        figure.get_layout_engine().set(rect=(0, 0, 1, 1 - _TOP_MARGIN / figure.get_figheight()))
        with self._destination.open() as file:
            figure.savefig(file, format=self._destination.suffix[1:])
