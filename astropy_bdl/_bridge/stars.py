"""From a `~astropy.coordinates.SkyCoord` to points in uniform motion about the barycentre."""

from dataclasses import fields
from typing import NamedTuple, TypeAlias

import astropy.units as u
import erfa
import numpy as np
from astropy.coordinates import (
    FK4,
    ICRS,
    BaseCoordinateFrame,
    BaseRepresentation,
    CartesianDifferential,
    CartesianRepresentation,
    FK4NoETerms,
    Galactocentric,
    RadialDifferential,
    SkyCoord,
    SphericalCosLatDifferential,
    SphericalDifferential,
    SphericalRepresentation,
    UnitSphericalCosLatDifferential,
    UnitSphericalDifferential,
    UnitSphericalRepresentation,
    frame_transform_graph,
)

from ..core.sky.apparent import Star
from .coordinates import AU_PER_DAY
from .grid import common_shape
from .masks import Mask, any_mask, mask_of, numbers
from .time import Instants, in_tt

Coordinate: TypeAlias = SkyCoord | BaseCoordinateFrame

_NEAREST_AU = 1e4  # beyond every known body, and a 27th of the way to the nearest star
_FAR_AU = 1e14  # stands in for an unknown distance
_WITH_COSINE = SphericalCosLatDifferential | UnitSphericalCosLatDifferential


def _check_is_catalogue_place(frame: BaseCoordinateFrame) -> None:
    if not frame.has_data:
        raise ValueError("This frame holds no position: pass a SkyCoord such as SkyCoord(ra, dec).")
    path, _ = frame_transform_graph.find_shortest_path(type(frame), ICRS)
    if any({"location", "obsgeoloc"} & step.frame_attributes.keys() for step in path or ()):
        raise ValueError(
            f"A place in {type(frame).__name__} is already seen from the Earth, with aberration "
            "and parallax. For a star, pass its catalogue place, in ICRS, FK5 or Galactic. For "
            "the Sun, the Moon or a planet, pass its name. To turn this place itself into "
            "altitude and azimuth, transform it to astropy_bdl.TopocentricHorizon."
        )


def in_icrs(frame: BaseCoordinateFrame) -> ICRS:
    """Transform to ICRS without a download."""
    if type(frame) is ICRS:
        return frame
    # astropy could download leap seconds to convert these.
    times = {
        name: in_tt(value)
        for name in frame.frame_attributes
        if getattr(value := getattr(frame, name), "scale", None) in ("utc", "ut1")
    }
    return frame.replicate(**times).transform_to(ICRS())


class _Entries(NamedTuple):
    """A catalogue's numbers in radians, au and days, with NaN for what is unknown."""

    lon: np.ndarray
    lat: np.ndarray
    distance: np.ndarray
    east: np.ndarray
    north: np.ndarray
    away: np.ndarray

    def axes(self) -> list[np.ndarray]:
        """Return unit vectors outward, to the east and to the north."""
        lon, lat, s2c = self.lon, self.lat, erfa.ufunc.s2c
        return [s2c(lon, lat), s2c(lon + np.pi / 2, 0.0), s2c(lon, lat + np.pi / 2)]


_UNITS = (u.rad, u.rad, u.au, u.rad / u.day, u.rad / u.day, AU_PER_DAY)


def _quantities(data: BaseRepresentation) -> list[u.Quantity | None]:
    """Return those of `_Entries` that are given, in forms that keep a missing one apart."""
    place, rates = data, data.differentials.get("s")
    if not isinstance(data, SphericalRepresentation | UnitSphericalRepresentation):
        place = data.represent_as(SphericalRepresentation)
    if isinstance(rates, UnitSphericalDifferential | SphericalDifferential):
        east = rates.d_lon * np.cos(place.lat)
    else:
        if not isinstance(rates, _WITH_COSINE | RadialDifferential | None):
            rates = data.represent_as(SphericalRepresentation, SphericalCosLatDifferential)
            rates = rates.differentials["s"]
        east = getattr(rates, "d_lon_coslat", None)
    north, away = (getattr(rates, name, None) for name in ("d_lat", "d_distance"))
    given = place.lon, place.lat, getattr(place, "distance", None), east, north, away
    return [
        value if value is not None and value.unit.is_equivalent(unit) else None
        for value, unit in zip(given, _UNITS, strict=True)
    ]


def _entries(quantities: list[u.Quantity | None]) -> _Entries:
    return _Entries(
        *(
            np.array(np.nan) if value is None else numbers(value, unit)
            for value, unit in zip(quantities, _UNITS, strict=True)
        )
    )


def _transformed(frame: BaseCoordinateFrame, given: _Entries) -> _Entries:
    """Take entries to ICRS. In astropy's vectors one unknown value would spoil all the others."""
    has_distance, has_speed = np.isfinite(given.distance), np.isfinite(given.away)
    has_motion = np.isfinite(given.east) | np.isfinite(given.north)
    distance = np.where(has_distance, given.distance, _FAR_AU)[..., None]
    outward, east, north = given.axes()
    data = CartesianRepresentation(outward * distance, unit=u.au, xyz_axis=-1)
    if not frame.data.differentials:
        found = _entries(_quantities(in_icrs(frame.realize_frame(data)).data))
        return found._replace(distance=np.where(has_distance, found.distance, np.nan))

    if isinstance(frame, FK4):  # astropy's differences for this step lose a far star's velocity
        without_e_terms = FK4NoETerms(equinox=frame.equinox, obstime=frame.obstime)
        frame = frame.realize_frame(data).transform_to(without_e_terms)
        data = frame.cartesian

    def moving(velocity: np.ndarray) -> _Entries:
        rates = CartesianDifferential(velocity, unit=AU_PER_DAY, xyz_axis=-1)
        return _entries(
            _quantities(in_icrs(frame.realize_frame(data.with_differentials(rates))).data)
        )

    to_east, to_north, away = (np.nan_to_num(rate)[..., None] for rate in given[3:])
    found = moving(away * outward + distance * (to_east * east + to_north * north))
    if np.any(has_speed & ~has_distance):  # so far off, the sideways speed would swamp it
        found = found._replace(away=np.where(has_distance, found.away, moving(away * outward).away))
    are_known = has_distance, has_motion, has_motion, has_speed
    rest = (np.where(*pair, np.nan) for pair in zip(are_known, found[2:], strict=True))
    return _Entries(found.lon, found.lat, *rest)


def _check_distance(distance: np.ndarray) -> None:
    if np.any(distance <= 0):
        raise ValueError("A star's distance must be positive: leave it out if it is unknown.")
    if np.any(distance < _NEAREST_AU):
        raise ValueError(
            f"This place is {np.nanmin(distance):.4g} au away, inside the solar system, but a "
            "SkyCoord is taken for a star. Pass a body's name, such as 'mars', or a SmallBody for "
            "a comet or an asteroid. For a fixed direction, leave the distance out."
        )


class Catalogue:
    """Stars as a user gave them. A distance or a motion that is missing, masked or NaN is zero."""

    shape: tuple[int, ...]
    has_distance: bool
    star: Star
    masks: dict[str, Mask]  # of the place, the distance and the radial velocity

    def __init__(self, stars: Coordinate | list[Coordinate]) -> None:
        if isinstance(stars, list):
            self._join([Catalogue(star) for star in stars])
        else:
            with np.errstate(invalid="ignore"):
                self._read(stars)

    def _join(self, parts: list["Catalogue"]) -> None:
        """Stack single stars, which may differ in their frames and in what is known of them."""
        self.shape = (len(parts),)
        self.has_distance = any(part.has_distance for part in parts)
        self.masks = {}
        for name in ("place", "distance", "radial_velocity"):
            masks = [part.masks[name] for part in parts]
            self.masks[name] = None if any_mask(*masks) is None else np.array([*map(bool, masks)])
        direction, motion, *others = (
            np.array([getattr(part.star, field.name) for part in parts]) for field in fields(Star)
        )
        self.star = Star(direction.reshape(-1, 3), motion.reshape(-1, 3), *others)

    def _read(self, coordinate: Coordinate) -> None:
        frame = coordinate.frame if isinstance(coordinate, SkyCoord) else coordinate
        _check_is_catalogue_place(frame)
        if isinstance(frame, Galactocentric):  # its origin is too far for anything to be left out
            frame = in_icrs(frame)
        quantities = _quantities(frame.data)
        lon_mask, lat_mask, distance_mask, _, _, speed_mask = map(mask_of, quantities)
        stars = _entries(quantities)
        if type(frame) is not ICRS and not np.any(stars.distance < 0):
            stars = _transformed(frame, stars)
        _check_distance(stars.distance)
        self.shape, self.has_distance = stars.lon.shape, quantities[2] is not None

        parallax = np.nan_to_num(1 / stars.distance)
        motion, epoch, epoch_mask = np.zeros(3), np.array(0.0), None
        if not frame.data.differentials:
            direction = erfa.ufunc.s2c(stars.lon, stars.lat)
        else:
            direction, east, north = stars.axes()
            rates = stars.east, stars.north, stars.away * parallax
            to_east, to_north, away = (np.nan_to_num(rate)[..., None] for rate in rates)
            motion = to_east * east + to_north * north + away * direction
            if (obstime := getattr(coordinate, "obstime", None)) is not None:
                instants, moves = Instants(obstime), motion.any(axis=-1)
                epoch = np.where(moves, instants.spread(instants.tt.days), 0.0)
                self.shape = common_shape(self.shape, epoch.shape)
                epoch_mask = None if instants.mask is None else instants.mask & moves
        self.star = Star(direction, motion, np.asarray(parallax), epoch, stars.away.copy())
        self.masks = {
            "place": any_mask(lon_mask, lat_mask, epoch_mask),
            "distance": distance_mask,
            "radial_velocity": speed_mask,
        }
