"""Fed DE440, the reduction to the GCRS is astropy's. The Sun's is checked against Skyfield."""

import astropy.units as u
import erfa
import numpy as np
import pytest
from astropy.coordinates import get_body, get_body_barycentric_posvel, solar_system_ephemeris
from numpy.testing import assert_allclose

import astropy_bdl as bdl
from astropy_bdl.core.ephemeris import models
from astropy_bdl.core.ephemeris.orbits import Ephemeris

from ...helpers import DE440_EXCERPT, EMB, PARANAL, PLANETS, arcsec, tdb, xyz

# These two months hold conjunctions of Mercury and Neptune with the Sun, and a solar eclipse.
TIME = tdb(2460382.0, np.linspace(0, 56, 150))


def de440_orbit(body):
    def state(name, dates):
        position, velocity = get_body_barycentric_posvel(name, tdb(*dates.jd))
        return np.hstack([xyz(position), xyz(velocity, u.au / u.day)])

    if body == "sun":
        return lambda dates: state(body, dates)
    return lambda dates: state(body, dates) - state("earth" if body == "moon" else "sun", dates)


@pytest.mark.parametrize("site", [None, PARANAL], ids=["geocentric", "topocentric"])
@pytest.mark.parametrize("body", ["moon", EMB, *PLANETS, "pluto"])
def test_reduction(body, site, monkeypatch):
    de440 = Ephemeris((2024, 2024), models.BODIES, de440_orbit)
    monkeypatch.setitem(models.EPHEMERIDES, "refit", de440)
    with solar_system_ephemeris.set(DE440_EXCERPT):
        found, expected = bdl.get_body(body, TIME, site), get_body(body, TIME, site)
    # Barycentric doubles hold a point as near as the Earth-Moon barycentre to only 3 cm.
    assert arcsec(found, expected) < (1e-4 if body != EMB else 0.03 / 1.7e6 * erfa.DR2AS)
    assert_allclose(found.distance.to_value(u.m), expected.distance.to_value(u.m), 1e-11, 0.05)
