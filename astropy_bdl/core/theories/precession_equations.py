"""Integration of the precession equations of Laskar (1986), eqs. 24 to 35.

The unit of time is the Julian millennium. The solution is smooth enough to be one Chebyshev
series over 10,000 years each side of J2000, found by Picard's iteration.
"""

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


def _lunisolar_terms(t: np.ndarray, obliquity: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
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

    _, k, h, _, _ = polyval(t, _EARTH)
    s0 = 0.5 * (1 - k * k - h * h) ** -1.5 + laskar.DELTA_S0
    cosine = np.cos(obliquity)
    linear = (lunar * (laskar.M0 - laskar.M2 / 2) + solar * s0) * cosine
    linear += lunar * laskar.M1 * np.cos(2 * obliquity) / np.sin(obliquity)
    coupling = laskar.M3 * moon_mass / pair_mass * moon_motion**2 / (spin * node_motion)
    return linear, -lunar * coupling * (6 * cosine**2 - 1)


def _planetary_rates(
    t: np.ndarray, precession: np.ndarray, obliquity: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Return what the motion of the ecliptic adds to the two rates of eq. 30."""
    q, p = polyval(t, _EARTH[:, 3:])
    q_rate, p_rate = polyval(t, polyder(_EARTH[:, 3:]))
    c = q * p_rate - p * q_rate
    factor = 2 / np.sqrt(1 - p * p - q * q)
    a, b = factor * (q_rate + p * c), factor * (p_rate - q * c)
    sine, cosine = np.sin(precession), np.cos(precession)
    return -(a * sine + b * cosine) / np.tan(obliquity) - 2 * c, a * cosine - b * sine


def solve_ellipticity(rate: float, obliquity: float) -> float:
    """Return the dynamical ellipticity that gives this precession at J2000 (eqs. 32 and 34)."""
    zero, initial = np.array(0.0), np.array(obliquity)
    linear, square = _lunisolar_terms(zero, initial)
    lunisolar = rate + _GEODESIC - _planetary_rates(zero, zero, initial)[0]
    return float(2 * lunisolar / (linear + np.sqrt(linear**2 + 4 * square * lunisolar)))


def integrate(rate: float, initial_obliquity: float) -> LaskarPrecession:
    """Integrate from a general precession per millennium and an obliquity at J2000."""
    ellipticity = solve_ellipticity(rate, initial_obliquity)
    t = HALF_SPAN * chebpts1(DEGREE + 1)

    def integral(rates: np.ndarray, at_j2000: float) -> Chebyshev:
        return Chebyshev.fit(t, rates, DEGREE, [-HALF_SPAN, HALF_SPAN]).integ(k=[at_j2000], lbnd=0)

    precession = integral(np.full_like(t, rate), 0.0)
    obliquity = integral(np.zeros_like(t), initial_obliquity)
    for _ in range(ITERATIONS):
        linear, square = _lunisolar_terms(t, obliquity(t))
        planetary, obliquity_rate = _planetary_rates(t, precession(t), obliquity(t))
        # Table 8 is reproduced only if the geodesic precession is taken off inside the equation.
        lunisolar = (linear + square * ellipticity) * ellipticity - _GEODESIC
        precession = integral(lunisolar + planetary, 0.0)
        obliquity = integral(obliquity_rate, initial_obliquity)
    return LaskarPrecession(precession, obliquity)
