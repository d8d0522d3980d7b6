"""The attributes of an observation: whether each makes sense, and its unit."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import astropy.units as u
import erfa
import numpy as np
from astropy.coordinates import Angle

from ..core.math.dates import TURN
from ..core.sky import aspect
from ..core.sky.libration import libration
from ..core.sky.scene import Scene, SiteScene
from .coordinates import AU_PER_DAY
from .sighting import Sighting

ARCSEC_PER_HOUR = u.arcsec / u.hour
KM_PER_S = u.km / u.s
IN_HOURS = ("hour_angle", "sidereal_time", "solar_time")
_ANGLES = {u.deg, u.hourangle, u.arcsec}  # a set, because comparing unlike units is slow
# From the core's radians, au and days.
FACTORS = {
    u.deg: 360 / TURN,
    u.hourangle: 24 / TURN,
    u.arcsec: erfa.DR2AS,
    ARCSEC_PER_HOUR: erfa.DR2AS / 24,
    KM_PER_S: AU_PER_DAY.to(KM_PER_S),
    u.s: erfa.DAYSEC,
    u.min: 24 * 60 / TURN,
}


class NoSuchValueError(ValueError):
    """An attribute makes no sense for this target or this observer."""


class Readings:
    """Values of a sighting as quantities. Every one passes through `_value`."""

    _sighting: Sighting

    @property
    def _body(self) -> str | None:
        return target if isinstance(target := self._sighting.chosen.target, str) else None

    def _value(
        self, unit: u.UnitBase, function: Callable[[Any], np.ndarray], extra: str = ""
    ) -> u.Quantity:
        values = self._sighting.compute(function) * FACTORS.get(unit, 1.0)
        kind = Angle if unit in _ANGLES else u.Quantity
        return self._sighting.quantity(values, unit, extra, kind)

    def _at_site(
        self, name: str, unit: u.UnitBase, function: Callable[[SiteScene], np.ndarray]
    ) -> u.Quantity:
        self._sighting.require_site(name, NoSuchValueError)
        return self._value(unit, function, "air" if name in ("alt", "alt_rate") else "")

    def _of_distance(
        self, name: str, unit: u.UnitBase, function: Callable[[Scene], np.ndarray]
    ) -> u.Quantity:
        if not self._sighting.has_distance:
            raise NoSuchValueError(f"A star has no {name} unless its SkyCoord has a distance.")
        return self._value(unit, function, "distance")

    def _of_disc(
        self, name: str, unit: u.UnitBase, function: Callable[[Scene, str], np.ndarray]
    ) -> u.Quantity:
        body, is_small = self._body or "", self._sighting.chosen.small is not None
        if is_small and name == "diameter":
            raise NoSuchValueError("A comet or an asteroid has no diameter: it is a point here.")
        if not is_small and body not in aspect.EQUATORIAL_RADII:
            raise NoSuchValueError(
                f"{name} is known only for the Sun, the Moon and the planets: "
                f"{body or 'a star'} is a point here, without a disc."
            )
        return self._value(unit, lambda scene: function(scene, body))

    def _require_sun(self, name: str) -> None:
        if self._body != "sun":
            raise NoSuchValueError(f"Only the Sun gives the {name}: observe 'sun'.")

    def _libration(self, axis: int) -> u.Quantity:
        if self._body != "moon":
            raise NoSuchValueError("Only the Moon has a libration: observe 'moon'.")
        return self._value(u.deg, lambda scene: libration(scene.ecliptic, scene.tt)[axis])

    def _those_with_sense(self, names: tuple[str, ...]) -> dict[str, u.Quantity]:
        values = {}
        for name in names:
            with suppress(NoSuchValueError):
                values[name] = getattr(self, name)
        return values
