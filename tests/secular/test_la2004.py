"""The default system against Laskar et al. (2004). These tests share one integration."""

import astropy.units as u
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from astropy_bdl import secular
from astropy_bdl.core.secular import frequencies

from ..helpers import REFERENCE

FILES = REFERENCE / "secular"
FLUX = u.W / u.m**2


def by_the_hour(e, obliquity, perihelion, latitude, longitude):
    """A day's mean sunlight over the solar constant, by adding up the Sun's altitudes."""
    hours = np.linspace(0, 2 * np.pi, 2000, endpoint=False)[:, None]
    distance = (1 - e**2) / (1 + e * np.cos(longitude + np.pi - perihelion))
    dec = np.arcsin(np.sin(obliquity) * np.sin(longitude))
    height = np.sin(latitude) * np.sin(dec) + np.cos(latitude) * np.cos(dec) * np.cos(hours)
    return height.clip(0).mean(axis=0) / distance**2


@pytest.mark.skipif(not FILES.is_dir(), reason="IMCCE's tables of La2004 are not at hand")
@pytest.mark.parametrize(
    ("kyr", "in_e", "in_mars", "in_obliquity", "in_sunlight"),
    [(100, 1e-4, 3e-4, 0.003, 0.15), (1000, 1e-3, 2e-3, 0.03, 1), (5000, 5e-3, 8e-3, 0.12, 6)],
)
def test_the_last_five_million_years(kyr, in_e, in_mars, in_obliquity, in_sunlight):
    earth, mars = (np.loadtxt(FILES / f"la2004_{name}_past.txt") for name in ("earth", "mars"))
    age, e, obliquity, perihelion = earth[earth[:, 0] >= -kyr].T
    found = secular.earth(age * u.kyr)
    assert np.abs(found["e"] - e).max() < in_e
    assert np.abs(found["climatic_precession"] - e * np.sin(perihelion)).max() < in_e
    assert np.abs(found["obliquity"] - obliquity * u.rad).max() < in_obliquity * u.deg
    assert np.abs(secular.orbit("mars", age * u.kyr)["e"] - mars[: len(age), 1]).max() < in_mars
    june = 1361 * by_the_hour(e, obliquity, perihelion, np.radians(65), np.pi / 2)
    sunlight = secular.insolation(age * u.kyr, 65 * u.deg, 90 * u.deg).to_value(FLUX)
    assert np.abs(sunlight - june).max() < in_sunlight


def test_june_at_65_north_today_at_the_last_glacial_maximum_and_in_the_eemian():
    found = secular.insolation([0, -21, -127] * u.kyr, 65 * u.deg, 90 * u.deg)
    assert_allclose(found.to_value(FLUX), [477.94, 469.58, 548.83], atol=0.1)  # from La2004


def test_the_frequencies_of_their_table_3(monkeypatch):
    monkeypatch.setattr(frequencies, "SPAN_YEARS", -8e6)  # data/measure_secular.py takes all 20
    g, s = (rates.to_value(u.arcsec / u.yr) for rates in secular.System().frequencies())
    assert_allclose(g, [5.59, 7.452, 17.368, 17.916, 4.2575, 28.245, 3.088, 0.673], atol=0.05)
    assert_allclose(s, [-5.59, -7.05, -18.85, -17.755, 0, -26.3479, -2.9925, -0.6917], atol=0.05)
    assert abs(s[4]) < 1e-6


def test_the_tides_make_the_precession_of_the_past_faster():
    with_tides, without = (
        secular.earth(-2 * u.kyr, tides=on)["precession"] for on in (True, False)
    )
    # Their precession constant falls by 26.37 arcsec a year in a billion years.
    expected = -26.37e-9 * 2000**2 / 2
    assert (with_tides - without).to_value(u.arcsec) == pytest.approx(expected, rel=0.01)


@given(st.floats(-300, 100), st.floats(-90, 90) | st.sampled_from([-90, 90]), st.floats(-360, 720))
def test_the_insolation_is_the_days_mean(kyr, latitude, longitude):
    earth = secular.earth(kyr * u.kyr)
    angles = (earth[name].to_value(u.rad) for name in ("obliquity", "longitude_of_perihelion"))
    expected = by_the_hour(earth["e"].value, *angles, *np.radians([latitude, longitude]))
    found = secular.insolation(
        kyr * u.kyr, latitude * u.deg, longitude * u.deg, solar_constant=1 * u.kW / u.m**2
    )
    assert found.to_value(FLUX) == pytest.approx(1000 * expected[0], abs=1e-3)


def test_the_poles_at_the_solstice_and_the_globe_as_a_whole():
    earth = secular.earth(0 * u.yr)[0]
    flux = 1361 * FLUX * ((1 - earth["climatic_precession"]) / (1 - earth["e"] ** 2)) ** 2
    north, south, antarctic = secular.insolation(0 * u.yr, [90, -90, -70] * u.deg, 90 * u.deg)
    assert u.isclose(north, flux * np.sin(earth["obliquity"]))
    assert south == antarctic == 0
    equal_areas = np.arcsin(np.arange(-0.9995, 1, 0.001)) * u.rad
    assert u.isclose(secular.insolation(0 * u.yr, equal_areas, 90 * u.deg).mean(), flux / 4)
