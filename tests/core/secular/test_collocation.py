import numpy as np
import pytest
from numpy.testing import assert_allclose

from astropy_bdl.core.secular.collocation import Nodes, Piece, Trajectory
from astropy_bdl.core.secular.frequencies import strongest_line
from astropy_bdl.core.secular.planets import RunawayError

NODES = Nodes(20)


def solution_of(rate):
    def solve(start, length, state):
        found = NODES.iterate(lambda values: length * rate(values), state, 1e-12)
        return found and Piece(start, length, NODES.series(found[0]), found[1])

    return Trajectory(solve, np.array([1 + 0j]), "it bursts")


@pytest.mark.parametrize("frequency", [1e-5, 6e-4])  # whole blocks, and halved ones
def test_a_rotation_is_followed_both_ways(frequency):
    years = np.random.default_rng(0).uniform(-1e5, 1e5, 50_000)
    years[:3] = 0, 25_000, -100_000
    (found,) = solution_of(lambda u: 1j * frequency * u)(years, [0])
    assert_allclose(found, np.exp(1j * frequency * years), atol=1e-10)


def test_a_pole_is_an_error_that_spares_the_dates_before_it():
    solution = solution_of(lambda u: u * u / 61_000)
    for _ in range(2):
        with pytest.raises(RunawayError, match=r"runs away: it bursts about \+(59|62),"):
            solution(np.array([1e5]), [0])
        assert solution(np.array([30_500.0]), [0]).item() == pytest.approx(2)


def test_the_strongest_line_is_found_between_the_bins():
    years = np.linspace(0, -1e6, 500)
    signal = np.exp(-1.2345e-4j * years) + 0.7 * np.exp(3e-4j * years)
    assert strongest_line(years, signal) == pytest.approx(-1.2345e-4, rel=1e-5)
