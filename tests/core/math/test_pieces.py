import erfa
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from astropy_bdl.core.math.dates import Dates
from astropy_bdl.core.math.pieces import Pieces, pack, unpack


@given(st.lists(st.integers(-(2**61), 2**61), min_size=1))
def test_packing_loses_nothing(numbers):
    assert_array_equal(unpack(pack(np.array(numbers))), numbers)


@given(st.floats(-1e5, 1e5), st.sampled_from([1, 300, 3e4]), st.sampled_from([2, 30, 100, 1500]))
def test_a_date_gives_the_same_state_in_any_company(start, length, count):
    moon = Pieces("de440", "moon")
    dates = Dates.from_days(start + np.linspace(0, length, count))
    rows = np.unique(np.linspace(0, count - 1, 7).astype(int))
    alone = np.vstack([moon(dates[row : row + 1]) for row in rows])
    assert_allclose(moon(dates)[rows], alone, rtol=0, atol=1e-4 / erfa.DAU)


@pytest.mark.parametrize("count", [1, 2])
def test_the_ends_are_inside_and_nothing_beyond_them(count):
    mars = Pieces("de440", "mars")
    for day, outward in ((mars.first_day, -1), (mars.last_day, 1)):
        edge = Dates.from_days(np.full(count, day))
        assert_allclose(mars(edge), mars(edge.shifted(-outward * 1e-9)), rtol=0, atol=1e-10)
        with pytest.raises(ValueError, match="only from 1550 to 2650"):
            mars(edge.shifted(outward * 1e-6))


def test_no_dates_give_no_states():
    assert Pieces("de440", "sun")(Dates.from_days(np.empty(0))).shape == (0, 6)


def test_many_scattered_dates_keep_their_order():
    saturn = Pieces("de440", "saturn")
    days = np.random.default_rng(0).uniform(-36525, 36525, 3000)
    singly = np.vstack([saturn(Dates.from_days(np.array([day]))) for day in days])
    assert_allclose(saturn(Dates.from_days(days)), singly, rtol=0, atol=1e-13)
