"""The next event and the last one."""

import astropy.units as u
import numpy as np
import pytest
from astropy.coordinates import SkyCoord
from astropy.time import Time, TimeDelta

import astropy_bdl as bdl
from astropy_bdl import almanac
from astropy_bdl.almanac import _reach, closest, next_event, previous_event, when

from ..helpers import GIZA, SIRIUS, years
from .helpers import seconds_between, site, tt

NOW, DAY = Time("2024-03-01"), 1 * u.day
LONDON = site(-0.128, 51.507)
POLARIS = SkyCoord(37.95, 89.26, unit="deg")
# Each with days that hold three events or more.
SEARCHES = [
    (almanac.rise_set, 2, {"target": SkyCoord([0, 90], 5, unit="deg"), "location": GIZA}),
    (almanac.meridian, 2, {"target": "moon", "location": GIZA}),
    (almanac.twilight, 1, {"location": GIZA}),
    (almanac.moon_phases, 30, {}),
    (almanac.seasons, 366, {}),
    (almanac.apsides, 400, {"body": "venus"}),
    (almanac.apsides, 25_000, {"body": "jupiter", "ephemeris": "published"}),
    (almanac.nodes, 50, {"body": "moon"}),
    (almanac.conjunctions, 90, {"target": "moon", "other": SIRIUS}),
    (almanac.oppositions, 1200, {"body": "saturn"}),
    (almanac.elongations, 240, {"body": "mercury"}),
    (almanac.stations, 240, {"body": "mercury"}),
    (almanac.solar_eclipses, 600, {}),
    (almanac.lunar_eclipses, 600, {}),
    (almanac.transits, 11_000, {"body": "mercury"}),
    (almanac.occultations, 3000, {"target": "venus", "location": GIZA}),
    (when, 400, {"target": "sun", "attribute": "dec", "value": [-9, 9] * u.deg}),
    (closest, 90, {"target": "moon", "other": "mars"}),
    (almanac.calendar, 20, {"kinds": ["phases", "apsides"]}),
]


@pytest.mark.parametrize(
    ("search", "days", "arguments"), SEARCHES, ids=[each[0].__name__ for each in SEARCHES]
)
def test_fed_its_own_answer_it_moves_on(search, days, arguments):
    table = search(start=NOW, stop=days * DAY, **arguments)
    known = _reach.SEARCHES[search.__name__].events
    assert search is almanac.calendar or set(table["event"]) <= set(known)
    time = NOW
    for expected in table[:3]:
        row = next_event(search, time, **arguments)
        time = row["time"]
        assert (row.colnames, row["event"]) == (table.colnames, expected["event"])
        assert seconds_between(time, expected["time"]) < 0.005
    before = previous_event(search, time, **arguments)
    assert seconds_between(before["time"], table["time"][1]) < 0.005


def test_one_kind_of_event():
    # The US Naval Observatory's times.
    full = next_event(almanac.moon_phases, NOW, event="Full")
    assert seconds_between(full["time"], Time("2024-03-25 07:00")) < 30
    last = previous_event(almanac.moon_phases, NOW, event=["new", "first quarter"])
    assert seconds_between(last["time"], Time("2024-02-16 15:01")) < 30


def test_an_event_of_the_calendar():
    row = previous_event(almanac.calendar, NOW, event="jupiter and saturn in conjunction")
    assert row["time"].iso[:10] == "2020-12-21"
    row = next_event(almanac.calendar, NOW, kinds="approaches", within=0.05 * u.deg)
    assert row["separation"] < 0.05 * u.deg
    with pytest.raises(ValueError, match=r"did you mean 'Mars at opposition'.* more\.$"):
        next_event(almanac.calendar, NOW, event="Mars opposition")


def test_a_total_eclipse_centuries_away():
    # Halley's eclipse of 1715, and the next for London, as Swiss Ephemeris finds them too.
    arguments = {"event": "total", "location": LONDON}
    assert previous_event(almanac.solar_eclipses, NOW, **arguments)["ut"][:10] == "1715-05-03"
    assert next_event(almanac.solar_eclipses, NOW, **arguments)["ut"][:10] == "2151-06-14"


@pytest.mark.parametrize(
    ("find", "time", "scale"),
    [
        (next_event, tt("1959-12-31"), "utc"),
        (next_event, tt("1959-12-20"), "tt"),
        (previous_event, Time("1960-01-02"), "tt"),
        (previous_event, Time("1960-01-20"), "utc"),
        (next_event, Time("2100-12-20"), "utc"),
        (next_event, Time("2100-12-31 23:00"), "tt"),
        (previous_event, tt("2101-01-01 01:00"), "utc"),
    ],
)
def test_the_scale_is_that_of_a_short_span(find, time, scale):
    row = find(almanac.moon_phases, time)
    assert (row["time"].scale, "ut" in row.colnames) == (scale, scale == "tt")


def test_a_times_own_ut1_holds_in_every_window():
    time, arctic = NOW.copy(), site(15, 80)
    time.delta_ut1_utc = 0.8
    arguments = {"target": "sun", "location": arctic, "attribute": "alt", "value": 20 * u.deg}
    expected = when(start=time, stop=60 * DAY, **arguments)["time"][0]
    assert seconds_between(next_event(when, time, **arguments)["time"], expected) < 0.005
    assert seconds_between(next_event(when, NOW, **arguments)["time"], expected) > 0.5


def test_an_event_that_never_comes():
    with pytest.raises(
        LookupError, match="no 'set' in the 20 years after this time, up to 2044-03"
    ):
        next_event(almanac.rise_set, NOW, event="set", target=POLARIS, location=LONDON)
    with pytest.raises(LookupError, match="no event in the 3 days before this time, back to 2024"):
        previous_event(almanac.moon_phases, NOW, within=TimeDelta(3 * DAY))
    with pytest.raises(LookupError, match="ephemeris ends"):
        previous_event(almanac.transits, years(-3999.9), body="venus")


def test_only_a_search_outside_the_ephemeris_warns():
    assert (
        next_event(almanac.seasons, Time("2050-12-01"), ephemeris="standish")["time"].ymdhms[0]
        == 2050
    )
    with pytest.warns(bdl.ValidityWarning):
        next_event(almanac.seasons, years(8500))
    with pytest.warns(bdl.UniversalTimeWarning):
        next_event(almanac.seasons, Time("2500-01-01", scale="ut1"))


@pytest.mark.parametrize(
    ("search", "arguments", "error", "message"),
    [
        (almanac.moon_phases, {"event": "ful"}, ValueError, "did you mean 'full'"),
        (almanac.moon_phases, {"event": []}, ValueError, "event is empty"),
        (almanac.solar_eclipses, {"event": "hybrid", "location": GIZA}, ValueError, "Unknown"),
        (almanac.moon_phases, {"within": 30}, TypeError, "within"),
        (almanac.moon_phases, {"within": -DAY}, ValueError, "positive duration"),
        (almanac.moon_phases, {"stop": DAY}, TypeError, "no start or stop"),
        (almanac.rise_set, {"target": "sun"}, TypeError, "location"),
        (almanac.eclipse_path, {}, TypeError, "not eclipse_path"),
        ("moon_phases", {}, TypeError, "the function itself"),
    ],
)
def test_a_mistake_says_what_to_pass(search, arguments, error, message):
    with pytest.raises(error, match=message):
        next_event(search, NOW, **arguments)


def test_it_takes_one_time():
    with pytest.raises(ValueError, match="one time"):
        next_event(almanac.seasons, NOW + np.arange(2) * DAY)
