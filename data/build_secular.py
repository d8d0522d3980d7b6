"""Generate the default secular system's coefficients: ``python -m data.build_secular``."""

import numpy as np

from astropy_bdl import tables
from astropy_bdl.core.secular.generator import generate
from astropy_bdl.core.secular.model import packed
from astropy_bdl.core.secular.recipe import Recipe

if __name__ == "__main__":
    np.savez_compressed(tables.FOLDER / "secular.npz", **packed(generate(Recipe())))
