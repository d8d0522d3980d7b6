"""A target as an observer sees it. Angles are in radians, lengths in au and rates per day."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import erfa
import numpy as np

from ..earth.axis import TrueAxes
from ..earth.refraction import Air
from ..earth.rotation import EarthOrientation, Site
from ..ephemeris.orbits import Ephemeris
from ..math.dates import TURN, Dates
from ..math.vectors import latitude, longitude
from .apparent import Star, Target, Viewpoint
from .small import Swarm

# The Earth's turn in this time leaves a central difference 0.005 arcsecond an hour short.
_RATE_STEP = 10 / erfa.DAYSEC
_SMALL_BODY_STEP = 0.5 / erfa.DAYSEC  # one may cross the sky in minutes


class Scene:
    """A target from the geocentre, at some dates of TT. Each value is computed on first use.

    Stars and sites broadcast against the dates, so that their own axes come first. ``earth(days)``
    gives the Earth's orientation so much after `tt`, and is needed only for what turns with it.
    """

    def __init__(
        self,
        ephemeris: Ephemeris,
        target: Target,
        tt: Dates,
        earth: Callable[[float], EarthOrientation] | None = None,
    ) -> None:
        self.ephemeris, self.target, self.tt, self._earth_at = ephemeris, target, tt, earth

    def later(self, days: float) -> "Scene":
        """Return the scene a moment later."""
        return Scene(self.ephemeris, self._target_after(days), self.tt.shifted(days))

    def _target_after(self, days: float) -> Target:
        # A central difference cannot tell a path from its tangent.
        if isinstance(self.target, Swarm) and abs(days) <= _SMALL_BODY_STEP:
            return replace(self.target, tangents=self.viewpoint.tangents(self.target))
        return self.target

    @cached_property
    def viewpoint(self) -> Viewpoint:
        """The observer among the bodies."""
        return Viewpoint(self.ephemeris, self.tt)

    @cached_property
    def earth(self) -> EarthOrientation:
        """The Earth's orientation."""
        assert self._earth_at
        return self._earth_at(0.0)

    @cached_property
    def axes(self) -> TrueAxes:
        """The true equator and equinox."""
        return TrueAxes(self.tt)

    @cached_property
    def astrometric(self) -> np.ndarray:
        """The place with light time only, on ICRS axes."""
        return self.viewpoint.astrometric(self.target)

    @cached_property
    def apparent(self) -> np.ndarray:
        """The apparent place, on GCRS axes."""
        return self.viewpoint.apparent_of(self.target, self.astrometric)

    @cached_property
    def equatorial(self) -> np.ndarray:
        """The apparent place, from the true equator and equinox."""
        return erfa.ufunc.rxp(self.axes.equator, self.apparent)

    @property
    def ecliptic(self) -> np.ndarray:
        """The apparent place, from the ecliptic and the true equinox."""
        return erfa.ufunc.rxp(self.axes.ecliptic, self.apparent)

    @property
    def distance(self) -> np.ndarray:
        """The length of the light's path; NaN for a star without a parallax."""
        length = erfa.ufunc.pm(self.apparent)
        return length * self.target.distance if isinstance(self.target, Star) else length

    @property
    def range_rate(self) -> np.ndarray:
        """The target's velocity, less the observer's, along the line of sight."""
        if isinstance(self.target, Star):
            velocity = self.target.velocity
        else:
            velocity = self.viewpoint.sight(self.target)[1]
        direction = erfa.ufunc.pn(self.astrometric)[1]
        return erfa.ufunc.pdp(direction, velocity - self.viewpoint.state[..., 3:])

    @cached_property
    def from_sun(self) -> np.ndarray:
        """The path of the sunlight that reached the target as the light now seen left it."""
        sun, vector = self.viewpoint.sun, self.astrometric
        from_sun_now = self.viewpoint.state[..., :3] - sun[:, :3]
        if isinstance(self.target, Star):
            return from_sun_now + vector * self.target.distance[..., None]
        if self.target == "sun":
            return np.zeros_like(vector)
        path = from_sun_now + vector
        delay = (erfa.ufunc.pm(vector) + erfa.ufunc.pm(path)) / erfa.DC
        return path + delay[..., None] * sun[:, 3:]

    @property
    def elongation(self) -> np.ndarray:
        """The apparent angle from the Sun."""
        return erfa.ufunc.sepp(self.apparent, self.viewpoint.apparent("sun"))

    @property
    def _step(self) -> float:
        return _SMALL_BODY_STEP if isinstance(self.target, Swarm) else _RATE_STEP

    @cached_property
    def _neighbours(self) -> tuple["Scene", "Scene"]:
        return self.later(-self._step), self.later(self._step)

    def angular_rates(self, vector: str) -> tuple[np.ndarray, np.ndarray]:
        """Return the rates of the longitude and the latitude of one of the scene's vectors."""
        # Differences of the vector, unlike those of its angles, stay right beside a pole.
        state = np.empty((now := getattr(self, vector)).shape[:-1], erfa.dt_pv)
        before, after = (getattr(scene, vector) for scene in self._neighbours)
        state["p"], state["v"] = now, (after - before) / (2 * self._step)
        return erfa.ufunc.pv2s(state)[3:5]


class SiteScene(Scene):
    """A target from a site."""

    _earth_at: Callable[[float], EarthOrientation]

    def __init__(
        self,
        ephemeris: Ephemeris,
        target: Target,
        tt: Dates,
        site: Site,
        earth: Callable[[float], EarthOrientation],
        air: Air | None = None,
    ) -> None:
        super().__init__(ephemeris, target, tt, earth)
        self.site, self.air = site, air
        self.earth = earth(0.0)
        self.axes = self.earth.axes
        self.site_state = self.earth.site_state(site.itrs)
        self.viewpoint = Viewpoint(ephemeris, tt, self.site_state)

    def later(self, days: float) -> "SiteScene":
        """Return the scene a moment later."""
        tt = self.tt.shifted(days)
        return SiteScene(
            self.ephemeris,
            self._target_after(days),
            tt,
            self.site,
            lambda more: self._earth_at(days + more),
        )

    @cached_property
    def terrestrial(self) -> np.ndarray:
        """The apparent place, on ITRS axes."""
        return erfa.ufunc.rxp(self.earth.to_itrs, self.apparent)

    @cached_property
    def horizontal(self) -> np.ndarray:
        """The apparent place to the north, to the east and up, without refraction."""
        return erfa.ufunc.rxp(self.site.from_itrs, self.terrestrial)

    @property
    def az(self) -> np.ndarray:
        """The azimuth, from the north through the east."""
        angle = longitude(self.horizontal)
        return angle + TURN * (angle < 0)  # several times faster than the remainder

    @cached_property
    def true_alt(self) -> np.ndarray:
        """The altitude without refraction."""
        return latitude(self.horizontal)

    @property
    def alt(self) -> np.ndarray:
        """The altitude, refracted if there is air."""
        return self.air.refracted(self.true_alt) if self.air else self.true_alt

    @property
    def alt_rate(self) -> np.ndarray:
        """The rate of `alt`."""
        rate = self.angular_rates("horizontal")[1]
        return rate * self.air.slope(self.true_alt) if self.air else rate

    @property
    def hour_angle(self) -> np.ndarray:
        """The angle west of the meridian, without refraction."""
        return erfa.ufunc.anpm(self.site.geodetic[0] - longitude(self.terrestrial))

    @property
    def parallactic_angle(self) -> np.ndarray:
        """The position angle of the zenith."""
        return erfa.ufunc.hd2pa(self.hour_angle, latitude(self.terrestrial), self.site.geodetic[1])

    @property
    def sidereal_time(self) -> np.ndarray:
        """The local apparent sidereal time."""
        return (self.earth.sidereal_time + self.site.geodetic[0]) % TURN
