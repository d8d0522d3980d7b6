"""The events of the orbits, which are the same for every site. Times are days of TT from J2000."""

from functools import partial

import erfa
import numpy as np

from ..earth.axis import PRECISE, TrueAxes, ecliptic_pole
from ..earth.tdb import quick_tdb_minus_tt
from ..ephemeris.orbits import Ephemeris
from ..math.dates import TURN, DateFunction, Dates
from ..math.search import Roots, find_extrema, find_roots
from ..math.segments import Interpolated
from ..math.vectors import longitude
from ..sky.apparent import Target, Viewpoint
from ..sky.small import Swarm
from .observer import Observer, step_of

FLATTEST = ("jupiter", "saturn", "uranus", "neptune", "pluto")


class Pair:
    """Two targets' apparent directions from the geocentre."""

    def __init__(self, ephemeris: Ephemeris, one: Target, other: Target, days: np.ndarray) -> None:
        self._tt = Dates.from_days(days)
        viewpoint = Viewpoint(ephemeris, self._tt)
        self.distance, self._one = erfa.ufunc.pn(viewpoint.apparent(one))
        self._other = erfa.ufunc.pn(viewpoint.apparent(other))[1]

    @property
    def separation(self) -> np.ndarray:
        """The angle between them."""
        return erfa.ufunc.sepp(self._one, self._other)

    @property
    def lead(self) -> np.ndarray:
        """How far one is east of the other in ecliptic longitude, as a complex number's phase.

        Its size is the product of the cosines of their latitudes, which keeps it smooth.
        """
        pole, one, other, dot = ecliptic_pole(self._tt), self._one, self._other, erfa.ufunc.pdp
        along = dot(one, other) - dot(one, pole) * dot(other, pole)
        return along + 1j * dot(erfa.ufunc.pxp(other, one), pole)


def _quarter(angle: np.ndarray) -> np.ndarray:
    return np.rint(angle / (TURN / 4)).astype(int) % 4


def moon_quarter(ephemeris: Ephemeris, days: np.ndarray) -> np.ndarray:
    """Return the nearest phase: 0 for new, to 3 for the last quarter."""
    return _quarter(np.angle(Pair(ephemeris, "moon", "sun", days).lead))


def moon_phases(ephemeris: Ephemeris, first: float, last: float) -> np.ndarray:
    """Return the times at which the Moon is a whole number of quarter turns from the Sun."""

    def sine_of_twice_the_lead(days: np.ndarray) -> np.ndarray:
        return np.sin(2 * np.angle(Pair(ephemeris, "moon", "sun", days).lead))

    # These roots are always over six days apart, so that the step can be long.
    return find_roots(sine_of_twice_the_lead, first, last, step=3.5).days


def _true_longitude(ephemeris: Ephemeris, body: Target, days: np.ndarray) -> np.ndarray:
    tt = Dates.from_days(days)
    axes = TrueAxes(tt, PRECISE.exact)  # these dates are too sparse to share segments
    return longitude(erfa.ufunc.rxp(axes.ecliptic, Viewpoint(ephemeris, tt).apparent(body)))


def season(ephemeris: Ephemeris, days: np.ndarray) -> np.ndarray:
    """Return the nearest of the seasons' starts: 0 for the northward equinox, and so on to 3."""
    return _quarter(_true_longitude(ephemeris, "sun", days))


def seasons(ephemeris: Ephemeris, first: float, last: float) -> np.ndarray:
    """Return the times at which the Sun is a whole number of quarter turns from the equinox."""
    return find_roots(
        lambda days: np.sin(2 * _true_longitude(ephemeris, "sun", days)), first, last, step=32.0
    ).days


def alignments(
    ephemeris: Ephemeris, one: Target, other: Target, first: float, last: float
) -> np.ndarray:
    """Return the times at which two longitudes are equal or opposite."""
    return find_roots(
        lambda days: Pair(ephemeris, one, other, days).lead.imag,
        first,
        last,
        step_of(one, other),
        pace=Observer(ephemeris).pace(one, other),
    ).days


def greatest_elongations(
    ephemeris: Ephemeris, body: Target, first: float, last: float
) -> np.ndarray:
    """Return the times at which a body is furthest from the Sun in the sky."""
    days, is_minimum, _ = find_extrema(
        lambda days: np.cos(Pair(ephemeris, body, "sun", days).separation),
        first,
        last,
        step_of(body),
        pace=Observer(ephemeris).pace(body),
    )
    return days[is_minimum]


def stations(ephemeris: Ephemeris, body: Target, first: float, last: float) -> Roots:
    """Return the extrema of the longitude; its rate rises where the motion turns direct."""
    passing = Observer(ephemeris).pace(body)

    def pace(days: np.ndarray) -> np.ndarray:  # the longitude is quicker beside a pole
        assert passing
        return passing(days) * np.sqrt(np.abs(Pair(ephemeris, body, body, days).lead.real))

    longitudes = partial(_true_longitude, ephemeris, body)
    return find_extrema(longitudes, first, last, step_of(body), True, pace if passing else None)


def about_primary(ephemeris: Ephemeris, body: Target, days: np.ndarray) -> np.ndarray:
    """Return the Moon's geometric state about the Earth, or any other body's about the Sun."""
    tt = Dates.from_days(days)
    tdb = tt.shifted(quick_tdb_minus_tt(tt))
    if isinstance(body, Swarm):
        return body.barycentric(tdb) - ephemeris.barycentric("sun", tdb)
    assert isinstance(body, str)
    return ephemeris.orbit(body, tdb)


def _without_interpolation(ephemeris: Ephemeris) -> Ephemeris:
    """Return the same theory, whose last digits do not depend on which segments are cached."""

    def exact(body: str) -> DateFunction:
        return (
            motion.exact if isinstance(motion := ephemeris.motion(body), Interpolated) else motion
        )

    return type(ephemeris)(ephemeris.span, ephemeris.bodies, exact)


def apsides(ephemeris: Ephemeris, body: Target, first: float, last: float) -> Roots:
    """Return the extrema of the distance from the primary; the least ones count as rising."""
    if body in FLATTEST:
        ephemeris = _without_interpolation(ephemeris)

    def outward(days: np.ndarray) -> np.ndarray:
        state = about_primary(ephemeris, body, days)
        return erfa.ufunc.pdp(state[:, :3], state[:, 3:])

    return find_roots(outward, first, last, step_of(body), pace=Observer(ephemeris).pace(body))


def nodes(ephemeris: Ephemeris, body: Target, first: float, last: float) -> Roots:
    """Return the crossings of the plane through the primary that is parallel to the ecliptic."""

    def northward(days: np.ndarray) -> np.ndarray:
        pole = ecliptic_pole(Dates.from_days(days))
        return erfa.ufunc.pdp(about_primary(ephemeris, body, days)[:, :3], pole)

    return find_roots(northward, first, last, step_of(body), pace=Observer(ephemeris).pace(body))
