"""Fit the Sun and the planets to DE440 and DE422: ``python -m data.fit_planets``."""

import numpy as np

from astropy_bdl.core.ephemeris import refit
from astropy_bdl.core.math.series import PoissonSeries, Terms
from astropy_bdl.core.theories import axes, vsop87
from astropy_bdl.core.theories.mean_elements import EMB
from astropy_bdl.tables.simon_precession import IERS_1992_MASSES
from data import jpl, sources
from data.series_fit import SeriesFit, sample_years

# For each body: the worst error aimed at over 1900-2100, in km, and the highest frequency tried
# beside its own, in radians a millennium.
AIMS = {
    "sun": (1.0, 2000),
    "mercury": (2.0, 0),
    "venus": (1.5, 12000),
    EMB: (0.8, 14000),
    "mars": (2.0, 12000),
    "jupiter": (15.0, 4000),
    "saturn": (30.0, 3000),
    "uranus": (60.0, 2000),
    "neptune": (100.0, 2000),
    "pluto": (300.0, 1500),
}
ERAS = (
    (-4200, jpl.DE422_SPAN[0], 400),
    (jpl.DE422_SPAN[0], jpl.DE440_SPAN[0], 3000),
    (jpl.DE440_SPAN[0], 1560, 300),
    (1560, 1890, 3000),
    (1890, 2110, 3000),
    (2110, 2640, 5000),
    (2640, jpl.DE440_SPAN[1], 300),
    (jpl.DE440_SPAN[1], jpl.DE422_SPAN[1], 300),
    (jpl.DE422_SPAN[1], 8200, 2000),
)
DEGREE = 5
MOST_TERMS = 1200
SUN_PRECISION_AU = 2e-11


def starting_sun() -> Terms:
    """Return the Sun's motion from VSOP87A and newer masses, less the terms that do not matter."""
    terms = vsop87.barycentric_sun(IERS_1992_MASSES)
    return terms[np.abs(terms.amplitude) >= SUN_PRECISION_AU]


def misfit(body: str, years: np.ndarray, sun: Terms) -> np.ndarray:
    """Return JPL less the theory in km, on the dynamical ecliptic."""
    dates = jpl.dates_of(years)
    target = jpl.orbit(body, dates)[:, :3] @ axes.DYNAMICAL_ECLIPTIC.T
    if body == "pluto":
        # Standish's Pluto lacks the Sun's reflex motion, so it is taken to be barycentric.
        theory = refit.standish_pluto(dates)[:, :3] - PoissonSeries(sun)(dates)[:, :3]
    else:
        terms = sun if body == "sun" else vsop87.shipped_terms("A", body)
        theory = PoissonSeries(terms)(dates)[:, :3]
    return (target - theory) / jpl.KM


def candidates(body: str, sun: Terms) -> np.ndarray:
    """Return the frequencies that the fit may use."""
    grid = np.arange(0, AIMS[body][1] + 1, 2.0)
    if body == "pluto":
        return np.union1d(grid, np.arange(0, 300, 0.5))
    terms = sun if body == "sun" else vsop87.shipped_terms("A", body)
    return np.union1d(grid, terms.argument[0])


def fit(body: str, sun: Terms) -> Terms:
    """Return a body's corrections, given the Sun's motion as it is so far known."""
    years = sample_years(ERAS, seed=1)
    in_de440 = jpl.within(jpl.DE440_SPAN, years)
    in_de422 = jpl.within(jpl.DE422_SPAN, years)
    # Where there are no data the correction is drawn to zero, which keeps it from running away.
    has_data = in_de440 if body == "sun" else in_de422
    values = np.zeros((len(years), 3))
    values[has_data] = misfit(body, years[has_data], sun)

    size = np.linalg.norm(values, axis=1)
    away = np.abs(years - 2000)
    allowed = AIMS[body][0] * np.interp(away, [110, 160], [1, 2.4])
    # Outside DE440, the allowed error follows the theory's own at that distance from J2000.
    order = np.argsort(away)
    own_error = np.empty(len(years))
    own_error[order] = np.maximum.accumulate(size[order])
    allowed[~in_de440] = own_error[~in_de440] * np.where(has_data[~in_de440], 0.3, 1)

    frequencies = candidates(body, sun)
    series = SeriesFit(np.outer(frequencies, [0, 1]), (years - 2000) / 1000, 1 / allowed, DEGREE)
    residuals = values
    while len(series.terms) < MOST_TERMS:
        series.grow(residuals, 12)
        amplitudes, residuals = series.solve(values)
        worst = (np.linalg.norm(residuals, axis=1) / allowed)[in_de440].max()
        if worst < 1:
            break
    print(f"{body}: {len(series.terms)} terms a coordinate, {worst:.2f} of the error aimed at")
    candidate, power = np.repeat(series.terms, 3, axis=0).T
    variable = np.tile(range(3), len(series.terms))
    return Terms(variable, power, amplitudes.ravel() * jpl.KM, frequencies[None, candidate])


def fit_all() -> None:
    """Write the table."""
    sun = starting_sun()
    sun = Terms.sum(sun, fit("sun", sun))
    fitted = {"sun": sun} | {body: fit(body, sun) for body in AIMS if body != "sun"}
    arrays = {
        body: np.array([t.variable, t.power, t.amplitude.real, t.amplitude.imag, t.argument[0]])
        for body, t in fitted.items()
    }
    np.savez_compressed(sources.TABLES / "refit_planets.npz", **arrays)


if __name__ == "__main__":
    fit_all()
