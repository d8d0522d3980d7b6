"""The stretches in which a target can be observed."""

import astropy.units as u
import numpy as np
import pytest
from astropy.coordinates import SkyCoord
from astropy.time import Time

import astropy_bdl as bdl
from astropy_bdl import Horizon, almanac
from astropy_bdl.almanac import windows
from astropy_bdl.almanac._windows import is_up

from ..helpers import PARANAL, SIRIUS, years
from .helpers import seconds_between, site

START, DAY = Time("2024-01-10"), 1 * u.day
RIDGE = Horizon([0, 80, 85, 90, 200] * u.deg, [-1, 2, 40, 1, 12] * u.deg)


def random_case(seed):
    """Return a target, a start, a site and limits. Half of the sites are polar."""
    random = np.random.default_rng(seed)
    star = SkyCoord(random.uniform(0, 360), random.uniform(-90, 90), unit="deg")
    target = [star, star, "moon", "mars", "sun"][seed % 5]
    lat = random.choice([-1, 1]) * random.uniform(random.choice([0, 66]), 90)
    limits = {
        "horizon": [10 * u.deg, -5 * u.deg, RIDGE, Horizon.sea("lower")][random.integers(4)],
        "max_airmass": random.choice([1.5, 3, 50]),
        "max_sun_alt": random.uniform(-18, 30) * u.deg,
        "min_moon_distance": None if seed % 5 == 2 else random.uniform(0, 120) * u.deg,
    }
    limits = {name: limit for name, limit in limits.items() if random.random() < 0.6}
    location = site(random.uniform(-180, 180), lat, random.uniform(0, 4000))
    return target, years(random.uniform(1900, 2100)), location, limits


def is_allowed(target, times, location, limits):
    seen = bdl.observe(target, times, location)
    allowed = is_up(target, times, location, limits.get("horizon"))
    if "max_airmass" in limits:
        allowed &= seen.airmass <= limits["max_airmass"]
    if "max_sun_alt" in limits:
        allowed &= bdl.observe("sun", times, location).alt <= limits["max_sun_alt"]
    if limits.get("min_moon_distance") is not None:
        places = (bdl.get_altaz(each, times, location) for each in (target, "moon"))
        one, other = (SkyCoord(place.az, place.alt) for place in places)
        allowed &= one.separation(other) >= limits["min_moon_distance"]
    return allowed


def check_against_a_scan(seed, samples):
    target, start, location, limits = random_case(seed)
    found = windows(target, start, 3 * DAY, location, **limits)
    first, last = ((found[end].tt - start).jd for end in ("start", "stop"))
    ends = np.concatenate([first, last])[:, None] + np.array([-0.01, 0.01]) / 86400
    days = np.concatenate([(np.arange(samples) + 0.5) * 3 / samples, ends.ravel()])
    days = days[(days > 0) & (days < 3)]
    is_inside = (days > first[:, None]) & (days < last[:, None])
    times = start + days * u.day
    assert np.array_equal(is_inside.sum(axis=0), is_allowed(target, times, location, limits))
    altitudes = bdl.observe(target, times, location).alt
    for row, inside in zip(found, is_inside, strict=True):
        assert row["start"] <= row["best"] <= row["stop"]
        assert row["alt"] > altitudes[inside].max() - 0.01 * u.arcsec
        assert abs(bdl.observe(target, row["best"].tt, location).alt - row["alt"]) < 0.02 * u.arcsec
    return len(found)


@pytest.mark.filterwarnings("ignore::erfa.ErfaWarning")  # UTC in the future
def test_against_a_dense_scan():
    assert sum(check_against_a_scan(seed, 700) for seed in range(20)) > 20


def test_without_limits_the_ends_are_risings_and_settings():
    found, events = (f("moon", START, 5 * DAY, PARANAL) for f in (windows, almanac.rise_set))
    assert found.colnames == ["start", "stop", "duration", "best", "alt"]
    assert list(found["start"]) == list(events["time"][events["event"] == "rise"])
    assert list(found["stop"][:-1]) == list(events["time"][events["event"] == "set"])
    assert seconds_between(found["stop"][-1], START + 5 * DAY) < 1e-3
    assert u.allclose(found["duration"], (found["stop"] - found["start"]).to(u.s), atol=1 * u.us)
    assert len(windows("moon", found["stop"][0], found["start"][1], PARANAL)) == 0


def test_up_all_day_differs_from_down_all_day():
    (row,) = windows("sun", START, 9 * DAY, site(0, -80))
    assert row["duration"] == 216 * u.hour
    assert row["best"].iso[:13] == "2024-01-10 12"
    assert len(windows("sun", START, 9 * DAY, site(0, 80))) == 0
    assert len(windows("sun", START, 0 * DAY, site(0, -80))) == 0


def test_a_window_of_seconds_at_the_least_airmass():
    (night,) = windows(SIRIUS, START, DAY, site(0, 45))[-1:]
    times = night["best"] + [-10, 10] * u.s
    limit = bdl.observe(SIRIUS, times[0], site(0, 45)).airmass
    (row,) = windows(SIRIUS, night["start"], night["stop"], site(0, 45), max_airmass=limit)
    assert seconds_between(Time([row["start"], row["stop"]]), times).max() < 0.5


def test_against_astroplan():
    astroplan = pytest.importorskip("astroplan")
    from astropy.utils import iers

    times = START + np.arange(0.5, 72) * 20 * u.min
    constraints = [
        astroplan.AltitudeConstraint(30 * u.deg),
        astroplan.AtNightConstraint(-18 * u.deg),
    ]
    with iers.conf.set_temp("auto_download", False):
        observer = astroplan.Observer(PARANAL)
        (expected,) = astroplan.is_event_observable(constraints, observer, SIRIUS, times)
    (row,) = windows(SIRIUS, START, DAY, PARANAL, horizon=30 * u.deg, max_sun_alt=-18 * u.deg)
    assert list((times > row["start"]) & (times < row["stop"])) == list(expected)


def test_old_windows_have_the_date_of_their_start():
    found = windows(SIRIUS, years(-2500), 2 * DAY, PARANAL)
    assert list(found["ut"]) == list(bdl.format_historical(found["start"]))


@pytest.mark.parametrize(
    ("limits", "error", "message"),
    [
        ({"max_airmass": 0.5}, ValueError, "at least 1"),
        ({"max_airmass": 30 * u.deg}, TypeError, "plain number"),
        ({"max_airmass": np.nan}, ValueError, "finite"),
        ({"max_sun_alt": -18}, TypeError, "max_sun_alt"),
        ({"max_sun_alt": -108 * u.deg}, ValueError, "between -90 and 90"),
        ({"min_moon_distance": -1 * u.deg}, ValueError, "between 0 and 180"),
        ({"min_moon_distance": 30 * u.deg}, ValueError, "never away from itself"),
        ({"horizon": "sea"}, TypeError, "Horizon.sea"),
    ],
)
def test_a_limit_without_sense_says_why(limits, error, message):
    with pytest.raises(error, match=message):
        windows("moon", START, DAY, PARANAL, **limits)
