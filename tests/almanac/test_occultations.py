"""Transits over the Sun, and occultations by the Moon."""

import astropy.units as u
import numpy as np
import pytest
import skyfield.api
from astropy.coordinates import SkyCoord
from astropy.time import Time
from skyfield.trigonometry import position_angle_of

import astropy_bdl as bdl
from astropy_bdl import almanac

from ..helpers import needs_almanac_files, skyfield_view
from .helpers import EXCERPT_START, numbers, published_rows, seconds_between, site, tt

DAY = 1 * u.day
TIMES = ("c1", "c2", "time", "c3", "c4")
ANTARES = SkyCoord(247.351915, -26.432003, unit="deg")


def test_the_transit_of_venus_in_2012():
    """The times are Espenak's, to the minute."""
    (row,) = almanac.transits("venus", Time("2005-01-01"), Time("2100-01-01"))
    clock = ["05 22:09", "05 22:27", "06 01:29", "06 04:32", "06 04:49"]
    expected = Time([f"2012-06-{text}" for text in clock])
    assert seconds_between(Time([row[name] for name in TIMES]), expected).max() < 45
    assert abs(row["separation"] - 554.4 * u.arcsec) < 0.1 * u.arcsec


@needs_almanac_files
@pytest.mark.parametrize(
    ("body", "first", "last"), [("mercury", 1601, 2300), ("venus", -1999, 4000)]
)
def test_nasas_transits(body, first, last):
    rows = published_rows(f"transits_{body}.txt")
    table = almanac.transits(body, *bdl.historical_time([f"{first}-01-01", f"{last}-12-31"]))
    assert [int(text.rsplit("-", 2)[0]) for text in table["ut"]] == [int(row[0]) for row in rows]
    year, separation = (np.array([float(row[k]) for row in rows]) for k in (0, 8))
    is_modern = (year >= 1700) & (year <= 2030)
    gaps = np.abs(table["separation"].to_value(u.arcsec) - separation)
    assert gaps[is_modern].max() < 0.1
    assert gaps.max() < 0.5

    ours = np.array([numbers(table[name]) for name in TIMES]).T
    ours -= bdl.delta_t(table["time"]).to_value(u.day)[:, None] + 0.5
    clocks = [[text.replace("-", "nan:nan").split(":") for text in row[3:8]] for row in rows]
    theirs = np.array(clocks, float) @ [1 / 24, 1 / 1440]
    assert (np.isnan(ours) == np.isnan(theirs)).all()
    seconds = ((ours - theirs + 0.5) % 1 - 0.5) * 86400
    # For 1891 and 2282 the table gives two contacts one time, where they are minutes apart.
    seconds[np.ix_(np.isin(year, (1891, 2282)), [0, 1, 3, 4])] = np.nan
    assert np.nanmax(np.abs(seconds[is_modern])) < 45
    # The tables' Delta T is not stated, so far dates can only be held to their own greatest.
    assert np.nanmax(np.abs(seconds - seconds[:, 2:3])) < 80


def test_a_graze_that_only_some_sites_see():
    start = tt("2854-12-01")
    graze = almanac.transits("venus", start, 30 * DAY)
    assert all(graze[name].mask.all() for name in ("c1", "c2", "c3", "c4"))
    assert not len(almanac.transits("venus", start, 30 * DAY, site(0, -20)))
    seen = almanac.transits("venus", start, 30 * DAY, site(-150, -70))
    assert [bool(np.isnan(numbers(seen[name])[0])) for name in TIMES] == [0, 1, 0, 1, 0]


def test_a_transit_at_a_site():
    start, tromso = Time("2012-06-01"), site(18.96, 69.65)
    (row,) = almanac.transits("venus", start, 9 * DAY, tromso)
    for name, sign in {"c1": 1, "c2": -1, "c3": -1, "c4": 1}.items():
        times = row[name] + [-0.1, 0.1] * u.s
        sun, venus = (bdl.observe(body, times, tromso) for body in ("sun", "venus"))
        gap = sun.separation("venus") - (sun.diameter + sign * venus.diameter) / 2
        assert gap[0] * gap[1] < 0
    assert not len(almanac.transits("venus", start, 9 * DAY, site(-46.6, -23.5)))  # by night


def skyfield_gap(target, times, location):
    """Radians outside the limb. Astrometric places go with the length of the light's path."""
    if not isinstance(target, str):
        target = skyfield.api.Star(ra_hours=target.ra.hour, dec_degrees=target.dec.deg)
    moon, other = (skyfield_view(body, times, location) for body in ("moon", target))
    limb = np.arcsin(0.272488 * 6378.137 / moon.distance().km)
    return moon.separation_from(other).radians - limb, moon, other


def scan(target, start, days, location, step):
    """Skyfield's contacts, in days from the start, between samples so many days apart."""
    samples = np.arange(0, days, step)
    is_hidden = skyfield_gap(target, start + samples * DAY, location)[0] < 0
    (before,) = np.nonzero(np.diff(is_hidden))
    low, high = samples[before], samples[before + 1]
    while len(low) and (high - low).max() > 1e-7:
        middle = (low + high) / 2
        is_same = (skyfield_gap(target, start + middle * DAY, location)[0] < 0) == is_hidden[before]
        low, high = np.where(is_same, middle, low), np.where(is_same, high, middle)
    return start + low * DAY


@pytest.mark.parametrize(
    ("target", "lon", "lat"), [("venus", -80, 30), ("saturn", 45, -70), (ANTARES, 45, 15)]
)
def test_occultations_against_a_scan_with_skyfield(target, lon, lat):
    location, start = site(lon, lat, 1500), EXCERPT_START + 20 * DAY
    table = almanac.occultations(target, start, 25 * DAY, location)
    assert list(table["event"]) == ["disappearance", "reappearance"]
    assert seconds_between(table["time"], scan(target, start, 25, location, 0.015)).max() < 0.1
    _, moon, other = skyfield_gap(target, table["time"], location)
    angle = position_angle_of(*(body.apparent().radec("date") for body in (moon, other)))
    sun = skyfield_view("sun", table["time"], location)
    expected = [angle.degrees, *(body.apparent().altaz()[0].degrees for body in (moon, sun))]
    found = [table[name].to_value(u.deg) for name in ("position_angle", "moon_alt", "sun_alt")]
    assert np.abs(np.subtract(found, expected)).max() < 0.001


def test_a_grazing_occultation():
    start = Time("2024-04-26 18:00")
    inside, outside = 15.0, 45.0
    while outside - inside > 1e-4:
        middle = (inside + outside) / 2
        is_hidden = len(almanac.occultations(ANTARES, start, DAY / 4, site(45, middle)))
        inside, outside = (middle, outside) if is_hidden else (inside, middle)
    first, last = almanac.occultations(ANTARES, start, DAY / 4, site(45, inside))["time"]
    assert 0 < (last - first).sec < 30
    # Skyfield has the edge within 20 m of there.
    around = first + np.arange(-60, 90) * u.s
    assert skyfield_gap(ANTARES, around, site(45, inside - 2e-4))[0].min() < 0
    assert skyfield_gap(ANTARES, around, site(45, outside + 2e-4))[0].min() > 0


def test_an_occultation_below_the_horizon_is_left_out():
    start, location = Time("2024-04-07 12:00"), site(110, 30)
    assert len(scan("venus", start, 0.5, location, 0.01)) == 2
    assert not len(almanac.occultations("venus", start, DAY, location))


@pytest.mark.parametrize("dec", [66.5607, 90])
def test_a_star_far_from_the_moons_path_has_none(dec):
    star = SkyCoord(270, dec, unit="deg")
    assert not len(almanac.occultations(star, EXCERPT_START, 1 * u.yr, site(0, 50)))
