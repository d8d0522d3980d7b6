from datetime import UTC, datetime, timedelta, timezone
from zoneinfo import ZoneInfo

import astropy.units as u
import numpy as np
import pandas as pd
import pytest
from astropy.time import Time
from hypothesis import given
from hypothesis import strategies as st

import astropy_bdl as bdl

from .helpers import PARANAL


@given(
    st.datetimes(datetime(1972, 1, 1), datetime(2025, 1, 1)),
    st.sampled_from(["utc", "tt", "tdb", "tai"]),
)
def test_utc_comes_back_from_any_scale(moment, scale):
    found = bdl.to_datetime(getattr(Time(moment), scale), "Asia/Kolkata")
    assert abs(found - moment.replace(tzinfo=UTC)) <= timedelta(microseconds=20)
    assert found.tzinfo == ZoneInfo("Asia/Kolkata")


def test_a_table_in_tt_gives_the_times_of_one_in_utc():
    short, long = (bdl.almanac.seasons(Time("2098-01-01"), n * u.yr)["time"] for n in (2, 5))
    assert (short.scale, long.scale) == ("utc", "tt")
    gaps = bdl.to_datetime(short) - bdl.to_datetime(long)[:8]
    assert np.abs(gaps).max() <= timedelta(microseconds=1)


def test_before_utc_it_is_universal_time():
    found = bdl.to_datetime(
        bdl.historical_time("1950-06-21 03:47:12"), timezone(timedelta(hours=1))
    )
    assert found.isoformat() == "1950-06-21T04:47:12+01:00"
    assert bdl.to_datetime(Time("1950-06-21 03:47")) == datetime(1950, 6, 21, 3, 47, tzinfo=UTC)
    assert bdl.to_datetime(bdl.historical_time("1582-10-04 12:00")).day == 14


def test_shapes_masks_and_a_leap_second():
    time = Time([["2016-12-31 23:59:60.5", "2016-12-31 23:59:59.5"], ["2020-01-01"] * 2])
    time[1, 0] = np.ma.masked
    found = bdl.to_datetime(time)
    assert [str(each)[17:26] for each in found[0]] == ["59.999999", "59.500000"]
    assert found[1].tolist() == [None, datetime(2020, 1, 1, tzinfo=UTC)]
    assert bdl.to_datetime(time[1, 0]) is None


def test_an_empty_table_reaches_pandas():
    events = bdl.almanac.rise_set("sun", Time("2026-01-01"), 1 * u.min, PARANAL)
    frame = pd.DataFrame({"time": bdl.to_datetime(events["time"], "-03:00")})
    assert frame.shape == (0, 1)


def test_mistakes():
    with pytest.raises(ValueError, match="format_historical"):
        bdl.to_datetime(bdl.historical_time("136 BC"))
    with pytest.raises(TypeError, match="tzinfo"):
        bdl.to_datetime(bdl.J2000, 2)
