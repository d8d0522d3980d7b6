"""Write the JPL values that the tests compare with: ``python -m data.make_test_data``."""

from pathlib import Path

import numpy as np
from jplephem.excerpter import write_excerpt

from astropy_bdl.core.ephemeris.models import BODIES
from astropy_bdl.core.math.dates import Dates
from astropy_bdl.core.math.kepler import Elements, orbit_gm
from astropy_bdl.core.math.vectors import rotate_state
from astropy_bdl.core.theories.axes import DYNAMICAL_ECLIPTIC
from astropy_bdl.tables import laskar
from data import jpl

FOLDER = Path(__file__).parents[1] / "tests" / "data"
DE440_ERAS = [(1900, 2100, 150), (1550.1, 2649.9, 150)]
MILLENNIA = [(year, year + 1000, 40) for year in range(-4000, 8000, 1000)]
EXCERPT_JD = (2460380.5, 2460440.5)  # 2024-03-11 to 2024-05-10
# Laskar's Table 5 reaches 10,000 years either side of J2000.
AVERAGED_AT = (-8000, 12000)
AVERAGED_WITHIN_YEARS = 500


def unseen_dates(eras: list[tuple[float, float, int]]) -> Dates:
    """Return dates that no fit saw, and that one float holds exactly."""
    return Dates.from_days(np.round(jpl.dates_of(jpl.sample_years(eras, 2026)).days * 64) / 64)


def write_de440() -> None:
    """Write barycentric positions, and the Earth's velocity, by (era, date)."""
    dates = unseen_dates(DE440_ERAS)
    states = {body: jpl.barycentric(jpl.de440, body, dates) for body in BODIES}
    arrays = {body: state[:, :3] for body, state in states.items()}
    arrays |= {"jd_tdb": np.add(*dates.jd), "earth_velocity": states["earth"][:, 3:]}
    by_era = {key: np.array(np.split(array, len(DE440_ERAS))) for key, array in arrays.items()}
    np.savez_compressed(FOLDER / "jpl_positions.npz", **by_era)


def averaged_khqp(body: str, year: int) -> np.ndarray:
    """Return the osculating k, h, q and p of DE431, less their periodic terms."""
    x = np.linspace(-1, 1, 20001)
    state = jpl.de431(body, jpl.dates_of(year + AVERAGED_WITHIN_YEARS * x))
    elements = Elements.from_state(rotate_state(DYNAMICAL_ECLIPTIC, state), orbit_gm(body))
    # A parabola, since a plain mean would be moved by the curvature of the secular terms.
    return np.polynomial.polynomial.polyfit(x, np.transpose(elements[6:]), 2, w=1 - x * x)[0]


def write_de431() -> None:
    """Write geocentric positions in every millennium, and the inner planets' averaged elements."""
    dates = unseen_dates(MILLENNIA)
    states = {body: jpl.barycentric(jpl.de431, body, dates) for body in BODIES}
    earth = states.pop("earth")
    arrays = {body: (state - earth)[:, :3] for body, state in states.items()}
    for body in laskar.SECULAR:
        arrays[f"{body}.khqp"] = np.array([averaged_khqp(body, year) for year in AVERAGED_AT])
    np.savez_compressed(FOLDER / "de431_values.npz", jd_tdb=np.add(*dates.jd), **arrays)


def write_kernel_excerpt() -> None:
    """Write two months of DE440, for astropy to read."""
    kernel = jpl.de440_kernel()
    with (FOLDER / "jpl_de440_2024.bsp").open("w+b") as file:
        write_excerpt(kernel, file, *EXCERPT_JD, list(kernel.daf.summaries()))


if __name__ == "__main__":
    write_de440()
    write_de431()
    write_kernel_excerpt()
