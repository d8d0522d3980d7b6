"""The chart of eclipses at a site: the two discs from first contact to last, with the zenith up."""

from typing import Any, NamedTuple

import astropy.units as u
import erfa
import numpy as np
from astropy.table import Row, Table
from astropy.time import Time
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Rectangle

from ... import observe
from ..._bridge.time import in_tt
from ...core.events.encounters import MOON_UMBRAL_RADIUS
from ...core.sky.aspect import EQUATORIAL_RADII
from .._nights import USUAL_HORIZON
from ..commands.eclipses import Eclipses, in_minutes, time_of_day
from .captions import GREY, add_title, date_in_words, site_in_words

MOST_ECLIPSES = 6
_PANELS = 7
_HALF_WIDTH = 3.15  # in radii of the disc in the middle
_UMBRAL_SCALE = MOON_UMBRAL_RADIUS / EQUATORIAL_RADII["moon"]  # so that total means the same


class _Views(NamedTuple):
    """What covers a disc of radius 1 at the origin, with x to the right and y to the zenith."""

    centres: np.ndarray
    radii: np.ndarray  # of the Moon, or of the penumbra and the umbra
    alt: np.ndarray


def draw(eclipses: Eclipses, rows: Table) -> Figure:
    """Draw a strip of views for each eclipse."""
    if not len(rows):
        raise ValueError("There is no such eclipse to draw at this site: widen the span.")
    if len(rows) > MOST_ECLIPSES:
        raise ValueError(
            f"A chart holds at most {MOST_ECLIPSES} eclipses, not {len(rows)}: list them without "
            "--plot, then narrow --start, --stop or --kind."
        )
    figure = Figure(figsize=(11, 0.5 + 2.6 * len(rows)))
    for axes, row in zip(figure.subplots(len(rows), squeeze=False)[:, 0], rows, strict=True):
        _strip(axes, eclipses, row)
    site, clock = site_in_words(eclipses.request.site), eclipses.search.description["time"]
    figure.supxlabel(f"From {site}, with the zenith up. Times: {clock}.", size=9, color=GREY)
    return figure


def _strip(axes: Axes, eclipses: Eclipses, row: Row) -> None:
    is_solar = row["kind"] == "solar"
    eclipse = eclipses.find_again(row["kind"], row["jd_tt"], eclipses.request.site)
    ends = (
        ("c1", "c4") if is_solar else ("p1", "p4") if row["event"] == "penumbral" else ("u1", "u4")
    )
    moments = [in_tt(eclipse[name]).jd for name in (ends[0], "time", ends[1])]
    jd = np.interp(np.linspace(-1, 1, _PANELS), [-1, 0, 1], moments)
    time = Time(jd, format="jd", scale="tt")
    views = _views(eclipses, row, time)
    texts = eclipses.search.write(time)
    for panel, (centre, radii, alt) in enumerate(zip(*views, strict=True)):
        middle = 2.08 * _HALF_WIDTH * panel
        corner, side = (middle - _HALF_WIDTH, -_HALF_WIDTH), 2 * _HALF_WIDTH
        sky = Rectangle(corner, side, side)
        axes.add_patch(sky)
        (_draw_sun if is_solar else _draw_moon)(axes, sky, middle, centre, radii)
        if alt < USUAL_HORIZON:
            axes.add_patch(Rectangle(corner, side, side, facecolor="white", alpha=0.65, zorder=5))
            axes.text(middle, -0.85 * _HALF_WIDTH, "below the horizon", ha="center", zorder=6)
        is_greatest = panel == _PANELS // 2
        caption = f"{time_of_day(texts[panel])}{', greatest' * is_greatest}\naltitude {alt:.1f}°"
        weight = "bold" if is_greatest else "normal"
        axes.text(middle, -1.08 * _HALF_WIDTH, caption, ha="center", va="top", weight=weight)
    axes.set(xlim=(-_HALF_WIDTH, middle + _HALF_WIDTH), ylim=(-1.6 * _HALF_WIDTH, _HALF_WIDTH))
    axes.set_aspect("equal")
    axes.set_axis_off()

    clock = eclipses.request.clock
    local = clock.local(clock.readings(time[[_PANELS // 2]]))
    date = date_in_words(local.days[0], clock.calendar)
    add_title(axes, f"{row['event'].title()} {row['kind']} eclipse of {date}", _summary(row))


def _views(eclipses: Eclipses, row: Row, time: Time) -> _Views:
    site, ephemeris = eclipses.request.site, eclipses.request.ephemeris
    is_solar = row["kind"] == "solar"
    # The Earth's shadow lies on the Moon in the same way for every observer.
    sun, moon = (observe(b, time, site if is_solar else None, ephemeris) for b in ("sun", "moon"))
    disc, cover = (sun, moon) if is_solar else (moon, sun)
    vectors = [
        erfa.s2c(seen.apparent_ra.radian, seen.apparent_dec.radian) for seen in (disc, cover)
    ]
    vectors[1] *= 1 if is_solar else -1
    here = observe("sun" if is_solar else "moon", time, site, ephemeris)
    from_zenith = erfa.pap(*vectors) - here.parallactic_angle.radian
    distance = erfa.sepp(*vectors) / (disc.diameter.to_value(u.rad) / 2)
    if is_solar:
        radii = _UMBRAL_SCALE * (cover.diameter / disc.diameter).value[:, None]
    else:  # the magnitudes say how far the two edges reach over the Moon
        depths = np.array([row["penumbral_magnitude"], row["magnitude"]])
        radii = np.tile(distance[_PANELS // 2] + 2 * depths - 1, (_PANELS, 1))
    centres = np.transpose(distance * np.array([-np.sin(from_zenith), np.cos(from_zenith)]))
    return _Views(centres, radii, here.alt.degree)


def _disc(
    axes: Axes, within: Rectangle | Circle, x: float, y: float, radius: float, **style: Any
) -> Circle:
    circle = Circle((x, y), radius, **{"linewidth": 0} | style)
    axes.add_patch(circle)
    circle.set_clip_path(within)
    return circle


def _draw_sun(axes: Axes, sky: Rectangle, x: float, moon: np.ndarray, radii: np.ndarray) -> None:
    is_total = np.hypot(*moon) + 1 <= radii[0]
    sky.set_facecolor("#2a3c66" if is_total else "#dbe8f7")
    for radius in np.linspace(2.2, 1.1, 24) if is_total else ():
        _disc(axes, sky, x, 0, radius, color="white", alpha=0.15 / radius**3)
    _disc(axes, sky, x, 0, 1, color="#ffb400")
    _disc(axes, sky, x + moon[0], moon[1], radii[0], color="#1c2230")


def _draw_moon(axes: Axes, sky: Rectangle, x: float, shadow: np.ndarray, radii: np.ndarray) -> None:
    sky.set_facecolor("#5a6e99")
    for radius in radii:
        _disc(axes, sky, x + shadow[0], shadow[1], radius, color="#14213d", alpha=0.55)
    moon = _disc(axes, sky, x, 0, 1, color="#f7f4ea")
    for radius in np.linspace(
        radii[0], radii[1], 16, endpoint=False
    ):  # the penumbra deepens inward
        _disc(axes, moon, x + shadow[0], shadow[1], radius, color="black", alpha=0.025)
    _disc(axes, moon, x + shadow[0], shadow[1], radii[1], color="#9c3d1e")


def _summary(row: Row) -> str:
    def phase(name: str, first: str, last: str) -> str:
        return row[first] and f"{name} {time_of_day(row[first])} to {time_of_day(row[last])}"

    if row["kind"] == "solar":
        covered = row["obscuration"] if row["event"] == "total" else min(row["obscuration"], 0.999)
        size = f"Magnitude {row['magnitude']:.3f}, with {covered:.1%} of the Sun covered"
        phases = [phase("partial", "c1", "c4"), phase(row["event"], "c2", "c3")]
    else:
        size = f"Magnitude {row['magnitude']:.3f}"
        if row["event"] == "penumbral":
            size = f"Penumbral magnitude {row['penumbral_magnitude']:.3f}"
        phases = [
            phase("penumbral", "p1", "p4"),
            phase("partial", "u1", "u4"),
            phase("total", "u2", "u3"),
        ]
    length = "" if np.isnan(row["duration"]) else f" ({in_minutes(row['duration'])})"
    return f"{size}; {', '.join(filter(None, phases))}{length}."
