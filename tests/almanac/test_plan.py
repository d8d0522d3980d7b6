import astropy.units as u
import numpy as np
import pytest
from astropy.coordinates import SkyCoord
from astropy.time import Time

import astropy_bdl as bdl
from astropy_bdl import almanac

from ..helpers import PARANAL, SIRIUS
from .helpers import site

TARGETS = {"Sirius": SIRIUS, "Moon": "moon", "pole": SkyCoord(0, 89, unit="deg"), "J": "jupiter"}


@pytest.mark.parametrize(("lat", "sun"), [(-24.6, -18), (80, -6), (40, 90)])
def test_against_a_scan(lat, sun):
    place, limits = site(0, lat), {"max_airmass": 3, "min_moon_distance": 40 * u.deg}
    rows = almanac.plan(
        TARGETS, "2026-12-20", "2026-12-21", place, max_sun_alt=sun * u.deg, **limits
    )
    assert rows["name"].tolist() == list(TARGETS) * 2
    for row in rows:
        times = Time(f"{row['night']} 12:01") + np.arange(0, 1440, 2) * u.min
        seen = bdl.observe(TARGETS[row["name"]], times, place)
        is_usable = (seen.airmass <= 3) & (bdl.get_altaz("sun", times, place).alt.deg <= sun)
        if row["name"] != "Moon":
            is_usable &= seen.separation("moon") >= 40 * u.deg
        assert row["duration"].to_value(u.min) == pytest.approx(2 * is_usable.sum(), abs=4)
        assert row["best"].mask == row["airmass"].mask == (not is_usable.any())
        if is_usable.any():
            assert row["start"] <= row["best"] <= row["stop"]
            assert 0 <= seen.airmass[is_usable].min() - row["airmass"] < 0.03
            assert row["magnitude"].mask == (row["name"] in ("Sirius", "pole"))


def test_no_targets():
    assert len(almanac.plan({}, "2026-12-20", "2026-12-21", PARANAL)) == 0


def test_a_star_without_a_place_is_not_called_unobservable():
    with pytest.raises(ValueError, match="'list 2' is NaN or masked"):
        almanac.plan({"list": SkyCoord([1, np.nan], [2, 3], unit="deg")}, "2027", "2027", PARANAL)
