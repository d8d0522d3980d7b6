"""The true equator and ecliptic of date."""

import astropy.units as u
import erfa
import numpy as np
import pytest
from astropy.coordinates import GCRS, TETE, GeocentricTrueEcliptic, SkyCoord
from astropy.time import Time
from skyfield.framelib import ecliptic_frame

import astropy_bdl as bdl

from ..helpers import GIZA, arcsec, skyfield_view, xyz, years


def corners(time):
    return SkyCoord([[0], [90], [0]], [[0], [0], [90]], unit="deg", frame=GCRS(obstime=time))


# astropy's TETE looks up the Earth's orientation, which it does not need at the geocentre.
@pytest.mark.filterwarnings("ignore:Tried to get polar motions", "ignore:.*covered by IERS table")
def test_near_the_present_they_are_astropys():
    time = years(np.linspace(1350.01, 2649.99, 41))
    sky = corners(time)
    assert arcsec(sky.geocentrictrueequatorofdate, sky.transform_to(TETE(obstime=time))) < 1e-4
    expected = sky.transform_to(GeocentricTrueEcliptic(obstime=time, equinox=time))
    assert arcsec(sky.geocentrictrueeclipticofdate, expected) < 1e-4


@pytest.mark.parametrize("year", [-3999, -2500, 1000, 3000, 7999])
def test_far_from_it_they_nod_about_erfas_long_term_poles(year):
    time = years(year)
    for frame, pole, nutation in (
        (bdl.GeocentricTrueEclipticOfDate, erfa.ltpecl(year), 0),
        (bdl.GeocentricTrueEquatorOfDate, erfa.ltpequ(year), 1),
    ):
        found = SkyCoord(0 * u.deg, 90 * u.deg, frame=frame, obstime=time).gcrs
        in_longitude, in_obliquity = np.multiply(erfa.nut06a(time.jd1, time.jd2), erfa.DR2AS)
        sine = np.sin(erfa.sepp(erfa.ltpecl(year), erfa.ltpequ(year)))
        expected = nutation * np.hypot(in_longitude * sine, in_obliquity)
        assert arcsec(found, pole) == pytest.approx(expected, abs=0.025)  # the frame bias


def test_the_true_pole_is_the_one_that_get_altaz_turns_about():
    time = years(-2500) + np.arange(24) * u.h
    pole = SkyCoord(0 * u.deg, 90 * u.deg, frame=bdl.GeocentricTrueEquatorOfDate, obstime=time)
    seen = pole.transform_to(bdl.TopocentricHorizon(location=GIZA))
    # Polar motion and the daily aberration are 0.3 arcsecond each.
    assert arcsec(seen, SkyCoord(0 * u.deg, GIZA.lat)) < 0.6


def test_the_march_equinox_of_2024_was_at_03_06_24():
    sun = bdl.get_body("sun", Time(["2024-03-20 03:06:23", "2024-03-20 03:06:25"]))
    assert np.sign(sun.geocentrictrueeclipticofdate.lon.wrap_at("180d")).tolist() == [-1, 1]


def test_skyfields_ecliptic_of_date():
    time = Time("2024-04-08 18:00")
    moon = skyfield_view("moon", time).apparent()
    place = SkyCoord(*moon.xyz.au * u.au, frame=GCRS(obstime=time), representation_type="cartesian")
    assert arcsec(xyz(place.geocentrictrueeclipticofdate), moon.frame_xyz(ecliptic_frame).au) < 1e-3
