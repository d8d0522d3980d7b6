"""Many labelled targets, sorted into bodies and one array of stars."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from itertools import groupby
from typing import Any, NamedTuple

import astropy.units as u
import erfa
import numpy as np
from astropy.coordinates import SkyCoord
from astropy.table import Row, Table
from astropy.time import Time

from ..core.ephemeris.models import BODIES
from ..small_bodies import SmallBody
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
    def in_icrs(cls, stars: Coordinate) -> "StarColumns":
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


# Labels, and what they are of: a body's name, one small body, a row of them, or a row of stars.
_Piece = tuple[list[str], Any]


class TargetList:
    """The table of `read_targets`, a mapping from labels to targets, a list, or one target.

    An array of stars or of small bodies gives a row for each. `named` gives the small bodies of a
    table's rows that have only their names.
    """

    def __init__(self, targets: Any, named: Mapping[str, SmallBody] | None = None) -> None:
        if isinstance(targets, Mapping):
            pairs = [(str(label), target) for label, target in targets.items()]
        else:
            listed = targets if isinstance(targets, list | tuple) else [targets]
            pairs = [("", target) for target in listed]
        self._pieces = [piece for pair in pairs for piece in _pieces(*pair, named or {})]
        self.labels: list[str] = []
        stars = 0
        for labels, target in self._pieces:
            is_stars = isinstance(target, StarColumns)
            names = [label or f"star {stars + n}" for n, label in enumerate(labels, 1)]
            if is_stars and (is_missing := np.isnan(target.ra)).any():
                raise ValueError(
                    f"The place of {names[is_missing.argmax()]!r} is NaN or masked: "
                    "give it, or leave that target out."
                )
            self.labels += names
            stars += len(labels) if is_stars else 0

    @classmethod
    def joined(cls, lists: Iterable["TargetList"]) -> "TargetList":
        """Return several lists as one."""
        return cls(list(lists))

    @cached_property
    def groups(self) -> list[tuple[np.ndarray, Any]]:
        """Rows with their target, in order: one body, or a whole array of stars or small bodies."""
        groups, start = [], 0
        for is_stars, run in groupby(self._pieces, lambda piece: isinstance(piece[1], StarColumns)):
            pieces = list(run)
            if is_stars:
                labels = [label for piece in pieces for label in piece[0]]
                pieces = [(labels, StarColumns(*np.hstack([p[1] for p in pieces])).skycoord())]
            for labels, target in pieces:
                groups.append((np.arange(start, start + len(labels)), target))
                start += len(labels)
        return groups

    def __len__(self) -> int:
        return len(self.labels)


def _pieces(label: str, target: Any, named: Mapping[str, SmallBody]) -> Iterator[_Piece]:
    """Yield a target's pieces, none of them empty, under the label or else their own names."""

    def numbered(count: int) -> list[str]:
        return [label] if count == 1 else [label and f"{label} {n + 1}" for n in range(count)]

    if isinstance(target, TargetList):
        yield from target._pieces
    elif isinstance(target, Table | Row):
        table = target if isinstance(target, Table) else target.table[target.index :][:1]
        for labels, part in _table_pieces(table, named):
            yield [label] if label and len(table) == 1 else labels, part
    elif isinstance(target, str):
        yield [label or target], choose("body", target, BODIES)
    elif isinstance(target, SmallBody):
        names = numbered(target.size) if label else np.ravel(target.name).tolist()
        if names:
            labels = [name or f"small body {n}" for n, name in enumerate(names, 1)]
            yield labels, target.ravel() if target.ndim > 1 else target
    elif isinstance(target, Coordinate):
        stars = StarColumns(*map(np.ravel, StarColumns.in_icrs(target)))
        if stars.ra.size:
            yield numbered(stars.ra.size), stars
    elif hasattr(target, "coord"):
        yield from _pieces(label or str(getattr(target, "name", None) or ""), target.coord, named)
    else:
        raise TypeError(
            f"A target must be a body's name, a SkyCoord or a SmallBody, not {target!r}."
        )


def _table_pieces(table: Table, named: Mapping[str, SmallBody]) -> Iterator[_Piece]:
    if not {"name", "coord"} <= {*table.colnames} or not isinstance(table["coord"], SkyCoord):
        raise ValueError(
            "A table of targets needs a column 'name', and a SkyCoord as its column 'coord', as "
            "read_targets gives."
        )
    names = np.asarray(table["name"]).astype(str).tolist()
    stars = np.array(StarColumns.in_icrs(table["coord"]))
    for is_stars, run in groupby(range(len(names)), np.isfinite(stars[0]).__getitem__):
        rows = list(run)
        if is_stars:
            yield [names[row] for row in rows], StarColumns(*stars[:, rows])
            continue
        for name in (names[row] for row in rows):
            if (body := body_named(name) or named.get(name)) is None:
                raise ValueError(
                    f"The target {name!r} has no coord, and is not a body of the solar system: "
                    "give its place, or take its row out."
                )
            yield [name], body
