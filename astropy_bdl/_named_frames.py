"""A place in a frame that is chosen by name: about the frame's origin, and on its axes."""

from operator import attrgetter

import astropy.units as u
import erfa
import numpy as np
from astropy.constants import c
from astropy.coordinates import (
    GCRS,
    HCRS,
    ICRS,
    BaseCoordinateFrame,
    CartesianRepresentation,
    EarthLocation,
    SkyCoord,
    frame_transform_graph,
)
from astropy.time import Time

from ._bridge.checks import choose
from ._bridge.sighting import Sighting
from ._bridge.time import Instants
from .bodies import get_body, get_body_barycentric
from .core.earth import rotation
from .small_bodies import SmallBody

_HORIZONS = ("altaz", "topocentrichorizon")
# Equators through the observer. With --site, their places are topocentric.
_OBSERVER_FRAMES = ("gcrs", "cirs", "tete")
_OTHER_FRAMES = ("icrs", "fk5", "fk4", "galactic", "hcrs")
_FAR = 1e12 * u.au  # some frames need a distance; this one has no parallax


class Frame:
    """One of astropy's frames or this package's, reached with this package's Earth and Sun."""

    def __init__(self, text: str, site: EarthLocation | None, ephemeris: str) -> None:
        centric = sorted(
            name
            for name in frame_transform_graph.get_names()
            if any(origin in name for origin in ("geocentric", "heliocentric", "barycentric"))
        )
        name = choose("frame", text, (*_OBSERVER_FRAMES, *_HORIZONS, *_OTHER_FRAMES, *centric))
        if name in _HORIZONS and site is None:
            raise ValueError("Altitude and azimuth need an observer: add --site LON,LAT.")
        self._name = name = "gcrs" if name in _HORIZONS else name  # a site adds alt and az
        self._class = frame_transform_graph.lookup_name(name)
        self._site = site if name in _OBSERVER_FRAMES else None
        self._ephemeris = ephemeris
        self.is_apparent = name in _OBSERVER_FRAMES or "geocentric" in name
        self._is_heliocentric = name == "hcrs" or "heliocentric" in name

    @property
    def description(self) -> str:
        """The frame's name, its origin, and its equinox if that is not the row's date."""
        if self.is_apparent:
            place = f"apparent, from the {'geocentre' if self._site is None else 'site'}"
        else:
            origin = "Sun" if self._is_heliocentric else "barycentre"
            place = f"from the {origin}, when the light left"
        if self._name == "gcrs":
            place += "; on the axes of J2000: for those of date, use --frame tete"
        if "dynamical" in self._name or getattr(self._class(), "equinox", None) is not None:
            place += f"; equinox {'B1950' if self._name == 'fk4' else 'J2000'}"
        return f"{self._name} ({place})"

    def columns(self, target: str | SmallBody | SkyCoord, time: Time) -> dict[str, u.Quantity]:
        """Return the two angles, under the frame's names for them, and the distance."""
        is_body = not isinstance(target, SkyCoord)
        place = self._of_body(target, time) if is_body else self._of_star(target, time)
        place = self._turned(place, time)
        longitude, latitude, _ = place.get_representation_component_names()
        distance = place.spherical.distance.to_value(u.au)
        return {
            longitude: place.spherical.lon.degree * u.deg,
            latitude: place.spherical.lat.degree * u.deg,
            "distance": (distance if is_body else np.full(len(time), np.nan)) * u.au,
        }

    def _of_body(self, body: str | SmallBody, time: Time) -> BaseCoordinateFrame:
        seen = get_body(body, time, self._site, self._ephemeris).cartesian
        if self.is_apparent:
            return GCRS(seen, obstime=time)
        delay = np.nan_to_num(seen.norm() / c)  # what has hit something stays NaN
        position = get_body_barycentric(body, time - delay, self._ephemeris)
        if self._is_heliocentric:
            return HCRS(position - get_body_barycentric("sun", time, self._ephemeris), obstime=time)
        return ICRS(position)

    def _of_star(self, star: SkyCoord, time: Time) -> BaseCoordinateFrame:
        stage = "apparent" if self.is_apparent else "astrometric"
        vectors = Sighting(star, time, self._site, self._ephemeris, {}).compute(attrgetter(stage))
        position = CartesianRepresentation(erfa.pn(vectors)[1] * _FAR, xyz_axis=-1)
        if self.is_apparent:
            return GCRS(position, obstime=time)
        return HCRS(position, obstime=time) if self._is_heliocentric else ICRS(position)

    def _turned(self, place: BaseCoordinateFrame, time: Time) -> BaseCoordinateFrame:
        if isinstance(place, self._class):
            return place
        if self._name in ("cirs", "tete"):  # astropy's own matrices hold only near the present
            axes = rotation.gcrs_to_cirs if self._name == "cirs" else rotation.true_equator
            return self._class(place.data.transform(axes(Instants(time).tt)), obstime=time)
        has_date = "obstime" in self._class.frame_attributes
        return place.transform_to(self._class(obstime=time) if has_date else self._class())
