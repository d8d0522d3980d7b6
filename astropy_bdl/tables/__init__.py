"""The shipped coefficients: the papers' numbers as modules, the long series as ``.npz`` files.

``vsop87a.npz`` to ``vsop87d.npz`` (Bretagnon and Francou 1988)
    A body's array has five rows of integers: variable, power of T, A and B in units of 1e-11,
    and the index of C in ``<body>.frequencies``.
``elp2000.npz`` (Chapront-Touzé and Chapront)
    ``ELP1`` to ``ELP36`` hold those files' columns as rows, in units of 1e-5, without B6 and
    the periods.
``refit_planets.npz``, ``refit_moon.npz``
    This project's corrections; `astropy_bdl.core.ephemeris.refit` describes them.
``delta_t.npz`` (Morrison, Stephenson, Hohenkerk and Zawilski, Table S15 of 2020)
    ``years`` bound the pieces; the rows of ``cubics`` are their coefficients in seconds, constant
    term first, in the fraction of the piece elapsed.
"""

from pathlib import Path

import numpy as np


def load(name: str, *keys: str) -> list[np.ndarray]:
    """Read the named arrays of one table."""
    with np.load(Path(__file__).with_name(f"{name}.npz"), allow_pickle=False) as table:
        return [table[key] for key in keys]
