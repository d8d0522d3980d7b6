import re
import time
from datetime import datetime

import astropy.units as u
import numpy as np
import pytest
from astropy.coordinates import EarthLocation
from astropy.table import Table
from astropy.time import Time
from numpy.testing import assert_allclose

import astropy_bdl as bdl
from astropy_bdl.cli.commands import almanac as _almanac

PARIS = "--site 2.34,48.84"
SVALBARD = "--site 15.47,78.25"


@pytest.fixture
def nights(table):
    return lambda line: Table(table(line, "almanac")).filled("")


def seconds_between(earlier, later):
    return (datetime.fromisoformat(later) - datetime.fromisoformat(earlier)).total_seconds()


def test_the_moon_against_the_us_naval_observatory(nights):
    # Its table for 103 E, 61 S is in UT, to the minute. Mean noon there is at 05:08.
    rows = nights("--site 103,-61 --start 1944-01-03 --stop 1944-01-04")
    assert rows["night"].tolist() == ["1944-01-03", "1944-01-04"]
    found = [*rows["moonrise"], *rows["moonset"]]
    published = ["03 05:47", "04 07:13", "03 17:21", "04 17:34"]
    for ours, theirs in zip(found, published, strict=True):
        assert abs(seconds_between(ours, f"1944-01-{theirs}")) < 35


def test_a_night_runs_from_sunset_to_sunrise_at_any_longitude(nights):
    for lon, zone in ((-155, "UTC"), (179, "-10"), (-157, "Pacific/Kiritimati"), (76, "+8")):
        (row,) = nights(f"--site {lon},20 --start 2026-03-01 --timezone {zone}")
        times = list(row[row.colnames[1:9]].values())
        assert times == sorted(times)
        assert 11 < seconds_between(times[0], times[-1]) / 3600 < 13
    assert times[0].startswith("2026-03-01 21:0")


def test_summer_time(nights):
    rows = nights(f"{PARIS} --start 2026-03-27 --stop 2026-03-29 --timezone Europe/Paris")
    plain = nights(f"{PARIS} --start 2026-03-27 --stop 2026-03-29")
    assert [text[-6:] for text in rows["sunset"]] == ["+01:00", "+01:00", "+02:00"]
    assert [text[-6:] for text in rows["sunrise"]] == ["+01:00", "+02:00", "+02:00"]
    for local, utc in zip(rows["sunrise"], plain["sunrise"], strict=True):
        assert seconds_between(local, f"{utc}+00:00") == 0
    assert rows["notes"].tolist() == ["", "clocks change to +02:00", ""]
    assert_allclose(rows["dark"], plain["dark"], atol=1e-4)


def test_a_date_that_a_zone_skipped_has_no_night(nights):
    rows = nights("--site -171.8,-13.8 --start 2011-12-28 --stop 2011-12-31 --timezone Apia")
    assert rows["night"].tolist() == ["2011-12-28", "2011-12-29", "2011-12-31"]
    assert np.all(rows["dark"] > 8)


@pytest.mark.parametrize(("lat", "zone"), [(68.9, "-1"), (78.25, "Europe/Oslo"), (-90, "UTC")])
def test_no_event_is_lost_or_doubled(lat, zone, nights, monkeypatch):
    monkeypatch.setattr(_almanac, "_DATES_PER_BLOCK", 200)
    rows = nights(f"--site 0,{lat} --start 2022 --stop 2022-12-31 --timezone {zone}")
    offset = {"-1": -1, "Europe/Oslo": 1, "UTC": 0}[zone]
    span = Time(["2022-01-01 12:00", "2023-01-01 12:00"]) - offset * u.h
    for body in ("sun", "moon"):
        events = bdl.almanac.rise_set(body, *span, EarthLocation.from_geodetic(0, lat))["event"]
        for event in ("rise", "set"):
            extra = " ".join(rows["notes"]).count(f"also {body}{event}")
            assert np.count_nonzero(rows[body + event]) + extra == np.sum(events == event)
    assert ("also moon" in " ".join(rows["notes"])) == (lat > 0)


@pytest.mark.parametrize(
    ("lat", "date"),
    [(-24.6, "2026-03-08"), (78.25, "2026-12-15"), (90, "2026-12-22"), (60, "2026-06-21")],
)
def test_hours_of_darkness_against_a_scan(lat, date, nights):
    (row,) = nights(f"--site 0,{lat} --start {date} --horizon 0")
    times = Time(f"{date} 12:00:30") + np.arange(1440) * u.min
    site = EarthLocation.from_geodetic(0, lat)
    sun, moon = (bdl.get_altaz(body, times, site).alt.degree for body in ("sun", "moon"))
    expected = np.sum([sun < -18, (sun < -18) & (moon < 0)], axis=1) / 60
    assert_allclose([row["dark"], row["moonless"]], expected, atol=0.02)


def test_polar_days_and_nights_are_named(nights):
    assert "Sun stays down" in nights(f"{SVALBARD} --start 2022-12-21")["notes"][0]
    rows = nights(f"{SVALBARD} --start 2022-04-24 --stop 2022-04-25")
    assert rows["notes"].tolist() == ["Sun stays up; Moon stays down", "Sun stays up"]
    assert rows["moonrise"][1].startswith("2022-04-26 07:3")


def test_the_lit_fraction_is_that_of_midnight(nights):
    # NASA's Scientific Visualization Studio, for 2022-01-10 00:00 UT.
    (row,) = nights("--site 0,0 --start 2022-01-09")
    assert row["moon_illumination"] == pytest.approx(0.5253, abs=3e-4)


@pytest.mark.parametrize("horizon", ["-6", "-6d", "-6:00", '"-360\'"', "-6°"])
def test_a_horizon_is_the_altitude_of_the_centre(horizon, nights):
    (row,) = nights(f"{PARIS} --start 2026-03-01 --horizon {horizon}")
    assert (row["sunset"], row["sunrise"]) == (row["civil_dusk"], row["civil_dawn"])


@pytest.mark.parametrize(
    ("now", "flags", "night"),
    [
        ("2026-03-02 06:00", "", "2026-03-01"),  # 20:00 in Hawaii
        ("2026-03-02 13:00", "", "2026-03-01"),  # 03:00
        ("2026-03-02 19:00", "", "2026-03-02"),  # 09:00
        ("2026-03-02 06:00", "--start today", "2026-03-01"),
        ("2026-03-02 06:00", "--start tomorrow --timezone Pacific/Honolulu", "2026-03-02"),
        ("2026-03-02 06:00", "--start 2026-05-05 02:00 --timezone -10", "2026-05-04"),
    ],
)
def test_tonight(now, flags, night, nights, monkeypatch):
    monkeypatch.setattr(time, "time", lambda: datetime.fromisoformat(f"{now}Z").timestamp())
    assert nights(f"--site -155.5,19.8 {flags}")["night"].tolist() == [night]


def test_an_ancient_night_is_in_universal_time(nights):
    (row,) = nights("--site 31.13,29.98 --start '2500 BC January 10'")
    assert (row["night"], row.meta["time"]) == ("-2499-01-10", "UT, Julian calendar")
    sun = bdl.get_altaz("sun", bdl.historical_time(row["sunrise"]), EarthLocation(31.13, 29.98))
    assert sun.alt.degree == pytest.approx(-50 / 60, abs=0.01)


def test_the_screen_rounds_to_the_minute(run, nights):
    line = f"{PARIS} --start 2026-03-01 --stop 2026-03-10"
    printed = [row.split() for row in run(f"almanac {line}").out.splitlines()[-10:]]
    for words, text in zip(printed, nights(line)["sunset"], strict=True):
        assert abs(seconds_between(text, f"{words[0]} {words[1]}")) <= 30


@pytest.mark.parametrize("name", ["out.fits", "out.csv"])
def test_every_format_holds_the_same(name, run, nights):
    line = f"{SVALBARD} --start 2022-04-10 --stop 2022-04-30 --timezone Europe/Oslo"
    run(f"almanac {line} -o {name}")
    found = Table.read(name, **{"character_as_bytes": False} if "fits" in name else {})
    for ours, theirs in zip(found.columns[:15].values(), nights(line).itercols(), strict=True):
        if theirs.dtype.kind == "f" or any(theirs):
            assert [cell or 0 for cell in ours.tolist()] == [cell or 0 for cell in theirs.tolist()]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--start 2027 --stop 2026", "before"),
        ("--stop ''", "Cannot read"),
        ("--horizon low", "give degrees"),
        ("--horizon 90", "between -90 and 90"),
        ("--timezone Mars/Olympus", "Unknown time zone"),
        ("--timezone +25", "offset"),
        ("--star '10 20'", "--plot"),
        ("--plot chart.doc", ".png"),
        ("--ephemeris standish", "use the ephemeris"),
    ],
)
def test_a_mistake_gets_one_line(flags, message, run):
    out, err = run(f"almanac {PARIS} {flags}", status=2)
    assert (out, err.count("\n")) == ("", 1)
    assert re.search(message, err)


def test_days_with_their_azimuths(nights, run):
    line = f"{PARIS} --days --start 2026-03-20 --timezone Europe/Paris"
    (row,) = nights(line)
    assert row["sunrise"].startswith("2026-03-20 06:5")
    assert (row["sunrise_az"], row["sunset_az"]) == pytest.approx((89.2, 271.1), abs=0.2)
    assert run(f"almanac {line}").out.splitlines()[-1].split()[5] == "89"


def test_the_sea_a_file_and_a_limb(nights, tmp_path):
    keck = "--site 19.83N,155.48W,4160 --start 2023-10-13 --timezone -10"
    (row,) = nights(f"{keck} --horizon sea")
    assert abs(seconds_between(row["sunset"], "2023-10-13 18:09:01-10:00")) < 45  # Swiss Ephemeris
    assert "sea" in row.meta["horizon"]
    (tmp_path / "hills.txt").write_text("0 3\n180 3\n")
    (hills,), (level,) = (nights(f"{keck} --horizon {h} --limb lower") for h in ("hills.txt", 3))
    assert hills["sunset"] == level["sunset"] < nights(f"{keck} --horizon hills.txt")["sunset"][0]


def test_a_skipped_day_is_refused_alone_and_left_blank_among_others(run):
    apia = "almanac --site 171.8W,13.8S --timezone Apia --plot a.png --start 2011-12-30"
    assert "skipped 2011-12-30" in run(apia, status=2).err
    pytest.importorskip("matplotlib")
    assert not run(f"{apia} --stop 2012-01-01").err
