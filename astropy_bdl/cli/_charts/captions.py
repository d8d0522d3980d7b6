"""The words around a chart."""

from functools import partial

import erfa
import numpy as np
from astropy.coordinates import EarthLocation
from matplotlib.axes import Axes

from ..._text.written_dates import MONTHS
from ...core.earth import calendars

GREY = "#555555"
SKIES = ("day", "civil twilight", "nautical twilight", "astronomical twilight", "night")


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


def site_in_words(site: EarthLocation) -> str:
    """Return text like ``24.63° S, 70.40° W, 2635 m``."""
    lon, lat, height = (part.value for part in site.geodetic)
    north, east = "NS"[int(lat < 0)], "EW"[int(lon < 0)]
    return f"{abs(lat):.2f}° {north}, {abs(lon):.2f}° {east}, {round(height)} m"


def add_title(axes: Axes, title: str, subtitle: str, pad: float = 0) -> None:
    """Write a heading over the axes, `pad` points higher than usual."""
    write = partial(axes.annotate, xy=(0, 1), xycoords="axes fraction", textcoords="offset points")
    write(title, xytext=(0, pad + 24), size=14, weight="bold")
    write(subtitle, xytext=(0, pad + 9), color=GREY)
