import re
import subprocess
import sys
from importlib.util import find_spec

import astropy.units as u
import erfa
import numpy as np
import pytest
from astropy.coordinates import TETE, frame_transform_graph, get_body, solar_system_ephemeris
from astropy.table import QTable
from astropy.time import Time
from numpy.testing import assert_allclose

import astropy_bdl as bdl
from astropy_bdl.cli.parser import COMMANDS

from ..helpers import DE440_EXCERPT, EMB, PARANAL, PLANETS, ROOT, angle_gap


def test_the_main_job(run):
    out, err = run("ephemeris moon Mars --start 2026-12-21 --stop 2026-12-28 --step 6h")
    rows = [line.split() for line in out.splitlines() if not line.startswith("#")]
    assert (len(rows), err) == (1 + 2 * 29, "")
    assert rows[-1][:3] == ["mars", "2026-12-28", "00:00:00"]
    mars = bdl.get_body("mars", Time("2026-12-28"))
    expected = [mars.ra.degree, mars.dec.degree, mars.distance.value]
    assert_allclose(np.array(rows[-1][3:], float), expected, rtol=0, atol=1e-6)


def test_a_western_site_and_the_true_equator(table):
    (row,) = table("moon --start 2024-04-08 --site -70.40,-24.63,2635 --frame tete")
    time = Time("2024-04-08")
    expected = bdl.get_body("moon", time, PARANAL).transform_to(
        TETE(obstime=time, location=PARANAL)
    )
    assert angle_gap(row["ra"], expected.ra) < 1e-3
    assert angle_gap(row["az"], bdl.get_altaz("moon", time, PARANAL).az) < 1e-3


@pytest.mark.parametrize(
    "frame",
    [
        *("icrs", "fk5", "fk4", "galactic", "hcrs", "cirs"),
        *sorted(
            n for n in frame_transform_graph.get_names() if re.search("(geo|lio|ry)centric", n)
        ),
    ],
)
def test_frames_mean_what_they_do_in_astropy(frame, table):
    rows = table(f"mars --start 2024-04-08 --frame {frame}")
    with solar_system_ephemeris.set(DE440_EXCERPT):
        expected = get_body("mars", Time("2024-04-08")).transform_to(frame).spherical
    assert angle_gap(rows.columns[3], expected.lon) < 0.02
    assert angle_gap(rows.columns[4], expected.lat) < 0.02
    assert len(table(f"mars --start -3999-01-01 --frame {frame}")) == 1


@pytest.mark.parametrize("year", [-3999, 2024, 7999])
def test_a_row_has_one_earth_orientation(year, table):
    line = f"moon --start {year}-04-08 --site 44.42,32.54"
    (cirs,), (tete,) = (table(f"{line} --frame {frame}") for frame in ("cirs", "tete"))
    time = Time(cirs["jd_tt"].value, format="jd", scale="tt")
    rotation = erfa.era00(time.jd, -bdl.delta_t(time).to_value(u.day)) * u.rad
    angles = (rotation + 44.42 * u.deg - cirs["ra"], cirs["dec"], 32.54 * u.deg)
    az, alt = erfa.hd2ae(*(angle.to_value(u.rad) for angle in angles)) * u.rad
    # What is left is polar motion, and UT1 - UTC where a clock is read as UTC.
    assert max(angle_gap(cirs["alt"], alt), angle_gap(cirs["az"], az)) < 1
    assert angle_gap(cirs["dec"], tete["dec"]) < 1e-6


@pytest.mark.parametrize(
    ("flags", "frame"),
    [
        ("", "axes of J2000: for those of date, use --frame tete)"),
        ("--frame tete --site 2,48", "tete (apparent, from the site)"),
        ("--frame geocentricmeanecliptic --site 2,48", "from the geocentre; equinox J2000)"),
        ("--frame geocentricdynamicalecliptic", "; equinox J2000)"),
        ("--frame precessedgeocentric", "; equinox J2000)"),
        ("--frame fk5", "; equinox J2000)"),
        ("--frame fk4", "; equinox B1950)"),
        ("--frame geocentriceclipticofdate", "(apparent, from the geocentre)"),
    ],
)
def test_the_header_names_the_origin_and_a_fixed_equinox(flags, frame, table):
    assert table(f"mars {flags}").meta["frame"].endswith(frame)


@pytest.mark.parametrize(
    ("words", "bodies"),
    [
        ("sun,moon", ["sun", "moon"]),
        ("Sun, Moon", ["sun", "moon"]),
        ("earth-moon-barycentre", [EMB]),
        ("all", ["sun", "moon", *PLANETS, "pluto"]),
        ("all --ephemeris standish", ["sun", *PLANETS, "pluto"]),
    ],
)
def test_bodies_as_people_type_them(words, bodies, table):
    assert table(f"{words} --start 2024")["body"].tolist() == bodies


@pytest.mark.parametrize(
    "site", ["-70.4 -24.63 2635", "24.63 S 70.4 W 2635 m", "-70.4, -24.63,2635"]
)
def test_a_site_and_a_date_need_no_quotes(site, table):
    rows = table(f"--start 15 April 136 BC 5:27 pm --site {site} moon")
    assert rows.meta["site"] == "70.40000 W, 24.63000 S, 2635 m"
    assert (rows["body"].tolist(), rows["time"].tolist()) == (["moon"], ["-135-04-15 17:27:00"])


@pytest.mark.parametrize("name", ["out.ecsv", "out.FITS", "out.csv"])
def test_files_have_units_and_are_not_overwritten_silently(name, run, tmp_path):
    line = f"ephemeris moon earth-moon-barycenter --start 2024-04-08 --site 2,48 --output {name}"
    run(line)
    rows = QTable.read(name)
    found = rows["distance_au"] * u.au if name.endswith(".csv") else rows["distance"]
    assert found[0].to_value(u.km) == pytest.approx(363_000, rel=0.01)
    assert "overwrite" in run(line, status=2).err
    assert [path.name for path in tmp_path.iterdir()] == [name]


def test_a_warning_is_one_line(run):
    err = run("ephemeris sun mars --start 2100-01-01 --ephemeris standish").err
    assert err.count("\n") == 1
    assert "'standish' holds from 1800 to 2050" in err


def test_kernel(run):
    assert "Julian calendar" in run("kernel old.bsp --start -135-04-01 --stop -135-05-01").out
    time = bdl.historical_time("-135-04-15")
    with solar_system_ephemeris.set("old.bsp"):
        assert angle_gap(get_body("moon", time).ra, bdl.get_body("moon", time).ra) < 1e-3
    assert "exists" in run("kernel old.bsp --start 2000-01-01 --stop 2001-01-01", status=2).err


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("", "required"),
        ("ephemeris", "BODY"),
        ("ephemeris vulcan", "Choose from: sun"),
        ("ephemeris moon --ephemeris standish", "use the ephemeris"),
        ("ephemeris moon --start 2026-02-30", "no day 30"),
        ("ephemeris moon --start 2461396.5", "JD 2461396.5"),
        ("ephemeris moon --start 'JD 1" + "0" * 400 + "'", "Cannot read"),
        ("ephemeris moon --start 99999-01-01", "10,000 years"),
        ("ephemeris moon --start 2026-12-21T00:00Z --scale tt", "Universal Time"),
        ("ephemeris moon --start 2027-01-01 --stop 2026-01-01", "before"),
        ("ephemeris moon --step 1h", "needs --stop"),
        ("ephemeris moon --stop 3000-01-01 --step 6", "like 30s"),
        ("ephemeris moon --stop 3000-01-01 --step -1d", "positive"),
        ("ephemeris moon --stop 3000-01-01 --step 1s", "limit is 10,000,000"),
        ("ephemeris moon --site 48,200", "latitude"),
        ("ephemeris moon --frame altaz", "--site"),
        ("ephemeris moon --frame nonsense", "geocentriceclipticofdate"),
        ("ephemeris moon --output out.xlsx", ".ecsv"),
        ("ephemeris moon --output nowhere/out.csv", "does not exist"),
        ("ephemeris moon --delta-t 11,500", "like 11500"),
        ("ephemeris moon --delta-t 1e9", "million seconds"),
        ("ephemeris moon --columns ra,colour", "apparent_ra"),
        ("ephemeris moon --columns ,", "apparent_ra"),
        ("ephemeris moon --columns airmass", "--site"),
        ("ephemeris mars --columns libration_lon", "Only the Moon"),
        ("ephemeris mars --columns ra --frame gcrs", "drop --frame"),
        ("ephemeris mars --star 101", "declination"),
        ("ephemeris --star 'Ær=10 20' -o out.fits", "ASCII"),
        ("kernel out.bsp --start 2000-01-01", "--stop"),
    ],
)
def test_a_mistake_gets_one_line(line, message, run):
    out, err = run(line, status=2)
    assert (out, err.count("\n")) == ("", 1)
    assert message in err


@pytest.mark.parametrize("command", COMMANDS)
def test_the_examples_in_the_help_work(command, run, capsys):
    with pytest.raises(SystemExit):
        run(f"{command} --help")
    lines = re.findall(r"^  astropy-bdl (.*)", capsys.readouterr().out, re.MULTILINE)
    assert 2 <= len(lines) <= 3
    for line in lines:
        if "--plot" not in line or find_spec("matplotlib"):
            assert not run(line).err


def test_python_dash_m_and_a_closed_pipe():
    command = [sys.executable, "-m", "astropy_bdl", "ephemeris", "sun", "--stop", "2500-01-01"]
    with subprocess.Popen(command, stdout=-1, stderr=-1, cwd=ROOT, text=True) as process:
        assert process.stdout.readline().startswith("# time: UTC")
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == ("", 0)
