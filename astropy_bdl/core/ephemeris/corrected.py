"""VSOP87A and ELP 2000-82B, shortened, with this project's corrections toward DE431.

``refit_planets.npz`` has an array a body, with a column a term and the rows variable, power of t,
real and imaginary amplitude in au, and frequency (see `Terms`).

``refit_moon.npz`` has ``arguments``: the polynomials of W1, W2, W3, T and the solar perigee, in
arcseconds and Julian centuries. Its ``terms`` have the same first four rows, the 13 multipliers
(see `LunarTerms`), and a further frequency in radians a millennium.
"""

import erfa
import numpy as np

from ... import tables
from ...tables import elp_constants as notice
from ..math.dates import Dates
from ..math.segments import Grid, Interpolated, chebyshev_values
from ..math.series import PoissonSeries, Rounding, Terms, joined
from ..math.vectors import spherical_to_cartesian
from ..theories import axes, elp2000, vsop87
from ..theories.elp2000 import LunarTerms, Moon
from .orbits import MOON_GRID, PLANET_GRID, from_ecliptic

_HALF_SPAN = 6.0  # millennia
# An argument of a theory is dropped if all its terms stay under this within the span.
PLANET_PRECISION_AU = 6e-9
MOON_PRECISION = 0.008 * erfa.DAS2R
# These keep the noise of single precision to centimetres.
_PLANET_ROUNDING = Rounding(single_below=2.5e-7, at_millennia=_HALF_SPAN)
_MOON_ROUNDING = Rounding(single_below=1e-5, at_millennia=_HALF_SPAN)
_ALL_DATES = Grid(days=2**23, coefficients=14, origin=-(2**22))


def shortened(terms: Terms, precision: float) -> Terms:
    """Drop the arguments whose terms all stay under `precision`."""
    frequency = np.abs(terms.argument[0])
    is_large = np.abs(terms.amplitude) * _HALF_SPAN**terms.power >= precision
    return terms[np.isin(frequency, frequency[is_large])]


def shortened_vsop87(body: str) -> Terms:
    """Return the terms that a planet's corrections are added to."""
    return shortened(vsop87.shipped_terms("A", body), PLANET_PRECISION_AU)


def fundamental_arguments(arguments: np.ndarray) -> np.ndarray:
    """Return ELP's 13 arguments, given the five fitted ones, and then t itself."""
    thirteen = elp2000.fundamental_arguments(dict(zip(notice.ARGUMENTS, arguments, strict=True)))
    return np.vstack([thirteen, [0, 1, 0, 0, 0]])


def shortened_elp2000(arguments: np.ndarray, precision: float = MOON_PRECISION) -> Terms:
    """Return the terms that the Moon's corrections are added to, each with whole polynomials."""
    terms = joined(*elp2000.lunar_terms(elp2000.shipped_files(), elp2000.DE200))
    return shortened(terms.with_arguments(fundamental_arguments(arguments)[:13]), precision)


def _first_fields(rows: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    return rows[0].astype(int), rows[1].astype(int), rows[2] + 1j * rows[3]


def planet(body: str) -> Interpolated:
    """Return the orbit about the Sun of Mercury, Venus, the Earth-Moon barycentre or Mars."""
    (rows,) = tables.load("refit_planets", body)
    terms = joined(shortened_vsop87(body), Terms(*_first_fields(rows), rows[4:]))
    series = PoissonSeries(terms, rounding=_PLANET_ROUNDING)
    return Interpolated(lambda dates: from_ecliptic(series(dates)), PLANET_GRID)


def moon() -> Interpolated:
    """Return the Moon's orbit about the Earth."""
    arguments, rows = tables.load("refit_moon", "arguments", "terms")
    extra = LunarTerms(*_first_fields(rows), rows[4:])
    terms = joined(
        shortened_elp2000(arguments), extra.with_arguments(fundamental_arguments(arguments))
    )
    series = Moon(arguments[0], terms, rounding=_MOON_ROUNDING)
    # The series' axes turn so slowly that one polynomial holds them, and gives their rate too.
    (turn,) = _ALL_DATES.fit(axes.departure_point, np.zeros(1))
    turn_and_rate = np.hstack([turn, _ALL_DATES.derivative @ turn])

    def state(dates: Dates) -> np.ndarray:
        of_date = spherical_to_cartesian(series.spherical(dates)) * elp2000.DISTANCE_UNIT_AU
        values = chebyshev_values(_ALL_DATES.abscissa(dates, 0), _ALL_DATES.coefficients)
        matrix, rate = (values @ turn_and_rate).reshape(-1, 2, 3, 3).swapaxes(0, 1)
        turned = (of_date.reshape(-1, 2, 3) @ matrix).reshape(-1, 6)
        turned[:, 3:] += erfa.ufunc.trxp(rate, of_date[:, :3])
        return turned

    return Interpolated(state, MOON_GRID)
