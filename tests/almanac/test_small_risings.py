"""Risings, passages and windows of comets and asteroids."""

import astropy.units as u
import erfa
import numpy as np
import pytest
from astropy.time import Time

import astropy_bdl as bdl
from astropy_bdl import almanac
from astropy_bdl.almanac._windows import is_up

from ..helpers import PARANAL, tdb
from ..small_bodies.helpers import KM, apophis, from_state, main_belt, planet
from .helpers import site
from .test_arrays import RIDGE, SEARCHES, check_is_each_alone

EPOCH = 2461000.5


def random_sites(count):
    random = np.random.default_rng(0)
    return site(
        random.uniform(-180, 180, count), np.degrees(np.arcsin(random.uniform(-1, 1, count)))
    )


def rocks(miss_km):
    """Bodies that head north at 12 km/s, to pass the Earth's centre half a day after the epoch."""
    speed = 12 * KM * erfa.DAYSEC
    offsets = (
        np.multiply.outer(miss_km, [0, KM, 0, 0, 0, 0]) + np.array([0, 0, -0.5, 0, 0, 1]) * speed
    )
    return from_state(planet("earth", EPOCH) + offsets, EPOCH, "Rock", "icrs")


def check_against_a_scan(body, start, hours, sites, samples):
    """Check that each change in a scan has its event, and return how many there are."""
    times = start + np.linspace(0, hours, samples) * u.hour
    seen = bdl.observe(body, times, sites[:, None])
    arguments, total = (body, start, hours * u.hour, sites), 0
    for table, signs in (
        (almanac.rise_set(*arguments), seen.alt > -34 * u.arcmin),
        (almanac.rise_set(*arguments, horizon=40 * u.deg), seen.alt > 40 * u.deg),
        (almanac.meridian(*arguments), np.sin(seen.hour_angle) > 0),
        (
            almanac.rise_set(*arguments, horizon=RIDGE),
            [is_up(body, times, s, RIDGE) for s in sites],
        ),
    ):
        steps = ((table["time"] - start).to_value(u.hour) / hours * (samples - 1)).astype(int)
        changes = np.zeros((len(sites), samples - 1), int)
        np.add.at(
            changes, (table["index"], steps), 2 * np.isin(table["event"], ["rise", "upper"]) - 1
        )
        assert np.array_equal(changes, np.diff(np.array(signs, int)))
        total += len(table)

    found = almanac.windows(*arguments)
    highest = np.full(len(sites), -90.0)
    np.maximum.at(highest, found["index"], found["alt"].value)
    scanned = seen.alt.max(axis=1).to_value(u.deg)
    assert np.all((highest > scanned - 1e-6) | (scanned < -34 / 60))
    return total


@pytest.mark.filterwarnings("ignore::erfa.ErfaWarning")  # UTC in the future
def test_no_event_is_lost_as_apophis_passes():
    start = Time("2029-04-13 10:00", scale="tt")
    assert check_against_a_scan(apophis(), start, 22, random_sites(12), 300) > 60


@pytest.mark.filterwarnings("ignore::astropy_bdl.ValidityWarning")
def test_nor_as_a_rock_passes_lower_still():
    assert check_against_a_scan(rocks(9500), tdb(EPOCH + 0.4), 4, random_sites(5), 500) > 10


@pytest.mark.parametrize("name", ["rise_set", "skyline", "meridian", "windows"])
def test_an_array_has_the_events_of_each_body(name):
    bodies, span = main_belt(3), (tdb(EPOCH + 50), 2 * u.day, PARANAL)
    alone = [SEARCHES[name](bodies[k], *span) for k in range(3)]
    check_is_each_alone(SEARCHES[name](bodies, *span), alone)


def test_nothing_happens_after_an_impact():
    start, poles = tdb(EPOCH), site(0, [[-80], [80]])
    with pytest.raises(ValueError, match="Rock hits the Earth"):
        almanac.rise_set(rocks(0), start, 2 * u.day, poles)
    for search, column in ((almanac.meridian, "time"), (almanac.windows, "stop")):
        with pytest.warns(bdl.ValidityWarning, match="Rock hits the Earth"):
            found = search(rocks([0, 3e6]), start, 2 * u.day, poles)
        days, has_hit = (found[column].tdb - start).jd, found["index"] % 2 == 0
        assert days[has_hit].max() < 0.5 < 1 < days[~has_hit].max()
    (before,) = almanac.windows(rocks(0), start, 11 * u.hour, poles[0, 0])
    assert before["duration"] == 11 * u.hour
