"""The precession equations of Laskar (1986), eqs. 24 to 35, and their solution for his Table 5.

The unit of time is the Julian millennium. The equations take the Earth's orbit from any source:
`integrate` gives them Table 5, and `astropy_bdl.core.secular.spin` the secular system itself.
"""

from typing import NamedTuple

import erfa
import numpy as np
from numpy.polynomial import Chebyshev
from numpy.polynomial.chebyshev import chebpts1
from numpy.polynomial.polynomial import polyder, polyval

from ...tables import laskar
from ...tables.simon_precession import IAU_1976_MASSES
from .precession import LaskarPrecession, secular_polynomials

HALF_SPAN = 10.0
DEGREE = 40
ITERATIONS = 20  # each gains more than a digit

_EARTH = secular_polynomials("earth-moon-barycenter")
_GEODESIC = laskar.GEODESIC_PRECESSION / 10 * erfa.DAS2R


class Orbit(NamedTuple):
    """The Earth's orbit at some dates: e, ``zeta = q + ip``, and the rate of zeta."""

    e: np.ndarray
    zeta: np.ndarray
    zeta_rate: np.ndarray


def _lunisolar_terms(orbit: Orbit, obliquity: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the factors of the ellipticity and of its square in eq. 24."""
    spin, moon_motion, node_motion = (
        rate * 1000 * erfa.DAS2R
        for rate in (laskar.EARTH_SPIN, laskar.MOON_MEAN_MOTION, laskar.MOON_NODE_MOTION)
    )
    pair_mass = 1 / IAU_1976_MASSES["earth-moon-barycenter"]
    moon_mass = pair_mass - 1 / laskar.SUN_OVER_EARTH_MASS
    torque = 3 * (laskar.GAUSS_K * erfa.DJM) ** 2 / spin
    lunar = torque * moon_mass / (laskar.MOON_AXIS_M / laskar.AU_M) ** 3
    solar = torque / laskar.SUN_AXIS_AU**3

    s0 = 0.5 * (1 - orbit.e**2) ** -1.5 + laskar.DELTA_S0
    cosine = np.cos(obliquity)
    linear = (lunar * (laskar.M0 - laskar.M2 / 2) + solar * s0) * cosine
    linear += lunar * laskar.M1 * np.cos(2 * obliquity) / np.sin(obliquity)
    coupling = laskar.M3 * moon_mass / pair_mass * moon_motion**2 / (spin * node_motion)
    return linear, -lunar * coupling * (6 * cosine**2 - 1)


def _planetary_rates(
    orbit: Orbit, precession: np.ndarray, obliquity: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Return what the motion of the ecliptic adds to the two rates of eq. 30."""
    q, p = orbit.zeta.real, orbit.zeta.imag
    q_rate, p_rate = orbit.zeta_rate.real, orbit.zeta_rate.imag
    c = q * p_rate - p * q_rate
    factor = 2 / np.sqrt(1 - p * p - q * q)
    a, b = factor * (q_rate + p * c), factor * (p_rate - q * c)
    sine, cosine = np.sin(precession), np.cos(precession)
    return -(a * sine + b * cosine) / np.tan(obliquity) - 2 * c, a * cosine - b * sine


def rates(
    orbit: Orbit,
    precession: np.ndarray,
    obliquity: np.ndarray,
    ellipticity: float,
    torque: np.ndarray | float = 1.0,
) -> tuple[np.ndarray, np.ndarray]:
    """Return the rates of the precession and the obliquity (eq. 30). `torque` scales eq. 24."""
    linear, square = _lunisolar_terms(orbit, obliquity)
    planetary, obliquity_rate = _planetary_rates(orbit, precession, obliquity)
    # Table 8 is reproduced only if the geodesic precession is taken off inside the equation.
    lunisolar = torque * (linear + square * ellipticity) * ellipticity - _GEODESIC
    return lunisolar + planetary, obliquity_rate


def _table_5(t: np.ndarray) -> Orbit:
    _, k, h, q, p = polyval(t, _EARTH)
    q_rate, p_rate = polyval(t, polyder(_EARTH[:, 3:]))
    return Orbit(np.hypot(k, h), q + 1j * p, q_rate + 1j * p_rate)


def solve_ellipticity(rate: float, obliquity: float, orbit: Orbit | None = None) -> float:
    """Return the dynamical ellipticity that gives this precession at J2000 (eqs. 32 and 34).

    `orbit` is that of J2000, by default from Table 5.
    """
    zero, initial = np.array(0.0), np.array(obliquity)
    orbit = _table_5(zero) if orbit is None else orbit
    linear, square = _lunisolar_terms(orbit, initial)
    lunisolar = rate + _GEODESIC - _planetary_rates(orbit, zero, initial)[0]
    return (2 * lunisolar / (linear + np.sqrt(linear**2 + 4 * square * lunisolar))).item()


def integrate(rate: float, initial_obliquity: float) -> LaskarPrecession:
    """Integrate from a general precession per millennium and an obliquity at J2000.

    The solution is smooth enough to be one Chebyshev series over the 10,000 years of Table 5 each
    side of J2000, found by Picard's iteration.
    """
    ellipticity = solve_ellipticity(rate, initial_obliquity)
    t = HALF_SPAN * chebpts1(DEGREE + 1)
    orbit = _table_5(t)

    def integral(values: np.ndarray, at_j2000: float) -> Chebyshev:
        return Chebyshev.fit(t, values, DEGREE, [-HALF_SPAN, HALF_SPAN]).integ(k=[at_j2000], lbnd=0)

    precession = integral(np.full_like(t, rate), 0.0)
    obliquity = integral(np.zeros_like(t), initial_obliquity)
    for _ in range(ITERATIONS):
        precession_rate, obliquity_rate = rates(orbit, precession(t), obliquity(t), ellipticity)
        precession = integral(precession_rate, 0.0)
        obliquity = integral(obliquity_rate, initial_obliquity)
    return LaskarPrecession(precession, obliquity)
