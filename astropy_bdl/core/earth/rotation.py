"""The Earth's orientation, and a site that turns with it. Matrices turn from GCRS axes."""

from dataclasses import dataclass
from functools import cached_property

import erfa
import numpy as np

from ..math.dates import TURN, DateFunction, Dates
from .axis import PRECISE, TrueAxes
from .delta_t import delta_t

RADIANS_PER_DAY = TURN * 1.00273781191135448
# What astropy assumes outside the IERS table: the mean of 1962 to 2014.
MEAN_POLE = (0.035 * erfa.DAS2R, 0.29 * erfa.DAS2R)


def true_equator(tt: Dates) -> np.ndarray:
    """Return the matrix onto the true equator and equinox of date."""
    return TrueAxes(tt).equator


def true_ecliptic(tt: Dates) -> np.ndarray:
    """Return the matrix onto the ecliptic and true equinox of date."""
    return TrueAxes(tt).ecliptic


def gcrs_to_cirs(tt: Dates) -> np.ndarray:
    """Return the matrix onto the true equator and the celestial intermediate origin."""
    axes = TrueAxes(tt)
    return erfa.rz(-axes.equation_of_origins, axes.equator)


@dataclass(frozen=True)
class Measurements:
    """The daily IERS values, by TT day from J2000: Delta T and the pole's x and y.

    `own_delta_t`, a function of TT in seconds, replaces Delta T at every date.
    """

    days: np.ndarray
    delta_t: np.ndarray
    pole: tuple[np.ndarray, np.ndarray]
    own_delta_t: DateFunction | None = None

    def delta_t_at(self, tt: Dates) -> np.ndarray:
        """Return TT - UT1 in seconds, at any date."""
        return self.own_delta_t(tt) if self.own_delta_t else delta_t(tt, self.days, self.delta_t)

    def ut1_of(self, tt: Dates) -> Dates:
        """Convert TT to UT1."""
        return tt.shifted(-self.delta_t_at(tt) / erfa.DAYSEC)

    def tt_of(self, ut1: Dates) -> Dates:
        """Convert UT1 to TT."""
        tt = ut1
        for _ in range(3):  # each pass gains five digits
            tt = ut1.shifted(self.delta_t_at(tt) / erfa.DAYSEC)
        return tt

    def polar_motion(self, tt: Dates) -> np.ndarray:
        """Return the matrix from the terrestrial intermediate system to the ITRS."""
        days = tt.days
        x, y = (
            np.interp(days, self.days, values, mean, mean)
            for values, mean in zip(self.pole, MEAN_POLE, strict=True)
        )
        return erfa.ufunc.pom00(x, y, erfa.ufunc.sp00(*tt.jd))

    def orientation(self, tt: Dates, model: DateFunction = PRECISE) -> "EarthOrientation":
        """Return the Earth's orientation."""
        return EarthOrientation(tt, self.ut1_of(tt), self.polar_motion(tt), model)


class EarthOrientation:
    """The rotation from the GCRS to the ITRS at some dates."""

    def __init__(
        self, tt: Dates, ut1: Dates, polar_motion: np.ndarray, model: DateFunction = PRECISE
    ) -> None:
        self.ut1, self.axes = ut1, TrueAxes(tt, model)
        self.pole = self.axes.equator[:, 2]
        self.sidereal_time = erfa.ufunc.era00(*ut1.jd) - self.axes.equation_of_origins
        self.to_itrs = erfa.ufunc.c2teqx(self.axes.equator, self.sidereal_time, polar_motion)

    def site_state(self, itrs: np.ndarray) -> np.ndarray:
        """Return the GCRS state of points fixed on the Earth, in their unit and per day."""
        return turning_state(self.to_itrs, self.pole, itrs)


def turning_state(to_itrs: np.ndarray, pole: np.ndarray, itrs: np.ndarray) -> np.ndarray:
    """Return the GCRS state of points fixed on an Earth that turns about `pole`."""
    position = erfa.ufunc.trxp(to_itrs, itrs)
    state = np.empty((*position.shape[:-1], 6))
    erfa.ufunc.cp(position, out=state[..., :3])
    erfa.ufunc.pxp(RADIANS_PER_DAY * pole, position, out=state[..., 3:])
    return state


class Site:
    """Points fixed on the Earth, from their ITRS positions in au, along a last axis."""

    def __init__(self, itrs: np.ndarray) -> None:
        self.itrs = itrs

    @cached_property
    def geodetic(self) -> tuple[np.ndarray, np.ndarray]:
        """East longitude and latitude on WGS84."""
        return erfa.ufunc.gc2gd(erfa.WGS84, self.itrs * erfa.DAU)[:2]

    @cached_property
    def from_itrs(self) -> np.ndarray:
        """The matrix onto north, east and up, whose longitude is azimuth and latitude altitude."""
        lon, lat = self.geodetic
        matrix = erfa.ufunc.ry(np.pi / 2 - lat, erfa.ufunc.rz(lon, np.eye(3)))
        matrix[..., 0, :] *= -1
        return matrix
