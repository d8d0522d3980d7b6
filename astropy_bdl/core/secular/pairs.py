"""The energy of two planets' interaction, as a Fourier series in their mean longitudes.

In canonical heliocentric variables it is ``h = -G m m' / Delta + p . p'``. Each coefficient is
sampled in psi, the inner mean longitude less the outer, so no Laplace coefficients are needed.
"""

from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

from . import ellipse
from .planets import G, Planets, variables_of
from .polynomials import DEGREE, Polynomial, charges, monomials, pair_product
from .recipe import NAMES
from .terms import Terms

PAIRS = tuple(combinations(range(len(NAMES)), 2))


class Harmonics(NamedTuple):
    """The factors ``h_k`` of some harmonics ``exp(i k . lambda)``."""

    k: np.ndarray
    """Of shape (harmonics, 8)."""
    h: Terms
    """A polynomial for each harmonic."""
    slope: Terms
    """``k . dh/dLambda``, with the same monomials."""


class Pair:
    """The expansion of h for an inner and an outer planet, up to a degree."""

    def __init__(self, planets: Planets, inner: int, outer: int, degree: int = DEGREE) -> None:
        self.members = [inner, outer]
        self.variables = variables_of(inner, outer)
        self._exponents = monomials(2, degree).exponents
        self._actions = planets.actions[self.members]
        axes = planets.axes[self.members]
        alpha = axes[0] / axes[1]
        self._samples = samples = _samples_needed(alpha)
        # The Fourier coefficients are real, so half a turn of psi tells all.
        psi = 2 * np.pi / samples * np.arange(samples // 2 + 1)

        def spectrum(polynomial: Polynomial) -> np.ndarray:
            return np.fft.hfft(polynomial.coefficients, samples) / samples

        attraction = -G * planets.masses[inner] * planets.masses[outer] / axes[1]
        self._direct, self._direct_by_alpha = (
            attraction * spectrum(part) for part in _inverse_distance(alpha, psi, degree)
        )
        momenta = _scalar_product(ellipse.momentum(), psi, degree)
        self._indirect = np.prod(self._actions / axes) * spectrum(momenta)

    def mean(self) -> tuple[Terms, Terms]:
        """Return the mean of h over both longitudes, and its derivatives by the two Lambdas."""
        h, by_actions = self._select(0, np.array([0]))
        return h, h.having(np.hstack(by_actions))

    def harmonics(self, charge: int) -> tuple[Harmonics, dict[int, Harmonics]]:
        """Return the harmonics whose k sum to minus `charge`, with one of each k and -k.

        First come those with both longitudes, and then, by planet, those with only one.
        """
        highest = self._samples // 2 - DEGREE - 1
        k_inner = np.arange(-highest if charge else 1, highest + 1)
        mutual = self._harmonics(charge, k_inner[(k_inner != 0) & (k_inner != -charge)])
        alone = zip(self.members, (-charge, 0), strict=True) if charge else ()
        return mutual, {planet: self._harmonics(charge, np.array([k])) for planet, k in alone}

    def _harmonics(self, charge: int, k_inner: np.ndarray) -> Harmonics:
        k_outer = -charge - k_inner
        k = np.zeros((len(k_inner), len(NAMES)))
        k[:, self.members] = np.column_stack([k_inner, k_outer])
        h, (by_inner, by_outer) = self._select(charge, k_inner)
        return Harmonics(k, h, h.having(k_inner * by_inner + k_outer * by_outer))

    def _select(self, charge: int, k_inner: np.ndarray) -> tuple[Terms, list[np.ndarray]]:
        """Return h for some harmonics of one charge, and the coefficients of each dh/dLambda."""
        rows = np.flatnonzero(charges(self._exponents) == charge)
        exponents = self._exponents[rows]
        of_inner, of_outer = exponents[..., :2], exponents[..., 2:]
        # A monomial holds exp(-i lambda) once for each unit of its charge.
        cells = rows[:, None], (k_inner + charges(of_inner)[:, None]) % self._samples
        direct, indirect = self._direct[cells], self._indirect[cells]
        by_alpha, h = self._direct_by_alpha[cells], direct + indirect

        # With the canonical variables fixed, a goes as Lambda**2, and X and Y as Lambda**-0.5.
        through_axes = 2 * by_alpha - indirect, -2 * direct - 2 * by_alpha - indirect
        by_actions = [
            (through_axis - own.sum(axis=(1, 2))[:, None] * h / 2) / action
            for through_axis, own, action in zip(
                through_axes, (of_inner, of_outer), self._actions, strict=True
            )
        ]
        return Terms.of(self.variables, exponents, h), by_actions


def _samples_needed(alpha: float) -> int:
    """Return enough samples of psi for harmonics that fall as powers of the ratio of the axes."""
    return 32 if alpha < 0.06 else 64 if alpha < 0.3 else 128 if alpha < 0.56 else 256


def _scalar_product(vector: ellipse.Vector, psi: np.ndarray, degree: int) -> Polynomial:
    """Return the scalar product of the two planets' positions, or of their momenta."""
    in_plane = pair_product(vector.U, vector.U.conj(), degree) * np.exp(1j * psi)
    return in_plane.real + pair_product(vector.V, vector.V, degree)


@cache
def _radii_squared(degree: int) -> tuple[Polynomial, Polynomial]:
    square = ellipse.radius_squared()
    one = 0 * square + 1
    return pair_product(square, one, degree), pair_product(one, square, degree)


def _inverse_distance(alpha: float, psi: np.ndarray, degree: int) -> tuple[Polynomial, Polynomial]:
    """Return the outer axis over the distance Delta, and alpha times its derivative by alpha."""
    inner, outer = _radii_squared(degree)
    cross = alpha * _scalar_product(ellipse.position(), psi, degree)
    distance_squared = alpha**2 * inner + outer - 2 * cross
    inverse_cube = distance_squared**-1.5
    return distance_squared * inverse_cube, (cross - alpha**2 * inner) * inverse_cube
