"""Fit the Moon to DE440 and DE422: ``python -m data.fit_moon``.

Each round solves for the constants and the extra terms together, then picks more terms.
"""

from collections.abc import Iterator

import erfa
import numpy as np

from astropy_bdl.core.ephemeris import refit
from astropy_bdl.core.ephemeris.refit import LunarConstants
from astropy_bdl.core.math.dates import Dates
from astropy_bdl.core.math.series import joined
from astropy_bdl.core.math.vectors import wrapped
from astropy_bdl.core.theories import elp2000
from astropy_bdl.tables import elp_constants as notice
from data import jpl, sources
from data.series_fit import SeriesFit, sample_years

ERAS = (
    (-4200, jpl.DE422_SPAN[0], 300),
    (jpl.DE422_SPAN[0], jpl.DE440_SPAN[0], 3000),
    (jpl.DE440_SPAN[0], 1570, 400),
    (1570, 1890, 2500),
    (1890, 2110, 12000),
    (2110, 2630, 4000),
    (2630, jpl.DE440_SPAN[1], 400),
    (jpl.DE440_SPAN[1], jpl.DE422_SPAN[1], 200),
    (jpl.DE422_SPAN[1], 8200, 1500),
)
# The error allowed, in arcseconds, at so many years from J2000: inside DE440, and outside.
ALLOWED_INSIDE = ([110, 160], [0.006, 0.025])
ALLOWED_OUTSIDE = ([450, 3000, 5000], [5.0, 8.0, 30.0])
ROUNDS = 40
ARGUMENTS_PER_ROUND = 14
DEGREE = 3
SMALLEST_CANDIDATE = 3e-5 * erfa.DAS2R
SLOWEST_CANDIDATE = 3.0  # radians a millennium; slower terms would mimic the polynomials
DERIVATIVE_PRECISION = 1e-3 * erfa.DAS2R
# The degree to which W1, W2, W3, T and the solar perigee are fitted.
ARGUMENT_DEGREES = (4, 4, 4, 3, 3)


def published_constants() -> LunarConstants:
    """Return the constants of the fit to DE200."""
    arguments = np.array(list(notice.ARGUMENTS.values()))
    return LunarConstants(arguments, np.array(elp2000.DE200), np.zeros((2, 3)))


def steps() -> Iterator[LunarConstants]:
    """Yield a small change of each free constant."""

    def step(field: str, index: int | tuple[int, int], size: float) -> LunarConstants:
        change = LunarConstants(*map(np.zeros_like, published_constants()))
        getattr(change, field)[index] = size
        return change

    for row, degree in enumerate(ARGUMENT_DEGREES):
        yield from (step("arguments", (row, k), 30.0**-k) for k in range(degree + 1))
    for name, size in {"Gamma": 1.0, "E": 1.0, "e_prime": 1.0, "G_prime": 1e9}.items():
        yield step("corrections", elp2000.Corrections._fields.index(name), size)
    yield from (step("tilt", (axis, k), 30.0**-k) for axis in range(2) for k in range(3))


def moved(constants: LunarConstants, change: LunarConstants, factor: float) -> LunarConstants:
    """Add a multiple of a change."""
    return LunarConstants(*(a + factor * b for a, b in zip(constants, change, strict=True)))


def misfit(
    constants: LunarConstants, precision: float, dates: Dates, target: np.ndarray
) -> np.ndarray:
    """Return the target less the theory: longitude, latitude and distance over a0."""
    spherical = erfa.p2s(erfa.rxp(constants.axes(dates), target) / elp2000.DISTANCE_UNIT_AU)
    return wrapped(np.column_stack(spherical) - constants.moon(precision).spherical(dates)[:, :3])


def candidates(variable: int) -> np.ndarray:
    """Return the multipliers of the arguments that a coordinate's extra terms may have."""
    parts = elp2000.lunar_terms(elp2000.shipped_files(), elp2000.DE200, SMALLEST_CANDIDATE)
    terms = joined(*parts)
    # Longitude and distance have the same symmetry, and so can borrow each other's arguments.
    rows = terms.multipliers[:, (terms.variable == 1) == (variable == 1)].T
    frequency = rows @ published_constants().fundamental[:, 1]
    return np.unique(rows[np.abs(frequency) > SLOWEST_CANDIDATE], axis=0)


def fit() -> tuple[LunarConstants, np.ndarray]:
    """Return the constants, and the extra terms as `core.ephemeris.refit` stores them."""
    years = sample_years(ERAS, seed=2)
    away = np.abs(years - 2000)
    in_de440 = jpl.within(jpl.DE440_SPAN, years)
    has_data = jpl.within(jpl.DE422_SPAN, years)
    allowed = np.where(
        in_de440, np.interp(away, *ALLOWED_INSIDE), np.interp(away, *ALLOWED_OUTSIDE)
    )
    weight = 1 / (allowed * erfa.DAS2R)
    dates = jpl.dates_of(years[has_data])
    target = jpl.orbit("moon", dates)[:, :3]

    def columns_at(constants: LunarConstants) -> np.ndarray:
        """Return by (variable, sample): the misfit, then its fall with each step."""
        rough = misfit(constants, DERIVATIVE_PRECISION, dates, target)
        falls = [
            rough - misfit(moved(constants, step, 1), DERIVATIVE_PRECISION, dates, target)
            for step in steps()
        ]
        # Where there are no data the extra terms are drawn to zero, so that they cannot run away.
        columns = np.zeros((3, len(years), 1 + len(falls)))
        columns[:, has_data] = np.transpose(
            [misfit(constants, refit.MOON_PRECISION, dates, target), *falls]
        )
        return columns

    def solve(columns: np.ndarray) -> np.ndarray:
        weighted = np.vstack(columns * weight[:, None])
        return np.linalg.lstsq(weighted[:, 1:], weighted[:, 0], rcond=None)[0]

    def improved(constants: LunarConstants, factors: np.ndarray) -> LunarConstants:
        for step, factor in zip(steps(), factors, strict=True):
            constants = moved(constants, step, factor)
        return constants

    constants = published_constants()
    for _ in range(2):
        constants = improved(constants, solve(columns_at(constants)))

    multipliers = [candidates(variable) for variable in range(3)]
    t = (years - 2000) / 1000
    series = [SeriesFit(m @ constants.fundamental, t, weight, DEGREE) for m in multipliers]
    columns = left = columns_at(constants)
    for _ in range(ROUNDS):
        residuals = left @ np.append(1, -solve(left))
        for one, residual in zip(series, residuals, strict=True):
            one.grow(residual[:, None], ARGUMENTS_PER_ROUND)
        left = np.array([one.solve(part)[1] for one, part in zip(series, columns, strict=True)])
    constants = improved(constants, solve(left))

    final = np.zeros((len(years), 3))
    final[has_data] = misfit(constants, refit.MOON_PRECISION, dates, target)
    rows = []
    for variable, one in enumerate(series):
        one.replace_arguments(multipliers[variable] @ constants.fundamental)
        amplitudes = one.solve(final[:, [variable]])[0][:, 0]
        for (candidate, power), amplitude in zip(one.terms, amplitudes, strict=True):
            rows.append([variable, power, amplitude.real, amplitude.imag])
            rows[-1].extend(multipliers[variable][candidate])
    return constants, np.array(rows).T


if __name__ == "__main__":
    fitted, extra_terms = fit()
    np.savez_compressed(sources.TABLES / "refit_moon.npz", terms=extra_terms, **fitted._asdict())
