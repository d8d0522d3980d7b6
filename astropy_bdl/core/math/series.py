"""The evaluator of Poisson series that serves VSOP87, ELP 2000-82B and the refit."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeVar

import erfa
import numpy as np

from .dates import TURN, Dates

# A block's arrays stay in the processor's cache, and under the 128 kB from which the allocator
# asks the system for fresh pages.
ARGUMENTS_PER_BLOCK = 1000
PHASES_PER_BLOCK = 16000


class Rounding(NamedTuple):
    """Which arguments are summed in single precision, at a cost of 5e-7 of each one's size."""

    single_below: float  # the size that all its terms stay under: radians, au, or Moon distances
    at_millennia: float  # how far from J2000 the terms in t^p are judged


FINE = Rounding(single_below=2e-7, at_millennia=3.0)

AnyTerms = TypeVar("AnyTerms")


def joined(*parts: AnyTerms) -> AnyTerms:
    """Put terms of one class in one list. Each of its fields has a term along the last axis."""
    fields = zip(*(vars(part).values() for part in parts), strict=True)
    return type(parts[0])(*map(np.hstack, fields))


@dataclass(frozen=True)
class Terms:
    """Terms ``t**power * Re(amplitude * exp(i * argument(t)))``, t in Julian millennia.

    Row k of `argument` holds the coefficients of ``t**(k + 1)``; the constant phase is in the
    complex amplitude. Arguments with one frequency must be the same in every row.
    """

    variable: np.ndarray
    power: np.ndarray
    amplitude: np.ndarray
    argument: np.ndarray

    def __len__(self) -> int:
        return len(self.power)

    def __getitem__(self, keep: np.ndarray) -> "Terms":
        return Terms(
            self.variable[keep], self.power[keep], self.amplitude[keep], self.argument[:, keep]
        )

    def scaled(self, factor: float | np.ndarray) -> "Terms":
        """Multiply the amplitudes."""
        return replace(self, amplitude=self.amplitude * factor)

    @staticmethod
    def sum(*parts: "Terms") -> "Terms":
        """Add series, merging the terms that differ only in amplitude."""
        argument, amplitude = joined(*parts).by_argument()
        index, variable, power = np.nonzero(amplitude)
        return Terms(variable, power, amplitude[index, variable, power], argument[:, index])

    def by_argument(self, variables: int = 3) -> tuple[np.ndarray, np.ndarray]:
        """Return the distinct arguments, and the amplitudes by (argument, variable, power)."""
        frequency = self.argument[0]
        _, first, index = np.unique(np.abs(frequency), return_index=True, return_inverse=True)
        shape = (len(first), variables, self.power.max(initial=0) + 1)
        cell = np.ravel_multi_index((index, self.variable, self.power), shape)
        sign = np.sign(frequency)
        real, imaginary = (
            np.bincount(cell, part, minlength=int(np.prod(shape))).reshape(shape)
            for part in (self.amplitude.real, self.amplitude.imag * sign)
        )
        return self.argument[:, first] * sign[first], real + 1j * imaginary


class PoissonSeries:
    """Sums `Terms` and their time derivatives, with one sine and cosine for each argument."""

    def __init__(self, *groups: Terms, variables: int = 3, rounding: Rounding = FINE) -> None:
        self._variables = variables
        self._blocks = [block for terms in groups for block in _blocks(terms, variables, rounding)]

    def __call__(self, dates: Dates) -> np.ndarray:
        """Return shape (n, 2 * variables): the values, then their rates per day."""
        total = np.zeros((len(dates), 2 * self._variables))
        for start in range(0, len(dates), 1024):
            rows = slice(start, start + 1024)
            part = dates[rows]
            powers = np.vander(part.millennia, 10, increasing=True)
            for block in self._blocks:
                total[rows] += block(part, powers)
        return total


def _blocks(terms: Terms, variables: int, rounding: Rounding) -> Iterator["_Block"]:
    argument, amplitude = terms.by_argument(variables)
    powers = np.arange(amplitude.shape[2])
    size = np.abs(amplitude).max(axis=1)
    is_small = (size * rounding.at_millennia**powers).max(axis=1) < rounding.single_below
    # Sorted so, most blocks need no column for the higher powers.
    order = np.argsort(((size > 0) * powers).max(axis=1), kind="stable")
    for kind, chosen in ((_DoubleBlock, ~is_small), (_SingleBlock, is_small)):
        index = order[chosen[order]]
        for start in range(0, len(index), ARGUMENTS_PER_BLOCK):
            part = index[start : start + ARGUMENTS_PER_BLOCK]
            yield kind(argument[:, part], amplitude[part])


def _with_rates(argument: np.ndarray, amplitude: np.ndarray) -> np.ndarray:
    """Append the derivatives, which are Poisson series in the same arguments, as variables."""
    count, variables, powers = amplitude.shape
    both = np.zeros((count, 2 * variables, powers + len(argument) - 1), complex)
    both[:, :variables, :powers] = amplitude
    rates = both[:, variables:]
    rates[..., : powers - 1] = amplitude[..., 1:] * (np.arange(1, powers) / erfa.DJM)
    for k, coefficient in enumerate(argument):
        speed = 1j * (k + 1) * coefficient / erfa.DJM
        rates[..., k : k + powers] += speed[:, None, None] * amplitude
    return both


class _Block:
    """Some arguments of a series, with a column of weights for each variable and power of t."""

    dtype: type
    # How many powers of t of the arguments count in the rates.
    rate_degree: int | None

    def __init__(self, argument: np.ndarray, amplitude: np.ndarray) -> None:
        both = _with_rates(argument[: self.rate_degree], amplitude)
        variable, self.column_power = np.nonzero(both.any(axis=0))
        weights = both[:, variable, self.column_power]
        self.cosine_weights: np.ndarray = np.ascontiguousarray(weights.real, self.dtype)
        self.sine_weights: np.ndarray = np.ascontiguousarray(-weights.imag, self.dtype)
        self.column_to_variable = np.eye(both.shape[1])[variable]
        self.turn_polynomials = np.vstack([np.zeros(argument.shape[1]), argument / TURN])

    def __call__(self, dates: Dates, powers: np.ndarray) -> np.ndarray:
        columns = np.empty((len(dates), len(self.column_power)))
        step = PHASES_PER_BLOCK // len(self.cosine_weights)
        for start in range(0, len(dates), step):
            rows = slice(start, start + step)
            cosine, sine = self.waves(dates, powers[:, : len(self.turn_polynomials)], rows)
            columns[rows] = cosine @ self.cosine_weights + sine @ self.sine_weights
        return (columns * powers[:, self.column_power]) @ self.column_to_variable

    def waves(self, dates: Dates, powers: np.ndarray, rows: slice) -> tuple[np.ndarray, ...]:
        """Return the cosine and the sine of each argument at some of the dates."""
        raise NotImplementedError


class _SingleBlock(_Block):
    dtype = np.float32
    rate_degree = 1  # the drift of so small a term's frequency is negligible

    def waves(self, dates: Dates, powers: np.ndarray, rows: slice) -> tuple[np.ndarray, ...]:
        turns = powers[rows] @ self.turn_polynomials
        turns -= np.rint(turns)
        angle = turns.astype(np.float32)
        angle *= np.float32(TURN)
        return np.cos(angle), np.sin(angle, out=angle)


class _DoubleBlock(_Block):
    dtype = np.float64
    rate_degree = None

    def __init__(self, argument: np.ndarray, amplitude: np.ndarray) -> None:
        super().__init__(argument, amplitude)
        # As in `exact_turns`: whole turns leave before the day's fraction comes in.
        turns_per_day = self.turn_polynomials[1] / erfa.DJM
        self.exact_part = turns_per_day.astype(np.float32).astype(float)
        self.turn_polynomials[1] = (turns_per_day - self.exact_part) * erfa.DJM

    def waves(self, dates: Dates, powers: np.ndarray, rows: slice) -> tuple[np.ndarray, ...]:
        turns = dates.whole[rows, None] * self.exact_part
        turns -= np.rint(turns)
        turns += dates.fraction[rows, None] * self.exact_part
        turns += powers[rows] @ self.turn_polynomials
        turns -= np.rint(turns)
        # One tangent of the half angle costs less than a sine and a cosine.
        tangent = np.tan(np.pi * turns)
        one_plus_cosine = 2 / (1 + tangent * tangent)
        return one_plus_cosine - 1, tangent * one_plus_cosine
