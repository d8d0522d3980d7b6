"""The generator's steps, against the exact two-body formulae."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from astropy_bdl.core.math.kepler import Elements
from astropy_bdl.core.secular import generator, model, planets
from astropy_bdl.core.secular.pairs import Pair
from astropy_bdl.core.secular.polynomials import one_planets_variables
from astropy_bdl.core.secular.recipe import MASS_RATIOS, Recipe

PLANETS = planets.Planets(1 / np.array(MASS_RATIOS), planets.TABLE_AXES)
LONGITUDES = np.linspace(0, 2 * np.pi, 96, endpoint=False)


def exact_energy(system, members, state):
    """h on a grid of the two mean longitudes."""
    vectors = []
    for planet in members:
        z, zeta = planets.from_canonical(*state[planets.variables_of(planet)])
        values = system.axes[planet], LONGITUDES, z.real, z.imag, zeta.real, zeta.imag
        motion = Elements.from_equinoctial(*np.broadcast_arrays(*values)).state(system.mu[planet])
        mass = system.masses[planet]
        vectors.append((motion[:, :3], motion[:, 3:] * mass / (1 + mass)))
    (r, p), (other_r, other_p) = vectors
    distance = np.linalg.norm(r[:, None] - other_r, axis=-1)
    return -planets.G * system.masses[members].prod() / distance + p @ other_p.T


def exact_harmonics(system, members, state, k):
    spectrum = np.fft.fft2(exact_energy(system, members, state)) / len(LONGITUDES) ** 2
    return spectrum[tuple(k[:, members].astype(int).T)]


@pytest.fixture(scope="module")
def jupiter_and_saturn():
    return Pair(PLANETS, 4, 5)


@pytest.mark.parametrize("charge", range(5))
def test_the_harmonics_and_their_slopes_are_those_of_the_exact_energy(jupiter_and_saturn, charge):
    state = planets.INITIAL_STATE / 4
    mutual, alone = jupiter_and_saturn.harmonics(charge)
    for k, h, slope in (mutual, *alone.values()):
        low = np.abs(k).max(axis=1) <= 8
        expected = exact_harmonics(PLANETS, [4, 5], state, k[low])
        found = h.values(state[:, None], state[:, None].conj())[low, 0]
        assert_allclose(found, expected, atol=2e-5 * np.abs(expected).max())

        expected = 0
        for planet, step in ((4, 1e-5), (4, -1e-5), (5, 1e-5), (5, -1e-5)):
            scale = 1 + step * (np.arange(8) == planet)  # of Lambda
            moved = PLANETS._replace(axes=PLANETS.axes * scale**2)
            there = exact_harmonics(moved, [4, 5], state / np.sqrt(scale.repeat(2)), k[low])
            expected += k[low, planet] * there / (2 * step * PLANETS.actions[planet])
        found = slope.values(state[:, None], state[:, None].conj())[low, 0]
        assert_allclose(found, expected, atol=1e-4 * np.abs(expected).max())


@given(st.floats(-2, 2), st.floats(-1, 1), st.floats(-1, 1))
def test_powers_of_a_polynomial_multiply(s, a, b):
    x, y = one_planets_variables()
    g = 2 + a * x + b * (x * y.conj()).imag
    assert_allclose((g**s * g ** (1 - s)).coefficients, g.coefficients, atol=1e-12)


def test_the_shipped_coefficients_are_the_generators():
    found, shipped = generator.generate(Recipe()), model.shipped()
    assert_allclose(found.planets.axes, shipped.planets.axes, rtol=1e-13)
    assert found.second_order_share == pytest.approx(shipped.second_order_share)
    assert np.array_equal(found.matrix != 0, shipped.matrix != 0)
    # A few of the smallest coefficients are differences of far larger ones.
    scale = np.sqrt(np.abs(np.diag(shipped.matrix)))
    allowed = 1e-7 * np.abs(shipped.matrix) + 1e-12 * np.outer(scale, scale)
    assert np.all(np.abs(found.matrix - shipped.matrix) <= allowed)


def test_the_axes_that_give_table_2s_mean_motions_are_table_1s():
    axes = model.shipped().planets.axes
    assert_allclose(axes[:4], planets.TABLE_AXES[:4], rtol=1e-7)
    assert_allclose(axes[4:], planets.TABLE_AXES[4:], rtol=3e-5)
