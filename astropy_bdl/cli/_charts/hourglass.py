"""The chart of many nights: a strip for each, shaded by twilight and moonlight."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from ..._text.written_dates import MONTHS
from .._nights import TWILIGHTS, Nights
from ..commands.almanac import Almanac
from .captions import SKIES, add_title, calendar_dates, date_in_words, site_in_words, year_in_words

MOST_NIGHTS = 1831  # five years: more would be thinner than a printer's dot
_SKY_COLOURS = ("#ffffff", "#cfe0f2", "#8fb0d9", "#4a6fa8", "#14213d")
_MOONLIGHT = "#f6dc8a"
_PIXELS_PER_HOUR = 60


def draw(almanac: Almanac) -> Figure:
    """Draw the dates downward and the hours of the clock to the right, on an upright page."""
    if (count := almanac.last - almanac.first + 1) > MOST_NIGHTS:
        raise ValueError(f"A chart holds at most five years, not {count:,} nights: move --stop.")
    observatory, calendar = almanac.observatory, almanac.observatory.clock.calendar
    # A strip follows the clock, so it can reach a little into the nights on either side.
    nights = Nights(observatory, almanac.first - 1, almanac.last + 1)
    dates = nights.dates[1:-1]
    noon = 12 + round(24 * np.median(nights.noons[1:-2] - observatory.at_greenwich(dates)))
    hours = noon + np.arange(24)
    starts = observatory.at_greenwich((dates[:, None] + (hours - 12) / 24).ravel())
    within_hour = (np.arange(_PIXELS_PER_HOUR) + 0.5) / _PIXELS_PER_HOUR / 24
    days = (starts[:, None] + within_hour).reshape(count, -1)
    depth = np.sum([~nights.crossings[name].is_above(days) for name in ("sun", *TWILIGHTS)], axis=0)
    is_moonlit = nights.crossings["moon"].is_above(days) & (depth >= len(TWILIGHTS) + 1)
    colours = _moonlit(_rgb(_SKY_COLOURS)[depth], is_moonlit * nights.lit_fraction[1:-1, None])

    figure = Figure(figsize=(8.27, min(11.0, 2.9 + 0.25 * count)))
    axes = figure.subplots()
    extent = (noon, noon + 24, dates[-1] + 0.5, dates[0] - 0.5)
    axes.imshow(colours, extent=extent, aspect="auto", interpolation="none")
    _mark_hours(axes, hours[(depth > 0).reshape(count, 24, -1).any(axis=(0, 2))], noon)
    _mark_dates(axes, dates, calendar)
    axes.grid(color="#8a94a6", linewidth=0.4, alpha=0.7)
    axes.set_xlabel(f"Time ({almanac.description['time']})")
    axes.set_ylabel("Date of the evening")
    span = " to ".join(date_in_words(date, calendar) for date in dates[[0, -1]])
    add_title(axes, "Darkness and moonlight", f"{site_in_words(observatory.site)}; {span}", pad=18)
    _add_legend(figure)
    return figure


def _rgb(colours: tuple[str, ...]) -> np.ndarray:
    return np.array([to_rgb(colour) for colour in colours], np.float32)


def _moonlit(sky: np.ndarray, lit_fraction: np.ndarray) -> np.ndarray:
    """Mix in moonlight, of which even a thin crescent shows a little."""
    weight = np.where(lit_fraction > 0, 0.15 + 0.85 * lit_fraction, 0)[..., None]
    return (sky + weight * (_rgb((_MOONLIGHT,)) - sky)).clip(0, 1)


def _mark_hours(axes: Axes, dim_hours: np.ndarray, noon: int) -> None:
    first, last = (dim_hours[0], dim_hours[-1] + 1) if len(dim_hours) else (noon, noon + 24)
    ticks = range(noon, noon + 25)
    axes.set_xticks(ticks, [f"{hour % 24:02}" for hour in ticks])
    axes.set_xlim(max(noon, first - 0.5), min(noon + 24, last + 0.5))
    axes.tick_params(top=True, labeltop=True, right=True)


def _mark_dates(axes: Axes, dates: np.ndarray, calendar: str) -> None:
    years, months, days = calendar_dates(dates, calendar)
    if len(dates) <= 45:
        is_marked = np.full(len(dates), True)
    elif len(dates) <= 400:
        is_marked = np.isin(days, (1, 6, 11, 16, 21, 26) if len(dates) <= 200 else (1, 11, 21))
    else:
        is_marked = (days == 1) & ((months % 3 == 1) | (len(dates) <= 1100))
    labels = [
        f"{MONTHS[month - 1][:3]} {year_in_words(year)}"
        if len(dates) > 400
        else f"{day} {MONTHS[month - 1][:3]}"
        for year, month, day in np.column_stack([years, months, days])[is_marked].tolist()
    ]
    axes.set_yticks(dates[is_marked], labels)
    for label, day in zip(axes.get_yticklabels(), days[is_marked], strict=True):
        label.set_fontweight("bold" if day == 1 and len(dates) <= 400 else "normal")


def _add_legend(figure: Figure) -> None:
    shades = dict(zip(SKIES[:-1], _SKY_COLOURS, strict=False))
    moonlit = _moonlit(_rgb(_SKY_COLOURS[-1:]), np.array([0, 0.1, 0.5, 1]))
    names = ("night, Moon down", "Moon up, 10% lit", "Moon up, 50% lit", "Moon up, full")
    patches = [
        Patch(facecolor=colour, edgecolor="#777777", linewidth=0.5, label=name)
        for pair in zip(shades.items(), zip(names, moonlit, strict=True), strict=True)
        for name, colour in pair
    ]
    figure.legend(handles=patches, loc="outside lower center", ncols=4)
