"""The sunlight that reaches the top of the air."""

import numpy as np


def daily_mean(
    e: np.ndarray,
    obliquity: np.ndarray,
    perihelion: np.ndarray,
    latitude: np.ndarray,
    solar_longitude: np.ndarray,
) -> np.ndarray:
    """Return a day's mean flux on level ground, over the flux at the semi-major axis.

    `perihelion` is the Earth's heliocentric one, and both longitudes are from the moving equinox.
    The Sun is a point, and keeps its longitude through the day.
    """
    # The Sun stands opposite the Earth, hence the minus.
    nearness = (1 - e * np.cos(solar_longitude - perihelion)) / (1 - e * e)
    sin_declination = np.sin(obliquity) * np.sin(solar_longitude)
    # The sine of the Sun's altitude is steady + swing * cos(hour angle).
    steady = np.sin(latitude) * sin_declination
    swing = np.cos(latitude) * np.sqrt(1 - sin_declination**2)
    # swing * sin(hour angle of sunset). It is zero in polar day and night, and nothing divides.
    at_sunset = np.sqrt(np.maximum(swing**2 - steady**2, 0))
    sunset = np.arctan2(at_sunset, -steady)
    return nearness**2 * np.maximum(sunset * steady + at_sunset, 0) / np.pi
