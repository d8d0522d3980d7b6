"""What `observe` returns and refuses. Its values are in test_observed_values."""

import copy
import pickle

import astropy.units as u
import numpy as np
import pytest
from astropy.coordinates import EarthLocation, SkyCoord
from astropy.table import QTable
from astropy.time import Time
from astropy.utils.masked import Masked

import astropy_bdl as bdl
from astropy_bdl.observation import ATTRIBUTES

from .helpers import BABYLON, GIZA, ROOT, SIRIUS, angle_gap, years

TIME = Time("2024-04-18 18:00")
BARE_STAR = SkyCoord(SIRIUS.ra, SIRIUS.dec)
OF_A_SITE = {"alt", "az", "hour_angle", "parallactic_angle", "airmass", "sidereal_time"}
OF_A_SITE |= {"alt_rate", "az_rate"}
OF_THE_MOON = {"libration_lon", "libration_lat", "phase"}
OF_THE_SUN = {"solar_time", "equation_of_time"}
OF_SUNLIGHT = {"phase_angle", "bright_limb"}
OF_A_DISC = {"illumination", "diameter", "magnitude"} | OF_SUNLIGHT | OF_THE_MOON | OF_THE_SUN
OF_A_DISTANCE = {"distance", "light_time", "range_rate", "sun_distance"}


@pytest.mark.parametrize(
    ("target", "location", "missing"),
    [
        ("moon", GIZA, OF_THE_SUN),
        ("moon", None, OF_A_SITE | OF_THE_SUN),
        ("Pluto", GIZA, OF_THE_MOON | OF_THE_SUN),
        ("sun", GIZA, OF_THE_MOON | OF_SUNLIGHT),
        ("sun", None, OF_A_SITE | OF_THE_MOON | OF_SUNLIGHT | {"solar_time"}),
        ("earth-moon-barycenter", GIZA, OF_A_DISC),
        (SIRIUS, GIZA, OF_A_DISC),
        (BARE_STAR, None, OF_A_SITE | OF_A_DISC | OF_A_DISTANCE),
    ],
)
@pytest.mark.parametrize("shape", [(), (0,), (2, 3)])
def test_each_attribute_has_the_shape_or_says_why_not(target, location, missing, shape):
    seen = bdl.observe(target, TIME + np.zeros(shape) * u.day, location)
    for name in missing:
        with pytest.raises(ValueError, match=f"{name}|Only the Moon"):
            getattr(seen, name)
    present = [name for name in ATTRIBUTES if name not in missing]
    for name in present:
        value = getattr(seen, name)
        assert isinstance(value, u.Quantity)
        assert value.shape == shape
        assert name == "airmass" or np.isfinite(value).all()
    assert seen.coord.shape == shape
    assert seen.to_table().colnames == ["time", *present]
    assert len(seen.to_table()) == np.prod(shape)


@pytest.mark.parametrize("target", ["moon", SIRIUS[None][[0, 0, 0]]])
def test_an_array_equals_its_elements(target):
    times = TIME + [[[0]], [[9]]] * u.h
    sites = EarthLocation.from_geodetic([[0], [100]], [[50], [-10]])
    grid, one = bdl.observe(target, times, sites), target if target == "moon" else SIRIUS
    single = bdl.observe(one, times[1, 0, 0], sites[0, 0]).to_table()
    for name in single.colnames[1:]:
        # A rate is a difference over 20 s, in which a unit vector's last bit is 4e-9" an hour.
        atol = 1e-7 * single[name].unit * (single[name].unit == u.arcsec / u.h)
        element = getattr(grid, name)[1, 0, -1]
        assert u.allclose(element, single[name], rtol=1e-7, atol=atol, equal_nan=True), name


def test_many_stars_at_one_time_and_many_times():
    count = 20_000
    stars = SkyCoord(np.linspace(0, 359, count), np.linspace(-80, 80, count), unit="deg")
    times = TIME + np.linspace(30, 0, count) * u.day
    for many, last in (
        (bdl.observe(stars, TIME, GIZA), bdl.observe(stars[-1], TIME, GIZA)),
        (bdl.observe("moon", times, GIZA), bdl.observe("moon", TIME, GIZA)),
    ):
        for name in ("ra", "az_rate", "sidereal_time", "elongation"):
            assert getattr(many, name).shape == (count,)
            assert u.allclose(getattr(many, name)[-1], getattr(last, name), rtol=1e-8)


def test_masked_times_and_stars_give_masked_values():
    times = TIME + [0, 1, 2] * u.h
    times[1] = np.ma.masked
    seen = bdl.observe("moon", times, GIZA)
    for name in set(ATTRIBUTES) - OF_THE_SUN:
        assert getattr(seen, name).mask.tolist() == [False, True, False]
    assert "no valid time" in repr(bdl.observe("moon", times[1], GIZA))
    ra = Masked([1.0, 2.0, 3.0] * u.deg, [False, False, True])
    stars = SkyCoord(ra, ra)
    if hasattr(stars.ra, "mask"):  # astropy 6 drops it
        assert seen.separation(stars).mask.tolist() == [False, True, True]
        assert bdl.observe(stars, times, GIZA).alt.mask.tolist() == [False, True, True]


def test_separation_is_that_of_the_apparent_places():
    times = TIME + [[0], [5]] * u.h
    moon = bdl.observe("moon", times, GIZA)
    expected = bdl.get_body("moon", times, GIZA).separation(bdl.get_body("sun", times, GIZA))
    assert angle_gap(moon.separation("sun"), expected) < 1e-4
    assert angle_gap(moon.elongation, expected) < 1e-4
    stars = SkyCoord([10, 150, 200], [5, 12, -40], unit="deg")
    expected = bdl.get_altaz("moon", times, GIZA).separation(bdl.get_altaz(stars, times, GIZA))
    assert angle_gap(moon.separation(stars), expected) < 1e-4
    with pytest.raises(ValueError, match="do not broadcast"):
        bdl.observe(stars, TIME).separation(stars[:2])


def test_it_keeps_the_delta_t_of_its_making():
    with bdl.use_delta_t(11_000 * u.s):
        seen = bdl.observe("moon", years(-135), BABYLON)
        alt = bdl.get_altaz("moon", years(-135), BABYLON).alt
    for kept in (copy.deepcopy(seen), pickle.loads(pickle.dumps(seen)), seen):
        assert angle_gap(kept.alt, alt) < 1e-4
        assert angle_gap(kept.separation("sun"), kept.elongation) < 1e-4
    assert angle_gap(bdl.observe("moon", years(-135), BABYLON).alt, alt) > 1000


@pytest.mark.skipif(np.__version__ < "2", reason="the sample's arrays were pickled by NumPy 2")
def test_a_stored_observation_opens():
    stored = pickle.loads((ROOT / "tests" / "data" / "observation_0.2.pickle").read_bytes())
    with bdl.use_delta_t(60_000 * u.s):
        expected = bdl.get_altaz(SIRIUS, years(-2499), GIZA, pressure=1010 * u.hPa)
    assert angle_gap(stored.alt, expected.alt) < 1e-4


@pytest.mark.parametrize("suffix", ["ecsv", "fits"])
def test_its_table_survives_a_file(suffix, tmp_path):
    table = bdl.observe("moon", TIME + [0, 1] * u.h, GIZA).to_table()
    table.write(tmp_path / f"seen.{suffix}")
    options = {"astropy_native": True} if suffix == "fits" else {}
    for path in (tmp_path / f"seen.{suffix}", ROOT / "tests" / "data" / f"observed_0.2.{suffix}"):
        stored = QTable.read(path, **options)
        assert stored.colnames == table.colnames[: len(stored.colnames)]
        assert "libration_lat" in stored.colnames
        for name in stored.colnames[1:]:
            assert u.allclose(stored[name], table[name], rtol=1e-4), name


def test_it_prints_briefly():
    heading, *lines = repr(bdl.observe("mars", TIME)).splitlines()
    assert heading == "<Observation of mars at 2024-04-18 18:00:00 UT from the geocentre"
    assert " ".join(line.split()[0] for line in lines) == (
        "ra dec distance illumination diameter magnitude"
    )
    assert repr(bdl.observe(SIRIUS, TIME + [0, 1] * u.h, GIZA)) == (
        "<Observation of a star at 2 times from 29.9790 N, 31.1340 E, shape (2,)>"
    )


def test_bad_input_is_refused_at_once():
    with pytest.raises(ValueError, match="Unknown body"):
        bdl.observe("vulcan", TIME)
    with pytest.raises(ValueError, match="not in the Earth's sky"):
        bdl.observe("earth", TIME)
    with pytest.raises(TypeError, match="must be an astropy"):
        bdl.observe("mars", "2024-01-01")
    with pytest.raises(TypeError, match="Refraction needs a site"):
        bdl.observe("mars", TIME, pressure=1000 * u.hPa)
    with pytest.raises(ValueError, match="Unknown attribute 'altitude'"):
        bdl.observe("mars", TIME).to_table("ra", "altitude")
    with pytest.warns(bdl.ValidityWarning):
        bdl.observe("mars", years(8500))


def test_a_site_at_the_geocentre_has_no_horizon():
    centre = EarthLocation.from_geocentric(0, 0, 0, u.m)
    seen = bdl.observe("moon", TIME, centre)
    assert seen.to_table().colnames == bdl.observe("moon", TIME).to_table().colnames
    assert angle_gap(seen.ra, bdl.observe("moon", TIME).ra) == 0
    assert "from the geocentre" in repr(seen)
    with pytest.raises(ValueError, match="geocentre, which has no horizon"):
        _ = seen.alt
    with pytest.raises(ValueError, match="geocentre, which has no horizon"):
        bdl.get_altaz("sun", TIME, EarthLocation.from_geocentric([0, 6378], 0, 0, u.km))
