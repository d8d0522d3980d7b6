"""Risings, meridian passages and twilight."""

import itertools
import re

import astropy.units as u
import numpy as np
import pytest
import skyfield.almanac
from astropy.coordinates import SkyCoord
from astropy.time import Time
from hypothesis import given, settings
from hypothesis import strategies as st

import astropy_bdl as bdl
from astropy_bdl import almanac

from ..helpers import (
    ALMANAC_FILES,
    GIZA,
    PARANAL,
    SIRIUS,
    needs_almanac_files,
    skyfield_de440,
    skyfield_site,
    years,
)
from .helpers import (
    EXCERPT_START,
    EXCERPT_STOP,
    from_universal,
    published_rows,
    seconds_between,
    site,
    skyfield_span,
    tt,
)

RIGEL = SkyCoord(78.634467 * u.deg, -8.201638 * u.deg)  # Hipparcos
LATITUDES = st.one_of(st.floats(-90, 90), st.floats(60, 90), st.sampled_from([-90.0, 90.0]))
SITES = st.builds(site, st.floats(-180, 180), LATITUDES)
TARGETS = st.sampled_from(["sun", "moon", "moon", "mercury", "mars", SIRIUS])


def minutes(table):
    return [(time + 30 * u.s).iso[:16] for time in table["time"]]


@needs_almanac_files
def test_all_of_usnos_risings_and_settings_and_no_others():
    rows = published_rows("rise_set.txt")
    assert len(rows) == 5909
    for (body, lon, lat, _), group in itertools.groupby(rows, lambda r: (*r[:3], r[3][:4])):
        *_, texts, letters = zip(*group, strict=True)
        expected, latitude = from_universal(texts), abs(float(lat))
        span = expected[0] - 10 * u.min, expected[-1] + 10 * u.min
        found = almanac.rise_set(body.lower(), *span, site(float(lon), float(lat)))
        assert tuple(event[0] for event in found["event"]) == letters
        # At a pole, the polar motion that USNO leaves out moves a sunrise by up to 25 s more.
        allowed = 34.5 if latitude <= 61 else 61.5 if latitude < 90 else 251 + 25
        assert seconds_between(found["time"], expected).max() < allowed


@needs_almanac_files
@pytest.mark.parametrize(
    ("name", "target", "location", "zone"),
    [("moon", "moon", site(-147.75, 64.81), 8), ("rigel", RIGEL, site(-75.15, 40), 4)],
)
def test_usnos_transits_and_azimuths(name, target, location, zone):
    text = (ALMANAC_FILES / f"rise_transit_set_{name}.txt").read_text("utf-8")
    days = re.findall(r"^(\d{4} \w{3} \d\d) \(\w+\)(.*)", text, re.MULTILINE)
    assert len(days) > 15
    for date, printed in days:
        start = Time.strptime(date, "%Y %b %d") + zone * u.hour
        found = [
            ((row["time"] - start).sec / 60, row[-1].value, row["event"])
            for function in (almanac.rise_set, almanac.meridian)
            for row in function(target, start, 1 * u.day, location)
            if row["event"] != "lower" or row[-1] > 0
        ]
        expected = sorted(
            (60 * int(hour) + int(minute), int(angle))
            for hour, minute, angle in re.findall(r"(\d\d):(\d\d) +(\d+)", printed)
        )
        assert len(found) == len(expected)
        for (minute, angle, _), (usno_minute, usno_angle) in zip(
            sorted(found), expected, strict=True
        ):
            assert abs(minute - usno_minute) < 0.6
            assert abs(angle - usno_angle) < 0.8  # USNO's altitudes are refracted


@pytest.mark.parametrize("body", ["sun", "moon", "venus"])
@pytest.mark.parametrize("location", [PARANAL, site(10.7, 59.9)])
def test_against_skyfield(body, location):
    kernel = skyfield_de440()
    arguments = (
        kernel["earth"] + skyfield_site(location),
        kernel["venus barycenter" if body == "venus" else body],
        *skyfield_span(),
    )
    found = almanac.rise_set(body, EXCERPT_START, EXCERPT_STOP, location, horizon=-0.5 * u.deg)
    for event, find in (
        ("rise", skyfield.almanac.find_risings),
        ("set", skyfield.almanac.find_settings),
    ):
        times, is_real = find(*arguments, horizon_degrees=-0.5)
        assert seconds_between(found["time"][found["event"] == event], times[is_real]).max() < 0.5
    passages = almanac.meridian(body, EXCERPT_START, EXCERPT_STOP, location)
    upper = passages["time"][passages["event"] == "upper"]
    assert seconds_between(upper, skyfield.almanac.find_transits(*arguments)).max() < 0.1


def test_twilight_against_skyfield():
    location = site(2.34, 48.84)
    darkness = skyfield.almanac.dark_twilight_day(skyfield_de440(), skyfield_site(location))
    times, levels = skyfield.almanac.find_discrete(*skyfield_span(), darkness)
    before = np.concatenate([[0], levels[:-1]])
    is_twilight = np.maximum(before, levels) < 4
    found = almanac.twilight(EXCERPT_START, EXCERPT_STOP, location)
    assert seconds_between(found["time"], times[is_twilight]).max() < 0.1
    depths = ["astronomical", "nautical", "civil"]
    a_day = [f"{depth} dawn" for depth in depths] + [f"{depth} dusk" for depth in depths[::-1]]
    assert list(found["event"]) == 50 * a_day


def test_a_moon_that_is_up_for_minutes():
    found = almanac.rise_set("moon", Time("2022-04-26"), 1 * u.day, site(15.47, 78.25))
    assert minutes(found) == ["2022-04-26 07:39", "2022-04-26 08:24"]
    assert list(found["event"]) == ["rise", "set"]


@pytest.mark.parametrize(("offset", "count"), [(-0.02, 2), (0.02, 0)])
def test_a_graze_is_an_event_only_if_it_crosses(offset, count):
    location, start = site(20, 70), Time("2023-01-20")
    times = start + np.linspace(10.5, 11.2, 3000) * u.hour
    highest = bdl.get_altaz("sun", times, location).alt.max()
    found = almanac.rise_set("sun", start, 1 * u.day, location, horizon=highest + offset * u.arcsec)
    assert len(found) == count


@pytest.mark.parametrize(("lat", "events"), [(90, ["rise", "set"]), (-90, ["set", "rise"])])
def test_the_sun_rises_once_a_year_at_a_pole(lat, events):
    found = almanac.rise_set("sun", Time("2022-01-01"), 1 * u.yr, site(0, lat))
    assert list(found["event"]) == events


def test_days_with_two_sunsets_or_no_moonrise():
    found = almanac.rise_set("sun", Time("2024-05-07"), 1 * u.day, site(-100, -30))
    assert list(found["event"]) == ["set", "rise", "set"]
    month = almanac.rise_set("moon", Time("2024-05-01"), 30 * u.day, PARANAL)
    assert len({time.iso[:10] for time in month["time"][month["event"] == "rise"]}) == 29


@pytest.mark.parametrize("start", ["2023-06-01", "2023-12-01"])
def test_polar_day_and_night_are_empty(start):
    found = almanac.rise_set("sun", Time(start), 30 * u.day, site(15, 80))
    assert (len(found), found.colnames) == (0, ["time", "event", "az"])


def test_the_solstice_sun_at_giza():
    seasons = almanac.seasons(bdl.historical_time("2500-01-01 BC"), 1 * u.yr)
    (solstice,) = seasons["time"][seasons["event"] == "southern solstice"]
    found = almanac.rise_set("sun", solstice - 0.5 * u.day, 1 * u.day, GIZA)
    assert found["az"][found["event"] == "rise"].value == pytest.approx([117.4], abs=0.05)


@settings(max_examples=25)
@given(TARGETS, SITES, st.floats(-3990, 7990), st.floats(0, 6))
def test_a_span_can_be_cut_anywhere(target, location, year, days):
    start = years(year)
    stop = start + 6 * u.day
    whole = almanac.rise_set(target, start, stop, location)
    for cut in (start + days * u.day, *whole["time"][:1].tt):
        parts = [almanac.rise_set(target, *span, location) for span in ((start, cut), (cut, stop))]
        assert [event for part in parts for event in part["event"]] == list(whole["event"])
        for part, rows in zip(parts, (whole[: len(parts[0])], whole[len(parts[0]) :]), strict=True):
            assert not len(part) or seconds_between(part["time"], rows["time"]).max() < 0.01


@settings(max_examples=30)
@given(TARGETS, SITES, st.floats(-3990, 7990), st.floats(0, 1))
def test_against_a_brute_force_scan(target, location, year, share):
    times = years(year) + np.arange(4 * 720 + 1) * 2 * u.min
    altitudes = bdl.get_altaz(target, times, location).alt
    # A horizon that is crossed, even at a pole, and often barely.
    horizon = altitudes.min() + np.ptp(altitudes) * (0.001 + 0.998 * share**3)
    is_up = altitudes > horizon
    (before,) = np.nonzero(is_up[:-1] != is_up[1:])
    found = almanac.rise_set(target, times[0], times[-1], location, horizon=horizon)
    assert list(found["event"]) == ["set" if is_up[k] else "rise" for k in before]
    assert seconds_between(found["time"], times[before] + 1 * u.min).max() < 61


@pytest.mark.parametrize("year", [-3990.3, -3000.3, 1899.995, 2015.3, 7000.3, 7990.6])
@pytest.mark.parametrize("target", ["moon", SIRIUS])
def test_roots_are_good_to_a_hundredth_of_a_second(target, year):
    oslo = site(10.7, 59.9)
    found = almanac.rise_set(target, years(year), 3 * u.day, oslo, horizon=0 * u.deg)
    around = found["time"].tt[:, None] + [-0.01, 0.01] * u.s
    is_up = bdl.get_altaz(target, around, oslo).alt > 0
    assert is_up.tolist() == [[event == "set", event == "rise"] for event in found["event"]]


def test_another_delta_t_moves_the_events():
    found = []
    for value in (11_000, 12_000):
        with bdl.use_delta_t(value * u.s):
            found.append(almanac.meridian(SIRIUS, years(-135), 1 * u.day, GIZA))
    assert seconds_between(found[1]["time"], found[0]["time"] + 1000 * u.s).max() < 0.01
    assert list(found[0]["ut"]) == list(found[1]["ut"])


def test_the_starts_own_ut1_counts():
    found = []
    for value in (0.0, 0.5):
        start = tt("2020-06-01")
        start.delta_ut1_utc = value
        found.append(almanac.meridian(SIRIUS, start, 1 * u.day, GIZA)["time"])
    assert seconds_between(found[0], found[1] + 0.5 * u.s).max() < 0.003
