"""The Earth's orientation over the whole span. Dates are TT.

Near the present it is IAU 2006/2000A, as in astropy. Those polynomials run away within a few
millennia, so the precession of Vondrák, Capitaine and Wallace (2011) takes over.
"""

from dataclasses import dataclass
from functools import cache

import erfa
import numpy as np
from numpy.polynomial import Chebyshev

from ..math.dates import TURN, Dates, smooth_step
from ..math.segments import Grid, Interpolated
from .delta_t import delta_t

HANDOVER_CENTURIES = (2.0, 5.0)
RADIANS_PER_DAY = TURN * 1.00273781191135448
# What astropy assumes outside the IERS table: the mean of 1962 to 2014.
MEAN_POLE = (0.035 * erfa.DAS2R, 0.29 * erfa.DAS2R)


@cache
def _mean_cio_locator() -> Chebyshev:
    """Integrate s, which keeps the origin from turning about the mean pole, by Julian epoch."""
    span = [-8100.0, 12100.0]

    def component(axis: int) -> Chebyshev:
        return Chebyshev.interpolate(lambda year: erfa.ltpb(year)[:, 2, axis], 80, span)

    x, y, z = map(component, range(3))
    area_rate = y * x.deriv() - x * y.deriv()
    rate = Chebyshev.interpolate(lambda year: area_rate(year) / (1 + z(year)), 80, span)
    return rate.integ(lbnd=2000.0)


def _long_term_matrix(tt: Dates) -> np.ndarray:
    year = tt.years
    precession = erfa.ltpb(year)
    obliquity = erfa.sepp(erfa.ltpequ(year), erfa.ltpecl(year))
    in_longitude, in_obliquity = erfa.nut00a(*tt.jd)
    origins = erfa.eors(precession, _mean_cio_locator()(year)) - in_longitude * np.cos(obliquity)
    return erfa.rz(-origins, erfa.numat(obliquity, in_longitude, in_obliquity) @ precession)


def _gcrs_to_cirs(tt: Dates) -> np.ndarray:
    far = smooth_step(np.abs(tt.centuries), *HANDOVER_CENTURIES)[:, None, None]
    matrix = np.zeros((len(tt), 3, 3))
    for weight, model in ((1 - far, lambda d: erfa.c2i06a(*d.jd)), (far, _long_term_matrix)):
        if (rows := weight[:, 0, 0] > 0).any():
            matrix[rows] += weight[rows] * model(tt[rows])
    return matrix.reshape(-1, 9)


_INTERPOLATED = Interpolated(_gcrs_to_cirs, Grid(days=16, coefficients=24), columns=9)


@dataclass(frozen=True)
class Measurements:
    """The daily IERS values, by TT day from J2000: Delta T and the pole's x and y."""

    days: np.ndarray
    delta_t: np.ndarray
    pole: tuple[np.ndarray, np.ndarray]

    def delta_t_at(self, tt: Dates) -> np.ndarray:
        """Return TT - UT1 in seconds, at any date."""
        return delta_t(tt, self.days, self.delta_t)

    def tt_of(self, ut1: Dates) -> Dates:
        """Convert UT1 to TT."""
        tt = ut1
        for _ in range(3):  # each pass gains five digits
            tt = ut1.shifted(self.delta_t_at(tt) / erfa.DAYSEC)
        return tt


class EarthOrientation:
    """The rotation from the GCRS to the ITRS at some dates."""

    def __init__(self, tt: Dates, delta_t: np.ndarray, measured: Measurements) -> None:
        self._to_cirs = _INTERPOLATED(tt).reshape(-1, 3, 3)
        self._angle = erfa.era00(*tt.shifted(-delta_t / erfa.DAYSEC).jd)
        self._tio_locator = erfa.sp00(*tt.jd)
        self._pole = [
            np.interp(tt.days, measured.days, values, mean, mean)
            for values, mean in zip(measured.pole, MEAN_POLE, strict=True)
        ]

    def site_state(self, itrs: np.ndarray) -> np.ndarray:
        """Return the GCRS state of points fixed on the Earth, in their unit and per day."""
        polar_motion = erfa.pom00(*self._pole, self._tio_locator)
        position = erfa.trxp(erfa.c2tcio(self._to_cirs, self._angle, polar_motion), itrs)
        return np.hstack([position, RADIANS_PER_DAY * erfa.pxp(self._to_cirs[:, 2], position)])

    def horizontal(self, gcrs: np.ndarray, geodetic: np.ndarray, air: np.ndarray) -> np.ndarray:
        """Return azimuth and altitude of topocentric apparent directions.

        The columns of `geodetic` are longitude, latitude and height in metres. Those of `air` are
        the arguments of `erfa.refco`.
        """
        context = erfa.apio(
            self._tio_locator, self._angle, *geodetic.T, *self._pole, *erfa.refco(*air.T)
        )
        context["diurab"] = 0  # already in the topocentric place
        azimuth, zenith, *_ = erfa.atioq(*erfa.c2s(erfa.rxp(self._to_cirs, gcrs)), context)
        return np.column_stack([azimuth, np.pi / 2 - zenith])
