"""VSOP87 and ELP 2000-82B with this project's corrections toward DE440.

``refit_planets.npz`` has an array a body, with a column a term and the rows variable, power of t,
real and imaginary amplitude in au, and frequency (see `Terms`). They are added to VSOP87A, or for
Pluto to Standish's Table 2. The Sun's are its whole motion about the barycentre.

``refit_moon.npz`` has the arrays of `LunarConstants`, and ``terms``: the same first four rows, then
the 13 multipliers (see `LunarTerms`).
"""

from typing import NamedTuple

import erfa
import numpy as np
from numpy.polynomial.polynomial import polyval

from ... import tables
from ...tables import elp_constants as notice
from ..math.dates import DateFunction, Dates, rate_of
from ..math.kepler import MOON_MASS_FRACTION
from ..math.segments import Interpolated
from ..math.series import PoissonSeries, Terms, joined
from ..theories import axes, elp2000, vsop87
from ..theories.elp2000 import LunarTerms, Moon
from ..theories.mean_elements import EMB, standish_approximate
from .orbits import MOON_GRID, PLANET_GRID, from_ecliptic, from_moving_axes, series_orbit

# Smaller terms of ELP are dropped, in radians: for the Moon, and for the Earth's swing about the
# Earth-Moon barycentre, which is 82 times smaller.
MOON_PRECISION = 1.5e-5 * erfa.DAS2R
SWING_PRECISION = 0.02 * erfa.DAS2R


class LunarConstants(NamedTuple):
    """The fitted constants of the Moon. Polynomials are in arcseconds and Julian centuries."""

    arguments: np.ndarray  # W1, W2, W3, T and the solar perigee, a row each
    corrections: np.ndarray  # as in `elp2000.Corrections`
    tilt: np.ndarray  # polynomials of small turns of the axes about x and about y

    @property
    def fundamental(self) -> np.ndarray:
        """The polynomials of the 13 fundamental arguments."""
        return elp2000.fundamental_arguments(
            dict(zip(notice.ARGUMENTS, self.arguments, strict=True))
        )

    def moon(self, precision: float, *extra: LunarTerms) -> Moon:
        """Return ELP with these constants. Every term takes the whole polynomials."""
        corrections = elp2000.Corrections(*self.corrections)
        parts = elp2000.lunar_terms(elp2000.shipped_files(), corrections, precision)
        return Moon(self.arguments[0], joined(*parts, *extra).with_arguments(self.fundamental))

    def axes(self, dates: Dates) -> np.ndarray:
        """Return the matrix from ICRS axes to those that the series are on."""
        about_x, about_y = polyval(dates.centuries, self.tilt.T) * erfa.DAS2R
        return erfa.ry(about_y, erfa.rx(about_x, axes.departure_point(dates)))


def _moon(precision: float) -> DateFunction:
    rows, *fields = tables.load("refit_moon", "terms", *LunarConstants._fields)
    constants = LunarConstants(*fields)
    extra = LunarTerms(*_first_fields(rows), rows[4:])
    moon = constants.moon(precision, extra[np.abs(extra.amplitude) >= precision])
    return lambda dates: from_moving_axes(moon(dates), constants.axes, dates)


def _first_fields(rows: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    return rows[0].astype(int), rows[1].astype(int), rows[2] + 1j * rows[3]


def standish_pluto(dates: Dates) -> np.ndarray:
    """Return Pluto's state on the dynamical ecliptic, from the elements of Table 2."""

    def position(when: Dates) -> np.ndarray:
        return standish_approximate("pluto", when, long_form=True).state(1.0)[:, :3]

    return np.hstack([position(dates), rate_of(position, dates, step_days=50.0)])


def orbit(body: str) -> Interpolated:
    """Return a body's orbit about its primary."""
    if body == "moon":
        return Interpolated(_moon(MOON_PRECISION), MOON_GRID)
    if body == "earth":
        pair, moon = orbit(EMB).exact, _moon(SWING_PRECISION)
        return Interpolated(lambda d: pair(d) - MOON_MASS_FRACTION * moon(d), PLANET_GRID)

    (rows,) = tables.load("refit_planets", body)
    terms = Terms(*_first_fields(rows), rows[4:])
    if body == "pluto":
        series, sun = PoissonSeries(terms), orbit("sun").exact
        return Interpolated(
            lambda d: from_ecliptic(standish_pluto(d) + series(d)) - sun(d), PLANET_GRID
        )
    return series_orbit(terms if body == "sun" else joined(vsop87.shipped_terms("A", body), terms))
