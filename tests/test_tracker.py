"""The tracker against `observe`, astropy and Skyfield."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta

import astropy.units as u
import erfa
import numpy as np
import pytest
from astropy.coordinates import EarthLocation, HADec, SkyCoord
from astropy.time import Time
from astropy.utils import iers
from hypothesis import given, settings
from hypothesis import strategies as st

import astropy_bdl as bdl
from astropy_bdl import Tracker
from astropy_bdl.core.sky.tracking import MOST_PIECES, PIECE_SECONDS

from .helpers import GIZA, PARANAL, ROOT, SIRIUS, skyfield_view
from .small_bodies.helpers import from_state
from .small_bodies.test_motion import aimed_at

AIR = {"pressure": 750 * u.hPa, "temperature": 8 * u.deg_C, "relative_humidity": 0.2}
EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def posix(text):
    return datetime.fromisoformat(text).replace(tzinfo=UTC).timestamp()


NOW = posix("2024-04-02 03:04:05")


def as_time(seconds):
    """Through the calendar, as astropy's format "unix" stretches a day with a leap second."""
    return Time([(EPOCH + timedelta(seconds=float(s))).replace(tzinfo=None) for s in seconds])


def sampled(method, seconds):
    return np.array([method(second) for second in seconds]).T


def check(target, site, seconds, **air):
    seconds = np.rint(np.multiply(seconds, 64)) / 64  # whole microseconds
    alt, az, alt_rate, az_rate = sampled(Tracker(target, site, **air).altaz, seconds)
    seen = bdl.observe(target, as_time(seconds), site, **air)
    cosine = np.cos(np.radians(alt))
    assert np.abs(alt - seen.alt.deg).max() * 3600 < 0.001
    assert np.abs(((az - seen.az.deg + 180) % 360 - 180) * cosine).max() * 3600 < 0.001
    assert np.abs(alt_rate * 3600**2 - seen.alt_rate.value).max() < 0.05
    assert np.abs((az_rate * 3600**2 - seen.az_rate.value) * cosine).max() < 0.05
    assert ((az >= 0) & (az < 360)).all()
    return alt, az


@settings(max_examples=12)
@given(
    st.sampled_from(["sun", "moon", "mercury", "pluto", SIRIUS]),
    st.floats(posix("1960-01-02"), posix("2100-12-30")),
    st.floats(-90, 90),
    st.sampled_from([{}, AIR]),
)
def test_it_equals_observe(target, start, latitude, air):
    site = EarthLocation.from_geodetic(start % 360, latitude, 1000)
    check(target, site, start + np.array([0, 40_000, -3, 900, 0.1, 20_000]), **air)


def test_refraction_through_a_sunset():
    alt, _ = check("sun", PARANAL, posix("2024-04-02 21:20") + np.arange(0, 6600, 7.0), **AIR)
    assert alt[0] > 15.5 and alt[-1] < -5.5


@pytest.mark.parametrize("air", [{}, AIR])
@pytest.mark.parametrize("miss", [1e-3, 20])
def test_through_the_zenith_and_the_north(miss, air):
    (time,) = as_time([NOW])
    overhead = bdl.observe(SIRIUS, time, GIZA)
    site = EarthLocation.from_geodetic(
        GIZA.lon - overhead.hour_angle, overhead.apparent_dec - miss * u.deg
    )
    alt, az = check(SIRIUS, site, NOW + np.arange(-30, 30, 0.25), **air)
    assert alt.max() == pytest.approx(90 - miss, abs=0.01)
    assert az[0] < 180 < az[-1]


@pytest.mark.parametrize("midnight", ["2017-01-01", "1972-01-01"])
def test_through_a_leap_second(midnight):
    check("moon", GIZA, posix(midnight) + np.array([-43_200, -1, -1 / 64, 0, 1, 1799]))
    before, after = sampled(Tracker("sun", GIZA).hadec, posix(midnight) + np.array([-1e-5, 0]))[0]
    leap = {"2017-01-01": 1, "1972-01-01": 0.107758}[midnight]
    assert (after - before) * 240 == pytest.approx(leap, abs=0.001)


def test_a_rock_that_the_earth_pulls_hard():
    """The tracker's rates come from its places alone. This pass is 20,000 km from the centre."""
    rock = from_state(aimed_at("earth", 20_000, days=0.02), 2461000.5, frame="icrs")
    check(rock, PARANAL, posix("2025-11-21") + np.arange(0, 3600, 200))


def test_a_star_that_passes_behind_the_sun():
    sun = bdl.observe("sun", as_time([NOW])[0], GIZA)
    seconds = NOW + np.arange(-9000, 9000, 50.0)
    star = SkyCoord(sun.ra, sun.dec + 1 * u.arcmin)
    alt = sampled(Tracker(star, GIZA).altaz, seconds)[0]
    assert np.abs(alt - bdl.observe(star, as_time(seconds), GIZA).alt.deg).max() * 3600 < 0.001


def test_against_skyfield():
    seconds = NOW + np.arange(0, 80_000, 9000.0)
    seen = skyfield_view("moon", as_time(seconds), PARANAL).apparent()
    tracker = Tracker("moon", PARANAL)
    (alt, az, _), (hour_angle, dec, _) = seen.altaz(), seen.hadec()
    for method, expected in ((tracker.altaz, (alt, az)), (tracker.hadec, (hour_angle, dec))):
        radians = np.array([angle.radians for angle in expected])
        assert np.abs(np.radians(sampled(method, seconds)[:2]) - radians).max() * erfa.DR2AS < 0.02


@pytest.mark.parametrize("air", [{}, AIR])
def test_the_equatorial_axes(air):
    seconds = posix("2024-04-02 20:00") + np.arange(0, 20_000, 2500.0)
    tracker = Tracker(SIRIUS, PARANAL, **air)
    found = sampled(tracker.hadec, seconds)
    with iers.conf.set_temp("auto_download", False):
        time = as_time(seconds)
        expected = SIRIUS.frame.replicate_without_data().realize_frame(
            bdl.observe(SIRIUS, time).coord.data
        )
        expected = expected.transform_to(HADec(obstime=time, location=PARANAL, **air))
    assert np.abs(found[:2] - [expected.ha.deg, expected.dec.deg]).max() * 3600 < 0.005
    later, earlier = (sampled(tracker.hadec, seconds + step)[:2] for step in (0.5, -0.5))
    assert np.abs(later - earlier - found[2:]).max() * 3600**2 < 0.05
    if not air:
        hour_angle = bdl.observe(SIRIUS, time, PARANAL).hour_angle
        assert np.abs(found[0] - hour_angle.deg).max() * 3600 < 0.001


def test_threads_jump_about_in_bounded_memory():
    seconds = NOW + PIECE_SECONDS * np.random.default_rng(1).permutation(MOST_PIECES + 20)
    shared = Tracker(SIRIUS, GIZA)
    with ThreadPoolExecutor(4) as pool:
        found = np.array(list(pool.map(shared.altaz, np.repeat(seconds, 2))))
    expected = bdl.observe(SIRIUS, as_time(seconds), GIZA).alt.deg
    assert np.abs(found[:, 0] - np.repeat(expected, 2)).max() * 3600 < 0.001
    assert shared._track._fitted.cache_info().currsize == MOST_PIECES


def test_it_keeps_its_delta_t_and_travels():
    with bdl.use_delta_t(100 * u.s):
        tracker, seen = (
            Tracker("mars", GIZA, **AIR),
            bdl.observe("mars", as_time([NOW]), GIZA, **AIR),
        )
    for each in (tracker, pickle.loads(pickle.dumps(tracker))):
        assert each.altaz(int(NOW))[0] == pytest.approx(seen.alt.deg[0], abs=1e-7)
        assert {type(value) for value in each.hadec(np.float64(NOW))} == {float}


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: Tracker("sun", GIZA).altaz(NOW * 1000), ValueError, "pass seconds"),
        (lambda: Tracker("sun", GIZA).altaz(np.nan), ValueError, "not a POSIX time"),
        (lambda: Tracker("sun", GIZA).hadec(Time("2024-01-01")), TypeError, "POSIX seconds"),
        (lambda: Tracker("sun", GIZA).altaz(np.float32(NOW)), TypeError, "POSIX seconds"),
        (lambda: Tracker("sun", GIZA).altaz(np.array([NOW])), TypeError, "use observe"),
        (lambda: Tracker("sun", None), TypeError, "EarthLocation"),
        (lambda: Tracker("earth", GIZA), ValueError, "not in the Earth's sky"),
        (lambda: Tracker(SkyCoord([1, 2], [3, 4], unit="deg"), GIZA), ValueError, "one target"),
        (lambda: Tracker("sun", GIZA, pressure=[1, 2] * u.hPa), ValueError, "one value"),
        (lambda: Tracker("sun", GIZA, pressure=np.nan * u.hPa), ValueError, "NaN"),
        (lambda: Tracker("sun", GIZA, presure=1 * u.hPa), TypeError, "pressure"),
    ],
)
def test_a_mistake_says_what_to_pass(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_a_stored_tracker_opens():
    stored = pickle.loads((ROOT / "tests" / "data" / "tracker_0.3.pickle").read_bytes())
    assert stored.altaz(NOW) == pytest.approx(Tracker(SIRIUS, PARANAL, **AIR).altaz(NOW), abs=1e-9)
