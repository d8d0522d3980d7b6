"""An observer's site, instants and air, broadcast against each other."""

from collections.abc import Mapping

import astropy.units as u
import erfa
import numpy as np
from astropy.coordinates import AltAz, EarthLocation
from astropy.time import Time

from ..core.earth.axis import PRECISE
from ..core.earth.refraction import MOST_REFRACTIVE, Air
from ..core.earth.rotation import EarthOrientation
from ..core.math.dates import DateFunction
from .grid import common_shape
from .time import Instants, Rows

# In the order and the units of `erfa.refco`.
AIR_UNITS = {"pressure": u.hPa, "temperature": u.deg_C, "relative_humidity": u.one, "obswl": u.um}


def itrs_position(location: EarthLocation) -> np.ndarray:
    """Return sites in au, with x, y and z along a last axis."""
    if not isinstance(location, EarthLocation):
        raise TypeError(
            f"location must be an EarthLocation, not {type(location).__name__}: pass, for example, "
            "EarthLocation.from_geodetic(lon=2.34 * u.deg, lat=48.84 * u.deg)."
        )
    fields = location.view(np.ndarray)
    return np.stack([fields[axis] for axis in "xyz"], axis=-1) * location.unit.to(u.au)


def site_or_default(time: Time, location: EarthLocation | None) -> EarthLocation | None:
    """Return the location, or else that of the time, as astropy's `get_body` does."""
    return getattr(time, "location", None) if location is None else location


def read_air(weather: Mapping[str, u.Quantity]) -> Air | None:
    """Return the air that `~astropy.coordinates.AltAz`'s keywords describe; None for a vacuum."""
    if not weather:
        return None
    if unknown := weather.keys() - AIR_UNITS.keys():
        raise TypeError(f"Unknown argument {min(unknown)!r}. Choose from: {', '.join(AIR_UNITS)}.")
    common_shape(*map(np.shape, weather.values()))
    frame = AltAz(**weather)
    with u.add_enabled_equivalencies(u.temperature()):
        values = [getattr(frame, name).to_value(unit) for name, unit in AIR_UNITS.items()]
    air = Air(*erfa.refco(*values))
    if np.any(values[0] < 0) or np.any(air.a > MOST_REFRACTIVE):
        raise ValueError(
            f"No air on Earth has the pressure {frame.pressure} at {frame.temperature}: check the "
            "units. At sea level, pass about pressure=1010 * u.hPa, temperature=10 * u.deg_C."
        )
    return air if np.ndim(air.a) or values[0] else None


def orientation(
    instants: Instants, rows: Rows, model: DateFunction = PRECISE, later: float = 0.0
) -> EarthOrientation:
    """Return the Earth's orientation at some valid instants, or a small part of a day later."""
    tt, ut1 = instants.tt[rows], instants.ut1[rows]
    measured = instants.setting.measurements
    polar_motion = measured.polar_motion(tt)
    if later:
        slowing = measured.delta_t_at(tt.shifted(later)) - measured.delta_t_at(tt)
        tt, ut1 = tt.shifted(later), ut1.shifted(later - slowing / erfa.DAYSEC)
    return EarthOrientation(tt, ut1, polar_motion, model)
