import json
from pathlib import Path

import astropy.units as u
import erfa
import numpy as np
import pytest
from astropy.coordinates import EarthLocation
from astropy.table import Table
from astropy.time import Time
from hypothesis import given
from hypothesis import strategies as st

import astropy_bdl as bdl
from astropy_bdl.cli.output.tracks import cut_at_antimeridian, evened

BABYLON = "--site 44.42,32.54 --start '136 BC April 15' --stop '136 BC April 16'"


@pytest.fixture
def eclipses(table):
    return lambda line: Table(table(line, "eclipses"))


@pytest.fixture
def tracks(run):
    def tracks(line):
        assert run(f"eclipses {line} --path out.geojson").out.endswith("Wrote out.geojson\n")
        collection = json.loads(Path("out.geojson").read_bytes())
        assert collection["type"] == "FeatureCollection"
        return {each["properties"]["part"]: each["geometry"] for each in collection["features"]}

    return tracks


def test_a_year_against_nasas_catalogues(eclipses):
    rows = eclipses("--start 2025 --scale tt")
    published = ["03-14 06:59:56", "03-29 10:48:36", "09-07 18:12:58", "09-21 19:43:04"]
    gaps = Time(rows["time"].tolist()) - Time([f"2025-{text}" for text in published])
    assert np.abs(gaps.sec).max() < 3
    assert rows["kind"].tolist() == ["lunar", "solar"] * 2
    assert rows["event"].tolist() == ["total", "partial"] * 2
    assert rows["saros"].tolist() == [123, 149, 128, 154]
    assert rows["magnitude"].tolist() == pytest.approx([1.1784, 0.9376, 1.3619, 0.855], abs=4e-4)
    assert (rows["duration"][::2] / 60).tolist() == pytest.approx([65.4, 82.1], abs=0.1)


@pytest.mark.parametrize(
    ("kind", "names"),
    [
        ("solar", ["hybrid solar", "annular solar", "total solar"]),
        ("Total Solar", ["total solar"]),
        ("annular,partial", ["annular solar", "partial lunar"]),
        ("lunar --kind penumbral", ["penumbral lunar"] * 2),
    ],
)
def test_kind(kind, names, eclipses):
    rows = eclipses(f"--start 2023 --stop 2024-06 --kind {kind}")
    assert [f"{row['event']} {row['kind']}" for row in rows] == names


def test_babylon_is_in_its_calendar_and_follows_delta_t(eclipses):
    (row,), (other,) = (eclipses(f"{BABYLON} --delta-t {seconds}") for seconds in (11700, 10000))
    assert (row["event"], other["event"]) == ("total", "partial")
    assert row.meta["time"] == "UT, Julian calendar"
    assert "-135-04-15 04" < row["c1"] < row["c2"] < row["time"] < row["c3"] < row["c4"]
    assert (row["delta_t"], other["c2"]) == (11700, np.ma.masked)


def test_what_is_below_the_horizon_is_named(eclipses):
    rows = eclipses("--site -0.88,41.65 --start 2025-09 --timezone Europe/Madrid")
    assert rows["notes"].tolist()[:2] == [
        "below the horizon: beginning, greatest",
        "below the horizon: end",
    ]
    assert rows["time"][1].startswith("2026-08-12 20:29")


@pytest.mark.parametrize("flags", ["", "--site 2,48", "--site 2,48 -o a.fits", "-o a.fits"])
@pytest.mark.parametrize("stop", ["-100-01-02", "1"])
def test_spans_of_no_eclipses_and_of_several_blocks(flags, stop, run):
    assert not run(f"eclipses --start -100 --stop {stop:0>4} --kind total {flags}").err


@pytest.mark.parametrize(
    ("date", "crosses"), [("2024-04-08", False), ("2012-05-20", True), ("2021-06-10", True)]
)
def test_a_track_is_cut_at_the_antimeridian_and_stays_on_its_course(date, crosses, tracks):
    parts = tracks(f"--start {date} --stop {date}T24:00")
    assert list(parts) == ["greatest eclipse", "central line", "northern limit", "southern limit"]
    central = parts["central line"]
    assert central["type"] == ("MultiLineString" if crosses else "LineString")
    lines = list(map(np.array, central["coordinates"] if crosses else [central["coordinates"]]))
    for line in lines:
        assert np.all(np.abs(line) <= [180, 90])
        assert np.abs(np.diff(line, axis=0)).max() < 0.5
    if crosses:
        assert abs(lines[0][-1, 0]) == 180
        assert (lines[0][-1] * [-1, 1]).tolist() == lines[1][0].tolist()
    # Between two points, as a map joins them, the Moon stands on the middle of the Sun.
    for line, middle in ((lines[0], 2), (lines[-1], len(lines[-1]) // 2)):
        site = EarthLocation.from_geodetic(*line[middle : middle + 2].mean(axis=0))
        (seen,) = bdl.almanac.solar_eclipses(Time(date), 2 * u.day, site)
        assert bdl.observe("sun", seen["time"], site).separation("moon") < 0.6 * u.arcsec


@pytest.mark.parametrize(
    ("span", "count"),
    [("2025-03 --stop 2025-04", 1), ("2025-01 --stop 2025-02", 0), ("2014-04 --stop 2014-05", 2)],
)
def test_eclipses_without_a_central_line(span, count, tracks):
    parts = tracks(f"--start {span}")
    assert len(parts) == count
    assert "central line" not in parts


@given(st.floats(-180, 180), st.floats(-179, 179), st.floats(80, 89.9))
def test_a_step_past_a_pole_follows_the_great_circle(lon, turn, lat):
    ends = np.array([[lon, lat], [(lon + turn + 180) % 360 - 180, 85]])
    normal = np.cross(*erfa.s2c(*np.radians(ends.T)))
    for line in cut_at_antimeridian(evened(ends)):
        middles = erfa.s2c(*np.radians((line[1:] + line[:-1]).T / 2))
        assert np.all(np.abs(middles @ normal) <= 1e-4 * np.linalg.norm(normal) + 1e-12)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--kind ring", "annular"),
        ("--kind annular lunar", "No eclipse is of that"),
        ("--kind hybrid --site 0,0", "At a site"),
        ("--kind lunar --path a.geojson", "Only solar"),
        ("--path a.kml", ".geojson"),
        ("--plot a.png", "--site"),
        ("--ephemeris standish", "use the ephemeris"),
    ],
)
def test_a_mistake_gets_one_line(flags, message, run):
    out, err = run(f"eclipses {flags}", status=2)
    assert (out, err.count("\n")) == ("", 1)
    assert message in err


def test_the_screen_gives_the_cover_totality_and_what_is_seen(run):
    *_, dallas = run("eclipses --site 96.8W,32.78N --start 2024-04 --stop 2024-05").out.splitlines()
    # NASA's table for Dallas has totality from 1:40 to 1:44 pm CDT.
    azimuth, covered, begins, ends = dallas.split()[-4:]
    assert (azimuth[:3], covered, begins[:5], ends[:5]) == ("188", "100.0%", "18:40", "18:44")
    london = run("eclipses --site 0.13W,51.51N --start 2028-01-26 --stop 2028-01-27").out
    assert " 56.6% " in london
    assert "deepest seen 16:3" in london


def test_an_old_eclipse_shows_delta_t_and_its_limits(run, eclipses):
    (row,) = eclipses(BABYLON)
    # Stephenson, Morrison and Hohenkerk (2016) give 11,220 to 12,140 s.
    assert (row["delta_t_least"], row["delta_t_greatest"]) == pytest.approx((11220, 12140), abs=30)
    assert row["delta_t_error"] == pytest.approx(0.8 * 19.55**2, abs=1)
    assert run(f"eclipses {BABYLON}").out.split()[-5:-2] == ["11968", "306", "11213"]
    assert "Delta T" not in run("eclipses --start 1600-06").out
