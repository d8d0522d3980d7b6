"""`LASKAR1986` against the tables of Laskar (1986)."""

from functools import cache

import astropy.units as u
import erfa
import numpy as np
import pytest
from numpy.polynomial.polynomial import polyval
from numpy.testing import assert_allclose

import astropy_bdl as bdl
from astropy_bdl import secular
from astropy_bdl.secular import LASKAR1986, System
from astropy_bdl.tables import laskar

from ..helpers import EMB, angle_gap, years

# Table 3: the t terms of k + ih and q + ip, times 1e10; then the share allowed.
TABLE_3 = {
    "mercury": (-552206151 + 143780476j, 65445517 - 127599238j, 5e-4),
    "venus": (31262529 - 36123807j, 138139141 - 40387970j, 5e-4),
    EMB: (-82273540 - 62033371j, -113462152 + 10183600j, 5e-4),
    "mars": (376295028 + 624615290j, 17131135 - 107996526j, 5e-4),
    "jupiter": (111977082 + 216186108j, -31351179 - 23437577j, 1e-3),
    "saturn": (-524323398 - 371623742j, 80165285 + 59460176j, 1e-3),
    "uranus": (18145856 - 74663156j, -12375589 - 11687971j, 1e-2),
    "neptune": (815372 + 7559591j, -78472 + 2570836j, 2e-2),
}
taylor = cache(LASKAR1986.taylor)


def khqp(table):
    return np.array([table[name] for name in "khqp"])


@cache
def first_order(**changes):
    masses = {name: changes.pop(name) for name in ("venus",) if name in changes}
    return System(masses, order=1, **changes)


def test_the_equations_have_as_many_terms_as_the_paper_says():
    assert LASKAR1986.terms == System().terms == 153_824


@pytest.mark.parametrize("body", TABLE_3)
def test_the_rates_of_table_3(body):
    z, zeta, allowed = TABLE_3[body]
    assert taylor(body).shape == (11, 5)
    _, k, h, q, p = taylor(body)[1] * 1e10
    assert abs(k + 1j * h - z) < allowed * abs(z)
    assert abs(q + 1j * p - zeta) < allowed * abs(zeta)


@pytest.mark.parametrize("body", laskar.SECULAR)
def test_table_5(body):
    table, t = np.array(laskar.SECULAR[body]) * 1e-10, np.linspace(-1, 1, 41)
    assert_allclose(taylor(body)[:2, 0], table[:2, 0], rtol=1e-13)
    assert taylor(body)[2, 0] == pytest.approx(table[2, 0], rel=0.06)
    assert_allclose(taylor(body)[3:, 1:], table[3:, 1:], atol=1e-6)
    found = khqp(secular.orbit(body, t * 10 * u.kyr, LASKAR1986))
    assert np.abs(found - polyval(t, table)[1:]).max() < 2e-5


@pytest.mark.parametrize("body", TABLE_3)
def test_the_series_sums_to_the_integration_and_starts_from_the_mean_elements(body):
    t = np.linspace(-0.2, 0.2, 9)
    found = khqp(secular.orbit(body, t * 10 * u.kyr, LASKAR1986))
    assert_allclose(found, polyval(t, taylor(body))[1:], atol=1e-9)
    # Simon et al. start from VSOP87, and the paper from VSOP82.
    mean, today = bdl.elements.mean(body, bdl.J2000), secular.orbit(body, bdl.J2000)[0]
    assert taylor(body)[0, 0] == pytest.approx(mean.mean_longitude.to_value(u.rad), abs=1e-5)
    assert_allclose(khqp(today), [mean.k, mean.h, mean.q, mean.p], atol=1e-7)


def test_the_classical_elements_of_mars_are_those_of_simon_et_al():
    time = years([1000, 2000, 3000])
    mean, found = bdl.elements.mean("mars", time), secular.orbit("mars", time, LASKAR1986)
    assert_allclose(found["e"], mean.e, atol=1e-6)
    for name in ("longitude_of_periapsis", "inclination", "longitude_of_node"):
        assert angle_gap(found[name], getattr(mean, name)) < 5


def test_table_8():
    time = years(2000 + np.linspace(-5000, 5000, 21))
    found = secular.earth(time, LASKAR1986, tides=False)
    table = bdl.precession.angles(time, model="laskar1986")
    assert np.abs(found["precession"] - table.p_A).max() < 0.3 * u.arcsec
    assert np.abs(found["obliquity"] - table.epsilon_A).max() < 0.3 * u.arcsec


def test_the_energy_and_the_angular_momentum_deficit_are_conserved():
    model = LASKAR1986._model
    state = model.orbits(np.linspace(-3e5, 2e5, 200), list(range(16)))
    energy = model.hamiltonian.energy(state)
    assert np.ptp(energy) < 1e-7 * abs(energy[0])

    orbits = [
        secular.orbit(body, np.linspace(-300, 200, 200) * u.kyr, LASKAR1986) for body in TABLE_3
    ]
    lost = [1 - np.sqrt(1 - orbit["e"] ** 2) * np.cos(orbit["inclination"]) for orbit in orbits]
    deficit = model.planets.actions @ np.array(lost)
    assert np.ptp(deficit) < 1e-7 * deficit[0]


def perihelion_rate(system, body):
    """In radians a year, from the integration."""
    before, after = secular.orbit(body, [-10, 10] * u.yr, system)["longitude_of_periapsis"]
    return (after - before).to_value(u.rad) / 20


def test_relativity_and_the_moon_turn_the_perihelia():
    whole, bare = first_order(), first_order(relativity=False, moon=False)
    mercury, earth = (
        perihelion_rate(whole, b) - perihelion_rate(bare, b) for b in ("mercury", EMB)
    )
    assert mercury * 100 * erfa.DR2AS == pytest.approx(42.98, abs=0.005)  # Einstein's
    assert earth == pytest.approx(186053e-12 + 3.192472e-7, rel=3e-4)


def test_the_first_order_misses_the_paper_where_the_second_matters():
    assert first_order().terms < 153_824 / 10
    _, k, h, _, _ = first_order().taylor("saturn")[1] * 1e10
    assert 0.1 < abs((k + 1j * h) / TABLE_3["saturn"][0] - 1) < 0.4


def test_a_heavier_venus_tilts_the_ecliptic_as_simon_et_al_say():
    """Their eq. 7 gives -286 arcsec a millennium in sin(pi) cos(Pi), which is 2q."""
    systems = first_order(), first_order(venus=408523.5 / 1.01)
    light, heavy = (secular.orbit("earth", 10 * u.yr, system)["q"][0] for system in systems)
    assert 2 * (heavy - light).value * 100 * erfa.DR2AS / 0.01 == pytest.approx(-286, abs=0.6)
