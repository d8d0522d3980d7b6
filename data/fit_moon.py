"""Fit the corrections of the Moon to DE431: ``python -m data.fit_moon``.

The polynomials of ELP's arguments come first, then extra terms for each coordinate.
"""

import erfa
import numpy as np

from astropy_bdl.core.ephemeris import corrected
from astropy_bdl.core.math.dates import Dates
from astropy_bdl.core.math.series import joined
from astropy_bdl.core.math.vectors import wrapped
from astropy_bdl.core.theories import axes, elp2000
from astropy_bdl.tables import elp_constants as notice
from data import jpl, sources
from data.series_fit import HALF_SPAN, SeriesFit, allowed_error, sample_years

SAMPLES = 50000
# The errors aimed at in longitude, in arcseconds, for `allowed_error`; and each coordinate's share.
AIMS = np.array([0.5, 0.7, 1.1])
SHARES = (1.0, 0.7, 1.0)
MOST_ROUNDS = 24
ARGUMENTS_PER_ROUND = 60
# The degree to which W1, W2, W3 and T are fitted.
ARGUMENT_DEGREES = (4, 4, 4, 3)
DERIVATIVE_PRECISION = 1.0 * erfa.DAS2R
SMALLEST_CANDIDATE = 2e-4 * erfa.DAS2R
# Slow errors of the arguments put sidebands, in radians a millennium, on the largest terms.
SIDEBANDS = np.arange(-60, 61, 1.5)
TERMS_WITH_SIDEBANDS = 8


def misfit(arguments: np.ndarray, precision: float, dates: Dates, target: np.ndarray) -> np.ndarray:
    """Return the target less the theory: longitude, latitude and distance over a0."""
    theory = elp2000.Moon(arguments[0], corrected.shortened_elp2000(arguments, precision))
    return wrapped(target - theory.spherical(dates)[:, :3])


def fit_arguments(dates: Dates, target: np.ndarray, weight: np.ndarray) -> np.ndarray:
    """Return the five polynomials, by Gauss and Newton's method."""
    arguments = np.array(list(notice.ARGUMENTS.values()))
    free = [(row, k) for row, degree in enumerate(ARGUMENT_DEGREES) for k in range(degree + 1)]
    steps = np.zeros((len(free), *arguments.shape))
    for step, (row, k) in zip(steps, free, strict=True):
        step[row, k] = 30.0**-k

    def weighted(trial: np.ndarray, precision: float) -> np.ndarray:
        return (misfit(trial, precision, dates, target) * weight[:, None]).ravel()

    for _ in range(3):
        rough = weighted(arguments, DERIVATIVE_PRECISION)
        falls = [rough - weighted(arguments + step, DERIVATIVE_PRECISION) for step in steps]
        left = weighted(arguments, corrected.MOON_PRECISION)
        arguments += np.tensordot(
            np.linalg.lstsq(np.transpose(falls), left, rcond=None)[0], steps, 1
        )
    return arguments


def candidates(variable: int) -> np.ndarray:
    """Return the 14 multipliers of each argument that a coordinate's extra terms may have."""
    terms = joined(*elp2000.lunar_terms(elp2000.shipped_files(), elp2000.DE200))
    # Longitude and distance have the same symmetry, and so can borrow each other's arguments.
    terms = terms[(terms.variable == 1) == (variable == 1)]
    size = np.abs(terms.amplitude) * HALF_SPAN**terms.power
    own = np.pad(terms.multipliers.T, ((0, 0), (0, 1)))
    # The distance has a constant term, and so gives the sidebands of zero too.
    largest = own[np.argsort(-size * (terms.variable != 0))]
    sidebands = largest[:TERMS_WITH_SIDEBANDS, None] + np.outer(SIDEBANDS, np.eye(14)[-1])
    return np.unique(np.vstack([own[size >= SMALLEST_CANDIDATE], *sidebands]), axis=0)


def fit() -> dict[str, np.ndarray]:
    """Return the arrays that `core.ephemeris.corrected` reads."""
    years = sample_years(SAMPLES, seed=2)
    dates, is_inside = jpl.dates_of(years), np.abs(years - 2000) < 6000
    position = erfa.rxp(axes.departure_point(dates), jpl.faded_de431("moon", dates)[:, :3])
    target = np.column_stack(erfa.p2s(position / elp2000.DISTANCE_UNIT_AU))
    allowed = allowed_error(years, AIMS * erfa.DAS2R)
    some = slice(None, None, 5)
    arguments = fit_arguments(dates[some], target[some], 1 / allowed[some])
    values = misfit(arguments, corrected.MOON_PRECISION, dates, target)
    fundamental = corrected.fundamental_arguments(arguments)
    kept = np.abs(corrected.shortened_elp2000(arguments).argument[0])

    rows = []
    for variable, share in enumerate(SHARES):
        multipliers = candidates(variable)
        polynomials = multipliers @ fundamental
        is_free = np.isin(np.abs(polynomials[:, 1]).round(6), kept.round(6))
        series = SeriesFit(polynomials, is_free, dates.millennia, 1 / allowed)
        residuals = column = values[:, [variable]]
        for _ in range(MOST_ROUNDS):
            series.grow(residuals, ARGUMENTS_PER_ROUND)
            residuals = series.residuals(column)
            worst = np.abs(residuals[:, 0] / allowed / share)[is_inside].max()
            print(f"coordinate {variable}: {series}, {worst:.2f} of the error aimed at", flush=True)
            if worst < 1:
                break
        candidate, zero, power, amplitude = series.terms(column)
        fields = [zero + variable, power, amplitude.real, amplitude.imag]
        rows.append(np.vstack([*fields, multipliers[candidate].T]))
    return {"arguments": arguments, "terms": np.hstack(rows)}


if __name__ == "__main__":
    np.savez_compressed(sources.TABLES / "refit_moon.npz", **fit())
