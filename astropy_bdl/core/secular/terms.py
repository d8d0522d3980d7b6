"""Sums of monomials in the variables of all the planets."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .planets import VARIABLES


class Terms(NamedTuple):
    """Several polynomials with the same monomials, of which some may be repeated."""

    exponents: np.ndarray
    """Of shape (monomials, 2, 16): the powers of the variables, then of their conjugates."""
    coefficients: np.ndarray
    """Of shape (monomials, polynomials), and real."""

    @classmethod
    def of(cls, variables: list[int], exponents: np.ndarray, coefficients: np.ndarray) -> "Terms":
        """Build terms from the exponents of only some variables."""
        full = np.zeros((len(exponents), 2, VARIABLES), np.int8)
        full[..., variables] = exponents
        return cls(full, coefficients)

    @classmethod
    def sum(cls, parts: Sequence["Terms"]) -> "Terms":
        """Add polynomials."""
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    @property
    def degrees(self) -> np.ndarray:
        """The degree of each monomial."""
        return self.exponents.sum(axis=(1, 2))

    @property
    def variables(self) -> np.ndarray:
        """The variables that occur."""
        return np.flatnonzero(self.exponents.any(axis=(0, 1)))

    def having(self, coefficients: np.ndarray) -> "Terms":
        """Return the same monomials with other coefficients."""
        return Terms(self.exponents, coefficients)

    def derivative(self, variable: int, conjugated: bool) -> "Terms":
        """Differentiate by a variable, or by its conjugate."""
        powers = self.exponents[:, int(conjugated), variable]
        rows = np.flatnonzero(powers)
        exponents = self.exponents[rows]
        exponents[:, int(conjugated), variable] -= 1
        return Terms(exponents, self.coefficients[rows] * powers[rows, None])

    def values(self, state: np.ndarray, conjugate: np.ndarray) -> np.ndarray:
        """Return (polynomials, dates) values, from a (16, dates) state and its conjugate."""
        products = np.ones((len(self.exponents), state.shape[1]), complex)
        for variable in self.variables:
            plain, conjugated = self.exponents[:, :, variable, None].transpose(1, 0, 2)
            products *= state[variable] ** plain * conjugate[variable] ** conjugated
        return self.coefficients.T @ products
