"""Raising warnings, and checks of the arguments that are not times."""

import difflib
import inspect
import warnings
from collections.abc import Iterable

import astropy.units as u
import numpy as np

_PACKAGE = __name__.partition(".")[0]
_MOST_LISTED = 60


def warn(message: str, category: type[Warning]) -> None:
    """Warn at the first caller outside this package."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == _PACKAGE:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def choose(what: str, name: object, options: Iterable[str]) -> str:
    """Return the option that `name` spells in any letter case."""
    spellings = {option.lower(): option for option in options}
    if isinstance(name, str) and name.strip().lower() in spellings:
        return spellings[name.strip().lower()]
    close = difflib.get_close_matches(str(name).lower(), spellings, n=1, cutoff=0.75)
    hint = f" (did you mean {spellings[close[0]]!r}?)" if close else ""
    listed = list(spellings.values())
    if len(listed) > _MOST_LISTED:
        nearest = difflib.get_close_matches(str(name).lower(), spellings, n=8, cutoff=0)
        listed = [*map(spellings.__getitem__, nearest), f"and {len(listed) - len(nearest)} more"]
    raise ValueError(f"Unknown {what} {name!r}{hint}. Choose from: {', '.join(listed)}.")


def finite_scalar(what: str, value: object, unit: u.UnitBase) -> float:
    """Return one finite quantity as a number in `unit`."""
    try:
        number = u.Quantity(value).to_value(unit)
    except (TypeError, ValueError):
        kind = f"a Quantity that converts to {unit}" if unit != u.one else "a plain number"
        raise TypeError(f"{what} must be {kind}, not {value!r}.") from None
    if np.ndim(number) or not np.isfinite(number):
        raise ValueError(f"{what} must be one finite value, not {value!r}.")
    return float(number)


def precision_in_radians(precision: u.Quantity | None) -> float:
    """Check a level of truncation; none is zero."""
    if precision is None:
        return 0.0
    radians = finite_scalar("precision", precision, u.arcsec) * u.arcsec.to(u.rad)
    if radians < 0:
        raise ValueError(f"precision must not be negative, but is {precision}.")
    return radians
