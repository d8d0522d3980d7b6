"""Missing values. Inside the package a masked value is NaN, so that nothing uses the hidden one."""

from functools import reduce

import astropy.units as u
import numpy as np
from astropy.utils.masked import Masked

Mask = np.ndarray | None  # None for what has no mask


def filled(values: np.ndarray) -> np.ndarray:
    """Return an array or a quantity with NaN in place of its masked values."""
    if mask_of(values) is None:
        return values
    return values.astype(float).filled(np.nan)  # type: ignore[attr-defined]


def numbers(quantity: u.Quantity, unit: u.UnitBase) -> np.ndarray:
    """Return plain values, with NaN for masked ones."""
    return np.asarray(filled(quantity.to_value(unit)))


def mask_of(values: object) -> Mask:
    """Return the mask of an array or a quantity."""
    if isinstance(values, np.ma.MaskedArray):
        return np.ma.getmaskarray(values).copy()
    return np.array(values.mask) if isinstance(values, Masked) else None


def has_masked(values: object) -> bool:
    """Return whether any value is masked, also in a list, whose masks a `Quantity` would drop."""
    if isinstance(values, list | tuple):
        return any(map(has_masked, values))
    return (mask := mask_of(values)) is not None and bool(mask.any())


def any_mask(*masks: Mask) -> Mask:
    """Join masks that broadcast."""
    present = [mask for mask in masks if mask is not None]
    return reduce(np.logical_or, present) if present else None
