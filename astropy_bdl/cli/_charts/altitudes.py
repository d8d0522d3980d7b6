"""The chart of one night: altitudes over shaded twilight."""

from itertools import cycle, pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from ..._text.stars import Star
from ...core.math.dates import Dates
from .._nights import TWILIGHTS, Nights
from ..commands.almanac import Almanac, to_the_minute
from .captions import SKIES, add_title, date_in_words, site_in_words

_SKY_COLOURS = ("#ffffff", "#eef3fa", "#dde6f3", "#cad7ec", "#b5c6e2")
# The styles tell the curves apart in black and white too.
_BODIES = {
    "moon": ("#9a6a00", "-", 3.0),
    "mercury": ("#555555", "-.", 1.4),
    "venus": ("#007a5e", "-", 1.6),
    "mars": ("#c2270c", "--", 1.6),
    "jupiter": ("#7a3b00", "-", 1.6),
    "saturn": ("#7b2d90", "-.", 1.6),
    "uranus": ("#006d8f", ":", 1.4),
    "neptune": ("#1f3fb0", ":", 1.4),
}
_STAR_STYLES = ("-", (0, (6, 2)), (0, (6, 2, 1, 2, 1, 2)))
_AIRMASSES = (1.0, 1.1, 1.2, 1.5, 2.0, 3.0, 5.0)
_MARGIN = 0.75 / 24
# The room that a label takes, as fractions of the axes.
_LETTER_WIDTH, _LINE_HEIGHT = 0.009, 0.04


def draw(almanac: Almanac, stars: list[Star]) -> Figure:
    """Draw the Moon, the planets and the stars from before sunset until after sunrise."""
    observatory = almanac.observatory
    night = Nights(observatory, almanac.first, almanac.first)
    figure = Figure(figsize=(11, 7.2))
    axes = figure.subplots()
    first, last = _shade(axes, night)
    days = np.linspace(first, last, 721)
    targets = [(name.title(), name, style) for name, style in _BODIES.items()] + [
        (star.name, star.place, ("black", dashes, 2.0))
        for star, dashes in zip(stars, cycle(_STAR_STYLES))
    ]
    curves = np.array([observatory.altitude(target, days) for _, target, _ in targets])
    labels, hidden = _Labels(axes, curves), []
    for (name, _, (colour, dashes, width)), curve in zip(targets, curves, strict=True):
        if curve.max() > 0:
            axes.plot(days, curve, color=colour, linestyle=dashes, linewidth=width)
            labels.add(name, curve, colour)
        else:
            hidden.append(name)

    _mark_hours(axes, almanac, first, last)
    _mark_altitudes(axes)
    axes.set(xlim=(first, last), ylim=(0, 90), xlabel=f"Time ({almanac.description['time']})")
    axes.grid(color="#8a94a6", linewidth=0.4, alpha=0.6)
    title = f"The night of {date_in_words(almanac.first, observatory.clock.calendar)}"
    add_title(axes, f"{title} at {site_in_words(observatory.site)}", _summary(almanac, night))
    patches = [
        Patch(facecolor=colour, edgecolor="#777777", linewidth=0.5, label=name)
        for name, colour in zip(SKIES, _SKY_COLOURS, strict=True)
    ]
    below = f"Below the horizon throughout: {', '.join(hidden)}" if hidden else None
    figure.legend(handles=patches, loc="outside lower center", ncols=len(patches), title=below)
    return figure


def _shade(axes: Axes, night: Nights) -> tuple[float, float]:
    """Shade the sky, and return the times to show: all of the day if the Sun never sets."""
    crossings = [night.crossings[name] for name in ("sun", *TWILIGHTS)]
    edges = np.sort(np.concatenate([night.noons, *(each.days for each in crossings)]))
    dim = []
    for start, stop in pairwise(edges):
        if depth := sum(not each.is_above(start) for each in crossings):
            axes.axvspan(start, stop, color=_SKY_COLOURS[depth], linewidth=0, zorder=0)
            dim += [start, stop]
    ends = np.array([dim[0] - _MARGIN, dim[-1] + _MARGIN]) if dim else night.noons
    first, last = ends.clip(*night.noons)
    return first, last


def _mark_hours(axes: Axes, almanac: Almanac, first: float, last: float) -> None:
    quarters = np.arange(np.ceil(first * 96), np.floor(last * 96) + 1) / 96
    clock = almanac.observatory.clock
    if zone := clock.zone:  # local mean time is no whole number of quarters from Greenwich's
        quarters = quarters - zone.offsets(Dates.from_days(quarters)) % 900 / 86400
    times = np.array([to_the_minute(text) for text in clock.write(Dates.from_days(quarters))])
    is_hour = np.char.endswith(times, ":00")
    axes.set_xticks(quarters[is_hour], times[is_hour], size=9 if is_hour.sum() < 20 else 7.5)
    axes.set_xticks(quarters, minor=True)


def _mark_altitudes(axes: Axes) -> None:
    axes.set_yticks(range(0, 91, 10), [f"{degrees}°" for degrees in range(0, 91, 10)])
    axes.set_ylabel("Altitude, without refraction")
    right = axes.secondary_yaxis("right", ylabel="Airmass (sec z)")
    right.set_yticks(np.degrees(np.arcsin(1 / np.array(_AIRMASSES))), map(str, _AIRMASSES))


def _summary(almanac: Almanac, night: Nights) -> str:
    (row,) = almanac.rows(night)

    def times(*names: str) -> list[str]:
        happen = sorted((row[name], name) for name in names if row[name])
        return [f"{name.replace('_', ' ')} {to_the_minute(text)}" for text, name in happen]

    sun = times("sunset", "astronomical_dusk", "astronomical_dawn", "sunrise")
    moon = [f"Moon {row['moon_illumination']:.0%} lit", *times("moonrise", "moonset")]
    parts = filter(None, (", ".join(sun), ", ".join(moon), row["notes"]))
    return " ".join(f"{part[0].upper()}{part[1:]}." for part in parts)


class _Labels:
    """Names on their curves, each where it is high and clear of other curves and names."""

    def __init__(self, axes: Axes, curves: np.ndarray) -> None:
        self._axes, self._heights = axes, curves / 90
        self._x = np.linspace(0, 1, curves.shape[1])
        self._taken: list[tuple[float, float, float]] = []

    def add(self, name: str, curve: np.ndarray, colour: str) -> None:
        half = _LETTER_WIDTH * (len(name) + 1.5) / 2
        visible = np.flatnonzero(curve > 0)
        x = self._x[visible].clip(half, 1 - half)
        y = (curve[visible] / 90).clip(_LINE_HEIGHT / 2, 1 - _LINE_HEIGHT / 2)
        # A little below the culmination, which should stay in view.
        cost = np.abs(y.max() - 1.5 * _LINE_HEIGHT - y) + (x != self._x[visible])
        for heights in self._heights:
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
