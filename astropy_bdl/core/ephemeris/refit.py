"""The default ephemeris: DE440 from 1550 to 2650, and what was fitted to DE431 at other dates."""

from functools import cached_property

import numpy as np

from ..math.dates import DateFunction, Dates
from ..math.pieces import Pieces
from ..theories.mean_elements import EMB
from . import corrected
from .orbits import Ephemeris, Snapshot

# Tabulated at every date, about the barycentre: about the Sun they would share its wobble.
BARYCENTRIC = ("sun", "jupiter", "saturn", "uranus", "neptune", "pluto")
MOON_SHARE = 1 / (1 + 81.30056822149722)  # of the mass of the Earth and Moon, in DE440
# How long a gap at an end of DE440 takes to close. These are whole records of a kernel.
_MOON_JOIN_DAYS, _JOIN_DAYS = 32, 128


class Motion:
    """A body's state about its centre, with no step in position or velocity at DE440's ends."""

    def __init__(self, body: str) -> None:
        self._body = body
        self._near = Pieces("de440", body)
        self._join_days = _MOON_JOIN_DAYS if body == "moon" else _JOIN_DAYS

    @cached_property
    def _far(self) -> DateFunction:
        if self._body in BARYCENTRIC:
            return Pieces("de431", self._body)
        return corrected.moon() if self._body == "moon" else corrected.planet(self._body)

    def __call__(self, dates: Dates) -> np.ndarray:
        """Return the state on ICRS axes, in au and au/day."""
        state = self._near.if_covered(dates)
        if state is not None:
            return state
        days = dates.days
        outside_by = np.maximum(self._near.first_day - days, days - self._near.last_day)
        if outside_by.min() >= self._join_days:
            return self._far(dates)
        is_near = outside_by <= 0
        state = np.empty((len(dates), 6))
        state[is_near], state[~is_near] = self._near(dates[is_near]), self._far(dates[~is_near])
        for edge, sign in ((self._near.first_day, -1), (self._near.last_day, 1)):
            rows = (sign * (days - edge) > 0) & (outside_by < self._join_days)
            if rows.any():
                state[rows] += self._join(edge, sign * self._join_days, dates[rows])
        return state

    def _join(self, edge: float, days: int, dates: Dates) -> np.ndarray:
        """Return the cubic that is the gap at `edge`, and nothing `days` later, with its rate."""
        at_edge = Dates.from_days(np.array([edge]))
        gap, rate = (self._near(at_edge) - self._far(at_edge)).reshape(2, 3)
        x = ((dates.whole - edge + dates.fraction) / days)[:, None]
        position = (1 - x) ** 2 * ((1 + 2 * x) * gap + x * days * rate)
        velocity = (1 - x) * ((1 - 3 * x) * rate - 6 * x / days * gap)
        return np.hstack([position, velocity])


class Refit(Ephemeris):
    """An ephemeris with no motion for the Earth, and with the outer planets' barycentric."""

    def at(self, dates: Dates) -> Snapshot:
        """Return the solar system at some dates, to ask about several bodies."""
        return _RefitSnapshot(self, dates)


class _RefitSnapshot(Snapshot):
    def orbit(self, body: str) -> np.ndarray:
        if body == "earth":
            return self._motion(EMB) - MOON_SHARE * self._motion("moon")
        if body in BARYCENTRIC and body != "sun":
            return self._motion(body) - self._motion("sun")
        return self._motion(body)

    def barycentric(self, body: str) -> np.ndarray:
        return self._motion(body) if body in BARYCENTRIC else super().barycentric(body)
