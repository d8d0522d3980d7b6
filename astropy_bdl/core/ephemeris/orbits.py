"""An ephemeris: the state of each body on ICRS axes, in au and au/day."""

from collections.abc import Callable

import numpy as np

from ..math.dates import DateFunction, Dates
from ..math.segments import Grid, Interpolated
from ..math.series import PoissonSeries, Terms
from ..math.vectors import rotate_state
from ..theories.axes import DYNAMICAL_ECLIPTIC

# Each keeps the interpolation error under 0.01 mas as seen from the Earth.
PLANET_GRID = Grid(days=32, coefficients=32)
MOON_GRID = Grid(days=32, coefficients=52)


class Ephemeris:
    """Orbits that are built on first use.

    ``make_orbit(body)`` gives the Sun about the barycentre, the Moon about the Earth, and every
    other body about the Sun.
    """

    def __init__(
        self,
        span: tuple[int, int],
        bodies: tuple[str, ...],
        make_orbit: Callable[[str], DateFunction],
    ) -> None:
        self.span = span
        self.bodies = bodies
        self._make_orbit = make_orbit
        self._orbits: dict[str, DateFunction] = {}

    def span_of(self, body: str) -> tuple[int, int]:
        """Return the first and the last year for which a body's positions hold."""
        return self.span

    def orbit(self, body: str, dates: Dates) -> np.ndarray:
        """Return a body's state relative to its primary."""
        if body not in self._orbits:
            self._orbits[body] = self._make_orbit(body)
        return self._orbits[body](dates)

    def at(self, dates: Dates) -> "Snapshot":
        """Return the solar system at some dates, to ask about several bodies."""
        return Snapshot(self, dates)

    def barycentric(self, body: str, dates: Dates) -> np.ndarray:
        """Return a body's state relative to the barycentre of the solar system."""
        return self.at(dates).barycentric(body)


class Snapshot:
    """The bodies at some dates. Each orbit is evaluated once; do not write to the results."""

    def __init__(self, ephemeris: Ephemeris, dates: Dates) -> None:
        self._ephemeris, self._dates = ephemeris, dates
        self._orbits: dict[str, np.ndarray] = {}

    def _orbit(self, body: str) -> np.ndarray:
        if body not in self._orbits:
            self._orbits[body] = self._ephemeris.orbit(body, self._dates)
        return self._orbits[body]

    def barycentric(self, body: str) -> np.ndarray:
        """Return a body's state relative to the barycentre of the solar system."""
        if body == "sun":
            return self._orbit(body)
        return self.barycentric("earth" if body == "moon" else "sun") + self._orbit(body)

    def geocentric_moon(self) -> np.ndarray:
        """Return the Moon's state relative to the Earth, without the rounding of a difference."""
        return self._orbit("moon")


def from_ecliptic(state: np.ndarray) -> np.ndarray:
    """Turn a state from the dynamical ecliptic to ICRS axes."""
    return (state.reshape(-1, 3) @ DYNAMICAL_ECLIPTIC).reshape(-1, 6)


def from_moving_axes(state: np.ndarray, axes: DateFunction, dates: Dates) -> np.ndarray:
    """Turn a state from axes of date to ICRS axes."""
    return rotate_state(axes(dates).swapaxes(1, 2), state)


def series_orbit(terms: Terms) -> Interpolated:
    """Return the orbit that rectangular series on the dynamical ecliptic describe."""
    series = PoissonSeries(terms)
    return Interpolated(lambda dates: from_ecliptic(series(dates)), PLANET_GRID)
