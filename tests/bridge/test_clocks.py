"""Which clock turns the Earth, and whose Earth orientation counts."""

import copy
import pickle

import astropy.units as u
import erfa
import numpy as np
import pytest
from astropy.coordinates import AltAz, EarthLocation
from astropy.time import Time
from astropy.utils import iers
from hypothesis import given
from hypothesis import strategies as st

import astropy_bdl as bdl

from ..helpers import PARANAL, arcsec

GREENWICH = EarthLocation.from_geodetic(0, 51.48)
pytestmark = pytest.mark.filterwarnings("ignore:.*(polar motions|outside of range covered)")


@pytest.fixture(autouse=True)
def astropy_offline():
    with (
        iers.conf.set_temp("auto_download", False),
        iers.conf.set_temp("auto_max_age", None),
        iers.conf.set_temp("iers_degraded_accuracy", "ignore"),
    ):
        yield


@pytest.fixture(scope="module")
def iers_b():
    return iers.IERS_B.read(iers.IERS_B_FILE)


def error_from_astropy(time):
    found = bdl.get_altaz("mars", time, PARANAL)
    frame = AltAz(obstime=time, location=PARANAL)
    return arcsec(found, bdl.get_body("mars", time, PARANAL).transform_to(frame))


@pytest.mark.parametrize(
    "date", ["1960-02-01", "1965-06-01", "1972-06-01", "2020-06-01", "2090-06-01"]
)
def test_ut1_turns_the_earth_as_in_astropy(date):
    assert error_from_astropy(Time(f"{date} 12:00", scale="ut1")) < 0.001


@pytest.mark.parametrize("scale", ["ut1", "utc"])
@pytest.mark.parametrize("year", [-3000, 1000, 1959, 2101, 2500, 4000])
def test_noon_is_noon(year, scale):
    time = Time(*erfa.cal2jd(year, 6, 21), format="jd", scale=scale)
    time = Time(time.jd1, time.jd2 + 0.5, format="jd", scale=scale)
    with pytest.warns(bdl.UniversalTimeWarning, match="historical_time") as caught:
        sun = bdl.get_altaz("sun", time, GREENWICH)
    assert len(caught) == 1
    assert abs(sun.az.deg - 180) < 5  # the equation of time


@pytest.mark.parametrize("scale", ["ut1", "utc"])
@pytest.mark.parametrize("date", ["1850-01-01", "1950-01-01", "2150-06-01"])
def test_a_far_clock_keeps_astropys_tt_and_turns_the_earth_by_its_reading(date, scale):
    time = Time(f"{date} 12:00", scale=scale)
    tt = Time(f"{date} 12:00", scale=scale).tt
    tt = Time(tt.jd1, tt.jd2, format="jd", scale="tt")
    with pytest.warns(bdl.UniversalTimeWarning):
        found = bdl.get_altaz("moon", time, PARANAL)
    with bdl.use_delta_t(((tt.jd1 - time.jd1) + (tt.jd2 - time.jd2)) * u.day):
        assert arcsec(found, bdl.get_altaz("moon", tt, PARANAL)) < 1e-4


def test_each_element_follows_its_own_year():
    time = Time(["1900-06-01", "2020-06-01", "2200-06-01"])
    with pytest.warns(bdl.UniversalTimeWarning):
        together = bdl.get_altaz("sun", time, PARANAL)
        for index in range(3):
            assert arcsec(together[index], bdl.get_altaz("sun", time[index], PARANAL)) < 1e-4


@given(
    scale=st.sampled_from(["utc", "tt", "tai", "tdb", "ut1"]),
    year=st.integers(1963, 2099),
    seconds=st.floats(-0.9, 0.9),
)
def test_a_users_ut1_always_counts(scale, year, seconds):
    time = Time(f"{year}-06-01 12:00", scale=scale)
    time.delta_ut1_utc = seconds
    assert error_from_astropy(time) < 0.001


def test_a_users_ut1_counts_in_a_masked_time():
    time = Time(["2020-06-01", "2020-06-02", "2020-06-03"], scale="tt")
    plain = time.copy()
    time[1] = np.ma.masked
    time.delta_ut1_utc = plain.delta_ut1_utc = np.array([0.5, 0.1, -0.5])
    found, expected = (bdl.get_altaz("mars", t, PARANAL).az for t in (time, plain))
    assert u.allclose(found.unmasked[::2], expected[::2], rtol=1e-12)


def test_a_users_ut1_counts_past_the_end_of_their_table(iers_b):
    time = Time("2060-06-01 12:00", scale="tt")
    time.delta_ut1_utc = 0.5
    with iers.earth_orientation_table.set(iers_b):
        assert error_from_astropy(time) < 0.001


def test_a_users_table_counts(iers_b):
    time = Time("2020-06-01 12:00")
    usual = bdl.get_altaz("mars", time, PARANAL)
    table = iers_b.copy()
    table["UT1_UTC"] += 0.3 * u.s
    table["PM_x"] += 1 * u.arcsec
    with iers.earth_orientation_table.set(table):
        assert error_from_astropy(time.copy()) < 0.001
        assert arcsec(bdl.get_altaz("mars", time, PARANAL), usual) > 3
    assert arcsec(bdl.get_altaz("mars", time, PARANAL), usual) < 1e-5


def test_what_astropy_looked_up_is_not_taken_for_the_users():
    time = bdl.historical_time("1000-06-01 12:00")
    expected = bdl.get_altaz("sun", time, PARANAL)
    assert time.ut1.scale == "ut1"
    assert arcsec(bdl.get_altaz("sun", time, PARANAL), expected) < 1e-5


def test_astropy_still_keeps_ut1_under_its_private_name():
    time = Time("2020-06-01")
    assert getattr(time, "_delta_ut1_utc", None) is None
    time.delta_ut1_utc = 0.5
    assert time._delta_ut1_utc == 0.5


@pytest.mark.parametrize("scale", ["utc", "ut1", "tt"])
def test_the_callers_time_is_not_written_to(scale):
    time = Time("2020-06-01 12:00", scale=scale)
    before = pickle.dumps(copy.deepcopy(time))
    bdl.get_altaz("moon", time, PARANAL), bdl.get_body("moon", time, PARANAL), bdl.delta_t(time)
    assert pickle.dumps(copy.deepcopy(time)) == before
    assert getattr(time, "_delta_ut1_utc", None) is None
