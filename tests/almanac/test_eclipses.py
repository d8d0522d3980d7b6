"""Eclipses of the Sun and the Moon. Published values are NASA's (Espenak and Meeus)."""

import astropy.units as u
import erfa
import numpy as np
import pytest
from astropy.table import vstack
from astropy.time import Time
from hypothesis import given, settings, strategies

import astropy_bdl as bdl
from astropy_bdl import almanac
from astropy_bdl.core.events import lunations

from ..helpers import BABYLON, needs_almanac_files, skyfield_view, years
from . import bessel, canon
from .helpers import numbers, seconds_between, site, tt

DAY = 1 * u.day
CONTACTS = ("c1", "c2", "c3", "c4")
DALLAS = site(-96.80, 32.78)


def test_the_solar_eclipses_of_2023_to_2025():
    table = almanac.solar_eclipses(Time("2023-01-01"), Time("2025-06-01"))
    assert list(table["event"]) == ["hybrid", "annular", "total", "annular", "partial"]
    assert list(table["saros"]) == [129, 134, 139, 144, 149]
    total = table[2]
    assert seconds_between(total["time"], tt("2024-04-08 18:18:29")) < 1
    assert (total["gamma"], total["magnitude"]) == pytest.approx((0.3431, 1.0566), abs=1e-4)
    assert u.allclose([total["lat"], total["lon"]], [25.3, -104.1] * u.deg, atol=0.07 * u.deg)
    assert abs(total["width"] - 198 * u.km) < 1 * u.km
    assert abs(total["duration"] - 268 * u.s) < 0.6 * u.s
    assert list(table["width"].mask) == list(table["duration"].mask) == [False] * 4 + [True]


def test_the_lunar_eclipses_of_2024_and_2025():
    table = almanac.lunar_eclipses(Time("2024-01-01"), Time("2025-06-01"))
    assert list(table["event"]) == ["penumbral", "partial", "total"]
    assert list(table["saros"]) == [113, 118, 123]
    greatest = tt(["2024-03-25 07:13:59", "2024-09-18 02:45:25", "2025-03-14 06:59:56"])
    assert seconds_between(table["time"], greatest).max() < 3
    assert list(table["gamma"]) == pytest.approx([1.0609, -0.9792, 0.3484], abs=2e-4)
    assert list(table["magnitude"]) == pytest.approx([-0.1325, 0.0848, 1.1784], abs=4e-4)
    assert list(table["penumbral_magnitude"]) == pytest.approx([0.9557, 1.0372, 2.2595], abs=4e-4)
    for first, last, minutes in [
        ("p1", "p4", [279.1, 246.3, 362.6]),
        ("u1", "u4", [np.nan, 62.8, 218.3]),
        ("u2", "u3", [np.nan, np.nan, 65.4]),
    ]:
        found = (numbers(table[last]) - numbers(table[first])) * 1440
        assert found == pytest.approx(minutes, abs=0.15, nan_ok=True)


@needs_almanac_files
@pytest.mark.parametrize("body", ["solar", "lunar"])
def test_a_sample_of_the_canon(body):
    modern = np.searchsorted(canon.catalogue(body)["year"], 1900)
    samples = [(first, 150) for first in np.random.default_rng(12).integers(0, 11_700, 8)]
    for first, count in [(modern, 450), *samples]:
        found = canon.compare(body, first, first + count)
        assert not found.faults
        assert len(found.year) >= count - 1


def test_contacts_are_where_skyfield_has_the_limbs_touch():
    (row,) = almanac.solar_eclipses(Time("2024-04-08"), DAY, DALLAS)
    for name in CONTACTS:
        times = row[name] + [-0.1, 0.1] * u.s
        sun, moon = (skyfield_view(body, times, DALLAS) for body in ("sun", "moon"))
        k, sign = (0.272281, -1) if name in ("c2", "c3") else (0.272488, 1)
        reach = np.arcsin(k * 6378.137 / moon.distance().km)
        reach += sign * np.arcsin(696_000 / sun.distance().km)
        assert np.prod(sun.separation_from(moon).radians - reach) < 0
    alt = skyfield_view("sun", row["time"], DALLAS).apparent().altaz()[0]
    assert row["sun_alt"].to_value(u.deg) == pytest.approx(alt.degrees, abs=2e-4)
    assert (row["event"], row["obscuration"]) == ("total", pytest.approx(1))
    assert abs(row["duration"] - (row["c3"] - row["c2"]).to(u.s)) < 2 * u.ms


@pytest.mark.parametrize(
    ("lon", "lat", "kind"), [(-96.8, 32.8, "partial"), (-98.5, 29.4, "annular")]
)
def test_obscuration_is_the_covered_area(lon, lat, kind):
    (row,) = almanac.solar_eclipses(Time("2023-10-14"), DAY, site(lon, lat))
    sun, moon = (bdl.observe(body, row["time"], site(lon, lat)) for body in ("sun", "moon"))
    apart, radius = (float(a / sun.diameter) for a in (2 * sun.separation("moon"), moon.diameter))
    x, y = np.meshgrid(*[np.linspace(-1, 1, 1000)] * 2)
    covered = (np.hypot(x - apart, y) < radius)[np.hypot(x, y) < 1].mean()
    assert (row["event"], row["obscuration"]) == (kind, pytest.approx(covered, abs=1e-3))
    assert kind == "partial" or row["obscuration"] == pytest.approx(row["magnitude"] ** 2)


def compare_with_elements(eclipse, location):
    """Return the kind at a site and the seconds between its contacts, or None at a boundary."""
    with bdl.use_delta_t(eclipse.delta_t):
        table = almanac.solar_eclipses(eclipse.time - DAY, 2 * DAY, location)
    middle, expected = eclipse.greatest(location), eclipse.contacts(location)
    apart, outer, inner, alt = eclipse.at(location, middle)
    if apart > outer + 1e-4:
        assert not len(table)
        return "none", 0.0
    if apart > 0.99 * outer or abs(apart - abs(inner)) < 0.1 * abs(inner) + 3e-4:
        return None
    highest = eclipse.at(location, np.linspace(expected[0], expected[3], 200))[3].max() + 50 / 60
    if abs(highest) < 0.02:
        return None
    assert len(table) == (highest > 0)
    if highest < 0:
        return "below the horizon", 0.0
    (row,) = table
    is_partial = apart > abs(inner)
    assert row["event"] == ("partial" if is_partial else "annular" if inner > 0 else "total")
    magnitude = (outer - (apart if is_partial else inner)) / (outer + inner)
    assert row["magnitude"] == pytest.approx(magnitude, abs=2e-4)
    assert row["sun_alt"].to_value(u.deg) == pytest.approx(alt, abs=0.01)
    found = eclipse.hours_of(np.array([numbers(table[name])[0] for name in ("time", *CONTACTS)]))
    assert list(np.isnan(found[1:])) == list(np.isnan(expected))
    return row["event"], np.nanmax(np.abs(found - [middle, *expected])) * 3600


def compare_at_random_sites(count):
    """Half of the sites are anywhere, and half near a place of greatest eclipse."""
    random, nasa = np.random.default_rng(3), canon.catalogue("solar")
    worst = {}
    for k in random.choice(np.flatnonzero((nasa["year"] >= 1900) & (nasa["year"] < 2100)), count):
        anywhere = random.uniform(-180, 180), np.degrees(np.arcsin(random.uniform(-1, 1)))
        nearby = np.array([nasa["lon"][k], nasa["lat"][k]]) + random.uniform(-0.5, 0.5, 2)
        for lon, lat in (anywhere, nearby):
            location = site(lon, min(lat, 90), random.uniform(0, 4000))
            if found := compare_with_elements(bessel.Eclipse(nasa["jd"][k]), location):
                worst[found[0]] = max(found[1], worst.get(found[0], 0))
    return worst


@needs_almanac_files
def test_random_sites_against_the_besselian_elements():
    worst = compare_at_random_sites(40)
    assert worst.keys() == {"none", "below the horizon", "partial", "annular", "total"}
    assert max(worst.values()) < 0.5


def test_a_sun_that_is_up_only_between_the_contacts():
    start, lit, dark = Time("2011-01-04"), site(45, 67.9), site(45, 68.3)
    (row,) = almanac.solar_eclipses(start, DAY, lit)
    rise, down = almanac.rise_set("sun", start, DAY, lit)["time"]
    assert row["c1"] < rise < down < row["c4"]
    assert not len(almanac.rise_set("sun", start, DAY, dark))
    assert not len(almanac.solar_eclipses(start, DAY, dark))


def test_an_eclipse_that_the_sun_sets_on_is_described_whole():
    (row,) = almanac.solar_eclipses(Time("2024-04-08"), DAY, site(-6.26, 53.35))  # Dublin
    assert row["sun_alt"] < -1 * u.deg
    assert row["c1"] < row["time"] < row["c4"]


@pytest.mark.parametrize("lat", [35, 66, -88])
def test_a_site_lists_the_lunar_eclipses_during_which_the_moon_is_up(lat):
    start, location = Time("2001-01-01"), site(20, lat)
    every, seen = (almanac.lunar_eclipses(start, 12 * u.yr, where) for where in (None, location))
    during = every["p1"] + (every["p4"] - every["p1"]) * np.linspace(0, 1, 40)[:, None]
    moon = bdl.observe("moon", during, location)
    is_up = (moon.alt + moon.diameter / 2 > -34 * u.arcmin).any(axis=0)
    assert 5 < is_up.sum() < len(every)
    assert list(seen["time"].iso) == list(every["time"][is_up].iso)
    alt = bdl.observe("moon", seen["time"], location).alt
    assert u.allclose(seen["moon_alt"], alt, atol=1 * u.arcsec)


SEARCHES = {
    "solar": almanac.solar_eclipses,
    "local": lambda start, stop: almanac.solar_eclipses(start, stop, BABYLON),
    "lunar": almanac.lunar_eclipses,
    "transits": lambda start, stop: almanac.transits("mercury", start, stop),
    "occultations": lambda start, stop: almanac.occultations("mars", start, stop, BABYLON),
}


@pytest.mark.parametrize("search", SEARCHES.values(), ids=SEARCHES)
@settings(max_examples=3)
@given(year=strategies.floats(-3999, 1900) | strategies.floats(2101, 7950))
def test_a_span_may_be_cut_at_an_event(search, year):
    start, stop = years([year, year + 20])
    whole = search(start, stop)
    cut = whole["time"][len(whole) // 2]
    before, after = search(start, cut), search(cut, stop)
    assert len(before) == len(whole) // 2
    joined = vstack([part["time", "event"] for part in (before, after)])
    assert list(joined["event"]) == list(whole["event"])
    assert seconds_between(joined["time"], whole["time"]).max() < 0.0011


@pytest.mark.parametrize("search", [almanac.solar_eclipses, almanac.lunar_eclipses])
@pytest.mark.parametrize("year", [-4000, 7900])
def test_the_choice_of_lunations_loses_no_eclipse(search, year, monkeypatch):
    chosen = search(years(year), 100 * u.yr)
    monkeypatch.setattr(lunations, "_MOST_SINE", 0.7)
    monkeypatch.setattr(lunations, "_MOST_ANGLE", np.radians(3))
    assert list(search(years(year), 100 * u.yr)["ut"]) == list(chosen["ut"])


@pytest.mark.parametrize("search", [almanac.solar_eclipses, almanac.lunar_eclipses])
@pytest.mark.parametrize("year", [-4000, 7900])
def test_a_saros_keeps_its_number_and_an_inex_adds_one(search, year):
    table = search(years(year), 100 * u.yr)
    months = np.rint((table["time"].jd - table["time"].jd[0]) / 29.53059)
    for period, step in ((223, 0), (358, 1)):
        _, earlier, later = np.intersect1d(months + period, months, return_indices=True)
        assert len(earlier) > 100
        assert set(table["saros"][later] - table["saros"][earlier]) == {step}


def test_delta_t_moves_the_place_and_not_the_time():
    start, rows = years(-135), []
    for seconds in (10_000, 10_240):
        with bdl.use_delta_t(seconds * u.s):
            rows.append(almanac.solar_eclipses(start, 1 * u.yr)[0])
    assert rows[0]["time"] == rows[1]["time"]
    turn = (rows[1]["lon"] - rows[0]["lon"]).to_value(u.deg)
    assert turn == pytest.approx(240 / erfa.DAYSEC * 360.9856, abs=1e-4)
