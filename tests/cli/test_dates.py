import numpy as np
import pytest
from astropy.time import Time
from numpy.testing import assert_allclose


@pytest.mark.parametrize("scale", ["utc", "tt", "tcb"])
def test_now_is_the_default(scale, table):
    (jd,) = table(f"sun --scale {scale}")["jd_tt"].value
    assert (jd - Time.now().jd) * 86400 == pytest.approx(69, abs=20)


@pytest.mark.parametrize(
    "date",
    [
        *("'2016-12-31 18:00'", "2016-12-31 18:00", "2016-12-31T18:00:00Z", "'JD 2457754.25'"),
        *("JD 2457754.25", "mjd57753.75", "2016-12-31T19:00+01:00", "'31 Dec 2016 18:00 UTC'"),
        "'2016-12-31 18:01:08.184' --scale TT",
    ],
)
def test_dates_as_people_type_them(date, table):
    (jd,) = table(f"moon --start {date}")["jd_tt"].value
    assert jd == pytest.approx(Time("2016-12-31 18:00").tt.jd, abs=1e-9)


def test_steps_keep_to_the_clock_across_a_leap_second(table):
    rows = table("moon --start 2016-12-31 --stop 2017-01-01T12:00 --step 720m")
    assert rows["time"][-1] == "2017-01-01 12:00:00"
    assert_allclose(rows["jd_tt"].value, Time(rows["time"].tolist()).tt.jd, rtol=0, atol=1e-9)


def test_small_steps_print_their_decimals(table):
    rows = table("moon --start 2020-01-01 --stop 2020-01-01T00:00:00.3 --step 0.1s")
    assert [text[-6:] for text in rows["time"]] == ["00.000", "00.100", "00.200", "00.300"]


def test_an_ancient_date_is_universal_time_and_names_its_calendar(run, table):
    line = "sun --start -135-04-15 05:27 --site 44.42,32.54"
    assert "UT, Julian calendar" in run(f"ephemeris {line}").out
    assert "UT, Gregorian calendar" in run(f"ephemeris {line} --calendar gregorian").out
    (row,) = table(line)
    assert row["time"] == "-135-04-15 05:27:00"
    assert row["alt"].value == pytest.approx(35.0, abs=0.2)


def test_a_leap_second_is_read_and_written(table):
    rows = table("moon --start 2016-12-31 23:59:60 --stop 2017-01-01 00:00:01 --step 0.5s")
    assert [text[11:] for text in rows["time"]] == [
        *("23:59:60.000", "23:59:60.500", "00:00:00.000", "00:00:00.500", "00:00:01.000")
    ]
    assert_allclose(rows["jd_tt"].value, Time(rows["time"].tolist()).tt.jd, rtol=0, atol=1e-9)
    rows = table("moon --start 2016-12-31T23:59:59 --stop 2017-01-01T00:59:60+01:00 --step 1s")
    assert rows["time"].tolist() == ["2016-12-31 23:59:59", "2016-12-31 23:59:60"]


@pytest.mark.parametrize("date", ["2015-12-31T23:59:60", "2016-12-31T23:59:60 --scale tt"])
def test_other_minutes_have_no_second_60(date, run):
    assert "leap second" in run(f"ephemeris moon --start {date}", status=2).err


@pytest.mark.parametrize("scale", ["utc", "ut", "UT1"])
@pytest.mark.parametrize("year", [-3000, 1900, 2101, 4000, 7999])
def test_noon_is_noon(year, scale, table):
    rows = table(f"sun --start {year}-06-21T12:00 --site 0,51.48 --scale {scale}")
    assert rows.meta["time"].startswith("UT,")
    # The equation of time, with the drift of UT from the mean Sun, stays within 20 minutes.
    assert rows["az"][0].value == pytest.approx(180, abs=10)


def test_a_span_names_each_of_its_scales(table):
    rows = table("sun --start 1950 --stop 2110 --step 80y")
    assert rows.meta["time"] == "UT before 1960 then UTC then UT after 2100, Gregorian calendar"


def test_an_epoch_is_in_tt(table):
    (row,) = table("sun --start J2000")
    assert (row["time"], row["jd_tt"].value) == ("2000-01-01 11:58:55.816", 2451545.0)


@pytest.mark.parametrize("step", ["1h30m", "'1 h 30 min'", "1.5hours", "5400s", "1H30M"])
def test_steps_as_people_type_them(step, table):
    rows = table(f"sun --start 2020 --stop 2020-01-01T03:00 --step {step}")
    assert_allclose(np.diff(rows["jd_tt"].value) * 24, [1.5, 1.5], rtol=1e-7)


def test_a_year_alone_means_its_start(run):
    out = run("kernel k.bsp --start 2020 --stop 2020-02").out
    assert "2020-01-01 00:00:00 to 2020-02-01 00:00:00" in out


@pytest.mark.parametrize("seconds", ["11500", "-20.5", "1e4s"])
def test_another_delta_t_moves_the_instant_and_leaves_the_earths_turn(seconds, table):
    line = "sun --start -135-04-15T05:27 --site 44.42,32.54"
    (usual,), rows = table(line), table(f"{line} --delta-t {seconds}")
    delta_t = float(seconds.rstrip("s"))
    assert (rows["jd_tt"][0].value - 1671853.5) * 86400 == pytest.approx(19620 + delta_t, abs=1e-3)
    assert rows["alt"][0].value == pytest.approx(usual["alt"].value, abs=0.1)
    assert rows.meta["delta_t"] == f"{delta_t:g} s, as given"


def test_another_delta_t_turns_the_earth_under_utc(table):
    line = "sun --start 2020-03-20T09:00 --site 0,0 --delta-t"
    (early,), (late,) = table(f"{line} 70"), table(f"{line} 310")
    assert early["jd_tt"] == late["jd_tt"]
    assert (early["alt"] - late["alt"]).value == pytest.approx(1.0027, abs=1e-3)
