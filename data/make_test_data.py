"""Write the JPL values that the tests compare with: ``python -m data.make_test_data``."""

from pathlib import Path

import numpy as np
from jplephem.excerpter import write_excerpt

from astropy_bdl.core.ephemeris.models import BODIES
from data import jpl
from data.series_fit import sample_years

FOLDER = Path(__file__).parents[1] / "tests" / "data"
DATES_PER_ERA = 150
EXCERPT_JD = (2460380.5, 2460440.5)  # 2024-03-11 to 2024-05-10


def write_states() -> None:
    """Write barycentric states at dates that the fits never saw: 150 in each of `jpl.ERAS`."""
    years = sample_years([(*era, DATES_PER_ERA) for era in jpl.ERAS.values()], seed=2026)
    jd = np.round(jpl.dates_of(years).days * 64) / 64 + 2451545
    states = {body: jpl.barycentric(body, jpl.Dates.from_jd(jd)) for body in BODIES}
    arrays = {body: state[:, :3] for body, state in states.items()}
    arrays |= {"jd_tdb": jd, "earth_velocity": states["earth"][:, 3:]}
    by_era = {key: np.array(np.split(array, len(jpl.ERAS))) for key, array in arrays.items()}
    np.savez_compressed(FOLDER / "jpl_positions.npz", **by_era)


def write_kernel_excerpt() -> None:
    """Write two months of DE440, for astropy to read."""
    kernel = jpl.de440_kernel()
    with (FOLDER / "jpl_de440_2024.bsp").open("w+b") as file:
        write_excerpt(kernel, file, *EXCERPT_JD, list(kernel.daf.summaries()))


if __name__ == "__main__":
    write_states()
    write_kernel_excerpt()
