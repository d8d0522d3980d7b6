"""The search, on functions whose roots are known exactly."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from astropy_bdl.core.math.search import (
    find_extrema,
    find_member_extrema,
    find_member_roots,
    find_roots,
    solve,
)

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


def test_members_have_the_roots_that_each_has_alone_in_small_blocks():
    phases, gaps = np.random.default_rng(0).uniform([[0], [-5]], [[1], [-0.5]], (2, 3000))
    sizes = []

    def waves(days, members):
        sizes.append(np.broadcast(days, members).size)
        return np.cos(TURN * (days - phases[members])) - np.cos(TURN * 10 ** gaps[members])

    found = find_member_roots(waves, 3000, -1, 3, 1 / 6)
    assert np.all(np.diff(found.days) >= 0)
    assert max(sizes) < 20_000
    offsets = found.days - phases[found.member]
    is_first = np.abs(offsets) < 0.5
    assert np.bincount(found.member[is_first]).tolist() == [2] * 3000
    expected = np.where(found.is_rising, -1, 1) * 10 ** gaps[found.member]
    assert offsets[is_first] == pytest.approx(expected[is_first], rel=0, abs=3e-8)

    peaks = find_member_extrema(waves, 5, 0, 0.99, 1 / 6)
    peaks = peaks.select(~peaks.is_rising)
    assert peaks.days[np.argsort(peaks.member)] == pytest.approx(phases[:5], abs=3e-8)
    assert len(find_member_roots(waves, 0, 0, 1, 1 / 6).member) == 0


@given(st.floats(0, 4), st.floats(-4, 0))
def test_steps_shrink_for_a_body_that_rushes_past(day, log_width):
    width = 10**log_width

    def pace(days):
        return np.hypot(days - day, width)

    def wave(days):
        return np.cos(4 * np.arctan((days - day) / width))

    roots = day + width * np.tan(TURN / 16 * np.array([-3, -1, 1, 3]))
    assert find_roots(wave, -20, 20, 4.0, pace=pace).days == pytest.approx(roots, abs=3e-8)
    turns = find_extrema(wave, -20, 20, 4.0, pace=pace).days
    assert turns == pytest.approx(day + width * np.array([-1, 0, 1]), abs=1e-6 * width + 3e-8)


def test_with_a_pace_a_member_is_searched_until_it_is_lost():
    def waves(days, members):
        return np.where((days > 2.0001) & (members == 1), np.nan, np.sin(TURN * (days - 1e-5)))

    found = find_member_roots(waves, 2, 0.1, 3.2, 1 / 6, pace=lambda t, k: 9 + 0 * t * k)
    assert np.bincount(found.member[found.days > 0.1]).tolist() == [6, 4]
