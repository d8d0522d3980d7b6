"""The user's own Delta T, in place of the package's."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import partial

import astropy.units as u
import numpy as np
from astropy.time import Time, TimeDelta

from ..core.math.dates import DateFunction, Dates
from .iers import OWN_DELTA_T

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
    if callable(value):
        return in_force(partial(_ask, value, OWN_DELTA_T.get()))
    seconds = _seconds(value)
    if seconds.ndim:
        raise ValueError("Delta T must be one value. For one that varies, pass a function of Time.")
    return in_force(partial(_constant, float(seconds)))


@contextmanager
def in_force(delta_t: DateFunction | None) -> Iterator[None]:
    """Set a function of TT that gives seconds; None is the package's own."""
    token = OWN_DELTA_T.set(delta_t)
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


def _constant(seconds: float, tt: Dates) -> np.ndarray:
    return np.full(len(tt), seconds)


def _ask(
    function: Callable[[Time], u.Quantity], outside: DateFunction | None, tt: Dates
) -> np.ndarray:
    with in_force(outside):
        seconds = _seconds(function(Time(*tt.jd, format="jd", scale="tt")))
    if seconds.shape not in ((), (len(tt),)):
        raise ValueError(
            f"The function for Delta T gave the shape {seconds.shape} for {len(tt)} times: it must "
            "return one value for each."
        )
    return np.broadcast_to(seconds, len(tt)).copy()
