"""What the periodic terms of the energy leave in its mean, at the second order in the masses."""

from collections.abc import Callable, Sequence

import numpy as np

from .hamiltonian import add_products
from .pairs import Harmonics
from .planets import MEAN_MOTIONS, Planets
from .terms import Terms

# A harmonic of charge c starts at degree c, so the square of its derivative starts at 2c - 2.
CHARGES = range(5)

Divide = Callable[[Terms], Terms]


def frequencies_of(harmonics: Harmonics) -> np.ndarray:
    """Return nu, from the observed mean motions. Kepler's would put Saturn's rate 15% off."""
    return harmonics.k @ MEAN_MOTIONS


def plain_division(harmonics: Harmonics) -> Divide:
    """Return the division by each harmonic's frequency, as if the orbits stood still."""
    nu = frequencies_of(harmonics)
    return lambda terms: terms.having(terms.coefficients / nu)


def joined(parts: Sequence[Harmonics]) -> Harmonics:
    """Add the shares that a planet's seven partners have in one harmonic of its longitude.

    The cross products in the square of this sum are the terms that tie three planets together.
    """
    h, slope = Terms.sum([part.h for part in parts]), Terms.sum([part.slope for part in parts])
    return Harmonics(parts[0].k, h, slope)


def add_second_order(
    matrix: np.ndarray, planets: Planets, harmonics: Harmonics, divide: Divide
) -> None:
    """Add to A the mean effect of some harmonics, and of their conjugates, on themselves."""
    k, h, slope = harmonics
    response = divide(h)

    # A harmonic moves the axes and the longitudes, and so changes its own size and phase.
    add_products(matrix, divide(slope), h, -1)
    add_products(matrix, response, slope, -1)

    # By Kepler's third law the axes change the mean motions, which divides by nu once more.
    shear = -3 * k**2 @ (MEAN_MOTIONS / planets.actions)
    add_products(matrix, divide(response), h.having(shear * h.coefficients))

    # It also moves the eccentricities and the inclinations.
    for variable in h.variables:
        for conjugated, sign in ((False, 1), (True, -1)):
            add_products(
                matrix,
                response.derivative(variable, conjugated),
                h.derivative(variable, conjugated),
                sign * planets.sigma[variable],
            )
