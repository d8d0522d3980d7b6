"""Targets and sites, broadcast against each other, over a span."""

import math

import astropy.units as u
import numpy as np
from astropy.coordinates import EarthLocation
from astropy.table import QTable
from astropy.time import Time
from astropy.utils.exceptions import AstropyUserWarning

from .._bridge.checks import warn
from .._bridge.targets import AnyTarget, ChosenTarget
from ..core.earth.rotation import Site
from ..core.events.daily import LocalSky, Watch
from ..core.math.search import MemberRoots
from ..core.sky.apparent import Star, Target
from ._arguments import in_the_sky, on_the_ground
from ._span import MOST_EVENTS, Span


class Pairs:
    """The pairs of a target and a site that can be searched. `index` holds their flat indices.

    `also` are other bodies that the search will need.
    """

    def __init__(
        self,
        target: AnyTarget,
        start: Time,
        stop: Time | u.Quantity,
        location: EarthLocation,
        ephemeris: str | None,
        events_per_day: float = 2,
        also: tuple[str, ...] = (),
    ) -> None:
        chosen, itrs = in_the_sky(target, ephemeris), on_the_ground(location)
        self.shape = shape_of_pairs(chosen.shape, itrs.shape[:-1])
        needed = [chosen, *(ChosenTarget(body, ephemeris) for body in also)]
        self.span = Span(start, stop, needed, events_per_day * math.prod(self.shape))

        target_rows, site_rows = (
            flat_rows(own, self.shape) for own in (chosen.shape, itrs.shape[:-1])
        )
        flat, has_place = flat_target(chosen)
        itrs = itrs.reshape(-1, 3)
        has_site = np.isfinite(itrs).all(axis=1)
        is_valid = has_place[target_rows] & has_site[site_rows]
        (self.index,) = np.nonzero(is_valid)
        warn_of_missing(is_valid)
        sky = LocalSky(chosen.model, Site(itrs[has_site]), self.span.measurements)
        site_rows = (np.cumsum(has_site) - 1)[site_rows[is_valid]]
        self.watch = Watch(sky, flat, target_rows[is_valid], site_rows)
        # The days between which each pair's target exists, if it is one that could hit something.
        self.lifetimes: tuple[np.ndarray, np.ndarray] | None = None
        if chosen.small:
            since, until = chosen.small.check_span(self.span.first, self.span.last)
            self.lifetimes = since[self.watch.target_rows], until[self.watch.target_rows]

    def pick(self, roots: MemberRoots) -> MemberRoots:
        """Keep the roots that belong to the span, and come before any impact."""
        is_kept = self.span.covers(roots.days)
        if self.lifetimes:
            since, until = (ends[roots.member] for ends in self.lifetimes)
            is_kept &= (roots.days > since) & (roots.days < until)
        return roots.select(is_kept)

    def table(self, roots: MemberRoots, event: np.ndarray, **columns: object) -> QTable:
        """Return the table of these roots, with ``index`` if there is an array."""
        index = self.index[roots.member] if self.shape else None
        return self.span.table(roots.days, event, index=index, **columns)


def shape_of_pairs(targets: tuple[int, ...], sites: tuple[int, ...]) -> tuple[int, ...]:
    """Broadcast the two shapes, unless that makes too many pairs."""
    try:
        shape = np.broadcast_shapes(targets, sites)
    except ValueError:
        raise ValueError(
            f"The shapes of the targets, {targets}, and of the sites, {sites}, do not broadcast. "
            "For every target from every site, pass location[:, None]."
        ) from None
    if math.prod(shape) > MOST_EVENTS:
        raise ValueError(
            f"These are {math.prod(shape):,} pairs of a target and a site, and the most is ten "
            "million: ask for fewer at a time."
        )
    return shape


def flat_rows(own: tuple[int, ...], shape: tuple[int, ...]) -> np.ndarray:
    """Return the flat index into an array of each element of its broadcast."""
    return (np.arange(math.prod(own)).reshape(own) + np.zeros(shape, int)).ravel()


def flat_target(chosen: ChosenTarget) -> tuple[Target, np.ndarray]:
    """Return a target with a row for each element, and which of those have a place."""
    if not isinstance(star := chosen.target, Star):
        return star, np.ones(math.prod(chosen.shape), bool)

    def flat(values: np.ndarray, *row: int) -> np.ndarray:
        return np.broadcast_to(values, chosen.shape + row).reshape(-1, *row)

    scalars = map(flat, (star.parallax, star.epoch, star.radial_velocity))
    star = Star(flat(star.direction, 3), flat(star.motion, 3), *scalars)
    return star, np.isfinite(star.direction.sum(axis=1) + star.epoch)


def warn_of_missing(is_valid: np.ndarray) -> None:
    """Say so if some elements of a broadcast have no star or no site."""
    if not is_valid.all():
        warn(
            f"The star or the site is masked or NaN in {np.count_nonzero(~is_valid):,} of "
            f"{len(is_valid):,} elements, first at index {np.argmin(is_valid)}. Those have no "
            "rows in the table.",
            AstropyUserWarning,
        )
