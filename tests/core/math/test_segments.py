import erfa
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.polynomial.chebyshev import chebvander
from numpy.testing import assert_allclose

from astropy_bdl.core.ephemeris.models import EPHEMERIDES
from astropy_bdl.core.math import segments
from astropy_bdl.core.math.dates import Dates
from astropy_bdl.core.math.segments import Grid, Interpolated


def wave(dates):
    return np.sin(dates.days / 3)[:, None]


@given(st.lists(st.lists(st.floats(-40, 40), max_size=30), max_size=8))
def test_results_do_not_depend_on_the_calls_before(calls):
    function = Interpolated(wave, Grid(16, 20), columns=1)
    for days in calls:
        dates = Dates.from_days(np.array(days))
        assert_allclose(function(dates), wave(dates), rtol=0, atol=1e-12)


def test_a_tracking_loop_stops_calling_the_series():
    calls = []
    function = Interpolated(lambda d: calls.append(len(d)) or wave(d), Grid(16, 20), columns=1)
    for second in range(100):
        function(Dates.from_days(np.array([second / 86400])))
    assert len(calls) < 5


def test_the_caches_are_bounded():
    function = Interpolated(wave, Grid(1, 2), columns=1)
    function(Dates.from_days(np.arange(0, 5000, 0.25)))
    assert 0 < len(function._cache) <= segments.MAX_CACHED_SEGMENTS
    assert all(kept.base is None for kept in function._cache.values())
    for day in range(5000, 6000):
        function(Dates.from_days(np.array([day + 0.5])))
        assert max(len(function._cache), len(function._spent)) <= segments.MAX_CACHED_SEGMENTS


@given(st.integers(1, 70), st.sampled_from([0, 1, 63, 64, 200]))
def test_chebyshev_values_are_numpys(count, dates):
    x = np.linspace(-1, 1, dates)
    assert_allclose(segments.chebyshev_values(x, count), chebvander(x, count - 1), 0, 1e-12)


@pytest.mark.parametrize(
    ("ephemeris", "body"),
    [("published", "moon"), ("published", "mercury"), ("refit", "moon"), ("refit", "mercury")],
)
def test_segments_cost_under_a_hundredth_of_a_milliarcsecond(ephemeris, body):
    orbit = EPHEMERIDES[ephemeris].motion(body)
    orbit = orbit._far if ephemeris == "refit" else orbit
    starts = np.array([-2191000.0, -5000, 9850, 2191000])
    dates = Dates.from_days(np.add.outer(starts, np.linspace(0, 64, 150)).ravel())
    error = np.abs(orbit(dates) - orbit.exact(dates))
    nearest_au = 0.0024 if body == "moon" else 0.26
    assert error[:, :3].max() / nearest_au * erfa.DR2AS < 1e-5
    assert error[:, 3:].max() / erfa.DC * erfa.DR2AS < 1e-5  # through the aberration
