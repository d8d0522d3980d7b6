"""An observer's site, instants and air, broadcast against each other."""

from collections.abc import Mapping

import astropy.units as u
import erfa
import numpy as np
from astropy.coordinates import AltAz, EarthLocation
from astropy.time import Time

from ..core.earth.axis import PRECISE
from ..core.earth.refraction import MOST_REFRACTIVE, Air
from ..core.earth.rotation import EarthOrientation, Site
from ..core.math.dates import DateFunction
from .time import Instants, Rows, check_time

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


def common_shape(*shapes: tuple[int, ...]) -> tuple[int, ...]:
    """Broadcast the shapes of a call's arguments."""
    try:
        return np.broadcast_shapes(*shapes)
    except ValueError:
        listed = ", ".join(str(shape) for shape in shapes if shape)
        raise ValueError(
            f"The shapes of the time, location and other arrays do not broadcast: {listed}. "
            "For every time with every site or star, pass time[:, None]."
        ) from None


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


class Observer:
    """Instants, each with its site. Methods take and return rows of the valid instants."""

    def __init__(self, time: Time, location: EarthLocation, shape: tuple[int, ...] = ()) -> None:
        check_time(time)
        itrs = itrs_position(location)
        self.instants = Instants(time, common_shape(time.shape, location.shape, shape))
        self._is_one_site = location.isscalar
        self._itrs = itrs[None] if self._is_one_site else self.instants.select(itrs, (3,))

    def site(self, rows: Rows) -> Site:
        """Return the sites."""
        return Site(self._itrs if self._is_one_site else self._itrs[rows])

    def orientation(
        self, rows: Rows, model: DateFunction = PRECISE, later: float = 0.0
    ) -> EarthOrientation:
        """Return the Earth's orientation, or that a small part of a day of TT later."""
        return orientation(self.instants, rows, model, later)

    def state(self, rows: Rows, model: DateFunction = PRECISE) -> np.ndarray:
        """Return the sites' GCRS states, in au and au/day."""
        return self.orientation(rows, model).site_state(self.site(rows).itrs)
