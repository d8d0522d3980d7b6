from datetime import datetime

import astropy.units as u
import erfa
import numpy as np
import pytest
from astropy.table import MaskedColumn
from astropy.time import Time
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from skyfield.api import load

import astropy_bdl as bdl

from .helpers import BABYLON, angle_gap, arcsec, xyz, years


def test_delta_t_is_the_iers_value_inside_the_table():
    time = Time(["1980-05-05 05:00", "2016-12-31 23:59:60.5", "2017-01-01 00:00:01", "2024-01-01"])
    expected = ((time.tt.jd1 - time.ut1.jd1) + (time.tt.jd2 - time.ut1.jd2)) * 86400
    assert_allclose(bdl.delta_t(time).to_value(u.s), expected, rtol=0, atol=1e-6)


def test_delta_t_is_table_s15_before_it():
    time = years(np.linspace(-719, 1955, 500))
    expected = load.timescale(builtin=True).tt_jd(time.jd).delta_t
    assert_allclose(bdl.delta_t(time).to_value(u.s), expected, rtol=0, atol=0.05)


def test_delta_t_is_held_until_2100_and_then_follows_the_parabola():
    assert bdl.delta_t(years(2099)) == bdl.delta_t(years(2070))
    far = np.array([-4000, -2000, 3000, 8000])
    assert_allclose(bdl.delta_t(years(far)).value, -320 + 32.5 * ((far - 1825) / 100) ** 2)


def test_delta_t_has_no_jumps():
    seconds = bdl.delta_t(years(np.arange(-4000, 8000, 0.05))).value
    assert np.abs(np.diff(seconds, 2)).max() < 0.1


@pytest.mark.parametrize(
    ("text", "calendar", "ut"),
    [
        ("-135-04-15 05:27", "auto", 1671853.5 + 5.45 / 24),
        ("\N{MINUS SIGN}0135-4-15T05:27:00.0Z", "auto", 1671853.5 + 5.45 / 24),
        ("136 BC April 15 05:27", "auto", 1671853.5 + 5.45 / 24),
        ("15 Apr. 136 B.C.E., 5:27 UT", "auto", 1671853.5 + 5.45 / 24),
        ("April 15, 136 BC", "auto", 1671853.5),
        ("-135 April 15", "auto", 1671853.5),
        ("15 April -135", "auto", 1671853.5),
        ("AD 333 January 27 12:00", "auto", 1842713.0),
        ("333 Jan 27 12:00", "auto", 1842713.0),
        ("33 April 3", "auto", 1733203.5),
        ("-1000-02-29", "auto", 1355866.5),
        ("1582-10-04", "auto", 2299159.5),
        ("1582-10-15", "auto", 2299160.5),
        ("1582-10-05", "julian", 2299160.5),
        ("1582-10-14", "Gregorian", 2299159.5),
        ("2000-01-01T13:30+01:30", "auto", 2451545.0),
        ("15 March 10 BC", "auto", 1717843.5),
        ("04.09.1567", "auto", 2293650.5),
    ],
)
def test_reading(text, calendar, ut):
    time = bdl.historical_time(text, calendar)
    assert (time.scale, time.shape) == ("tt", ())
    assert (time - bdl.delta_t(time)).jd == pytest.approx(ut, abs=1e-9)


FORMS = {
    2461396.25: [
        *("2026-12-21 6:00 pm", "2026-12-21 6 p.m.", "2026-12-21 18h00", "2026-12-21 18h"),
        *("December 21st, 2026, 6:00 PM", "2026-12-21 18h 00m 00.0s", "2026-12-21 18:00:00,0"),
        *("2026 Dec 21.75", "2026-12-21.75", "2026 12 21.75", "20261221T180000Z", "2026-12-21T18"),
        *("JD 2461396.25", "MJD 61395.75", "jd2461396.25 UT", "2026-12-21 19:00 UTC+1"),
        *("Mon, 21 Dec 2026 13:00:00 -0500", "A.D. 2026-Dec-21 18:00:00.0000"),
        "\ufeff2026\N{NON-BREAKING HYPHEN}12\N{EN DASH}21\N{NO-BREAK SPACE}18:00\r\n",
    ],
    2461395.5: [
        *("21st December 2026", "21.12.2026", "21. 12. 2026", "2026.12.21", "20261221"),
        *("2026-12-20 24:00", "2026-12-21 12am", "21/12/2026", "12/21/2026", "21Dec2026"),
    ],
    2461396.0: ["2026-12-21 12:00 pm", "Monday, the 21st of December 2026 at noon"],
    1671853.5: [
        *("136-04-15 BC", "b0136-Apr-15", "B.C. 0136-Apr-15", "\N{EN DASH}135-04-15"),
        *("15.4.136 BC", "136 April 15 BCE", "BC 136 April 15"),
    ],
    1671839.5: ["April 136 BC", "-135-04", "136 BC April"],
    1671749.5: ["-135", "136 BC", "136 BCE"],
    2458849.5: ["2020", "2020-01", "Jan 2020", "2020 January", "AD 2020"],
    -0.75: ["JD -0.75"],
}


@pytest.mark.filterwarnings("ignore::astropy_bdl.ValidityWarning")
@pytest.mark.parametrize(("text", "ut"), [(t, ut) for ut, texts in FORMS.items() for t in texts])
def test_dates_as_people_type_them(text, ut):
    time = bdl.historical_time(text)
    assert (time - bdl.delta_t(time)).jd == pytest.approx(ut, abs=1e-9)


@given(
    st.datetimes(datetime(1583, 1, 1), datetime(7999, 1, 1)),
    st.sampled_from(["%Y%m%d", "%d.%m.%Y", "%Y.%m.%d", "%a, %d %b %Y", "%B %d, %Y", "%Y-%b-%d"]),
    st.sampled_from([" %H:%M:%S", " %I:%M:%S %p", " %Hh%Mm%Ss", "T%H%M%S"]),
)
def test_what_strftime_writes_is_read(moment, date, clock):
    time = bdl.historical_time(moment.strftime(date + clock))
    assert bdl.format_historical(time) == moment.isoformat(" ", "seconds")


@given(
    st.dates(),
    st.sampled_from(["%b %d %y", "%d %B %y", "%d.%m.%y", "%y-%m-%d", "%m/%d/%y", "%y-%b-%d", "%y"]),
)
def test_a_two_digit_year_is_never_guessed(day, form):
    with pytest.raises(ValueError, match="four digits"):
        bdl.historical_time(day.strftime(form))


@pytest.mark.parametrize("scale", ["ut1", "utc"])
def test_a_clock_that_stands_for_ut_is_written_as_it_reads(scale):
    with pytest.warns(bdl.UniversalTimeWarning):
        assert bdl.format_historical(Time("2500-06-01 12:00", scale=scale)) == "2500-06-01 12:00:00"


def test_epochs_are_in_tt():
    time = bdl.historical_time(["J2000", "J1991.25", "2000-01-01 12:00 TT", "2000-01-01 12:00"])
    expected = [2451545.0, 2448349.0625, 2451545.0, 2451545.0 + 63.829 / 86400]
    assert_allclose(time.jd, expected, rtol=0, atol=2e-8)


def test_today(monkeypatch):
    monkeypatch.setattr("time.time", lambda: 1_000_000_000.0)
    time = bdl.historical_time(["now", "today", "Tomorrow 6pm"])
    expected = ["2001-09-09 01:46:40", "2001-09-09 00:00:00", "2001-09-10 18:00:00"]
    assert bdl.format_historical(time).tolist() == expected


def test_columns_of_text():
    texts = ["-135-04-15 05:27:00", "1567-04-09 00:00:00"]
    with pytest.raises(ValueError, match="masked"):
        bdl.historical_time(MaskedColumn(texts, mask=[False, True]))
    assert bdl.format_historical(bdl.historical_time(MaskedColumn(texts))).tolist() == texts
    pandas = pytest.importorskip("pandas")
    series = pandas.Series(texts, index=[7, 3])
    assert bdl.format_historical(bdl.historical_time(series)).tolist() == texts
    with pytest.raises(TypeError, match="must be text"):
        bdl.historical_time(series.reindex([7, 8]))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1582-10-10", "followed by October 15"),
        ("1900-02-29", "Gregorian calendar has no day 29"),
        ("-1-02-29", "Julian calendar has no day 29"),
        ("1567-13-01", "month 13"),
        ("0 BC April 15", "1 BC is followed by AD 1"),
        ("-135 BC April 15", "starts at 1"),
        ("14 April 15", "either number"),
        ("12/04/15", "either number"),
        ("12-04-15 BC", "either number"),
        ("1567-04-09 24:01", "time of day"),
        ("1567-04-09 13:00 pm", "from 1 to 12"),
        ("1567-04-09.5 06:00", "whole day"),
        ("1567-04 06:00", "whole day"),
        ("2016-12-31 23:59:60", "no 60th second"),
        ("2026-12-21 18:00+25:00", "not an offset"),
        ("Tuesday 21 December 2026", "is a Monday"),
        ("2461396.5", "'JD 2461396.5'"),
        ("2026.5", "write it like"),
        ("1567 Avril 9", "English name"),
        ("04/09/1567", "order of day and month.*'1567-04-09' for 9 April"),
        ("04-09-1567", "order of day and month"),
        ("", "write it like"),
        ("50000-01-01", "10,000 years"),
    ],
)
def test_bad_dates(text, message):
    with pytest.raises(ValueError, match=message):
        bdl.historical_time(["1567-04-09", text])


def test_many_dates_and_the_way_back():
    texts = [["-135-04-15 05:27:00", "0033-04-03 00:00:00"], ["1567-04-09 23:59:59"] * 2]
    time = bdl.historical_time(texts)
    assert bdl.format_historical(time).tolist() == texts
    assert bdl.format_historical(time[0, 0], era=True) == "136 BC April 15 05:27:00"
    assert bdl.format_historical(time[1, 0] + 0.7 * u.s, "gregorian") == "1567-04-20 00:00:00"
    time[0, 1] = np.ma.masked
    assert bdl.format_historical(time).mask.tolist() == [[False, True], [False, False]]
    assert bdl.historical_time([]).shape == (0,)
    with pytest.raises(TypeError, match="must be text"):
        bdl.historical_time(1567)


@given(st.floats(-3999, 8000), st.sampled_from(["auto", "julian", "gregorian"]), st.booleans())
def test_there_and_back(year, calendar, era):
    time = years(year)
    back = bdl.historical_time(bdl.format_historical(time, calendar, era=era), calendar)
    assert abs((back.jd - time.jd) * 86400) < 0.51


def test_the_eclipse_of_136_bc_at_babylon():
    time = bdl.historical_time("-135-04-15 05:27") + np.arange(-120, 120) * u.s
    sun, moon = (bdl.get_altaz(body, time, BABYLON) for body in ("sun", "moon"))
    apart = sun.separation(moon).arcsec
    best = apart.argmin()
    assert abs(best - 120) < 45
    assert apart[best] == pytest.approx(29, abs=10)
    assert sun.alt.degree[best] == pytest.approx(35.0, abs=0.2)
    assert bdl.delta_t(time[best]).value == pytest.approx(11968, abs=1)
    radii = [(r * u.km / b.distance[best]).to_value("") for r, b in ((1737.4, moon), (696e3, sun))]
    assert (radii[0] - radii[1]) * erfa.DR2AS > apart[best]

    places = (bdl.get_body(body, time[best], BABYLON) for body in ("sun", "moon"))
    assert arcsec(*places) == pytest.approx(apart[best], abs=0.01)


@pytest.mark.parametrize("year", [-4000, -2000, 1650, 2350, 8000])
def test_the_site_turns_about_the_long_term_pole(year):
    site = bdl.get_body("moon", years(year + np.array([0, 1e-3])), BABYLON).obsgeoloc
    latitude = np.pi / 2 - erfa.sepp(xyz(site), erfa.ltpb(year)[2])
    geocentric = np.arctan2(BABYLON.z, np.hypot(BABYLON.x, BABYLON.y))
    assert angle_gap(latitude * u.rad, geocentric) < 11  # nutation


@pytest.mark.parametrize("year", [-4000, -2000, 0, 1600, 4000, 8000])
def test_sidereal_time_gains_on_the_rotation_angle_by_the_integrated_precession(year):
    # The origin of the rotation angle never turns about the pole: carry it along in small steps.
    origin = erfa.ltpb(2000.0)[0]
    for pole in erfa.ltpb(np.linspace(2000, year, 3000))[:, 2]:
        origin = erfa.pn(origin - pole * (pole @ origin))[1]
    time = years(year)
    site = xyz(bdl.get_body("sun", time, BABYLON).obsgeoloc)
    found = np.arctan2(np.cross(pole, origin) @ site, origin @ site) * u.rad
    angle = erfa.era00(time.jd1, time.jd2 - bdl.delta_t(time).to_value(u.day)) * u.rad
    assert angle_gap(found, angle + BABYLON.lon) < 10  # nutation tilts the site 6", the origin 4"


def test_the_error_of_delta_t_is_that_of_nasas_canon():
    # Its page "Uncertainty in Delta T", tables 1 to 3.
    published = {-4000: 16291, -2000: 3732, -1000: 636, 0: 265, 1000: 54, 1500: 20, 1700: 5}
    found = bdl.delta_t_error(Time(list(published), format="jyear", scale="tt"))
    assert found.to_value(u.s) == pytest.approx(list(published.values()), rel=0.005)
    # NASA counts its 1885 s from 2005, and here the count starts where the measurements end.
    assert 1700 < bdl.delta_t_error(Time(3000, format="jyear", scale="tt")).value < 1885
