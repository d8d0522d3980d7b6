"""The words around a chart."""

import textwrap
from functools import partial

import erfa
import numpy as np
from astropy.coordinates import EarthLocation
from matplotlib.axes import Axes

from .._bridge.models import ephemeris_name
from .._bridge.own_delta_t import OWN_DELTA_T
from .._text.written_dates import MONTHS
from ..almanac._observatory import HorizonLike, horizon_in_words, instants
from ..core.earth import calendars
from ..history import MEASURED_SINCE, delta_t, delta_t_error
from ._figure import inches

_LETTERS_PER_INCH = 13.5  # at the usual size, with room for the margins
_USUAL_LABEL = 0.7  # inches
_LONGEST_LABEL = 40
_MOST_LINES = 4
GREY = "#555555"


def skies(horizon: HorizonLike) -> tuple[str, ...]:
    """Name the shades of the sky. The first begins when the Sun passes the horizon in use."""
    after_sunset = "civil twilight" if horizon is None else "Sun hidden, or civil twilight"
    return "day", after_sunset, "nautical twilight", "astronomical twilight", "night"


def calendar_dates(dates: np.ndarray, calendar: str) -> tuple[np.ndarray, ...]:
    """Return the years, months and days of noons that are counted from J2000."""
    return calendars.from_day_number(np.rint(dates + erfa.DJ00).astype(int), calendar)


def year_in_words(year: int) -> str:
    """Return an astronomical year, with its era where a reader needs one."""
    return f"{1 - year} BC" if year < 1 else f"AD {year}" if year < 1000 else str(year)


def date_in_words(date: float, calendar: str) -> str:
    """Return text like ``21 December 2026``."""
    year, month, day = map(int, calendar_dates(np.array(date), calendar))
    return f"{day} {MONTHS[month - 1]} {year_in_words(year)}"


def span_in_words(dates: range, calendar: str) -> str:
    """Return the first and the last date."""
    return " to ".join(date_in_words(date, calendar) for date in (dates[0], dates[-1]))


def site_in_words(site: EarthLocation) -> str:
    """Return text like ``24.63° S, 70.40° W, 2635 m``."""
    lon, lat, height = (part.value for part in site.geodetic)
    north, east = "NS"[int(lat < 0)], "EW"[int(lon < 0)]
    return f"{abs(lat):.2f}° {north}, {abs(lon):.2f}° {east}, {round(height)} m"


def conditions(day: float, horizon: HorizonLike, ephemeris: str | None) -> str:
    """Name each choice that changes a chart and is not the default, and an uncertain Delta T."""
    time, parts = instants(np.array(day)), []
    if horizon is not None:
        parts.append(f"Horizon: {horizon_in_words(horizon)}.")
    if OWN_DELTA_T.get():
        parts.append(f"Delta T: {delta_t(time).value:.6g} s, as given.")
    elif time.jyear < MEASURED_SINCE:
        parts.append(f"Delta T: {delta_t(time).value:.0f} ± {delta_t_error(time).value:.0f} s.")
    if (name := ephemeris_name(ephemeris)) != ephemeris_name(None):
        parts.append(f"Ephemeris: {name}.")
    return " ".join(parts)


def wrapped(text: str, axes: Axes) -> list[str]:
    """Return the lines of text that fit the figure's width, beside the axes' labels."""
    return textwrap.wrap(text, int(_LETTERS_PER_INCH * free_width(axes)))


def free_width(axes: Axes) -> float:
    """Return the figure's width in inches, less what long labels on the left take of it."""
    widths = (label.get_window_extent().width for label in axes.get_yticklabels())
    return inches(axes)[0] - max(max(widths, default=0) / axes.figure.dpi - _USUAL_LABEL, 0)


def shortened(label: str) -> str:
    """Return as much of a target's label as a chart has room for."""
    return label if len(label) <= _LONGEST_LABEL else f"{label[: _LONGEST_LABEL - 1]}…"


def list_of_names(heading: str, names: list[str], axes: Axes) -> str:
    """Return a few lines, which count the names that they have no room for."""
    for count in range(len(names), -1, -1):
        more = f", and {len(names) - count} more" if count < len(names) else ""
        lines = wrapped(f"{heading}: {', '.join(names[:count])}{more}", axes)
        if len(lines) <= _MOST_LINES:
            break
    return "\n".join(lines)


def add_title(axes: Axes, title: str, *subtitles: str, pad: float = 0) -> None:
    """Write a heading over the axes, `pad` points higher than usual."""
    lines = [line for subtitle in subtitles for line in wrapped(subtitle, axes)]
    write = partial(axes.annotate, xy=(0, 1), xycoords="axes fraction", textcoords="offset points")
    write(title, xytext=(0, pad + 12 + 12 * len(lines)), size=14, weight="bold")
    write("\n".join(lines), xytext=(0, pad + 7), va="bottom", color=GREY, linespacing=1.3)
