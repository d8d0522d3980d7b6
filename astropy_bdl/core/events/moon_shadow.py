"""Where the Moon's shadow falls on the Earth's ellipsoid.

Lengths are in equatorial radii of the Earth. The fundamental plane passes through the geocentre,
square to the shadow's axis, and a height is measured from it toward the Sun.
"""

from functools import cached_property

import erfa
import numpy as np

from ..sky.aspect import EQUATORIAL_RADII
from .encounters import (
    EARTH_RADIUS,
    MOON_RADIUS,
    MOON_UMBRAL_RADIUS,
    Columns,
    Encounters,
    Ground,
    crossings,
    in_days,
    least_within,
    only,
)

_FLATTENING = erfa.eform(erfa.WGS84)[1]
_SUN_RADIUS = EQUATORIAL_RADII["sun"] / EARTH_RADIUS
_MOMENT = 1e-5  # days, for a difference
_TRACK_REACH = 0.12  # days; the umbra takes at most 0.09 from the Earth's middle to its edge
_MOST_HYBRID_RADIUS = 0.006  # the umbra's radius changes by under 0.0052 along a track
# The axis, and the two edges of the track, as multiples of the umbra's radius to the left.
CURVES = {"": 0, "north_": 1, "south_": -1}

_dot, _cross = erfa.ufunc.pdp, erfa.ufunc.pxp


def _unit(vectors: np.ndarray) -> np.ndarray:
    return erfa.ufunc.pn(vectors)[1]


def axis_nearest(view: Encounters) -> np.ndarray:
    """Return the greatest eclipse: when the shadow's axis is nearest to the observer."""

    def square(offsets: np.ndarray, rows: np.ndarray) -> np.ndarray:
        moon, sun = view[rows].vectors(offsets)
        return erfa.ufunc.pm(_cross(moon, _unit(sun - moon))) ** 2

    return least_within(square, len(view))


class Shadow:
    """The shadow at one instant of each encounter of the Moon and the Sun."""

    def __init__(self, view: Encounters, ground: Ground, offsets: np.ndarray) -> None:
        self._view, self._ground, self._offsets = view, ground, offsets
        moon, sun = (vector / EARTH_RADIUS for vector in view.vectors(offsets))
        self._sun_to_moon, self.axis = erfa.ufunc.pn(sun - moon)
        self._moon_height = _dot(moon, self.axis)
        self.foot = self._across(moon)  # where the axis meets the fundamental plane

    def _across(self, vectors: np.ndarray) -> np.ndarray:
        return vectors - _dot(vectors, self.axis)[:, None] * self.axis

    def _stretched(self, vectors: np.ndarray, power: int = 1) -> np.ndarray:
        """Stretch along the pole. Once makes the Earth a unit sphere; twice gives its normals."""
        pole = self._ground.pole
        return vectors + ((1 - _FLATTENING) ** -power - 1) * _dot(vectors, pole)[:, None] * pole

    def _radius(self, moon: float, point: np.ndarray) -> np.ndarray:
        sine = (_SUN_RADIUS + moon) / self._sun_to_moon
        return ((self._moon_height - _dot(point, self.axis)) * sine + moon) / np.sqrt(1 - sine**2)

    def penumbra(self, point: np.ndarray) -> np.ndarray:
        """Return the penumbra's radius at the height of a point."""
        return self._radius(MOON_RADIUS / EARTH_RADIUS, point)

    def umbra(self, point: np.ndarray) -> np.ndarray:
        """Return the umbra's radius there: negative if total, and positive if annular."""
        return self._radius(-MOON_UMBRAL_RADIUS / EARTH_RADIUS, point)

    @cached_property
    def _later(self) -> "Shadow":
        return Shadow(self._view, self._ground, self._offsets + _MOMENT)

    def velocity(self, point: np.ndarray) -> np.ndarray:
        """Return the shadow's velocity past a point of the turning Earth, square to the axis."""
        later, height = self._later, _dot(point, self.axis)[:, None]
        own = (later.foot - self.foot + height * (later.axis - self.axis)) / _MOMENT
        return self._across(own - self._ground.rate[:, None] * _cross(self._ground.pole, point))

    def _landing(self, point: np.ndarray, sunward: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return where a line meets the day side, and a gap that is negative if it does."""
        start, (scale, along) = self._stretched(point), erfa.ufunc.pn(self._stretched(sunward))
        passed = _dot(start, along)
        gap = _dot(start, start) - passed**2 - 1
        return point + ((np.sqrt(np.maximum(-gap, 0)) - passed) / scale)[:, None] * sunward, gap

    def curve(self, side: int) -> tuple[np.ndarray, np.ndarray]:
        """Return the point of the central line or of a limit, and a gap as for a line."""
        point, gap = self._landing(self.foot, self.axis)
        # The points that the umbra is just grazing form a nearly straight line: follow its tangent.
        for _ in range(5 if side else 0):
            here, above = (self._edge(side, point + up * self.axis) for up in (0, 1e-3))
            point, gap = self._landing(here, above - here)
        return point, gap

    def _edge(self, side: int, point: np.ndarray) -> np.ndarray:
        left = _unit(_cross(self.axis, self.velocity(point)))
        on_axis = self.foot + _dot(point, self.axis)[:, None] * self.axis
        return on_axis + side * np.abs(self.umbra(point))[:, None] * left

    def rim(self) -> tuple[np.ndarray, np.ndarray]:
        """Return the point of the Earth's outline nearest the axis, and how far outside that is."""
        normal = _unit(self.foot)
        for _ in range(3):  # each pass gains two digits
            outward, point = normal, self._stretched(normal, -2)
            point /= np.sqrt(_dot(point, normal))[:, None]
            normal = _unit(self.foot - self._across(point) + normal)
        return point, _dot(self.foot - point, outward)

    def place(self, point: np.ndarray) -> Columns:
        """Return the geodetic latitude and longitude of a point on the ellipsoid."""
        normal = self._ground.carried(self._stretched(point, 2), -self._offsets)
        lon, lat = erfa.ufunc.c2s(erfa.ufunc.rxp(self._ground.to_itrs, normal))
        return {"lat": lat, "lon": lon}

    def central(self, point: np.ndarray) -> Columns:
        """Return the Sun's altitude, the track's width in au and the duration, on the axis."""
        zenith, diameter = _unit(self._stretched(point, 2)), 2 * np.abs(self.umbra(point))
        speed, forward = erfa.ufunc.pn(self.velocity(point))
        # This gives the widths of NASA's canon. It takes the ground to be flat across the track.
        slant = np.hypot(_dot(point, self.axis), _dot(point, forward))
        return {
            "sun_alt": np.arcsin(np.clip(_dot(zenith, self.axis), 0, 1)),
            "width": EARTH_RADIUS * diameter / slant,
            "duration": diameter / speed,
        }


class Passages:
    """The shadow's passages by the Earth."""

    def __init__(self, view: Encounters, ground: Ground) -> None:
        self.view, self._ground = view, ground

    def __getitem__(self, rows: np.ndarray) -> "Passages":
        return Passages(self.view[rows], self._ground[rows])

    def at(self, offsets: np.ndarray) -> Shadow:
        """Return the shadow at an instant of each passage."""
        return Shadow(self.view, self._ground, offsets)

    def greatest(self) -> Columns:
        """Describe those that are eclipses, at their greatest."""
        offsets = axis_nearest(self.view)
        shadow = self.at(offsets)
        rim, outside = shadow.rim()
        is_central = outside < 0
        point = np.where(is_central[:, None], shadow.curve(0)[0], rim)
        penumbra, umbra = shadow.penumbra(point), shadow.umbra(point)

        kind = np.where(outside < np.abs(umbra), umbral_kind(umbra), "partial")
        doubtful = np.flatnonzero(is_central & (np.abs(umbra) < _MOST_HYBRID_RADIUS))
        kind[doubtful[self[doubtful]._is_hybrid(offsets[doubtful])]] = "hybrid"
        central = shadow.central(point)
        columns = {
            **in_days(self.view, time=offsets),
            "event": kind,
            "gamma": np.copysign(erfa.ufunc.pm(shadow.foot), _dot(shadow.foot, self._ground.pole)),
            "magnitude": (penumbra - np.where(is_central, umbra, outside)) / (penumbra + umbra),
            **shadow.place(point),
            "sun_alt": np.where(is_central, central["sun_alt"], 0.0),
            "width": np.where(outside < -np.abs(shadow.umbra(rim)), central["width"], np.nan),
            "duration": np.where(is_central, central["duration"], np.nan),
        }
        return only(outside < penumbra, columns)

    def _is_hybrid(self, greatest: np.ndarray) -> np.ndarray:
        first, last = crossings(lambda t, k: self[k].at(t).curve(0)[1], greatest, _TRACK_REACH)
        # These are even on the ground, where the shadow is fastest at the ends.
        parts = (1 - np.cos(np.linspace(0, np.pi, 33)))[:, None] / 2
        rows = np.tile(np.arange(len(greatest)), len(parts))
        shadow = self[rows].at((first + parts * (last - first)).ravel())
        radii = shadow.umbra(shadow.curve(0)[0]).reshape(len(parts), -1)
        return (radii.min(axis=0) < 0) & (radii.max(axis=0) > 0)

    def ends(self, side: int) -> np.ndarray:
        """Return when one of `CURVES` begins and ends; NaN if it misses the Earth."""

        def gap(offsets: np.ndarray, rows: np.ndarray) -> np.ndarray:
            return self[rows].at(offsets).curve(side)[1]

        return crossings(gap, least_within(gap, len(self.view), _TRACK_REACH), _TRACK_REACH)


def umbral_kind(radius: np.ndarray) -> np.ndarray:
    """Name the eclipse within an umbra."""
    return np.where(radius < 0, "total", "annular")


class Track:
    """The central line and the limits of one passage. Times are days of TT from J2000."""

    def __init__(self, passage: Passages) -> None:
        self._passage, self._centre = passage, passage.view.centres[0]
        self._ends = {name: self._centre + passage.ends(s)[:, 0] for name, s in CURVES.items()}

    @property
    def ends(self) -> np.ndarray:
        """When each curve begins and ends, in time order."""
        ends = np.concatenate(list(self._ends.values()))
        return np.sort(ends[np.isfinite(ends)])

    def at(self, days: np.ndarray, slack: float) -> Columns:
        """Describe the curves, with NaN for one that is more than `slack` days beyond its ends."""
        passages, columns = self._passage[np.zeros(len(days), int)], {"time": days}
        for name, side in CURVES.items():
            first, last = self._ends[name]
            is_there = (days >= first - slack) & (days <= last + slack)
            offsets = np.where(is_there, np.fmin(np.fmax(days, first), last), days) - self._centre
            shadow = passages.at(offsets)
            point = shadow.curve(side)[0]
            found = shadow.place(point)
            if not side:
                columns["event"] = umbral_kind(shadow.umbra(point))
                found |= shadow.central(point)
            columns |= {name + key: np.where(is_there, found[key], np.nan) for key in found}
        if len(self.ends) < 2 * len(CURVES):
            columns["width"][:] = np.nan
        return columns
