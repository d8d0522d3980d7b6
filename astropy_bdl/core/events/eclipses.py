"""Eclipses of the Sun and the Moon. Times are days of TT from J2000, and angles are in radians."""

import erfa
import numpy as np

from ..earth.rotation import RADIANS_PER_DAY, Measurements, Site
from ..ephemeris.orbits import Ephemeris
from ..math.dates import TURN
from ..math.search import find_roots
from ..sky.aspect import EQUATORIAL_RADII
from .daily import LocalSky
from .deepest_seen import deepest_above_horizon
from .encounters import (
    EARTH_RADIUS,
    MOON_RADIUS,
    MOON_UMBRAL_RADIUS,
    Columns,
    Discs,
    Encounters,
    Ground,
    LocalEncounters,
    contacts,
    crossings,
    gathered,
    in_days,
    least_within,
    only,
)
from .lunations import FULL, NEW, near_a_node, saros
from .moon_shadow import Passages, axis_nearest, umbral_kind

_SUN_RADIUS = EQUATORIAL_RADII["sun"]
_DANJON = 1.01  # the air enlarges the Earth by 1/85, and its flattening takes 1/594 from that
_HALF_TURN = TURN / RADIANS_PER_DAY / 2


def passages(ephemeris: Ephemeris, measurements: Measurements, centres: np.ndarray) -> Passages:
    """Return the passages of the Moon's shadow about some times."""
    view = Encounters.of(ephemeris, "moon", "sun", centres)
    return Passages(view, Ground.at(centres, measurements))


def solar(ephemeris: Ephemeris, measurements: Measurements, first: float, last: float) -> Columns:
    """Return the solar eclipses of a span, and perhaps one beyond each end."""
    found = gathered(
        lambda centres: passages(ephemeris, measurements, centres).greatest(),
        near_a_node(ephemeris, NEW, first, last),
    )
    return found | {"saros": saros(NEW, found["time"])}


def _moon_and_sun(view: Encounters, offsets: np.ndarray) -> Discs:
    """Return discs whose outer contacts are the mean limb's, and inner ones the valleys'."""
    apart, moon, sun = Discs.of(view, offsets, (MOON_RADIUS, _SUN_RADIUS))
    half_depth = moon * (1 - MOON_UMBRAL_RADIUS / MOON_RADIUS) / 2
    return Discs(apart, moon - half_depth, sun + half_depth)


def _solar_phase(view: Encounters, offsets: np.ndarray) -> Columns:
    discs = _moon_and_sun(view, offsets)
    is_partial = discs.inner_gap >= 0
    return {
        "event": np.where(is_partial, "partial", umbral_kind(discs.far - discs.near)),
        "magnitude": np.where(is_partial, discs.magnitude, discs.near / discs.far),
        "obscuration": discs.obscuration,
    }


def _lunar_phase(view: Encounters, offsets: np.ndarray) -> Columns:
    umbral, penumbral = (_shadow_and_moon(view, offsets, each).magnitude for each in (True, False))
    return {
        "event": np.select([umbral <= 0, umbral <= 1], ["penumbral", "partial"], "total"),
        "magnitude": umbral,
        "penumbral_magnitude": penumbral,
    }


def phase_at(sky: LocalSky, body: str, days: np.ndarray) -> Columns:
    """Describe the eclipse of the Sun or the Moon at some instants."""
    view, now = Encounters.of(sky.ephemeris, "moon", "sun", days), np.zeros(len(days))
    if body == "moon":
        return _lunar_phase(view, now)
    return _solar_phase(view.seen_from(sky.site, sky.measurements), now)


def _visible(view: Encounters, offsets: np.ndarray, phase: Columns) -> Columns:
    return {f"visible_{name}": each for name, each in (in_days(view, time=offsets) | phase).items()}


def _azimuth(view: LocalEncounters, site: Site, body: str, offsets: np.ndarray) -> np.ndarray:
    at_centre = view.ground.carried(view.vectors(offsets)[body == "sun"], -offsets)
    horizontal = erfa.ufunc.rxp(site.from_itrs @ view.ground.to_itrs, at_centre)
    return erfa.ufunc.c2s(horizontal)[0] % TURN


def local_solar(sky: LocalSky, first: float, last: float) -> Columns:
    """Return those of which a site sees some part."""

    def describe(centres: np.ndarray) -> Columns:
        view = Encounters.of(sky.ephemeris, "moon", "sun", centres)
        view = view.seen_from(sky.site, sky.measurements)
        greatest = axis_nearest(view)
        times = contacts(view, _moon_and_sun, greatest)
        is_seen = view.is_ever_up("sun", times["c1"], times["c4"])
        view, greatest, times = view[is_seen], greatest[is_seen], only(is_seen, times)
        deepest = deepest_above_horizon(
            *(view, "sun", times["c1"], greatest, times["c4"]),
            magnitude=lambda offsets: _moon_and_sun(view, offsets).magnitude,
        )
        return {
            **in_days(view, time=greatest, **times),
            **_solar_phase(view, greatest),
            "sun_alt": view.altitude("sun", greatest),
            "sun_az": _azimuth(view, sky.site, "sun", greatest),
            "duration": times["c3"] - times["c2"],
            **_visible(view, deepest, _solar_phase(view, deepest)),
        }

    return gathered(describe, near_a_node(sky.ephemeris, NEW, first, last))


def totality_ranges(sky: LocalSky, day: float) -> np.ndarray:
    """Return the ranges of days to add to Delta T for a site to see an eclipse total or annular.

    A range is a row of two. Each is given once, within about half a turn of the Earth.
    """
    view = Encounters.of(sky.ephemeris, "moon", "sun", np.array([day]))
    local = view.seen_from(sky.site, sky.measurements)

    def margins(added: np.ndarray) -> np.ndarray:
        return _totality_margins(local[np.zeros(len(added), int)].turned(-added))

    def roots(row: int) -> np.ndarray:
        days = find_roots(lambda t: margins(t)[row], -_HALF_TURN, _HALF_TURN, step=1 / 96).days
        return days[(days >= -_HALF_TURN) & (days < _HALF_TURN)]

    edges = np.sort(np.concatenate([roots(row) for row in range(3)]))
    if not len(edges):  # beside a pole, the Earth's turn changes nothing
        edges = np.array([-_HALF_TURN])
    ranges = np.column_stack([edges, np.append(edges[1:], edges[0] + 2 * _HALF_TURN)])
    one_limit, other_limit, height = margins(ranges.mean(axis=1))
    ranges = ranges[(one_limit * other_limit < 0) & (height > 0)]
    return ranges - 2 * _HALF_TURN * (ranges.mean(axis=1, keepdims=True) > _HALF_TURN)


def _totality_margins(view: LocalEncounters) -> np.ndarray:
    """Return the angles from the track's two limits, and the Sun's height, at greatest eclipse."""
    greatest = axis_nearest(view)
    discs = _moon_and_sun(view, greatest)
    moon, sun = (erfa.ufunc.pn(vector)[1] for vector in view.vectors(greatest))
    north = np.copysign(discs.separation, erfa.ufunc.pdp(moon - sun, view.ground.pole))
    excess = discs.near - discs.far
    return np.array([north - excess, north + excess, view.height("sun", greatest)])


def _shadow_and_moon(view: Encounters, offsets: np.ndarray, is_umbra: bool) -> Discs:
    """Return the Earth's umbra or penumbra as the near disc, and the Moon as the far one."""
    moon, sun = view.vectors(offsets)
    to_moon, to_sun = erfa.ufunc.pm(moon), erfa.ufunc.pm(sun)
    parallaxes = _DANJON * np.arcsin(EARTH_RADIUS / to_moon) + EARTH_RADIUS / to_sun
    shadow = parallaxes + (-1 if is_umbra else 1) * np.arcsin(_SUN_RADIUS / to_sun)
    return Discs(erfa.ufunc.sepp(moon, -sun), shadow, np.arcsin(MOON_RADIUS / to_moon))


def lunar(
    ephemeris: Ephemeris, first: float, last: float, observer: tuple[Site, Measurements] | None
) -> Columns:
    """Return the lunar eclipses of a span, or those of which a site sees some part."""

    def describe(centres: np.ndarray) -> Columns:
        view = Encounters.of(ephemeris, "moon", "sun", centres)
        greatest = least_within(
            lambda t, rows: _shadow_and_moon(view[rows], t, True).separation ** 2, len(view)
        )
        p1, p4 = crossings(lambda t, k: _shadow_and_moon(view[k], t, False).outer_gap, greatest)
        umbral = contacts(view, lambda some, t: _shadow_and_moon(some, t, True), greatest)
        u1, u2, u3, u4 = umbral.values()
        moon, sun = view.vectors(greatest)
        axis = erfa.ufunc.pn(sun)[1]
        from_axis = moon - erfa.ufunc.pdp(moon, axis)[:, None] * axis
        columns = {
            **in_days(view, time=greatest, p1=p1, u1=u1, u2=u2, u3=u3, u4=u4, p4=p4),
            **_lunar_phase(view, greatest),
            "gamma": np.copysign(erfa.ufunc.pm(from_axis), from_axis[:, 2]) / EARTH_RADIUS,
            "saros": saros(FULL, centres),
        }
        if observer is None:
            return only(np.isfinite(p1), columns)
        local = view.seen_from(*observer)
        is_seen = local.is_ever_up("moon", p1, p4)
        view, local, greatest = view[is_seen], local[is_seen], greatest[is_seen]
        deepest = deepest_above_horizon(
            *(local, "moon", p1[is_seen], greatest, p4[is_seen]),
            magnitude=lambda offsets: _shadow_and_moon(view, offsets, True).magnitude,
        )
        return {
            **only(is_seen, columns),
            "moon_alt": local.altitude("moon", greatest),
            "moon_az": _azimuth(local, observer[0], "moon", greatest),
            **_visible(view, deepest, _lunar_phase(view, deepest)),
        }

    return gathered(describe, near_a_node(ephemeris, FULL, first, last))
