"""Refraction along a skyline, in the standard atmosphere.

Altitudes are apparent ones, in radians, and heights are in metres above the sea.
"""

from functools import cache

import erfa
import numpy as np

from .refraction import Air

_ARCMINUTE = np.radians(1 / 60)
AT_LEVEL = 34 * _ARCMINUTE  # the convention of the US Naval Observatory
# Times the root of the height: the dip of the sea that the eye sees, and how much lower a body
# sets there than on a level horizon.
_DIP, _LOWER_SETTING = 1.76 * _ARCMINUTE, 2.076 * _ARCMINUTE
_TROPOPAUSE, _LOWEST_LAND = 11_000.0, -500.0


def sea_altitude(height: np.ndarray) -> np.ndarray:
    """Return the true altitude of a point that is seen on the sea's horizon."""
    return -AT_LEVEL - _LOWER_SETTING * np.sqrt(np.maximum(height, 0.0))


def true_altitude(apparent: np.ndarray, height: np.ndarray) -> np.ndarray:
    """Take the refraction off."""
    upward = _density(height) * np.interp(np.abs(apparent), *_at_sea_level())
    if not np.any(apparent < 0):
        return apparent - upward
    # A ray from below the level is level somewhere lower down, and symmetric about that place.
    lowest = np.maximum(height - (apparent / _DIP) ** 2, np.minimum(height, 0.0))
    return apparent - np.where(apparent < 0, 2 * AT_LEVEL * _density(lowest) - upward, upward)


def greatest_stretch(apparent: np.ndarray, height: np.ndarray) -> np.ndarray:
    """Return a bound on the rate of `true_altitude`, from this altitude up. The least is 1."""
    depth = np.minimum(np.maximum(-apparent, 0.0), _DIP * np.sqrt(np.maximum(height, 0.0)))
    return 1 + 0.25 / (1 + np.degrees(np.maximum(apparent, 0.0)) / 1.5) + 15 * depth


def _density(height: np.ndarray) -> np.ndarray:
    """Return the density of the International Standard Atmosphere, as a part of that at sea."""
    cooling = 1 - 2.25577e-5 * np.clip(height, _LOWEST_LAND, _TROPOPAUSE)
    return cooling**4.25588 * np.exp(np.minimum(_TROPOPAUSE - height, 0.0) / 6341.6)


@cache
def _at_sea_level() -> tuple[np.ndarray, np.ndarray]:
    """Return altitudes and their refraction, close enough for straight lines to hold to 0.01"."""
    apparent = np.pi / 2 * np.linspace(0, 1, 1025) ** 2
    bending = apparent - Air(*erfa.refco(1010.0, 10.0, 0.0, 0.574)).unrefracted(apparent)
    return apparent, bending * (AT_LEVEL / bending[0])
