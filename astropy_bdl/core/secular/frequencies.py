"""The fundamental frequencies g and s: the strongest line in each proper mode."""

from itertools import permutations

import numpy as np

from .collocation import Trajectory
from .orbits import Modes
from .planets import VARIABLES

# As for the inner planets in Laskar et al. (2004). They are chaotic, so the span matters.
SPAN_YEARS = -20e6
_SAMPLES_PER_TURN = 8  # of the fastest mode
_FEWEST_SAMPLES = 256  # for planets so light that nothing turns


def frequencies(modes: Modes, orbits: Trajectory) -> np.ndarray:
    """Return g1 to g8 and s1 to s8 as two rows, in radians per year."""
    turns = abs(SPAN_YEARS) * np.abs(modes.frequencies).max() / (2 * np.pi)
    years = np.linspace(0, SPAN_YEARS, max(int(_SAMPLES_PER_TURN * turns), _FEWEST_SAMPLES))
    amplitudes = modes.from_state @ orbits(years, list(range(VARIABLES)))
    lines = np.array([strongest_line(years, amplitude) for amplitude in amplitudes])
    shares = modes.shapes * modes.from_state.T  # of each variable in each mode
    return np.array([lines[kind::2][_by_planet(shares[kind::2, kind::2])] for kind in (0, 1)])


def strongest_line(years: np.ndarray, signal: np.ndarray) -> float:
    """Return the frequency at which the spectrum of even samples peaks, under Hann's window."""
    windowed = signal * np.hanning(len(signal))
    padded = 4 * len(signal)
    grid = 2 * np.pi * np.fft.fftfreq(padded, years[1] - years[0])
    peak, step = grid[np.abs(np.fft.fft(windowed, padded)).argmax()], grid[1]
    for _ in range(4):
        trials = peak + step * np.array([-1, 0, 1])
        before, middle, after = np.abs(np.exp(-1j * np.outer(trials, years)) @ windowed)
        peak += step * (before - after) / (2 * (before - 2 * middle + after))
        step /= 8
    return float(peak)


def _by_planet(shares: np.ndarray) -> np.ndarray:
    """Give each planet one mode, so that together they hold the most. This is Laskar's order."""
    planets = np.arange(len(shares))
    choices = np.array(list(permutations(planets.tolist())))
    return choices[shares[planets, choices].sum(axis=1).argmax()]
