"""The shipped coefficients: the papers' numbers as modules, the long series as ``.npz`` files.

``vsop87a.npz`` to ``vsop87d.npz`` (Bretagnon and Francou 1988)
    A body's array has five rows of integers: variable, power of T, A and B in units of 1e-11,
    and the index of C in ``<body>.frequencies``.
``elp2000.npz`` (Chapront-Touzé and Chapront)
    ``ELP1`` to ``ELP36`` hold those files' columns as rows, in units of 1e-5, without B6 and
    the periods.
``de440.npz``, ``de431.npz`` (JPL)
    Every body from 1550 to 2650; the Sun and Jupiter to Pluto at other dates.
    `astropy_bdl.core.math.pieces` describes them.
``refit_planets.npz``, ``refit_moon.npz``
    This project's corrections; `astropy_bdl.core.ephemeris.corrected` describes them.
``delta_t.npz`` (Morrison, Stephenson, Hohenkerk and Zawilski, Table S15 of 2020)
    ``years`` bound the pieces; the rows of ``cubics`` are their coefficients in seconds, constant
    term first, in the fraction of the piece elapsed.
``secular.npz``
    The default secular system, as `astropy_bdl.core.secular.model.packed` lays it out.
``stars.npz`` (SIMBAD, as Swiss Ephemeris lists it)
    A row of ``values`` is a place in ICRS at J2000 in degrees, the motion to the east and north in
    mas/yr, the parallax in mas and the radial velocity in km/s; NaN is unknown. ``designations``
    has one for each row. ``names`` are proper names and further designations, of ``name_rows``.
``observatories.npz`` (the Minor Planet Center)
    ``codes``, ``names``, and ``places``, whose rows are the east longitude in degrees and the two
    parallax constants in Earth radii, or NaN. ``decimals`` is how many the constants have.
"""

import io
import zipfile
from pathlib import Path

import numpy as np

FOLDER = Path(__file__).parent


def load(name: str, *keys: str) -> list[np.ndarray]:
    """Read the named arrays of one table, each checked against its CRC."""
    path = FOLDER / f"{name}.npz"
    try:
        with zipfile.ZipFile(path) as table:
            members = [table.read(f"{key}.npy") for key in keys]
    except MemoryError:
        raise
    except Exception as error:  # zipfile has a different one for each kind of damage
        raise OSError(
            f"The table {path} is missing or damaged ({error}): reinstall astropy_bdl."
        ) from error
    return [np.lib.format.read_array(io.BytesIO(member), allow_pickle=False) for member in members]
