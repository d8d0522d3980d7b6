"""Truncated polynomials in X and Y of one or two planets, and in their conjugates."""

from dataclasses import dataclass
from functools import cache
from itertools import combinations_with_replacement
from typing import Self

import numpy as np

# The second order multiplies derivatives of the expansion, so degree 6 of H needs degree 7 here.
DEGREE = 7


def exponents_up_to(degree: int, variables: int) -> np.ndarray:
    """Return a row of exponents for each monomial, in order of degree."""
    return np.array(
        [
            [factors.count(variable) for variable in range(variables)]
            for count in range(degree + 1)
            for factors in combinations_with_replacement(range(variables), count)
        ]
    )


class Monomials:
    """The monomials up to a degree, and which of them is the product of which two.

    ``exponents[m, 0]`` are the powers of X, Y, X, Y in monomial m, and ``exponents[m, 1]`` those of
    their conjugates. A pair's energy is the same in a mirror, so it needs only even degrees in Y.
    """

    def __init__(self, planets: int, degree: int) -> None:
        exponents = exponents_up_to(degree, 4 * planets).reshape(-1, 2, 2 * planets)
        if planets == 2:
            exponents = exponents[exponents[..., 1::2].sum(axis=(1, 2)) % 2 == 0]
        self.exponents, self.degree = exponents, degree
        degrees = exponents.sum(axis=(1, 2))
        self.of_degree = [np.flatnonzero(degrees == n) for n in range(degree + 1)]
        self._order = np.argsort(self._key(exponents))
        self._keys = self._key(exponents)[self._order]
        self.products = {
            (low, high): self.index(exponents[rows, None] + exponents[self.of_degree[high]])
            for low, rows in enumerate(self.of_degree)
            for high in range(low, degree - low + 1)
        }

    def __len__(self) -> int:
        return len(self.exponents)

    @staticmethod
    def _key(exponents: np.ndarray) -> np.ndarray:
        digits = exponents.reshape(*exponents.shape[:-2], -1)
        return digits @ (DEGREE + 1) ** np.arange(digits.shape[-1])

    def index(self, exponents: np.ndarray) -> np.ndarray:
        """Return the places of the monomials that have these exponents."""
        return self._order[np.searchsorted(self._keys, self._key(exponents))]


@cache
def monomials(planets: int, degree: int = DEGREE) -> Monomials:
    """Return the monomials of one planet or of two."""
    return Monomials(planets, degree)


def charges(exponents: np.ndarray) -> np.ndarray:
    """Return how many more plain factors than conjugated ones each monomial has."""
    return (exponents[:, 0] - exponents[:, 1]).sum(axis=-1)


@dataclass(frozen=True)
class Polynomial:
    """A row of coefficients for each monomial. The columns are samples of a function of psi."""

    monomials: Monomials
    coefficients: np.ndarray

    __array_ufunc__ = None  # an array of samples times a polynomial is a polynomial

    def _with(self, coefficients: np.ndarray) -> Self:
        return type(self)(self.monomials, coefficients)

    def __add__(self, other: "Polynomial | complex") -> Self:
        if isinstance(other, Polynomial):
            return self._with(self.coefficients + other.coefficients)
        coefficients = self.coefficients.copy()
        coefficients[0] += other
        return self._with(coefficients)

    __radd__ = __add__

    def __sub__(self, other: "Polynomial | complex") -> Self:
        return self + -1 * other

    def __rsub__(self, other: complex) -> Self:
        return -1 * self + other

    def __truediv__(self, number: complex) -> Self:
        return self * (1 / number)

    def __mul__(self, other: "Polynomial | np.ndarray | complex") -> Self:
        if not isinstance(other, Polynomial):
            return self._with(self.coefficients * other)
        product = np.zeros_like(self.coefficients)
        for n in range(self.monomials.degree + 1):
            for k in range(n + 1):
                self._add_product(product, self._part(k), k, other._part(n - k), n - k)
        return self._with(product)

    __rmul__ = __mul__

    def __pow__(self, s: float) -> Self:
        """Find ``f = g**s`` degree by degree, from ``g df = s f dg``."""
        constant = self.coefficients[0]
        power = self._with(np.zeros_like(self.coefficients))
        power.coefficients[0] = constant**s
        for n in range(1, self.monomials.degree + 1):
            for k in range(1, n + 1):
                weighted = self._part(k) * ((s * k - n + k) / (n * constant))
                self._add_product(power.coefficients, weighted, k, power._part(n - k), n - k)
        return power

    def _part(self, degree: int) -> np.ndarray:
        rows = self.monomials.of_degree[degree]
        return self.coefficients[rows[0] : rows[-1] + 1]

    def _add_product(
        self, total: np.ndarray, a: np.ndarray, a_degree: int, b: np.ndarray, b_degree: int
    ) -> None:
        """Add the product of two parts, each of one degree, looping over the shorter."""
        if a_degree > b_degree:
            a, a_degree, b, b_degree = b, b_degree, a, a_degree
        places = self.monomials.products[a_degree, b_degree]
        for row in np.flatnonzero(a.any(axis=1)):
            total[places[row]] += a[row] * b

    def exp(self) -> "Polynomial":
        """Return the exponential of a polynomial that has no constant term."""
        total = 0 * self + 1
        for n in range(self.monomials.degree, 0, -1):
            total = 1 + self * total / n
        return total

    def conj(self) -> Self:
        """Return the complex conjugate."""
        swapped = self.monomials.index(self.monomials.exponents[:, ::-1])
        return self._with(self.coefficients[swapped].conj())

    @property
    def real(self) -> Self:
        """The real part."""
        return (self + self.conj()) / 2

    @property
    def imag(self) -> Self:
        """The imaginary part."""
        return (self - self.conj()) / 2j


def one_planets_variables() -> tuple[Polynomial, Polynomial]:
    """Return X and Y as polynomials."""
    space = monomials(1)
    x, y = np.zeros((2, len(space), 1), complex)
    x[space.index(np.array([[1, 0], [0, 0]]))] = y[space.index(np.array([[0, 1], [0, 0]]))] = 1
    return Polynomial(space, x), Polynomial(space, y)


def pair_product(inner: Polynomial, outer: Polynomial, degree: int) -> Polynomial:
    """Multiply a polynomial in one planet's variables by one in another's."""
    space = monomials(2, degree)
    first = inner.coefficients[inner.monomials.index(space.exponents[..., :2])]
    second = outer.coefficients[outer.monomials.index(space.exponents[..., 2:])]
    return Polynomial(space, first * second)
