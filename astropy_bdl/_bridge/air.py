"""The air that `~astropy.coordinates.AltAz`'s keywords describe."""

from collections.abc import Mapping

import astropy.units as u
import erfa
import numpy as np
from astropy.coordinates import AltAz

from ..core.earth.refraction import MOST_REFRACTIVE, Air
from .grid import common_shape
from .masks import filled

# In the order and the units of `erfa.refco`.
AIR_UNITS = {"pressure": u.hPa, "temperature": u.deg_C, "relative_humidity": u.one, "obswl": u.um}


def for_a_frame(weather: Mapping[str, u.Quantity]) -> dict[str, u.Quantity]:
    """Return the keywords as astropy's frames can hold them: in Celsius, and NaN where masked."""
    if unknown := weather.keys() - AIR_UNITS.keys():
        raise TypeError(f"Unknown argument {min(unknown)!r}. Choose from: {', '.join(AIR_UNITS)}.")
    plain = {name: filled(value) for name, value in weather.items()}
    temperature = plain.get("temperature")
    if isinstance(temperature, u.Quantity) and temperature.unit != u.deg_C:
        plain["temperature"] = temperature.to(u.deg_C, u.temperature())
    return plain


def read_air(weather: Mapping[str, u.Quantity]) -> Air | None:
    """Return the air, which is NaN where a value is missing; None for a vacuum."""
    if not weather:
        return None
    common_shape(*map(np.shape, weather.values()))
    frame = AltAz(**for_a_frame(weather))
    values = [getattr(frame, name).to_value(unit) for name, unit in AIR_UNITS.items()]
    # ERFA would take NaN for the least value that it allows.
    is_unknown = np.isnan(sum(values)) & (values[0] != 0)
    with np.errstate(invalid="ignore"):
        air = Air(*(np.where(is_unknown, np.nan, each) for each in erfa.ufunc.refco(*values)))
    if np.any(values[0] < 0) or np.any(air.a > MOST_REFRACTIVE):
        raise ValueError(
            f"No air on Earth has the pressure {frame.pressure} at {frame.temperature}: check the "
            "units. At sea level, pass about pressure=1010 * u.hPa, temperature=10 * u.deg_C."
        )
    return air if np.ndim(air.a) or values[0] else None
