"""The geocentre or one site, and how closely a search must sample what it sees."""

from collections.abc import Callable
from dataclasses import dataclass

import erfa
import numpy as np

from ..earth.refraction import Air
from ..earth.rotation import EarthOrientation, Measurements, Site
from ..ephemeris.orbits import Ephemeris
from ..math.dates import Dates
from ..math.search import Function, find_extrema
from ..sky.apparent import Target
from ..sky.scene import Scene, SiteScene
from ..sky.small import Swarm
from .daily import pace_of

# Days between samples. The others must follow the Earth's monthly swing about the barycentre.
_STEPS = {"moon": 2.0, "mercury": 2.0}
_USUAL_STEP = 4.0
_STEP_AT_A_SITE = 1 / 6


def step_of(*targets: Target) -> float:
    """Return the days between samples of the targets' paths, as the geocentre sees them."""
    return min(_STEPS.get(t, _USUAL_STEP) if isinstance(t, str) else _USUAL_STEP for t in targets)


def _unmeasured() -> Measurements:
    raise AssertionError("This observer has no Earth's orientation.")


@dataclass(frozen=True)
class Observer:
    """Without a site, the geocentre. `measurements` is called only if the Earth's turn matters."""

    ephemeris: Ephemeris
    site: Site | None = None
    measurements: Callable[[], Measurements] = _unmeasured
    air: Air | None = None

    def scene(self, target: Target, days: np.ndarray) -> Scene:
        """Return a target at some days of TT from J2000, as `observe` has it."""
        tt = Dates.from_days(days)

        def earth(later: float) -> EarthOrientation:
            return self.measurements().orientation(tt.shifted(later))

        if self.site is None:
            return Scene(self.ephemeris, target, tt, earth)
        return SiteScene(self.ephemeris, target, tt, self.site, earth, self.air)

    def step(self, *targets: Target) -> float:
        """Return the days between samples of the targets' paths."""
        return step_of(*targets) if self.site is None else _STEP_AT_A_SITE

    def pace(self, *targets: Target) -> Function | None:
        """Return the days in which a small body moves by its distance from here or from the Sun."""
        if not (small := [target for target in targets if isinstance(target, Swarm)]):
            return None

        def pace(days: np.ndarray) -> np.ndarray:
            viewpoint = self.scene("sun", days).viewpoint
            return np.min([pace_of(viewpoint, swarm) for swarm in small], axis=0)

        return pace

    def separation(self, one: Target, other: Target, days: np.ndarray) -> np.ndarray:
        """Return the apparent angle between two targets."""
        scene = self.scene(one, days)
        return erfa.ufunc.sepp(scene.apparent, scene.viewpoint.apparent(other))

    def least_separations(
        self, one: Target, other: Target, first: float, last: float
    ) -> np.ndarray:
        """Return the days of every minimum of that angle."""
        # Unlike the angle, the chord's square is smooth when one target passes over the other.
        days, is_minimum, _ = find_extrema(
            lambda days: np.sin(self.separation(one, other, days) / 2) ** 2,
            first,
            last,
            self.step(one, other),
            pace=self.pace(one, other),
        )
        return days[is_minimum]
