import astropy.units as u
import pytest
from astropy.coordinates import SkyCoord
from hypothesis import given
from hypothesis import strategies as st

from astropy_bdl._text.stars import read_stars

SIRIUS = SkyCoord("06h45m08.9s -16d42m58s")


@pytest.mark.parametrize(
    "text",
    [
        *("06:45:08.9 -16:42:58", "06:45:08.9,-16:42:58", "06:45:08.9-16:42:58"),
        *("6h45m08.9s -16d42m58s", "06 45 08.9 -16 42 58", "06 45 08.9, -16 42 58"),
        "06h 45m 08.9s \N{MINUS SIGN}16° 42\N{PRIME} 58\N{DOUBLE PRIME}",
        *("101.28708 -16.71611", "101.28708d, -16.71611°", "6.752472h -16.71611"),
        *("101d17m13.5s -16d42m58s", "alpha CMa = 101.28708 -16.71611"),
    ],
)
def test_stars_as_people_type_them(text):
    assert read_stars([text])[0].place.separation(SIRIUS) < 0.1 * u.arcsec


@given(st.floats(0, 359.9), st.floats(-90, 90), st.sampled_from(["hms", ":", " "]))
def test_what_astropy_writes_is_read(ra, dec, sep):
    star = SkyCoord(ra * u.deg, dec * u.deg)
    text = star.to_string("hmsdms", precision=4, **{} if sep == "hms" else {"sep": sep})
    assert read_stars([text])[0].place.separation(star) < 0.001 * u.arcsec


def test_names_and_proper_motion():
    sirius, other = read_stars(["Sirius=06 45 08.9 -16 42 58 pm -546 -1223", "0 0"])
    assert (sirius.name, other.name) == ("Sirius", "star 2")
    assert (sirius.place.pm_ra_cosdec.value, sirius.place.pm_dec.value) == pytest.approx(
        (-546, -1223)
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        *(("Sirius", "No names"), ("101.3", "declination"), ("6 45 16 42", "like")),
        *(("101:17:13 -16:42:58", "like"), ("25:00 0", "24 hours"), ("10 95", "-90 and 90")),
        ("06:61:00 10", "below 60"),
    ],
)
def test_what_is_not_a_place_is_refused(text, message):
    with pytest.raises(ValueError, match=message):
        read_stars([text])
