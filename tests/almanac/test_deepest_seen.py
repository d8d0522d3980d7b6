import astropy.units as u
import numpy as np
import pytest
from astropy.coordinates import EarthLocation
from astropy.time import Time

import astropy_bdl as bdl
from astropy_bdl import almanac

from ..helpers import angle_gap

LONDON = EarthLocation.from_geodetic(-0.13, 51.51)


def test_london_in_2028():
    (solar,) = almanac.solar_eclipses(Time("2028-01-26"), 1 * u.day, LONDON)
    (sunset,) = almanac.rise_set("sun", solar["c1"], 3 * u.h, LONDON)
    assert abs(solar["visible_time"] - sunset["time"]) < 0.05 * u.s
    sun, moon = (bdl.observe(body, sunset["time"], LONDON) for body in ("sun", "moon"))
    overlap = (sun.diameter + moon.diameter) / 2 - sun.separation("moon")
    assert solar["visible_magnitude"] == pytest.approx(float(overlap / sun.diameter), abs=1e-3)
    assert solar["visible_obscuration"] < solar["obscuration"] == pytest.approx(0.567, abs=1e-3)

    (lunar,) = almanac.lunar_eclipses(Time("2028-07-06"), 1 * u.day, LONDON)
    assert (lunar["event"], lunar["visible_event"]) == ("partial", "penumbral")
    assert lunar["u4"] < lunar["visible_time"] < lunar["p4"]
    assert lunar["visible_magnitude"] < 0 < lunar["visible_penumbral_magnitude"]


@pytest.mark.parametrize("lat", [30, 67.5, -80])
@pytest.mark.parametrize("body", ["sun", "moon"])
def test_it_is_the_greatest_eclipse_or_the_nearest_rising_or_setting(body, lat):
    site = EarthLocation.from_geodetic(20, lat)
    search = almanac.solar_eclipses if body == "sun" else almanac.lunar_eclipses
    rows = search(Time("1960-01-01"), 60 * u.yr, site)
    here = bdl.get_altaz(body, rows["time"], site)
    assert angle_gap(rows[f"{body}_az"], here.az) < 2
    is_down = here.alt < -0.86 * u.deg
    assert is_down.any()
    assert np.all((rows["visible_time"] == rows["time"])[here.alt > -0.8 * u.deg])
    first, last = ("c1", "c4") if body == "sun" else ("p1", "p4")
    for row in rows[is_down][:4]:
        crossings = almanac.rise_set(body, row[first], row[last], site)["time"]
        nearest = crossings[np.abs((crossings - row["time"]).sec).argmin()]
        assert abs(nearest - row["visible_time"]) < 1 * u.s
        assert row["visible_magnitude"] < row["magnitude"]
