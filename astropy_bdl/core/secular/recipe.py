"""What a system is made of. This module is light, so that naming a system loads nothing."""

from typing import NamedTuple

from ...tables import laskar
from ...tables.simon_precession import IAU_1976_MASSES

NAMES = tuple(laskar.INITIAL_VALUES)
MASS_RATIOS = tuple(IAU_1976_MASSES[name] for name in NAMES)


class Recipe(NamedTuple):
    """The Sun's mass over each planet's, and the effects to include."""

    mass_ratios: tuple[float, ...] = MASS_RATIOS
    order: int = 2
    relativity: bool = True
    moon: bool = True
    great_inequality: bool = True
