"""`observe` beside JPL Horizons, NASA, Mallama and Hilton, Skyfield and astropy."""

import re

import astropy.units as u
import erfa
import numpy as np
import pytest
import skyfield.almanac
import skyfield.api
from astropy.coordinates import EarthLocation, SkyCoord
from astropy.time import Time
from astropy.wcs import WCS
from hypothesis import given
from hypothesis import strategies as st
from skyfield.framelib import ecliptic_frame
from skyfield.magnitudelib import planetary_magnitude

import astropy_bdl as bdl
from astropy_bdl.core.sky.brightness import at_unit_distances

from .helpers import (
    ALMANAC_FILES,
    GIZA,
    PARANAL,
    PLANETS,
    SIRIUS,
    angle_gap,
    needs_almanac_files,
    skyfield_de440,
    skyfield_time,
    skyfield_view,
    years,
)

TIMES = Time("2024-03-15") + np.linspace(0, 50, 37) * u.day
AIR = {"pressure": 1010 * u.hPa, "temperature": 10 * u.deg_C}


def gap(lon, lat, other_lon, other_lat):
    """The largest angle, in arcseconds, from our angles to others in degrees."""
    return erfa.seps(lon.rad, lat.rad, *np.radians([other_lon, other_lat])).max() * erfa.DR2AS


def horizons(name, columns, first="0000", last="9999"):
    """The times of a Horizons table, and its last columns."""
    text = (ALMANAC_FILES / f"horizons_{name}.txt").read_text("utf-8")
    lines = text[text.index("$$SOE") : text.index("$$EOE")].splitlines()[1:]
    if name == "mars_places":
        times = Time([float(line.split()[0]) for line in lines], format="jd")
    else:
        lines = [line for line in lines if first <= line[1:5] <= last]
        times = Time.strptime([line[1:18] for line in lines], "%Y-%b-%d %H:%M")
    return times, np.array([line.split()[-columns:] for line in lines], float).T


@needs_almanac_files
def test_horizons_places_of_mars():
    times, columns = horizons("mars_places", 4)
    seen = bdl.observe("mars", times, EarthLocation.from_geodetic(282.9342, 38.92056))
    assert gap(seen.ra, seen.dec, *columns[:2]) < 0.0012
    assert gap(seen.apparent_ra, seen.apparent_dec, *columns[2:]) < 0.07


@needs_almanac_files
def test_horizons_places_of_the_moon():
    times, columns = horizons("moon_places", 6, "1974", "2018")
    seen = bdl.observe("moon", times, EarthLocation.from_geodetic(279, 29, 10))
    assert gap(seen.ra, seen.dec, *columns[:2]) < 0.03
    assert gap(seen.apparent_ra, seen.apparent_dec, *columns[2:4]) < 0.08
    assert gap(seen.az, seen.alt, *columns[4:]) < 0.8


@needs_almanac_files
def test_horizons_rates():
    times, (ra, dec, _, _, az, alt, distance, range_rate) = horizons("mars_rates", 8)
    seen = bdl.observe("mars", times, EarthLocation.from_geodetic(248.3473, 35.1844866, 2106.9))
    assert seen.ra_rate.to_value("arcsec/h") == pytest.approx(ra, abs=0.02)
    assert seen.dec_rate.to_value("arcsec/h") == pytest.approx(dec, abs=0.02)
    assert (seen.az_rate * np.cos(seen.alt)).to_value("arcsec/min") == pytest.approx(az, abs=0.006)
    assert seen.alt_rate.to_value("arcsec/min") == pytest.approx(alt, abs=0.006)
    assert seen.distance.to_value(u.au) == pytest.approx(distance, rel=0, abs=1e-8)
    assert seen.range_rate.to_value("km/s") == pytest.approx(range_rate, rel=0, abs=1e-6)


@needs_almanac_files
def test_horizons_distances_and_phase_of_venus():
    times, (sun_distance, _, distance, range_rate, phase_angle) = horizons("venus_phase", 5)
    seen = bdl.observe("venus", times)
    assert np.abs(seen.sun_distance.to_value(u.au) - sun_distance).max() < 1e-9
    assert np.abs(seen.distance.to_value(u.au) - distance).max() < 1e-9
    assert np.abs(seen.range_rate.to_value("km/s") - range_rate).max() < 1e-6
    assert np.abs(seen.phase_angle.deg - phase_angle).max() < 0.003


@needs_almanac_files
def test_nasas_moon_of_2022():
    lines = (ALMANAC_FILES / "moon_2022.txt").read_text("utf-8").splitlines()[1:]
    columns = np.array([line.split()[-11:] for line in lines], float).T
    seen = bdl.observe("moon", Time.strptime([line[:17] for line in lines], "%d %b %Y %H:%M"))
    assert np.abs(100 * seen.illumination - columns[0]).max() < 0.012
    assert np.abs(seen.diameter.arcsec - columns[2]).max() < 0.1
    assert np.abs(seen.libration_lon.deg - columns[8]).max() < 0.01
    assert np.abs(seen.libration_lat.deg - columns[9]).max() < 0.035


@needs_almanac_files
@pytest.mark.filterwarnings("ignore:.*dubious year")
@pytest.mark.parametrize("planet", PLANETS)
def test_mallama_and_hiltons_own_cases(planet):
    text = (ALMANAC_FILES / "magnitudes.txt").read_text("utf-8")
    section = text.split(f"\n{planet.upper()}\n")[1].split("\n.\n")[0]
    cases = re.findall(r"^(Uses.*)\n +T? ?(\d{4}-\w+-\d\d) .* (\S+) *$", section, re.MULTILINE)
    cases = [case[1:] for case in cases if "observed from" not in case[0]]
    assert cases
    for date, expected in cases:
        found = bdl.observe(planet, Time.strptime(date, "%Y-%b-%d")).magnitude.value
        assert found == pytest.approx(float(expected), abs=0.1 if planet == "mars" else 0.02)


@pytest.mark.parametrize("location", [None, PARANAL], ids=["geocentre", "site"])
@pytest.mark.parametrize("body", ["sun", "moon", *PLANETS, "pluto"])
def test_against_skyfield(body, location):
    seen, astrometric = bdl.observe(body, TIMES, location), skyfield_view(body, TIMES, location)
    ra, dec, distance = astrometric.radec()
    assert gap(seen.ra, seen.dec, ra.hours * 15, dec.degrees) < 0.003
    assert seen.distance.to_value(u.au) == pytest.approx(distance.au, rel=3e-8)
    assert seen.light_time.to_value(u.day) == pytest.approx(astrometric.light_time, rel=3e-8)
    apparent = astrometric.apparent()
    ra, dec, _ = apparent.radec("date")
    lat, lon, _ = apparent.frame_latlon(ecliptic_frame)
    allowed = 0.005
    assert gap(seen.apparent_ra, seen.apparent_dec, ra.hours * 15, dec.degrees) < allowed
    assert gap(seen.ecliptic_lon, seen.ecliptic_lat, lon.degrees, lat.degrees) < allowed
    if body != "sun":
        expected = astrometric.fraction_illuminated(skyfield_de440()["sun"])
        assert seen.illumination.value == pytest.approx(expected, abs=1e-5)
    # Skyfield's magnitudes put the Sun at the barycentre, which is too rough for the inner planets.
    if body in PLANETS[2:] and location is None:
        assert seen.magnitude.value == pytest.approx(planetary_magnitude(astrometric), abs=0.02)


def test_a_star_against_skyfield():
    star = skyfield.api.Star(
        ra_hours=SIRIUS.ra.hour,
        dec_degrees=SIRIUS.dec.deg,
        ra_mas_per_year=-546.01,
        dec_mas_per_year=-1223.07,
        parallax_mas=1e3 / 2.637,
        radial_km_per_s=-5.5,
    )
    seen, astrometric = bdl.observe(SIRIUS, TIMES, PARANAL), skyfield_view(star, TIMES, PARANAL)
    ra, dec, _ = astrometric.radec()
    assert gap(seen.ra, seen.dec, ra.hours * 15, dec.degrees) < 0.003
    ra, dec, _ = astrometric.apparent().radec("date")
    assert gap(seen.apparent_ra, seen.apparent_dec, ra.hours * 15, dec.degrees) < 0.005
    correction = SkyCoord(seen.ra, seen.dec).radial_velocity_correction(
        "barycentric", TIMES, PARANAL
    )
    assert u.allclose(seen.range_rate, SIRIUS.radial_velocity - correction, atol=0.01 * u.km / u.s)


def test_the_angles_of_a_site():
    seen = bdl.observe("saturn", TIMES, PARANAL)
    hour_angle, dec, _ = skyfield_view("saturn", TIMES, PARANAL).apparent().hadec()
    assert angle_gap(seen.hour_angle, hour_angle.hours * u.hourangle) < 0.005
    assert (
        angle_gap(seen.sidereal_time, skyfield_time(TIMES).gast * u.hourangle + PARANAL.lon) < 0.01
    )
    expected = erfa.hd2pa(hour_angle.radians, dec.radians, PARANAL.lat.rad) * u.rad
    assert angle_gap(seen.parallactic_angle, expected) < 0.05
    is_high = seen.alt > 30 * u.deg
    assert seen.airmass[is_high].value == pytest.approx(1 / np.sin(seen.alt[is_high]).value, 0.005)
    assert np.array_equal(np.isnan(seen.airmass), seen.alt < 0)


def test_refraction_changes_only_the_altitude():
    airless, seen = bdl.observe("sun", TIMES, GIZA), bdl.observe("sun", TIMES, GIZA, **AIR)
    assert angle_gap(seen.alt, bdl.get_altaz("sun", TIMES, GIZA, **AIR).alt) < 1e-4
    assert angle_gap(seen.alt, airless.alt) > 200
    assert np.array_equal(seen.apparent_dec, airless.apparent_dec)


@given(st.sampled_from(["sun", "moon", "venus", SIRIUS]), st.floats(-3990, 7990), st.booleans())
def test_rates_are_those_of_the_angles(target, year, has_air):
    seen = bdl.observe(
        target, years(year) + [-2, -1, 0, 1, 2] * u.s, GIZA, **AIR if has_air else {}
    )

    def rate(angle):
        values = np.unwrap(angle.rad) * erfa.DR2AS * 3600
        return (8 * (values[3] - values[1]) - (values[4] - values[0])) / 12

    expected = {
        "ra_rate": rate(seen.apparent_ra) * np.cos(seen.apparent_dec[2].rad),
        "dec_rate": rate(seen.apparent_dec),
        "alt_rate": rate(seen.alt),
        "az_rate": rate(seen.az),
    }
    for name, value in expected.items():
        assert getattr(seen, name)[2].value == pytest.approx(value, abs=0.05), name


def test_sirius_and_thuban_over_the_pyramids():
    time = bdl.historical_time("2500-01-01 BC")
    assert bdl.observe(SIRIUS, time).apparent_dec.deg == pytest.approx(-20.83, abs=0.01)
    fixed = SkyCoord(SIRIUS.ra, SIRIUS.dec)
    assert bdl.observe(fixed, time).apparent_dec.deg == pytest.approx(-22.49, abs=0.01)
    thuban = SkyCoord(  # van Leeuwen (2007)
        211.09729147 * u.deg,
        64.37585053 * u.deg,
        pm_ra_cosdec=-56.34 * u.mas / u.yr,
        pm_dec=17.21 * u.mas / u.yr,
    )
    epochs = np.arange(-2900, -2700, 0.25)
    from_pole = 90 - bdl.observe(thuban, years(epochs)).apparent_dec.deg
    curve = np.polynomial.Polynomial.fit(epochs, from_pole**2, 2)
    (nearest,) = curve.deriv().roots()
    assert nearest == pytest.approx(-2797, abs=3)
    assert np.sqrt(curve(nearest)) == pytest.approx(0.10, abs=0.005)


@pytest.mark.parametrize("year", [-3990, 0, 7980])
def test_the_moon_keeps_its_face_to_the_earth(year):
    seen = bdl.observe("moon", years(year + np.arange(0, 6, 0.004)))
    assert abs(seen.libration_lon.deg.mean()) < 0.1
    assert 6.7 < np.abs(seen.libration_lat.deg).max() < 7.0


def test_the_magnitudes_of_the_sun_the_moon_and_pluto():
    # NASA's fact sheets: the Sun, the mean full Moon, and Pluto's mean opposition at 39.5 au.
    assert bdl.observe("sun", Time("2024-04-04")).magnitude.value == pytest.approx(-26.74, abs=0.01)
    full = bdl.observe("moon", Time("2024-07-21 10:17"))
    assert (full.magnitude.value - 5 * np.log10(full.distance / (384_400 * u.km))).value == (
        pytest.approx(-12.74, abs=0.2)
    )
    pluto = bdl.observe("pluto", Time("2043-08-20", scale="tt"))
    assert pluto.magnitude.value == pytest.approx(15.1, abs=0.25)


def test_a_formula_outside_its_range_gives_nan():
    new, eclipsed, crescent = Time(["2024-04-08 18:00", "2022-11-08 11:00", "2024-04-12 00:00"])
    assert np.isnan(bdl.observe("moon", Time([new, eclipsed])).magnitude).all()
    assert -9 < bdl.observe("moon", crescent).magnitude.value < -6
    for body, limit in {"mars": 50, "jupiter": 12, "saturn": 6.5}.items():
        assert np.isnan(at_unit_distances(body, limit + np.array([0, 0.01]))).tolist() == [0, 1]


@pytest.mark.parametrize("body", ["moon", "saturn"])
def test_coord_lands_on_skyfields_pixel(body):
    ra, dec, _ = skyfield_view(body, TIMES, PARANAL).radec()
    coord = bdl.observe(body, TIMES, PARANAL).coord
    assert gap(coord.ra, coord.dec, ra._degrees, dec.degrees) < 0.001
    wcs = WCS(naxis=2)
    wcs.wcs.ctype, wcs.wcs.cdelt = ["RA---TAN", "DEC--TAN"], [1 / 3600] * 2
    wcs.wcs.crval, wcs.wcs.crpix = [ra._degrees[0], dec.degrees[0]], [1, 1]
    assert np.hypot(*wcs.world_to_pixel(coord[0])) < 0.001


def test_the_phase_is_skyfields_from_any_site_and_the_almanacs():
    expected = skyfield.almanac.moon_phase(skyfield_de440(), skyfield_time(TIMES)).degrees
    assert angle_gap(bdl.observe("moon", TIMES, GIZA).phase, expected * u.deg) < 0.002
    quarters = bdl.almanac.moon_phases(years(-2499), 60 * u.day)["time"]
    assert angle_gap(4 * bdl.observe("moon", quarters).phase, 0 * u.deg) < 0.04


def test_the_bright_limb_faces_the_sun():
    meeus = bdl.observe("moon", Time("1992-04-12", scale="tt"))  # his example 48.a
    assert meeus.bright_limb.deg == pytest.approx(285.0, abs=0.05)
    for body in ("moon", "venus"):
        places = (skyfield_view(b, TIMES, GIZA).apparent().radec("date") for b in (body, "sun"))
        expected = erfa.pas(*(angle.radians for place in places for angle in place[:2]))
        assert angle_gap(bdl.observe(body, TIMES, GIZA).bright_limb, expected * u.rad) < 0.1


def test_the_equation_of_time_is_that_of_swiss_ephemeris():
    # swe_time_equ of release 2.10, in seconds.
    expected = {2460352.0: -851.593, 2460617.5: 987.222, 2448908.5: 822.393}
    sun = bdl.observe("sun", Time(list(expected), format="jd", scale="ut1"), GIZA)
    assert sun.equation_of_time.unit == u.min
    assert sun.equation_of_time.to_value(u.s) == pytest.approx(list(expected.values()), abs=0.01)


@given(st.floats(-3999, 7999), st.floats(-180, 180))
def test_a_sundial_shows_mean_time_and_the_equation_of_time(year, lon):
    time = years(year)
    sun = bdl.observe("sun", time, EarthLocation.from_geodetic(lon, 40))
    ut = (time.tt.jd2 + 0.5) * u.day - bdl.delta_t(time)
    expected = (ut + sun.equation_of_time) * (15 * u.deg / u.h) + lon * u.deg
    assert 0 <= sun.solar_time.hour < 24
    assert angle_gap(sun.solar_time, expected) < 9  # the Sun's parallax
