"""A file's columns before anything is made of them, and how to say where a cell is."""

import re
from dataclasses import dataclass, field

import numpy as np
from astropy.table import Table

_GAP = re.compile(r"|[~_?]|-{1,3}|\.{3}|nan|null|none|#?n/?a|no coord\.", re.IGNORECASE)


@dataclass
class Sheet:
    """Columns, with what the file says of them besides their names."""

    table: Table
    lines: list[int] | None = None
    is_text: bool = False
    units: dict[str, str] = field(default_factory=dict)
    # Free text, in which "Ep=2016.0" and "Equinox=B1950" are looked for.
    notes: dict[str, str] = field(default_factory=dict)

    def cells(self, column: str) -> list[str]:
        """Return a column as text, which is empty where it is masked."""
        values = self.table[column]
        plain = np.asarray(getattr(values, "value", values))
        if plain.ndim > 1:
            raise ValueError(f"the column {column!r} has several values in each row")
        with np.errstate(invalid="ignore"):  # older NumPy warns of a NaN
            cells = plain.astype(str) if plain.dtype.kind == "f" else plain
        texts = (
            cell.decode(errors="replace") if isinstance(cell, bytes) else str(cell)
            for cell in cells.tolist()
        )
        hidden = np.broadcast_to(getattr(values, "mask", False), plain.shape).tolist()
        return ["" if mask else text.strip() for text, mask in zip(texts, hidden, strict=True)]

    def error(self, row: int, column: str, problem: object) -> ValueError:
        """Return the error for one cell."""
        place = f"row {row + 1}" if self.lines is None else f"line {self.lines[row]}"
        return ValueError(f"{place}, column {column!r}: {problem}")


def is_gap(cell: str) -> bool:
    """Tell whether a cell says that its value is missing."""
    return bool(_GAP.fullmatch(cell))
