"""The events of the Earth's turn. Times are days of TT from J2000."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import cast

import erfa
import numpy as np

from ..earth.axis import quick_where_exact
from ..earth.rotation import Measurements, Site
from ..ephemeris.orbits import Ephemeris
from ..math.brackets import Family
from ..math.dates import DATES_PER_BLOCK, Dates, in_blocks
from ..math.search import MemberRoots, find_member_extrema, find_member_roots
from ..sky.apparent import Star, Target, Viewpoint
from ..sky.scene import SiteScene
from ..sky.small import Swarm
from .horizons import AnyHorizon, Skyline, clearance, semidiameter
from .skyline_search import find_crossings

_STEP = 1 / 6
TWILIGHTS = {"civil": -6.0, "nautical": -12.0, "astronomical": -18.0}


@dataclass(frozen=True)
class LocalSky:
    """The sky of one site at any dates, or of one site for each date."""

    ephemeris: Ephemeris
    site: Site
    measurements: Measurements

    def scene(self, target: Target, days: np.ndarray) -> SiteScene:
        """Return a target as the site sees it, without refraction."""
        tt = Dates.from_days(days)
        return SiteScene(
            self.ephemeris,
            target,
            tt,
            self.site,
            lambda later: self.measurements.orientation(tt.shifted(later), quick_where_exact),
        )


@dataclass(frozen=True)
class Watch:
    """Targets seen from sites. Member k is row ``target_rows[k]`` from site ``site_rows[k]``."""

    sky: LocalSky
    target: Target
    target_rows: np.ndarray
    site_rows: np.ndarray

    def __len__(self) -> int:
        return len(self.site_rows)

    def of_the_sun(self) -> tuple["Watch", np.ndarray]:
        """Return the Sun from each site once, and its member for each of these members."""
        rows, members = np.unique(self.site_rows, return_inverse=True)
        return replace(self, target="sun", target_rows=0 * rows, site_rows=rows), members

    @cached_property
    def heights(self) -> np.ndarray:
        """Each member's height, in metres."""
        return site_heights(self.sky.site)[self.site_rows]

    def family(self, value: Callable[[SiteScene], np.ndarray]) -> Family:
        """Return a value of the scene as a function of days and members."""
        return self._family(lambda days, members: value(self._scene(days, members)))

    def clearance(self, horizon: AnyHorizon) -> Family:
        """Return a function that is positive while a member is up."""
        return self._family(
            lambda days, members: clearance(
                horizon, self.target, self._scene(days, members).horizontal, self.heights[members]
            )
        )

    def roots(
        self, function: Family, first: float, last: float, levels: tuple[float, ...] = (0.0,)
    ) -> MemberRoots:
        """Return the crossings of a function that is as smooth as the members' paths."""
        return find_member_roots(function, len(self), first, last, _STEP, levels, self._pace)

    def risings(self, first: float, last: float, horizon: AnyHorizon) -> MemberRoots:
        """Return the risings and the settings."""
        if not isinstance(horizon, Skyline):
            return self.roots(self.clearance(horizon), first, last)

        def place(scene: SiteScene) -> np.ndarray:
            distance, direction = erfa.ufunc.pn(scene.horizontal)
            limb = horizon.limb * semidiameter(self.target, distance)
            return np.column_stack([direction, np.broadcast_to(limb, distance.shape)])

        return find_crossings(self.family(place), self.heights, first, last, horizon, self._pace)

    def twilights(self, first: float, last: float) -> MemberRoots:
        """Return the crossings of the altitudes in `TWILIGHTS`."""
        levels = np.sin(np.radians(list(TWILIGHTS.values())))
        return self.roots(self.clearance(0.0), first, last, tuple(levels))

    def meridian_passages(self, first: float, last: float) -> MemberRoots:
        """Return the passages; the upper ones count as rising."""
        westward = self.family(lambda scene: -erfa.ufunc.pn(scene.horizontal)[1][..., 1])
        return self.roots(westward, first, last)

    def culminations(self, first: float, last: float) -> MemberRoots:
        """Return when the altitude is greatest."""
        if isinstance(self.target, Star):  # too slow to be highest anywhere but on the meridian
            passages = self.meridian_passages(first, last)
            return passages.select(passages.is_rising)
        turns = find_member_extrema(
            self.clearance(0.0), len(self), first, last, _STEP, pace=self._pace
        )
        return turns.select(~turns.is_rising)

    @property
    def _pace(self) -> Family | None:
        if not isinstance(self.target, Swarm):
            return None
        return self.family(lambda scene: pace_of(scene.viewpoint, cast(Swarm, scene.target)))

    def _scene(self, days: np.ndarray, members: np.ndarray) -> SiteScene:
        sky, target = self.sky, self.target
        if len(sky.site.itrs) > 1:
            rows = self.site_rows[members]
            site = Site(sky.site.itrs[rows])
            site.from_itrs = sky.site.from_itrs[rows]
            sky = replace(sky, site=site)
        if not isinstance(target, str):
            target = target[self.target_rows[members]]
        return sky.scene(target, days)

    @staticmethod
    def _family(evaluate: Family) -> Family:
        def function(days: np.ndarray, members: np.ndarray) -> np.ndarray:
            if days.shape[1:] == (1,) and members.ndim == 1 and len(members) > 1:
                return evaluate(days[:, 0], members[:, None]).T  # the Earth is found once a date
            if days.shape != members.shape:
                days, members = np.broadcast_arrays(days, members)
            shape, days, members = days.shape, days.ravel(), members.ravel()
            if len(days) <= DATES_PER_BLOCK:
                values = evaluate(days, members)
            else:
                values = in_blocks(lambda k: evaluate(days[k], members[k]), np.arange(len(days)))
            return values.reshape(shape + values.shape[1:])

        return function


def site_heights(site: Site) -> np.ndarray:
    """Return heights above the ellipsoid, in metres."""
    return erfa.ufunc.gc2gd(erfa.WGS84, site.itrs * erfa.DAU)[2]


def pace_of(viewpoint: Viewpoint, swarm: Swarm) -> np.ndarray:
    """Return the days in which small bodies move by their distance from here or from the Sun."""
    offset, velocity = viewpoint.sight(swarm)
    here, sun, length = viewpoint.state, viewpoint.sun, erfa.ufunc.pm
    from_sun = offset + here[..., :3] - sun[:, :3]
    return np.minimum(
        length(offset) / length(velocity - here[..., 3:]),
        length(from_sun) / length(velocity - sun[:, 3:]),
    )
