"""What dates axes of date, and that nothing done to a coordinate on the way changes it."""

import copy
import io
import pickle

import astropy.units as u
import erfa
import pytest
from astropy.coordinates import FK4, FK5, ConvertError, EarthLocation, SkyCoord
from astropy.table import QTable
from astropy.time import Time
from hypothesis import given, settings
from hypothesis import strategies as st

import astropy_bdl as bdl

from ..helpers import ROOT, arcsec

OF_DATE = [name.lower() for name in bdl.frames.__all__ if hasattr(getattr(bdl, name), "equinox")]
DATE = Time("2025-01-01", scale="tt")
STANDARD = [
    "J2000",
    "B1950",
    FK5().equinox,
    FK4().equinox,
    Time(2000, format="jyear", scale="tdb"),
    Time("2000-01-01 12:00", scale="utc"),
]


def star(frame="icrs", **attributes):
    return SkyCoord([40] * u.deg, [20] * u.deg, [30] * u.au, frame=frame, **attributes)


def through_ecsv(place):
    text = io.StringIO()
    QTable({"place": place}).write(text, format="ascii.ecsv")
    return QTable.read(text.getvalue(), format="ascii.ecsv")["place"].copy()


def through_fits(place):
    file = io.BytesIO()
    QTable({"place": place}).write(file, format="fits")
    file.seek(0)
    return QTable.read(file, format="fits")["place"].copy()


def pickled(place):
    return pickle.loads(pickle.dumps(place))


COPIES = [
    copy.copy,
    copy.deepcopy,
    SkyCoord,
    lambda place: place[:],
    pickled,
    through_ecsv,
    through_fits,
]
WITHOUT_OBSTIME = ["icrs", "fk5", "fk4", "fk4noeterms", "galactic", "barycentricmeanecliptic"]
WITH_OBSTIME = [
    "gcrs",
    "hcrs",
    "geocentricmeanecliptic",
    "heliocentrictrueecliptic",
    "precessedgeocentric",
    "barycentricdynamicalecliptic",
    "geocentriceclipticofdate",
]


def journeys(detours):
    steps = st.sampled_from(COPIES) | st.sampled_from(detours)
    return st.lists(steps, min_size=1, max_size=3)


def after(journey, place):
    for step in journey:
        place = place.transform_to(step) if isinstance(step, str) else step(place)
    return place


@settings(max_examples=25)
@given(
    st.sampled_from(WITHOUT_OBSTIME + WITH_OBSTIME),
    st.sampled_from([None, *STANDARD]),
    journeys(WITHOUT_OBSTIME + WITH_OBSTIME),
    st.sampled_from(OF_DATE),
)
def test_no_copy_file_or_detour_changes_a_result(frame, equinox, journey, target):
    start = star(frame, obstime=DATE, **({} if equinox is None else {"equinox": equinox}))
    is_given = equinox is not None and frame in OF_DATE
    axes = type(start.transform_to(target).frame)(
        obstime=DATE, equinox=equinox if is_given else DATE
    )
    expected = start.frame.transform_to(axes)
    assert arcsec(start.transform_to(target), expected) < 1e-3
    found = after(journey, start).transform_to(target)
    assert found.equinox == expected.equinox
    # astropy ties Galactic to FK4 and to FK5 by two definitions, a third of an arcsecond apart.
    assert arcsec(found, expected) < (1 if "galactic" in (frame, *journey) else 1e-3)


@settings(max_examples=25)
@given(st.sampled_from(WITHOUT_OBSTIME), journeys(WITHOUT_OBSTIME), st.sampled_from(OF_DATE))
def test_no_copy_file_or_detour_supplies_a_date(frame, journey, target):
    place = after(journey, star(frame))
    with pytest.raises(ConvertError, match="obstime= or equinox="):
        place.transform_to(target)


@pytest.mark.parametrize("step", COPIES)
def test_a_star_in_fk5_keeps_its_longitude_of_date(step):
    # astropy's BarycentricMeanEcliptic gives 44.1458 for this date, and 43.7967 for J2000.
    found = step(star("fk5", obstime=DATE)).barycentriceclipticofdate
    assert found.lon.degree == pytest.approx(44.1458, abs=1e-4)


def test_the_moon_by_way_of_astropys_ecliptic():
    moon = bdl.get_body("moon", DATE)
    found = moon.geocentricmeanecliptic.geocentriceclipticofdate
    assert arcsec(found, moon.geocentriceclipticofdate) < 1e-6


@pytest.mark.parametrize("epoch", STANDARD, ids=str)
@pytest.mark.parametrize("source", [star("fk4"), star("fk5", obstime=DATE), star("gcrs")])
def test_a_standard_epoch_given_to_the_frame_dates_it(epoch, source):
    for name in ("equinox", "obstime"):
        target = bdl.BarycentricEclipticOfDate(**{name: epoch})
        for frame in (
            target,
            pickled(target),
            copy.deepcopy(target),
            target.replicate_without_data(),
        ):
            assert source.transform_to(frame).equinox == Time(epoch)
        assert source.frame.transform_to(target).equinox == Time(epoch)
        assert source.transform_to(target).barycentricequatorofdate.equinox == Time(epoch)


@pytest.mark.parametrize("step", COPIES)
def test_a_given_j2000_outlasts_a_stay_in_icrs(step):
    start = star("barycentriceclipticofdate", obstime=DATE, equinox="J2000")
    back = step(start.icrs).barycentriceclipticofdate
    assert arcsec(back, start) < 1e-6
    assert str(back.equinox) == "J2000.000"


@pytest.mark.parametrize("epoch", ["J2000", "B1950"])
def test_a_body_at_a_standard_epoch_has_that_date(epoch):
    assert bdl.get_body("mars", Time(epoch)).geocentriceclipticofdate.equinox == Time(epoch)


def test_any_other_equinox_is_passed_on_as_in_astropy():
    found = star("fk5", equinox="J1975", obstime=DATE).barycentriceclipticofdate
    assert found.equinox == Time("J1975")


@pytest.mark.parametrize("source", [star("gcrs"), star("fk4", equinox="J2000")])
def test_a_default_obstime_is_no_date_in_a_copy_either(source):
    for place in (source, pickled(source), copy.deepcopy(source)):
        with pytest.raises(ConvertError, match="obstime= or equinox="):
            place.transform_to("geocentriceclipticofdate")


def test_the_callers_time_is_left_alone():
    equinox = Time("J2000")
    bdl.BarycentricEclipticOfDate(equinox=equinox)
    assert equinox.location is FK5().equinox.location is None


def test_a_j2000_frame_pickled_by_the_first_release_keeps_its_date():
    target = pickle.loads((ROOT / "tests" / "data" / "frame_j2000_0.1.pickle").read_bytes())
    found = star("fk5", obstime=DATE).transform_to(target)
    assert found.lon.degree == pytest.approx(43.7967, abs=1e-4)


@pytest.mark.parametrize("epoch", [Time("J2000"), Time("B1950"), Time("J2000", scale="tai")])
def test_the_mark_of_an_epoch_does_not_show(epoch):
    equinox = bdl.BarycentricEclipticOfDate(equinox=epoch).equinox
    assert (str(equinox), equinox.location) == (str(epoch), None)
    assert Time([equinox, Time("J2010", scale=epoch.scale)]).shape == (2,)
    with pytest.raises(TypeError, match="needs a site"):
        bdl.get_altaz("sun", equinox)
    true_tdb = erfa.dtdb(epoch.tt.jd, 0, 0, 0, 0, 0)
    assert (equinox.tdb.jd2 - epoch.tt.jd2) * erfa.DAYSEC == pytest.approx(true_tdb, abs=1e-9)


def test_the_mark_of_older_files_still_dates_the_axes_and_is_replaced():
    old = Time("J2000", location=EarthLocation.from_geocentric(0, 0, 0, u.m))
    found = SkyCoord(40, 20, unit="deg", equinox=old, obstime=DATE).barycentriceclipticofdate
    assert (found.equinox.jyear, found.equinox.location) == (2000, None)


def test_looking_for_the_mark_stores_nothing_and_warns_of_nothing():
    epoch = Time("B1950", scale="tdb")
    assert bdl.BarycentricEclipticOfDate(equinox=epoch).equinox.byear == pytest.approx(1950)
    with pytest.raises(ValueError, match="only possible for TT or TDB"):
        _ = epoch.tcb.delta_tdb_tt
