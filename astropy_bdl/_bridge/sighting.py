"""A target, times, sites and air, broadcast against each other and cut into scenes."""

from collections.abc import Callable, Mapping
from functools import cached_property, partial
from typing import Any

import astropy.units as u
import numpy as np
from astropy.coordinates import EarthLocation
from astropy.time import Time

from ..core.earth.axis import PRECISE
from ..core.earth.refraction import Air
from ..core.sky.apparent import Star
from ..core.sky.scene import Scene, SiteScene
from .sites import Observer, common_shape, itrs_position, orientation, read_air, site_or_default
from .targets import AnyTarget, ChosenTarget
from .time import Instants, Rows, check_time, with_mask


class Sighting:
    """The checked arguments of `get_altaz` and `observe`, with the Delta T now in force."""

    def __init__(
        self,
        target: AnyTarget,
        time: Time,
        location: EarthLocation | None,
        ephemeris: str | None,
        weather: Mapping[str, u.Quantity],
    ) -> None:
        self.chosen = ChosenTarget(target, ephemeris)
        check_time(time)
        self.location = site_or_default(time, location)
        self._air = read_air(weather)
        site_shape = () if self.location is None else itrs_position(self.location).shape[:-1]
        air_shape = np.shape(self._air.a) if self._air else ()
        shape = common_shape(time.shape, site_shape, self.chosen.shape, air_shape)

        # One observer serves every star, so that the Earth is found only once.
        self._is_one_observer = not (time.shape or site_shape)
        own_shape = () if self._is_one_observer else shape
        self._observer = None
        if self.location is None:
            self._observed = Instants(time, own_shape)
        else:
            self._observer = Observer(time, self.location, own_shape)
            self._observed = self._observer.instants
        self._observed.check(self.chosen.model_name, self.chosen.span)
        self.instants = self._observed if own_shape == shape else Instants(time, shape)

        self._target = self.chosen.target
        if isinstance(star := self._target, Star):
            select = self.instants.select
            self._target = Star(
                select(star.direction, (3,)),
                select(star.motion, (3,)),
                select(star.parallax),
                select(star.epoch),
                select(star.radial_velocity),
            )
        if self._air:
            self._air = Air(self.instants.select(self._air.a), self.instants.select(self._air.b))
        self._only_scene: Scene | None = None

    @property
    def has_distance(self) -> bool:
        """Whether the target is a body, or stars that were given a distance."""
        return self.chosen.catalogue is None or self.chosen.catalogue.has_distance

    def require_site(self, what: str, error: type[Exception] = TypeError) -> None:
        """Refuse a question that has no answer at the geocentre."""
        if self.location is None:
            raise error(
                f"{what} needs a site: pass an EarthLocation as location, for example "
                "EarthLocation.from_geodetic(lon=2.34 * u.deg, lat=48.84 * u.deg)."
            )

    def _scene(self, rows: Rows) -> Scene:
        own_rows = slice(None) if self._is_one_observer else rows
        target = self._target if isinstance(self._target, str) else self._target[rows]
        seen = self.chosen.model, target, self._observed.tt[own_rows]
        earth = partial(orientation, self._observed, own_rows, PRECISE)
        if self._observer is None:
            return Scene(*seen, earth)
        air = self._air and Air(self._air.a[rows], self._air.b[rows])
        return SiteScene(*seen, self._observer.site(own_rows), earth, air)

    def compute(self, function: Callable[[Any], np.ndarray]) -> np.ndarray:
        """Compute a function of a scene, with the broadcast shape followed by that of a row."""

        def block(rows: Rows) -> np.ndarray:
            if isinstance(rows, slice):  # Keeping more than one block would take too much memory.
                self._only_scene = self._only_scene or self._scene(rows)
                values, count = function(self._only_scene), len(self.instants)
            else:
                values, count = function(self._scene(rows)), len(rows)
            return values if len(values) == count else np.repeat(values, count, axis=0)

        with np.errstate(invalid="ignore"):  # a masked star is NaN
            return self.instants.by_rows(block)

    @cached_property
    def mask(self) -> np.ndarray | None:
        """Where the time or the star is masked; None if neither has a mask."""
        catalogue = self.chosen.catalogue
        return either_mask(self.instants.mask, catalogue.mask if catalogue else None)

    def quantity(
        self, values: np.ndarray, unit: u.UnitBase, kind: type[u.Quantity] = u.Quantity
    ) -> u.Quantity:
        """Attach a unit and the mask."""
        return with_mask(kind(np.asarray(values), unit, copy=False), self.mask)


def either_mask(one: np.ndarray | None, other: np.ndarray | None) -> np.ndarray | None:
    """Join two masks, of which either may be missing."""
    return other if one is None else one if other is None else one | other
