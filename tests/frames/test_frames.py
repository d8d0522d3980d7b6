import astropy.units as u
import erfa
import numpy as np
import pytest
from astropy import coordinates
from astropy.coordinates import (
    FK5,
    GCRS,
    HCRS,
    ICRS,
    AltAz,
    ConvertError,
    SkyCoord,
    frame_transform_graph,
    solar_system_ephemeris,
)
from astropy.time import Time
from numpy.testing import assert_allclose

import astropy_bdl as bdl

from ..helpers import DE440_EXCERPT, PARANAL, arcsec, run_python, velocity, xyz, years

FRAMES = [getattr(bdl, name) for name in bdl.frames.__all__]
OF_DATE = [frame for frame in FRAMES if "equinox" in frame.frame_attributes]
every_frame = pytest.mark.parametrize("frame", FRAMES)
every_frame_of_date = pytest.mark.parametrize("frame", OF_DATE)
TIME = Time(["2010-03-01", "2020-12-21 18:00"])
STAR = SkyCoord(40 * u.deg, 20 * u.deg)


def hub(frame, obstime=TIME):
    return {"B": ICRS(), "H": HCRS(obstime=obstime)}.get(frame.__name__[0], GCRS(obstime=obstime))


def at(frame, obstime=TIME):
    site = {"location": PARANAL} if frame is bdl.TopocentricHorizon else {}
    return frame(obstime=obstime, **site)


def moving(frame):
    speed = coordinates.CartesianDifferential([[10, 3], [-20, 4], [5, 5]] * u.km / u.s)
    data = coordinates.CartesianRepresentation(
        [[1, -2], [2, 0.5], [0.3, 1]] * u.au, differentials=speed
    )
    return SkyCoord(frame.realize_frame(data))


def test_there_are_fourteen_with_the_usual_components():
    assert len(FRAMES) == 14
    for frame in FRAMES:
        names = ["ra", "dec"] if "Equator" in frame.__name__ else ["lon", "lat"]
        names = ["az", "alt"] if frame is bdl.TopocentricHorizon else names
        assert list(frame().get_representation_component_names()) == [*names, "distance"]


@every_frame
def test_only_astropys_attribute_names(frame):
    allowed = AltAz.frame_attributes if frame is bdl.TopocentricHorizon else {"obstime", "equinox"}
    assert set(frame.frame_attributes) <= set(allowed)


@every_frame
def test_reachable_from_and_to_every_frame(frame):
    for other in frame_transform_graph.frame_set:
        assert frame_transform_graph.get_transform(frame, other)
        assert frame_transform_graph.get_transform(other, frame)


@every_frame
@pytest.mark.parametrize(
    "other",
    [
        ICRS(),
        GCRS(obstime=TIME),
        AltAz(obstime=TIME, location=PARANAL),
        bdl.get_body("moon", TIME, PARANAL).frame.replicate_without_data(),
        *map(at, FRAMES[1::4]),
    ],
    ids=lambda other: other.name,
)
def test_there_and_back_with_velocities(frame, other):
    start = moving(at(frame))
    back = start.transform_to(other).transform_to(at(frame))
    assert_allclose(xyz(back), xyz(start), rtol=0, atol=1e-10)
    # astropy differences its own edges over a second.
    assert_allclose(velocity(back, u.km / u.s), velocity(start, u.km / u.s), rtol=0, atol=0.05)


def test_the_dynamical_ecliptic_is_tied_to_fk5_by_section_8():
    equinox, pole = SkyCoord([0, 0], [0, 90], unit="deg", frame="barycentricdynamicalecliptic").fk5
    assert equinox.ra.wrap_at("180d").arcsec == pytest.approx(-0.09845, abs=1e-3)
    assert 90 * 3600 - pole.dec.arcsec == pytest.approx(84381.40883, abs=1e-3)


def test_the_axes_stand_a_tenth_of_an_arcsecond_from_astropys_ecliptic():
    sky = SkyCoord([0, 90, 0], [0, 0, 90], unit="deg")
    assert arcsec(sky.barycentricdynamicalecliptic, sky.barycentricmeanecliptic) == pytest.approx(
        0.11, abs=0.01
    )


def test_axes_of_date_follow_astropys():
    time = years(2100)
    ecliptic = STAR.transform_to(coordinates.BarycentricMeanEcliptic(equinox=time))
    assert arcsec(STAR.transform_to(bdl.BarycentricEclipticOfDate(equinox=time)), ecliptic) < 0.2
    equator = STAR.transform_to(FK5(equinox=time))
    assert arcsec(STAR.transform_to(bdl.BarycentricEquatorOfDate(equinox=time)), equator) < 0.2


def test_the_three_origins_of_longitude():
    point = SkyCoord(10 * u.deg, 0 * u.deg, frame="geocentricdeparturepoint", obstime=years(2100))
    laskar, simon = point.geocentriclaskarecliptic.lon, point.geocentriceclipticofdate.lon
    assert (laskar - point.lon).arcsec == pytest.approx(5029.0966 + 1.1120, abs=1e-3)
    assert (laskar - simon).arcsec == pytest.approx(0.2766, abs=1e-3)


@every_frame_of_date
def test_equinox_falls_back_to_obstime(frame):
    assert frame().obstime is None
    assert frame(obstime=TIME).equinox is TIME


@every_frame_of_date
@pytest.mark.parametrize("source", ["icrs", "fk5", "fk4", "gcrs", "galactic"])
def test_without_a_date_it_raises(frame, source):
    point = SkyCoord(40 * u.deg, 20 * u.deg, 2 * u.au, frame=source)
    for transform in (
        lambda: point.transform_to(frame.name),
        lambda: point.frame.transform_to(frame()),
    ):
        with pytest.raises(ConvertError, match="obstime= or equinox="):
            transform()


@every_frame_of_date
def test_without_a_date_it_cannot_be_left(frame):
    with pytest.raises(ConvertError, match="obstime= or equinox="):
        SkyCoord(40 * u.deg, 20 * u.deg, 2 * u.au, frame=frame).transform_to("icrs")


@pytest.mark.parametrize("source", ["fk5", "fk4"])
def test_the_default_equinox_of_the_source_does_not_become_the_date(source):
    star = SkyCoord(40 * u.deg, 20 * u.deg, frame=source, obstime=TIME[1])
    expected = star.frame.transform_to(ICRS()).transform_to(
        bdl.BarycentricEclipticOfDate(obstime=TIME[1])
    )
    assert arcsec(star.barycentriceclipticofdate, expected) < 1e-3
    assert (
        arcsec(star.transform_to(bdl.BarycentricEclipticOfDate(obstime=TIME[1])), expected) < 1e-3
    )


def test_results_do_not_pass_an_equinox_on_to_fk5():
    for place in (
        bdl.vsop87.position("mars", TIME, "D"),
        bdl.get_body("moon", TIME).geocentriceclipticofdate,
    ):
        assert place.fk5.equinox.jyear == 2000


@every_frame_of_date
def test_a_change_of_equinox_turns_the_axes(frame):
    start, target = moving(frame(obstime=TIME)), frame(obstime=TIME, equinox=years(3000))
    found = start.transform_to(target)
    assert arcsec(found, start) > 50
    assert arcsec(found, start.frame.transform_to(hub(frame)).transform_to(target)) < 1e-8


def test_import_changes_no_path_between_astropys_frames():
    code = """
from astropy.coordinates import frame_transform_graph as graph
frames = list(graph.frame_set)
paths = lambda: [graph.find_shortest_path(a, b) for a in frames for b in frames]
before, names = paths(), set(graph.frame_attributes)
import astropy_bdl
print(paths() == before, set(graph.frame_attributes) == names)
"""
    assert run_python(code).split() == ["True", "True"]


def test_a_topocentric_moon_moves_to_the_geocentre():
    seen = bdl.get_body("moon", TIME, PARANAL)
    found = seen.geocentriceclipticofdate
    assert arcsec(found, bdl.get_body("moon", TIME).geocentriceclipticofdate) < 0.02
    assert arcsec(found.frame.transform_to(seen.frame), seen) < 1e-3
    assert arcsec(found.frame.transform_to(GCRS(obstime=TIME)), seen) > 1000


def test_a_topocentric_sun_moves_to_the_geocentre_undeflected():
    time = years(np.linspace(2020, 2030, 3001))  # astropy's route is 3.9 arcseconds off in these
    with solar_system_ephemeris.set(DE440_EXCERPT):  # which fails outside 2024
        found = bdl.get_body("sun", time, PARANAL).geocentrictrueeclipticofdate
    assert arcsec(found, bdl.get_body("sun", time).geocentrictrueeclipticofdate) < 0.002


def test_a_fixed_star_stays_fixed():
    still = {"pm_ra_cosdec": 0 * u.mas / u.yr, "pm_dec": 0 * u.mas / u.yr}
    star = SkyCoord(40 * u.deg, 20 * u.deg, 100 * u.pc, radial_velocity=0 * u.km / u.s, **still)
    assert not velocity(star.transform_to(bdl.BarycentricEclipticOfDate(obstime=TIME))).any()


def test_a_change_of_origin_carries_its_velocity():
    sun = bdl.vsop87.position("sun", TIME, "E")
    assert np.linalg.norm(velocity(sun, u.m / u.s), axis=1).min() > 8
    assert np.abs(velocity(sun.heliocentriceclipticofdate, u.m / u.s)).max() < 0.1


@every_frame
def test_a_direction_rotates(frame):
    direction = SkyCoord(40 * u.deg, 20 * u.deg, frame=at(frame, TIME[0]))
    back = direction.transform_to(hub(frame, TIME[0])).transform_to(at(frame, TIME[0]))
    assert isinstance(back.data, coordinates.UnitSphericalRepresentation)
    assert arcsec(back, direction) < 1e-9


def test_a_direction_cannot_change_origin():
    with pytest.raises(u.UnitsError, match="origin shift"):
        STAR.transform_to(bdl.HeliocentricEclipticOfDate(obstime=TIME))


def test_one_origin_and_obstime_need_no_ephemeris():
    moon, mars = bdl.get_body("moon", years(-2000)), bdl.vsop87.position("mars", years(-2000), "C")
    with solar_system_ephemeris.set(DE440_EXCERPT):  # which fails outside 2024
        assert u.isclose(
            moon.geocentricequatorofdate.geocentricdeparturepoint.distance, moon.distance
        )
        assert u.isclose(mars.heliocentricdynamicalecliptic.hcrs.distance, mars.distance)


def test_a_change_of_origin_uses_astropys_current_ephemeris():
    time = Time("2024-04-01", scale="tdb")
    sun = SkyCoord(0 * u.deg, 0 * u.deg, 0 * u.au, frame="heliocentriceclipticofdate", obstime=time)
    with solar_system_ephemeris.set(DE440_EXCERPT):
        assert_allclose(xyz(sun.icrs), xyz(coordinates.get_body_barycentric("sun", time)), 0, 1e-15)


def test_a_change_of_obstime_moves_the_origin():
    start = SkyCoord(
        1, 2, 3, unit="deg,deg,au", frame="heliocentricdynamicalecliptic", obstime=TIME
    )
    later = start.transform_to(bdl.HeliocentricDynamicalEcliptic(obstime=TIME + 1 * u.yr))
    assert np.abs(xyz(later) - xyz(start)).max() > 1e-3
    assert_allclose(xyz(later.icrs), xyz(start.icrs), rtol=0, atol=1e-14)


def test_get_body_ignores_the_global_ephemeris():
    expected = bdl.get_body("moon", TIME, PARANAL)
    with solar_system_ephemeris.set(DE440_EXCERPT):
        assert arcsec(bdl.get_body("moon", TIME, PARANAL), expected) < 1e-5


def test_matrices_are_rotations_across_the_span():
    for frame in OF_DATE:
        matrix = frame(obstime=years([-4000, 8000]))._from_icrs_axes()
        # ERFA's long-term precession adds the frame bias to first order, whose square is 1e-14.
        rounding = 2e-14 if "True" in frame.__name__ else 1e-15
        assert_allclose(matrix @ erfa.tr(matrix), [np.eye(3)] * 2, rtol=0, atol=rounding)
