"""The lunar theory ELP 2000-82B: its series, its constants and its evaluation."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import NamedTuple

import erfa
import numpy as np
from numpy.polynomial.polynomial import polyder, polyval

from ... import tables
from ...tables import elp_constants as notice
from ...tables import laskar
from ..math.dates import TURN, Dates, exact_turns
from ..math.series import FINE, PoissonSeries, Rounding, Terms, joined
from ..math.vectors import spherical_to_cartesian, with_inertial_velocity
from . import axes

FILES = tuple(f"ELP{number}" for number in range(1, 37))
A0_KM = notice.A0_M / 1000
# Table H was computed with the a0 that Laskar's eq. 29 quotes.
DISTANCE_UNIT_AU = laskar.MOON_AXIS_M / erfa.DAU

_M = notice.N_PRIME / notice.NU
_ALPHA = (_M * _M * notice.MU_PRIME) ** (1 / 3)

# The rows of `LunarTerms.multipliers` are Me, V, T, Ma, J, S, U, N, zeta, D, l', l, F. For each
# group of three files (section 2): the rows that its columns stand for, and its power of t.
_DELAUNAY = [9, 10, 11, 12]
_FIGURE = [8, *_DELAUNAY]
_TABLE_1 = [*range(8), 9, 11, 12]
_TABLE_2 = [*range(7), *_DELAUNAY]
LAYOUTS = (
    *((_DELAUNAY, 0), (_FIGURE, 0), (_FIGURE, 1)),
    *((_TABLE_1, 0), (_TABLE_1, 1), (_TABLE_2, 0), (_TABLE_2, 1)),
    *((_FIGURE, 0), (_FIGURE, 1), (_FIGURE, 0), (_FIGURE, 0), (_FIGURE, 2)),
)

Arguments = Mapping[str, Sequence[float]]  # W1, W2, W3, T, varpi_prime; arcseconds and centuries


class Corrections(NamedTuple):
    """Additions to the constants of section 6, in the notice's units."""

    nu: float
    Gamma: float
    E: float
    n_prime: float
    e_prime: float
    mu: float
    mu_prime: float
    G_prime: float

    def through(self, derivatives: np.ndarray) -> np.ndarray:
        """Return the change of a quantity with the derivatives B1 to B6 (Table G, first row)."""
        b1, b2, b3, b4, b5, b6 = derivatives
        return (
            (b1 + 2 / 3 * _ALPHA / _M * b5) * (self.n_prime - _M * self.nu) / notice.NU
            + (b2 * self.Gamma + b3 * self.E + b4 * self.e_prime) * erfa.DAS2R
            + b6 * self.mu
            + _M * _M / (3 * _ALPHA * _ALPHA) * b5 * self.mu_prime
        )

    @property
    def distance_scale(self) -> float:
        """The relative change of a0, which Table G adds for the distance."""
        masses = self.mu / (1 - notice.MU) + self.G_prime / notice.G_PRIME
        return (masses - 2 * self.nu / notice.NU) / 3


DE200 = Corrections(**notice.CORRECTIONS)


def corrected_arguments(corrections: Corrections, tidal_factor: float) -> dict[str, np.ndarray]:
    """Carry other corrections, and another tidal effect, into the polynomials of section 7."""
    change = Corrections(*np.subtract(corrections, DE200))
    arguments = {name: np.array(row) for name, row in notice.ARGUMENTS.items()}
    arguments["W1"][1] += change.nu
    arguments["T"][1] += change.n_prime
    for name, derivatives in notice.MOTION_DERIVATIVES.items():
        in_proportion = arguments[name][1] * change.nu / notice.NU
        arguments[name][1] += in_proportion + notice.NU * change.through(np.array(derivatives))
    for name, terms in notice.TIDAL.items():
        arguments[name][2:4] += (tidal_factor - 1) * np.array(terms)
    return arguments


def fundamental_arguments(arguments: Arguments) -> np.ndarray:
    """Return the 13 arguments' polynomials of degree 4, in radians and Julian millennia."""

    def padded(row: Sequence[float]) -> np.ndarray:
        return np.pad(np.array(row, float), (0, 5 - len(row)))

    w1, w2, w3, sun, perihelion = (padded(arguments[name]) for name in notice.ARGUMENTS)
    mercury, venus, *outer = map(padded, notice.PLANETS.values())
    zeta = w1 + padded((0, laskar.PRECESSION[1] / 100))
    delaunay = (w1 - sun + padded((erfa.TURNAS / 2,)), sun - perihelion, w1 - w2, w1 - w3)
    arcseconds = np.array([mercury, venus, sun, *outer, zeta, *delaunay])
    return arcseconds * 10.0 ** np.arange(5) * erfa.DAS2R


@dataclass(frozen=True)
class LunarTerms:
    """Like `Terms`, with each argument given as multiples of the 13 fundamental ones.

    The variables are longitude, latitude and distance over a0.
    """

    variable: np.ndarray
    power: np.ndarray
    amplitude: np.ndarray
    multipliers: np.ndarray

    def __getitem__(self, keep: np.ndarray) -> "LunarTerms":
        return LunarTerms(*(field[..., keep] for field in vars(self).values()))

    def with_arguments(self, fundamental: np.ndarray) -> Terms:
        """Substitute polynomials for the fundamental arguments."""
        polynomial = np.zeros((fundamental.shape[1], len(self.power)))
        # Not a matrix product: equal multipliers must give frequencies equal to the last bit.
        for multiplier, coefficients in zip(self.multipliers, fundamental, strict=True):
            polynomial += coefficients[:, None] * multiplier
        amplitude = self.amplitude * np.exp(1j * polynomial[0])
        return Terms(self.variable, self.power, amplitude, polynomial[1:])


@cache
def shipped_files() -> list[np.ndarray]:
    """Return each of the 36 files' columns as rows."""
    return [columns / 1e5 for columns in tables.load("elp2000", *FILES)]


def lunar_terms(
    files: Sequence[np.ndarray], corrections: Corrections, precision: float = 0.0
) -> tuple[LunarTerms, LunarTerms]:
    """Return the main problem and the perturbations, less the terms below `precision`."""
    parts = []
    for index, every_term in enumerate(files):
        group, variable = divmod(index, 3)
        rows, power = LAYOUTS[group]
        unit = 1 / A0_KM if variable == 2 else erfa.DAS2R
        printed = every_term[-1 if group else 4]
        is_kept = np.abs(printed) * unit >= precision * (1 - 1e-14)
        columns, printed = every_term[:, is_kept], printed[is_kept]
        count = len(printed)
        multipliers = np.zeros((13, count))
        multipliers[rows] = columns[: len(rows)]
        if group == 0:
            derivatives = np.pad(columns[5:], ((0, 11 - len(columns)), (0, 0)))
            amplitude = printed + corrections.through(derivatives)
            is_distance = variable == 2
            amplitude += is_distance * corrections.distance_scale * printed
            amplitude = amplitude * (1 + 0j if is_distance else -1j)
        else:
            amplitude = -1j * printed * np.exp(1j * np.radians(columns[-2])) * 10.0**power
        variables, powers = np.full(count, variable), np.full(count, power)
        parts.append(LunarTerms(variables, powers, amplitude * unit, multipliers))
    return joined(*parts[:3]), joined(*parts[3:])


class Moon:
    """The Moon's geocentric state, on the ecliptic of date from the departure point."""

    def __init__(
        self, mean_longitude: Sequence[float], *groups: Terms, rounding: Rounding = FINE
    ) -> None:
        self._series = PoissonSeries(*groups, rounding=rounding)
        constant, rate, *higher = mean_longitude
        self._turns_per_day = Fraction(str(float(rate))) / Fraction(erfa.TURNAS * erfa.DJC)
        self._rest = np.array([constant, 0.0, *higher]) * erfa.DAS2R
        self._rate = polyder(mean_longitude) * erfa.DAS2R / erfa.DJC

    @classmethod
    def from_theory(
        cls, main: LunarTerms, perturbations: LunarTerms, arguments: Arguments
    ) -> "Moon":
        """Follow section 4: only the main problem takes the whole polynomials."""
        fundamental = fundamental_arguments(arguments)
        return cls(
            arguments["W1"],
            main.with_arguments(fundamental),
            perturbations.with_arguments(fundamental[:, :2]),
        )

    def spherical(self, dates: Dates) -> np.ndarray:
        """Return longitude, latitude, distance over a0, and their rates."""
        state = self._series(dates)
        t = dates.centuries
        state[:, 0] += TURN * exact_turns(self._turns_per_day, dates) + polyval(t, self._rest)
        state[:, 3] += polyval(t, self._rate)
        return state

    def __call__(self, dates: Dates) -> np.ndarray:
        """Return the rectangular state in au, with the inertial velocity."""
        state = spherical_to_cartesian(self.spherical(dates)) * DISTANCE_UNIT_AU
        return with_inertial_velocity(state, axes.departure_point, dates)
