"""The events of the Earth's turn, at one site. Times are days of TT from J2000."""

from dataclasses import dataclass

import erfa
import numpy as np

from ..earth.axis import quick_where_exact
from ..earth.rotation import Measurements, Site
from ..ephemeris.orbits import Ephemeris
from ..math.dates import Dates
from ..math.search import Roots, find_roots
from ..sky.apparent import Target
from ..sky.aspect import EQUATORIAL_RADII
from ..sky.scene import SiteScene

_STEP = 1 / 6
# The conventions of the US Naval Observatory.
_REFRACTION = np.radians(34 / 60)
_SUN_SEMIDIAMETER = np.radians(16 / 60)
TWILIGHTS = {"civil": -6.0, "nautical": -12.0, "astronomical": -18.0}


def depth_at_rising(target: Target, distance: np.ndarray) -> np.ndarray | float:
    """Return how far the centre is below a level horizon when the upper limb is seen on it."""
    if target == "moon":
        return _REFRACTION + np.arcsin(EQUATORIAL_RADII["moon"] / distance)
    return _REFRACTION + (_SUN_SEMIDIAMETER if target == "sun" else 0.0)


@dataclass(frozen=True)
class LocalSky:
    """The sky of one site, at any date."""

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

    def height(self, target: Target, days: np.ndarray, horizon: float | None = None) -> np.ndarray:
        """Return the sine of the altitude, less its value at rising.

        Unlike the altitude, this is smooth at the zenith. `horizon` is the altitude of the centre
        at rising; without it, the upper limb is refracted onto a level horizon.
        """
        distance, direction = erfa.ufunc.pn(self.scene(target, days).horizontal)
        if horizon is not None:
            return direction[:, 2] - np.sin(horizon)
        return direction[:, 2] + np.sin(depth_at_rising(target, distance))

    def risings(self, target: Target, first: float, last: float, horizon: float | None) -> Roots:
        """Return the risings and the settings."""
        return find_roots(lambda days: self.height(target, days, horizon), first, last, _STEP)

    def twilights(self, first: float, last: float) -> Roots:
        """Return the Sun's crossings of the altitudes in `TWILIGHTS`."""
        levels = np.sin(np.radians(list(TWILIGHTS.values()))).tolist()
        return find_roots(lambda days: self.height("sun", days, 0.0), first, last, _STEP, levels)

    def meridian_passages(self, target: Target, first: float, last: float) -> Roots:
        """Return the passages; the upper ones count as rising."""

        def westward(days: np.ndarray) -> np.ndarray:
            return -erfa.ufunc.pn(self.scene(target, days).horizontal)[1][:, 1]

        return find_roots(westward, first, last, _STEP)
