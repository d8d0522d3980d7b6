"""Divisors that allow for the motion of the perihelia and nodes. This goes beyond the paper.

The argument 2 lambda_5 - 5 lambda_6 turns in 900 years, during which Saturn's perihelion moves by
degrees. So a harmonic is divided not by nu but by ``nu + D``, where ``i D`` is the derivative by
time along Laplace and Lagrange's solution. It is a part of the third order in the masses.
"""

from itertools import product

import numpy as np

from .averaging import Divide, frequencies_of
from .pairs import Harmonics
from .planets import RunawayError
from .polynomials import monomials
from .terms import Terms

TOLERANCE = 1e-10
MOST_TERMS = 100


def moving_division(harmonics: Harmonics, variables: list[int], linear: np.ndarray) -> Divide:
    """Return the division by ``nu + D`` for a pair, from the first order's linear system."""
    nu = frequencies_of(harmonics)
    drift = _drift(harmonics.h.exponents[..., variables], linear[np.ix_(variables, variables)])
    degrees = harmonics.h.degrees

    def divide(terms: Terms) -> Terms:
        quotient = np.empty_like(terms.coefficients)
        for degree in np.unique(degrees):  # D keeps the degree
            rows = degrees == degree
            quotient[rows] = _solve(nu, drift[np.ix_(rows, rows)], terms.coefficients[rows])
        return terms.having(quotient)

    return divide


def _drift(exponents: np.ndarray, linear: np.ndarray) -> np.ndarray:
    """Return the matrix of D, which puts ``M u`` for each factor u, and ``-M conj(u)`` likewise."""
    space = monomials(2)
    row_of = np.zeros(len(space), int)
    row_of[space.index(exponents)] = np.arange(len(exponents))
    drift = np.zeros((len(exponents), len(exponents)))
    for (side, sign), (old, new) in product(enumerate((1, -1)), np.argwhere(linear)):
        columns = np.flatnonzero(exponents[:, side, old])
        replaced = exponents[columns]
        replaced[:, side, old] -= 1
        replaced[:, side, new] += 1
        rates = sign * linear[old, new] * exponents[columns, side, old]
        drift[row_of[space.index(replaced)], columns] += rates
    return drift


def _solve(nu: np.ndarray, drift: np.ndarray, values: np.ndarray) -> np.ndarray:
    """Sum the geometric series in ``-D / nu``, for each harmonic until it has converged."""
    total = values / nu
    negligible = TOLERANCE * np.abs(total).max(axis=0)
    term, columns = total, np.arange(len(nu))
    for _ in range(MOST_TERMS):
        term = -drift @ term / nu[columns]
        total[:, columns] += term
        matters = np.abs(term).max(axis=0) > negligible[columns]
        term, columns = term[:, matters], columns[matters]
        if not columns.size:
            return total
    raise RunawayError("the giants' perihelia turn as fast as their great inequalities")
