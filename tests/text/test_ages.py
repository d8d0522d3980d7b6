import pytest
from hypothesis import given
from hypothesis import strategies as st

from astropy_bdl._text.ages import read_age, read_duration


@pytest.mark.parametrize(
    ("text", "years", "words"),
    [
        ("21ka", -21_050, "21 kyr before 1950"),
        ("21 kyr BP", -21_050, "21 kyr before 1950"),
        ("21\N{NO-BREAK SPACE}cal ka B.P.", -21_050, "21 kyr before 1950"),
        ("21000 BP", -21_050, "21 kyr before 1950"),
        ("2.58 Ma", -2_580_050, "2.58 Myr before 1950"),
        ("0ka", -50, "1950"),
        ("11700 b2k", -11_700, "11.7 kyr before J2000"),
        ("-1Myr", -1e6, "1 Myr before J2000"),
        ("\N{MINUS SIGN}8e2 kyr", -8e5, "800 kyr before J2000"),
        ("+500 years", 500, "500 yr after J2000"),
        ("50kyr", 50_000, "50 kyr after J2000"),
        ("-0", 0, "J2000"),
    ],
)
def test_an_age_and_its_zero(text, years, words):
    age = read_age("--start", text)
    assert (age.years, str(age)) == (years, words)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("-21ka", "has no sign"),
        ("+21 kyr BP", "has no sign"),
        ("-21000", "has no unit"),
        ("1,500 ka", "without commas"),
        ("2026-12-21", "Cannot read --start '2026-12-21': write -21kyr"),
        ("21 14C ka BP", "Cannot read"),
        ("nan kyr", "Cannot read"),
        ("", "Cannot read"),
    ],
)
def test_what_could_mean_two_things_is_refused(text, message):
    with pytest.raises(ValueError, match=message):
        read_age("--start", text)


@pytest.mark.parametrize("text", ["0kyr", "-1kyr", "1000", "1 kyr BP", "1d"])
def test_a_step_is_a_positive_duration(text):
    with pytest.raises(ValueError, match="positive duration"):
        read_duration("--step", text)


@given(st.integers(1, 50_000_000))
def test_the_units_agree(years):
    for text in (f"{years}yr", f"{years / 1e3} ka", f"{years / 1e6:.6f}Myr"):
        assert read_duration("--step", text) == years
