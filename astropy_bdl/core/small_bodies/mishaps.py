"""What ends a path, or makes it doubtful: impacts, and close approaches that magnify errors."""

from typing import NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import chebvander

from . import conics
from .collocation import FRACTIONS, NODES, TO_SERIES, WEIGHTS, Piece, Solution
from .conics import SUN_GM
from .forces import dot
from .orbits import Orbits
from .planets import GM, PLUTO, RADII, SUN

# A path is doubtful once the planets seem to have multiplied an error of position this many times.
# After a slow pass of Jupiter the truth can be twice the estimate.
MAGNIFICATION = 4.0
_CLOSE_TIDE = 0.1  # of the Sun's; a pass counts while a planet's tide is stronger
_STRAIGHT_DAYS = 100.0  # about a radian of a near-Earth orbit
_DENSE = np.linspace(0, 1, 1025)
_TO_DENSE = chebvander(2 * _DENSE - 1, NODES - 1) @ TO_SERIES

Leg = tuple[int, int]  # a member, and 1 for its path after the epoch or -1 for that before


class Impact(NamedTuple):
    """The end of a path. `body` is None if the forces grew too violent to follow."""

    day: float
    body: int | None


class Approach(NamedTuple):
    """The strongest pull of a planet on a path, and the day from which the path is doubtful."""

    day: float
    body: int
    distance: float
    doubtful_from: float

    @property
    def tide(self) -> float:
        """The planet's GM over the cube of the distance."""
        return GM[self.body] / self.distance**3


class Mishaps:
    """The impacts and approaches found so far. Finding one again changes nothing."""

    def __init__(self, orbits: Orbits) -> None:
        self.impacts: dict[Leg, Impact] = {}
        self.approaches: dict[Leg, Approach] = {}
        (members,) = (~orbits.is_perturbed & (orbits.q < RADII[SUN])).nonzero()
        if len(members):
            for sign, days in zip((-1, 1), _days_in_the_sun(orbits[members]), strict=True):
                for member, day in zip(members.tolist(), days.tolist(), strict=True):
                    if np.isfinite(day):
                        self.impacts[member, sign] = Impact(day, SUN)

    def inspect(
        self,
        piece: Piece,
        solution: Solution,
        members: np.ndarray,
        is_pluto: np.ndarray,
        shear: np.ndarray,
    ) -> np.ndarray:
        """Note what befell some paths in a piece, and return which of them ended.

        `shear` is the change of velocity that the approaches so far make for each au by which the
        path is displaced. It is brought up to date.
        """
        heliocentric = solution.position - piece.field.sun
        square = dot(heliocentric, heliocentric)[:, 0]
        is_close = solution.tide**2 * square**3 > (_CLOSE_TIDE * SUN_GM) ** 2
        shear += abs(piece.length) * (WEIGHTS @ (solution.tide * is_close))
        has_ended = np.zeros(len(members), bool)
        is_near = is_close.any(axis=0)
        for row in (is_near | (square.min(axis=0) < 4 * RADII[SUN] ** 2)).nonzero()[0]:
            leg = int(members[row]), 1 if piece.length > 0 else -1
            offsets = piece.field.offsets(solution.position[..., row, None])[..., 0]
            distances = np.linalg.norm(offsets, axis=2)
            if is_pluto[row]:
                distances[:, PLUTO] = np.inf
            for body in (distances.min(axis=0) < 2 * RADII).nonzero()[0].tolist():
                heights = np.linalg.norm(_TO_DENSE @ offsets[:, body], axis=1) - RADII[body]
                if heights.min() < 0:
                    day = piece.start + piece.length * _first_zero(heights)
                    self.impacts[leg], has_ended[row] = Impact(day, body), True
            if is_near[row]:
                self._note_approach(leg, piece, distances, shear[row])
        return has_ended

    def _note_approach(self, leg: Leg, piece: Piece, distances: np.ndarray, shear: float) -> None:
        sign, tides = leg[1], GM[1:] / distances[:, 1:] ** 3
        node, planet = divmod(int(tides.argmax()), tides.shape[1])
        day = piece.start + piece.length * FRACTIONS[node]
        # A change of velocity moves a body straight off, and later about three times as fast.
        straight = MAGNIFICATION / shear
        doubtful_from = day + sign * max(straight / 3, min(straight, _STRAIGHT_DAYS))
        new = Approach(day, planet + 1, distances[node, planet + 1], doubtful_from)
        old = self.approaches.setdefault(leg, new)
        if sign * day < sign * old.doubtful_from:
            strongest = new if new.tide > old.tide else old
            soonest = sign * min(sign * old.doubtful_from, sign * doubtful_from)
            self.approaches[leg] = strongest._replace(doubtful_from=soonest)

    def give_up(self, leg: Leg, piece: Piece, heliocentric: np.ndarray) -> None:
        """End a path that even the shortest piece cannot follow."""
        places = piece.field.places[0]
        radii = np.linalg.norm(heliocentric + places[SUN] - places, axis=1) / RADII
        self.impacts[leg] = Impact(piece.start, int(radii.argmin()) if radii.min() < 1 else None)


def _first_zero(heights: np.ndarray) -> float:
    """Return the fraction of a piece at which heights first fall below zero."""
    below = int((heights < 0).argmax())
    return (
        float(np.interp(0, heights[[below, below - 1]], _DENSE[[below, below - 1]])) if below else 0
    )


def _days_in_the_sun(orbits: Orbits) -> tuple[np.ndarray, np.ndarray]:
    """Return when conics that cut the Sun last left it and next enter it, from their epochs.

    One without an epoch is taken to be on its way in.
    """
    q, e, period = orbits.q, orbits.e, conics.period(orbits.q, orbits.e)
    cosine = (q * (1 + e) / RADII[SUN] - 1) / np.maximum(e, 1e-100)
    inside = conics.days_to_true_anomaly(q, e, np.arccos(np.clip(cosine, -1, 1)))
    epoch = np.where(np.isnan(orbits.epoch), orbits.periapsis - inside - 1e-6, orbits.epoch)
    since = conics.since_nearest_periapsis(q, e, epoch - orbits.periapsis)
    left = epoch - since + inside - np.where(since > -inside, 0, period)
    enters = epoch - since - inside + np.where(since < inside, 0, period)
    return np.minimum(left, epoch), np.maximum(enters, epoch)
