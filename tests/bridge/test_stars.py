import astropy.units as u
import numpy as np
import pytest
import skyfield.api
from astropy.coordinates import FK4, FK5, GCRS, TETE, AltAz, EarthLocation, Galactic, SkyCoord
from astropy.time import Time
from astropy.utils.masked import Masked

import astropy_bdl as bdl

from ..helpers import GIZA, PARANAL, SIRIUS, arcsec, skyfield_view, xyz

TIME = Time("2024-04-01 03:00")
ANCIENT = Time(808000.0, format="jd", scale="tt")
RANDOM = np.random.default_rng(3)
STARS = SkyCoord(RANDOM.uniform(0, 360, 20000), RANDOM.uniform(-90, 90, 20000), unit="deg")
MOTION = {"pm_ra_cosdec": SIRIUS.pm_ra_cosdec, "pm_dec": SIRIUS.pm_dec}


def test_fixed_stars_stand_where_astropy_puts_them():
    found = bdl.get_altaz(STARS, TIME, PARANAL)
    assert arcsec(found, STARS.transform_to(AltAz(obstime=TIME, location=PARANAL))) < 0.001
    assert found.distance.unit == u.one


def test_a_moving_star_stands_where_skyfield_puts_it():
    star = skyfield.api.Star(
        ra_hours=SIRIUS.ra.hour,
        dec_degrees=SIRIUS.dec.deg,
        ra_mas_per_year=-546.01,
        dec_mas_per_year=-1223.07,
        parallax_mas=1e3 / 2.637,
        radial_km_per_s=-5.5,
    )
    alt, az, distance = skyfield_view(star, TIME, PARANAL).apparent().altaz()
    found = bdl.get_altaz(SIRIUS, TIME, PARANAL)
    assert arcsec(found, SkyCoord(az.degrees, alt.degrees, unit="deg")) < 0.005
    assert found.distance.au == pytest.approx(distance.au, rel=1e-7)


@pytest.mark.parametrize(
    "frame", [Galactic(), FK5(equinox="J1975"), FK4(), "barycentricmeanecliptic"]
)
def test_any_celestial_frame(frame):
    star = SkyCoord(SIRIUS, obstime="J2000").transform_to(frame)
    assert arcsec(bdl.get_altaz(star, TIME, GIZA), bdl.get_altaz(SIRIUS, TIME, GIZA)) < 0.02


def test_motion_starts_at_obstime():
    gaia = SkyCoord(SIRIUS, obstime=bdl.J2000).apply_space_motion(Time("J2016", scale="tt"))
    assert arcsec(bdl.get_altaz(gaia, TIME, GIZA), bdl.get_altaz(SIRIUS, TIME, GIZA)) < 1e-4


@pytest.mark.parametrize(
    ("given", "error"),
    [
        (MOTION | {"distance": SIRIUS.distance}, 60),
        (MOTION | {"radial_velocity": SIRIUS.radial_velocity}, 60),
        (MOTION, 60),
        ({"radial_velocity": SIRIUS.radial_velocity}, 6100),
        ({"distance": SIRIUS.distance}, 6100),
    ],
)
def test_whichever_parts_of_the_motion_a_star_has(given, error):
    found = bdl.get_altaz(SkyCoord(SIRIUS.ra, SIRIUS.dec, **given), ANCIENT, GIZA)
    assert 0.9 * error < arcsec(found, bdl.get_altaz(SIRIUS, ANCIENT, GIZA)) < error


def test_stars_broadcast_against_times_and_sites():
    times = TIME + np.arange(4) * u.h
    sites = EarthLocation.from_geodetic([0, 100], [50, -10])
    grid = bdl.get_altaz(STARS[:3], times[:, None, None], sites[:, None])
    assert grid.shape == (4, 2, 3)
    assert arcsec(grid[2, 1, 1], bdl.get_altaz(STARS[1], times[2], sites[1])) < 1e-5
    assert bdl.get_altaz(STARS[:0], TIME, GIZA).shape == (0,)
    with pytest.raises(ValueError, match="do not broadcast"):
        bdl.get_altaz(STARS[:3], times, GIZA)


def test_masked_stars_and_times():
    if not hasattr(STARS, "masked"):
        pytest.skip("coordinates have no masks before astropy 7")
    stars = SkyCoord(Masked(STARS.ra[:3], [False, True, False]), STARS.dec[:3])
    found = bdl.get_altaz(stars, TIME, GIZA)
    assert found.alt.mask.tolist() == [False, True, False]
    assert arcsec(xyz(found.unmasked[2], None), bdl.get_altaz(STARS[2], TIME, GIZA)) < 1e-5
    time = TIME.reshape(1).copy()
    time[0] = np.ma.masked
    assert bdl.get_altaz(STARS[:3], time[0], GIZA).alt.mask.all()


@pytest.mark.parametrize(
    "frame",
    [
        GCRS(),
        TETE(),
        AltAz(obstime=TIME, location=GIZA),
        bdl.GeocentricEclipticOfDate(obstime=TIME),
    ],
)
def test_an_apparent_place_is_not_reduced_twice(frame):
    with pytest.raises(ValueError, match="already seen from the Earth"):
        bdl.get_altaz(SkyCoord(10 * u.deg, 20 * u.deg, frame=frame), TIME, GIZA)


def test_a_motion_in_right_ascension_without_the_cosine():
    star = SkyCoord(
        ra=40 * u.deg,
        dec=60 * u.deg,
        pm_ra=2 * u.arcsec / u.yr,
        pm_dec=0 * u.arcsec / u.yr,
        differential_type="unitspherical",
    )
    moved = bdl.observe(star, Time("J2100", scale="tt")).ra - star.ra
    assert u.allclose(moved, 200 * u.arcsec, atol=0.001 * u.arcsec)


@pytest.mark.parametrize("frame", ["icrs", "fk5", "hcrs", None])
def test_a_place_in_the_solar_system_is_no_star(frame):
    mars = bdl.vsop87.position("mars", TIME.tt)
    with pytest.raises(ValueError, match=r"inside the solar system.*a body's name"):
        bdl.observe(mars.transform_to(frame) if frame else mars, TIME)


def test_one_place_at_several_epochs_is_several_stars():
    epochs = Time(["J1990", "J2010"], scale="tt")
    both, last = (
        bdl.observe(SkyCoord(SIRIUS.ra, SIRIUS.dec, obstime=epoch, **MOTION), TIME).coord
        for epoch in (epochs, epochs[1])
    )
    assert arcsec(both[1], last) < 1e-6
    assert arcsec(both[0], last) == pytest.approx(20 * np.hypot(0.54601, 1.22307), abs=0.001)
