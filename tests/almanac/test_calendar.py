"""The calendar's events are checked against published ones in tests/cli/test_events.py."""

import astropy.units as u
import numpy as np
import pytest
from astropy.time import Time

import astropy_bdl as bdl
from astropy_bdl import almanac

from .helpers import site

NEW_YORK = site(-74.0, 40.7)


def test_it_holds_the_rows_of_the_searches():
    start = Time("2020-12-01")
    rows = almanac.calendar(start, 31 * u.day)
    phases = almanac.moon_phases(start, 31 * u.day)
    assert np.all(rows["time"][rows["kind"] == "phases"] == phases["time"])
    assert np.all(rows["separation"].mask == (rows["kind"] != "conjunctions"))
    assert len(almanac.calendar(start, 1 * u.s, location=NEW_YORK)) == 0


def test_approaches_are_listed_on_request():
    rows = almanac.calendar(Time("2023-06-25"), 10 * u.day, "approach", within=4 * u.deg)
    (row,) = rows[rows["event"] == "Venus and Mars at their closest"]
    assert (row["time"].iso[:10], f"{row['separation'].unmasked:.2f}") == ("2023-07-01", "3.57 deg")


def test_what_a_site_sees():
    rows = almanac.calendar(Time("2020-11-29"), 24 * u.day, location=NEW_YORK)
    seen = {row["event"]: row for row in rows}
    assert seen["penumbral lunar eclipse"]["visible_event"] == "penumbral"
    for event in ("total solar eclipse", "new Moon", "southern solstice"):
        assert (seen[event]["visible"], seen[event]["visible_time"].mask) == (False, True)
    assert seen["full Moon"]["visible_time"] == seen["full Moon"]["time"]
    # The great conjunction fell at 13:20 there, and was seen at dusk.
    great = seen["Jupiter and Saturn in conjunction"]
    assert abs(bdl.get_altaz("sun", great["visible_time"], NEW_YORK).alt.deg + 6) < 1e-4
    assert 14 < great["visible_alt"].value < 17


@pytest.mark.parametrize(("lon", "is_seen"), [(-74, True), (2, True), (-50, False)])
def test_the_transit_of_2012(lon, is_seen):
    place = site(lon, 45 if is_seen else -20)
    (row,) = almanac.calendar(Time("2012-06-05"), 2 * u.day, ["transits"], location=place)
    assert row["visible"] == is_seen
    if is_seen:  # at sunset in New York, and at sunrise in France
        assert (row["visible_time"] > row["time"]) == (lon > 0)
        assert abs(row["visible_alt"].value + 50 / 60) < 0.3
