"""Pickles that keep masks. Users' pickles name this module and its contents, so the names stay.

astropy 8 drops the mask of a pickled `~astropy.time.Time`, and astropy 6.1 cannot pickle a masked
quantity or coordinate at all. Each holds `~astropy.utils.masked.Masked` arrays, which travel here
as their unmasked values and their masks.
"""

import io
import pickle
from copy import copy
from typing import Any, SupportsIndex, cast

import numpy as np
from astropy import table
from astropy.io.registry import UnifiedReadWriteMethod
from astropy.table.connect import TableWrite
from astropy.units import Quantity
from astropy.utils.masked import Masked

_PROTOCOL = 4
_DESCRIPTIONS = ("format", "description", "meta", "serialize_method")


def _masked(unmasked: np.ndarray, mask: np.ndarray) -> Masked:
    return Masked(unmasked, mask)


class _Pickler(pickle.Pickler):
    def reducer_override(self, value: object) -> Any:
        if not isinstance(value, Masked):
            return NotImplemented
        unmasked = np.asanyarray(value.unmasked).view()
        getattr(unmasked, "__dict__", {}).pop("info", None)  # it would name the masked class
        return _masked, (unmasked, value.mask)


def pack(value: object) -> bytes:
    """Return a pickle that keeps every mask, however deep in times, coordinates or containers."""
    _Pickler(buffer := io.BytesIO(), _PROTOCOL).dump(value)
    return buffer.getvalue()


def unpack(packed: bytes) -> Any:
    """Undo `pack`."""
    return pickle.loads(packed)


class _Write(TableWrite):
    __doc__ = TableWrite.__doc__

    def __init__(self, instance: table.QTable | None, cls: type) -> None:
        # astropy's writers fail on a Quantity column of this name, but not on a Column with a unit.
        if instance is not None and isinstance(instance.columns.get("value"), Quantity):
            instance = table.Table(instance, copy=False)
        super().__init__(instance, cls)


class QTable(table.QTable):
    """A `~astropy.table.QTable` whose masked times and quantities survive a pickle."""

    write = UnifiedReadWriteMethod(_Write)

    def __deepcopy__(self, memo: dict[int, Any] | None = None) -> "QTable":
        # astropy's deep copy of a SkyCoord column cannot be printed until it is copied again.
        return super().__deepcopy__(memo).copy()

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[Any, ...]:
        columns, meta = cast(tuple[dict[str, Any], Any], self.__getstate__())
        mixins = {
            name: (column, _descriptions(column))
            for name, column in columns.items()
            if not isinstance(column, table.Column)
        }
        plain = {name: None if name in mixins else column for name, column in columns.items()}
        return _table, (plain, pack(mixins), meta)


# The class has astropy's name so that it prints as what it is to its users.
PortableTable = QTable


def _descriptions(column: Any) -> dict[str, Any]:
    names = (name for name in _DESCRIPTIONS if name in column.info.attr_names)
    return {name: copy(getattr(column.info, name)) for name in names}


def _table(plain: dict[str, Any], mixins: bytes, meta: dict[str, Any]) -> QTable:
    columns = dict(plain)
    for name, (column, descriptions) in unpack(mixins).items():
        for key, value in descriptions.items():
            setattr(column.info, key, value)
        columns[name] = column
    return QTable(columns, meta=meta)  # copying mends what a pickle leaves out of `info`
