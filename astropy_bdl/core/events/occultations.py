"""Transits over the Sun, and occultations by the Moon. Times are days of TT from J2000."""

from functools import partial
from typing import Any

import erfa
import numpy as np

from ..earth.rotation import Measurements, Site
from ..ephemeris.orbits import Ephemeris
from ..math.dates import TURN
from ..math.search import find_roots
from ..sky.apparent import Target
from ..sky.aspect import EQUATORIAL_RADII
from ..sky.small import Swarm
from .daily import LocalSky
from .encounters import (
    EARTH_RADIUS,
    MOON_RADIUS,
    REACH,
    Columns,
    Discs,
    Encounters,
    contacts,
    crossings,
    gathered,
    in_days,
    in_the_observers_frame,
    least_within,
    only,
)
from .horizons import depth_at_rising
from .observer import Observer
from .orbit_events import Pair

# Days that are shorter than any time from one alignment to the next, and an angle at conjunction
# that is wider than any from which the discs could meet.
_SEARCHES = {
    "moon": (8.0, np.radians(1.5)),
    "mercury": (24.0, np.radians(0.35)),
    "venus": (192.0, np.radians(0.35)),
}
_FARTHEST_IN_FRONT = 0.9  # au
_LONGEST_HIDDEN = 2.0  # days, even for a body that keeps pace with the Moon
_MOMENTS_HIDDEN = 65  # at which the Moon may be up


def _close_conjunctions(
    ephemeris: Ephemeris, near: str, far: Target, first: float, last: float
) -> np.ndarray:
    step, angle = _SEARCHES[near]

    def keep_close(days: np.ndarray) -> Columns:
        pair = Pair(ephemeris, near, far, days)
        return {"time": days[(pair.separation < angle) & (pair.distance < _FARTHEST_IN_FRONT)]}

    roots = find_roots(
        lambda days: Pair(ephemeris, near, far, days).lead.imag, first - REACH, last + REACH, step
    )
    return gathered(keep_close, roots.days)["time"]


def transits(
    ephemeris: Ephemeris,
    planet: str,
    first: float,
    last: float,
    observer: tuple[Site, Measurements] | None,
) -> Columns:
    """Return the transits of which some part is seen from a site, or from anywhere on the Earth."""
    discs_of = partial(Discs.of, radii=(EQUATORIAL_RADII[planet], EQUATORIAL_RADII["sun"]))

    def describe(centres: np.ndarray) -> Columns:
        geocentric = Encounters.of(ephemeris, planet, "sun", centres)
        local = None if observer is None else geocentric.seen_from(*observer)
        view = geocentric if local is None else local
        greatest = least_within(lambda t, k: discs_of(view[k], t).separation ** 2, len(view))
        discs, times = discs_of(view, greatest), contacts(view, discs_of, greatest)
        if local is None:
            near, far = (EARTH_RADIUS / erfa.ufunc.pm(v) for v in view.vectors(greatest))
            is_seen = discs.separation < discs.near + discs.far + (near - far)
        else:
            is_seen = local.is_ever_up("sun", times["c1"], times["c4"])
        columns = in_days(view, time=greatest, **times) | {"separation": discs.separation}
        return only(is_seen, columns | {"event": np.full(len(view), "transit")})

    return gathered(describe, _close_conjunctions(ephemeris, planet, "sun", first, last))


def occultations(observer: Observer, target: Target, first: float, last: float) -> Columns:
    """Return both contacts of each occultation during which the Moon is ever up at a site."""
    assert observer.site
    sky = LocalSky(observer.ephemeris, observer.site, observer.measurements())

    def describe(both: np.ndarray) -> Columns:
        days = both.ravel()
        moon, other, sun = (sky.scene(body, days) for body in ("moon", target, "sun"))
        return {
            "time": days,
            "event": np.tile(["disappearance", "reappearance"], len(both)),
            "position_angle": erfa.ufunc.pap(moon.equatorial, other.equatorial) % TURN,
            "moon_alt": moon.alt,
            "sun_alt": sun.alt,
        }

    if isinstance(target, Swarm):
        return gathered(describe, contacts_of_any_path(observer, target, first, last))
    centres = _close_conjunctions(sky.ephemeris, "moon", target, first, last)
    return gathered(lambda block: describe(_contacts_about(sky, target, block)), centres)


def _contacts_about(sky: LocalSky, target: Target, centres: np.ndarray) -> np.ndarray:
    """Return a row of two contacts for each conjunction with a far target that is seen."""
    view = Encounters.of(sky.ephemeris, "moon", target, centres)
    view = view.seen_from(sky.site, sky.measurements)

    def gap(offsets: np.ndarray, rows: np.ndarray) -> np.ndarray:
        return Discs.of(view[rows], offsets, (MOON_RADIUS, 0.0)).outer_gap

    both = crossings(gap, least_within(gap, len(view)))
    return (centres + both)[:, view.is_ever_up("moon", *both)].T


def contacts_of_any_path(
    observer: Observer, target: Target, first: float, last: float
) -> np.ndarray:
    """Return the same rows for a target that may be near, fast, or in front of the Moon."""

    def vectors(days: np.ndarray) -> list[np.ndarray]:
        viewpoint = observer.scene("moon", days).viewpoint
        return [in_the_observers_frame(viewpoint, body) for body in ("moon", target)]

    def gap(days: np.ndarray) -> np.ndarray:  # of squared half chords, which are smooth
        moon, other = vectors(days)
        radius = np.arcsin(MOON_RADIUS / erfa.ufunc.pm(moon))
        return np.sin(erfa.ufunc.sepp(moon, other) / 2) ** 2 - np.sin(radius / 2) ** 2

    span = first - _LONGEST_HIDDEN, last + _LONGEST_HIDDEN
    days, is_out, _ = find_roots(gap, *span, observer.step(target), pace=observer.pace(target))
    (ins,) = np.nonzero(~is_out[:-1] & is_out[1:])
    both = np.column_stack([days[ins], days[ins + 1]])

    moon, other = map(erfa.ufunc.pm, vectors(both[:, 0]))
    between = np.linspace(both[:, 0], both[:, 1], _MOMENTS_HIDDEN)
    scene: Any = observer.scene("moon", between.ravel())
    height = scene.true_alt + depth_at_rising("moon", scene.distance)
    return both[(other > moon) & (height.reshape(between.shape) > 0).any(axis=0)]
