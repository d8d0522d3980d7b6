"""Where comets and asteroids are. Members are flat indices, and days are TDB from J2000."""

import threading
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..ephemeris.orbits import Ephemeris
from ..math.dates import DATES_PER_BLOCK, Dates
from . import integrator, planets
from .mishaps import Approach, Impact, Leg, Mishaps
from .orbits import Orbits
from .store import MOST_PIECES, Report, Shelf

_MEMBERS_PER_SHELF = 4096


class Motions:
    """The paths of some orbits about the Sun, integrated as far as they are asked for."""

    def __init__(self, orbits: Orbits) -> None:
        self.orbits = orbits
        self._lock = threading.Lock()
        self._mishaps = Mishaps(orbits)
        self._shelves: dict[int, Shelf] = {}  # the one that was used last comes last
        # How far each leg has been followed, as `Shelf` counts legs and days.
        self._reached = np.outer(orbits.epoch, (1, -1)).ravel()
        self._reached[::2] -= 1e-9  # the epoch itself is on the first piece after it

    def heliocentric(self, members: np.ndarray, tdb: Dates) -> np.ndarray:
        """Return states on ICRS axes, in au and au/day. Either argument may have length 1."""
        dates = tdb
        if len(members) != len(tdb):
            members, whole, fraction = np.broadcast_arrays(members, tdb.whole, tdb.fraction)
            dates = Dates(whole, fraction)
        is_perturbed = self.orbits.is_perturbed[members]
        if len(members) and is_perturbed.all():
            return self.integrated(members, dates) - planets.sun(tdb)
        states = np.empty((len(members), 6))
        states[~is_perturbed] = self.orbits.conic(members[~is_perturbed], dates.days[~is_perturbed])
        if is_perturbed.any():
            states[is_perturbed] = self.heliocentric(members[is_perturbed], dates[is_perturbed])
        return states

    def integrated(
        self, members: np.ndarray, tdb: Dates, report: Report | None = None
    ) -> np.ndarray:
        """Return the states of perturbed members about the planets' barycentre."""
        states = np.empty((len(members), 6))
        for number, rows in self._blocks(members, tdb):
            with self._lock:
                shelf = self._shelves.pop(number, None)
                shelf = shelf or Shelf(self.orbits, self._mishaps, self._reached)
                self._shelves[number] = shelf
                states[rows] = shelf.states(members[rows], tdb[rows], report)
                excess = sum(len(other.pieces) for other in self._shelves.values()) - MOST_PIECES
                for other in self._shelves.values():
                    if excess > 0 and other is not shelf:
                        excess -= len(other.pieces)
                        other.forget_pieces()
        return states

    def _blocks(self, members: np.ndarray, tdb: Dates) -> Iterator[tuple[int, slice | np.ndarray]]:
        """Yield a shelf's number and some of its rows, working away from the epochs."""
        if len(self.orbits) <= _MEMBERS_PER_SHELF and len(members) <= DATES_PER_BLOCK:
            yield 0, slice(None)
            return
        numbers = members // _MEMBERS_PER_SHELF
        order = np.lexsort((np.abs(tdb.days - self.orbits.epoch[members]), numbers))
        for rows in np.split(order, np.flatnonzero(np.diff(numbers[order])) + 1):
            for first in range(0, len(rows), DATES_PER_BLOCK):
                yield int(numbers[rows[0]]), rows[first : first + DATES_PER_BLOCK]

    def journey(self, first: np.ndarray, last: np.ndarray) -> "Journey":
        """Return what is still to be integrated for each member to be known between two days."""
        ends = np.column_stack([last, -first])
        with self._lock:
            to_go = ends - self._reached.reshape(-1, 2)
        rows, is_before = ((to_go > 0) & self.orbits.is_perturbed[:, None]).nonzero()
        days = ends[rows, is_before] * (1 - 2 * is_before)
        return Journey(self, rows, days, to_go[rows, is_before])

    def mishaps(self) -> tuple[dict[Leg, Impact], dict[Leg, Approach]]:
        """Return the impacts and the close approaches on the paths as far as they are known."""
        with self._lock:
            return dict(self._mishaps.impacts), dict(self._mishaps.approaches)

    def lifetimes(self) -> tuple[np.ndarray, np.ndarray]:
        """Return the days between which each member is not known to have hit anything."""
        limits = {sign: np.full(len(self.orbits), sign * np.inf) for sign in (-1, 1)}
        for (member, sign), impact in self.mishaps()[0].items():
            limits[sign][member] = impact.day
        # One that begins inside a body never exists, whichever way it was followed.
        is_unborn = (limits[-1] == self.orbits.epoch) | (limits[1] == self.orbits.epoch)
        limits[-1][is_unborn] = limits[1][is_unborn] = self.orbits.epoch[is_unborn]
        return limits[-1], limits[1]


@dataclass(frozen=True, eq=False)
class Journey:
    """Members, the days that they must reach, and how many days they are short of them."""

    motions: Motions
    members: np.ndarray
    days: np.ndarray
    to_go: np.ndarray

    @property
    def seconds(self) -> float:
        """About how long it will take."""
        if not len(self.members):
            return 0.0
        return integrator.seconds_needed(self.motions.orbits, self.members, self.to_go)

    def make(self, report: Report | None = None) -> None:
        """Integrate the paths."""
        for first in range(0, len(self.members), 4 * DATES_PER_BLOCK):
            rows = slice(first, first + 4 * DATES_PER_BLOCK)
            self.motions.integrated(self.members[rows], Dates.from_days(self.days[rows]), report)


class Paths:
    """Small bodies beside the Sun of an ephemeris. After an impact, a path goes straight on."""

    def __init__(self, motions: Motions, ephemeris: Ephemeris) -> None:
        self._motions, self._ephemeris = motions, ephemeris
        self.heliocentric = motions.heliocentric
        self.magnitude = motions.orbits.magnitude

    def barycentric(self, members: np.ndarray, tdb: Dates) -> np.ndarray:
        """Return states on ICRS axes, in au and au/day. Either argument may have length 1."""
        return self.heliocentric(members, tdb) + self._ephemeris.barycentric("sun", tdb)

    def lifetimes(self, first_day: float, last_day: float) -> tuple[np.ndarray, np.ndarray]:
        """Return the days between which each member exists, looking at least over a span."""
        count = len(self._motions.orbits)
        span = np.full(count, first_day), np.full(count, last_day)
        self._motions.journey(*span).make()
        return self._motions.lifetimes()
