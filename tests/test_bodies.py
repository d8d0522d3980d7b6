"""What every function makes of its input."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import astropy.units as u
import numpy as np
import pytest
from astropy.coordinates import AltAz, EarthLocation, SkyCoord
from astropy.time import Time
from astropy.utils import iers
from numpy.testing import assert_allclose

import astropy_bdl as bdl

from .helpers import PARANAL, arcsec, skyfield_view, tdb, xyz, years

TIME = Time("2020-12-21 18:00") + np.arange(6) * 50 * u.day
CALLS = {
    "get_body": lambda t: bdl.get_body("moon", t).distance,
    "site": lambda t: bdl.get_body("mars", t, PARANAL).dec,
    "frame": lambda t: bdl.get_body("moon", t).geocentriceclipticofdate.lon,
    "barycentric": lambda t: bdl.get_body_barycentric("pluto", t).x,
    "posvel": lambda t: bdl.get_body_barycentric_posvel("venus", t, "simon1994")[1].z,
    "altaz": lambda t: bdl.get_altaz("sun", t, PARANAL).alt,
    "evaluate": lambda t: bdl.vsop87.evaluate("mars", t, "elements")[0][1],
    "vsop87": lambda t: bdl.vsop87.position("mars", t, "D").lon,
    "osculating": lambda t: bdl.vsop87.elements("mars", t).e,
    "elp2000": lambda t: bdl.elp2000.position(t).lat,
    "simon": lambda t: bdl.precession.angles(t).p_A,
    "laskar": lambda t: bdl.precession.angles(t, model="laskar1986").z_A,
    "mean": lambda t: bdl.elements.mean("mars", t, of_date=True).mean_longitude,
    "approximate": lambda t: bdl.elements.approximate("moon", t).to_skycoord().lon,
    "delaunay": lambda t: bdl.elements.delaunay(t).F,
    "delta_t": bdl.delta_t,
}
every_call = pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)


@every_call
def test_any_shape(call):
    flat = call(TIME)
    assert u.allclose(call(TIME.reshape(2, 1, 3)), flat.reshape(2, 1, 3), rtol=1e-9)
    assert call(TIME[4]).shape == ()
    assert u.isclose(call(TIME[4]), flat[4], rtol=1e-9)
    assert call(TIME[:0]).shape == (0,)
    assert call(TIME.reshape(2, 3)[:, :0]).shape == (2, 0)


@every_call
def test_masked_in_masked_out(call):
    time = TIME.copy()
    time[1] = np.ma.masked
    found = call(time)
    assert found.mask.tolist() == time.mask.tolist()
    assert u.allclose(found.unmasked[2:], call(TIME)[2:], rtol=1e-9)
    assert call(time[1]).mask


@every_call
def test_nan_in_nan_out(call):
    with np.errstate(invalid="ignore"):
        time = tdb(TIME.jd) + [0, np.nan, 0, 0, 0, 0] * u.day
    values = call(time).value
    assert np.isnan(getattr(values, "unmasked", values)).tolist() == [False, True] + [False] * 4


@every_call
def test_only_a_time_will_do(call):
    with pytest.raises(TypeError, match=r'pass, for example, Time\("2026'):
        call("2026-12-21")
    with pytest.raises(TypeError, match='format="jd"'):
        call(2461396.5)


@every_call
def test_spans(call):
    with pytest.warns(bdl.ValidityWarning, match="holds from") as caught:
        call(years([2000, 8500, 9000]))
    assert caught[0].filename == __file__
    assert len(caught) == (2 if call is CALLS["frame"] else 1)
    with pytest.raises(ValueError, match="10,000 years"):
        call(years([2000, -8100]))


@pytest.mark.parametrize("scale", ["tai", "tt", "tdb", "tcg", "tcb", "ut1"])
def test_every_scale_means_astropys_instant(scale):
    time = Time(["1975-01-01", "2016-12-31 23:59:60.5", "2021-06-01"])
    found, expected = (bdl.get_body("moon", t, PARANAL) for t in (getattr(time, scale), time))
    assert arcsec(found, expected) < 1e-5
    found, expected = (
        bdl.get_body_barycentric("earth", t) for t in (getattr(time, scale), time.tdb)
    )
    assert_allclose(xyz(found, u.m), xyz(expected, u.m), rtol=0, atol=0.01)


def test_sites_broadcast():
    sites = EarthLocation.from_geodetic([0, 100], [50, -10])
    for function in (bdl.get_body, bdl.get_altaz):
        grid = function("moon", TIME[:, None], sites)
        assert grid.shape == (6, 2)
        assert arcsec(grid[3, 1], function("moon", TIME[3], sites[1])) < 1e-5
        assert function("moon", TIME[0], sites).shape == (2,)
        with pytest.raises(ValueError, match="do not broadcast"):
            function("moon", TIME, sites)


def test_the_times_location_is_the_default():
    found = bdl.get_body("Moon", Time(TIME, location=PARANAL))
    assert arcsec(found, bdl.get_body("moon", TIME, PARANAL)) < 1e-5


def test_the_earth_is_at_zero_from_the_geocentre():
    assert not xyz(bdl.get_body("earth", TIME)).any()


def test_a_result_does_not_depend_on_its_neighbours():
    many = tdb(2470000.5, np.random.default_rng(0).uniform(0, 300, 20000))
    lone = [xyz(bdl.get_body("moon", time, PARANAL)) for time in many[::4000]]
    assert arcsec(xyz(bdl.get_body("moon", many, PARANAL))[::4000], np.array(lone)) < 1e-5


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"body": "marz"}, ValueError, "did you mean 'mars'.*sun, moon"),
        ({"ephemeris": "de440"}, ValueError, "refit, published, simon1994, standish"),
        ({"ephemeris": "standish"}, ValueError, "no moon: use the ephemeris 'refit'"),
        ({"body": "pluto", "ephemeris": "published"}, ValueError, "no pluto"),
        ({"location": "Paris"}, TypeError, "EarthLocation"),
        ({"time": Time("2026-01-01", scale="local")}, ValueError, "names no instant"),
    ],
)
def test_bad_arguments(arguments, error, message):
    with pytest.raises(error, match=message):
        bdl.get_body(**{"body": "moon", "time": TIME} | arguments)


@pytest.mark.parametrize("body", ["moon", "mars"])
@pytest.mark.parametrize(
    "air", [{}, {"pressure": 750 * u.hPa, "temperature": 9 * u.deg_C, "relative_humidity": 0.3}]
)
def test_altaz_is_astropys_inside_the_iers_table(body, air):
    time = Time("1974-01-01") + np.linspace(0, 50, 200) * u.yr
    frame = AltAz(obstime=time, location=PARANAL, **air)
    expected = bdl.get_body(body, time, PARANAL).transform_to(frame)
    shared = expected.alt > (15.1 if air else -90) * u.deg  # the refraction differs below that
    assert arcsec(bdl.get_altaz(body, time, PARANAL, **air)[shared], expected[shared]) < 0.001


def test_the_sun_is_skyfields():
    time = tdb(2460382.0, np.linspace(0, 56, 150))
    expected = skyfield_view("sun", time).apparent().xyz.au.T
    assert arcsec(bdl.get_body("sun", time), expected) < 0.002


def test_the_sun_does_not_deflect_its_own_light():
    # Skyfield on DE440, at a moment when astropy's Sun is 4.9 arcseconds off.
    expected = SkyCoord(295.98496784, -21.29123888, unit="deg")
    assert arcsec(bdl.get_body("sun", Time("2006-01-14 12:00", scale="tdb")), expected) < 0.002


def test_altaz_keeps_the_keyword_body():
    found = bdl.get_altaz(body="sun", time=TIME, location=PARANAL)
    assert arcsec(found, bdl.get_altaz(target="sun", time=TIME, location=PARANAL)) == 0
    with pytest.raises(TypeError, match="needs a site"):
        bdl.get_altaz("sun", TIME, None)


def test_altaz_names_its_keywords():
    with pytest.raises(TypeError, match="pressure, temperature"):
        bdl.get_altaz("sun", TIME, PARANAL, presure=1 * u.bar)


@pytest.mark.filterwarnings("ignore:.*(dubious year|polar motions)")
def test_after_the_iers_table_a_site_stands_where_astropy_puts_it():
    time = Time(["2060-01-01", "2099-06-01"])
    found = bdl.get_body("moon", time, PARANAL)
    with iers.conf.set_temp("iers_degraded_accuracy", "ignore"):  # astropy 6 raises otherwise
        position, speed = PARANAL.get_gcrs_posvel(time)
    # The short nutation that places a site may move the Moon by 0.1 mas, which is 0.18 m.
    assert_allclose(xyz(found.obsgeoloc, u.m), xyz(position, u.m), rtol=0, atol=0.18)
    assert_allclose(xyz(found.obsgeovel, u.m / u.s), xyz(speed, u.m / u.s), rtol=0, atol=1e-5)


def moon_at(day):
    return xyz(bdl.get_body("moon", tdb(2400000.5 + day, np.linspace(0, 9, 1 + day % 70)), PARANAL))


def test_threads_and_processes():
    days = range(0, 400, 7)
    with ThreadPoolExecutor(8) as pool:
        threaded = np.vstack(list(pool.map(moon_at, days)))
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert arcsec(threaded, np.vstack(list(pool.map(moon_at, days)))) < 1e-5
