"""What a user asks about: a body by its name, stars by their places, or small bodies."""

from collections.abc import Sequence
from typing import Any, Protocol, TypeAlias

import numpy as np
from astropy.coordinates import SkyCoord
from astropy.table import Row, Table

from ..core.ephemeris.models import BODIES
from ..core.math.dates import Dates
from ..core.sky.apparent import Target
from ..core.sky.small import Swarm
from ..small_bodies import SmallBody
from .models import select_body
from .small_bodies import ChosenSmallBodies
from .stars import Catalogue, Coordinate
from .time import Instants


class HasCoord(Protocol):
    """Anything with a star's place, such as astroplan's ``FixedTarget``."""

    @property
    def coord(self) -> SkyCoord:
        """The catalogue place."""


AnyTarget: TypeAlias = (
    str | SmallBody | Coordinate | HasCoord | Row | Table | Sequence[Coordinate | HasCoord | Row]
)
PlainTarget: TypeAlias = str | SmallBody | Coordinate | list[Coordinate]


def plain_target(target: AnyTarget) -> PlainTarget:
    """Return a name, small bodies, stars or a list of single stars, from whatever holds them."""
    if isinstance(target, str | SmallBody | Coordinate):
        return target
    if isinstance(target, Row | Table):
        return _in_table(target)
    if isinstance(coord := getattr(target, "coord", None), Coordinate):
        return coord
    if isinstance(target, list | tuple):
        return [_one_star(each, number) for number, each in enumerate(target)]
    raise ValueError(
        f"Unknown body {target!r}: pass one name, such as 'mars', a SkyCoord for stars, or a "
        "SmallBody."
    )


def _one_star(target: Any, number: int) -> Coordinate:
    star = plain_target(target)
    if isinstance(star, str):
        raise ValueError(
            f"Unknown body: a list holds only stars, but item {number} is the name {star!r}. "
            "Pass one name at a time, such as 'mars', or a SkyCoord for stars."
        )
    if isinstance(star, SmallBody):
        raise ValueError(
            f"A list holds only stars, but item {number} is a SmallBody. Pass those as one array, "
            "such as orbits[['Ceres', 'Vesta']]."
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
        self.model_name, self.model, body = select_body(
            ephemeris, given if isinstance(given, str) else "earth"
        )
        self.span = self.model.span_of(body)
        self.catalogue: Catalogue | None = None
        self.small: ChosenSmallBodies | None = None
        self.target: Target = body
        self.shape: tuple[int, ...] = ()
        if isinstance(given, SmallBody):
            self.small = small = ChosenSmallBodies(given, self.model)
            self.target, self.shape = Swarm(small.paths, small.members), small.shape
        elif not isinstance(given, str):
            self.catalogue = Catalogue(given)
            self.target, self.shape = self.catalogue.star, self.catalogue.shape

    def follow(self, instants: Instants) -> np.ndarray:
        """Integrate small bodies to the instants, and return where one has hit something by then.

        The result broadcasts against both. It warns, or raises, as `ChosenSmallBodies.check` does.
        """
        if self.small is None:
            return np.array(False)
        members, days = np.broadcast_arrays(self.small.members, instants.spread(instants.tt.days))
        is_lost, is_valid = np.zeros(days.shape, bool), np.isfinite(days)
        if is_valid.any():
            is_lost[is_valid] = self.small.check(members[is_valid], Dates.from_days(days[is_valid]))
        return is_lost
