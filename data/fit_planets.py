"""Fit the corrections of Mercury to Mars to DE431: ``python -m data.fit_planets``."""

import numpy as np

from astropy_bdl.core.ephemeris import corrected
from astropy_bdl.core.math.series import PoissonSeries
from astropy_bdl.core.theories import axes, vsop87
from astropy_bdl.core.theories.mean_elements import EMB
from data import jpl, sources
from data.series_fit import SeriesFit, allowed_error, sample_years

# The worst error aimed at, in km, at the ends of the span.
AIMS = {"mercury": 50, "venus": 22, EMB: 19, "mars": 50}
SAMPLES = 40000
MOST_ROUNDS = 24
ARGUMENTS_PER_ROUND = 60


def fit(body: str) -> np.ndarray:
    """Return a body's corrections, as `core.ephemeris.corrected` stores them."""
    years = sample_years(SAMPLES, seed=1)
    dates, theory = jpl.dates_of(years), corrected.shortened_vsop87(body)
    target = jpl.faded_de431(body, dates)[:, :3] @ axes.DYNAMICAL_ECLIPTIC.T
    values = target - PoissonSeries(theory)(dates)[:, :3]
    allowed = allowed_error(years, np.array([0.6, 0.8, 1]) * AIMS[body] * jpl.KM)

    own = vsop87.shipped_terms("A", body).argument[0]
    # The great inequality of Jupiter and Saturn, among others, puts sidebands on the large terms.
    largest = theory.argument[0, np.argsort(-np.abs(theory.amplitude) * (theory.power == 0))]
    sidebands = np.add.outer(list(dict.fromkeys(largest))[:30], np.arange(-40, 41, 1.5))
    frequencies = np.unique(np.abs([*own, *sidebands.flat]))
    is_free = np.isin(frequencies, theory.argument[0])
    series = SeriesFit(np.outer(frequencies, [0, 1]), is_free, dates.millennia, 1 / allowed)
    residuals = values
    for _ in range(MOST_ROUNDS):
        series.grow(residuals, ARGUMENTS_PER_ROUND)
        residuals = series.residuals(values)
        worst = (np.linalg.norm(residuals, axis=1) / allowed)[np.abs(years - 2000) < 6000].max()
        print(f"{body}: {series}, {worst:.2f} of the error aimed at", flush=True)
        if worst < 1:
            break
    candidate, variable, power, amplitude = series.terms(values)
    return np.array([variable, power, amplitude.real, amplitude.imag, frequencies[candidate]])


if __name__ == "__main__":
    np.savez_compressed(sources.TABLES / "refit_planets.npz", **{body: fit(body) for body in AIMS})
