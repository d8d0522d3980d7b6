"""The track of a solar eclipse, and the Delta T that brings it to a site."""

import astropy.units as u
import numpy as np
import pytest
from astropy.coordinates import EarthLocation
from astropy.time import Time, TimeDelta

import astropy_bdl as bdl
from astropy_bdl import almanac

from ..helpers import BABYLON, needs_almanac_files
from . import bessel
from .helpers import numbers, seconds_between, site, tt

DAY = 1 * u.day
CURVES = ("", "north_", "south_")
TRACKS = {
    "2024-04-08": CURVES,
    "2023-04-20": CURVES,  # hybrid
    "2012-05-20": CURVES,  # over the date line
    "2021-06-10": CURVES,  # over the north pole
    "2021-12-04": CURVES,  # westward, beyond the south pole
    "2003-05-31": ("", "south_"),
    "2014-04-29": ("north_",),
    "2043-04-09": ("south_",),
}


def points(track, curve):
    """The TT and the site of each point of a curve."""
    rows = zip(*(numbers(track[n]) for n in ("time", f"{curve}lon", f"{curve}lat")), strict=True)
    return [(jd, site(lon, lat)) for jd, lon, lat in rows if np.isfinite(lat)]


@pytest.mark.parametrize(("date", "curves"), TRACKS.items())
def test_a_track_has_its_curves_from_horizon_to_horizon(date, curves):
    track = almanac.eclipse_path(tt(date))
    assert tuple(c for c in CURVES if np.isfinite(numbers(track[f"{c}lat"])).any()) == curves
    assert np.isfinite(numbers(track["width"])).any() == (curves == CURVES)
    assert (np.diff(numbers(track["time"])) > 0).all()
    for curve in curves:
        (rows,) = np.nonzero(np.isfinite(numbers(track[f"{curve}lat"])))
        assert (np.diff(rows) == 1).all()
        lon, lat = (numbers(track[curve + name])[rows] for name in ("lon", "lat"))
        assert np.abs(lon).max() <= 180
        alt = bdl.observe("sun", track["time"][rows], site(lon, lat)).alt.to_value(u.deg)
        assert np.abs(alt[[0, -1]]).max() < 1
        assert alt.min() > -1


@needs_almanac_files
@pytest.mark.parametrize(("date", "curves"), TRACKS.items())
def test_tracks_against_the_besselian_elements(date, curves):
    eclipse = bessel.Eclipse(tt(date).jd)
    with bdl.use_delta_t(eclipse.delta_t):
        track = almanac.eclipse_path(tt(date), 20 * u.min)
    for curve in curves:
        for jd, location in points(track, curve):
            middle = eclipse.greatest(location)
            apart, _, inner, _ = eclipse.at(location, middle)
            assert abs(apart - (abs(inner) if curve else 0)) * 6378 < 0.3  # km
            assert abs(eclipse.hours_of(jd) - middle) * 3600 < 1


@pytest.mark.parametrize("date", ["2024-04-08", "2023-10-14", "2021-06-10"])
def test_the_limits_part_the_sites_that_see_it_from_those_that_do_not(date):
    track = almanac.eclipse_path(tt(date))
    row = track[len(track) // 3 :][:1]
    ((_, middle),), *limits = (points(row, curve) for curve in CURVES)
    (seen,) = almanac.solar_eclipses(tt(date), DAY, middle)
    assert seen["event"] == row["event"][0]
    assert abs(seen["duration"] - row["duration"][0]) < 0.1 * u.s
    assert seconds_between(seen["time"], row["time"][0]) < 0.1
    for ((_, limit),) in limits:
        ends = [u.Quantity(end.geocentric) for end in (middle, limit)]
        for part, kind in ((0.998, seen["event"]), (1.002, "partial")):
            lon, lat, _ = EarthLocation(*(ends[0] + part * (ends[1] - ends[0]))).geodetic
            assert list(almanac.solar_eclipses(tt(date), DAY, site(lon, lat))["event"]) == [kind]


def test_the_northern_limit_is_north_in_both_parts_of_a_hybrid():
    track = almanac.eclipse_path(Time("2005-04-08"))
    changes = track["event"][np.flatnonzero(track["event"][1:] != track["event"][:-1]) + 1]
    assert (track["event"][0], *changes) == ("annular", "total", "annular")
    north, middle, south = (numbers(track[f"{c}lat"])[6:-6] for c in ("north_", "", "south_"))
    assert ((north > middle) & (middle > south)).all()


def test_rows_fall_on_the_clock_whatever_time_is_given():
    # This day ended with a leap second.
    one, other = (almanac.eclipse_path(Time(f"1992-{d}"), 10 * u.min) for d in ("06-29", "07-02"))
    assert list(one["time"].iso) == list(other["time"].iso)
    assert sum(not text.endswith("0:00.000") for text in one["time"].iso) == 6
    ancient = almanac.eclipse_path(bdl.historical_time("-135-04-15"), TimeDelta(10 * u.min))
    assert sum(not text.endswith("0:00") for text in ancient["ut"]) == 6


def test_a_partial_eclipse_has_no_track():
    track = almanac.eclipse_path(Time("2025-03-29"))
    assert (len(track), track.colnames) == (0, almanac.eclipse_path(Time("2024-04-08")).colnames)


def check_limits(time, location, limits):
    """Just within the limits the site sees the central phase, and just beyond them it does not."""
    for limit, inward in zip(limits, (1, -1), strict=True):
        for seconds in (-0.5, 0.5):
            with bdl.use_delta_t(limit + seconds * u.s):
                (row,) = almanac.solar_eclipses(time - DAY, 3 * DAY, location)
            assert (row["event"] != "partial") == (seconds * inward > 0)


def test_babylon_in_136_bc():
    time = bdl.historical_time("-135-04-15")
    limits = almanac.totality_limits(time, BABYLON)
    assert u.allclose(limits, [11_230, 12_130] * u.s, atol=60 * u.s)
    check_limits(time, BABYLON, limits)
    with bdl.use_delta_t(0 * u.s):
        assert u.allclose(almanac.totality_limits(time, BABYLON), limits, atol=0.1 * u.s)


def test_an_annular_eclipse_has_limits_too():
    time, albuquerque = Time("2023-10-14"), site(-106.65, 35.08)
    limits = almanac.totality_limits(time, albuquerque)
    assert limits[0] < bdl.delta_t(time) < limits[1]
    check_limits(time, albuquerque, limits)


def test_a_track_that_crosses_the_latitude_twice():
    time, salem = Time("2017-08-21"), site(-123.0, 42.0)
    with pytest.warns(UserWarning, match=r"from \d+ to \d+ s would also do"):
        near = almanac.totality_limits(time, salem)
    with bdl.use_delta_t(9000 * u.s), pytest.warns(UserWarning, match=f"from {near[0].value:.0f}"):
        far = almanac.totality_limits(time, salem)
    check_limits(time, salem, near)
    check_limits(time, salem, far)


def test_a_range_ends_where_the_sun_sets_on_totality():
    time, location = Time("2024-04-08"), site(-20, 47.5)
    with pytest.warns(UserWarning, match="more than once"):
        low, _ = almanac.totality_limits(time, location)
    with bdl.use_delta_t(low + 0.01 * u.s):
        (row,) = almanac.solar_eclipses(time, DAY, location)
    assert row["event"] == "total"
    assert abs(row["sun_alt"] + 50 * u.arcmin) < 1 * u.arcsec


def test_at_a_pole_every_delta_t_will_do():
    low, high = almanac.totality_limits(Time("2021-06-10"), site(0, 90))
    assert abs(high - low - 1 * u.sday) < 1 * u.s


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: almanac.totality_limits(Time("2024-04-08"), site(0, -40)), ValueError, "No Delta"),
        (lambda: almanac.totality_limits(Time("2025-03-29"), BABYLON), ValueError, "No Delta T"),
        (lambda: almanac.totality_limits(Time("2024-04-12"), BABYLON), ValueError, "no solar ecl"),
        (lambda: almanac.totality_limits(Time("2024-04-08"), None), TypeError, "EarthLocation"),
        (lambda: almanac.eclipse_path(Time("2024-05-08")), ValueError, "no solar eclipse"),
        (lambda: almanac.eclipse_path("2024-04-08"), TypeError, "time must be"),
        (lambda: almanac.eclipse_path(Time(["2024-04-08"] * 2)), ValueError, "time must be one"),
        (lambda: almanac.eclipse_path(Time("2024-04-08"), 60), TypeError, "step"),
        (lambda: almanac.eclipse_path(Time("2024-04-08"), 0 * u.s), ValueError, "at least 0.1 s"),
    ],
)
def test_a_question_without_an_answer_says_why(call, error, message):
    with pytest.raises(error, match=message):
        call()
