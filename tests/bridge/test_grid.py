"""However the arguments broadcast, each cell equals a single call, and shared work is done once."""

import tracemalloc

import astropy.units as u
import erfa
import numpy as np
import pytest
from astropy.coordinates import EarthLocation, SkyCoord
from astropy.time import Time
from hypothesis import example, given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import BroadcastableShapes, mutually_broadcastable_shapes

import astropy_bdl as bdl
from astropy_bdl._bridge import grid
from astropy_bdl.core.ephemeris.models import EPHEMERIDES

from ..helpers import GIZA, angle_gap, arcsec
from ..small_bodies.helpers import main_belt

TIME = Time("2024-04-01 03:00", scale="tt")
RANDOM = np.random.default_rng(5)


def times(shape):
    return TIME + RANDOM.uniform(0, 40, shape) * u.day


def sites(shape):
    return EarthLocation.from_geodetic(*RANDOM.uniform(-80, 80, (2, *shape)))


def stars(shape):
    ra, dec, east, north = RANDOM.uniform(-80, 80, (4, *shape))
    motion = {"pm_ra_cosdec": east * u.mas / u.yr, "pm_dec": north * u.mas / u.yr}
    return SkyCoord(ra * u.deg, dec * u.deg, (90 + dec) * u.pc, **motion)


@settings(max_examples=20)
@given(
    mutually_broadcastable_shapes(num_shapes=4, min_dims=1, max_dims=4, max_side=3),
    st.sampled_from([None, "moon", "mercury"]),
    st.sampled_from([5, 16, 1000]),
)
def test_a_cell_equals_a_single_call(shapes, body, block_size):
    time, site, star = times(shapes[0][0]), sites(shapes[0][1]), stars(shapes[0][2])
    pressure = RANDOM.uniform(500, 1000, shapes[0][3]) * u.hPa
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(grid, "DATES_PER_BLOCK", block_size)
        found = bdl.get_altaz(body or star, time, site, pressure=pressure)
    cell = tuple(RANDOM.integers(found.shape))

    def one(values):
        return values[
            tuple(i % n for i, n in zip(cell[::-1], values.shape[::-1], strict=False))[::-1]
        ]

    single = bdl.get_altaz(body or one(star), one(time), one(site), pressure=one(pressure))
    assert arcsec(found[cell], single) < 1e-5
    assert u.allclose(found.distance[cell], single.distance, rtol=1e-11)


@pytest.mark.parametrize("body", ["sun", "moon", "saturn"])
def test_every_value_of_a_body_at_many_sites(body, monkeypatch):
    monkeypatch.setattr(grid, "DATES_PER_BLOCK", 7)
    time, site = times((4,)), sites((3, 1))
    time[1] = np.ma.masked
    table = bdl.observe(body, time, site).to_table()
    single = bdl.observe(body, time[2], site[1, 0]).to_table()
    for name in single.colnames[1:]:
        assert table[name].mask.tolist() == [False, True, False, False] * 3
        value = single[name].unmasked[0] if hasattr(single[name], "mask") else single[name][0]
        assert u.allclose(table[name].unmasked[6], value, rtol=1e-6, equal_nan=True), name
    time = times((4,))
    place, single = bdl.get_body(body, time, site)[1, 2], bdl.get_body(body, time[2], site[1, 0])
    assert arcsec(place, single) < 1e-5
    assert (place.obsgeoloc - single.obsgeoloc).norm() < 1 * u.mm


@settings(max_examples=20)
@given(mutually_broadcastable_shapes(num_shapes=3, max_dims=3, min_side=0, max_side=2))
@example(BroadcastableShapes(((3,), (), (1, 1)), (1, 3)))
@example(BroadcastableShapes(((), (1,), ()), (1,)))
@example(BroadcastableShapes(((0, 1), (2,), (2, 1, 1)), (2, 0, 2)))
@example(BroadcastableShapes(((2, 1), (0,), (2, 1, 1)), (2, 2, 0)))
@example(BroadcastableShapes(((2, 1), (2,), (0, 1, 1)), (0, 2, 2)))
def test_results_have_the_broadcast_shape_with_its_axes_of_one_and_none(shapes):
    time, site, star = times(shapes[0][0]), sites(shapes[0][1]), stars(shapes[0][2])
    seen = bdl.observe(star, time, site)
    for result in (seen.ra, seen.sidereal_time, seen.separation("moon")):
        assert result.shape == shapes.result_shape
    assert bdl.get_altaz(star, time, site).shape == shapes.result_shape
    assert bdl.get_body("mars", time, site).shape == np.broadcast_shapes(*shapes[0][:2])
    rocks = main_belt(star.size, epoch=TIME.jd).reshape(star.shape).two_body()
    assert bdl.get_body(rocks, time, site).shape == shapes.result_shape
    assert bdl.get_body_barycentric(rocks, time).shape == np.broadcast_shapes(*shapes[0][::2])


def test_the_horizon_of_a_grid_is_that_of_its_cells():
    time, site = times((3, 1, 1)), sites((2, 1))
    star = SkyCoord([10, 200], [20, -50], unit="deg")
    found = star.transform_to(bdl.TopocentricHorizon(obstime=time, location=site))
    assert arcsec(found, bdl.get_altaz(star, time, site)) < 1e-5
    assert angle_gap(found.icrs.ra, star.ra) < 1e-5
    repeated = bdl.TopocentricHorizon(obstime=np.broadcast_to(TIME, 3, subok=True), location=GIZA)
    assert star[0].transform_to(repeated).alt.shape == (3,)


JOBS = {
    "stars": lambda time, count: bdl.get_altaz(stars((count,)), time, GIZA),
    "sites": lambda time, count: bdl.observe("sun", time, sites((count,))).alt,
    "get_body": lambda time, count: bdl.get_body("mars", time, sites((count,))),
    "horizon": lambda time, count: SkyCoord(1, 2, unit="deg").transform_to(
        bdl.TopocentricHorizon(obstime=time, location=sites((count,)))
    ),
    "repeats": lambda time, count: bdl.get_body(
        "mars", np.broadcast_to(time, (len(time), count), subok=True)
    ),
}


@pytest.mark.parametrize("job", JOBS)
def test_the_ephemeris_is_read_once_for_each_time(job, monkeypatch):
    model, counts = EPHEMERIDES["refit"], []
    at = model.at
    monkeypatch.setattr(model, "at", lambda dates: counts.append(len(dates)) or at(dates))
    assert JOBS[job](times((100, 1)), 300).shape == (100, 300)
    assert sum(counts) == 100


def test_memory_grows_only_with_the_result():
    time, many = times((400, 1)), sites((1000,))
    bdl.observe("sun", time, GIZA).alt.max()
    tracemalloc.start()
    size = bdl.observe("sun", time, many).alt.nbytes
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2 * size + 6e6


def test_each_sites_horizon_is_found_once(monkeypatch):
    time, many, counts, gc2gd = times((5, 1)), sites((30,)), [], erfa.ufunc.gc2gd
    monkeypatch.setattr(grid, "DATES_PER_BLOCK", 20)
    monkeypatch.setattr(erfa.ufunc, "gc2gd", lambda *a: counts.append(len(a[1])) or gc2gd(*a))
    assert bdl.observe("sun", time, many).alt.shape == (5, 30)
    assert sum(counts) == 30
