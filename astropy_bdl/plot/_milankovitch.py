"""A planet's slow cycles, one above another on an axis of thousands of years."""

from typing import NamedTuple

import astropy.units as u
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .. import secular
from .._bridge import ages
from .._bridge.masses import choose_planet
from ._captions import GREY, add_title
from ._figure import new_figure

_FEWEST_SAMPLES = 2001
_LONGEST_STEP_YEARS = 1000  # a twentieth of a cycle of the climatic precession
_LONGEST_SPAN_IN_THOUSANDS = 2e6  # years


class _Panel(NamedTuple):
    label: str
    values: np.ndarray
    colour: str


def draw(start: ages.When, stop: ages.When, body: str) -> Figure:
    """Draw the Earth's four curves, or another planet's two."""
    planet = choose_planet(body)
    first, last = sorted((_one_date(start, "start"), _one_date(stop, "stop")))
    if first == last:
        raise ValueError("A chart needs a span: give a stop that differs from the start.")
    count = max(_FEWEST_SAMPLES, int((last - first) / _LONGEST_STEP_YEARS) + 1)
    years = np.linspace(first, last, count)
    is_earth = planet == choose_planet("earth")
    panels = _seasons(years * u.yr) if is_earth else _orbit(planet, years * u.yr)

    figure = new_figure(9, 1.2 + 1.45 * len(panels))
    stack = figure.subplots(len(panels), sharex=True)
    is_long = last - first > _LONGEST_SPAN_IN_THOUSANDS
    size, unit = (1e6, "millions") if is_long else (1e3, "thousands")
    width = float(np.interp(last - first, [1e6, 1e7], [1.1, 0.4]))
    for axes, panel in zip(stack, panels, strict=True):
        axes.plot(years / size, panel.values, color=panel.colour, linewidth=width)
        axes.set_ylabel(panel.label)
        _frame(axes, first, last, size)
    stack[-1].set_xlabel(f"{unit} of years from J2000 (the past is negative)")
    figure.align_ylabels()

    notes, caveats = ["From the secular system of Laskar (1986)."], []
    if is_earth:
        notes.append("Insolation is the daily mean above the air on the June solstice.")
    else:
        notes.append("The inclination is to the ecliptic J2000.")
    if ages.is_beyond(years, ages.SOUND_YEARS):
        caveats.append("In the grey, beyond 5 Myr, chaos makes the dates unreliable.")
    title = "The Earth's orbit and seasons" if is_earth else f"The orbit of {planet.title()}"
    add_title(stack[0], title, " ".join(notes), *caveats)
    return figure


def _one_date(when: ages.When, name: str) -> float:
    years = ages.years_from_j2000(when, name).values
    if years.ndim or np.isnan(years):
        raise ValueError(f"{name} must be one date, and not missing.")
    return float(years)


def _seasons(when: u.Quantity) -> list[_Panel]:
    earth, june = secular.earth(when), secular.insolation(when, 65 * u.deg, 90 * u.deg)
    return [
        _Panel("eccentricity", earth["e"].value, "#0072b2"),
        _Panel("obliquity (°)", earth["obliquity"].value, "#009e73"),
        _Panel("climatic precession\n(e sin ϖ)", earth["climatic_precession"].value, "#8e5aa8"),
        _Panel("June insolation\nat 65° N (W/m²)", june.value, "#d55e00"),
    ]


def _orbit(planet: str, when: u.Quantity) -> list[_Panel]:
    orbit = secular.orbit(planet, when)
    return [
        _Panel("eccentricity", orbit["e"].value, "#0072b2"),
        _Panel("inclination (°)", orbit["inclination"].value, "#009e73"),
    ]


def _frame(axes: Axes, first: float, last: float, size: float) -> None:
    """Rule a panel, mark J2000, and grey the dates at which the system no longer holds."""
    axes.grid(color="#e4e4e4", linewidth=0.5)
    axes.spines[["top", "right"]].set_visible(False)
    axes.ticklabel_format(useOffset=False, style="plain")
    if first < 0 < last:
        axes.axvline(0, color=GREY, linewidth=0.6)
    for near, far in ((-ages.SOUND_YEARS, first), (ages.SOUND_YEARS, last)):
        if far / near > 1:
            axes.axvspan(near / size, far / size, color="#eeeeee", linewidth=0, zorder=0)
    axes.set_xlim(first / size, last / size)
