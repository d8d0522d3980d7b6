"""Values of several words without quotes, and what the command says about them."""

import re
from datetime import datetime
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest

from astropy_bdl.cli.parser import parse

from ..small_bodies.samples import MPCORB, comet_line, mpcorb_line


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("--site Kitt Peak mars", {"site": "Kitt Peak", "bodies": ["mars"]}),
        ("--site Kitt Peek", {"site": "Kitt Peek", "bodies": []}),
        ("--site 2,48 marz", {"site": "2,48", "bodies": ["marz"]}),
        ("--star alpha Cen Ceres", {"star": ["alpha Cen"], "bodies": ["Ceres"]}),
        ("--star Eta Car=10:45 -59:41 -o a.csv", {"star": ["Eta Car=10:45 -59:41"]}),
        ("--timezone New York sun,moon", {"timezone": "New York", "bodies": ["sun,moon"]}),
        ("--step 6 hours 30 minutes sun", {"step": "6 hours 30 minutes", "bodies": ["sun"]}),
        ("mars --start 2027 venus --overwrite sun", {"bodies": ["mars", "venus", "sun"]}),
    ],
)
def test_words_are_grouped_as_meant(line, expected):
    options = vars(parse(["ephemeris", *line.split()]))
    assert {name: options[name] for name in expected} == expected


def test_an_object_in_two_words_is_one_object(table):
    Path("rocks.dat").write_text(MPCORB)
    Path("comets.txt").write_text(comet_line() + "\n", "utf-8")
    comet = table("C/2025 X1 --orbits comets.txt --start 2021")
    assert comet["body"].tolist() == ["C/2025 X1 (Müller-O'Neil)"]
    rocks = table("100345 Rock 2024 YR4 --orbits rocks.dat --start 2021")
    assert rocks["body"].tolist() == ["(100345) Rock", "2024 YR4"]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("ephemeris Vega", "write --star before it"),
        ("ephemeris mars --bogus", "unrecognized arguments: --bogus"),
        ("events mars", "unrecognized arguments: mars"),
        ("plan mars --site 500", "give a --site on the ground"),
        ("ephemeris sun --timezone Europe/Pari", "like Europe/Paris,"),
        ("ephemeris sun --timezone Central", "Canada/Central or US/Central"),
        ("ephemeris sun --start 2000 --stop 2027 --step 1M", "warning: The M of the step"),
        ("plan --star Ω=1,2 --site 309 --plot a.png -o a.fits", "FITS holds only ASCII"),
    ],
)
def test_an_error_names_its_cause_and_leaves_no_file(line, words, run):
    assert words in run(line, status=2).err
    assert not list(Path().iterdir())


@pytest.mark.parametrize(
    ("city", "offset"),
    [("São Paulo", "-03:00"), ("buenos aires", "-03:00"), ("Istanbul", "+03:00")],
)
def test_a_zone_by_its_city(city, offset, table):
    assert table(f"sun --start 2027 --timezone {city}")["time"][0].endswith(offset)


@pytest.mark.parametrize("zone", ["Europe/Paris", "America/Santiago"])
@pytest.mark.parametrize("is_gap", [True, False])
def test_the_warning_of_a_changing_clock_offers_the_other_offset(zone, is_gap, run):
    text = {
        "Europe/Paris": ("2025-10-26 02:30", "2025-03-30 02:30"),
        "America/Santiago": ("2025-04-05 23:30", "2025-09-07 00:30"),
    }[zone][is_gap]
    other = datetime.fromisoformat(text).replace(tzinfo=ZoneInfo(zone), fold=1).isoformat()[-6:]
    warning = run(f"ephemeris sun --start {text} --timezone {zone}").err
    assert re.findall(r"add the offset (\S+)\.", warning) == [other]


def test_a_place_pasted_with_decimal_commas_is_doubted(run):
    assert (
        "'6.28860 W, 36.52710 N'" in run("ephemeris sun --site '36,5271, -6,2886' --start 2025").err
    )


def test_a_choice_by_brightness_that_would_take_hours_is_refused(run):
    Path("rocks.dat").write_text(f"{mpcorb_line()}\n" * 20_000)
    line = "ephemeris --orbits rocks.dat --brighter-than 30 --start -3000 --stop -2990 --step 10y"
    assert "too long to follow 20,000 objects" in run(line, status=2).err
