"""The chart of many nights: a strip for each, shaded by twilight and moonlight."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from ..almanac._local_dates import nights_of
from ..almanac._observatory import HorizonLike, Observatory
from ..core.events.daily import TWILIGHTS
from ._captions import add_title, conditions, site_in_words, skies, span_in_words
from ._date_axis import check_count, date_ticks
from ._figure import new_figure

_SKY_COLOURS = ("#ffffff", "#cfe0f2", "#8fb0d9", "#4a6fa8", "#14213d")
_MOONLIGHT = "#f6dc8a"
_MOON_IN_EACH_SKY = np.array([0, 0.45, 0.6, 0.8, 1])  # so that the twilights show through
_PIXELS_PER_HOUR = 60


def draw(observatory: Observatory, wanted: range, horizon: HorizonLike) -> Figure:
    """Draw the dates downward and the hours of the clock to the right, on an upright page."""
    check_count(wanted)
    dates, calendar = np.array(wanted, float), observatory.clock.calendar
    # A strip follows the clock, so it can reach a little into the nights on either side.
    nights = nights_of(observatory, range(wanted.start - 1, wanted.stop + 1), horizon)
    noons = observatory.readings(nights.edges[1:-1])
    noon = 12 + round(24 * np.median(noons.days[:-1] - observatory.at_greenwich(dates)))
    hours = noon + np.arange(24)
    readings = observatory.at_greenwich((dates[:, None] + (hours - 12) / 24).ravel())
    within_hour = (np.arange(_PIXELS_PER_HOUR) + 0.5) / _PIXELS_PER_HOUR / 24
    days = (observatory.when_greenwich_reads(readings)[:, None] + within_hour).reshape(
        len(dates), -1
    )
    depth = np.sum([~nights.crossings[name].is_above(days) for name in ("sun", *TWILIGHTS)], axis=0)
    depth[np.diff(noons.days) < 0.5] = 0  # a date that the zone skipped
    lit = nights.crossings["moon"].is_above(days) * nights.lit_fraction.value[1:-1, None]

    figure = new_figure(8.27, min(11.0, 3.1 + 0.25 * len(dates)))
    axes = figure.subplots()
    extent = (noon, noon + 24, dates[-1] + 0.5, dates[0] - 0.5)
    axes.imshow(_colours(depth, lit), extent=extent, aspect="auto", interpolation="none")
    _mark_hours(axes, hours[(depth > 0).reshape(len(dates), 24, -1).any(axis=(0, 2))], noon)
    _mark_dates(axes, dates, calendar)
    axes.grid(color="#8a94a6", linewidth=0.4, alpha=0.7)
    axes.set_xlabel(f"Time ({observatory.clock.describe(noons[np.array([0, -1])])})")
    axes.set_ylabel("Date of the evening")
    where = f"{site_in_words(observatory.site)}; {span_in_words(wanted, calendar)}"
    chosen = conditions(nights.middles.mean(), horizon, observatory.ephemeris)
    add_title(axes, "Darkness and moonlight", where, chosen, pad=18)
    _add_legend(figure, horizon)
    return figure


def _colours(depth: np.ndarray, lit_fraction: np.ndarray) -> np.ndarray:
    """Mix each sky with moonlight, of which even a thin crescent shows a little."""
    sky = np.array([to_rgb(colour) for colour in _SKY_COLOURS], np.float32)[depth]
    weight = np.where(lit_fraction > 0, 0.15 + 0.85 * lit_fraction, 0) * _MOON_IN_EACH_SKY[depth]
    return (sky + weight[..., None] * (to_rgb(_MOONLIGHT) - sky)).clip(0, 1)


def _mark_hours(axes: Axes, dim_hours: np.ndarray, noon: int) -> None:
    first, last = (dim_hours[0], dim_hours[-1] + 1) if len(dim_hours) else (noon, noon + 24)
    ticks = range(noon, noon + 25)
    axes.set_xticks(ticks, [f"{hour % 24:02}" for hour in ticks])
    axes.set_xlim(max(noon, first - 0.5), min(noon + 24, last + 0.5))
    axes.tick_params(top=True, labeltop=True, right=True)


def _mark_dates(axes: Axes, dates: np.ndarray, calendar: str) -> None:
    ticks, labels = date_ticks(dates, calendar, room=45)
    axes.set_yticks(ticks, labels)
    for label in axes.get_yticklabels():
        label.set_fontweight("bold" if label.get_text().startswith("1 ") else "normal")


def _add_legend(figure: Figure, horizon: HorizonLike) -> None:
    shades = dict(zip(skies(horizon)[:-1], _SKY_COLOURS, strict=False))
    moonlit = _colours(np.full(4, -1), np.array([0, 0.1, 0.5, 1]))
    names = ("night, Moon down", "Moon up, 10% lit", "Moon up, 50% lit", "Moon up, full")
    patches = [
        Patch(facecolor=colour, edgecolor="#777777", linewidth=0.5, label=name)
        for pair in zip(shades.items(), zip(names, moonlit, strict=True), strict=True)
        for name, colour in pair
    ]
    figure.legend(handles=patches, loc="outside lower center", ncols=4)
