"""Skylines and the sea."""

import pickle

import astropy.units as u
import numpy as np
import pytest
from astropy.coordinates import SkyCoord
from astropy.time import Time
from astropy.utils.masked import Masked

import astropy_bdl as bdl
from astropy_bdl import Horizon, almanac
from astropy_bdl.almanac._arguments import one_site
from astropy_bdl.almanac._windows import is_up
from astropy_bdl.core.earth.horizon_refraction import greatest_stretch, true_altitude
from astropy_bdl.core.events.daily import site_heights
from astropy_bdl.core.events.horizons import true_outline
from astropy_bdl.horizon import core_horizon

from .almanac.helpers import seconds_between, site
from .helpers import ROOT, SIRIUS, years

START, DAY = Time("2023-10-13 12:00"), 1 * u.day
MAUNA_KEA, SHORE = site(-155.48, 19.83, 4160), site(-155.48, 19.83)


def skyline_altitude(horizon, az, location):
    """Return the altitude, without refraction, at which a star is seen on a horizon."""
    outline, (height,) = core_horizon(horizon), site_heights(one_site(location))
    radians = az.to_value(u.rad)
    return np.degrees(true_outline(outline, radians, height) + np.zeros_like(radians)) << u.deg


def sunset(horizon, location=SHORE):
    return almanac.rise_set("sun", START, DAY, location, horizon=horizon)["time"][-1]


def test_the_sea_from_mauna_kea():
    swiss_ephemeris = Time("2023-10-14 04:09:01")  # with its dip; Keck's own table has 04:09
    assert seconds_between(sunset(Horizon.sea(), MAUNA_KEA), swiss_ephemeris) < 45
    # The sea as a theodolite there measures it.
    seen = Horizon(None, -1.76 * np.sqrt(4160) * u.arcmin)
    assert seconds_between(sunset(seen, MAUNA_KEA), swiss_ephemeris) < 45


# Swiss Ephemeris 2.10's rise_trans_true_hor, given the standard pressure and temperature.
@pytest.mark.parametrize(
    ("height", "alt", "time"),
    [
        (2000, -1, "04:04:52.5"),
        (2000, 3, "03:45:26.9"),
        (4160, 1, "03:54:20.4"),
        (4160, 10, "03:14:34"),
    ],
)
def test_a_ridge_against_swiss_ephemeris(height, alt, time):
    found = sunset(Horizon(None, alt * u.deg), site(-155.48, 19.83, height))
    assert seconds_between(found, Time(f"2023-10-14 {time}")) < 2


@pytest.mark.parametrize("target", ["sun", "moon", SIRIUS])
@pytest.mark.parametrize("horizon", [Horizon(None, 0 * u.deg), Horizon.sea()])
def test_at_sea_level_a_level_horizon_is_the_default(target, horizon):
    found, default = (
        almanac.rise_set(target, START, 200 * DAY, site(2, 49), horizon=each)["time"]
        for each in (horizon, None)
    )
    assert seconds_between(found, default).max() < 2.5


def test_the_limbs_set_a_semidiameter_apart():
    times = [sunset(Horizon(None, 3 * u.deg, limb)) for limb in ("lower", "Centre", "upper")]
    seen = bdl.observe("sun", Time(times), SHORE)
    assert u.allclose(-np.diff(seen.alt), seen.diameter[0] / 2, atol=0.05 * u.arcsec)


@pytest.mark.parametrize(("height", "density"), [(0, 1), (3000, 0.7421), (15_000, 0.1581)])
def test_refraction_is_bennetts_in_the_standard_atmosphere(height, density):
    for alt in (0, 0.5, 2, 5, 10, 30):
        bennett = 1 / np.tan(np.radians(alt + 7.31 / (alt + 4.4)))  # 1982, in arcminutes
        bennett -= 0.06 * np.sin(np.radians(14.7 * bennett + 13))  # his second term
        true = skyline_altitude(Horizon(None, alt * u.deg), 0 * u.deg, site(0, 0, height))
        assert (alt - true.value) * 60 == pytest.approx(density * bennett, rel=0.04)


@pytest.mark.parametrize("height", [-400, 0, 300, 4000, 9000, 40_000])
def test_the_bounds_on_refraction_that_the_search_relies_on(height):
    apparent = np.radians(np.linspace(-12, 90, 20_001))
    rates = np.diff(true_altitude(apparent, height)) / np.diff(apparent)
    assert rates.min() >= 1
    steepest_above = np.maximum.accumulate(rates[::-1])[::-1]
    assert np.all(steepest_above <= greatest_stretch(apparent[:-1], height))


def random_case(seed):
    """Return a target, a start, a site and a jagged skyline, which has walls for odd seeds."""
    random = np.random.default_rng(seed)
    count = random.choice([3, 30, 360, 2000])
    az = np.sort(random.uniform(0, 360, count))
    alt = np.minimum(random.uniform(-2, random.choice([3, 20, 120]), count), 90)
    if seed % 2:
        az, alt = np.repeat(az, 2), np.roll(np.repeat(alt, 2), 1)
    horizon = Horizon(az * u.deg, alt * u.deg, random.choice(["upper", "center", "lower"]))
    lat = random.choice([random.uniform(-90, 90), random.uniform(60, 90), 90], p=[0.6, 0.3, 0.1])
    dec = random.choice([random.uniform(-90, 90), lat])
    target = ["sun", "moon", SkyCoord(random.uniform(0, 360), dec, unit="deg")][seed % 3]
    location = site(random.uniform(-180, 180), lat, random.uniform(0, 4000))
    return target, years(random.uniform(1995, 2020)), location, horizon


def check_against_a_scan(seed, samples):
    target, start, location, horizon = random_case(seed)
    found = almanac.rise_set(target, start, DAY, location, horizon=horizon)
    days, is_rise = (found["time"].tt - start).jd, found["event"] == "rise"
    assert np.all(is_rise[1:] != is_rise[:-1])
    beside = days[:, None] + np.array([-0.01, 0.01]) / 86400
    scan = np.concatenate([np.linspace(0, 1, samples), beside.ravel()])
    scan = scan[np.searchsorted(days, scan - 5e-8) == np.searchsorted(days, scan + 5e-8)]
    up = is_up(target, start + scan * u.day, location, horizon)
    assert np.array_equal(up, up[0] ^ (np.searchsorted(days, scan) % 2 == 1))
    assert not len(found) or is_rise[0] != up[0]
    return len(found)


def test_every_crossing_of_a_jagged_skyline():
    assert sum(check_against_a_scan(seed, 10_000) for seed in [*range(15), 115, 151]) > 500


def test_a_mast_that_hides_a_star_for_a_quarter_of_a_second():
    mast = Horizon([100, 100, 100.001, 100.001] * u.deg, [0, 80, 80, 0] * u.deg)
    found = almanac.rise_set(SkyCoord(0, 10, unit="deg"), START, DAY, site(0, 50), horizon=mast)
    hidden = found[np.abs(found["az"].value - 100) < 1]
    assert list(hidden["event"]) == ["set", "rise"]
    assert hidden["az"].value == pytest.approx([100, 100.001], abs=1e-5)


@pytest.mark.parametrize(
    ("az", "alt"),
    [
        ([10, 90, 90, 200, 350], [4, 4, 20, 20, 2]),
        ([350, 200, 90, 90, 10], [2, 20, 20, 4, 4]),
        ([90, 200, 350, 10, 90], [20, 20, 2, 4, 4]),
        ([90, 10, 350, 200, 90], [4, 4, 2, 20, 20]),
        ([-160, -10, 10, 90, 90], [20, 2, 4, 4, 20]),
        ([0, 10, 90, 90, 200, 350, 360], [3, 4, 4, 20, 20, 2, 3]),
        ([200, 350, 360, 0, 10, 90, 90], [20, 2, 3, 3, 4, 4, 20]),
        ([91, 360, 10, 350, 0, 200, 89, 10], [20, 3, 4, 2, 3, 20, 4, 4]),
    ],
)
def test_any_order_of_points_is_closed_through_the_north(az, alt):
    airless = site(0, 0, 100_000)
    found = skyline_altitude(
        Horizon(az * u.deg, alt * u.deg), [0, 89, 91, 275, -5] * u.deg, airless
    )
    assert found.value == pytest.approx([3, 4, 20, 11, 2.5], abs=1e-5)


def test_lists_of_angles_and_one_altitude_for_all():
    assert list(Horizon([1 * u.rad, 0 * u.deg], [1 * u.deg, 30 * u.arcmin]).alt.value) == [0.5, 1]
    assert sunset(Horizon([0, 90] * u.deg, 2 * u.deg)) == sunset(Horizon(None, 2 * u.deg))


def test_a_file_is_read_and_named_in_errors(tmp_path):
    path = tmp_path / "ridge.hrz"
    path.write_text("# Az Alt\n180 12.5\n0 3\n90 -1\n270 8\n")
    horizon = Horizon.read(path, "lower")
    assert repr(horizon) == "<Horizon: a skyline of 4 points from -1 to 12.5 deg, lower limb>"
    assert list(horizon.alt.value) == [3, -1, 12.5, 8]
    path.write_text("180 12\n0 3\n90 1\n270 8\n90 5\n")
    with pytest.raises(ValueError, match=r"ridge\.hrz: The azimuth 90 has two altitudes"):
        Horizon.read(path)


HORIZONS = [
    Horizon([0, 250, 250, 300] * u.deg, [1, 2, 9, 3] * u.deg, "lower"),
    Horizon(None, 0 * u.deg, "center"),
    Horizon.sea(),
]


def test_pickles_new_and_stored():
    for data in (pickle.dumps(HORIZONS), (ROOT / "tests/data/horizons_0.3.pickle").read_bytes()):
        for copy, horizon in zip(pickle.loads(data), HORIZONS, strict=True):
            assert repr(copy) == repr(horizon)
            assert sunset(copy, MAUNA_KEA) == sunset(horizon, MAUNA_KEA)


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        (([0, 90], [1, 2] * u.deg), TypeError, "az must be angles with a unit"),
        (([0, 90] * u.deg, [1, 2] * u.m), TypeError, "alt must be angles with a unit"),
        (([1, 2] * u.deg, [0, 180] * u.deg), ValueError, "azimuths come first"),
        (([0, 90] * u.deg, [1, 2, 3] * u.deg), ValueError, "2 azimuths and 3 altitudes"),
        (([0, 90] * u.deg, [1, np.nan] * u.deg), ValueError, "NaN"),
        (([0, 90] * u.deg, Masked([1, 2] * u.deg, [True, False])), ValueError, "masked"),
        (([] * u.deg, [] * u.deg), ValueError, "one angle or a list"),
        ((None, [1, 2] * u.deg), ValueError, "level horizon has one alt"),
        ((None, 0 * u.deg, "top"), ValueError, "upper, center, lower"),
    ],
)
def test_a_horizon_without_sense_says_why(arguments, error, message):
    with pytest.raises(error, match=message):
        Horizon(*arguments)
