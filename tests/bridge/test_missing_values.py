"""NaN in gives NaN out, and masked gives masked, in what depends on it and in nothing else."""

import astropy.units as u
import numpy as np
import pytest
from astropy.coordinates import FK4, FK5, LSR, Distance, EarthLocation, Galactic, SkyCoord
from astropy.time import Time
from astropy.utils.masked import Masked
from hypothesis import given, settings
from hypothesis import strategies as st

import astropy_bdl as bdl

from ..helpers import GIZA, angle_gap, arcsec, years

TIME = Time("2026-12-21", scale="tt")
SPEED, MOTION = u.km / u.s, u.mas / u.yr
BARNARD = {
    "distance": 1.8282 * u.pc,
    "pm_ra_cosdec": -801.551 * MOTION,
    "pm_dec": 10362.394 * MOTION,
    "radial_velocity": -110.5 * SPEED,
}
AIR = {
    "pressure": 1010 * u.hPa,
    "temperature": 10 * u.deg_C,
    "relative_humidity": 0.5 * u.one,
    "obswl": 0.55 * u.um,
}
needs_masks = pytest.mark.skipif(
    not hasattr(SkyCoord, "masked"), reason="coordinates have no masks before astropy 7"
)


def barnard(frame="icrs", **changes):
    values = {name: value for name, value in (BARNARD | changes).items() if value is not None}
    return SkyCoord(269.452 * u.deg, 4.693 * u.deg, frame=frame, obstime=bdl.J2000, **values)


def barnard_in(frame):
    if not isinstance(frame, FK4):
        return barnard().transform_to(frame)
    # astropy's differences for the E-terms would spoil the velocity.
    place, rates = (barnard().transform_to(name) for name in ("fk4", "fk4noeterms"))
    values = {name: getattr(rates, name) for name in BARNARD}
    return SkyCoord(place.ra, place.dec, frame="fk4", obstime=bdl.J2000, **values)


def without(star, missing, how):
    """The star in its own frame, with some of its values left out, NaN or masked."""
    names = [*star.representation_component_names, *star.get_representation_component_names("s")]
    kinds = ["place", "place", "distance", "motion", "motion", "speed"]
    values = {}
    for name, kind in zip(names, kinds, strict=True):
        value = getattr(star, name)
        if kind not in missing:
            values[name] = value
        elif how != "absent":
            is_masked = how == "masked" and hasattr(SkyCoord, "masked")
            values[name] = Masked(value, True) if is_masked else value * np.nan
    return SkyCoord(**values, frame=star.frame.replicate_without_data(), **carried(star))


def carried(star):
    return {} if "obstime" in star.frame.frame_attributes else {"obstime": star.obstime}


FRAMES = [FK5(), FK5(equinox="J1900"), Galactic(), FK4(), "barycentricmeanecliptic"]
FRAMES += ["supergalactic", bdl.BarycentricEquatorOfDate(equinox="J1000")]


@settings(max_examples=30)
@given(
    st.sampled_from(FRAMES),
    st.sets(st.sampled_from(["distance", "motion", "speed"])),
    st.sampled_from(["absent", "nan", "masked"]),
)
def test_whatever_a_star_lacks_every_frame_gives_the_place_of_icrs(frame, missing, how):
    time = Time([TIME.jd, years(-2499).jd], format="jd", scale="tt")
    found, expected = (
        bdl.observe(without(star, missing, how), time) for star in (barnard_in(frame), barnard())
    )
    # The E-terms tilt the axes of the motion by 0.3", and the star moves by 13 degrees.
    limit = 0.1 if isinstance(frame, FK4) else 1e-4
    assert max(angle_gap(found.ra, expected.ra), angle_gap(found.dec, expected.dec)) < limit
    if "speed" not in missing:
        assert np.all(abs(found.range_rate - expected.range_rate) < 1 * u.m / u.s)
    else:
        with pytest.raises(ValueError, match="no range_rate"):
            _ = found.range_rate


def test_barnards_star_keeps_its_motion_without_a_radial_velocity():
    seen = bdl.observe(barnard("fk5", radial_velocity=np.nan * SPEED), TIME)
    assert seen.dec.deg == pytest.approx(4.693 + 26.97 * 10.362394 / 3600, abs=1.5e-4)  # parallax


@pytest.mark.filterwarnings("ignore:divide by zero", "ignore:negative parallaxes")
@pytest.mark.parametrize("parallax", [0, -1])
def test_a_parallax_of_zero_or_less_is_no_distance(parallax):
    distance = Distance(parallax=parallax * u.mas, allow_negative=True)
    seen = bdl.observe(barnard("fk5", distance=distance), TIME)
    assert arcsec(seen.coord, bdl.observe(barnard("fk5", distance=None), TIME).coord) < 1e-6
    assert np.isnan(seen.distance)


def test_fk4_invents_no_speed_and_counts_from_its_equinox():
    star = SkyCoord(
        10 * u.deg, 20 * u.deg, frame="fk4", pm_ra_cosdec=0 * MOTION, pm_dec=1e3 * MOTION
    )
    assert (
        arcsec(
            bdl.observe(star, Time("B1950")).coord, SkyCoord(star.ra, star.dec, frame="fk4").icrs
        )
        < 1e-3
    )
    with pytest.raises(ValueError, match="no range_rate"):
        _ = bdl.observe(barnard("fk4", radial_velocity=None), TIME).range_rate


@pytest.mark.parametrize("frame", [LSR(), "galactocentric"])
def test_a_frame_that_moves_keeps_a_whole_star(frame):
    found, expected = (bdl.observe(s, TIME) for s in (barnard().transform_to(frame), barnard()))
    assert arcsec(found.coord, expected.coord) < 1e-4
    assert u.allclose(found.range_rate, expected.range_rate)


@needs_masks
def test_a_stars_masked_value_masks_only_what_needs_it():
    distance, speed = (Masked([2, 2] * unit, [True, False]) for unit in (u.pc, SPEED))
    stars = SkyCoord([1, 1] * u.deg, [2, 2] * u.deg, distance, radial_velocity=speed[::-1])
    seen = bdl.observe(stars, TIME, GIZA)
    assert seen.distance.mask.tolist() == [True, False]
    assert seen.range_rate.mask.tolist() == [False, True]
    assert not seen.alt.mask.any()
    assert np.isfinite(seen.alt).all()


@pytest.mark.parametrize("name", AIR)
@pytest.mark.parametrize("is_masked", [False, True])
def test_missing_air_leaves_all_but_the_altitude(name, is_masked):
    pair = AIR[name] * [1, 1]
    air = AIR | {name: Masked(pair, [False, True]) if is_masked else pair * [1, np.nan]}
    seen, whole = (bdl.observe("sun", TIME + 5 * u.h, GIZA, **each) for each in (air, AIR))
    altaz = bdl.get_altaz("sun", TIME + 5 * u.h, GIZA, **air)
    for value in (seen.alt, seen.alt_rate, altaz.alt):
        assert np.isnan(getattr(value, "unmasked", value)).tolist() == [False, True]
    assert getattr(seen.alt, "mask", np.zeros(2)).tolist() == [False, is_masked]
    assert angle_gap(seen.alt[0], whole.alt) < 1e-9
    assert angle_gap(seen.az, whole.az) < 1e-9
    assert angle_gap(altaz.az, whole.az) < 1e-9
    horizon = bdl.TopocentricHorizon(obstime=TIME, location=GIZA, **air)
    place = SkyCoord(1, 2, unit="deg").transform_to(horizon)
    for value in (place.alt, place.icrs.ra):
        assert np.isnan(getattr(value, "unmasked", value)).tolist() == [False, True]
        assert getattr(value, "mask", np.zeros(2)).tolist() == [False, is_masked]
    assert angle_gap(place.icrs.ra[0], 1 * u.deg) < 1e-6


def test_a_vacuum_needs_no_temperature():
    seen = bdl.observe("sun", TIME, GIZA, pressure=[0] * u.hPa, temperature=np.nan * u.deg_C)
    assert seen.alt == bdl.observe("sun", TIME, GIZA).alt


def test_air_is_converted_without_astropys_shared_equivalencies(monkeypatch):
    for name in ("add_enabled_equivalencies", "set_enabled_equivalencies"):
        monkeypatch.delattr(u, name)
    kelvins, celsius = (
        bdl.get_altaz("sun", TIME + 5 * u.h, GIZA, pressure=1 * u.bar, temperature=temperature)
        for temperature in (283.15 * u.K, 10 * u.deg_C)
    )
    assert arcsec(kelvins, celsius) < 1e-9


@needs_masks
def test_a_masked_site():
    x, y, z = (value * [1, 1] for value in GIZA.geocentric)
    sites = EarthLocation.from_geocentric(Masked(x, [False, True]), y, z)
    seen = bdl.observe("moon", TIME, sites)
    horizon = bdl.TopocentricHorizon(obstime=TIME, location=sites)
    places = [bdl.get_altaz("moon", TIME, sites), SkyCoord(1, 2, unit="deg").transform_to(horizon)]
    for value in (seen.ra, seen.alt, bdl.get_body("moon", TIME, sites).ra, *(p.az for p in places)):
        assert value.mask.tolist() == [False, True]
        assert np.isnan(value.unmasked).tolist() == [False, True]
    assert not seen.phase.mask.any()
    assert "from no valid site" in repr(bdl.observe("moon", TIME, sites[1]))


def test_a_masked_value_in_a_list_or_a_duration_is_refused():
    angles = list(Masked([10, 20] * u.deg, [False, True]))
    for call in (
        lambda: bdl.Horizon(angles, 1 * u.deg),
        lambda: bdl.almanac.when("sun", "az", angles, TIME, 1 * u.day, GIZA),
        lambda: bdl.almanac.moon_phases(TIME, Masked(30 * u.day, True)),
    ):
        with pytest.raises(ValueError, match=r"masked|one finite duration"):
            call()
