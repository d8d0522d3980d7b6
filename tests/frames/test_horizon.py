"""`TopocentricHorizon` against `get_altaz`, astropy and Skyfield."""

import astropy.units as u
import numpy as np
import pytest
from astropy.coordinates import (
    CIRS,
    GCRS,
    ICRS,
    ITRS,
    TETE,
    AltAz,
    ConvertError,
    EarthLocation,
    HADec,
    SkyCoord,
    solar_system_ephemeris,
)
from astropy.time import Time
from astropy.utils.masked import Masked
from hypothesis import given, settings
from hypothesis import strategies as st

import astropy_bdl as bdl
from astropy_bdl import TopocentricHorizon

from ..helpers import (
    DE440_EXCERPT,
    GIZA,
    PARANAL,
    SIRIUS,
    arcsec,
    run_python,
    skyfield_view,
    velocity,
    xyz,
    years,
)

TIME = Time("2024-04-01 03:00")
ANCIENT = years(-2500)
NOW = TopocentricHorizon(obstime=TIME, location=PARANAL)
AIR = {"pressure": 1010 * u.hPa, "temperature": 10 * u.deg_C, "obswl": 0.574 * u.um}
RANDOM = np.random.default_rng(10)
STARS = SkyCoord(RANDOM.uniform(0, 360, 500), RANDOM.uniform(-90, 90, 500), unit="deg")

any_time = st.floats(-3999, 7999).map(years)
any_site = st.builds(
    EarthLocation.from_geodetic, st.floats(-180, 180), st.floats(-90, 90), st.floats(0, 5000)
)
any_air = st.sampled_from([{}, AIR])


@settings(max_examples=15)
@given(any_time, any_site, any_air)
def test_stars_agree_with_get_altaz_both_ways(time, site, air):
    expected = bdl.get_altaz(STARS, time, site, **air)
    found = STARS.transform_to(TopocentricHorizon(obstime=time, location=site, **air))
    assert arcsec(found, expected) < 1e-6
    assert arcsec(expected.topocentrichorizon.icrs, STARS) < 1e-6


@settings(max_examples=20)
@given(st.sampled_from(["sun", "moon", "venus", "mars"]), any_time, any_site, any_air)
def test_bodies_agree_with_get_altaz_both_ways(body, time, site, air):
    expected = bdl.get_altaz(body, time, site, **air)
    horizon = TopocentricHorizon(obstime=time, location=site, **air)
    # A frame does not know how a body moves in the 20 ms between the site and the geocentre.
    from_geocentre = 0.02 if body == "moon" else 0.002
    with solar_system_ephemeris.set(DE440_EXCERPT):  # which fails outside 2024
        for location, error in ((site, 1e-4), (None, from_geocentre)):
            place = bdl.get_body(body, time, location)
            assert arcsec(place.transform_to(horizon), expected) < error
            assert (
                arcsec(expected.topocentrichorizon.frame.transform_to(place.frame), place) < error
            )
        apparent = place.geocentrictrueeclipticofdate
        assert arcsec(apparent.transform_to(horizon), expected) < from_geocentre
        back = expected.topocentrichorizon.geocentrictrueeclipticofdate
        assert arcsec(back, apparent) < from_geocentre


@pytest.mark.parametrize("frame", ["fk4", "fk4noeterms", "fk5", "galactic"])
def test_any_catalogues_frame_agrees_with_get_altaz(frame):
    stars = STARS.transform_to(frame)
    found = stars.transform_to(TopocentricHorizon(obstime=ANCIENT, location=GIZA))
    assert arcsec(found, bdl.get_altaz(stars, ANCIENT, GIZA)) < 1e-6


def test_the_sun_is_not_deflected_even_while_it_moves_toward_the_earth():
    time = Time("2020-01-01", scale="tt") + np.linspace(0, 366, 3000) * u.day
    found = bdl.get_body("sun", time).transform_to(TopocentricHorizon(location=PARANAL))
    assert arcsec(found, bdl.get_altaz("sun", time, PARANAL)) < 0.002


def test_stars_stand_where_astropy_puts_them_today():
    air = AIR | {"relative_humidity": 0.5}
    expected = STARS.transform_to(AltAz(obstime=TIME, location=PARANAL))
    assert arcsec(STARS.transform_to(NOW), expected) < 0.001
    high = STARS[expected.alt > 15 * u.deg]
    found, expected = (
        high.transform_to(frame(obstime=TIME, location=PARANAL, **air))
        for frame in (TopocentricHorizon, AltAz)
    )
    assert arcsec(found, expected) < 0.01


def test_the_moon_stands_where_skyfield_puts_it():
    geocentric = skyfield_view("moon", TIME).apparent().position.au
    moon = SkyCoord(*geocentric * u.au, frame=GCRS(obstime=TIME), representation_type="cartesian")
    alt, az, distance = skyfield_view("moon", TIME, PARANAL).apparent().altaz()
    found = moon.transform_to(NOW)
    # Skyfield has no polar motion unless it is given a table.
    assert arcsec(found, SkyCoord(az.degrees, alt.degrees, unit="deg")) < 0.5
    assert found.spherical.distance.km == pytest.approx(distance.km, abs=0.05)


def test_a_barycentric_place_is_seen_from_this_packages_earth():
    seen = bdl.get_altaz("moon", TIME, PARANAL)
    left = TIME - seen.distance / (299_792.458 * u.km / u.s)
    assert arcsec(ICRS(bdl.get_body_barycentric("moon", left)).transform_to(NOW), seen) < 0.001


def test_the_horizon_is_raised_by_34_minutes():
    seen = SkyCoord(90 * u.deg, 0 * u.deg, frame=NOW.replicate_without_data(**AIR))
    true = seen.transform_to(NOW, merge_attributes=False)
    assert true.alt.arcmin == pytest.approx(-34.5, abs=0.3)


def test_it_follows_use_delta_t():
    horizon = TopocentricHorizon(obstime=ANCIENT, location=GIZA)
    before = STARS.transform_to(horizon)
    with bdl.use_delta_t(bdl.delta_t(ANCIENT) + 240 * u.s):
        after = STARS.transform_to(horizon)
        assert arcsec(after, bdl.get_altaz(STARS, ANCIENT, GIZA)) < 1e-6
        assert arcsec(after.icrs, STARS) < 1e-6
    assert arcsec(after, before) == pytest.approx(240 * 15.041, abs=2)


@pytest.mark.parametrize("frame", [AltAz, HADec, ITRS, CIRS, TETE])
def test_astropys_frames_at_the_site_differ_by_astropys_rotations(frame):
    moon = bdl.get_altaz("moon", TIME, PARANAL)
    expected = moon.transform_to(frame(obstime=TIME, location=PARANAL))
    assert arcsec(moon.topocentrichorizon.transform_to(expected.frame), expected) < 1e-4
    assert arcsec(expected.transform_to(NOW), moon) < 1e-4


@pytest.mark.parametrize("frame", ["itrs", "cirs", "tete", "geocentrictrueecliptic", "teme"])
def test_astropys_geocentric_frames_lead_to_the_same_moon(frame):
    moon = bdl.get_body("moon", TIME).transform_to(frame)
    assert arcsec(moon.transform_to(NOW), bdl.get_altaz("moon", TIME, PARANAL)) < 0.02


def test_the_zenith_is_fixed_on_the_earth_at_any_date():
    zenith = SkyCoord(0, 90, unit="deg", frame=TopocentricHorizon, obstime=ANCIENT, location=GIZA)
    assert arcsec(zenith.itrs, SkyCoord(GIZA.lon, GIZA.lat)) < 1e-6
    assert arcsec(zenith.hadec, SkyCoord(0 * u.deg, GIZA.lat)) < 1e-6


def test_another_site_and_another_time():
    there = TopocentricHorizon(obstime=TIME, location=GIZA)
    moon = bdl.get_altaz("moon", TIME, PARANAL).topocentrichorizon
    assert arcsec(moon.transform_to(there), bdl.get_altaz("moon", TIME, GIZA)) < 0.04
    then = TopocentricHorizon(obstime=ANCIENT, location=GIZA)
    assert arcsec(STARS.transform_to(NOW).transform_to(then), STARS.transform_to(then)) < 1e-6


def test_rates_are_those_of_get_altaz():
    still = {"pm_ra_cosdec": 0 * u.mas / u.yr, "pm_dec": 0 * u.mas / u.yr}
    star = SkyCoord(SIRIUS.ra, SIRIUS.dec, **still)
    found = star.transform_to(TopocentricHorizon(obstime=ANCIENT, location=GIZA))
    path = bdl.get_altaz(star, ANCIENT + [-1, 1] * u.s, GIZA)
    assert u.isclose(found.pm_alt, np.diff(path.alt)[0] / (2 * u.s), rtol=1e-6)
    assert u.isclose(found.pm_az_cosalt / np.cos(found.alt), np.diff(path.az)[0] / (2 * u.s), 1e-6)


@pytest.mark.parametrize("distance", [None, 3 * u.pc, 1 * u.kpc])
def test_a_stars_radial_velocity_at_any_distance(distance):
    given = {"pm_ra_cosdec": 1 * u.mas / u.yr, "pm_dec": 2 * u.mas / u.yr}
    given |= {"radial_velocity": 20 * u.km / u.s}
    given |= {} if distance is None else {"distance": distance}
    found = SkyCoord(SIRIUS.ra, SIRIUS.dec, **given).transform_to(NOW)
    toward = SkyCoord(SIRIUS.ra, SIRIUS.dec).radial_velocity_correction(
        "barycentric", TIME, PARANAL
    )
    # astropy's correction also holds 4.7 m/s of relativity.
    assert (found.radial_velocity + toward).to_value("km/s") == pytest.approx(20.0047, abs=0.003)
    assert found.icrs.radial_velocity.to_value("km/s") == pytest.approx(20, abs=0.005)


def test_a_point_fixed_on_the_earth_stands_still():
    mast = EarthLocation.from_geodetic(-70.39, -24.63, 3000).get_itrs(TIME, PARANAL)
    at_rest = ITRS(*mast.cartesian.xyz, *np.zeros(3) * u.m / u.s, obstime=TIME, location=PARANAL)
    assert np.abs(velocity(at_rest.transform_to(NOW), u.m / u.s)).max() < 1e-4


def test_shapes():
    times, sites = TIME + np.arange(4) * u.h, EarthLocation.from_geodetic([0, 100], [50, -10])
    grid = TopocentricHorizon(obstime=times[:, None, None], location=sites[:, None])
    found = STARS[:3].transform_to(grid)
    assert found.shape == (4, 2, 3)
    assert arcsec(found[2, 1, 1], bdl.get_altaz(STARS[1], times[2], sites[1])) < 1e-5
    assert STARS[:0].transform_to(NOW).shape == (0,)
    with pytest.raises(ValueError, match="broadcast"):
        STARS[:3].transform_to(TopocentricHorizon(obstime=times, location=GIZA))


def test_masked_stars_and_times():
    if not hasattr(STARS, "masked"):
        pytest.skip("coordinates have no masks before astropy 7")
    stars = SkyCoord(Masked(STARS.ra[:3], [False, True, False]), STARS.dec[:3])
    times = TIME + np.zeros(3) * u.s
    times[0] = np.ma.masked
    found = stars.transform_to(TopocentricHorizon(obstime=times, location=PARANAL))
    assert found.alt.mask.tolist() == [True, True, False]
    assert arcsec(xyz(found.unmasked[2], None), STARS[2].transform_to(NOW)) < 1e-5


@pytest.mark.parametrize("source", ["icrs", "fk4", "gcrs", "tete", "itrs", "cirs"])
def test_without_a_date_or_a_site_it_raises(source):
    point = SkyCoord(ICRS(40 * u.deg, 20 * u.deg, 2 * u.au).data, frame=source)
    for horizon in (TopocentricHorizon(location=GIZA), TopocentricHorizon(obstime=TIME)):
        for start in (point, point.frame):
            with pytest.raises(ConvertError, match="obstime= and location="):
                start.transform_to(horizon)
        with pytest.raises(ConvertError, match="obstime= and location="):
            horizon.realize_frame(point.data).transform_to(ICRS())


@pytest.mark.parametrize("epoch", ["J2000", "B1950", bdl.J2000, GCRS().obstime])
def test_a_standard_epoch_given_to_it_is_a_date(epoch):
    found = STARS.fk4.transform_to(TopocentricHorizon(obstime=epoch, location=GIZA))
    assert arcsec(found, bdl.get_altaz(STARS, Time(epoch), GIZA)) < 1e-4


def test_it_warns_as_get_altaz_does():
    with pytest.warns(bdl.UniversalTimeWarning):
        STARS.transform_to(TopocentricHorizon(obstime=Time("1500-01-01"), location=GIZA))
    with pytest.warns(bdl.ValidityWarning):
        STARS.transform_to(TopocentricHorizon(obstime=years(9000), location=GIZA))


@pytest.mark.parametrize(
    "frame",
    [
        NOW,
        bdl.GeocentricTrueEclipticOfDate(obstime=TIME),
        bdl.GeocentricTrueEquatorOfDate(obstime=TIME),
    ],
    ids=lambda frame: frame.name,
)
def test_get_altaz_refuses_an_apparent_place_and_its_advice_works(frame):
    place = STARS.transform_to(frame)
    for target in (place, place.frame):
        with pytest.raises(ValueError, match=r"already seen.*TopocentricHorizon"):
            bdl.get_altaz(target, TIME, PARANAL)
    assert arcsec(place.transform_to(NOW), bdl.get_altaz(STARS, TIME, PARANAL)) < 1e-4


STALE_AND_ONLINE = """
import socket, sys, warnings
import astropy.units as u
from astropy.coordinates import EarthLocation, SkyCoord
from astropy.time import Time
from astropy.utils import iers
import astropy_bdl as bdl

socket.getaddrinfo = lambda *args, **kwargs: sys.exit("tried to download")
with iers.conf.set_temp("auto_download", False):
    iers.earth_orientation_table.get()
Time.now = classmethod(lambda cls: Time(73000, format="mjd"))
iers.LeapSeconds._today = staticmethod(lambda: Time("2060-01-01", scale="tai"))
warnings.simplefilter("error")
warnings.filterwarnings("ignore", ".*dubious year")
site, star = EarthLocation.from_geodetic(2, 48), SkyCoord(10, 20, 1e6, unit="deg,deg,au")
for scale in ("ut1", "utc", "tt"):
    time = Time([2450000.5, 2470000.5], format="jd", scale=scale)
    horizon = bdl.TopocentricHorizon(obstime=time, location=site, pressure=1 * u.bar)
    seen = star.transform_to(horizon)
    for name in [*bdl.frames.__all__, "ICRS", "GCRS", "AltAz", "HADec", "ITRS", "CIRS", "TETE"]:
        seen.transform_to(name.lower()).transform_to(horizon)
    star.transform_to(bdl.GeocentricTrueEquatorOfDate(obstime=time))
    bdl.get_body("moon", time, site).geocentrictrueeclipticofdate
print("offline")
"""


def test_nothing_downloads():
    assert run_python(STALE_AND_ONLINE) == "offline\n"
