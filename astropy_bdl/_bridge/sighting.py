"""A target, times, sites and air, broadcast against each other and cut into scenes."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import astropy.units as u
import numpy as np
from astropy.coordinates import EarthLocation
from astropy.time import Time

from ..core.earth.axis import PRECISE
from ..core.earth.refraction import Air
from ..core.earth.rotation import Site
from ..core.math.dates import DateFunction
from ..core.sky.apparent import Star, Target, Viewpoint
from ..core.sky.scene import Scene, SiteScene
from ..core.sky.small import Swarm
from .air import read_air
from .grid import Block, Grid, common_shape
from .iers import Setting
from .masks import Mask, any_mask, mask_of
from .sites import TurningEarth, itrs_position, require_horizon, site_mask, site_or_default
from .targets import AnyTarget, ChosenTarget
from .time import Instants, check_time, with_mask, without_repeats


class Sighting:
    """The checked arguments of `get_body`, `get_altaz` or `observe`, with the Delta T in force.

    `instants` are those of the time alone, without repeats; `shape` is that of the results.
    """

    def __init__(
        self,
        target: AnyTarget,
        time: Time,
        location: EarthLocation | None,
        ephemeris: str | None,
        weather: Mapping[str, u.Quantity],
        axis_model: DateFunction = PRECISE,
        setting: Setting | None = None,
    ) -> None:
        self.chosen = ChosenTarget(target, ephemeris)
        check_time(time)
        self.time, self.instants = time, Instants(without_repeats(time), setting=setting)
        self.location = site_or_default(time, location)
        self._itrs = None if self.location is None else itrs_position(self.location)
        self._has_horizon = False  # until it is checked
        self._air, self._axis_model = read_air(weather), axis_model
        self.ephemeris, self.weather = ephemeris, weather
        self._grid = Grid(
            self.instants,
            () if self._itrs is None else self._itrs.shape[:-1],
            self.chosen.shape,
            self._air.a.shape if self._air else (),
            by_target=self.chosen.small is not None,
        )
        self.shape = common_shape(time.shape, self._grid.shape)
        self.instants.check(self.chosen.model_name, self.chosen.span)
        self._is_lost = self.chosen.follow(self.instants)
        self._only_scene: Scene | None = None
        self._last_site: Site | None = None
        self._swarms: dict[int, Swarm] = {}

    @property
    def has_distance(self) -> bool:
        """Whether the target is a body, or stars that were given a distance."""
        return self.chosen.catalogue is None or self.chosen.catalogue.has_distance

    def require_site(self, what: str, error: type[Exception] | None = None) -> None:
        """Refuse a question that has no answer at the geocentre."""
        if not self._has_horizon:
            usual = TypeError if self._itrs is None else ValueError
            require_horizon(self._itrs, what, error or usual)
            self._has_horizon = True

    def _target(self, number: int) -> Target:
        block = self._grid.blocks[number]
        if isinstance(swarm := self.chosen.target, Swarm):
            if number not in self._swarms:
                self._swarms[number] = self._along_tangents(swarm, block)
            return self._swarms[number]
        if isinstance(star := self.chosen.target, Star):
            pick = partial(self._grid.pick, block=block)
            vectors = (pick(values, tail=(3,)) for values in (star.direction, star.motion))
            return Star(*vectors, *map(pick, (star.parallax, star.epoch, star.radial_velocity)))
        return self.chosen.target

    def _along_tangents(self, swarm: Swarm, block: Block) -> Swarm:
        """Return what each value needs of the paths, which can cost far more than all the rest."""
        swarm = replace(swarm, members=self._grid.pick(swarm.members, block))
        tangents = Viewpoint(self.chosen.model, self.instants.tt[block[-1]]).tangents(swarm)
        np.copyto(tangents.states, np.nan, where=self._grid.pick(self._is_lost, block)[..., None])
        return replace(swarm, tangents=tangents)

    def _site(self, itrs: np.ndarray) -> Site:
        """Let successive blocks with the same sites share their latitudes and horizons."""
        site = self._last_site
        if site is None or not np.array_equal(site.itrs, itrs, equal_nan=True):
            site = self._last_site = Site(itrs)
        return site

    def _scene(self, number: int) -> Scene:
        if self._only_scene:
            return self._only_scene
        block, pick = self._grid.blocks[number], self._grid.pick
        seen = self.chosen.model, self._target(number), self.instants.tt[block[-1]]
        earth = TurningEarth(self.instants, block[-1], self._axis_model)
        if self._itrs is None:
            scene = Scene(*seen, earth)
        else:
            air = self._air and Air(pick(self._air.a, block), pick(self._air.b, block))
            scene = SiteScene(*seen, self._site(pick(self._itrs, block, (3,))), earth, air)
        if len(self._grid.blocks) == 1:  # Keeping more would take too much memory.
            self._only_scene = scene
        return scene

    def compute_each(self, function: Callable[[Any], Sequence[np.ndarray]]) -> list[np.ndarray]:
        """Compute several values of a scene. Each has `shape`, and a vector has one more axis."""
        with np.errstate(invalid="ignore"):  # a masked value is NaN
            results = self._grid.compute(lambda number: function(self._scene(number)))
        if self.shape == self._grid.shape:
            return results
        return [np.broadcast_to(r, self.shape + r.shape[len(self.shape) :]).copy() for r in results]

    def compute(self, function: Callable[[Any], np.ndarray]) -> np.ndarray:
        """Compute one value of a scene."""
        return self.compute_each(lambda scene: [function(scene)])[0]

    def mask(self, extra: str = "") -> Mask:
        """Return where the time, the site or the star's place is masked, or else one more input.

        That is ``air``, or the star's ``distance`` or ``radial_velocity``.
        """
        masks = [self.instants.mask, site_mask(self.location)]
        if catalogue := self.chosen.catalogue:
            masks += [catalogue.masks["place"], catalogue.masks.get(extra)]
        if extra == "air":
            masks += map(mask_of, self.weather.values())
        return any_mask(*masks)

    def quantity(
        self,
        values: np.ndarray,
        unit: u.UnitBase,
        extra: str = "",
        kind: type[u.Quantity] = u.Quantity,
    ) -> u.Quantity:
        """Attach a unit, and `mask` to the values that depend on a masked input."""
        mask = self.mask(extra)
        quantity = kind(np.asarray(values), unit, copy=False)
        return quantity if mask is None else with_mask(quantity, mask & np.isnan(values))


def barycentric_states(chosen: ChosenTarget, time: Time) -> tuple[Instants, np.ndarray]:
    """Return the instants, and the geometric states of a body or of small bodies at them."""
    instants, target = Instants(time).check(chosen.model_name, chosen.span), chosen.target
    if not isinstance(target, Swarm):
        assert isinstance(target, str)
        return instants, instants.evaluate(partial(chosen.model.barycentric, target))
    grid = Grid(instants, (), chosen.shape, by_target=True)
    is_lost = chosen.follow(instants)

    def states(number: int) -> list[np.ndarray]:
        block = grid.blocks[number]
        swarm = replace(target, members=grid.pick(target.members, block))
        found = swarm.barycentric(instants.tdb[block[-1]])
        return [np.where(grid.pick(is_lost, block)[..., None], np.nan, found)]

    return instants, grid.compute(states)[0]
