"""Small bodies as a target: their paths, and what a user must hear about the dates asked for."""

import erfa
import numpy as np

from .._checks import ValidityWarning
from .._text.written_dates import write_dates
from ..core.ephemeris.orbits import Ephemeris
from ..core.math.dates import Dates
from ..core.small_bodies.mishaps import Approach, Impact
from ..core.small_bodies.paths import Journey, Paths
from ..core.small_bodies.planets import NAMES
from ..small_bodies import SmallBody
from .checks import warn
from .progress import progress

LONGEST_SECONDS = 3600
_PROGRESS_FROM_SECONDS = 3
_MOST_LISTED = 3


class ChosenSmallBodies:
    """Small bodies with an ephemeris. Call `check` or `check_span` once, then use `paths`."""

    def __init__(self, body: SmallBody, model: Ephemeris) -> None:
        self._motions, self._names = body._motions, body._names
        self.shape, self.size = body.shape, body.size
        self.paths = Paths(self._motions, model)

    @property
    def members(self) -> np.ndarray:
        """The flat index of each body, in the bodies' shape."""
        return np.arange(self.size).reshape(self.shape)

    def label(self, member: int) -> str:
        """Return what to call a member in a message."""
        unnamed = f"The small body at index {member}" if self.shape else "The small body"
        return self._names.text(member) or unnamed

    def check(self, members: np.ndarray, tdb: Dates) -> np.ndarray:
        """Follow members to their dates, and return which of these pairs lie beyond an impact."""
        members, days = np.broadcast_arrays(members, tdb.days)
        if not len(days):
            return np.zeros(0, bool)
        if self.size == 1:
            first, last = days.min(keepdims=True), days.max(keepdims=True)
        else:
            first, last = np.full(self.size, np.inf), np.full(self.size, -np.inf)
            np.minimum.at(first, members, days)
            np.maximum.at(last, members, days)
        since, until = self._check(first, last)
        return (days <= since[members]) | (days >= until[members])

    def check_span(self, first_day: float, last_day: float) -> tuple[np.ndarray, np.ndarray]:
        """Follow every member over a span, and return the days between which each exists."""
        return self._check(np.full(self.size, first_day), np.full(self.size, last_day))

    def _check(self, first: np.ndarray, last: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        _make(self._motions.journey(first, last))
        impacts, approaches = self._motions.mishaps()
        since, until = self._motions.lifetimes()

        def reaches(member: int, sign: int, day: float) -> bool:
            return last[member] >= day if sign > 0 else first[member] <= day

        lost = {
            member: self._impact(member, sign, impact)
            for (member, sign), impact in sorted(impacts.items())
            if reaches(member, sign, impact.day) or since[member] == until[member]
            if first[member] <= last[member]
        }
        if lost and not self.shape:
            raise ValueError(f"{lost[0]}. It has no position beyond that.")
        if lost:
            message = f"{_listed(list(lost.values()))} Positions beyond an impact are NaN."
            warn(message, ValidityWarning)
        doubtful = [
            self._approach(member, approach)
            for (member, sign), approach in sorted(approaches.items())
            if reaches(member, sign, approach.doubtful_from) and member not in lost
        ]
        if doubtful:
            warn(
                f"{_listed(doubtful)} Beyond such an approach the errors of the elements are "
                "magnified, and grow with time: use elements with an epoch beyond it, if any.",
                ValidityWarning,
            )
        return since, until

    def _impact(self, member: int, sign: int, impact: Impact) -> str:
        label, date = self.label(member), _date(impact.day)
        if impact.body is None:
            return f"{label} is pushed too hard to be followed, at {date}"
        if impact.day == self._motions.orbits.epoch[member]:
            return f"{label} is inside {NAMES[impact.body]} at its epoch, {date}"
        return (
            f"{label}{'' if sign > 0 else ', followed back,'} hits {NAMES[impact.body]} at {date}"
        )

    def _approach(self, member: int, approach: Approach) -> str:
        kilometres = float(f"{approach.distance * erfa.DAU / 1000:.2g}")
        return (
            f"{self.label(member)} passes about {kilometres:,.0f} km from the centre of "
            f"{NAMES[approach.body]} on {_date(approach.day).split()[0]}"
        )


def _make(journey: Journey) -> None:
    """Integrate, unless that would take hours."""
    if not len(journey.members):
        return
    if (seconds := journey.seconds) > LONGEST_SECONDS:
        count = len(np.unique(journey.members))
        orbits = f"{count:,} orbits" if count > 1 else "this orbit"
        raise ValueError(
            f"Following {orbits} for up to "
            f"{journey.to_go.max() / erfa.DJY:,.0f} years from the epoch would take about "
            f"{seconds / 3600:,.1f} hours. Ask for fewer objects, use elements with an epoch "
            "nearer the date, or use two_body() for rough places."
        )
    total, done = int(journey.to_go.sum()) + 1, 0.0
    is_long = seconds > _PROGRESS_FROM_SECONDS
    with progress("Following the orbits", total, is_long) as show:

        def report(days: float) -> None:
            nonlocal done
            before, done = done, min(done + days, total)
            if int(100 * done / total) > int(100 * before / total):
                show(int(done))

        journey.make(report if is_long else None)
        report(total)


def _date(day: float) -> str:
    return f"{write_dates(Dates.from_days(np.array([day])), 'auto')[0]} TDB"


def _listed(sentences: list[str]) -> str:
    more = len(sentences) - _MOST_LISTED
    return ". ".join(sentences[:_MOST_LISTED]) + (
        f", and {more:,} more do likewise." if more > 0 else "."
    )
