"""What a target rises over. Angles are in radians, distances in au and heights in metres."""

from dataclasses import dataclass
from typing import TypeAlias

import erfa
import numpy as np

from ..earth.horizon_refraction import AT_LEVEL, sea_altitude, true_altitude
from ..math.dates import TURN
from ..math.vectors import longitude
from ..sky.apparent import Target
from ..sky.aspect import EQUATORIAL_RADII

_SUN_SEMIDIAMETER = np.radians(16 / 60)  # as the US Naval Observatory has it
_WALL_WIDTH = 1e-10


@dataclass(frozen=True)
class Level:
    """One apparent altitude all round, or else the sea. `limb` is 1 (upper), 0 or -1."""

    alt: float | None
    limb: int


class Skyline:
    """Straight lines through azimuths, which ascend within one turn, and apparent altitudes."""

    def __init__(self, az: np.ndarray, alt: np.ndarray, limb: int) -> None:
        self.limb, self.lowest, self.highest = limb, alt.min(), alt.max()
        # Two turns hold any stretch in one piece.
        az = np.concatenate([az, az + TURN, az[:1] + 2 * TURN, az[:1] + 3 * TURN])
        widths = _WALL_WIDTH * np.arange(len(az))
        self._az = np.maximum.accumulate(az - widths) + widths
        self._alt = np.concatenate([alt, alt, alt[:1], alt[:1]])
        self._slopes = np.append(np.diff(self._alt) / np.diff(self._az), 0.0)

    def alt(self, az: np.ndarray) -> np.ndarray:
        """Return the apparent altitude."""
        return np.interp(self._in_first_turn(az), self._az, self._alt)

    def bounds(self, az: np.ndarray, width: np.ndarray) -> tuple[np.ndarray, ...]:
        """Return the least and the greatest altitude, and slope, in stretches from `az` on."""
        margin = 10 * _WALL_WIDTH
        begin = self._in_first_turn(az - margin)
        ends = np.stack([begin, begin + np.minimum(width + 2 * margin, TURN)])
        first, after = np.searchsorted(self._az, ends, side="right")
        at_ends = np.interp(ends, self._az, self._alt)
        corners = np.where(after > first, _extremes(self._alt, first, after), at_ends)
        altitudes = np.concatenate([at_ends, corners])
        return altitudes.min(0), altitudes.max(0), *_extremes(self._slopes, first - 1, after)

    def _in_first_turn(self, az: np.ndarray) -> np.ndarray:
        return (az - self._az[0]) % TURN + self._az[0]


# None is the almanacs' convention, and a number is the true altitude of the centre.
AnyHorizon: TypeAlias = float | Level | Skyline | None


def depth_at_rising(target: Target, distance: np.ndarray) -> np.ndarray | float:
    """Return how far the centre is below a level horizon when the upper limb is seen on it."""
    return AT_LEVEL + (_SUN_SEMIDIAMETER if target == "sun" else semidiameter(target, distance))


def semidiameter(target: Target, distance: np.ndarray) -> np.ndarray | float:
    """Return that of the Sun or the Moon. Every other target rises as a point."""
    if isinstance(target, str) and target in ("sun", "moon"):
        return np.arcsin(EQUATORIAL_RADII[target] / distance)
    return 0.0


def true_outline(horizon: Level | Skyline, az: np.ndarray, height: np.ndarray) -> np.ndarray:
    """Return the true altitude of a point that is seen on the horizon."""
    if isinstance(horizon, Skyline):
        return true_altitude(horizon.alt(az), height)
    if horizon.alt is None:
        return sea_altitude(height)
    return true_altitude(np.array(horizon.alt), height)


def clearance(
    horizon: AnyHorizon, target: Target, horizontal: np.ndarray, height: np.ndarray
) -> np.ndarray:
    """Return the sine of the altitude, less its value at rising: positive when a target is up.

    Unlike the altitude, this is smooth at the zenith.
    """
    distance, direction = erfa.ufunc.pn(horizontal)
    if horizon is None:
        return direction[..., 2] + np.sin(depth_at_rising(target, distance))
    if not isinstance(horizon, Level | Skyline):
        return direction[..., 2] - np.sin(horizon)
    outline = true_outline(horizon, longitude(horizontal), height)
    altitude = outline - horizon.limb * semidiameter(target, distance)
    return direction[..., 2] - np.sin(np.clip(altitude, -np.pi / 2, np.pi / 2))


def _extremes(values: np.ndarray, first: np.ndarray, after: np.ndarray) -> np.ndarray:
    """Return the least and the greatest of each ``values[first:after]``."""
    # In this order, `reduceat` spends nothing on what lies between two slices.
    order = np.argsort(-first)
    edges = np.column_stack([first[order], after[order]]).ravel()
    extremes = np.empty((2, len(first)))
    extremes[:, order] = [each.reduceat(values, edges)[::2] for each in (np.minimum, np.maximum)]
    return extremes
