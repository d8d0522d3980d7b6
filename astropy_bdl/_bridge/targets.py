"""What a user asks about: a body by its name, or stars by their catalogue places."""

from collections.abc import Sequence
from typing import Any, Protocol, TypeAlias

import numpy as np
from astropy.coordinates import SkyCoord
from astropy.table import Row, Table

from ..core.ephemeris.models import BODIES
from ..core.sky.apparent import Target
from .models import select_body
from .stars import Catalogue, Coordinate


class HasCoord(Protocol):
    """Anything with a star's place, such as astroplan's ``FixedTarget``."""

    @property
    def coord(self) -> SkyCoord:
        """The catalogue place."""


AnyTarget: TypeAlias = (
    str | Coordinate | HasCoord | Row | Table | Sequence[Coordinate | HasCoord | Row]
)
PlainTarget: TypeAlias = str | Coordinate | list[Coordinate]


def plain_target(target: AnyTarget) -> PlainTarget:
    """Return a body's name, stars, or a list of single stars, from whatever holds them."""
    if isinstance(target, str | Coordinate):
        return target
    if isinstance(target, Row | Table):
        return _in_table(target)
    if isinstance(coord := getattr(target, "coord", None), Coordinate):
        return coord
    if isinstance(target, list | tuple):
        return [_one_star(each, number) for number, each in enumerate(target)]
    raise ValueError(
        f"Unknown body {target!r}: pass one name, such as 'mars', or a SkyCoord for stars."
    )


def _one_star(target: Any, number: int) -> Coordinate:
    star = plain_target(target)
    if isinstance(star, str):
        raise ValueError(
            f"Unknown body: a list holds only stars, but item {number} is the name {star!r}. "
            "Pass one name at a time, such as 'mars', or a SkyCoord for stars."
        )
    if not isinstance(star, Coordinate) or star.shape:
        raise ValueError(
            f"A list holds only single stars, but item {number} is not one: pass it by itself."
        )
    return star


def _in_table(rows: Row | Table) -> str | Coordinate:
    """Return the stars of `read_targets`, or the body of one row, whose own place is NaN."""
    if "coord" not in rows.colnames or not isinstance(stars := rows["coord"], Coordinate):
        raise ValueError(
            "A table of targets needs a SkyCoord as its column 'coord', as read_targets gives."
        )
    if "name" not in rows.colnames:
        return stars
    first = getattr(stars.data, stars.data.components[0])
    is_blank = np.isnan(np.asarray(first.value)) | getattr(first, "mask", False)
    names = [str(name).strip() for name in np.asarray(rows["name"]).astype(str)[is_blank]]
    bodies = [name for name in names if name.lower() in BODIES]
    if bodies and isinstance(rows, Table):
        raise ValueError(
            f"{bodies[0]!r} in this table is a body, which moves and has no coord. Pass the rows "
            "one at a time, or the stars together as table[np.isfinite(table['coord'].ra)]."
        )
    return bodies[0] if bodies else stars


class ChosenTarget:
    """A target, with the ephemeris that gives it and the Earth."""

    def __init__(self, target: AnyTarget, ephemeris: str | None) -> None:
        self.given = given = plain_target(target)
        self.catalogue = None if isinstance(given, str) else Catalogue(given)
        self.model_name, self.model, body = select_body(
            ephemeris, given if isinstance(given, str) else "earth"
        )
        self.span = self.model.span_of(body)
        self.target: Target = self.catalogue.star if self.catalogue else body
        self.shape = self.catalogue.shape if self.catalogue else ()
