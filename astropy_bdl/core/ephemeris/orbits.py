"""An ephemeris: the state of each body on ICRS axes, in au and au/day."""

from collections.abc import Callable, Mapping
from functools import cache

import numpy as np
from numpy.polynomial.chebyshev import chebvander

from ..math.dates import DateFunction, Dates
from ..math.segments import Grid, Interpolated
from ..math.series import PoissonSeries, Terms
from ..math.vectors import rotate_state
from ..theories.axes import DYNAMICAL_ECLIPTIC

# Each keeps the interpolation error under 0.01 mas as seen from the Earth.
PLANET_GRID = Grid(days=32, coefficients=32)
MOON_GRID = Grid(days=32, coefficients=52)


class Ephemeris:
    """Motions that are built on first use.

    ``make_motion(body)`` gives the Sun about the barycentre, the Moon about the Earth, and every
    other body about the Sun. Every body holds within `span`, and those in `wider_spans` for longer.
    """

    def __init__(
        self,
        span: tuple[int, int],
        bodies: tuple[str, ...],
        make_motion: Callable[[str], DateFunction],
        wider_spans: Mapping[str, tuple[int, int]] | None = None,
    ) -> None:
        self.span = span
        self.bodies = bodies
        self.motion = cache(make_motion)
        self._wider_spans = wider_spans or {}

    def span_of(self, body: str) -> tuple[int, int]:
        """Return the first and the last year for which a body's positions hold."""
        return self._wider_spans.get(body, self.span)

    def at(self, dates: Dates) -> "Snapshot":
        """Return the solar system at some dates, to ask about several bodies."""
        return Snapshot(self, dates)

    def orbit(self, body: str, dates: Dates) -> np.ndarray:
        """Return a body's state relative to its primary."""
        return self.at(dates).orbit(body)

    def barycentric(self, body: str, dates: Dates) -> np.ndarray:
        """Return a body's state relative to the barycentre of the solar system."""
        return self.at(dates).barycentric(body)


class Snapshot:
    """The bodies at some dates. Each motion is evaluated once; do not write to the results."""

    def __init__(self, ephemeris: Ephemeris, dates: Dates) -> None:
        self._ephemeris, self._dates = ephemeris, dates
        self._motions: dict[str, np.ndarray] = {}

    def _motion(self, body: str) -> np.ndarray:
        if body not in self._motions:
            self._motions[body] = self._ephemeris.motion(body)(self._dates)
        return self._motions[body]

    def orbit(self, body: str) -> np.ndarray:
        """Return a body's state relative to its primary."""
        return self._motion(body)

    def barycentric(self, body: str) -> np.ndarray:
        """Return a body's state relative to the barycentre of the solar system."""
        if body == "sun":
            return self._motion(body)
        return self.barycentric("earth" if body == "moon" else "sun") + self.orbit(body)

    def geocentric_moon(self) -> np.ndarray:
        """Return the Moon's state relative to the Earth, without the rounding of a difference."""
        return self._motion("moon")


def from_ecliptic(state: np.ndarray) -> np.ndarray:
    """Turn a state from the dynamical ecliptic to ICRS axes."""
    return (state.reshape(-1, 3) @ DYNAMICAL_ECLIPTIC).reshape(-1, 6)


def from_moving_axes(state: np.ndarray, axes: DateFunction, dates: Dates) -> np.ndarray:
    """Turn a state from axes of date to ICRS axes."""
    return rotate_state(axes(dates).swapaxes(1, 2), state)


def as_published(exact: DateFunction, grid: Grid) -> Interpolated:
    """Interpolate a published theory. The slower recurrence keeps its last bits in each release."""
    return Interpolated(exact, grid, polynomials=lambda x, count: chebvander(x, count - 1))


def series_orbit(terms: Terms) -> Interpolated:
    """Return the orbit that rectangular series on the dynamical ecliptic describe."""
    series = PoissonSeries(terms)
    return as_published(lambda dates: from_ecliptic(series(dates)), PLANET_GRID)
