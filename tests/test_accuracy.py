"""The ephemerides against JPL, at dates that no fit saw."""

from functools import cache

import astropy.units as u
import erfa
import numpy as np
import pytest
from numpy.testing import assert_allclose

import astropy_bdl as bdl

from .helpers import DE440_EXCERPT, EMB, PLANETS, ROOT, arcsec, jpl, tdb, xyz, years

BODIES = ("sun", "moon", *PLANETS, "pluto")
FAR_LIMITS = {"sun": 0.1, "moon": 5, "mercury": 0.3, "venus": 0.3, "mars": 0.3}
# How far DE440 is from DE431 at its ends, where that matters.
JPL_DISAGREES_BY = {"moon": 1, "jupiter": 0.15, "uranus": 0.7, "neptune": 1.7, "pluto": 2.8}


def geocentric(body, time, ephemeris=None):
    target, earth = (bdl.get_body_barycentric(b, time, ephemeris) for b in (body, "earth"))
    return xyz(target - earth)


def error(body, era, ephemeris=None):
    time, truth = jpl(era)
    return arcsec(geocentric(body, time, ephemeris), truth[body] - truth["earth"])


@cache
def de431():
    with np.load(ROOT / "tests" / "data" / "de431_values.npz") as table:
        return dict(table)


@pytest.mark.parametrize("era", range(2))
@pytest.mark.parametrize("body", BODIES)
def test_within_a_milliarcsecond_of_de440(body, era):
    assert error(body, era) < 0.001


@pytest.mark.parametrize("era", range(2))
def test_the_moon_and_the_earth_as_vectors(era):
    time, truth = jpl(era)
    moon = geocentric("moon", time) - (truth["moon"] - truth["earth"])
    assert erfa.pm(moon).max() * erfa.DAU < 2
    position, velocity = bdl.get_body_barycentric_posvel("earth", time)
    assert erfa.pm(xyz(position) - truth["earth"]).max() * erfa.DAU < 150
    miss = xyz(velocity, u.au / u.day) - truth["earth_velocity"]
    assert erfa.pm(miss).max() * erfa.DAU / erfa.DAYSEC < 0.0013


@pytest.mark.parametrize("body", BODIES)
def test_de431_in_every_millennium(body):
    time = tdb(de431()["jd_tdb"])
    assert len(np.unique(time.jyear // 1000)) == 12
    limit = np.full(len(time), FAR_LIMITS.get(body, 0.05), float)
    if body == "moon":
        limit[np.abs(time.jyear - 1000) < 3000] = 2
    limit[(time.jyear > 1200) & (time.jyear < 3000)] += JPL_DISAGREES_BY.get(body, 0)
    found = erfa.sepp(geocentric(body, time), de431()[body]) * erfa.DR2AS
    assert (found / limit).max() < 1
    distance = erfa.pm(geocentric(body, time)) / erfa.pm(de431()[body])
    assert (np.abs(distance - 1) * erfa.DR2AS / limit).max() < 1


@pytest.mark.parametrize("body", BODIES)
def test_get_body_is_skyfields_with_de440(body):
    api = pytest.importorskip("skyfield.api")
    time, de440 = tdb(2460382.0, np.linspace(0, 56, 20)), api.load_file(DE440_EXCERPT)
    observer = de440["earth"].at(api.load.timescale().tdb_jd(time.jd1, time.jd2))
    target = de440[body if body in ("sun", "moon") else f"{body} barycenter"]
    expected = observer.observe(target).apparent().position.au.T
    de440.close()
    assert arcsec(bdl.get_body(body, time), expected) < 0.002


@pytest.mark.parametrize("body", BODIES)
def test_beyond_the_span_there_is_a_warning_and_a_sane_result(body):
    with pytest.warns(bdl.ValidityWarning):
        found = bdl.get_body(body, years([-7999, -6000, -4001, 8002, 10000, 11999])).distance.au
    usual = erfa.pm(de431()[body])
    assert 0.95 * usual.min() < found.min() <= found.max() < 1.05 * usual.max()


@pytest.mark.parametrize(
    ("body", "worst"), [("sun", 0.07), ("moon", 1.6), ("mars", 0.4), ("neptune", 2.4)]
)
def test_published_has_the_errors_of_de200(body, worst):
    assert worst / 3 < error(body, 0, "published") < worst


@pytest.mark.parametrize("ephemeris", ["refit", "published", "simon1994"])
@pytest.mark.parametrize("body", ["sun", "moon", "earth", "mercury", "jupiter"])
def test_velocity_is_the_rate_of_position(body, ephemeris):
    # 2000 is the edge of a segment.
    time = years([1100, 1550, 2000, 2650, 2900])[:, None] + [-10, 0, 10] * u.min
    position, velocity = bdl.get_body_barycentric_posvel(body, time, ephemeris)
    rate = (xyz(position, u.m)[:, 2] - xyz(position, u.m)[:, 0]) / 1200
    assert_allclose(xyz(velocity, u.m / u.s)[:, 1], rate, rtol=0, atol=0.01)


def test_the_earth_and_moon_balance_about_their_barycentre():
    time = years(np.linspace(-4000, 8000, 50))
    earth, moon, pair = (
        xyz(bdl.get_body_barycentric(b, time), u.m) for b in ("earth", "moon", EMB)
    )
    assert np.abs(earth + (moon - earth) / 82.30056822 - pair).max() < 0.01


@pytest.mark.parametrize("body", ["mercury", "venus", EMB, "mars"])
def test_laskars_table_5_is_de431_averaged_at_ten_thousand_years(body):
    with pytest.warns(bdl.ValidityWarning):
        mean = bdl.elements.mean(body, years([-8000, 12000]), model="laskar1986")
    k, h, q, p = de431()[f"{body}.khqp"].T
    assert_allclose([mean.k, mean.h], [k, h], rtol=0, atol=2.5e-5 if body == "mars" else 1e-5)
    assert_allclose([mean.q, mean.p], [q, p], rtol=0, atol=3e-6 if body == "mars" else 1.5e-6)


@pytest.mark.parametrize(
    ("ephemeris", "body", "limit"),
    [
        ("simon1994", "sun", 12),
        ("simon1994", "moon", 1800),
        ("simon1994", "jupiter", 110),
        ("standish-long", "sun", 50),
        ("standish-long", "pluto", 260),
    ],
)
def test_keplerian_ephemerides(ephemeris, body, limit):
    assert error(body, 0, ephemeris) < limit
