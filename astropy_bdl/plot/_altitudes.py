"""The chart of one night: altitudes over shaded twilight."""

from itertools import cycle, product
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from .._bridge.target_lists import TargetList
from ..almanac._local_dates import nights_of
from ..almanac._observatory import HorizonLike, Observatory, instants
from ..almanac._windows import is_up
from ..bodies import get_altaz
from ._captions import (
    GREY,
    add_title,
    conditions,
    date_in_words,
    list_of_names,
    shortened,
    site_in_words,
)
from ._figure import new_figure, right_axis
from ._labels import Labels
from ._night_axes import lay_out, sky_keys, summary

MOST_CURVES = 200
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
_TARGET_COLOURS = (
    *("#111111", "#0b63d6", "#d1006f", "#1b8a00", "#e05a00"),
    *("#6a3fd1", "#008c95", "#8c1c13", "#6b7400", "#a3459b"),
)
_TARGET_DASHES = ("-", (0, (6, 2)), (0, (6, 2, 1, 2, 1, 2)))
_BEHIND: dict[str, Any] = {"linestyle": "-", "linewidth": 0.9, "alpha": 0.3}
_AIRMASSES = (1.0, 1.1, 1.2, 1.5, 2.0, 3.0, 5.0)


def draw(
    observatory: Observatory, dates: range, own: TargetList, horizon: HorizonLike, planets: bool
) -> Figure:
    """Draw the Moon, the planets and other targets from before sunset until after sunrise."""
    if len(own) > MOST_CURVES:
        raise ValueError(
            f"This chart holds at most {MOST_CURVES} targets, not {len(own):,}: choose some."
        )
    named = {target for _, target in own.groups if isinstance(target, str)}
    usual = [body for body in _BODIES if (planets or body == "moon") and body not in named]
    targets = TargetList.joined([TargetList({body.title(): body for body in usual}), own])
    night = nights_of(observatory, dates, horizon)
    figure = new_figure(11, 7.2)
    axes = figure.subplots()
    days = np.linspace(*lay_out(axes, night), 721)
    curves, is_clear = _curves(targets, observatory, days, horizon)

    labels, hidden = Labels(axes, curves[curves.max(axis=1) > 0]), []
    bodies = {rows[0]: target for rows, target in targets.groups if isinstance(target, str)}
    styles, width = cycle(product(_TARGET_DASHES, _TARGET_COLOURS)), 2.0 if len(own) <= 10 else 1.3
    for row, (name, curve) in enumerate(zip(map(shortened, targets.labels), curves, strict=True)):
        if not curve.max() > 0:
            hidden.append(name)
            continue
        colour, dashes, thickness = _BODIES.get(bodies.get(row, "")) or (*next(styles)[::-1], width)
        if not is_clear[row].all():
            axes.plot(days, curve, color=colour, **_BEHIND)
        seen = np.where(is_clear[row], curve, np.nan)
        axes.plot(days, seen, color=colour, linestyle=dashes, linewidth=thickness)
        labels.add(name, curve, colour)

    _mark_altitudes(axes)
    axes.grid(color="#8a94a6", linewidth=0.4, alpha=0.6)
    date = date_in_words(dates[0], observatory.clock.calendar)
    add_title(
        axes,
        f"The night of {date} at {site_in_words(observatory.site)}",
        summary(night, dates),
        conditions(night.middles[0], horizon, observatory.ephemeris),
    )
    keys: list[Artist] = [*sky_keys(horizon)]
    if horizon is not None:
        keys.append(Line2D([], [], color=GREY, label="hidden by the horizon", **_BEHIND))
    below = list_of_names("Below the horizon throughout", hidden, axes) if hidden else None
    figure.legend(handles=keys, loc="outside lower center", ncols=len(keys), title=below)
    return figure


def _curves(
    targets: TargetList, observatory: Observatory, days: np.ndarray, horizon: HorizonLike
) -> tuple[np.ndarray, np.ndarray]:
    """Return a row of altitudes for each target, and where the user's horizon leaves it clear."""
    time, site, ephemeris = instants(days[:, None]), observatory.site, observatory.ephemeris
    curves = np.empty((len(targets), len(days)))
    is_clear = np.full(curves.shape, True)
    for rows, target in targets.groups:
        curves[rows] = get_altaz(target, time, site, ephemeris).alt.degree.T
        if horizon is not None:
            is_clear[rows] = is_up(target, time, site, horizon, ephemeris).T
    return curves, is_clear


def _mark_altitudes(axes: Axes) -> None:
    axes.set_yticks(range(0, 91, 10), [f"{degrees}°" for degrees in range(0, 91, 10)])
    axes.set(ylim=(0, 90), ylabel="Altitude, without refraction")
    right = right_axis(axes)
    right.set_ylabel("Airmass (sec z)")
    right.set_yticks(np.degrees(np.arcsin(1 / np.array(_AIRMASSES))), map(str, _AIRMASSES))
