"""What the Sun and the Moon do in consecutive days or nights. Times are days of TT from J2000."""

from typing import NamedTuple

import astropy.units as u
import erfa
import numpy as np
from astropy.table import QTable

from .._bridge.portable import PortableTable
from .._text.written_dates import to_the_minute
from ..core.events.daily import TWILIGHTS
from ..observation import observe
from ._arguments import one_target
from ._daily import rise_set, twilight
from ._observatory import HorizonLike, Observatory, days_of, instants
from ._span import Span
from ._windows import is_up


class Crossings(NamedTuple):
    """When a body passes one altitude, alternately upward and downward."""

    days: np.ndarray
    starts_above: bool

    def is_above(self, days: np.ndarray) -> np.ndarray:
        """Whether the body is above that altitude at these times."""
        return (np.searchsorted(self.days, days, "right") % 2 == 0) == self.starts_above

    def going(self, up: bool) -> np.ndarray:
        """Return the crossings in one direction."""
        return self.days[int(up == self.starts_above) :: 2]


class Periods:
    """Days or nights, each of which runs from one of `edges` to the next.

    `crossings` has the horizon's, under ``sun`` and ``moon``, and those of each twilight.
    """

    def __init__(self, observatory: Observatory, edges: np.ndarray, horizon: HorizonLike) -> None:
        self.observatory, self.edges = observatory, edges
        self.middles = (edges[:-1] + edges[1:]) / 2
        start, stop = self.ends = instants(edges[[0, -1]])
        site, ephemeris = observatory.site, observatory.ephemeris
        self.span = Span(start, stop, [one_target("moon", ephemeris)])

        self.crossings = {}
        for body in ("sun", "moon"):
            events = rise_set(body, start, stop, site, horizon=horizon, ephemeris=ephemeris)
            self.crossings[body] = self._crossings(body, horizon, events, "set")
        events = twilight(start, stop, site, ephemeris=ephemeris)
        for name, depth in TWILIGHTS.items():
            own = events[np.char.startswith(events["event"], name)]
            self.crossings[name] = self._crossings("sun", depth * u.deg, own, f"{name} dusk")
        # As almanacs give it: from the geocentre.
        self.lit_fraction = observe("moon", instants(self.middles), None, ephemeris).illumination

    def _crossings(self, body: str, horizon: HorizonLike, events: QTable, down: str) -> Crossings:
        if len(events):
            return Crossings(days_of(events["time"]), events["event"][0] == down)
        site, ephemeris = self.observatory.site, self.observatory.ephemeris
        middle = instants(self.middles[:1])
        return Crossings(np.empty(0), bool(is_up(body, middle, site, horizon, ephemeris)[0]))

    def hours_below(self, *names: str) -> np.ndarray:
        """Return how long in each period all of these crossings leave their bodies below."""
        crossings = [self.crossings[name] for name in names]
        edges = np.sort(np.concatenate([self.edges, *(each.days for each in crossings)]))
        is_below = ~np.any([each.is_above(edges[:-1]) for each in crossings], axis=0)
        total = np.cumsum(np.append(0, 24 * np.diff(edges) * is_below))
        return np.diff(total[np.searchsorted(edges, self.edges)])

    def rows_of(self, days: np.ndarray) -> np.ndarray:
        """Return the period of each time."""
        return np.searchsorted(self.edges[1:-1], days, "right")


class Sheet:
    """A table in the making, with a row for each period and a column for each kind of event."""

    def __init__(self, periods: Periods, **first_column: np.ndarray) -> None:
        self._periods = periods
        self.columns: dict[str, object] = dict(first_column)
        self.notes: list[list[str]] = [[] for _ in periods.middles]
        self._note_clock_changes()
        self._note_bodies_that_stay()

    def _note_clock_changes(self) -> None:
        observatory = self._periods.observatory
        if zone := observatory.clock.zone:
            # A change on an edge belongs to the period that it shortens or lengthens.
            offsets = zone.offsets(observatory.readings(self._periods.edges - 2 / erfa.DAYSEC))
            for row in np.flatnonzero(np.diff(offsets)):
                self.notes[row].append(f"clocks change to {zone.write(offsets[row + 1])}")

    def _note_bodies_that_stay(self) -> None:
        for body in ("sun", "moon"):
            crossings = self._periods.crossings[body]
            is_above = crossings.is_above(self._periods.middles)
            counts = np.diff(crossings.days.searchsorted(self._periods.edges))
            for row in np.flatnonzero(counts == 0):
                self.notes[row].append(f"{body.title()} stays {'up' if is_above[row] else 'down'}")

    def add_times(self, name: str, days: np.ndarray, rank: np.ndarray) -> np.ndarray:
        """Add a column with each period's event of the least rank, and note any others."""
        rows = self._periods.rows_of(days)
        order = np.lexsort((rank, rows))
        is_chosen = np.diff(rows[order], prepend=-1) > 0
        column = np.full(len(self.notes), np.nan)
        column[rows[order[is_chosen]]] = days[order[is_chosen]]
        self.columns[name] = self._periods.span.time(column)

        if len(others := order[~is_chosen]):
            observatory, words = self._periods.observatory, name.replace("_", " ")
            found, first, counts = np.unique(rows[others], return_index=True, return_counts=True)
            texts = observatory.write(days[others[first]])
            for row, text, count in zip(found, texts, counts, strict=True):
                one = f"also {words} {to_the_minute(text)}"
                self.notes[row].append(one if count == 1 else f"{count} more {words}s")
        return column

    def table(self) -> QTable:
        """Return the table, without a date that the zone skipped."""
        notes = np.array(["; ".join(each) for each in self.notes])
        table = PortableTable(self.columns | {"notes": notes}, copy=False)
        is_real = np.diff(self._periods.edges) > 0
        return table if is_real.all() else table[is_real]
