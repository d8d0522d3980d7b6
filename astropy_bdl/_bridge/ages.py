"""Dates of the secular system, and other values that may be masked, as plain numbers."""

from typing import Any, NamedTuple, TypeAlias

import astropy.units as u
import erfa
import numpy as np
from astropy.time import Time, TimeDelta
from astropy.utils.masked import Masked

from .masks import mask_of
from .time import check_time

When: TypeAlias = Time | TimeDelta | u.Quantity

SOUND_YEARS = 5e6
FARTHEST_YEARS = 50e6
# Lets a limit itself pass after a conversion of units, and when it is counted from 1950.
_GRACE_YEARS = 100.0
_UNITS_OF_AGES = ("ka", "Ma", "Ga")


class Numbers(NamedTuple):
    """Values that are NaN where they are missing, and the mask that they came with, if any."""

    values: np.ndarray
    mask: np.ndarray | None


def numbers_in(unit: u.UnitBase, given: Any, complaint: str) -> Numbers:
    """Read a quantity, a column with a unit, or a list of quantities; either may be masked."""
    mask = mask_of(given)
    if isinstance(given, Masked):
        given = given.unmasked
    elif isinstance(given, list | tuple) and any(isinstance(one, Masked) for one in given):
        return numbers_in(unit, np.stack(given), complaint)
    try:
        if isinstance(given, str):  # astropy would read the age "21 ka" as the future
            raise TypeError
        values = np.asarray(u.Quantity(given, dtype=float).to_value(unit))
    except (TypeError, ValueError):
        shown = repr(given) if len(repr(given)) < 60 else f"this {type(given).__name__}"
        raise TypeError(f"{complaint}, not {shown}.") from None
    return Numbers(values if mask is None else np.where(mask, np.nan, values), mask)


def years_from_j2000(when: When, name: str = "when") -> Numbers:
    """Return Julian years from J2000, or refuse a date beyond the system's reach.

    A time is read in its own scale: an orbit changes by 1e-12 in the minute between two scales.
    """
    if isinstance(when, Time | TimeDelta):
        if isinstance(when, Time):
            check_time(when, name)
        plain = when.unmasked if when.masked else when
        days = plain.jd1 - (erfa.DJ00 if isinstance(when, Time) else 0) + plain.jd2
        when = Masked(days * u.day, when.mask) if when.masked else days * u.day
    complaint = f"{name} must be a Time, or a duration from J2000 such as -21 * u.kyr"
    years = numbers_in(u.yr, when, complaint)
    if str(getattr(when, "unit", "")) in _UNITS_OF_AGES and np.any(years.values > 0):
        raise ValueError(
            f"{name} is positive and in {when.unit}, as ages are, but it counts forward from "
            "J2000. Write -21 * u.kyr for the past, or 21 * u.kyr for the future."
        )
    if is_beyond(years.values, FARTHEST_YEARS):
        raise ValueError(
            f"{np.nanmax(np.abs(years.values)) / 1e6:g} Myr from J2000 is beyond the secular "
            "system's 50 Myr: the orbits are chaotic, and nothing of them is left to compute. "
            "Check the unit."
        )
    return years


def is_beyond(years: np.ndarray, limit: float) -> bool:
    """Say whether any date is farther from J2000 than a limit."""
    return bool(np.any(np.abs(years) > limit + _GRACE_YEARS))
