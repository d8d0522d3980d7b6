"""Precession and nutation over the whole span. Dates are TT, and matrices turn from GCRS axes.

Near the present it is IAU 2006/2000A, as in astropy. Those polynomials run away within a few
millennia, so the precession of Vondrák, Capitaine and Wallace (2011) takes over.
"""

from collections.abc import Callable
from functools import cache, partial

import erfa
import numpy as np
from numpy.polynomial import Chebyshev

from ..math.dates import DateFunction, Dates, smooth_step
from ..math.segments import Grid, Interpolated

# Beyond DE440, so that within it the axes are those of astropy and Skyfield.
HANDOVER_CENTURIES = (6.5, 10.0)
_GRID = Grid(days=16, coefficients=24)
_FRAME_BIAS = erfa.bp06(erfa.DJ00, 0.0)[0]

Nutation = Callable[[Dates], tuple[np.ndarray, np.ndarray]]


def _whole_nutation(tt: Dates) -> tuple[np.ndarray, np.ndarray]:
    return erfa.ufunc.nut06a(*tt.jd)


def _short_nutation(tt: Dates) -> tuple[np.ndarray, np.ndarray]:
    """Return IAU 2000B, with the main term moved from a uniform node of the Moon to the true."""
    in_longitude, in_obliquity = erfa.ufunc.nut00b(*tt.jd)
    t = tt.centuries
    node, uniform = erfa.ufunc.faom03(t), (450160.398036 - 6962890.5431 * t) * erfa.DAS2R
    return (
        in_longitude - 17.2064 * erfa.DAS2R * (np.sin(node) - np.sin(uniform)),
        in_obliquity + 9.2052 * erfa.DAS2R * (np.cos(node) - np.cos(uniform)),
    )


@cache
def _mean_cio_locator() -> Chebyshev:
    """Integrate s, which keeps the origin from turning about the mean pole, by Julian epoch."""
    span = [-8100.0, 12100.0]

    def component(axis: int) -> Chebyshev:
        return Chebyshev.interpolate(lambda year: erfa.ltpb(year)[:, 2, axis], 80, span)

    x, y, z = map(component, range(3))
    area_rate = y * x.deriv() - x * y.deriv()
    rate = Chebyshev.interpolate(lambda year: area_rate(year) / (1 + z(year)), 80, span)
    return rate.integ(lbnd=2000.0).trim(1e-14)


def _near(tt: Dates, in_longitude: np.ndarray, in_obliquity: np.ndarray) -> np.ndarray:
    gamma, phi, psi, obliquity = erfa.ufunc.pfw06(*tt.jd)
    matrix = erfa.ufunc.fw2m(gamma, phi, psi + in_longitude, obliquity + in_obliquity)
    origins = erfa.ufunc.eors(matrix, erfa.ufunc.s06(*tt.jd, matrix[:, 2, 0], matrix[:, 2, 1]))
    return np.column_stack([matrix.reshape(-1, 9), origins, obliquity + in_obliquity])


def _far(tt: Dates, in_longitude: np.ndarray, in_obliquity: np.ndarray) -> np.ndarray:
    year = tt.years
    precession = erfa.ltpb(year)
    obliquity = erfa.sepp(erfa.ltpequ(year), erfa.ltpecl(year))
    origins = erfa.eors(precession, _mean_cio_locator()(year)) - in_longitude * np.cos(obliquity)
    matrix = erfa.numat(obliquity, in_longitude, in_obliquity) @ precession
    return np.column_stack([matrix.reshape(-1, 9), origins, obliquity + in_obliquity])


def _columns(nutation: Nutation, tt: Dates) -> np.ndarray:
    """Return the matrix onto the true equator, the equation of the origins and the obliquity."""
    angles, centuries = nutation(tt), np.abs(tt.centuries)
    if centuries.max(initial=0) <= HANDOVER_CENTURIES[0]:
        return _near(tt, *angles)
    far = smooth_step(centuries, *HANDOVER_CENTURIES)
    columns = np.zeros((len(tt), 11))
    for weight, model in ((1 - far, _near), (far, _far)):
        if (rows := weight > 0).any():
            columns[rows] += weight[rows, None] * model(tt[rows], *(a[rows] for a in angles))
    return columns


PRECISE = Interpolated(partial(_columns, _whole_nutation), _GRID, columns=11)
# Ten times faster; within 0.003 arcsecond from 1900 to 2100, and 0.3 over the whole span.
QUICK = Interpolated(partial(_columns, _short_nutation), _GRID, columns=11)


def quick_where_exact(tt: Dates) -> np.ndarray:
    """Use `QUICK` from 1900 to 2100 and `PRECISE` elsewhere, to stay within 0.003 arcsecond."""
    is_far = np.abs(tt.centuries) > 1
    if not is_far.any():
        return QUICK(tt)
    columns = np.empty((len(tt), 11))
    columns[is_far], columns[~is_far] = PRECISE(tt[is_far]), QUICK(tt[~is_far])
    return columns


class TrueAxes:
    """The true equator and equinox at some dates."""

    def __init__(self, tt: Dates, model: DateFunction = PRECISE) -> None:
        columns = model(tt)
        self.equator = columns[:, :9].reshape(-1, 3, 3)
        self.equation_of_origins, self.obliquity = columns[:, 9], columns[:, 10]

    @property
    def ecliptic(self) -> np.ndarray:
        """The matrix onto the ecliptic and the true equinox."""
        return erfa.ufunc.rx(self.obliquity, self.equator)


def ecliptic_pole(tt: Dates) -> np.ndarray:
    """Return the pole of the ecliptic of date, which needs no nutation."""
    return erfa.ufunc.ltpecl(tt.years) @ _FRAME_BIAS
