"""Visual magnitudes. Angles are in degrees, and a formula outside its range gives NaN.

The planets follow Mallama and Hilton (2018), for the phase angles that the Earth can see.
"""

import numpy as np
from numpy.polynomial.polynomial import polyval

SUN_AT_1_AU = -26.74

# At 1 au from the Sun and the observer: polynomials in the phase angle, each up to a limit.
PHASE_CURVES: dict[str, dict[float, tuple[float, ...]]] = {
    "mercury": {
        180: (-0.613, 6.3280e-2, -1.6336e-3, 3.3644e-5, -3.4265e-7, 1.6893e-9, -3.0334e-12)
    },
    "venus": {
        163.7: (-4.384, -1.044e-3, 3.687e-4, -2.814e-6, 8.938e-9),
        180: (236.05828, -2.81914, 8.39034e-3),
    },
    "mars": {50: (-1.601, 2.267e-2, -1.302e-4)},
    "jupiter": {12: (-9.395, -3.7e-4, 6.16e-4)},
    "saturn": {6.5: (-8.914, 0.026)},
    "uranus": {3.1: (-7.110,), 154: (-7.110, 6.587e-3, 1.045e-4)},
    "neptune": {1.9: (-7.00,), 133: (-7.00, 7.944e-3, 9.617e-5)},
    # Allen's Astrophysical Quantities (1976), and the Explanatory Supplement (1992).
    "moon": {150: (0.23, 0.026, 0.0, 0.0, 4e-9)},
    "pluto": {2.1: (-1.01, 0.041)},
}
_WIDEST_RINGS = 27.0


def at_unit_distances(body: str, phase_angle: np.ndarray) -> np.ndarray:
    """Return the magnitude at 1 au from both the Sun and the observer, before the terms below."""
    curves = PHASE_CURVES[body]
    values = [polyval(phase_angle, coefficients) for coefficients in curves.values()]
    return np.select([phase_angle <= limit for limit in curves], values, np.nan)


def saturns_rings(phase_angle: np.ndarray, sun: np.ndarray, observer: np.ndarray) -> np.ndarray:
    """Return the rings' term, from the latitudes of the Sun and the observer above them."""
    opening = np.sqrt(np.maximum(sun * observer, 0))
    term = -np.sin(np.radians(opening)) * (1.825 + 0.378 * np.exp(-2.25 * phase_angle))
    return np.where(opening <= _WIDEST_RINGS, term, np.nan)


def uranus_poles(sun: np.ndarray, observer: np.ndarray) -> np.ndarray:
    """Return the bright poles' term, from the latitudes under the Sun and the observer."""
    return -8.4e-4 * (np.abs(sun) + np.abs(observer)) / 2


def neptunes_past(year: np.ndarray) -> np.ndarray:
    """Return how much fainter Neptune was before it brightened, from 1980 to 2000."""
    return np.interp(year, (1980, 2000), (0.11, 0.0))
