"""The user's own Delta T, in place of the package's."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar

import astropy.units as u
import numpy as np
from astropy.time import Time, TimeDelta

from ..core.math.dates import Dates

# What was given to each open block, from the outermost.
Values = tuple[u.Quantity | Callable[[Time], u.Quantity], ...]
OWN_DELTA_T: ContextVar[Values] = ContextVar("Delta T", default=())

# Over three times the largest in the span, and short of a value in the wrong unit.
_MOST_SECONDS = 1e6


def use_delta_t(value: u.Quantity | Callable[[Time], u.Quantity]) -> AbstractContextManager[None]:
    """Use another Delta T (TT - UT1) inside a ``with`` block.

    Every rotation of the Earth and every Universal Time follows it: `delta_t`, `historical_time`,
    `format_historical`, sites, frames and the almanac. It holds in this thread or task alone, so
    enter it in each worker. A time in UT1, or one with its own ``delta_ut1_utc``, still turns the
    Earth by that.

    Parameters
    ----------
    value : `~astropy.units.Quantity`, `~astropy.time.TimeDelta` or callable
        One duration, or a smooth function that takes an array `~astropy.time.Time` in TT and
        returns durations. Inside that function, `delta_t` gives the value from outside the block.

    Returns
    -------
    context manager

    Examples
    --------
    ``with bdl.use_delta_t(lambda time: bdl.delta_t(time) + 300 * u.s):`` tries a larger value at
    every date.
    """
    if not callable(value):
        if (seconds := _seconds(value)).ndim:
            raise ValueError(
                "Delta T must be one value. For one that varies, pass a function of Time."
            )
        value = seconds * u.s
    return in_force((*OWN_DELTA_T.get(), value))


@contextmanager
def in_force(values: Values) -> Iterator[None]:
    """Set the values of all the open blocks; with none, the package's own Delta T holds."""
    token = OWN_DELTA_T.set(values)
    try:
        yield
    finally:
        OWN_DELTA_T.reset(token)


def _seconds(value: object) -> np.ndarray:
    if isinstance(value, TimeDelta):
        value = value.to(u.s)
    if not (isinstance(value, u.Quantity) and value.unit.is_equivalent(u.s)):
        raise TypeError(f"Delta T must be a duration such as 11_500 * u.s, not {value!r}.")
    seconds = np.asarray(value.to_value(u.s), float)
    if np.any(getattr(value, "mask", False)) or not np.all(np.abs(seconds) <= _MOST_SECONDS):
        raise ValueError(
            f"Delta T must be finite and within a million seconds, not {value}: check its unit."
        )
    return seconds


def own_delta_t(values: Values, tt: Dates) -> np.ndarray:
    """Return the innermost block's Delta T, in seconds."""
    if isinstance(value := values[-1], u.Quantity):
        return np.full(len(tt), value.value)
    if not len(tt):  # which numpy.vectorize, for one, would refuse
        return np.zeros(0)
    with in_force(values[:-1]):
        seconds = _seconds(value(Time(*tt.jd, format="jd", scale="tt")))
    if seconds.shape not in ((), (len(tt),)):
        raise ValueError(
            f"The function for Delta T gave the shape {seconds.shape} for {len(tt)} times: it must "
            "return one value for each."
        )
    return np.broadcast_to(seconds, len(tt)).copy()
