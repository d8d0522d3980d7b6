"""The Earth's precession and obliquity: eqs. 24 to 35, driven by the secular system."""

import erfa
import numpy as np

from ...tables import laskar
from ..theories import precession_equations
from .collocation import Nodes, Piece, Trajectory
from .hamiltonian import Hamiltonian
from .planets import EARTH, INITIAL_STATE, VARIABLES, from_canonical, variables_of

NODES = Nodes(28)
ITERATION_TOLERANCE = 1e-11  # radians
SERIES_TOLERANCE = 1e-7

# The tides slow the Earth and push the Moon away. This is the relative slope, per year, of the
# precession constant of Laskar et al. (2004): 50.475838 - 26.368583 t arcsec a year, t in Gyr.
TIDAL_SLOPE = -26.368583e-9 / 50.475838

_PRECESSION_RATE = laskar.PRECESSION[1] / 10 * erfa.DAS2R  # eq. 35, per millennium
_OBLIQUITY = laskar.OBLIQUITY[0] * erfa.DAS2R


def _earths_orbit(hamiltonian: Hamiltonian, state: np.ndarray) -> precession_equations.Orbit:
    x, y = state[variables_of(EARTH)]
    x_rate, y_rate = hamiltonian.rates(state)[variables_of(EARTH)]
    z, zeta = from_canonical(x, y)
    phi, phi_rate = 1 - np.abs(x) ** 2 / 2, -(x.conj() * x_rate).real
    zeta_rate = y_rate / np.sqrt(phi) - zeta * phi_rate / (2 * phi)
    return precession_equations.Orbit(np.abs(z), zeta, 1000 * zeta_rate)


def spin(hamiltonian: Hamiltonian, orbits: Trajectory, has_tides: bool) -> Trajectory:
    """Return the general precession since J2000 and the obliquity, in radians."""
    today = _earths_orbit(hamiltonian, INITIAL_STATE[:, None])
    ellipticity = precession_equations.solve_ellipticity(_PRECESSION_RATE, _OBLIQUITY, today)

    def solve(start: float, length: float, state: np.ndarray) -> Piece | None:
        years = start + length * NODES.fractions
        orbit = _earths_orbit(hamiltonian, orbits(years, list(range(VARIABLES))))
        torque = 1 + TIDAL_SLOPE * years if has_tides else 1.0

        def rates(angles: np.ndarray) -> np.ndarray:
            both = precession_equations.rates(orbit, angles[0], angles[1], ellipticity, torque)
            return length / 1000 * np.array(both)

        solution = NODES.iterate(rates, state, ITERATION_TOLERANCE)
        if solution is None:
            return None
        piece = Piece(start, length, NODES.series(solution[0]), solution[1])
        return piece if piece.is_resolved(SERIES_TOLERANCE) else None

    return Trajectory(solve, np.array([0, _OBLIQUITY]), "the Earth's axis moves too quickly")
