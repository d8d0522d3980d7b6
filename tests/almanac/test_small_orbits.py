"""Comets and asteroids in the searches of the orbits, and in the tracker."""

from functools import cache

import astropy.units as u
import numpy as np
import pytest
from astropy.coordinates import BarycentricMeanEcliptic, SkyCoord
from astropy.time import Time

import astropy_bdl as bdl
from astropy_bdl import almanac
from astropy_bdl._bridge.iers import measurements
from astropy_bdl.almanac._arguments import one_site
from astropy_bdl.core.ephemeris.models import DEFAULT, EPHEMERIDES
from astropy_bdl.core.events.observer import Observer
from astropy_bdl.core.events.occultations import contacts_of_any_path, occultations

from ..helpers import GIZA, SIRIUS, tdb
from ..small_bodies.helpers import KM, apophis, ceres, from_state, heliocentric, main_belt, planet
from ..test_tracker import check as check_tracker
from ..test_tracker import posix
from .helpers import seconds_between, tt
from .test_when import check_against_a_scan

DAY = 1 * u.day
PASS = tt("2029-04-12 10:00"), 2 * DAY
EPOCH = 2461000.5
apophis, ceres = cache(apophis), cache(ceres)


def scan(start, duration, count=2000):
    return start + np.linspace(0, 1, count) * duration


def check_crossings(found, times, values):
    (steps,) = np.nonzero(values[:-1] * values[1:] < 0)
    assert len(steps) == len(found)
    assert np.abs(np.searchsorted(times.jd, found["time"].tt.jd) - 1 - steps).max(initial=0) <= 1
    return len(steps)


def test_nothing_is_lost_as_apophis_passes():
    body, times = apophis(), scan(*PASS)
    seen, sun = bdl.observe(body, times), bdl.observe("sun", times)
    lead = np.sin(seen.ecliptic_lon - sun.ecliptic_lon).value
    state = heliocentric(body, times.tdb.jd)
    is_opposite = np.cos(seen.ecliptic_lon - sun.ecliptic_lon) < 0
    elongation, moon = np.gradient(seen.elongation.deg), np.gradient(seen.separation("moon").deg)
    counts = [
        check_crossings(
            almanac.oppositions(body, *PASS), times, np.where(is_opposite, lead, np.nan)
        ),
        check_crossings(
            almanac.conjunctions(body, "sun", *PASS), times, np.where(is_opposite, np.nan, lead)
        ),
        check_crossings(
            almanac.stations(body, *PASS), times, np.gradient(np.unwrap(seen.ecliptic_lon.rad))
        ),
        check_crossings(almanac.apsides(body, *PASS), times, (state[:, :3] * state[:, 3:]).sum(1)),
    ]
    for found, rate, sign in (
        (almanac.elongations(body, *PASS), elongation, 1),
        (almanac.closest(body, "moon", *PASS), moon, -1),
    ):
        (steps,) = np.nonzero((sign * rate[:-1] > 0) & (sign * rate[1:] < 0))
        assert np.searchsorted(times.jd, found["time"].tt.jd) == pytest.approx(steps + 1, abs=1)
        counts.append(len(steps))
    assert sum(counts) >= 3
    for name, value in (("az", 250 * u.deg), ("dec", 29 * u.deg), ("magnitude", 4 * u.mag)):
        assert len(check_against_a_scan(body, name, value, 2, GIZA, 2000, PASS[0]))


def test_apophis_is_nearest_when_jpl_says():
    # JPL's close approach: 2029-04-13 21:46 TDB, at 0.000254 au.
    arguments = {"target": apophis(), "attribute": "range_rate", "value": 0 * u.km / u.s}
    (row,) = almanac.when(start=PASS[0], stop=PASS[1], **arguments)
    assert seconds_between(row["time"], Time("2029-04-13 21:46", scale="tdb")) < 30
    assert len(almanac.when(apophis(), "distance", 0.000255 * u.au, *PASS)) == 2


def test_the_tracker_follows_apophis():
    check_tracker(apophis(), GIZA, posix("2029-04-13 21:46") + np.arange(-7200, 7200, 173.0))


def test_ceres_is_at_perihelion_when_its_elements_say():
    # Its osculating time at an epoch 20 months later, which the planets move by a day or so.
    row = almanac.previous_event(almanac.apsides, tt("2020-01-01"), event="periapsis", body=ceres())
    assert abs(row["time"].tt.jd - 2458240.18) < 4
    assert row["distance"].value == pytest.approx(2.5564, abs=0.003)
    row = almanac.next_event(almanac.nodes, tt("2020-01-01"), event="ascending", body=ceres())
    position = bdl.get_body_barycentric(ceres(), row["time"]) - bdl.get_body_barycentric(
        "sun", row["time"]
    )
    ecliptic = SkyCoord(position, frame="icrs").transform_to(
        BarycentricMeanEcliptic(equinox=row["time"])
    )
    assert abs(ecliptic.lat) < 0.01 * u.arcsec


@pytest.mark.parametrize(
    "search",
    [
        almanac.oppositions,
        almanac.nodes,
        lambda body, *span: almanac.closest(body, SIRIUS, *span),
    ],
)
def test_an_array_has_the_events_of_each(search):
    rocks, span = main_belt(3), (tdb(EPOCH), 800 * DAY)
    found = search(rocks, *span)
    assert len(found) >= 2
    for index in range(3):
        rows, alone = found[found["index"] == index], search(rocks[index], *span)
        assert list(rows["event"]) == list(alone["event"])
        assert seconds_between(rows["time"], alone["time"]).max(initial=0) < 0.1


def test_the_search_for_any_path_finds_a_planets_occultations():
    observer = Observer(EPHEMERIDES[DEFAULT], one_site(GIZA), measurements)
    days = occultations(observer, "venus", 9300, 9500)["time"]
    assert len(days) == 2
    assert contacts_of_any_path(observer, "venus", 9300, 9500).ravel() == pytest.approx(
        days, abs=0.02 / 86400
    )


def beside_the_moon(share):
    """A rock that crosses the line from Giza to the Moon at 10 km/s, at a share of its length."""
    time = tdb(EPOCH + 14)
    site = planet("earth", time.jd)[:3] + GIZA.get_gcrs_posvel(time)[0].xyz.to_value(u.au)
    moon = planet("moon", time.jd)
    state = np.concatenate(
        [site + share * (moon[:3] - site), np.add(moon[3:], [0, 0, 864_000 * KM])]
    )
    return from_state(state, time.jd, frame="icrs").two_body(), time


def test_only_a_body_behind_the_moon_is_hidden():
    rock, time = beside_the_moon(1.5)
    span = time - 6 * u.hour, 12 * u.hour
    found = almanac.occultations(rock, *span, GIZA)
    assert list(found["event"]) == ["disappearance", "reappearance"]
    moon = bdl.observe("moon", found["time"], GIZA)
    assert u.allclose(moon.separation(rock), moon.diameter / 2, atol=0.5 * u.arcsec)
    rock, _ = beside_the_moon(0.7)
    assert almanac.closest(rock, "moon", *span, GIZA)["separation"].min() < 0.1 * u.deg
    assert not len(almanac.occultations(rock, *span, GIZA))


def test_events_end_at_an_impact():
    speed = 20 * 86_400 * KM
    states = [planet("earth", EPOCH) + np.array([0, y, -speed, 0, 0, speed]) for y in (0, 0.01)]
    rocks, start = from_state(states, EPOCH, ["Rock", "Other"], "icrs"), tdb(EPOCH)
    question = {"attribute": "distance", "value": [1e-3, 0.0101] * u.au}
    with pytest.raises(ValueError, match="Rock hits the Earth"):
        almanac.when(rocks[0], start=start, stop=3 * DAY, **question)
    with pytest.warns(bdl.ValidityWarning, match="Rock hits the Earth"):
        found = almanac.when(rocks, start=start, stop=3 * DAY, **question)
    assert list(found["event"][found["index"] == 0]) == ["decreasing", "decreasing"]
    assert list(found["event"][found["index"] == 1]) == ["decreasing", "increasing"]

    last = found["time"][found["index"] == 0]
    row = almanac.next_event(almanac.when, last[0], target=rocks[0], **question)
    assert seconds_between(row["time"], last[1]) < 0.01
    with pytest.raises(ValueError, match="Rock hits the Earth"):
        almanac.next_event(almanac.when, row["time"], target=rocks[0], **question)

    tracker, seconds = bdl.Tracker(rocks[0], GIZA), last[1].unix
    with pytest.raises(ValueError, match="Rock hits the Earth"):
        for second in seconds + np.arange(0, 9000, 10):
            tracker.altaz(second)
    bdl.observe(rocks[0], Time(second - 10, format="unix"))
    with pytest.raises(ValueError, match="Rock hits the Earth"):
        bdl.observe(rocks[0], Time(second, format="unix"))


def test_a_question_without_sense_says_why():
    with pytest.raises(ValueError, match="two different"):
        almanac.closest(ceres(), ceres(), *PASS)
    with pytest.raises(ValueError, match="has no diameter"):
        almanac.when(ceres(), "diameter", 1 * u.arcsec, *PASS)
    with pytest.raises(ValueError, match="has no transits"):
        almanac.transits(ceres(), *PASS)
