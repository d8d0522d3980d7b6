"""XEphem's lines for heliocentric orbits, of the types e, h and p."""

import math
import re
from collections.abc import Iterable

from ..rows import split_line
from .comets import SLOPE_TO_K1
from .records import JOINED, Collector, Damaged, Records, calendar_days, number

LINE = re.compile(rb'^[^#\n,]+,[ "]*[ehp][ "]*,[ "]*[-\d.][^,\n]*(,[^,\n]*){5}', re.MULTILINE)

_OPTIONAL_FIELDS = 3  # two for the magnitude, and the angular size
# The fields between the type and those.
_LAYOUTS = {
    "e": ("inclination", "node", "argument", "a", "n", "e", "mean_anomaly", "epoch", "equinox"),
    "h": ("periapsis", "inclination", "node", "argument", "e", "q", "equinox"),
    "p": ("periapsis", "inclination", "argument", "q", "node", "equinox"),
}
_TITLES = {
    "e": "the eccentricity",
    "q": "the perihelion distance",
    "a": "the semimajor axis",
    "n": "the mean daily motion",
    "inclination": "the inclination",
    "node": "the ascending node",
    "argument": "the argument of perihelion",
    "mean_anomaly": "the mean anomaly",
    "periapsis": "the date of perihelion",
    "epoch": "the epoch",
    "equinox": "the equinox",
}


def _date(text: str, what: str) -> float:
    """Read month/day/year, or a year with decimals. Limits of validity may follow a bar."""
    parts = text.partition("|")[0].split("/")
    if len(parts) == 3:
        return calendar_days(parts[2], parts[0], parts[1], what)
    year, fraction = divmod(number("/".join(parts), what), 1)
    if math.isnan(year):
        raise Damaged(f"{what} is missing")
    first, last = (calendar_days(year + later, 1, 1, what) for later in (0, 1))
    return first + fraction * (last - first)


def _values(kind: str, cells: list[str]) -> dict[str, float]:
    layout = _LAYOUTS[kind]
    if len(cells) < len(layout):
        raise Damaged(f"it ends before {_TITLES[layout[len(cells)]]} (field {len(cells) + 3})")
    if any(cells[len(layout) + _OPTIONAL_FIELDS :]):
        raise Damaged(f"it has {len(cells) + 2} fields, so a number holds a comma, or {JOINED}")
    values = {"e": 1.0}
    for place, (key, cell) in enumerate(zip(layout, cells, strict=False), 3):
        what = f"{_TITLES[key]} (field {place})"
        if key != "equinox":
            values[key] = (_date if key in ("epoch", "periapsis") else number)(cell, what)
        elif not re.fullmatch(r"2000(\.0*)?|0?1/0?1(\.[05]0*)?/2000", cell):
            raise Damaged(f"{what} is {cell!r}, but only elements for 2000 are read")
    values.pop("n", None)

    first, second = (*cells[len(layout) :], "", "")[:2]
    is_comet = first.startswith("g") or (kind != "e" and not first.startswith("H"))
    size = number(first.lstrip("gH"), f"the magnitude (field {len(layout) + 3})")
    slope = number(second.lstrip("kG"), f"the magnitude's slope (field {len(layout) + 4})")
    values |= {"M1": size, "K1": SLOPE_TO_K1 * slope} if is_comet else {"H": size, "G": slope}
    # Beside a mean anomaly of zero the MPC writes the date of perihelion, and the epoch is lost.
    if values.get("mean_anomaly") == 0 and (is_comet or values["epoch"] % 1 != 0.5):
        values["periapsis"] = values.pop("epoch")
    return values


def read(lines: Iterable[str]) -> Records:
    """Return every line's orbit."""
    with Collector() as found:
        for found.place, line in enumerate(lines, 1):
            cells = split_line(line.strip(" \t\x1a"), ",")
            if not cells or cells[0].startswith(("#", "*", "!")):
                continue
            kind = cells[1] if len(cells) > 1 else ""
            if kind not in _LAYOUTS:
                raise Damaged(
                    f"the type (field 2) is {kind!r}, but an orbit of the Sun has e, h or p: "
                    "remove the line, or begin it with #"
                )
            name, *aliases = cells[0].split("|")
            found.add(name, _values(kind, cells[2:]), aliases)
    return found.records(_TITLES)
