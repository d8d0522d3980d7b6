"""The chart of eclipses at a site: the two discs from first contact to last, with the zenith up."""

from typing import Any, NamedTuple

import astropy.units as u
import erfa
import numpy as np
from astropy.time import Time
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Rectangle

from .._text.written_dates import in_minutes, time_of_day
from ..almanac._observatory import HorizonLike, Observatory, days_of, instants
from ..almanac._seen_eclipse import SeenEclipse
from ..almanac._windows import is_up
from ..core.events.encounters import MOON_UMBRAL_RADIUS
from ..core.sky.aspect import EQUATORIAL_RADII
from ..observation import observe
from ._captions import GREY, add_title, conditions, date_in_words, site_in_words
from ._figure import new_figure

MOST_ECLIPSES = 6
_PANELS = 7
_HALF_WIDTH = 3.15  # in radii of the disc in the middle
_UMBRAL_SCALE = MOON_UMBRAL_RADIUS / EQUATORIAL_RADII["moon"]  # so that total means the same


class _Views(NamedTuple):
    """What covers a disc of radius 1 at the origin, with x to the right and y to the zenith."""

    centres: np.ndarray
    radii: np.ndarray  # of the Moon, or of the penumbra and the umbra
    alt: np.ndarray


def draw(observatory: Observatory, time: Time, horizon: HorizonLike) -> Figure:
    """Draw a strip of views for the eclipse near each time."""
    if not 0 < time.size <= MOST_ECLIPSES:
        raise ValueError(f"A chart holds from 1 to {MOST_ECLIPSES} eclipses, not {time.size}.")
    eclipses = [SeenEclipse(each, observatory, horizon) for each in time.reshape(-1)]
    figure = new_figure(11, 0.5 + 2.85 * len(eclipses))
    strips = figure.subplots(len(eclipses), squeeze=False)[:, 0]
    for axes, eclipse in zip(strips, eclipses, strict=True):
        _strip(axes, observatory, eclipse, horizon)
    greatest = np.sort([eclipse.greatest for eclipse in eclipses])
    clock = observatory.clock.describe(observatory.readings(greatest[[0, -1]]))
    site = site_in_words(observatory.site)
    figure.supxlabel(f"From {site}, with the zenith up. Times: {clock}.", size=9, color=GREY)
    return figure


def _moments(eclipse: SeenEclipse) -> np.ndarray:
    """Return even steps about the greatest eclipse, one of them moved to the deepest seen."""
    row, deepest = eclipse.row, eclipse.deepest
    first, last = (float(days_of(row[name])) for name in eclipse.contacts)
    if eclipse.body == "moon" and row["event"] != "penumbral":
        umbral = [float(days_of(row[name])) for name in ("u1", "u4")]
        first, last = (
            (first if deepest < umbral[0] else umbral[0]),
            (last if deepest > umbral[1] else umbral[1]),
        )
    days = np.interp(np.linspace(-1, 1, _PANELS), [-1, 0, 1], [first, eclipse.greatest, last])
    if np.isfinite(deepest) and deepest != eclipse.greatest:
        movable = np.setdiff1d(np.arange(1, _PANELS - 1), _PANELS // 2)
        days[movable[np.abs(days[movable] - deepest).argmin()]] = deepest
    return days


def _strip(
    axes: Axes, observatory: Observatory, eclipse: SeenEclipse, horizon: HorizonLike
) -> None:
    days, is_solar = _moments(eclipse), eclipse.body == "sun"
    time, texts = instants(days), observatory.write(days)
    is_seen = is_up(eclipse.body, time, observatory.site, horizon, observatory.ephemeris)
    views = _views(observatory, eclipse, time)
    for panel, (centre, radii, alt) in enumerate(zip(*views, strict=True)):
        middle = 2.08 * _HALF_WIDTH * panel
        corner, side = (middle - _HALF_WIDTH, -_HALF_WIDTH), 2 * _HALF_WIDTH
        sky = Rectangle(corner, side, side)
        axes.add_patch(sky)
        (_draw_sun if is_solar else _draw_moon)(axes, sky, middle, centre, radii)
        is_deepest = days[panel] == eclipse.deepest
        if not (is_seen[panel] or is_deepest):
            axes.add_patch(Rectangle(corner, side, side, facecolor="white", alpha=0.65, zorder=5))
            axes.text(middle, -0.85 * _HALF_WIDTH, "below the horizon", ha="center", zorder=6)
        mark = ", greatest" if panel == _PANELS // 2 else ", best seen" * bool(is_deepest)
        caption = f"{time_of_day(texts[panel])}{mark}\naltitude {alt:.1f}°"
        weight = "bold" if is_deepest else "normal"
        axes.text(middle, -1.08 * _HALF_WIDTH, caption, ha="center", va="top", weight=weight)
    axes.set(xlim=(-_HALF_WIDTH, middle + _HALF_WIDTH), ylim=(-1.6 * _HALF_WIDTH, _HALF_WIDTH))
    axes.set_aspect("equal")
    axes.set_axis_off()

    local = observatory.clock.local(observatory.readings(days[[_PANELS // 2]]))
    date, event = date_in_words(local.days[0], observatory.clock.calendar), eclipse.row["event"]
    title = f"{event.title()} {'solar' if is_solar else 'lunar'} eclipse of {date}"
    if eclipse.phase and eclipse.phase["event"] != event:
        title += f", seen only as {eclipse.phase['event']}"
    chosen = conditions(eclipse.greatest, horizon, observatory.ephemeris)
    add_title(axes, title, *_summary(observatory, eclipse), chosen)


def _views(observatory: Observatory, eclipse: SeenEclipse, time: Time) -> _Views:
    site, ephemeris, row = observatory.site, observatory.ephemeris, eclipse.row
    is_solar = eclipse.body == "sun"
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
    # The penumbra deepens inward.
    for radius in np.linspace(radii[0], radii[1], 16, endpoint=False):
        _disc(axes, moon, x + shadow[0], shadow[1], radius, color="black", alpha=0.025)
    _disc(axes, moon, x + shadow[0], shadow[1], radii[1], color="#9c3d1e")


def _size(phase: Any, is_solar: bool) -> str:
    if is_solar:
        covered = phase["obscuration"]
        covered = covered if phase["event"] == "total" else min(covered, 0.999)
        return f"magnitude {phase['magnitude']:.3f}, with {covered:.1%} of the Sun covered"
    if phase["event"] == "penumbral":
        return f"penumbral magnitude {phase['penumbral_magnitude']:.3f}"
    return f"magnitude {phase['magnitude']:.3f}"


def _summary(observatory: Observatory, eclipse: SeenEclipse) -> list[str]:
    row, is_solar = eclipse.row, eclipse.body == "sun"
    phases = {"partial": ("c1", "c4")} if is_solar else {"penumbral": ("p1", "p4")}
    if not is_solar and row["event"] != "penumbral":
        phases["partial"] = ("u1", "u4")
    if row["event"] in ("total", "annular"):
        phases[row["event"]] = ("c2", "c3") if is_solar else ("u2", "u3")
    parts = []
    for name, contacts in phases.items():
        ends = np.array([days_of(row[contact]) for contact in contacts])
        parts.append(f"{name} {' to '.join(map(time_of_day, observatory.write(ends)))}")
        if name in ("total", "annular"):
            parts[-1] += f" ({in_minutes((ends[1] - ends[0]) * erfa.DAYSEC)})"
    whole = f"{_size(row, is_solar)}; {', '.join(parts)}."

    if eclipse.deepest == eclipse.greatest:
        return [whole[0].upper() + whole[1:]]
    if not eclipse.phase:
        return ["All of it is hidden by the horizon.", f"Behind it: {whole}"]
    (when,) = map(time_of_day, observatory.write(np.array([eclipse.deepest])))
    crossing = "rises" if eclipse.deepest > eclipse.greatest else "sets"
    seen = f"{_size(eclipse.phase, is_solar)}, at {when}, as the {eclipse.body.title()} {crossing}"
    return [f"Above the horizon, at most: {seen}.", f"Greatest, below it: {whole}"]
