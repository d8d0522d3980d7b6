"""From a `~astropy.coordinates.SkyCoord` to points in uniform motion about the barycentre."""

from dataclasses import fields
from typing import TypeAlias

import astropy.units as u
import erfa
import numpy as np
from astropy.coordinates import (
    ICRS,
    BaseCoordinateFrame,
    BaseRepresentation,
    RadialDifferential,
    SkyCoord,
    SphericalCosLatDifferential,
    SphericalRepresentation,
    UnitSphericalCosLatDifferential,
    UnitSphericalDifferential,
    UnitSphericalRepresentation,
    frame_transform_graph,
)

from ..core.sky.apparent import Star
from .coordinates import AU_PER_DAY
from .time import Instants, in_tt

Coordinate: TypeAlias = SkyCoord | BaseCoordinateFrame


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


def _numbers(quantity: u.Quantity, unit: u.UnitBase) -> np.ndarray:
    """Return plain values, with NaN for masked ones."""
    values = quantity.to_value(unit)
    return values.filled(np.nan) if hasattr(values, "mask") else np.asarray(values)


def _rates(data: BaseRepresentation) -> list[np.ndarray]:
    """Return the motion to the east and north in rad/day, and away in au/day; NaN if unknown."""
    rates = data.differentials.get("s")
    if isinstance(rates, UnitSphericalDifferential):
        rates = rates.represent_as(UnitSphericalCosLatDifferential, data.without_differentials())
    elif not isinstance(
        rates,
        SphericalCosLatDifferential | UnitSphericalCosLatDifferential | RadialDifferential | None,
    ):
        rates = data.represent_as(SphericalRepresentation, SphericalCosLatDifferential)
        rates = rates.differentials["s"]
    units = {"d_lon_coslat": u.rad / u.day, "d_lat": u.rad / u.day, "d_distance": AU_PER_DAY}
    return [
        _numbers(rate, unit)
        if (rate := getattr(rates, name, None)) is not None and rate.unit.is_equivalent(unit)
        else np.array(np.nan)
        for name, unit in units.items()
    ]


class Catalogue:
    """Stars as a user gave them. A distance or a motion that is missing, masked or NaN is zero."""

    shape: tuple[int, ...]
    mask: np.ndarray | None
    has_distance: bool
    star: Star

    def __init__(self, stars: Coordinate | list[Coordinate]) -> None:
        if isinstance(stars, list):
            self._join([Catalogue(star) for star in stars])
        else:
            self._read(stars)

    def _join(self, parts: list["Catalogue"]) -> None:
        """Stack single stars, which may differ in their frames and in what is known of them."""
        self.shape = (len(parts),)
        self.has_distance = any(part.has_distance for part in parts)
        self.mask = None
        if any(part.mask is not None for part in parts):
            self.mask = np.array([bool(part.mask) for part in parts])
        direction, motion, *others = (
            np.array([getattr(part.star, field.name) for part in parts]) for field in fields(Star)
        )
        self.star = Star(direction.reshape(-1, 3), motion.reshape(-1, 3), *others)

    def _read(self, coordinate: Coordinate) -> None:
        frame = coordinate.frame if isinstance(coordinate, SkyCoord) else coordinate
        _check_is_catalogue_place(frame)
        data = in_icrs(frame).data
        self.shape = data.shape
        place = data
        if not isinstance(data, SphericalRepresentation | UnitSphericalRepresentation):
            place = data.represent_as(SphericalRepresentation)
        self.mask = getattr(place.lon, "mask", None)
        ra, dec = _numbers(place.lon, u.rad), _numbers(place.lat, u.rad)

        self.has_distance = hasattr(place, "distance") and place.distance.unit.is_equivalent(u.au)
        distance = _numbers(place.distance, u.au) if self.has_distance else np.array(np.inf)
        if np.any(distance <= 0):
            raise ValueError("A star's distance must be positive: leave it out if it is unknown.")
        parallax = np.nan_to_num(1 / distance)

        with np.errstate(invalid="ignore"):
            direction = erfa.ufunc.s2c(ra, dec)
            motion, epoch = np.zeros(3), np.array(0.0)
            radial_velocity = np.array(np.nan)
            if data.differentials:
                east, north, radial_velocity = _rates(data)
                east, north, away = map(np.nan_to_num, (east, north, radial_velocity))
                motion = (
                    east[..., None] * erfa.ufunc.s2c(ra + np.pi / 2, 0.0)
                    + north[..., None] * erfa.ufunc.s2c(ra, dec + np.pi / 2)
                    + (away * parallax)[..., None] * direction
                )
                if (obstime := getattr(coordinate, "obstime", None)) is not None:
                    instants = Instants(obstime)
                    epoch = instants.spread(instants.tt.days)
        self.star = Star(direction, motion, np.asarray(parallax), epoch, radial_velocity)
