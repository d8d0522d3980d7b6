"""The chart of usable hours, with a row for each target."""

from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from .._bridge.target_lists import TargetList
from ..almanac._local_dates import nights_of
from ..almanac._observatory import Observatory, instants
from ..almanac._plan import Limits, stretches
from ..observation import observe
from ._captions import (
    GREY,
    add_title,
    conditions,
    date_in_words,
    free_width,
    shortened,
    site_in_words,
    span_in_words,
)
from ._date_axis import check_count, ticks_in_a_row
from ._figure import inches, new_figure, right_axis
from ._night_axes import lay_out, sky_keys, summary

MOST_ROWS = 300
_USABLE, _MOONLIGHT = "#1b4f9c", "#e0a800"
_BEST: dict[str, Any] = {
    "marker": "D",
    "markersize": 3.5,
    "linestyle": "",
    "color": "white",
    "mec": "#111111",
}
_ROW_INCHES = 0.19
_DATES_PER_INCH = 1.5
_BESIDE_THE_AXES = 1.8  # inches
_MOON_ROW = -1


def draw(targets: TargetList, observatory: Observatory, dates: range, limits: Limits) -> Figure:
    """Draw the hours of one night, or a cell for each of several nights."""
    check_count(dates)
    if not 0 < len(targets) <= MOST_ROWS:
        raise ValueError(
            f"A chart holds from 1 to {MOST_ROWS} targets, not {len(targets):,}: choose some."
        )
    figure = new_figure(11, 2.9 + _ROW_INCHES * max(len(targets) + 1, 5))
    axes = figure.subplots()
    rows = np.arange(_MOON_ROW, len(targets))
    axes.set_yticks(rows, ["(the Moon)", *map(shortened, targets.labels)], parse_math=False)
    is_one, calendar = len(dates) == 1, observatory.clock.calendar
    totals, subtitle = (_one_night if is_one else _season)(
        axes, targets, observatory, dates, limits
    )

    axes.set_yticks(rows[1:] - 0.5, minor=True)
    axes.set_ylim(len(targets) - 0.5, _MOON_ROW - 0.5)
    axes.grid(axis="y", which="minor", color="#8a94a6", linewidth=0.3)
    axes.tick_params(axis="y", which="both", length=0)
    axes.tick_params(axis="x", top=True, labeltop=True)
    right = right_axis(axes)
    right.set_yticks(rows[1:], totals, color=GREY)
    right.tick_params(length=0)

    when = date_in_words(dates[0], calendar) if is_one else span_in_words(dates, calendar)
    rules = f"From {site_in_words(observatory.site)}. Usable: {limits.in_words()}."
    chosen = conditions(dates[0], None, observatory.ephemeris)
    add_title(axes, f"Usable hours, {when}", f"{rules} {chosen}", subtitle, pad=16)
    return figure


def _one_night(
    axes: Axes, targets: TargetList, observatory: Observatory, dates: range, limits: Limits
) -> tuple[list[str], str]:
    night = nights_of(observatory, dates, limits.horizon)
    found = stretches(targets, observatory, night.edges, limits)
    first, last = lay_out(
        axes, night, whole_day=limits.max_sun_alt is None or limits.max_sun_alt > 0
    )
    axes.grid(axis="x", color="#8a94a6", linewidth=0.4, alpha=0.6)
    axes.set_axisbelow(True)
    axes.barh(found.row, found.stop - found.start, 0.62, found.start, color=_USABLE)
    axes.plot(found.best, found.row, mew=0.5, **_BEST)

    moon = night.crossings["moon"]
    edges = np.concatenate([[first], moon.days.clip(first, last), [last]])
    is_up = moon.is_above((edges[:-1] + edges[1:]) / 2)
    axes.barh(_MOON_ROW, np.diff(edges)[is_up], 0.62, edges[:-1][is_up], color=_MOONLIGHT)
    keys = [
        Patch(color=_USABLE, label="usable"),
        Line2D([], [], label="highest", **_BEST),
        Patch(color=_MOONLIGHT, label="Moon up"),
        *sky_keys(limits.horizon),
    ]
    axes.figure.legend(handles=keys, loc="outside lower center", ncols=len(keys), columnspacing=0.9)

    hours = np.bincount(found.row, 24 * (found.stop - found.start), len(targets))
    highest = np.full(len(targets), np.nan)
    np.fmax.at(highest, found.row, found.alt)
    totals = [
        f"{int(each)}:{int(each % 1 * 60):02} h, up to {alt:.0f}°" if each else "none"
        for each, alt in zip(hours, highest, strict=True)
    ]
    return totals, summary(night, dates)


def _season(
    axes: Axes, targets: TargetList, observatory: Observatory, dates: range, limits: Limits
) -> tuple[list[str], str]:
    noons = observatory.edges(dates, of_nights=True)
    found = stretches(targets, observatory, noons, limits)
    hours = np.zeros((len(targets), len(dates)))
    nights = np.searchsorted(noons[1:-1], (found.start + found.stop) / 2)
    np.add.at(hours, (found.row, nights), 24 * (found.stop - found.start))

    left, right = dates[0] - 0.5, dates[-1] + 0.5
    cells: dict[str, Any] = {"aspect": "auto", "interpolation": "none", "vmin": 0}
    image = axes.imshow(
        np.ma.masked_equal(hours, 0),
        cmap=colormaps["viridis_r"],
        extent=(left, right, len(targets) - 0.5, -0.5),
        vmax=max(np.ceil(hours.max()), 1),
        **cells,
    )
    middles = instants((noons[:-1] + noons[1:]) / 2)
    lit = observe("moon", middles, ephemeris=observatory.ephemeris).illumination.value
    extent = (left, right, _MOON_ROW + 0.5, _MOON_ROW - 0.5)
    axes.imshow(lit[None], cmap="gray", extent=extent, vmax=1, **cells)
    room = int(_DATES_PER_INCH * (free_width(axes) - _BESIDE_THE_AXES))
    axes.set_xticks(*ticks_in_a_row(np.array(dates, float), observatory.clock.calendar, room))
    axes.set(xlim=(left, right), xlabel="Date of the evening")
    key = "Usable hours in the night; none if white"
    gap = 0.1 / inches(axes)[1]
    axes.figure.colorbar(image, location="bottom", shrink=0.4, aspect=30, pad=gap, label=key)
    totals = [f"{total:,.0f} h" if total else "none" for total in hours.sum(axis=1)]
    return totals, "The top row is the Moon's phase, from black (new) to white (full)."
