"""Refraction and airmass, from the zenith to below the horizon. Altitudes are in radians."""

from dataclasses import dataclass

import erfa
import numpy as np

from ..math.dates import smooth_step

# In degrees of true altitude: from Sæmundsson's formula to ERFA's, and from nothing to the former.
_JOIN = (5.0, 15.0)
_FADE = (-5.0, -1.9)  # his formula peaks at the upper end, so that holding it there leaves no kink
_STANDARD_AIR = erfa.refco(1010.0, 10.0, 0.0, 0.574)[0]
# In air that bends light more than this, a higher body could appear lower.
MOST_REFRACTIVE = 4 * _STANDARD_AIR
_SMALL_ANGLE = 1e-6


@dataclass(frozen=True)
class Air:
    """The constants of ``A tan z + B tan^3 z``, from `erfa.refco`. They broadcast.

    Above 15 degrees the refraction is ERFA's, as in astropy. Below 5 it is Sæmundsson's (1986),
    scaled as A is for pressure, temperature, humidity and wavelength.
    """

    a: np.ndarray
    b: np.ndarray

    def refracted(self, altitude: np.ndarray) -> np.ndarray:
        """Return the apparent altitude, which rises with the true one everywhere."""
        degrees = np.degrees(altitude)
        high = np.maximum(altitude, np.radians(_JOIN[0]))
        tangent = 1 / np.tan(high)
        cubic = self.b * tangent**2
        above = (self.a + cubic) * tangent / (1 + (self.a + 3 * cubic) / np.sin(high) ** 2)

        low = np.clip(degrees, _FADE[1], _JOIN[1])
        below = np.radians(1.02 / 60) / np.tan(np.radians(low + 10.3 / (low + 5.11)))
        below = below * smooth_step(degrees, *_FADE) * (self.a / _STANDARD_AIR)
        return altitude + below + smooth_step(degrees, *_JOIN) * (above - below)

    def slope(self, altitude: np.ndarray) -> np.ndarray:
        """Return the rate of the apparent altitude with the true one."""
        higher, lower = (self.refracted(altitude + sign * _SMALL_ANGLE) for sign in (1, -1))
        return (higher - lower) / (2 * _SMALL_ANGLE)

    def unrefracted(self, apparent: np.ndarray) -> np.ndarray:
        """Return the true altitude: undo `refracted`."""
        altitude = apparent
        for _ in range(30):
            step = (self.refracted(altitude) - apparent) / self.slope(altitude)
            # Short steps keep Newton's method from cycling round the peak below the horizon.
            altitude = altitude - np.clip(step, -0.01, 0.01)
            if not np.any(np.abs(step) > 1e-13):
                break
        return altitude


def airmass(altitude: np.ndarray) -> np.ndarray:
    """Return Young's (1994) relative optical airmass at a true altitude; NaN below the horizon."""
    c = np.where(altitude >= 0, np.sin(altitude), np.nan)
    return ((1.002432 * c + 0.148386) * c + 0.0096467) / (
        ((c + 0.149864) * c + 0.0102963) * c + 0.000303978
    )


def altitude_of_airmass(value: float) -> float:
    """Return the least true altitude at which `airmass` is defined and at most this."""
    low, high = 0.0, np.pi / 2
    for _ in range(5):  # each pass gains three digits
        altitudes = np.linspace(low, high, 1001)
        lower = int(np.count_nonzero(airmass(altitudes) > value))
        low, high = altitudes[max(lower - 1, 0)], altitudes[min(lower, 1000)]
    return float(high)
