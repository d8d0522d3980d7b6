"""Print the tables of docs/accuracy.md and draw its plot: ``python -m data.measure_accuracy``."""

import warnings
from pathlib import Path

import astropy.units as u
import erfa
import matplotlib.pyplot as plt
import numpy as np
from astropy import coordinates
from astropy.time import Time

import astropy_bdl as bdl
from astropy_bdl.core.ephemeris.models import BODIES, EPHEMERIDES
from astropy_bdl.core.sky.apparent import apparent_position
from astropy_bdl.core.theories.mean_elements import EMB
from data import jpl
from data.series_fit import sample_years

PLOT = Path(__file__).parents[1] / "docs" / "accuracy.png"
TARGETS = [body for body in BODIES if body not in ("earth", EMB)]
DATES_PER_ERA = 5000
SEED = 440  # the fits use 1 and 2


def time_of(years: np.ndarray) -> Time:
    """Convert Julian epochs."""
    return Time(*jpl.dates_of(years).jd, format="jd", scale="tdb")


def errors(model: str, body: str, years: np.ndarray) -> np.ndarray:
    """Return the error of the apparent geocentric direction, in arcseconds."""
    if model == "built-in":
        place = coordinates.get_body(body, time_of(years))
    else:
        place = bdl.get_body(body, time_of(years), ephemeris=model)
    truth = apparent_position(jpl.EPHEMERIS, body, jpl.dates_of(years), None)
    return erfa.sepp(place.cartesian.xyz.value.T, truth) * erfa.DR2AS


def print_table(columns: dict[str, tuple[str, tuple[float, float]]]) -> None:
    """Print each body's worst error, in columns that have a model and an era."""
    print(f"\n| | {' | '.join(columns)} |\n|---|{'--:|' * len(columns)}")
    for body in TARGETS:
        cells = []
        for model, era in columns.values():
            has_it = body != "pluto" if model == "built-in" else body in EPHEMERIDES[model].bodies
            years = sample_years([(*era, DATES_PER_ERA)], SEED)
            cells.append(f"{float(f'{errors(model, body, years).max():.2g}'):g}" if has_it else "")
        print(f"| {body.title()} | {' | '.join(cells)} |", flush=True)


def print_states() -> None:
    """Print the worst errors of the Moon's and the Earth's geometric states."""
    for name in ("1900-2100", "1550-2650"):
        dates = jpl.dates_of(sample_years([(*jpl.ERAS[name], DATES_PER_ERA)], SEED))
        moon = EPHEMERIDES["refit"].orbit("moon", dates) - jpl.orbit("moon", dates)
        earth = EPHEMERIDES["refit"].barycentric("earth", dates) - jpl.barycentric("earth", dates)
        metres = np.linalg.norm([moon[:, :3], earth[:, :3], earth[:, 3:]], axis=2).max(1) * erfa.DAU
        speed = (metres[2] * u.m / u.day).to(u.mm / u.s)
        print(f"{name}: Moon {metres[0]:.0f} m; Earth {metres[1] / 1000:.1f} km, {speed:.1f}")


def draw() -> None:
    """Plot the worst error in each half century."""
    years = sample_years([(-2950, 2950, 118 * 100)], SEED)
    figure, panels = plt.subplots(1, 3, figsize=(10, 3.4), sharey=True, layout="constrained")
    styles = {"built-in": "tab:red", "published": "0.6", "refit": "tab:blue"}
    for panel, body in zip(panels, ("moon", "mars", "saturn"), strict=True):
        for model, colour in styles.items():
            worst = errors(model, body, years).reshape(118, -1).max(axis=1)
            label = "astropy, built-in" if model == "built-in" else f'astropy_bdl, "{model}"'
            panel.semilogy(years.reshape(118, -1).mean(axis=1), worst, color=colour, label=label)
        panel.axvspan(*jpl.DE440_SPAN, color="0.93")
        panel.set(title=body.title(), xlabel="year (DE440 shaded, else DE422)")
    panels[0].set_ylabel("worst error (arcseconds)")
    figure.legend(handles=panels[0].lines, loc="outside upper center", ncols=3, frameon=False)
    figure.savefig(PLOT, dpi=100)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    for ephemeris in ("refit", "published", "built-in"):
        print_table({name: (ephemeris, era) for name, era in jpl.ERAS.items()})
    print_table({name: (name, (1800, 2050)) for name in ("simon1994", "standish", "standish-long")})
    print_states()
    draw()
