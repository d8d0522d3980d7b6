"""A search that takes one of each target and one site, run over arrays of them."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import astropy.units as u
import erfa
import numpy as np
from astropy.coordinates import EarthLocation
from astropy.table import QTable
from astropy.time import Time

from .._bridge.sites import is_geocentre, itrs_position
from .._bridge.targets import AnyTarget, ChosenTarget
from ..core.earth.rotation import Site
from ..core.events.encounters import Columns, only
from ..core.events.observer import Observer
from ._arguments import in_the_sky, on_the_ground
from ._pairs import flat_rows, flat_target, warn_of_missing
from ._span import Span

# An element takes up to 25 ms for each year, and as much as a quarter of a year to begin.
_MOST_YEARS, _YEARS_TO_BEGIN = 150_000, 0.25
# Seconds: at least thrice what rounding errors were seen to move an extremum by, or a flat one.
EXTREMUM_SLACK, FLAT_SLACK = 1e-4, 1.5e-3


def two_targets(
    target: AnyTarget, other: AnyTarget, ephemeris: str | None, event: str
) -> list[ChosenTarget]:
    """Return two targets that move against each other."""
    one, two = (in_the_sky(each, ephemeris) for each in (target, other))
    is_same = one.target == two.target or (one.given is two.given and not one.shape)
    if is_same or (one.catalogue and two.catalogue):
        raise ValueError(f"{event} needs two different bodies, or a body and a star.")
    return [one, two]


class Each:
    """Targets and sites, broadcast against each other, over a span.

    `also` are other bodies that the search will need.
    """

    def __init__(
        self,
        targets: Sequence[ChosenTarget],
        start: Time,
        stop: Time | u.Quantity,
        location: EarthLocation | None = None,
        events_per_day: float = 0.0,
        slack: float = 0.0,
        also: Sequence[ChosenTarget] = (),
    ) -> None:
        self._targets = targets
        is_geocentric = location is None or (
            is_geocentre(itrs_position(location)).all() and location.isscalar
        )
        self._itrs = None if is_geocentric else on_the_ground(location)
        self._shapes = [target.shape for target in targets]
        self._shapes += [() if self._itrs is None else self._itrs.shape[:-1]]
        self.shape = _broadcast(self._shapes)
        events_per_day *= math.prod(self.shape)
        self.span = Span(start, stop, [*targets, *also], events_per_day, slack=slack)
        years = (self.span.last - self.span.first) / erfa.DJY
        if (count := math.prod(self.shape)) * (years + _YEARS_TO_BEGIN) > _MOST_YEARS:
            raise ValueError(
                f"This search takes its {count:,} targets and sites in turn, which could last "
                "hours: ask for fewer, or for a shorter span, at a time."
            )

    def table(self, search: Callable[..., Columns], **units: u.UnitBase) -> QTable:
        """Gather ``search(observer, *targets, first, last)`` for each element.

        It returns ``time``, ``event``, and a column for each of the `units`, already in that unit.
        """
        span, flat = self.span, [flat_target(target) for target in self._targets]
        itrs = np.zeros((1, 3)) if self._itrs is None else self._itrs.reshape(-1, 3)
        rows = [flat_rows(shape, self.shape) for shape in self._shapes]
        is_known: list[Any] = [*(has_place for _, has_place in flat), np.isfinite(itrs).all(axis=1)]
        is_valid: Any = np.array([known[k] for known, k in zip(is_known, rows, strict=True)]).all(0)
        warn_of_missing(is_valid)

        since, until = self._lifetimes(rows)
        kinds = {"time": float, "event": str, "index": int} | dict.fromkeys(units, float)
        parts = [{name: np.empty(0, kind) for name, kind in kinds.items()}]
        for index in np.flatnonzero(is_valid):
            *own, site_row = (each[index : index + 1] for each in rows)
            targets = [
                t if isinstance(t, str) else t[k] for (t, _), k in zip(flat, own, strict=True)
            ]
            site = None if self._itrs is None else Site(itrs[site_row])
            observer = Observer(self._targets[0].model, site, lambda: span.measurements)
            found = search(observer, *targets, span.first, span.last)
            found["index"] = np.full(len(found["time"]), index)
            exists = (found["time"] > since[index]) & (found["time"] < until[index])
            parts.append(only(exists & span.covers(found["time"]), found))

        joined = {name: np.concatenate([part[name] for part in parts]) for name in kinds}
        return span.table(
            joined["time"],
            joined["event"],
            index=joined["index"] if self.shape else None,
            **{name: joined[name] << unit for name, unit in units.items()},
        )

    def _lifetimes(self, rows: list[np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
        """Follow the small bodies, and return the days between which each element has them all."""
        until = np.full(len(rows[0]), np.inf)
        since = -until
        for target, own in zip(self._targets, rows, strict=False):
            if target.small:
                first, last = target.small.check_span(self.span.first, self.span.last)
                since, until = np.maximum(since, first[own]), np.minimum(until, last[own])
        return since, until


def _broadcast(shapes: list[tuple[int, ...]]) -> tuple[int, ...]:
    try:
        return np.broadcast_shapes(*shapes)
    except ValueError:
        raise ValueError(
            f"The shapes {' and '.join(str(shape) for shape in shapes if shape)} of the targets "
            "and the sites do not broadcast. For every pair, index one by [:, None]."
        ) from None
