"""The pieces that have been integrated, and the checkpoints from which to make others.

Either may be forgotten at any time, since integrating again gives the same pieces.
"""

from collections.abc import Callable

import numpy as np
from numpy.polynomial.chebyshev import chebder

from ..math.dates import Dates
from ..math.segments import chebyshev_values
from . import integrator
from .collocation import COEFFICIENTS
from .integrator import CHECKPOINT_COLUMNS, LONGEST_DAYS
from .mishaps import Mishaps
from .orbits import Orbits

MOST_PIECES = 2**17  # 87 MB for one array of small bodies
_MOST_CHECKPOINTS = 2**15  # for each shelf
_LIGHT_DAYS = 1.0  # pieces this near a date are kept, since its light left in one of them
_DATES_PER_BLOCK = 1024
_DERIVATIVE = np.vstack([chebder(np.eye(COEFFICIENTS)), np.zeros(COEFFICIENTS)])
_WITH_RATES = np.hstack([np.eye(COEFFICIENTS), _DERIVATIVE])

Report = Callable[[float], None]  # is told of each further day that a member was followed for


class Table:
    """Rows of numbers under complex keys, which NumPy sorts by the real part and then the other."""

    def __init__(self, columns: int) -> None:
        # A first key that matches nothing spares every search a test for the table's start.
        self.keys, self._places = np.array([-1 + 0j]), np.zeros(1, int)
        self.rows = np.zeros((1, columns))

    def __len__(self) -> int:
        return len(self.keys) - 1

    def add(self, keys: np.ndarray, rows: np.ndarray) -> None:
        """Add the rows whose keys are new."""
        keys, first = np.unique(keys, return_index=True)
        before = self.keys.searchsorted(keys, "right")
        is_new = self.keys[before - 1] != keys
        old, total = len(self.keys), len(self.keys) + int(is_new.sum())
        if total > len(self.rows):
            grown = np.empty((max(total, 2 * old), self.rows.shape[1]))
            grown[:old] = self.rows[:old]
            self.rows = grown
        self.rows[old:total] = rows[first[is_new]]
        places = np.insert(self._places, before[is_new], np.arange(old, total))
        # In one statement, so that Ctrl-C cannot part them.
        self.keys, self._places = np.insert(self.keys, before[is_new], keys[is_new]), places

    def find(self, keys: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the last key that is not above each of `keys`, and where its row is."""
        index = self.keys.searchsorted(keys, "right") - 1
        return self.keys[index], self._places[index]


class Shelf:
    """What is kept for some neighbouring members. It takes no lock of its own.

    A key's real part names a leg: twice the member, plus 1 before the epoch. Its imaginary part is
    the day, negated before the epoch, so that it grows along every leg. A piece's row is the key of
    its stop, and then its coefficients.
    """

    def __init__(self, orbits: Orbits, mishaps: Mishaps, reached: np.ndarray) -> None:
        self._orbits, self._mishaps, self._reached = orbits, mishaps, reached
        self._checkpoints = Table(CHECKPOINT_COLUMNS)
        self.forget_pieces()

    def forget_pieces(self) -> None:
        """Free most of the memory."""
        self.pieces = Table(1 + 3 * COEFFICIENTS)

    def states(self, members: np.ndarray, tdb: Dates, report: Report | None) -> np.ndarray:
        """Return the states about the planets' barycentre, integrating what is missing."""
        days = tdb.days
        is_before = days < self._orbits.epoch[members]
        signs = 1 - 2 * is_before
        keys = (2 * members + is_before) + 1j * (signs * days)
        starts, places = self.pieces.find(keys)
        is_missing = (starts.real != keys.real) | (self.pieces.rows[places, 0] <= keys.imag)
        if is_missing.any():
            if len(self.pieces) > MOST_PIECES:
                self.forget_pieces()
                is_missing[:] = True
            for sign in (1, -1):
                if len(wanted := keys[is_missing & (signs == sign)]):
                    self._integrate(sign, np.sort(wanted), report)
            starts, places = self.pieces.find(keys)

        states = np.empty((len(keys), 6))
        elapsed = (signs * tdb.whole - starts.imag) + signs * tdb.fraction
        for first in range(0, len(keys), _DATES_PER_BLOCK):
            block = slice(first, first + _DATES_PER_BLOCK)
            rows = self.pieces.rows[places[block]]
            rate = 2 / (rows[:, 0] - starts.imag[block])
            values = chebyshev_values(elapsed[block] * rate - 1, COEFFICIENTS) @ _WITH_RATES
            both = values.reshape(-1, 2, COEFFICIENTS) @ rows[:, 1:].reshape(-1, COEFFICIENTS, 3)
            both[:, 1] *= (signs[block] * rate)[:, None]
            states[block] = both.reshape(-1, 6)
        return states

    def _starting_points(self, sign: int, keys: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the last checkpoint before each key, or else the epoch's, and its day."""
        found, places = self._checkpoints.find(keys)
        checkpoints, days = self._checkpoints.rows[places], sign * found.imag
        if (is_new := found.real != keys.real).any():
            members = keys.real[is_new].astype(int) // 2
            checkpoints[is_new] = integrator.at_epochs(self._orbits, members)
            days[is_new] = self._orbits.epoch[members]
        return checkpoints, days

    def _integrate(self, sign: int, wanted: np.ndarray, report: Report | None) -> None:
        """Add the pieces that hold some sorted keys, and those near them while there is room."""
        legs, first, count = np.unique(wanted.real.astype(int), True, return_counts=True)
        last = wanted.imag[first + count - 1]
        starts = self._starting_points(sign, wanted[first])
        neighbours, room = MOST_PIECES // (4 * len(self._orbits)), MOST_PIECES // 4
        # Checkpoints along the way stand further apart if there would be too many.
        milestones = (last - sign * starts[1]).sum() / LONGEST_DAYS
        spacing = LONGEST_DAYS * 2 ** int(2 * milestones / _MOST_CHECKPOINTS).bit_length()
        pieces, checkpoints, reached = [], [], np.empty(len(legs))

        strides = integrator.march(
            self._orbits, self._mishaps, sign, legs // 2, *starts, sign * last
        )
        for stride in strides:
            start, stop, leg = sign * stride.start, sign * stride.stop, legs[stride.rows]
            reached[stride.rows] = stop
            margin = _LIGHT_DAYS + (neighbours * (stop - start) if room > 0 else 0)
            lowest, highest = leg + 1j * (start - margin), leg + 1j * (stop + margin)
            is_kept = wanted.searchsorted(lowest) < wanted.searchsorted(highest)
            if kept := int(is_kept.sum()):
                rows = np.full((kept, 1 + 3 * COEFFICIENTS), stop)
                rows[:, 1:] = stride.coefficients[is_kept].reshape(kept, -1)
                pieces.append((leg[is_kept] + 1j * start, rows))
                room -= kept
            is_last = stop > last[stride.rows]
            is_saved = is_last | (start % spacing == 0)
            if stride.before is not None and is_saved.any():
                checkpoints.append((leg[is_saved] + 1j * start, stride.before[is_saved]))
            if stride.after is not None and is_last.any():
                checkpoints.append((leg[is_last] + 1j * stop, stride.after[is_last]))
            if report:
                report(float(np.maximum(np.minimum(last[stride.rows], stop) - start, 0).sum()))

        self.pieces.add(*map(np.concatenate, zip(*pieces, strict=True)))
        if len(self._checkpoints) > _MOST_CHECKPOINTS:
            self._checkpoints = Table(CHECKPOINT_COLUMNS)
        if checkpoints:
            self._checkpoints.add(*map(np.concatenate, zip(*checkpoints, strict=True)))
        self._reached[legs] = np.maximum(self._reached[legs], reached)
