import erfa
import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal
from skyfield.timelib import compute_calendar_date

from astropy_bdl.core.earth.calendars import CALENDARS, from_day_number, to_day_number


def test_gregorian_days_are_erfas():
    numbers = np.arange(0, 5_000_000, 7)
    assert_array_equal(from_day_number(numbers, "gregorian"), erfa.jd2cal(numbers, 0)[:3])


def test_the_reform_and_julian_days_are_skyfields():
    numbers = np.append(np.arange(-1_000_000, 3_000_000, 11), 2299150 + np.arange(20))
    assert_array_equal(from_day_number(numbers, "auto"), compute_calendar_date(numbers, 2299161))


@given(st.integers(-1_300_000, 6_000_000), st.sampled_from(CALENDARS))
def test_there_and_back(number, calendar):
    assert to_day_number(*map(int, from_day_number(np.array(number), calendar)), calendar) == number
