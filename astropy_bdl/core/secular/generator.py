"""From Tables 1 and 2 to the secular system: eq. 6, with eqs. 8 to 10, and eq. 13."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from ...tables import laskar
from . import averaging, hamiltonian
from .great_inequality import moving_division
from .pairs import PAIRS, Harmonics, Pair
from .planets import (
    EARTH,
    INITIAL_STATE,
    JUPITER,
    KAPPA,
    MEAN_MOTIONS,
    TABLE_AXES,
    Planets,
    RunawayError,
)
from .recipe import NAMES, Recipe
from .terms import Terms

# Past this ratio of neighbouring axes the samples of `pairs` are too few. Venus's is 0.72.
LARGEST_ALPHA = 0.8


class Equations(NamedTuple):
    """A system's planets, and the matrix A of its `hamiltonian`."""

    planets: Planets
    matrix: np.ndarray
    second_order_share: float
    """The most that the second order adds to a rate of the linear system, over the first order."""


def generate(recipe: Recipe) -> Equations:
    """Average the planets' energy over their mean longitudes."""
    planets = planets_of(1 / np.array(recipe.mass_ratios))
    matrix, share = first_order(planets), 0.0
    if recipe.order == 2:
        linear = hamiltonian.linear_system(matrix, planets.sigma)
        second = second_order(planets, linear if recipe.great_inequality else None)
        added = hamiltonian.linear_system(second, planets.sigma)
        share = np.abs(np.diag(added) / np.diag(linear)).max()
        matrix += second
    if recipe.relativity:
        for planet in range(len(NAMES)):
            hamiltonian.add_terms(matrix, relativity(planets, planet))
    if recipe.moon:
        hamiltonian.add_terms(matrix, moon(planets))
    matrix[0, 0] = 0  # a constant moves nothing
    return Equations(planets, (matrix + matrix.T) / 2, float(share))


def planets_of(masses: np.ndarray) -> Planets:
    """Find the axes at which the perturbed mean motions are those of Table 2 (eq. 18)."""
    planets, state = Planets(masses, TABLE_AXES), INITIAL_STATE[:, None]
    for _ in range(3):
        keplerian = MEAN_MOTIONS.copy()
        for members in PAIRS:
            pair = Pair(planets, *members, degree=4)
            keplerian[pair.members] -= pair.mean()[1].values(state, state.conj())[:, 0].real
        axes = np.cbrt(planets.mu / keplerian**2)
        if np.any(keplerian <= 0) or np.any(axes[:-1] > LARGEST_ALPHA * axes[1:]):
            raise RunawayError("no well-spaced orbits have the planets' mean motions")
        planets = Planets(masses, axes)
    return planets


def first_order(planets: Planets) -> np.ndarray:
    """Return A for the plain mean of each pair's energy."""
    matrix = np.zeros((hamiltonian.SIZE, hamiltonian.SIZE))
    for members in PAIRS:
        hamiltonian.add_terms(matrix, Pair(planets, *members, hamiltonian.DEGREE).mean()[0])
    return matrix


def second_order(planets: Planets, linear: np.ndarray | None) -> np.ndarray:
    """Return A for the second order. With a linear system, the giants' divisors allow for it."""
    matrix = np.zeros((hamiltonian.SIZE, hamiltonian.SIZE))
    shares: dict[tuple[int, int], list[Harmonics]] = defaultdict(list)
    for inner, outer in PAIRS:
        pair = Pair(planets, inner, outer)
        for charge in averaging.CHARGES:
            mutual, alone = pair.harmonics(charge)
            if linear is not None and inner >= JUPITER:
                divide = moving_division(mutual, pair.variables, linear)
            else:
                divide = averaging.plain_division(mutual)
            averaging.add_second_order(matrix, planets, mutual, divide)
            for planet, harmonic in alone.items():
                shares[planet, charge].append(harmonic)
    for harmonic in map(averaging.joined, shares.values()):
        averaging.add_second_order(matrix, planets, harmonic, averaging.plain_division(harmonic))
    return matrix


def relativity(planets: Planets, planet: int) -> Terms:
    """Return ``-kappa Lambda / sqrt(1 - e**2)``, the energy that gives eqs. 8 and 9."""
    powers = np.arange(hamiltonian.DEGREE // 2 + 1)
    return _in_eccentricity(planet, -KAPPA[planet] * planets.actions[planet] / 2.0**powers)


def moon(planets: Planets) -> Terms:
    """Return the energy that gives eq. 10."""
    factor = -laskar.MOON_PERIHELION_RATE * planets.actions[EARTH] / 2
    return _in_eccentricity(EARTH, np.array([0, factor]))


def _in_eccentricity(planet: int, coefficients: np.ndarray) -> Terms:
    """Return a polynomial in a planet's ``|X|**2``."""
    powers = np.arange(len(coefficients))
    return Terms.of([2 * planet], powers[:, None, None], coefficients[:, None])


def longitude_rate(planets: Planets, planet: int, has_relativity: bool) -> Terms:
    """Return dH/dLambda at the first order: eq. 13, the perturbation of a mean motion."""
    parts = []
    for members in PAIRS:
        if planet in members:
            rates = Pair(planets, *members, hamiltonian.DEGREE).mean()[1]
            parts.append(rates.having(rates.coefficients[:, [members.index(planet)]]))
    if has_relativity:
        # kappa Lambda goes as Lambda**-4, and X as Lambda**-0.5.
        energy = relativity(planets, planet)
        factors = -(4 + energy.degrees[:, None] / 2) / planets.actions[planet]
        parts.append(energy.having(factors * energy.coefficients))
    return Terms.sum(parts)
