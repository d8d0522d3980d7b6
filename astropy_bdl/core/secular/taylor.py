"""The solution as polynomials in time, in the form of Tables 3 and 5.

The paper differentiates its solution numerically. Here the equations are solved on a circle of
complex times about J2000, where a Fourier transform gives the Taylor series to rounding error.
"""

import numpy as np

from ...tables import laskar, simon_planets
from .hamiltonian import Hamiltonian
from .planets import INITIAL_STATE, MARS, MEAN_MOTIONS, from_canonical, variables_of
from .recipe import NAMES
from .terms import Terms

UNIT_YEARS = 10_000.0
POWERS = 11
_POINTS = 64


def taylor(hamiltonian: Hamiltonian, longitude_rate: Terms, planet: int) -> np.ndarray:
    """Return a row for each power of t, with columns lambda, k, h, q, p."""
    # The time in which the fastest mode turns by a radian, well inside the series' convergence.
    radius = 1 / np.abs(np.linalg.eigvals(hamiltonian.linear_system)).max()
    state = np.repeat(INITIAL_STATE[:, None], _POINTS, axis=1)
    for _ in range(_POINTS // 2):  # each pass makes one more power of t exact
        rates = _series(hamiltonian.rates(state, _conjugate(state)))
        state = _on_circle(np.column_stack([INITIAL_STATE, radius * _integrated(rates)]))

    x, y = state[variables_of(planet)]
    z, zeta = _series(np.array(from_canonical(x, y, x * _conjugate(x))))
    z[0], zeta[0] = from_canonical(*INITIAL_STATE[variables_of(planet)])  # keeps the Earth's zero
    drift = _series(longitude_rate.values(state, _conjugate(state)))[0].real
    drift[0] = MEAN_MOTIONS[planet]  # eq. 18
    longitude = np.append(_initial_longitude(NAMES[planet]), radius * _integrated(drift))

    columns = [column[:POWERS] for column in (longitude, z.real, z.imag, zeta.real, zeta.imag)]
    return np.column_stack(columns) * (UNIT_YEARS / radius) ** np.arange(POWERS)[:, None]


def mars_acceleration() -> float:
    """Return eq. 17: what the drift of Mars's axis in VSOP82 adds to the t**2 of its longitude."""
    axis, drift = laskar.SEMI_MAJOR_AXES["mars"]
    return -0.75 * drift / axis * MEAN_MOTIONS[MARS] * UNIT_YEARS


def _initial_longitude(name: str) -> float:
    if name in laskar.SECULAR:
        return laskar.SECULAR[name][0][0] * 1e-10
    return np.radians(simon_planets.J2000[name]["lambda"][0])  # the paper has none for the giants


def _series(values: np.ndarray) -> np.ndarray:
    """Return the lower half of the Taylor coefficients, from values round the circle."""
    return np.fft.fft(values)[..., : _POINTS // 2] / _POINTS


def _on_circle(series: np.ndarray) -> np.ndarray:
    return np.fft.ifft(series, _POINTS) * _POINTS


def _integrated(series: np.ndarray) -> np.ndarray:
    """Return the coefficients of the integral, from the first power on."""
    return series / np.arange(1, series.shape[-1] + 1)


def _conjugate(values: np.ndarray) -> np.ndarray:
    """Continue the conjugate of a function of real time to the circle."""
    return values[..., -np.arange(_POINTS)].conj()
