import numpy as np
import pytest
from astropy.table import Table
from astropy.time import Time

from astropy_bdl.cli.commands import events as _events


@pytest.fixture
def events(table):
    return lambda line: Table(table(line, "events"))


def test_the_calendar_of_2020(events):
    rows = events("--start 2020")
    assert rows.meta["span"] == "2020-01-01 00:00:00 up to 2021-01-01 00:00:00"
    assert set(rows["kind"]) == set(_events.KINDS) - {"transits"}
    assert np.all(np.diff(rows["jd_tt"]) >= 0)
    assert np.all(abs(Time(rows["time"].tolist()).tt.jd - rows["jd_tt"].value) < 0.51 / 86400)
    # From the US Naval Observatory's tables, to the minute.
    for event, published in (
        ("first quarter Moon", "2020-01-03 04:45"),
        ("full Moon", "2020-01-10 19:21"),
        ("northward equinox", "2020-03-20 03:50"),
        ("southern solstice", "2020-12-21 10:02"),
    ):
        found = rows["time"][rows["event"] == event][0]
        assert abs((Time(found) - Time(published)).sec) < 45
    by_name = {row["event"]: row for row in rows}
    great = by_name["Jupiter and Saturn in conjunction"]
    assert great["time"].startswith("2020-12-21 18:2")
    assert (great["separation"], great["elongation"]) == pytest.approx((0.102, 30.1), rel=0.01)
    assert by_name["Mars at opposition"]["time"].startswith("2020-10-13 23:2")
    assert by_name["Venus at greatest elongation east"]["time"].startswith("2020-03-24")


def test_the_triple_conjunction_of_7_bc(events):
    rows = events("--start '7 BC' --only conjunctions --within 1:06")
    triple = rows[rows["event"] == "Jupiter and Saturn in conjunction"]
    assert [text[:5] for text in triple["time"]] in (
        ["-6-05", "-6-09", "-6-12"],
        ["-6-05", "-6-10", "-6-12"],
    )
    assert rows["separation"].max() <= 1.1
    assert rows.meta["time"] == "UT, Julian calendar"


@pytest.mark.parametrize(
    "only", ["seasons,apsides", "Season apsides", "seasons --only apsides,seasons"]
)
def test_only(only, events):
    rows = events(f"--start 2020 --only {only}")
    assert set(rows["kind"]) == {"seasons", "apsides"}
    assert np.sum(rows["kind"] == "seasons") == 4


def test_blocks_lose_and_double_nothing(events, monkeypatch):
    line = "--start 2020 --only phases,stations"
    whole = events(line)
    monkeypatch.setattr(_events, "_YEARS_PER_BLOCK", 0.3)
    assert (
        events(line)["time", "event"].as_array().tolist()
        == whole["time", "event"].as_array().tolist()
    )


def test_a_zone_holds_for_what_is_typed_and_printed(events):
    (row,) = events(
        "--start 2020-03-19 --stop 2020-03-20 --only seasons --timezone America/New_York"
    )
    assert row["time"][:16] + row["time"][19:] == "2020-03-19 23:49-04:00"


def test_a_span_without_events(run, events):
    assert len(events("--start 2020-01-01 --stop 2020-01-02")) == 0
    printed = run("events --start 2020-01-01 --stop 2020-01-02 --only phases").out
    assert printed.endswith("event\n# Nothing was found.\n")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--only comets", "phases, seasons"),
        ("--only ,", "one or more"),
        ("--within 0", "positive"),
        ("--start 2020 --stop 2020", "same instant"),
        ("--scale tt --timezone +1", "no time zones"),
    ],
)
def test_a_mistake_gets_one_line(flags, message, run):
    out, err = run(f"events {flags}", status=2)
    assert (out, err.count("\n")) == ("", 1)
    assert message in err


def test_eclipses_and_transits(events):
    rows = events("--start 2019-11 --stop 2020-02 --only transits,eclipses")
    names = ["transit of Mercury", "annular solar eclipse", "penumbral lunar eclipse"]
    assert rows["event"].tolist() == names
    assert rows["separation"][0] * 3600 == pytest.approx(75.9, abs=0.1)  # NASA's table


def test_a_site_says_what_is_seen(run):
    out = run("events --start 2020-12-14 --stop 2020-12-22 --site 74W,40.7N --timezone -5").out
    seen = {line[27:63].strip(): line[63:].split() for line in out.splitlines()[-7:]}
    assert seen["total solar eclipse"][0] == "no"
    assert seen["southern solstice"] == ["-"]
    assert seen["Jupiter and Saturn in conjunction"][0] == "17:03,"  # the end of civil twilight


def test_approaches(events):
    rows = events("--start 2022-03-15 --stop 2022-03-17 --only approaches --within 4")
    assert rows["event"].tolist() == ["Venus and Mars at their closest"]
