"""TDB - TT at the geocentre, in days. The argument may be in either scale."""

import erfa
import numpy as np

from ..math.dates import TURN, Dates
from ..math.segments import Grid, Interpolated

# The largest terms of Fairhead and Bretagnon (1990): the power of time, microseconds, radians per
# millennium and phase.
_POWER, _AMPLITUDE, _FREQUENCY, _PHASE = np.array(
    [
        (0, 1656.675, 6283.07585, 6.24005),
        (0, 22.417, 5753.38488, 4.29698),
        (0, 13.840, 12566.15170, 6.19690),
        (0, 4.770, 529.69097, 0.44440),
        (0, 4.677, 6069.77675, 4.02120),
        (0, 2.257, 213.29910, 5.54311),
        (0, 1.694, -3.52312, 5.02513),
        (0, 1.555, 77713.77147, 5.19847),
        (1, 102.157, 6283.07585, 4.24903),
        (1, 1.707, 12566.15170, 4.20590),
        (2, 4.323, 6283.07585, 2.64289),
        (3, 0.143, 6283.07585, 1.13145),
    ]
).T
_TURNS, _FIRST_TURNS = _FREQUENCY[:, None] / TURN, _PHASE[:, None] / TURN
_BY_POWER = (np.arange(4)[:, None] == _POWER) * (_AMPLITUDE * 1e-6 / erfa.DAYSEC)


def _whole_series(dates: Dates) -> np.ndarray:
    return erfa.ufunc.dtdb(*dates.jd, 0.0, 0.0, 0.0, 0.0)[:, None] / erfa.DAYSEC


_INTERPOLATED = Interpolated(_whole_series, Grid(days=32, coefficients=16), columns=1)


def tdb_minus_tt(dates: Dates) -> np.ndarray:
    """Return the whole series, as astropy has it."""
    return (_whole_series if len(dates) < 16 else _INTERPOLATED)(dates)[:, 0]


def quick_tdb_minus_tt(dates: Dates) -> np.ndarray:
    """Return it within 10 microseconds near the present, in which the Moon moves 0.005 mas."""
    t = dates.millennia
    turns = _TURNS * t + _FIRST_TURNS
    turns -= np.rint(turns)
    sums = _BY_POWER @ np.sin(turns.astype(np.float32) * np.float32(TURN))
    if len(t) == 1:  # plain numbers are several times faster
        (a, b, c, d), x = sums[:, 0].tolist(), t.item()
        return np.array([a + x * (b + x * (c + x * d))])
    return sums[0] + t * (sums[1] + t * (sums[2] + t * sums[3]))
