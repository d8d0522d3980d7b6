"""Comets and asteroids as a target. States are barycentric, on ICRS axes, in au and au/day."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ..math.dates import Dates

if TYPE_CHECKING:  # the frames import this module, and need no integrator
    from ..small_bodies.paths import Paths


@dataclass(frozen=True, eq=False)
class Tangents:
    """Straight paths with these states at `tdb`, which touch the true ones where the light left.

    That was `delay` days before `tdb`, and the true paths then had the acceleration `pull`.
    """

    tdb: Dates
    states: np.ndarray
    delay: np.ndarray
    pull: np.ndarray

    def at(self, tdb: Dates) -> np.ndarray:
        """Return the states a moment from their own dates."""
        velocity = self.states[..., 3:]
        position = self.states[..., :3] + tdb.since(self.tdb)[:, None] * velocity
        return np.concatenate([position, velocity], axis=-1)

    def bend(self, tdb: Dates, delay: np.ndarray) -> np.ndarray:
        """Return how far the true paths are from these, so many days before some dates."""
        days = tdb.since(self.tdb) + self.delay - delay
        return (days * days / 2)[..., None] * self.pull


@dataclass(frozen=True, eq=False)
class Swarm:
    """Some members of `paths`, whose array broadcasts against the dates.

    With `tangents` it serves only near their dates, and never asks for the paths again.
    """

    paths: "Paths"
    members: np.ndarray
    tangents: Tangents | None = None

    def __getitem__(self, rows: slice | np.ndarray) -> "Swarm":
        """Pick members by their flat index."""
        return Swarm(self.paths, self.members.reshape(-1)[rows])

    def barycentric(self, tdb: Dates, earlier: np.ndarray | None = None) -> np.ndarray:
        """Return the states at some dates, or for each member so many days earlier."""
        if earlier is None and len(tdb) == 1:  # they then share the Sun
            members, dates = self.members.reshape(self.members.shape or (1,)), tdb
        else:
            fraction = tdb.fraction if earlier is None else tdb.fraction - earlier
            members, whole, fraction = np.broadcast_arrays(self.members, tdb.whole, fraction)
            dates = Dates(whole.ravel(), fraction.ravel())
        if not members.size:
            return np.empty((*members.shape, 6))
        return self.paths.barycentric(members.ravel(), dates).reshape(*members.shape, 6)

    def magnitude(
        self, sun_distance: np.ndarray, distance: np.ndarray, phase_angle: np.ndarray
    ) -> np.ndarray:
        """Return it by each member's own law; NaN without one."""
        arrays = np.broadcast_arrays(self.members, sun_distance, distance, phase_angle)
        return self.paths.magnitude(*(array.ravel() for array in arrays)).reshape(arrays[0].shape)
