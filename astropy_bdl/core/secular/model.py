"""A system's equations with their solutions, each found when first needed."""

import threading
from collections import OrderedDict

import numpy as np

from ... import tables
from . import frequencies, generator, hamiltonian, taylor
from .generator import Equations
from .orbits import Modes, orbits
from .planets import EARTH, MARS, Planets, from_canonical, variables_of
from .recipe import MASS_RATIOS, Recipe
from .spin import spin

MODELS_KEPT = 4

_recent: OrderedDict[Recipe, "Model"] = OrderedDict()
_lock = threading.Lock()


def packed(equations: Equations) -> dict[str, np.ndarray]:
    """Return the arrays of ``tables/secular.npz``."""
    places = np.nonzero(np.triu(equations.matrix))
    return {
        "axes": equations.planets.axes,
        "places": np.array(places, np.int16),
        "coefficients": equations.matrix[places],
        "second_order_share": np.array(equations.second_order_share),
    }


def shipped() -> Equations:
    """Return the equations of the default recipe, as `generator.generate` gave them."""
    axes, (rows, columns), coefficients, share = tables.load(
        "secular", "axes", "places", "coefficients", "second_order_share"
    )
    matrix = np.zeros((hamiltonian.SIZE, hamiltonian.SIZE))
    matrix[rows, columns] = matrix[columns, rows] = coefficients
    return Equations(Planets(1 / np.array(MASS_RATIOS), axes), matrix, float(share))


class Model:
    """The equations of a recipe, and the orbits and the Earth's spin that follow from them."""

    def __init__(self, recipe: Recipe) -> None:
        self.recipe = recipe
        equations = shipped() if recipe == Recipe() else generator.generate(recipe)
        self.planets, self.second_order_share = equations.planets, equations.second_order_share
        self.hamiltonian = hamiltonian.Hamiltonian(equations.matrix, self.planets.sigma)
        self.orbits = orbits(self.hamiltonian)
        self.spins = {tides: spin(self.hamiltonian, self.orbits, tides) for tides in (False, True)}

    def elements(self, planet: int, years: np.ndarray) -> np.ndarray:
        """Return the rows k, h, q and p."""
        x, y = self.orbits(years, variables_of(planet))
        z, zeta = from_canonical(x, y)
        return np.array([z.real, z.imag, zeta.real, zeta.imag])

    def seasons(self, years: np.ndarray, has_tides: bool) -> np.ndarray:
        """Return the Earth's e, obliquity, perihelion from the moving equinox, and precession."""
        k, h, _, _ = self.elements(EARTH, years)
        precession, obliquity = self.spins[has_tides](years, [0, 1])
        return np.array([np.hypot(k, h), obliquity, np.arctan2(h, k) + precession, precession])

    def taylor(self, planet: int) -> np.ndarray:
        """Return a planet's polynomials, as Table 5 has them."""
        rate = generator.longitude_rate(self.planets, planet, self.recipe.relativity)
        table = taylor.taylor(self.hamiltonian, rate, planet)
        if planet == MARS and self.recipe.order == 2:
            table[2, 0] += taylor.mars_acceleration()
        return table

    def frequencies(self) -> np.ndarray:
        """Return the rows g and s, in radians per year."""
        return frequencies.frequencies(Modes(self.hamiltonian.linear_system), self.orbits)


def model_of(recipe: Recipe) -> Model:
    """Return a recipe's model. The last few are kept, so that an unpickled system finds its own."""
    with _lock:
        _recent[recipe] = model = _recent.pop(recipe, None) or Model(recipe)
        if len(_recent) > MODELS_KEPT:
            _recent.popitem(last=False)
        return model
