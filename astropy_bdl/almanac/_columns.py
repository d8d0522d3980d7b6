"""The tables of eclipses, transits and occultations, in which a value may be missing."""

from collections.abc import Iterable

import astropy.units as u
import numpy as np
from astropy.table import QTable
from astropy.utils.masked import Masked

from ..core.events.encounters import Columns, only
from ._span import Span

CONTACTS = ("c1", "c2", "c3", "c4")
LUNAR_CONTACTS = ("p1", "u1", "u2", "u3", "u4", "p4")
LIMITS = ("north_lat", "north_lon", "south_lat", "south_lon")

# These have a mask even if nothing is missing, so that their type does not depend on the span.
_OPTIONAL = ("width", "duration", *LIMITS)
_ANGLES: tuple[str, ...] = ("lat", "lon", *LIMITS, "position_angle", "separation")
_ANGLES += ("sun_alt", "moon_alt", "sun_az", "moon_az")
# The unit in the core, and that in a table.
_UNITS = dict.fromkeys(_ANGLES, (u.rad, u.deg)) | {"width": (u.au, u.km), "duration": (u.day, u.s)}


def table_of(span: Span, found: Columns, names: Iterable[str]) -> QTable:
    """Return these columns of the events that belong to the span, masked where they are NaN."""
    found = only(span.covers(found["time"]), found)
    columns = {name: _column(span, name, found[name]) for name in names}
    return span.table(found["time"], found["event"], **columns)


def _column(span: Span, name: str, values: np.ndarray) -> object:
    if name in (*CONTACTS, *LUNAR_CONTACTS, "visible_time"):
        return span.time(values)
    if name not in _UNITS:
        return values
    quantity = u.Quantity(values, _UNITS[name][0]).to(_UNITS[name][1])
    is_missing = np.isnan(values)
    return Masked(quantity, is_missing) if name in _OPTIONAL or is_missing.any() else quantity


def masked_where_nan(values: np.ndarray, unit: u.UnitBase) -> Masked:
    """Return a column that has a mask even if nothing is missing."""
    return Masked(u.Quantity(values, unit), np.isnan(values))
