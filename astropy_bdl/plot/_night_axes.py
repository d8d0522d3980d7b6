"""Axes whose x is one night, in days of TT from J2000: shaded by twilight, and marked in hours."""

from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Patch

from .._text.written_dates import to_the_minute
from ..almanac._local_dates import table_of_nights
from ..almanac._observatory import HorizonLike, Observatory, days_of
from ..almanac._periods import Periods
from ..core.events.daily import TWILIGHTS
from ..core.math.dates import Dates
from ._captions import free_width, skies

_SKY_COLOURS = ("#ffffff", "#eef3fa", "#dde6f3", "#cad7ec", "#b5c6e2")
_MARGIN = 0.75 / 24
_BESIDE_THE_AXES = 2.3  # inches
_HOURS_PER_INCH = 2.0  # beyond which there is no room for their minutes


def lay_out(axes: Axes, night: Periods, whole_day: bool = False) -> tuple[float, float]:
    """Prepare the axes, and return the times shown: all of the day if the Sun never sets."""
    crossings = [night.crossings[name] for name in ("sun", *TWILIGHTS)]
    edges = np.sort(np.concatenate([night.edges, *(each.days for each in crossings)]))
    dim = []
    for start, stop in pairwise(edges):
        if depth := sum(not each.is_above(start) for each in crossings):
            axes.axvspan(start, stop, color=_SKY_COLOURS[depth], linewidth=0, zorder=0)
            dim += [start, stop]
    ends = night.edges if whole_day or not dim else np.array([dim[0] - _MARGIN, dim[-1] + _MARGIN])
    first, last = ends.clip(*night.edges)

    observatory = night.observatory
    _mark_hours(axes, observatory, first, last)
    clock = observatory.clock.describe(observatory.readings(night.edges))
    axes.set(xlim=(first, last), xlabel=f"Time ({clock})")
    return first, last


def _mark_hours(axes: Axes, observatory: Observatory, first: float, last: float) -> None:
    begin, end = observatory.readings(np.array([first, last])).days
    quarters, clock = np.arange(np.ceil(begin * 96), np.floor(end * 96) + 1) / 96, observatory.clock
    if zone := clock.zone:  # local mean time is no whole number of quarters from Greenwich's
        quarters = quarters - zone.offsets(Dates.from_days(quarters)) % 900 / 86400
    times = np.array([to_the_minute(text) for text in clock.write(Dates.from_days(quarters))])
    is_hour, ticks = np.char.endswith(times, ":00"), observatory.when_greenwich_reads(quarters)
    hours_per_inch = is_hour.sum() / (free_width(axes) - _BESIDE_THE_AXES)
    labels = [text[:2] if hours_per_inch > _HOURS_PER_INCH else text for text in times[is_hour]]
    axes.set_xticks(ticks[is_hour], labels)
    axes.set_xticks(ticks, minor=True)


def sky_keys(horizon: HorizonLike) -> list[Patch]:
    """Return the legend's entries for the shades of the sky."""
    return [
        Patch(facecolor=colour, edgecolor="#777777", linewidth=0.5, label=name)
        for name, colour in zip(skies(horizon), _SKY_COLOURS, strict=True)
    ]


def summary(night: Periods, dates: range) -> str:
    """Say when the Sun and the Moon rise and set."""
    (row,) = table_of_nights(night, dates)

    def times(*names: str) -> list[str]:
        happen = sorted((float(days_of(row[name])), name) for name in names if not row[name].mask)
        texts = night.observatory.write(np.array([day for day, _ in happen]))
        return [
            f"{name.replace('_', ' ')} {to_the_minute(text)}"
            for text, (_, name) in zip(texts, happen, strict=True)
        ]

    sun = times("sunset", "astronomical_dusk", "astronomical_dawn", "sunrise")
    moon = [f"Moon {row['moon_illumination']:.0%} lit", *times("moonrise", "moonset")]
    parts = filter(None, (", ".join(sun), ", ".join(moon), row["notes"]))
    return " ".join(f"{part[0].upper()}{part[1:]}." for part in parts)
