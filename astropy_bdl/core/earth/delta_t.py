"""Delta T, TT - UT1 in seconds, at any date."""

from functools import cache

import erfa
import numpy as np
from numpy.polynomial.polynomial import polyval

from ... import tables
from ..math.dates import Dates, smooth_step

HELD_UNTIL = 2100.0
# The years over which the step between two sources is faded out.
SPLINE_JOIN = 5.0
PARABOLA_JOIN = 800.0
# Years and standard errors in seconds from NASA's eclipse canon, after the last of its parabola.
_RECENT_ERRORS = ((1200, 1300, 1600, 1700, 1750, 1800, 1900), (31, 20, 20, 5, 2, 1, 0.1))


@cache
def _table_s15() -> list[np.ndarray]:
    return tables.load("delta_t", "years", "cubics")


def _spline(year: np.ndarray) -> np.ndarray:
    bounds, cubics = _table_s15()
    place = np.interp(year, bounds, np.arange(len(bounds)))
    piece = np.minimum(place.astype(int), len(bounds) - 2)
    return polyval(place - piece, cubics[:, piece], tensor=False)


def _parabola_from(start: float, value: float, year: np.ndarray) -> np.ndarray:
    """Return the long-term parabola of Stephenson et al. (2016), bent to pass through a point."""

    def parabola(when: np.ndarray | float) -> np.ndarray:
        return np.asarray(-320 + 32.5 * ((when - 1825) / 100) ** 2)

    fade = 1 - smooth_step(np.abs(year - start), 0, PARABOLA_JOIN)
    return parabola(year) + (value - parabola(start)) * fade


def delta_t(tt: Dates, measured_days: np.ndarray, measured: np.ndarray) -> np.ndarray:
    """Extend values measured at TT days from J2000 into the past and the future."""
    values = np.interp(tt.days, measured_days, measured)
    year = tt.years
    if (is_late := year > HELD_UNTIL).any():
        values[is_late] = _parabola_from(HELD_UNTIL, measured[-1], year[is_late])
    if (is_early := tt.days < measured_days[0]).any():
        early = year[is_early]
        first = 2000 + measured_days[:1] / erfa.DJY
        step = (measured[0] - _spline(first)) * smooth_step(early - first, -SPLINE_JOIN, 0)
        bounds, cubics = _table_s15()
        ancient = _parabola_from(bounds[0], cubics[0, 0], early)
        values[is_early] = np.where(early < bounds[0], ancient, _spline(early) + step)
    return values


def _random_walk(years: np.ndarray) -> np.ndarray:
    """Return Huber's (2000) error so many years from the nearest measurement."""
    years = np.maximum(years, 0)
    variance = years * 0.058 / 3 * (1 + years / 2500)  # of the day's length, in ms squared
    return erfa.DJY * years * np.sqrt(variance) / 1000


def standard_error(year: np.ndarray, last_measured: float) -> np.ndarray:
    """Return the standard error of `delta_t`."""
    from_eclipses = 0.8 * ((year - 1820) / 100) ** 2  # Morrison and Stephenson (2004)
    known = np.where(year < _RECENT_ERRORS[0][0], from_eclipses, np.interp(year, *_RECENT_ERRORS))
    return np.maximum(known, _random_walk(np.maximum(-500 - year, year - last_measured)))
