"""Tables of days and nights. Those of the command are checked in tests/cli/test_almanac.py."""

from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

import astropy.units as u
import numpy as np
import pytest
import skyfield.almanac
from astropy.time import Time
from hypothesis import given, settings
from hypothesis import strategies as st

import astropy_bdl as bdl
from astropy_bdl import almanac

from ..helpers import skyfield_de440, skyfield_site
from .helpers import seconds_between, site, skyfield_span

PARIS, REYKJAVIK, SVALBARD = site(2.34, 48.84), site(-21.94, 64.15), site(15.47, 78.25)


def test_the_columns():
    twilights = ("astronomical", "nautical", "civil")
    assert almanac.days("2026-01-01", "2026-01-01", PARIS).colnames == [
        *("date", *(f"{name}_dawn" for name in twilights), "sunrise", "noon", "sunset"),
        *(f"{name}_dusk" for name in twilights[::-1]),
        *("day_length", "moonrise", "moonset", "moon_illumination", "notes"),
    ]


def test_days_against_skyfield():
    rows = almanac.days(date(2024, 3, 29), date(2024, 4, 2), PARIS, ZoneInfo("Europe/Paris"))
    bodies = skyfield_de440()
    observer = bodies["earth"] + skyfield_site(PARIS)
    for name, find in (("sunrise", "find_risings"), ("sunset", "find_settings")):
        times = getattr(skyfield.almanac, find)(observer, bodies["sun"], *skyfield_span())[0]
        assert seconds_between(rows[name], times[14:19]).max() < 0.5
    noons = skyfield.almanac.find_transits(observer, bodies["sun"], *skyfield_span())
    assert seconds_between(rows["noon"], noons[14:19]).max() < 0.5
    assert u.allclose(rows["day_length"], (rows["sunset"] - rows["sunrise"]).to(u.h), 1e-7)
    assert rows["notes"][2] == "clocks change to +02:00"


@settings(max_examples=8)
@given(
    st.sampled_from(["Pacific/Kiritimati", "Etc/GMT+12", "America/Santiago", "UTC"]),
    st.floats(-180, 180),
    st.floats(-70, 70),
    st.dates(date(1950, 1, 1), date(2110, 1, 1)),
)
def test_every_event_is_on_its_own_date_and_none_is_lost(zone, lon, lat, first):
    place, last = site(lon, lat), first + timedelta(30)
    rows = almanac.days(first, last, place, zone)
    for name in rows.colnames:
        if isinstance(rows[name], Time):
            for text, moment in zip(rows["date"], bdl.to_datetime(rows[name], zone), strict=True):
                assert moment is None or str(moment.date()) == text
    start = bdl.historical_time(str(first - timedelta(1)))
    events = almanac.rise_set("moon", start, 34 * u.day, place)
    moments = bdl.to_datetime(events["time"][events["event"] == "rise"], zone)
    extra = " ".join(rows["notes"]).count("also moonrise")
    listed = sum(moment is not None for moment in bdl.to_datetime(rows["moonrise"]))
    assert listed + extra == sum(first <= moment.date() <= last for moment in moments)


@pytest.mark.parametrize(
    ("day", "zone", "hours"),
    [
        ("2026-03-29", "Europe/Oslo", 23),
        ("2026-10-25", "Europe/Oslo", 25),
        ("2027-09-05", "America/Santiago", 23),
        ("2027-04-03", "America/Santiago", 25),
    ],
)
def test_a_polar_day_is_as_long_as_the_clock_makes_it(day, zone, hours):
    (row,) = almanac.days(day, day, site(0, 80), zone, horizon=-30 * u.deg)
    assert row["day_length"].to_value(u.h) == pytest.approx(hours, abs=1e-6)
    assert "clocks change" in row["notes"]
    assert "Sun stays up" in row["notes"]


def test_sunsets_about_midnight():
    rows = almanac.days("2026-06-10", "2026-07-02", REYKJAVIK, "Atlantic/Reykjavik")
    sunsets = bdl.to_datetime(rows["sunset"])
    assert sum(moment is None for moment in sunsets) == 1
    (twice,) = rows[np.char.find(rows["notes"], "also sunset 00:0") >= 0]
    assert bdl.to_datetime(twice["sunset"]).hour == 23
    solstice = rows[rows["date"] == "2026-06-21"][0]
    assert solstice["sunset"] < solstice["sunrise"]
    assert "sunset comes before sunrise" in solstice["notes"]
    assert np.abs(np.diff(rows["day_length"])).max() < 5 * u.min  # with no jump at either


def test_a_polar_night_has_a_noon_and_no_daylight():
    (row,) = almanac.days("2026-12-21", "2026-12-21", SVALBARD, "Europe/Oslo")
    assert (row["sunrise"].mask, row["noon"].mask, row["day_length"].value) == (True, False, 0)


def test_without_a_zone_a_day_follows_the_sun():
    (row,) = almanac.days("2026-03-01", "2026-03-01", site(-155.5, 19.8))
    assert (row["sunrise"].iso[:13], row["sunset"].iso[:13]) == ("2026-03-01 16", "2026-03-02 04")


@pytest.mark.parametrize("table", [almanac.days, almanac.nights])
def test_a_skipped_date(table):
    apia = site(-171.8, -13.8)
    rows = table("2011-12-29", "2011-12-31", apia, "Pacific/Apia")
    assert rows.columns[0].tolist() == ["2011-12-29", "2011-12-31"]
    with pytest.raises(ValueError, match="skipped 2011-12-30"):
        table("2011-12-30", "2011-12-30", apia, "Pacific/Apia")


def test_behind_a_ridge_the_night_begins_at_the_last_sunset():
    ridge = bdl.Horizon([0, 255, 256, 257, 258, 300] * u.deg, [0, 0, 20, 20, 0, 0] * u.deg)
    (row,) = almanac.nights("2026-03-21", "2026-03-21", PARIS, horizon=ridge)
    (level,) = almanac.nights("2026-03-21", "2026-03-21", PARIS)
    assert abs(row["sunset"] - level["sunset"]) < 10 * u.s
    assert "also sunset 16:" in row["notes"]
    (day,) = almanac.days("2026-03-21", "2026-03-21", PARIS, horizon=ridge)
    assert day["day_length"] < day["sunset"] - day["sunrise"] - 5 * u.min


@pytest.mark.parametrize(
    "day", [date(2026, 3, 1), datetime(2026, 3, 1), np.datetime64("2026-03-01"), "1 March 2026"]
)
def test_ways_to_name_a_day(day):
    assert almanac.nights(day, day, PARIS)["night"].tolist() == ["2026-03-01"]


@pytest.mark.parametrize(
    ("first", "last", "message"),
    [
        (Time("2026-01-01"), "2026-01-02", "datetime.date"),
        ("2026-01-02", "2026-01-01", "before"),
        ("-3000", "7000", "most is 500,000"),
    ],
)
def test_mistakes(first, last, message):
    with pytest.raises((TypeError, ValueError), match=message):
        almanac.days(first, last, PARIS)


@pytest.mark.parametrize(
    ("day", "night"),
    [
        *((np.datetime64("2027-03-28", unit), "2027-03-28") for unit in ("D", "s", "us", "ns")),
        (np.datetime64("2027-03-28T03:00"), "2027-03-27"),
        (datetime(2027, 3, 28, 18, tzinfo=ZoneInfo("Asia/Tokyo")), "2027-03-27"),  # 11:00 in Paris
        (datetime(1880, 3, 28, 13, tzinfo=ZoneInfo("Europe/Paris")), "1880-03-28"),  # +00:09:21
        (datetime(1582, 10, 14, 13), "1582-10-04"),  # the day before the reform, in each calendar
        (np.datetime64("1582-10-14"), "1582-10-04"),
    ],
)
def test_a_day_as_an_object_is_gregorian_in_any_unit(day, night):
    assert almanac.nights(day, day, PARIS, "Europe/Paris")["night"].tolist() == [night]


def test_a_missing_day_is_refused():
    with pytest.raises(ValueError, match="missing"):
        almanac.days(np.datetime64("NaT", "D"), "2027-01-01", PARIS)
