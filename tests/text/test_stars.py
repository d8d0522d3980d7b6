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
        *("1.0128708E+02 -1.671611E+01", "06,45,08.9,-16,42,58", "06\t45\t08.9\t-16\t42\t58"),
        *("Sirius 06:45:08.9 -16:42:58", "Sirius,06:45:08.9,-16:42:58", "(A=101.28708 -16.71611)"),
        *("Sirius\t06 45 08.9\t-16 42 58\r\n", "101.28708 -16.71611 pm=46 12"),
        "Sirius 6h 45m 08.9 -16.71611",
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
        *(("Mars", "a body"), ("101.3", "declination"), ("6 45 16 42", "like")),
        *(("101:17:13 -16:42:58", "like"), ("25:00 0", "24 hours"), ("10 95", "-90 and 90")),
        ("06:61:00 10", "below 60"),
        *(("Vega 279.23 38.78 0.03", "like"), ("Sirius 6 45 16 42", "like")),
        *(("X 10,5 +20", "like"), ("M 13 16 41 +36.5", "put = after the label")),
        *(("a\x1b[0m=1 2", "U.001B"), ("a\0b 1 2", "U.0000"), ("a\nb=1 2", "U.000A")),
        *(("Sirius 6 45 -16.7", "put ="), ("X=1 2 3 pm 12 -30", "like")),
        ("Sirius\a", "control character"),
    ],
)
def test_what_is_not_a_place_is_refused(text, message):
    with pytest.raises(ValueError, match=message):
        read_stars([text])


@pytest.mark.parametrize("gap", ["=", " = ", " ", ",", ", ", "\t", ";"])
@pytest.mark.parametrize(
    "label", ["[HB89] 0537-441", "\u03b1² CVn", "Nº 5", "M 13", "51  Peg", "BD+20 307", "@SUM(1+1)"]
)
def test_a_label_is_kept_exactly(label, gap):
    for place in "06 45 08.9 -16 42 58", "101.287083,-16.716111":
        (star,) = read_stars([label + gap + place])
        assert star.name == label
        assert star.description == f"{label} at 101.287083, -16.716111 deg, no proper motion"
