"""When an attribute of a scene crosses given values. Angles are in radians.

The search needs a smooth function, and an attribute may wrap, turn sharply at a pole, jump or have
no value. So each kind of attribute is searched through a function that has the same crossings and
none of those faults, or else with steps that shrink toward them.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import erfa
import numpy as np

from ..earth.refraction import altitude_of_airmass
from ..math.dates import TURN, in_blocks
from ..math.search import (
    Function,
    MemberRoots,
    Roots,
    covering_steps,
    find_member_roots,
    find_roots,
)
from ..math.vectors import latitude
from ..sky import aspect, brightness
from ..sky.apparent import Target
from .observer import Observer

OfScene = Callable[[Any], np.ndarray]


def _cosine_of_latitude(vector: str) -> OfScene:
    return lambda scene: np.cos(latitude(getattr(scene, vector)))


# The angles that wrap, each with a weight that falls to zero where it has no meaning.
WRAPPING: dict[str, OfScene] = {
    "ra": _cosine_of_latitude("astrometric"),
    "apparent_ra": _cosine_of_latitude("equatorial"),
    "ecliptic_lon": _cosine_of_latitude("ecliptic"),
    "az": _cosine_of_latitude("horizontal"),
    "parallactic_angle": _cosine_of_latitude("horizontal"),
    "hour_angle": _cosine_of_latitude("terrestrial"),
    "solar_time": _cosine_of_latitude("terrestrial"),
    "bright_limb": lambda scene: np.sin(scene.elongation),
    "sidereal_time": lambda scene: np.ones(1),
    "phase": lambda scene: np.ones(1),
}
# The angles that turn back sharply at the ends of their range.
LATITUDES = ("dec", "apparent_dec", "ecliptic_lat", "alt")
SEPARATIONS = ("elongation", "phase_angle")
# The rates that change quickly beside the pole of one of the scene's vectors.
_RATES = {
    "ra_rate": "equatorial",
    "dec_rate": "equatorial",
    "alt_rate": "horizontal",
    "az_rate": "horizontal",
}
ROUGH = (*_RATES, "magnitude")  # these need steps that shrink
_LEAST_WEIGHT = 1e-10
_STEPS_PER_RUN = 640
_MOMENT = 1e-5  # days, for a difference
_LEAST_PACE = 1e-4  # days
_MOST_RESIDUAL = 1e-5  # in magnitudes, of a root that is no jump
_QUICKEST_REFRACTION, _ITS_WIDTH = np.radians([-2.0, 1.0])


@dataclass(frozen=True)
class Attribute:
    """One of `Observation`'s attributes, by its name and as a function of a scene."""

    name: str
    function: OfScene
    observer: Observer
    target: Target

    def crossings(self, values: np.ndarray, first: float, last: float) -> Roots:
        """Return the crossings. They rise where the attribute increases."""
        if self.name in WRAPPING:
            return self._of_wrapping_angle(values, first, last)
        if self.name == "airmass":
            altitudes = np.array([altitude_of_airmass(value) for value in values])
            roots = self._of_true_altitude(altitudes, first, last)
            return roots._replace(is_rising=~roots.is_rising)
        if self.name == "alt" and self.observer.air:
            return self._of_true_altitude(self.observer.air.unrefracted(values), first, last)

        smooth = np.sin if self.name in LATITUDES else np.positive
        function = self._of_days(lambda scene: self._smoothed(self.function(scene), smooth))
        levels = self._smoothed(values, smooth).tolist()
        roots = find_roots(function, first, last, self._step, levels, self._pace)
        if self.name != "magnitude":
            return roots
        is_true = np.abs(function(roots.days) - values[roots.level]) < _MOST_RESIDUAL
        return Roots(*(column[is_true] for column in roots))

    def _smoothed(self, values: np.ndarray, smooth: np.ufunc) -> np.ndarray:
        return np.sin(values / 2) ** 2 if self.name in SEPARATIONS else smooth(values)

    def _of_days(self, function: OfScene) -> Function:
        return lambda days: function(self.observer.scene(self.target, days))

    def _of_true_altitude(self, values: np.ndarray, first: float, last: float) -> Roots:
        airless = replace(self.observer, air=None)
        altitude = Attribute("alt", lambda scene: scene.true_alt, airless, self.target)
        return altitude.crossings(values, first, last)

    def _of_wrapping_angle(self, values: np.ndarray, first: float, last: float) -> Roots:
        weight, pace = WRAPPING[self.name], self._pace
        arrow = self._of_days(lambda scene: weight(scene) * np.exp(1j * self.function(scene)))

        def turned(days: np.ndarray, members: np.ndarray) -> np.ndarray:
            return arrow(days.ravel()).reshape(days.shape) * np.exp(-1j * values[members])

        # In short runs of steps, so that many values share each sample of the angle.
        steps, step = covering_steps(first, last, self._step), self._step
        roots = MemberRoots.joined(
            find_member_roots(
                lambda days, members: turned(days, members).imag,
                len(values),
                (begin + 0.5) * step,
                (min(begin + _STEPS_PER_RUN, steps.stop) - 0.5) * step,
                step,
                pace=pace and (lambda days, _: pace(days.ravel()).reshape(days.shape)),
            )
            for begin in steps[::_STEPS_PER_RUN]
        )
        rows = np.arange(len(roots.days))
        along = in_blocks(lambda k: turned(roots.days[k], roots.member[k]).real, rows)
        # The others are half a turn from their value, or on the pole.
        roots = roots.select(along > _LEAST_WEIGHT)
        return Roots(roots.days, roots.is_rising, roots.member)

    @property
    def _step(self) -> float:
        # Nutation, and the harmonics of the Moon's path, have waves of under two weeks.
        step = self.observer.step(self.target)
        return step if self.observer.site else step / 2

    @property
    def _pace(self) -> Function | None:
        passing = self.observer.pace(self.target)
        if self.name not in ROUGH or (self.name, self.target) == ("magnitude", "sun"):
            return passing

        def pace(days: np.ndarray) -> np.ndarray:
            scene = self.observer.scene(self.target, days)
            (gap, now), (_, later) = map(self._gap_and_direction, (scene, scene.later(_MOMENT)))
            speed = np.maximum(erfa.ufunc.pm(later - now) / _MOMENT, 1e-30)
            own = np.maximum(gap / speed, _LEAST_PACE)
            return np.minimum(own, passing(days)) if passing else own

        return pace

    def _gap_and_direction(self, scene: Any) -> tuple[np.ndarray, np.ndarray]:
        """Return the angle to where the attribute is rough, and a vector that moves as fast."""
        if self.name == "magnitude":
            angle, body = aspect.phase_angle(scene), self.target
            limits = brightness.PHASE_CURVES.get(body, ()) if isinstance(body, str) else ()
            gap = np.abs(angle - np.radians([0, 180, *limits])[:, None]).min(axis=0)
            ways = (erfa.ufunc.pn(vector)[1] for vector in (scene.from_sun, scene.astrometric))
            return gap, erfa.ufunc.pxp(*ways)
        direction = erfa.ufunc.pn(getattr(scene, _RATES[self.name]))[1]
        gap = TURN / 4 - np.abs(latitude(direction))
        if self.name == "alt_rate" and self.observer.air:
            gap = np.minimum(gap, np.hypot(latitude(direction) - _QUICKEST_REFRACTION, _ITS_WIDTH))
        return gap, direction
