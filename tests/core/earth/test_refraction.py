import erfa
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from astropy_bdl.core.earth.refraction import MOST_REFRACTIVE, Air, airmass

STANDARD = Air(*erfa.refco(1010, 10, 0, 0.574))


def arcmin_at(apparent_degrees, air=STANDARD):
    apparent = np.radians(apparent_degrees)
    return np.degrees(apparent - air.unrefracted(apparent)) * 60


@pytest.mark.parametrize("altitude", [0, 0.5, 1, 2, 5, 8, 12, 20, 45])
def test_bennetts_formula(altitude):
    # Bennett (1982), which is within 0.07' of the Nautical Almanac's table.
    expected = 1 / np.tan(np.radians(altitude + 7.31 / (altitude + 4.4)))
    assert arcmin_at(altitude) == pytest.approx(expected, abs=0.15)


def test_it_follows_the_density_of_the_air():
    thin = Air(*erfa.refco(700, -20, 0, 0.574))
    ratio = (thin.refracted(0.05) - 0.05) / (STANDARD.refracted(0.05) - 0.05)
    assert ratio == pytest.approx(700 / 1010 * 283 / 253, rel=0.01)


def test_none_well_below_the_horizon():
    altitude = np.radians([-90, -18, -5])
    assert STANDARD.refracted(altitude).tolist() == altitude.tolist()


@given(st.integers(0, 3000), st.floats(-80, 60), st.floats(0, 1), st.sampled_from([0.3, 2.2, 2e5]))
def test_apparent_altitude_rises_smoothly_and_inverts(pressure, temperature, humidity, wavelength):
    air = Air(*erfa.refco(pressure, temperature, humidity, wavelength))
    if air.a <= MOST_REFRACTIVE:
        altitude = np.radians(np.linspace(-90, 90, 18001))
        apparent = air.refracted(altitude)
        assert np.diff(apparent).min() > 0
        assert np.abs(np.diff(air.slope(altitude))).max() < 0.02
        assert np.abs(air.unrefracted(apparent) - altitude).max() < 1e-12


def test_airmass():
    # Kasten and Young (1989), by apparent altitude.
    found = airmass(STANDARD.unrefracted(np.radians([90, 30, 10, 5])))
    assert found == pytest.approx([1.0, 1.9943, 5.586, 10.31], rel=0.004)
