"""Comets and asteroids in `get_body`, `get_altaz` and `observe`."""

import pickle

import astropy.units as u
import erfa
import numpy as np
import pytest
from astropy.constants import c
from astropy.coordinates import EarthLocation
from astropy.table import Table
from astropy.time import Time

import astropy_bdl as bdl
from astropy_bdl._bridge import grid
from astropy_bdl.core.small_bodies.paths import Paths

from ..helpers import GIZA, angle_gap, arcsec, tdb, xyz
from ..small_bodies.helpers import (
    FILES,
    KM,
    apophis,
    ceres,
    from_state,
    main_belt,
    needs_orbit_files,
    planet,
)

TIME = tdb(2461000.5)
OBSERVATORIES = {"X05": (289.25058, 0.864981, -0.500958), "W84": (289.19358, 0.865572, -0.499793)}


def observatories(codes):
    lon, cosine, sine = np.array([OBSERVATORIES[code] for code in codes]).T
    lon = np.radians(lon)
    vector = np.array([cosine * np.cos(lon), cosine * np.sin(lon), sine]) * 6378.137
    return EarthLocation.from_geocentric(*vector, u.km)


def from_ecliptic(states, mjd):
    turned = np.reshape(states, (-1, 3)) @ erfa.rx(84381.448 * erfa.DAS2R, np.eye(3))
    return from_state(turned.reshape(np.shape(states)), np.add(mjd, erfa.DJM0))


def test_2020_av2_is_where_horizons_sees_it():
    position = -0.4040456517530877, -0.2134962360443776, -0.046852924853657
    velocity = 0.01212122813421053, -0.02363449577485081, -0.007074794539559309
    body = from_ecliptic([*position, *velocity], 59062.0)
    seen = bdl.observe(body, Time(59067.99919926966, format="mjd"), observatories(["X05"])[0])
    assert erfa.seps(seen.ra.rad, seen.dec.rad, *np.radians([159.506583339, 3.777141909])) < 5e-9
    assert seen.distance.value == pytest.approx(1.09571865301878, abs=1e-9)
    assert seen.range_rate.value == pytest.approx(-27.8938618, abs=0.005)
    assert seen.phase_angle.deg == pytest.approx(67.5665, abs=0.01)
    assert seen.illumination.value == pytest.approx(0.6908457, abs=1e-4)
    assert (seen.alt.deg, seen.az.deg) == pytest.approx((2.30994916, 275.608906769), abs=2e-4)
    assert np.isnan(seen.magnitude)
    with pytest.raises(ValueError, match="no diameter"):
        _ = seen.diameter


@needs_orbit_files
def test_every_class_of_orbit_from_its_sites():
    rows, states = (
        Table.read(FILES / "horizons" / f"classes_{n}.csv") for n in ("observed", "states")
    )
    rows, states = (
        table[np.char.find(table.columns[0], "Oumuamua") < 0] for table in (rows, states)
    )
    middle = states[5::10]
    bodies = from_ecliptic(np.column_stack(list(middle.columns.values())[2:]), middle["mjd_tdb"])
    time = Time(np.reshape(rows["mjd_utc"], (27, -1)), format="mjd")
    sites = observatories(rows["observatory_code"]).reshape(27, -1)
    seen = bdl.observe(bodies[:, None], time, sites).to_table("ra", "dec", "phase_angle")
    gaps = erfa.seps(seen["ra"].rad, seen["dec"].rad, *np.radians([rows["RA"], rows["DEC"]]))
    assert gaps.max() * erfa.DR2AS < 0.02
    assert angle_gap(seen["phase_angle"], rows["alpha"].data * u.deg) < 40


def test_the_magnitude_follows_the_h_g_law():
    seen = bdl.observe(ceres(), tdb(2458900.5))
    tangent = np.tan(seen.phase_angle.rad / 2)
    phases = np.exp(-np.array([3.33, 1.87]) * tangent ** np.array([0.63, 1.22]))  # Bowell's
    distances = 5 * np.log10(seen.distance.value * seen.sun_distance.value)
    expected = 3.31 + distances - 2.5 * np.log10(phases @ [0.88, 0.12])
    assert seen.magnitude.value == pytest.approx(expected, abs=0.02)
    assert repr(seen).startswith("<Observation of 1 Ceres (A801 AA) at 2020-02-2")


def test_light_time_and_rates_hold_as_apophis_passes():
    body, time = apophis(), tdb(2462240.4, np.array([-1, 0, 1]) / erfa.DAYSEC)
    seen = bdl.observe(body, time, GIZA)
    assert seen.distance[1] < 50_000 * u.km
    site = xyz(bdl.get_body_barycentric("earth", time) + bdl.get_body(body, time, GIZA).obsgeoloc)
    left = xyz(bdl.get_body_barycentric(body, time - seen.distance / c))
    assert arcsec(seen.coord, left - site) < 0.01  # 2 m, of which the quick TDB has 0.3
    for angle, rate in ((seen.alt, seen.alt_rate), (seen.apparent_dec, seen.dec_rate)):
        assert abs((angle[2] - angle[0]) / (2 * u.s) - rate[1]) < 0.02 * u.arcsec / u.h


@pytest.mark.parametrize("block_size", [4, 1000])
def test_a_grid_equals_single_calls(block_size, monkeypatch):
    monkeypatch.setattr(grid, "DATES_PER_BLOCK", block_size)
    bodies, times = main_belt(3), TIME + [[30], [np.nan], [-5]] * u.day
    sites = EarthLocation.from_geodetic([[[0]], [[100]]], [[[50]], [[-10]]])
    one = bodies[2], times[2, 0], sites[1, 0, 0]
    for function in (bdl.get_body, bdl.get_altaz):
        assert arcsec(function(bodies, times, sites)[1, 2, 2], function(*one)) < 1e-5
    table, single = bdl.observe(bodies, times, sites).to_table(), bdl.observe(*one).to_table()
    assert {"phase_angle", "magnitude", "bright_limb"} < set(table.colnames)
    for name in single.colnames[1:]:
        value = getattr(table[name], "unmasked", table[name])
        assert u.allclose(value[-1], single[name], rtol=1e-7, equal_nan=True), name
        assert np.isnan(value[3:6]).all()
    states = (bdl.get_body_barycentric_posvel(*pair) for pair in ((bodies, times), one[:2]))
    for many, alone in zip(*states, strict=True):
        assert many.shape == (3, 3)
        assert np.allclose(xyz(many[2, 2], None), xyz(alone, None), rtol=1e-11)


def test_the_paths_are_read_once_for_all_attributes(monkeypatch):
    monkeypatch.setattr(grid, "DATES_PER_BLOCK", 4)
    seen = bdl.observe(main_belt(10), TIME + 1 * u.day, GIZA)
    assert seen.ra.shape == (10,)
    monkeypatch.delattr(Paths, "barycentric")
    assert np.isfinite(seen.to_table()["alt_rate"]).all()


def test_pickles_and_empty_arrays():
    seen = bdl.observe(main_belt(2), TIME + 9 * u.day, GIZA)
    assert angle_gap(pickle.loads(pickle.dumps(seen)).alt, seen.alt) < 1e-5
    assert repr(seen).startswith("<Observation of 2 small bodies")
    assert seen.separation(main_belt(2)[::-1])[0] == seen.separation(main_belt(2)[1])[0]
    for bodies, time in ((main_belt(2)[:0], TIME), (ceres(), TIME + [] * u.day)):
        assert len(bdl.observe(bodies, time, GIZA).to_table()) == 0
        assert bdl.get_body_barycentric(bodies, time).shape == (0,)


def test_only_the_object_that_hits_is_lost():
    speed = 20 * KM * erfa.DAYSEC
    aims = [[0, miss * KM, -speed / 4, 0, 0, speed] for miss in (0, 1e7)]
    rocks = from_state(planet("earth", TIME.jd) + aims, TIME.jd, ["Hit", "Miss"], "icrs")
    times = TIME + [[0.1], [1]] * u.day
    for place in (bdl.observe, bdl.get_body, bdl.get_body_barycentric):
        with pytest.warns(bdl.ValidityWarning, match="Hit hits the Earth"):
            found = place(rocks, times)
        value = found.x if place is bdl.get_body_barycentric else found.ra
        assert np.isnan(value).tolist() == [[False, False], [True, False]]
        with pytest.raises(ValueError, match="Hit hits the Earth"):
            place(rocks[0], times)
