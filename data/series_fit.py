"""Weighted least squares for Poisson terms whose arguments are picked greedily."""

from collections.abc import Sequence

import numpy as np
from numpy.polynomial import legendre
from numpy.polynomial.polynomial import polyval

from astropy_bdl.core.math.dates import TURN
from data import jpl

DEGREE = 6
RIDGE = 1e-7  # on columns of unit length; it keeps large terms from cancelling one another
HALF_SPAN = 6.1  # millennia
# Arguments this close, in radians a millennium, explain the same signal: a round takes one.
NEIGHBOURS = 3.0
_CANDIDATES_PER_BLOCK, _SAMPLES_PER_BLOCK = 256, 256


def sample_years(count: int, seed: int) -> np.ndarray:
    """Return years to fit on: more at the ends, where powers of t stray, and a few beyond."""
    eras = [(-8000, -4050, 0.02), (-4050, -3500, 0.1), (-3500, 7500, 0.76)]
    eras += [(7500, 8050, 0.1), (8050, 12000, 0.02)]
    return jpl.sample_years([(a, b, round(share * count)) for a, b, share in eras], seed)


def allowed_error(years: np.ndarray, inside: Sequence[float]) -> np.ndarray:
    """Interpolate errors given at 700, 3000 and 6000 years from J2000; beyond, allow far more."""
    logarithms = np.log([*inside, inside[-1], 300 * inside[-1]])
    return np.exp(np.interp(np.abs(years - 2000), [700, 3000, 6000, 6050, 10000], logarithms))


class SeriesFit:
    """Terms ``t**power * Re(amplitude * exp(i * argument))``, chosen from candidate arguments.

    Each row of `arguments` is a candidate's polynomial in `t`, in millennia. `weight` is one over
    each sample's allowed error. The candidates that `is_free` marks are preferred, since the theory
    already computes their sines.
    """

    def __init__(
        self, arguments: np.ndarray, is_free: np.ndarray, t: np.ndarray, weight: np.ndarray
    ) -> None:
        self._arguments, self._is_free, self._t = arguments, is_free, t
        self._weight = weight[:, None]
        # Envelopes, orthonormal on the samples, and their coefficients by (power, envelope).
        self._envelopes, upper = np.linalg.qr(
            legendre.legvander(t / HALF_SPAN, DEGREE) * self._weight
        )
        powers = [
            np.pad(legendre.leg2poly(row), (0, DEGREE))[: DEGREE + 1] for row in np.eye(DEGREE + 1)
        ]
        scale = HALF_SPAN ** -np.arange(DEGREE + 1.0)
        self._to_powers = (powers * scale).T @ np.linalg.inv(upper)
        self._degrees = np.full(len(arguments), -1)
        self._terms: list[tuple[int, int]] = []  # candidate and envelope
        self._blocks: list[np.ndarray] = []
        self._gram = np.empty((0, 0))

    def __str__(self) -> str:
        chosen = self._degrees >= 0
        return f"{len(self._terms)} terms, {(chosen & ~self._is_free).sum()} new arguments"

    def _gains(self, residuals: np.ndarray) -> np.ndarray:
        """Return how much of the residuals each (candidate, envelope) would explain alone."""
        products = (residuals * self._weight)[:, None, :] * self._envelopes[:, :, None]
        flat = products.reshape(len(self._t), -1).astype(np.float32)
        powers = np.vander(self._t, self._arguments.shape[1], increasing=True).T / TURN
        overlap = np.zeros((2, len(self._arguments), flat.shape[1]), np.float32)
        for first in range(0, len(self._arguments), _CANDIDATES_PER_BLOCK):
            rows = slice(first, first + _CANDIDATES_PER_BLOCK)
            for start in range(0, len(flat), _SAMPLES_PER_BLOCK):
                samples = slice(start, start + _SAMPLES_PER_BLOCK)
                turns = self._arguments[rows] @ powers[:, samples]
                angle = (turns - np.rint(turns)).astype(np.float32) * np.float32(TURN)
                overlap[0, rows] += np.cos(angle) @ flat[samples]
                overlap[1, rows] += np.sin(angle) @ flat[samples]
        return (overlap**2).reshape(2, -1, *products.shape[1:]).sum(axis=(0, 3))

    def grow(self, residuals: np.ndarray, count: int) -> None:
        """Add the terms of up to `count` arguments that explain most for what they cost."""
        added = np.arange(DEGREE + 1) - self._degrees[:, None]
        is_new = (self._degrees < 0) & ~self._is_free
        cost = np.maximum(added, 1) + 1 + 3 * is_new[:, None]
        merit = (self._gains(residuals) * (added > 0)).cumsum(axis=1) / cost
        best, frequency = merit.max(axis=1), np.abs(self._arguments[:, 1])
        # A strong signal leaks into its neighbours and into the noise, so weak ones wait.
        floor = max(best.max() / 300, 3 * np.median(best))
        chosen: list[int] = []
        while len(chosen) < count and best.max() > floor:
            chosen.append(int(best.argmax()))
            distance = np.abs(frequency - frequency[chosen[-1]])
            best[best < best.max() * (NEIGHBOURS / np.maximum(distance, 1e-9)) ** 2] = 0
        new = [(k, p) for k in chosen for p in range(self._degrees[k] + 1, merit[k].argmax() + 1)]
        self._degrees[chosen] = merit[chosen].argmax(axis=1)
        if new:
            self._append(new)

    def _append(self, new: list[tuple[int, int]]) -> None:
        candidate, envelope = np.array(new).T
        distinct, index = np.unique(candidate, return_inverse=True)
        waves = np.exp(-1j * polyval(self._t, self._arguments[distinct].T)).T
        columns = np.ascontiguousarray(waves[:, index] * self._envelopes[:, envelope]).view(float)
        self._blocks.append(columns)
        self._terms += new
        cross, own = np.split(self._project(columns), [len(self._gram)])
        self._gram = np.block([[self._gram, cross], [cross.T, own]])

    def _project(self, weighted: np.ndarray) -> np.ndarray:
        return np.vstack([block.T @ weighted for block in self._blocks])

    def _solve(self, values: np.ndarray) -> np.ndarray:
        normal = self._gram + RIDGE * np.eye(len(self._gram))
        return np.linalg.solve(normal, self._project(values * self._weight))

    def residuals(self, values: np.ndarray) -> np.ndarray:
        """Return what the terms leave of each column of `values`."""
        ends = np.cumsum([block.shape[1] for block in self._blocks])
        parts = zip(self._blocks, np.split(self._solve(values), ends[:-1]), strict=True)
        return values - sum(block @ part for block, part in parts) / self._weight

    def terms(self, values: np.ndarray) -> tuple[np.ndarray, ...]:
        """Return each term's candidate, column of `values`, power of t and amplitude."""
        solution = self._solve(values)
        amplitudes = np.zeros((len(self._arguments), values.shape[1], DEGREE + 1), complex)
        candidate, envelope = np.array(self._terms).T
        amplitudes[candidate, :, envelope] = solution[0::2] + 1j * solution[1::2]
        amplitudes = amplitudes @ np.triu(self._to_powers).T
        return *np.nonzero(amplitudes), amplitudes[amplitudes != 0]
