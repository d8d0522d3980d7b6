"""Zones, steps and abbreviations."""

import subprocess
import sys
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from astropy.time import Time
from hypothesis import given
from hypothesis import strategies as st

import astropy_bdl as bdl
from astropy_bdl._text.zones import Zone
from astropy_bdl.cli import main
from astropy_bdl.cli.words import spelled_out
from astropy_bdl.core.math.dates import Dates

from ..helpers import ROOT

CHANGES = [
    ("Europe/Paris", "2026-03-29 02:00"),
    ("Europe/Paris", "2026-10-25 02:00"),
    ("America/New_York", "2026-03-08 02:00"),
    ("America/New_York", "2026-11-01 01:00"),
    ("America/Santiago", "2027-09-05 00:00"),
    ("Australia/Lord_Howe", "2026-04-05 01:30"),
    ("Pacific/Apia", "2011-12-30 12:00"),
]


@given(st.sampled_from(CHANGES), st.lists(st.integers(-60, 60), min_size=5, max_size=5))
def test_a_clock_time_is_resolved_as_zoneinfo_does(change, quarters):
    name, text = change
    clocks = [datetime.fromisoformat(text) + timedelta(minutes=15 * n) for n in quarters]
    noon, day = datetime(2000, 1, 1, 12), timedelta(days=1)
    found = Zone(name).at_greenwich(Dates.from_days(np.array([(c - noon) / day for c in clocks])))
    instants = (clock.replace(tzinfo=ZoneInfo(name)) for clock in clocks)
    assert found.days == pytest.approx(
        [(each - noon.replace(tzinfo=UTC)) / day for each in instants], abs=1e-8
    )


@pytest.mark.parametrize(
    ("zone", "typed", "read", "fault"),
    [
        ("Paris", "2026-03-29T02:30", "2026-03-29 03:30:00+02:00", "skip"),
        ("New_York", "2026-03-08T02:30", "2026-03-08 03:30:00-04:00", "skip"),
        ("Paris", "2026-10-25T02:30", "2026-10-25 02:30:00+02:00", "twice"),
        ("New_York", "2026-11-01T01:30", "2026-11-01 01:30:00-04:00", "twice"),
        ("Santiago", "2027-09-05", "2027-09-05 01:00:00-03:00", "skip"),
    ],
)
def test_a_gap_or_a_fold_is_shown_as_read(zone, typed, read, fault, run):
    out, err = run(f"ephemeris sun --start {typed} --timezone {zone}")
    assert read in out
    assert f"is read as {read}" in err
    assert fault in err


@pytest.mark.parametrize(
    ("flags", "times"),
    [
        ("--start 2024-01-31 --stop 2024-04-30 --step 1mo", "01-31 02-29 03-31 04-30"),
        ("--start 2024-01-15 --stop 2024-07-14 --step 3 months", "01-15 04-15"),
        ("--start 1582-09-20 --stop 1582-11-20 --step '1 month'", "09-20 10-20 11-20"),
        ("--start 1500-01-31 --stop 1500-03-01 --step 1mo", "01-31 02-29"),
        ("--start 2024-01-31 --stop 2024-02-01 --step 1e30mo", "01-31"),
    ],
)
def test_calendar_months(flags, times, table):
    assert [text[5:10] for text in table(f"sun {flags}")["time"]] == times.split()


@pytest.mark.parametrize(("step", "last"), [("1d", "22:00:00+02:00"), ("24h", "23:00:00+02:00")])
def test_days_follow_the_zones_clock_and_hours_do_not(step, last, table):
    rows = table(f"sun --start 2026-03-28T22:00 --stop 2026-03-30 --step {step} --timezone Paris")
    assert rows["time"].tolist() == ["2026-03-28 22:00:00+01:00", f"2026-03-29 {last}"]


@pytest.mark.parametrize(("step", "warns"), [("1M", True), ("1m", False), ("1H30M", False)])
def test_a_capital_m_could_have_meant_months(step, warns, run):
    err = run(f"ephemeris sun --start 2024 --stop 2024-01-01T00:02 --step {step}").err
    assert ("read as minutes" in err) == warns


@pytest.mark.parametrize("step", ["1.5mo", "1mo2d"])
def test_months_are_whole_and_alone(step, run):
    assert "whole number" in run(f"ephemeris sun --stop 2090 --step {step}", status=2).err


def test_a_date_in_tdb(table):
    instant = Time("2026-04-01 12:00", scale="tdb")
    assert abs((bdl.historical_time("2026-04-01 12:00 TDB") - instant).sec) < 2e-5
    assert table("sun --start 2026-04-01 12:00 TDB --scale tdb")["time"] == "2026-04-01 12:00:00"
    (text,) = table("sun --start 'JD 2461132.0 TDB'")["time"]
    assert abs((Time(text) - instant).sec) < 2e-5


@pytest.mark.parametrize(
    ("line", "flag"),
    [
        ("ephemeris --sta", "--start"),
        ("ephemeris --c", "--calendar"),
        ("ephemeris --co", "--columns"),
        ("almanac --d", "--delta-t"),
        ("almanac --t", "--timezone"),
        ("events --sc", "--scale"),
    ],
)
def test_released_abbreviations(line, flag):
    assert spelled_out(line.split())[1] == flag


@pytest.mark.parametrize("star", ["Markab", "'Marfik=247.728 1.984'", "'Dec 1=10 20'"])
def test_a_star_is_never_taken_for_a_start(star, capsys):
    status = main(["ephemeris", "sun", "--star", star.strip("'"), "--start", "2026"])
    out, err = capsys.readouterr()
    assert star.strip("'")[:5] in (err if status else out.splitlines()[-1])


def test_the_default_frame_names_its_axes(run):
    assert "axes of J2000: for those of date, use --frame tete" in run("ephemeris sun").out


@pytest.mark.skipif(sys.platform == "win32", reason="needs a POSIX shell")
def test_a_narrow_console_and_a_closed_one():
    script = (
        "import sys; from astropy_bdl.cli import main\n"
        "assert sys.stdout is None and main(['ephemeris', 'sun']) == 0\n"
        "sys.stdout = open(2, 'w', encoding='cp1252', closefd=False)\n"
        "sys.exit(main(['ephemeris', '--star', '\\u03b1 x=10 20']))"
    )
    command = ["sh", "-c", '"$0" -c "$1" >&-', sys.executable, script]
    result = subprocess.run(command, capture_output=True, text=True, cwd=ROOT, check=False)
    assert result.returncode == 0, result.stderr
    assert result.stderr.splitlines()[-1].startswith("\\u03b1 x")


def test_a_day_that_the_zone_skipped_has_no_row(table):
    rows = table("sun --start 2011-12-29T12:00 --stop 2012-01-01 --timezone Apia")
    assert rows["time"].tolist() == ["2011-12-29 12:00:00-10:00", "2011-12-31 12:00:00+14:00"]
