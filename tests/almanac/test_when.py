"""When a value is reached, and when two targets are nearest."""

from functools import partial

import astropy.units as u
import numpy as np
import pytest
from astropy.coordinates import SkyCoord
from astropy.time import Time
from astropy.utils.exceptions import AstropyUserWarning
from skyfield.framelib import ecliptic_frame
from skyfield.searchlib import find_discrete, find_minima

import astropy_bdl as bdl
from astropy_bdl import almanac
from astropy_bdl.almanac import closest, when
from astropy_bdl.core.events.levels import WRAPPING
from astropy_bdl.observation import ATTRIBUTES

from ..helpers import GIZA, PARANAL, SIRIUS, skyfield_time, skyfield_view
from .helpers import EXCERPT_START, EXCERPT_STOP, seconds_between, site, skyfield_span

START, DAY = Time("2024-03-15"), 1 * u.day
AIR = {"pressure": 1000 * u.hPa}


def of_skyfield(function, step_days):
    def sampled(times):
        return function(Time(times.whole, times.tt_fraction, format="jd", scale="tt"))

    sampled.step_days = step_days
    return sampled


def test_the_sun_due_west_against_skyfield():
    def is_north_of_west(time):
        return (skyfield_view("sun", time, GIZA).apparent().altaz()[1].degrees - 270) % 360 < 180

    span = EXCERPT_START, EXCERPT_START + 3 * DAY
    times, is_west = find_discrete(
        *map(skyfield_time, span), of_skyfield(is_north_of_west, 0.1), 1e-7
    )
    found = when("sun", "az", 270 * u.deg, *span, GIZA)
    assert (len(found), set(found["event"])) == (3, {"increasing"})
    assert seconds_between(found["time"], times[is_west == 1]).max() < 0.02


def test_the_solar_terms_against_skyfield_and_the_seasons():
    def term(time):
        return skyfield_view("sun", time).apparent().frame_latlon(ecliptic_frame)[1].degrees // 15

    terms = when("sun", "ecliptic_lon", np.arange(0, 361, 15) * u.deg, START, 365 * DAY)
    assert list(terms["value"].to_value(u.deg)) == list(range(0, 360, 15))
    assert (
        seconds_between(terms["time"][::6], almanac.seasons(START, 365 * DAY)["time"]).max() < 0.01
    )
    times, _ = find_discrete(*skyfield_span(), of_skyfield(term, 5))
    assert seconds_between(terms["time"][: len(times)], times).max() < 0.05


def check_against_a_scan(target, name, value, days, location, samples=1500, start=START, **air):
    """Each event lies in a step of a dense scan that crosses the value, and each such has one."""
    found = when(target, name, value, start, days * DAY, location, **air)
    times = start.tt + np.linspace(0, days, samples) * DAY
    gap = (getattr(bdl.observe(target, times, location, **air), name) - value).value
    is_crossed = gap[:-1] * gap[1:] < 0
    if name in WRAPPING:
        gap = np.angle(np.exp(1j * (gap * value.unit).to_value(u.rad)))
        is_crossed = (gap[:-1] * gap[1:] < 0) & (np.abs(np.diff(gap)) < np.pi)
    (steps,) = np.nonzero(is_crossed)
    assert list(np.searchsorted(times.jd, found["time"].tt.jd) - 1) == list(steps)
    assert list(found["event"] == "increasing") == list(gap[steps] < 0)
    return found


@pytest.mark.parametrize("name", ATTRIBUTES)
def test_every_attribute(name):
    body = "sun" if name in ("solar_time", "equation_of_time") else "moon"
    time = Time("2024-03-17 17:17")
    value = getattr(bdl.observe(body, time, GIZA), name)
    found = check_against_a_scan(body, name, value, 4, GIZA, samples=400)
    assert np.abs((found["time"] - time).sec).min() < 0.02


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("az", 0 * u.deg),
        ("az", 100 * u.deg),
        ("alt", 89.8 * u.deg),
        ("airmass", 1.00001 * u.one),
        ("parallactic_angle", 180 * u.deg),
        ("az_rate", -1e6 * u.arcsec / u.hour),
        ("alt_rate", 50_000 * u.arcsec / u.hour),
    ],
)
def test_a_star_beside_the_zenith(name, value):
    where = site(20, -16.85)  # Sirius passes 0.1 degree to the north
    found = check_against_a_scan(SIRIUS, name, value, 1, where, samples=6000)
    assert len(found) or value == 100 * u.deg


def test_no_event_where_a_value_is_missing_or_jumps():
    assert len(check_against_a_scan(SIRIUS, "airmass", 31 * u.one, 1, GIZA, samples=9000)) == 2
    eclipse = Time("2025-03-01")
    assert (
        len(check_against_a_scan("moon", "magnitude", -12.4 * u.mag, 30, None, 3000, eclipse)) == 2
    )
    # Venus's two formulae differ by 0.01 magnitude where they meet.
    span = Time("2025-03-01"), 40 * DAY
    jump = when("venus", "phase_angle", 163.7 * u.deg, *span)["time"][0]
    sides = bdl.observe("venus", jump + [-1, 1] * u.s).magnitude
    found = when("venus", "magnitude", sides.mean(), *span)
    assert abs(np.diff(sides)) > 0.001 * u.mag
    assert len(found) >= 2
    assert u.allclose(bdl.observe("venus", found["time"]).magnitude, sides.mean(), 0, 1e-6 * u.mag)


def test_refraction():
    assert len(check_against_a_scan("sun", "alt", 0 * u.deg, 1, GIZA, **AIR)) == 2
    rate = -40_000 * u.arcsec / u.hour
    assert len(check_against_a_scan("sun", "alt_rate", rate, 1, GIZA, 6000, **AIR)) == 4


def test_units_of_values():
    noon = when("sun", "solar_time", 12 * u.hour, START, DAY, GIZA)
    assert noon["value"] == 180 * u.deg
    assert (
        seconds_between(noon["time"], almanac.meridian("sun", START, DAY, GIZA)["time"][:1]) < 0.01
    )
    assert when("mars", "magnitude", 1, START, 200 * DAY)["value"] == 1 * u.mag
    assert not len(when("mars", "dec", [] * u.deg, START, DAY))


def test_a_list_of_values():
    """The US Naval Observatory has 2024's equinox at 03:06 and its solstice at 20:51."""
    found = when("sun", "ecliptic_lon", [0 * u.deg, np.pi / 2 * u.rad], START, 100 * DAY)
    gaps = found["time"] - Time(["2024-03-20 03:06", "2024-06-20 20:51"])
    assert np.abs(gaps.sec).max() < 31


def test_a_long_search_has_each_event_once():
    found = when("moon", "phase", [0, 90, 180, 270] * u.deg, START, 2 * u.yr)
    assert seconds_between(found["time"], almanac.moon_phases(START, 2 * u.yr)["time"]).max() < 0.01


def test_the_geocentre_is_no_site():
    geocentre = bdl.site("500")
    for search in (partial(closest, "moon", "sun"), partial(when, "moon", "dec", 0 * u.deg)):
        assert str(search(START, 30 * DAY, geocentre)) == str(search(START, 30 * DAY))
    with pytest.raises(ValueError, match="no horizon"):
        when("sun", "alt", 0 * u.deg, START, DAY, geocentre)


def test_arrays_give_the_rows_of_single_calls():
    stars = SkyCoord([10, np.nan, 200], [-30, 0, 5], unit="deg")
    sites = site([[31.1], [-70.4]], [[30.0], [-24.6]])
    with pytest.warns(AstropyUserWarning, match="2 of 6 elements, first at index 1"):
        found = when(stars, "airmass", [1.5, 2], START, DAY, sites)
    assert (np.diff(found["time"].jd) >= 0).all()
    for index in (0, 2, 3, 5):
        alone = when(stars[index % 3], "airmass", [1.5, 2], START, DAY, sites[index // 3, 0])
        assert str(found[found["index"] == index][alone.colnames]) == str(alone)
    for search in (closest, almanac.conjunctions):
        assert list(search("moon", stars[::2], START, 28 * DAY)["index"]) == [1, 0]
        assert search("moon", stars[:0], START, DAY).colnames[-2:] == ["separation", "index"]


def test_venus_and_mars_were_nearest_without_a_conjunction():
    found = closest("venus", "mars", Time("2022-03-10"), Time("2023-08-01"))
    near = found[found["separation"] < 5 * u.deg]
    assert [time.iso[:10] for time in near["time"]] == ["2022-03-16", "2023-07-01"]
    assert near["separation"].value == pytest.approx([3.90, 3.57], abs=0.005)


@pytest.mark.parametrize(
    ("one", "other", "location"),
    [("mars", "saturn", None), ("moon", "sun", None), ("moon", "jupiter", PARANAL)],
)
def test_closest_against_skyfield(one, other, location):
    def separation(time):
        first, second = (skyfield_view(body, time, location).apparent() for body in (one, other))
        return first.separation_from(second).degrees

    times, angles = find_minima(*skyfield_span(), of_skyfield(separation, 0.5), 1e-6)
    found = closest(one, other, EXCERPT_START, EXCERPT_STOP, location)
    assert seconds_between(found["time"], times).max() < 0.5
    assert found["separation"].value == pytest.approx(angles, abs=0.01 / 3600)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: when("sun", "altitude", 0 * u.deg, START, DAY), ValueError, "Choose from: ra"),
        (lambda: when("sun", "alt", 0 * u.deg, START, DAY), ValueError, "needs a site"),
        (lambda: when("sun", "az", 270, START, DAY, GIZA), TypeError, "converts to deg"),
        (lambda: when("sun", "az", np.nan * u.deg, START, DAY, GIZA), ValueError, "NaN"),
        (
            lambda: when("moon", "illumination", 50, START, DAY),
            ValueError,
            "0 to 1, so it is never",
        ),
        (lambda: when(SIRIUS, "airmass", 0.5, START, DAY, GIZA), ValueError, "1 to 31.7"),
        (lambda: when(SIRIUS, "diameter", 1 * u.deg, START, DAY), ValueError, "without a disc"),
        (lambda: when("sun", "dec", 0 * u.deg, START, DAY, **AIR), TypeError, "needs a site"),
        (
            lambda: closest("moon", SkyCoord(np.arange(300), 0, unit="deg"), START, 999 * u.yr),
            ValueError,
            "hours",
        ),
        (lambda: closest("mars", "Mars", START, DAY), ValueError, "two different"),
        (lambda: closest(SIRIUS, SIRIUS.fk5, START, DAY), ValueError, "two different"),
    ],
)
def test_a_question_without_sense_says_why(call, error, message):
    with pytest.raises(error, match=message):
        call()
