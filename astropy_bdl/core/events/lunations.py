"""The new and full Moons that may bring an eclipse. Times are days of TT from J2000."""

import erfa
import numpy as np

from ..ephemeris.orbits import Ephemeris
from ..math.dates import TURN, Dates
from ..math.vectors import wrapped
from ..theories.lunar_elements import delaunay

NEW, FULL = 0.0, 0.5
_MONTH = 29.530588861
_FIRST_NEW_MOON = 5.09766  # the mean one of lunation 0, on 2000-01-06
# No eclipse has the sine of the mean argument of latitude above 0.36, or the Moon's centre more
# than 1.6 degrees from the Sun's or from the shadow's.
_MOST_SINE = 0.45
_MOST_ANGLE = np.radians(1.75)
_MONTHS_PER_BLOCK = 8192


def near_a_node(ephemeris: Ephemeris, phase: float, first: float, last: float) -> np.ndarray:
    """Return times within minutes of every eclipse in a span, among some that have none."""
    # True phases are up to 0.6 days from the mean ones, which drift by 2 days from uniform ones.
    start, stop = (round((day - _FIRST_NEW_MOON) / _MONTH - phase) for day in (first, last))
    return np.concatenate(
        [
            _candidates(
                ephemeris, phase, np.arange(begin, min(begin + _MONTHS_PER_BLOCK, stop + 1))
            )
            for begin in range(start, stop + 1, _MONTHS_PER_BLOCK)
        ]
    )


def _candidates(ephemeris: Ephemeris, phase: float, lunations: np.ndarray) -> np.ndarray:
    uniform = _FIRST_NEW_MOON + _MONTH * (lunations + phase)
    elongation, _, _, from_node = delaunay(Dates.from_days(uniform), "1992")
    late = wrapped(elongation - TURN * phase)
    from_node = from_node - late * (_MONTH / 27.21222)
    days = (uniform - late * (_MONTH / TURN))[np.abs(np.sin(from_node)) < _MOST_SINE]

    bodies = ephemeris.at(Dates.from_days(days))
    sun = bodies.barycentric("sun") - bodies.barycentric("earth")
    moon, moon_rate = _direction(bodies.geocentric_moon())
    other, other_rate = _direction(sun if phase == NEW else -sun)
    apart, rate = moon - other, moon_rate - other_rate
    wait = -erfa.ufunc.pdp(apart, rate) / erfa.ufunc.pdp(rate, rate)
    return (days + wait)[erfa.ufunc.pm(apart + wait[:, None] * rate) < _MOST_ANGLE]


def _direction(state: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return a unit vector and its rate."""
    distance, direction = erfa.ufunc.pn(state[:, :3])
    across = state[:, 3:] - erfa.ufunc.pdp(state[:, 3:], direction)[:, None] * direction
    return direction, across / distance[:, None]


def saros(phase: float, days: np.ndarray) -> np.ndarray:
    """Return van den Bergh's number of each eclipse's series."""
    lunation = np.rint((days - _FIRST_NEW_MOON) / _MONTH - phase).astype(int)
    # A month adds 38 to the number, modulo the 223 of a saros; an inex of 358 months adds one.
    lowest = 30 + lunation // 358
    return lowest + (38 * lunation + (112 if phase == NEW else 124) - lowest) % 223
