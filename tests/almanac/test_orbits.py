"""Phases, seasons and the aspects of the planets."""

import itertools

import astropy.units as u
import numpy as np
import pytest
import skyfield.almanac
import skyfield.api
from astropy.coordinates import SkyCoord
from astropy.time import Time
from hypothesis import given, settings
from hypothesis import strategies as st
from skyfield.framelib import ecliptic_frame
from skyfield.searchlib import find_maxima, find_minima

import astropy_bdl as bdl
from astropy_bdl import almanac

from ..helpers import needs_almanac_files, skyfield_de440, skyfield_view, years
from .helpers import (
    EXCERPT_START,
    EXCERPT_STOP,
    published_rows,
    seconds_between,
    skyfield_span,
    tt,
)

PHASES = ["new", "first quarter", "full", "last quarter"]
SEASONS = ["northward equinox", "northern solstice", "southward equinox", "southern solstice"]
REGULUS = SkyCoord(152.0929624 * u.deg, 11.9672088 * u.deg)


def check_published(found, texts, allowed, allowed_after_2025):
    # The tolerances were measured with Skyfield's forecast of Delta T, so that it reads the times.
    readings = tt([text.removesuffix("Z") for text in texts])
    expected = skyfield.api.load.timescale().ut1_jd(readings.jd)
    limits = np.where(readings.jyear < 2026, allowed, allowed_after_2025) + 0.5
    assert (seconds_between(found["time"], expected) < limits).all()


@needs_almanac_files
def test_usnos_phases():
    for year, rows in itertools.groupby(published_rows("moon_phases.txt"), lambda row: row[1][:4]):
        quarters, texts = zip(*rows, strict=True)
        found = almanac.moon_phases(tt(f"{year}-01-01"), tt(f"{int(year) + 1}-01-01"))
        assert list(found["event"]) == [PHASES[int(quarter)] for quarter in quarters]
        check_published(found, texts, 43, 60)


@needs_almanac_files
def test_usnos_seasons_and_apsides():
    rows, span = published_rows("seasons.txt"), (tt("1799-12-25"), tt("2100-12-25"))
    seasons = almanac.seasons(*span)
    assert list(seasons["event"]) == 301 * SEASONS
    check_published(seasons, [text for text, name in rows if "helion" not in name], 43, 60)
    apsides = almanac.apsides("earth", *span)
    assert list(apsides["event"]) == 301 * ["periapsis", "apoapsis"]
    check_published(apsides, [text for text, name in rows if "helion" in name], 43, 60)


@needs_almanac_files
def test_espenaks_nodes():
    letters, texts, *_ = zip(*published_rows("moon_nodes.txt"), strict=True)
    found = almanac.nodes("moon", tt("2001-01-01"), tt("2101-01-01"))
    assert tuple(event[0].upper() for event in found["event"]) == letters
    check_published(found, texts, 174, 174)


@pytest.mark.parametrize(("name", "events"), [("moon_phases", PHASES), ("seasons", SEASONS)])
def test_phases_and_seasons_against_skyfield(name, events):
    function = getattr(skyfield.almanac, name)(skyfield_de440())
    times, quarters = skyfield.almanac.find_discrete(*skyfield_span(), function)
    found = getattr(almanac, name)(EXCERPT_START, EXCERPT_STOP)
    assert list(found["event"]) == [events[quarter] for quarter in quarters]
    assert seconds_between(found["time"], times).max() < 0.2


def skyfield_extrema(function, find):
    def sampled(times):
        return function(Time(times.whole, times.tt_fraction, format="jd", scale="tt"))

    sampled.step_days = 2
    return find(*skyfield_span(), sampled)


def test_mercurys_aspects_against_skyfield():
    span = EXCERPT_START, EXCERPT_STOP

    def seen(body, time):
        return skyfield_view(body, time).apparent()

    def longitude(time, body="mercury"):
        return (seen(body, time).frame_latlon(ecliptic_frame)[1].degrees + 90) % 360

    def elongation(time):
        return seen("mercury", time).separation_from(seen("sun", time)).degrees

    stations = almanac.stations("mercury", *span)
    assert list(stations["event"]) == ["retrograde", "direct"]
    for row, find in enumerate((find_maxima, find_minima)):
        expected = skyfield_extrema(longitude, find)[0]
        assert seconds_between(stations["time"][row], expected[0]) < 1

    found = almanac.elongations("mercury", *span)
    times, angles = skyfield_extrema(elongation, find_maxima)
    assert list(found["event"]) == ["east"]
    assert seconds_between(found["time"], times).max() < 1
    assert found["elongation"].value == pytest.approx(angles, abs=1e-6)

    (found,) = almanac.conjunctions("mercury", "sun", *span)
    assert longitude(found["time"]) == pytest.approx(longitude(found["time"], "sun"), abs=1e-6)
    assert found["separation"].value == pytest.approx(elongation(found["time"]), abs=1e-6)


def test_the_moons_apsides_against_skyfield():
    moon = skyfield_de440()["moon"] - skyfield_de440()["earth"]

    def distance(times):
        return moon.at(times).distance().km

    distance.step_days = 2
    found = almanac.apsides("moon", EXCERPT_START, EXCERPT_STOP)
    for event, find in (("periapsis", find_minima), ("apoapsis", find_maxima)):
        times, kilometres = find(*skyfield_span(), distance)
        rows = found[found["event"] == event]
        assert seconds_between(rows["time"], times).max() < 2
        assert rows["distance"].to_value(u.km) == pytest.approx(kilometres, abs=0.03)


def test_published_aspects():
    # The widely published times, to the minute.
    (mars,) = almanac.oppositions("mars", Time("2003-01-01"), 1 * u.yr)
    assert seconds_between(mars["time"], Time("2003-08-28 17:59")) < 60
    assert mars["distance"].value == pytest.approx(0.3729, abs=2e-4)
    (great,) = almanac.conjunctions("jupiter", "saturn", Time("2020-01-01"), 1 * u.yr)
    assert seconds_between(great["time"], Time("2020-12-21 18:20:30")) < 60
    assert great["separation"].to_value(u.arcmin) == pytest.approx(6.1, abs=0.05)
    # The triple conjunction of 7 BC.
    triple = almanac.conjunctions("jupiter", "saturn", bdl.historical_time("7 BC"), 1 * u.yr)
    assert [text[:5] for text in triple["ut"]] == ["-6-05", "-6-10", "-6-12"]


def test_the_moon_passes_a_star_once_a_sidereal_month():
    found = almanac.conjunctions("moon", REGULUS, Time("2020-01-01"), 2 * u.yr)
    assert np.diff(found["time"].jd) == pytest.approx(27.32, abs=0.2)
    assert len(found) == 27


SEARCHES = {
    "phases": (almanac.moon_phases, 60, PHASES),
    "seasons": (almanac.seasons, 800, SEASONS),
    "apsides": (lambda *span: almanac.apsides("moon", *span), 90, ["periapsis", "apoapsis"]),
    "nodes": (lambda *span: almanac.nodes("mercury", *span), 200, ["ascending", "descending"]),
    "elongations": (lambda *span: almanac.elongations("mercury", *span), 300, ["east", "west"]),
    "stations": (lambda *span: almanac.stations("mars", *span), 900, ["retrograde", "direct"]),
    "oppositions": (lambda *span: almanac.oppositions("saturn", *span), 800, ["opposition"]),
}


@pytest.mark.parametrize("name", SEARCHES)
@settings(max_examples=5)
@given(st.floats(-3990, 7990), st.floats(0, 1))
def test_events_come_in_turn_wherever_the_span_is_cut(name, year, share):
    search, days, cycle = SEARCHES[name]
    start, cut, stop = years(year) + [0, share * days, days] * u.day
    whole, first, second = search(start, stop), search(start, cut), search(cut, stop)
    assert len(whole) >= 2
    assert set(np.diff([cycle.index(event) for event in whole["event"]]) % len(cycle)) <= {
        1 % len(cycle)
    }
    assert [*first["event"], *second["event"]] == list(whole["event"])
    for part, rows in ((first, whole[: len(first)]), (second, whole[len(first) :])):
        assert not len(part) or seconds_between(part["time"], rows["time"]).max() < 0.01


@pytest.mark.parametrize(
    ("search", "body", "year", "span", "ephemeris"),
    [
        (almanac.apsides, "venus", -2999, 25, None),
        (almanac.apsides, "neptune", 2030, 100, "published"),
        (almanac.stations, "neptune", -2999, 1, None),
    ],
)
def test_a_flat_extremum_begins_the_span_that_is_cut_at_it(search, body, year, span, ephemeris):
    whole = search(body, years(year), span * u.yr, ephemeris=ephemeris)
    assert len(whole) >= 2
    for time in whole["time"]:
        assert not len(search(body, time - 1 * u.hour, time, ephemeris=ephemeris))
        found = search(body, time, 20 * u.day, ephemeris=ephemeris)[0]
        assert seconds_between(found["time"], time) < 1e-6
