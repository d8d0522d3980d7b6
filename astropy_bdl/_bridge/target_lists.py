"""Many labelled targets, sorted into bodies and one array of stars."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import astropy.units as u
import erfa
import numpy as np
from astropy.coordinates import SkyCoord
from astropy.table import Row, Table
from astropy.time import Time

from ..core.ephemeris.models import BODIES
from .checks import choose
from .coordinates import AU_PER_DAY
from .stars import Catalogue, Coordinate

MAS_PER_YEAR = u.mas / u.yr
KM_PER_SECOND = u.km / u.s


class StarColumns(NamedTuple):
    """Stars in degrees, mas/yr, mas, km/s and Julian years. NaN is unknown."""

    ra: np.ndarray
    dec: np.ndarray
    pm_ra_cosdec: np.ndarray
    pm_dec: np.ndarray
    parallax: np.ndarray
    radial_velocity: np.ndarray
    epoch: np.ndarray

    @classmethod
    def in_icrs(cls, stars: Coordinate | list[Coordinate]) -> "StarColumns":
        """Return the numbers of stars in any frame, as the package understands them."""
        star = Catalogue(stars).star
        with np.errstate(invalid="ignore"):
            ra, dec = erfa.ufunc.c2s(star.direction)
            axes = erfa.ufunc.s2c(ra + np.pi / 2, 0.0), erfa.ufunc.s2c(ra, dec + np.pi / 2)
        motion = np.where(np.any(star.motion, axis=-1, keepdims=True), star.motion, np.nan)
        columns = np.broadcast_arrays(
            np.degrees(ra) % 360,
            np.degrees(dec),
            *((u.rad / u.day).to(MAS_PER_YEAR, np.sum(motion * axis, axis=-1)) for axis in axes),
            u.rad.to(u.mas, 1 / star.distance),
            AU_PER_DAY.to(KM_PER_SECOND, star.radial_velocity),
            2000 + star.epoch / erfa.DJY,
        )
        return cls(*map(np.array, columns))

    def skycoord(self, **frame: Any) -> SkyCoord:
        """Return the stars with only those components that one of them has."""
        known = {}
        if np.any(has_distance := self.parallax > 0):
            known["distance"] = 1000 / np.where(has_distance, self.parallax, np.nan) * u.pc
        if np.isfinite([self.pm_ra_cosdec, self.pm_dec, self.radial_velocity]).any():
            known["pm_ra_cosdec"] = self.pm_ra_cosdec * MAS_PER_YEAR
            known["pm_dec"] = self.pm_dec * MAS_PER_YEAR
        if np.isfinite(self.radial_velocity).any():
            known["radial_velocity"] = self.radial_velocity * KM_PER_SECOND
        years = np.nan_to_num(self.epoch, nan=2000.0)
        if frame or np.any(years != 2000):
            is_one = len(np.unique(years)) == 1
            known["obstime"] = Time(years.flat[0] if is_one else years, format="jyear", scale="tt")
        return SkyCoord(self.ra * u.deg, self.dec * u.deg, **known, **frame)


def body_named(name: str) -> str | None:
    """Return the body of the solar system that a list means by this name, if any."""
    plain = name.strip().lower()
    return plain if plain in BODIES else None


class TargetList:
    """The table of `read_targets`, a mapping from labels to targets, a list, or one target.

    An array of stars or of small bodies gives a row for each. `bodies` maps rows to bodies' names
    and to small bodies. `stars` holds all the others in ICRS, or is None, and `star_rows` says
    which rows they are.
    """

    def __init__(self, targets: Any) -> None:
        self.labels: list[str] = []
        self.bodies: dict[int, Any] = {}
        self.stars: SkyCoord | None = None
        if isinstance(targets, Table):
            self._read_table(targets)
        else:
            self._read_each(targets)
        self.star_rows = np.setdiff1d(np.arange(len(self)), list(self.bodies))

    def __len__(self) -> int:
        return len(self.labels)

    def __getitem__(self, row: int) -> Any:
        row = range(len(self))[row]
        if row in self.bodies or self.stars is None:
            return self.bodies[row]
        return self.stars[np.searchsorted(self.star_rows, row)]

    def _read_table(self, table: Table) -> None:
        if not {"name", "coord"} <= {*table.colnames} or not isinstance(table["coord"], SkyCoord):
            raise ValueError(
                "A table of targets needs a column 'name', and a SkyCoord as its column 'coord', "
                "as read_targets gives."
            )
        self.labels = np.asarray(table["name"]).astype(str).tolist()
        stars, numbers = table["coord"], StarColumns.in_icrs(table["coord"])
        is_star = np.isfinite(numbers.ra)
        for row in np.flatnonzero(~is_star).tolist():
            if (body := body_named(self.labels[row])) is None:
                raise ValueError(
                    f"The target {self.labels[row]!r} has no coord, and is not a body of the solar "
                    "system: give its place, or take its row out."
                )
            self.bodies[row] = body
        if is_star.any():
            self.stars = (stars if stars.frame.name == "icrs" else numbers.skycoord())[is_star]

    def _read_each(self, targets: Any) -> None:
        if isinstance(targets, Mapping):
            pairs = [(str(label), target) for label, target in targets.items()]
        else:
            listed = targets if isinstance(targets, list | tuple) else [targets]
            pairs = [("", target) for target in listed]
        stars = []
        for label, target in (single for pair in pairs for single in _singles(*pair)):
            if isinstance(target, Coordinate):
                stars.append(target)
            else:
                self.bodies[len(self)] = target
            self.labels.append(label or f"star {len(stars)}")
        if stars:
            self.stars = StarColumns.in_icrs(stars).skycoord()


def _singles(label: str, target: Any) -> Iterator[tuple[str, Any]]:
    """Yield each single star or body of a target, with its label, or else its own name."""
    if isinstance(target, Table | Row):
        table = target if isinstance(target, Table) else target.table[target.index :][:1]
        rows = TargetList(table)
        names = [label] if label and len(rows) == 1 else rows.labels
        yield from ((name, rows[row]) for row, name in enumerate(names))
    elif isinstance(target, str):
        yield label or target, choose("body", target, BODIES)
    elif not isinstance(target, Coordinate) and hasattr(target, "coord"):
        yield from _singles(label or str(getattr(target, "name", None) or ""), target.coord)
    elif not isinstance(target, Coordinate) and not hasattr(target, "two_body"):
        raise TypeError(
            f"A target must be a body's name, a SkyCoord or a SmallBody, not {target!r}."
        )
    elif target.shape:
        for number, each in enumerate(target.ravel(), 1):
            yield from _singles(label and f"{label} {number}", each)
    elif isinstance(target, Coordinate):
        yield label, target
    else:
        yield label or target.name or "small body", target
