"""The averaged energy H, and the equations of motion that follow from it (eq. 6).

Turning all the orbits together changes nothing, so each term of H has as many conjugated factors
as plain ones. Hence ``H = conj(b) . A b``, where b lists the 969 monomials up to degree 3 in the
plain variables, and A is real and symmetric.
"""

from itertools import pairwise

import numpy as np

from .planets import VARIABLES
from .polynomials import exponents_up_to
from .terms import Terms

DEGREE = 6


def _basis() -> tuple[np.ndarray, list[slice]]:
    """Return the exponents of b, and its runs of one degree and one parity in Y: A's blocks."""
    exponents = exponents_up_to(DEGREE // 2, VARIABLES)
    block = 2 * exponents.sum(axis=1) + exponents[:, 1::2].sum(axis=1) % 2
    edges = np.unique(np.cumsum([0, *np.bincount(block)]))
    return exponents[np.argsort(block, kind="stable")], [slice(*ends) for ends in pairwise(edges)]


BASIS, _BLOCKS = _basis()
SIZE = len(BASIS)

# With a prime for each variable, a monomial is an integer, and monomials multiply as integers do.
_PRIMES = np.array([2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53])


def _codes(exponents: np.ndarray) -> np.ndarray:
    return np.prod(_PRIMES**exponents, axis=-1)


_CODES = _codes(BASIS)
_PLACE = np.zeros(_CODES.max() + 1, np.int16)
_PLACE[_CODES] = np.arange(SIZE)

LINEAR = _PLACE[_PRIMES]
"""The places in b of the variables themselves."""

_DEGREES = BASIS.sum(axis=1)
_FACTOR = BASIS.argmax(axis=1)
_COFACTOR = _PLACE[_CODES // _PRIMES[_FACTOR]]
_QUADRATIC, _CUBIC = (slice(*np.searchsorted(_DEGREES, [n, n + 1])) for n in (2, 3))
_BELOW_CUBIC = slice(_CUBIC.start)
# For each variable and each monomial below degree 3: their product, and the variable's power in it.
_RAISED = _PLACE[np.outer(_PRIMES, _CODES[_BELOW_CUBIC])]
_POWER = 1.0 + BASIS[_BELOW_CUBIC].T[..., None]


def add_terms(matrix: np.ndarray, terms: Terms) -> None:
    """Add one polynomial to A."""
    plain, conjugated = _codes(terms.exponents).T
    np.add.at(matrix, (_PLACE[conjugated], _PLACE[plain]), terms.coefficients[:, 0])


def add_products(matrix: np.ndarray, first: Terms, second: Terms, factor: float = 1.0) -> None:
    """Add to A the sum over the polynomials of ``factor * first * conj(second)``, to degree 6."""
    first_degrees, second_degrees = first.degrees, second.degrees
    first_codes, second_codes = _codes(first.exponents), _codes(second.exponents)
    for degree in np.unique(first_degrees):
        rows, columns = first_degrees == degree, second_degrees <= DEGREE - degree
        plain = np.outer(first_codes[rows, 0], second_codes[columns, 1])
        conjugated = np.outer(first_codes[rows, 1], second_codes[columns, 0])
        products = first.coefficients[rows] @ second.coefficients[columns].T
        np.add.at(matrix, (_PLACE[conjugated], _PLACE[plain]), factor * products)


def linear_system(matrix: np.ndarray, sigma: np.ndarray) -> np.ndarray:
    """Return M of Laplace and Lagrange's ``du/dt = i M u``, which is Phi_1 of eq. 6."""
    return -sigma[:, None] * matrix[np.ix_(LINEAR, LINEAR)]


def _monomials(state: np.ndarray) -> np.ndarray:
    b = np.empty((SIZE, state.shape[1]), complex)
    b[0], b[LINEAR] = 1, state
    for rows in (_QUADRATIC, _CUBIC):
        np.multiply(b[_COFACTOR[rows]], state[_FACTOR[rows]], out=b[rows])
    return b


class Hamiltonian:
    """H, from its matrix A and `Planets.sigma`. A state has the shape (16, dates)."""

    def __init__(self, matrix: np.ndarray, sigma: np.ndarray) -> None:
        self.sigma = sigma
        self.linear_system = linear_system(matrix, sigma)
        self._blocks = [np.ascontiguousarray(matrix[rows, rows]) for rows in _BLOCKS]

    @property
    def terms(self) -> int:
        """The number of monomials in eq. 6: one for each conjugated variable of each term of H."""
        return sum(
            int(np.count_nonzero(BASIS[rows], axis=1) @ np.count_nonzero(block, axis=1))
            for rows, block in zip(_BLOCKS, self._blocks, strict=True)
        )

    def _times(self, b: np.ndarray) -> np.ndarray:
        """Return A b. Since A is real, the real and imaginary parts are just more columns."""
        product = np.empty_like(b)
        for rows, block in zip(_BLOCKS, self._blocks, strict=True):
            np.matmul(block, b[rows].view(float), out=product[rows].view(float))
        return product

    def energy(self, state: np.ndarray) -> np.ndarray:
        """Return H."""
        b = _monomials(state)
        return (b.conj() * self._times(b)).real.sum(axis=0)

    def rates(self, state: np.ndarray, conjugate: np.ndarray | None = None) -> np.ndarray:
        """Return du/dt. `conjugate` stands for that of the state where the time is complex."""
        b = _monomials(state)
        lower = b[_BELOW_CUBIC].conj() if conjugate is None else _monomials(conjugate)[_BELOW_CUBIC]
        gradient = np.einsum("vmt,mt->vt", _POWER * self._times(b)[_RAISED], lower)
        return -1j * self.sigma[:, None] * gradient
