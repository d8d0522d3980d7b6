"""Lists of targets and files of orbits, in the subcommands that take them."""

from pathlib import Path

import astropy.units as u
import numpy as np
import pytest
from astropy.table import Table
from astropy.time import Time

import astropy_bdl as bdl
from astropy_bdl.cli.commands import plan

from ..small_bodies.samples import MPCORB, comet_line

PARANAL = "--site 309 --timezone America/Santiago --start 2027-02-12"


@pytest.fixture(autouse=True)
def files(run):
    Path("list.csv").write_text(
        "name,ra,dec\nM42,05:35:17,-05:23:28\nSirius\nJupiter\nPolaris\nM83,13:37:01,-29:52\n"
    )
    Path("rocks.dat").write_text(MPCORB)
    Path("comets.txt").write_text(comet_line() + "\n", "utf-8")


def test_plan_is_the_librarys_table(table, run):
    line = f"--targets list.csv {PARANAL} --max-airmass 2 --min-moon-distance 70"
    rows = Table(table(line, "plan"))
    limits = {"max_airmass": 2, "min_moon_distance": 70 * u.deg}
    night = ("2027-02-12", "2027-02-12", bdl.site("309"), "America/Santiago")
    expected = bdl.almanac.plan(bdl.read_targets("list.csv"), *night, **limits)
    assert rows["name"].tolist() == ["M42", "Sirius", "Jupiter", "Polaris", "M83"]
    assert rows["duration"].tolist() == pytest.approx(expected["duration"].value, abs=1e-4)
    assert (rows["duration"] > 0).tolist() == [False, True, True, False, True]
    assert rows["airmass"][1] == pytest.approx(1 / np.cos(np.radians(24.63 - 16.75)), abs=2e-3)
    assert run(f"plan {line}").out.splitlines()[-2].split()[1:4] == ["Polaris", "0.0", "-"]


@pytest.mark.parametrize(("limit", "hours"), [("none", 24), ("civil", 10), ("-6", 10)])
def test_the_suns_limit(limit, hours, table):
    rows = table(f"--star '0 -89' {PARANAL} --max-sun-alt {limit}", "plan")
    assert rows["duration"][0].value == pytest.approx(hours, abs=0.3)


def test_blocks_of_nights_lose_nothing(table, monkeypatch):
    line = f"moon --targets list.csv {PARANAL} --stop 2027-02-16 --min-moon-distance 30"
    whole = table(line, "plan")
    monkeypatch.setattr(plan, "_ROWS_PER_BLOCK", 1)
    assert len(whole) == 30
    assert Table(table(line, "plan")).pformat(-1, -1) == Table(whole).pformat(-1, -1)


@pytest.mark.parametrize("flags", ["--frame tete", "--frame icrs", "--columns ra,dec,magnitude"])
def test_the_ephemeris_of_a_list_is_that_of_each_target(flags, table):
    span = f"--start 2027 --stop 2027-01-03 --site 309 {flags}"
    rows, alone = table(f"--targets list.csv {span}"), table(f"jupiter --star Polaris {span}")
    assert rows["body"][::3].tolist() == ["M42", "Sirius", "Jupiter", "Polaris", "M83"]
    assert rows["time"][6:12].tolist() == alone["time"].tolist()
    for name in ("ra", "dec"):
        assert u.allclose(rows[name][6:12], alone[name], 0, 1e-3 * u.arcsec)


@pytest.mark.parametrize("flags", ["--columns ra,dec", "--frame hcrs", "--frame tete"])
def test_objects_of_an_orbit_file_are_bodies(flags, table):
    rows = table(
        f"'2024 yr4' mars,100345 --orbits rocks.dat --start 2026 --stop 2026-01-02 {flags}"
    )
    assert rows["body"][::2].tolist() == ["mars", "2024 YR4", "(100345) Rock"]
    assert rows.meta["orbits"] == "2 objects, elements of 2025-11-21 00:00 TDB"
    rock, time = bdl.read_orbits("rocks.dat")["Rock"], Time("2026-01-02")
    seen = bdl.observe(rock, time)
    sun_to_rock = bdl.get_body_barycentric(rock, time) - bdl.get_body_barycentric("sun", time)
    if "hcrs" in flags:
        assert abs(rows["distance"][-1] - sun_to_rock.norm()) < 1e-4 * u.au
    else:
        assert abs(rows["ra"][-1] - (seen.apparent_ra if "tete" in flags else seen.ra)) < 1 * u.mas


def test_an_object_counts_if_it_is_bright_at_any_time_of_the_span(table, run):
    (comet,) = bdl.read_orbits("comets.txt")
    magnitudes = bdl.observe(comet, Time("2025-12-01") + np.arange(181) * u.day).magnitude.value
    limit = magnitudes.min() + 0.05
    assert min(magnitudes[[0, -1]]) > limit
    line = f"--orbits comets.txt --brighter-than {limit} --start 2025-12-01"
    assert len(table(f"{line} --stop 2026-05-30 --step 180d")) == 2
    assert run(f"ephemeris {line}").out.endswith("# Nothing was found.\n")
    assert len(table(f"{line} --site 309", "plan")) == 0


def test_a_plan_and_its_charts_take_orbits(run):
    pytest.importorskip("matplotlib")
    Path("mixed.txt").write_text("name\nRock\nSirius\n")
    out = run(f"plan --targets mixed.txt --orbits rocks.dat {PARANAL} --plot a.svg").out
    assert "Rock" in out.splitlines()[-3]
    out = run(f"almanac --orbits rocks.dat --brighter-than 20 {PARANAL} --plot b.svg").out
    assert "# orbits: 1 object, elements of 2025-11-21" in out
    assert "(100345) Rock" in Path("b.svg").read_text("utf-8")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("plan --site 309", "Name a BODY"),
        ("plan mars --site 309 --max-airmass 0.5", "at least 1"),
        ("plan mars --site 309 --max-sun-alt dark", "give degrees"),
        ("plan --site 309 --targets none.csv", "none.csv"),
        ("plan all --site 309 --start -3000 --stop 7000", "limit"),
        ("ephemeris --brighter-than 9", "--orbits"),
        ("ephemeris mars --orbits rocks.dat", "either name"),
        ("ephemeris Rokc --orbits rocks.dat", "Rokc"),
        ("almanac --site 309 --targets list.csv", "--plot"),
    ],
)
def test_a_mistake_gets_one_line(line, message, run):
    out, err = run(line, status=2)
    assert (out, err.count("\n")) == ("", 1)
    assert message in err


def test_the_code_500_is_the_geocentre(run):
    line = "ephemeris moon --start 2026"
    assert run(f"{line} --site 500") == run(line)
    assert "horizon" in run("almanac --site 500", status=2).err
