import threading
from concurrent.futures import ThreadPoolExecutor

import astropy.units as u
import numpy as np
import pytest
from astropy.coordinates import EarthLocation
from astropy.time import Time, TimeDelta

import astropy_bdl as bdl

from ..helpers import BABYLON, arcsec, years

TIME = Time(1671853.86, format="jd", scale="tt")


@pytest.mark.parametrize("value", [3 * u.h, TimeDelta(3 * u.h), lambda time: 3 * u.h])
def test_dates_follow(value):
    usual = bdl.delta_t(TIME)
    with bdl.use_delta_t(value):
        assert u.isclose(bdl.delta_t(TIME), 10800 * u.s)
        time = bdl.historical_time("-135-04-15 12:00")
        assert time.jd == pytest.approx(1671854.125, abs=1e-9)
        assert bdl.format_historical(time) == "-135-04-15 12:00:00"
    assert bdl.delta_t(TIME) == usual


def test_a_larger_delta_t_is_a_site_further_west():
    turn = 1000 * 1.00273781191135448 * 15 * u.arcsec
    west = EarthLocation.from_geodetic(BABYLON.lon - turn, BABYLON.lat)
    with bdl.use_delta_t(lambda time: bdl.delta_t(time) + 1000 * u.s):
        found = bdl.get_altaz("moon", TIME, BABYLON), bdl.get_body("moon", TIME, BABYLON)
    assert arcsec(found[0], bdl.get_altaz("moon", TIME, west)) < 0.03  # polar motion turns too
    assert arcsec(found[1], bdl.get_body("moon", TIME, west)) < 0.001


def test_blocks_nest_and_end_on_an_error():
    with bdl.use_delta_t(100 * u.s):
        with pytest.raises(KeyError), bdl.use_delta_t(lambda time: 2 * bdl.delta_t(time)):
            assert bdl.delta_t(TIME) == 200 * u.s
            raise KeyError
        assert bdl.delta_t(TIME) == 100 * u.s


def test_each_thread_has_its_own():
    barrier = threading.Barrier(4)

    def ask(seconds):
        with bdl.use_delta_t(seconds * u.s):
            barrier.wait()
            value = bdl.delta_t(TIME).value
            barrier.wait()
        return value

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(ask, range(4))) == [0, 1, 2, 3]


@pytest.mark.parametrize(
    ("value", "error", "message"),
    [
        (11500, TypeError, r"11_500 \* u.s"),
        (3 * u.m, TypeError, "duration"),
        (np.nan * u.s, ValueError, "finite"),
        (11500 * u.day, ValueError, "check its unit"),
        ([1, 2] * u.s, ValueError, "function of Time"),
        (lambda time: 11500, TypeError, "duration"),
        (lambda time: [1, 2] * u.s, ValueError, "one value for each"),
    ],
)
def test_bad_values(value, error, message):
    with pytest.raises(error, match=message), bdl.use_delta_t(value):
        bdl.delta_t(TIME)


def test_a_function_is_never_called_without_dates():
    seconds = np.vectorize(lambda year: 70.0 + year / 1000)
    with bdl.use_delta_t(lambda time: seconds(time.jyear) * u.s):
        assert bdl.delta_t(years([])).shape == (0,)
        assert bdl.observe("sun", years([]), BABYLON).alt.shape == (0,)
        assert not bdl.almanac.solar_eclipses(years(2000.2), 1 * u.day, BABYLON)
