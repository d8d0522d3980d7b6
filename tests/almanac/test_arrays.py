"""Risings, passages, twilight and windows of many stars or sites at once."""

import astropy.units as u
import numpy as np
import pytest
from astropy.coordinates import EarthLocation, SkyCoord
from astropy.table import QTable
from astropy.time import Time
from astropy.utils.exceptions import AstropyUserWarning
from astropy.utils.masked import Masked

import astropy_bdl as bdl
from astropy_bdl import Horizon, almanac
from astropy_bdl.almanac import windows

from ..helpers import PARANAL, ROOT, years
from .helpers import seconds_between, site
from .test_tables import check_same, read

START, DAYS = Time("2022-04-25"), 3 * u.day
# The Moon grazes the horizon of the third in these days.
SITES = site([-70.4, 0, 15.47, 100, 20], [-24.6, 90, 78.25, -90, 66], [2635, 0, 0, 2800, 400])
STARS = SkyCoord(
    ra=[10, 200, 101.3, 269.45] * u.deg,
    dec=[89.9, -64.8, -16.7, 4.7] * u.deg,
    distance=[100, 50, 2.6, 1.8] * u.pc,
    pm_ra_cosdec=[0, 10, -546, -802] * u.mas / u.yr,
    pm_dec=[0, 10, -1223, 10362] * u.mas / u.yr,
    obstime=Time([2000, 2016, 1991.25, 2016], format="jyear"),
)
RIDGE = Horizon([0, 80, 85, 90, 200] * u.deg, [-1, 2, 30, 1, 12] * u.deg)
LIMITS = {"max_sun_alt": -6 * u.deg, "min_moon_distance": 60 * u.deg, "max_airmass": 8}
SEARCHES = {
    "rise_set": almanac.rise_set,
    "skyline": lambda *arguments: almanac.rise_set(*arguments, horizon=RIDGE),
    "sea": lambda *arguments: almanac.rise_set(*arguments, horizon=Horizon.sea()),
    "meridian": almanac.meridian,
    "windows": windows,
}


def check_is_each_alone(table, alone):
    assert table.colnames == [*alone[0].colnames, "index"]
    assert len(table) == sum(map(len, alone)) > 0
    assert np.all(np.diff(table.columns[0].jd) >= 0)
    for index, expected in enumerate(alone):
        found = table[table["index"] == index]
        assert len(found) == len(expected)
        for name, column in expected.columns.items() if len(found) else ():
            if isinstance(column, Time):
                assert seconds_between(found[name], column).max() < 0.0011
            elif isinstance(column, u.Quantity):
                assert found[name].value == pytest.approx(column.value, abs=1e-6)
            else:
                assert list(found[name]) == list(column)


@pytest.mark.parametrize("name", SEARCHES)
def test_many_sites(name):
    search = SEARCHES[name]
    alone = [search("moon", START, DAYS, location) for location in SITES]
    check_is_each_alone(search("moon", START, DAYS, SITES), alone)


def test_twilight_at_many_sites_long_ago():
    alone = [almanac.twilight(years(-700.2), DAYS, location) for location in SITES]
    check_is_each_alone(almanac.twilight(years(-700.2), DAYS, SITES), alone)


@pytest.mark.parametrize("search", [almanac.rise_set, lambda *given: windows(*given, **LIMITS)])
def test_a_grid_of_stars_and_sites(search):
    sites = SITES[[0, 3]]
    alone = [search(star, START, DAYS, location) for location in sites for star in STARS]
    check_is_each_alone(search(STARS, START, DAYS, sites[:, None]), alone)


def test_grazes_by_a_fiftieth_of_an_arcsecond():
    start = Time("2023-01-20")
    times = start + np.linspace(10.5, 11.2, 3000) * u.hour
    highest = bdl.get_altaz("sun", times, site(20, 70)).alt.max()
    sites = site(20, 70 + np.array([0.02, -0.02, 1, -1]) / 3600)
    found = almanac.rise_set("sun", start, 1 * u.day, sites, horizon=highest)
    assert list(found["index"]) == [3, 1, 1, 3]


def test_lists_and_tables_of_stars():
    astroplan = pytest.importorskip("astroplan")
    expected = almanac.meridian(STARS, START, DAYS, PARANAL)
    table = QTable({"name": list("abcd"), "coord": STARS})
    for stars in (list(STARS), [astroplan.FixedTarget(star) for star in STARS], table):
        found = almanac.meridian(stars, START, DAYS, PARANAL)
        assert list(found["index"]) == list(expected["index"])
        assert seconds_between(found["time"], expected["time"]).max() < 0.0011


@pytest.mark.parametrize("name", SEARCHES)
def test_an_empty_array_gives_an_empty_table_and_one_element_an_index(name):
    for stars, sites in ((STARS[:0], PARANAL), (STARS[0], SITES[:0])):
        found = SEARCHES[name](stars, START, DAYS, sites)
        assert (len(found), found.colnames[-1]) == (0, "index")
    assert set(SEARCHES[name](STARS[2:3], START, DAYS, PARANAL)["index"]) == {0}


def test_missing_members_are_left_out_with_a_warning():
    x, y, z = SITES[[0, 0, 0]].geocentric
    sites = EarthLocation(x * [np.nan, 1, 1], y, z)
    stars = SkyCoord(Masked([1, 2, 3] * u.deg, [False, True, False]), [4, 5, 6] * u.deg)
    with pytest.warns(AstropyUserWarning, match="2 of 3 elements, first at index 0"):
        found = almanac.rise_set(stars, START, DAYS, sites)
    alone = almanac.rise_set(SkyCoord(3, 6, unit="deg"), START, DAYS, SITES[0])
    assert set(found["index"]) == {2}
    assert seconds_between(found["time"], alone["time"]).max() < 0.0011


@pytest.mark.parametrize(
    ("target", "location", "stop", "message"),
    [
        (STARS, SITES, DAYS, r"\(4,\), and of the sites, \(5,\).*location\[:, None\]"),
        ("sun", site([0, 0], [0, 0], [0, 1e6]), DAYS, "Location 1 is not on the Earth's surface"),
        ("sun", EarthLocation(0, 0, 0, unit="m"), DAYS, "geocentre, which has no horizon"),
        ("sun", site(np.zeros(1000), 0), 20 * u.yr, "fewer targets or sites"),
        (STARS[np.zeros(4000, int)], site(np.zeros((4000, 1)), 0), 0 * u.s, "16,000,000 pairs"),
    ],
)
def test_arrays_without_sense_say_why(target, location, stop, message):
    with pytest.raises(ValueError, match=message):
        almanac.rise_set(target, START, stop, location)


STORED = {
    "rise_set_sites": lambda: almanac.rise_set("moon", START, 1 * u.day, SITES),
    "windows_modern": lambda: windows(STARS, START, 1 * u.day, PARANAL, **LIMITS),
    "windows_ancient": lambda: windows("moon", years(-2500), DAYS, PARANAL),
}


@pytest.mark.parametrize("suffix", ["ecsv", "fits"])
@pytest.mark.parametrize("name", STORED)
def test_tables_survive_files_and_stored_ones_open(name, suffix, tmp_path):
    table = STORED[name]()
    table.write(path := tmp_path / f"table.{suffix}")
    check_same(read(path), table, seconds=1e-4)
    check_same(read(ROOT / "tests" / "data" / f"{name}_0.3.{suffix}"), table, seconds=5, rtol=1e-3)
