"""The planets' constants (Tables 1 and 2), and the variables of the system.

The state u holds X and Y of Mercury, then of Venus, and so on. They are canonical, up to the
factors `Planets.sigma`, and differ from the paper's z and zeta (eq. 4) only at degree 3.
"""

from typing import NamedTuple

import erfa
import numpy as np

from ...tables import laskar
from .recipe import NAMES

EARTH, MARS, JUPITER = map(NAMES.index, ("earth-moon-barycenter", "mars", "jupiter"))
VARIABLES = 2 * len(NAMES)

G = (laskar.GAUSS_K * erfa.DJY) ** 2
TABLE_AXES, _KAPPA = np.array([laskar.AXES_AND_RELATIVITY[name] for name in NAMES]).T
KAPPA = _KAPPA * 1e-12
_N, _K, _H, _Q, _P = np.array([laskar.INITIAL_VALUES[name] for name in NAMES]).T
MEAN_MOTIONS = _N / 1000


class RunawayError(ValueError):
    """The masses take the planets out of the reach of the theory."""

    def __str__(self) -> str:
        return (
            f"The secular system runs away: {self.args[0]}. It holds for light planets on nearly "
            "circular orbits, so use masses nearer the real ones, as the Sun's over the planet's."
        )


class Planets(NamedTuple):
    """The masses and the mean semi-major axes of the eight planets."""

    masses: np.ndarray
    axes: np.ndarray

    @property
    def mu(self) -> np.ndarray:
        """The constant of Kepler's third law (eq. 3)."""
        return G * (1 + self.masses)

    @property
    def actions(self) -> np.ndarray:
        """Lambda, the momentum of each mean longitude."""
        return self.masses / (1 + self.masses) * np.sqrt(self.mu * self.axes)

    @property
    def sigma(self) -> np.ndarray:
        """For each variable, the factor in ``du/dt = -i sigma dH/d conj(u)``."""
        return np.outer(1 / self.actions, [2, 0.5]).ravel()


def variables_of(*planets: int) -> list[int]:
    """Return the places in the state of X and Y of these planets."""
    return [2 * planet + kind for planet in planets for kind in (0, 1)]


def to_canonical(z: np.ndarray, zeta: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return X and Y."""
    phi = np.sqrt(1 - np.abs(z) ** 2)
    return z * np.sqrt(2 / (1 + phi)), zeta * np.sqrt(phi)


def from_canonical(
    x: np.ndarray, y: np.ndarray, x_squared: np.ndarray | None = None
) -> tuple[np.ndarray, np.ndarray]:
    """Return z and zeta. `x_squared` stands for ``|X|**2`` where the time is complex."""
    if x_squared is None:
        x_squared = x.real**2 + x.imag**2
    return x * np.sqrt(1 - x_squared / 4), y / np.sqrt(1 - x_squared / 2)


INITIAL_STATE = np.column_stack(to_canonical(_K + 1j * _H, _Q + 1j * _P)).ravel()
