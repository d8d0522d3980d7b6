"""The integration of eq. 6."""

import numpy as np

from .collocation import Nodes, Piece, Trajectory
from .hamiltonian import Hamiltonian
from .planets import INITIAL_STATE

NODES = Nodes(20)
ITERATION_TOLERANCE = 1e-9
SERIES_TOLERANCE = 1e-7
# Series in e diverge at Laplace's limit, 0.66. The bound on Y is an inclination of 60 degrees.
_LARGEST = np.tile([0.7, 0.5], len(INITIAL_STATE) // 2)[:, None]


class Modes:
    """The proper modes of Laplace and Lagrange's linear system."""

    def __init__(self, linear_system: np.ndarray) -> None:
        self.frequencies = np.zeros(len(linear_system))
        self.shapes = np.zeros_like(linear_system)
        for kind in (slice(0, None, 2), slice(1, None, 2)):  # X and Y do not mix at this degree
            frequencies, shapes = np.linalg.eig(linear_system[kind, kind])
            self.frequencies[kind], self.shapes[kind, kind] = frequencies.real, shapes.real
        self.from_state = np.linalg.inv(self.shapes)


def orbits(hamiltonian: Hamiltonian) -> Trajectory:
    """Return the state of the eight orbits, from Table 2."""
    modes = Modes(hamiltonian.linear_system)
    frequencies = modes.frequencies[:, None]

    def solve(start: float, length: float, state: np.ndarray) -> Piece | None:
        # The unknowns are the modes' amplitudes, which only the small nonlinear terms change.
        turns = np.exp(1j * frequencies * length * NODES.fractions)

        def rates(amplitudes: np.ndarray) -> np.ndarray:
            whole = modes.from_state @ hamiltonian.rates(modes.shapes @ (amplitudes * turns))
            return length * (whole / turns - 1j * frequencies * amplitudes)

        solution = NODES.iterate(rates, modes.from_state @ state, ITERATION_TOLERANCE)
        if solution is None:
            return None
        states = modes.shapes @ (solution[0] * turns)
        final = modes.shapes @ (solution[1] * np.exp(1j * modes.frequencies * length))
        piece = Piece(start, length, NODES.series(states), final)
        is_sound = piece.is_resolved(SERIES_TOLERANCE) and np.all(np.abs(states) < _LARGEST)
        return piece if is_sound else None

    return Trajectory(solve, INITIAL_STATE, "an orbit grows too eccentric, tilted or quick")
