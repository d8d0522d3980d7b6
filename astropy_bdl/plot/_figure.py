"""A figure in the package's own style, made without pyplot."""

import io
from contextlib import AbstractContextManager
from typing import Any

import numpy as np
from matplotlib import font_manager, rcParams, style
from matplotlib.axes import Axes
from matplotlib.figure import Figure

_TOP_MARGIN = 0.2  # inches
_FONT = "DejaVu Sans"  # it comes with matplotlib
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


class _NotebookFigure(Figure):
    """A notebook shows a plain figure only once pyplot has been used."""

    def savefig(self, *arguments: Any, **keywords: Any) -> None:
        """Keep the white page, since a dark style's would hide the black words."""
        if not keywords.get("transparent"):
            keywords = {"facecolor": "auto", "edgecolor": "auto"} | keywords
        super().savefig(*arguments, **keywords)

    def _repr_png_(self) -> bytes:
        self.savefig(picture := io.BytesIO(), format="png")
        return picture.getvalue()


def styled() -> AbstractContextManager[None]:
    """Return the settings to draw in. They replace the user's matplotlibrc until the block ends."""
    return style.context(_STYLE | {"font.family": _fonts()}, after_reset=True)


def _fonts() -> list[str]:
    """Return the package's font and then the user's, which serve for letters that it lacks."""
    installed = {font.name for font in font_manager.fontManager.ttflist}
    families: Any = rcParams["font.family"]
    names = (name for each in families for name in rcParams.get(f"font.{each}", [each]))
    return list(dict.fromkeys([_FONT, *(name for name in names if name in installed)]))


def new_figure(width: float, height: float) -> Figure:
    """Return an empty figure of so many inches. Call it within `styled`."""
    figure = _NotebookFigure(figsize=(width, height))
    figure.set_layout_engine("constrained", rect=(0, 0, 1, 1 - _TOP_MARGIN / height))
    return figure


def right_axis(axes: Axes) -> Any:
    """Return a second axis with the same scale. matplotlib's default one cannot be pickled."""
    return axes.secondary_yaxis("right", functions=(np.asarray, np.asarray))


def inches(axes: Axes) -> np.ndarray:
    """Return the width and the height of the axes' figure."""
    return np.array(axes.figure.bbox.size) / axes.figure.dpi
