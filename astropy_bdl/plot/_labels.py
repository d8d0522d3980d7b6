"""Names on the curves of the altitude chart."""

import numpy as np
from matplotlib.axes import Axes

# The room that a label takes, as fractions of the axes.
_LETTER_WIDTH, _LINE_HEIGHT = 0.009, 0.04
_FEW_CURVES = 16  # among more, a label cannot keep clear of them all


class Labels:
    """Names on their curves, each where it is high and clear of other curves and names."""

    def __init__(self, axes: Axes, curves: np.ndarray) -> None:
        self._axes, self._heights = axes, curves / 90
        self._size = 9 if len(curves) <= _FEW_CURVES else 7.5
        self._x = np.linspace(0, 1, curves.shape[1])
        self._taken: list[tuple[float, float, float]] = []

    def add(self, name: str, curve: np.ndarray, colour: str) -> None:
        """Write one name."""
        half = _LETTER_WIDTH * self._size / 9 * (len(name) + 1.5) / 2
        visible = np.flatnonzero(curve > 0)
        x = self._x[visible].clip(half, 1 - half)
        y = (curve[visible] / 90).clip(_LINE_HEIGHT / 2, 1 - _LINE_HEIGHT / 2)
        # A little below the culmination, which should stay in view.
        cost = np.abs(y.max() - 1.5 * _LINE_HEIGHT - y) + (x != self._x[visible])
        for heights in self._heights if len(self._heights) <= _FEW_CURVES else ():
            rise = np.interp(x + np.linspace(-half, half, 5)[:, None], self._x, heights) - y
            cost += 2 * (np.maximum(rise.min(axis=0), -rise.max(axis=0)) < _LINE_HEIGHT / 2)
        for other_x, other_y, other_half in self._taken:
            cost += 100 * (
                (abs(x - other_x) < half + other_half) & (abs(y - other_y) < _LINE_HEIGHT)
            )
        best = cost.argmin()
        self._taken.append((x[best], y[best], half))
        self._axes.text(
            *(x[best], y[best], name),
            transform=self._axes.transAxes,
            color=colour,
            size=self._size,
            weight="bold",
            ha="center",
            va="center",
            bbox={
                "boxstyle": "round,pad=0.2",
                "facecolor": "white",
                "edgecolor": colour,
                "lw": 0.6,
            },
        )
