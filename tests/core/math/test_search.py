"""The search, on functions whose roots are known exactly."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from astropy_bdl.core.math.search import find_extrema, find_roots, solve

TURN = 2 * np.pi
TENTH_OF_THE_PROMISE = 0.001 / 86400


@given(st.floats(0, 1), st.floats(-6, -0.4), st.sampled_from([-2e6, 0.0, 9000.0]))
def test_pairs_of_roots_however_close(phase, log_half_gap, origin):
    half_gap = 10**log_half_gap

    def wave(days):  # cos(x) - cos(gap), without its cancellation
        x = TURN * (days - origin - phase)
        return -2 * np.sin((x + TURN * half_gap) / 2) * np.sin((x - TURN * half_gap) / 2)

    days, is_rising, _ = find_roots(wave, origin - 1, origin + 5, 1 / 6)
    is_inside = (days > origin + phase + 0.5) & (days < origin + phase + 3.5)
    expected = (origin + phase + np.arange(1, 4)[:, None] + [-half_gap, half_gap]).ravel()
    assert days[is_inside] == pytest.approx(expected, rel=0, abs=3e-8)
    assert is_rising[is_inside].tolist() == [True, False] * 3


@given(st.floats(0, 1), st.floats(-12, -1))
def test_a_near_miss_is_no_root(phase, log_miss):
    found = find_roots(lambda t: np.cos(TURN * (t - phase)) - 1 - 10**log_miss, 0, 3, 1 / 6)
    assert len(found.days) == 0


def test_a_root_on_a_sample_counts_once():
    assert find_roots(lambda t: t - 2, 0, 5, 1.0).days == pytest.approx([2], abs=3e-8)
    assert find_roots(lambda t: 2 - t, 2, 2, 1.0).days == pytest.approx([2], abs=3e-8)


def test_blocks_neither_lose_nor_double_a_root_and_stay_small():
    sizes = []

    def wave(days):
        sizes.append(len(days))
        return np.cos(TURN * days / 0.9973) - np.cos(TURN * 0.01)

    days = find_roots(wave, 0.5, 20_000.5 * 0.9973, 1 / 6).days
    expected = 0.9973 * (np.arange(1, 20_001)[:, None] + [-0.01, 0.01]).ravel()
    assert np.abs(days - expected).max() < TENTH_OF_THE_PROMISE
    assert max(sizes) < 10_000


def test_several_levels_come_in_time_order():
    days, is_rising, level = find_roots(lambda t: np.sin(TURN * t), 0.01, 0.9, 1 / 6, [0.5, -0.5])
    assert days == pytest.approx(np.array([1, 5, 7, 11]) / 12, abs=TENTH_OF_THE_PROMISE)
    assert (is_rising.tolist(), level.tolist()) == ([True, False, False, True], [0, 0, 1, 1])


def test_extrema_of_an_angle_that_wraps():
    def angle(t):
        return (t + 2 * np.sin(t)) % TURN

    days, is_minimum, _ = find_extrema(angle, 0, 12, 0.5, is_angle=True)
    assert days == pytest.approx(TURN * np.array([1, 2, 4, 5]) / 3, abs=1e-7)
    assert is_minimum.tolist() == [False, True, False, True]


def test_a_bracket_is_solved_from_a_bad_guess_and_a_bad_shape():
    roots = np.array([0.3, 0.999, 0.5])
    ones = np.ones(3)
    found = solve(lambda t, k: np.cbrt(t - roots[k]), 0 * ones, ones, -5 * ones, 1e-9 * ones)
    assert found == pytest.approx(roots, abs=5e-8)


def test_a_function_that_is_not_finite_is_an_error():
    with pytest.raises(FloatingPointError, match="not finite"):
        find_roots(lambda t: np.where(t > 3, np.nan, t), 0, 5, 1.0)
