"""What the screen shows of a list of eclipses."""

import numpy as np
from astropy.table import Row, Table

from ..._text.written_dates import in_minutes, time_of_day
from ...almanac import _columns
from .listing import MISSING, Field, numbers

CONTACTS = {"solar": _columns.CONTACTS, "lunar": _columns.LUNAR_CONTACTS}
_TOTALITY: dict[str, tuple[str, ...]] = {"solar": ("c2", "c3"), "lunar": ("u2", "u3")}


def fields_of(table: Table, time_width: int) -> list[Field]:
    """Return the columns that the table has values for. At a site, contacts have no date."""
    names = [f"{event} {kind}" for event, kind in zip(table["event"], table["kind"], strict=True)]
    durations = [in_minutes(seconds) or MISSING for seconds in table["duration"].tolist()]
    has_site = "alt" in table.colnames
    fields = [
        Field("time", table["time"].tolist(), time_width, "<"),
        Field("eclipse", names, 15, "<"),
        Field("magnitude", numbers(table["magnitude"], ".4f"), 9),
        Field("duration", durations, 9),
        *(_at_a_site(table) if has_site else _anywhere(table)),
    ]
    if "delta_t_error" in table.colnames:
        fields.append(Field("Delta T\n(s)", numbers(table["delta_t"], ".0f"), 8))
        fields.append(Field("error\n(s)", numbers(table["delta_t_error"], ".0f"), 6))
    if "delta_t_least" in table.colnames:
        fields.append(Field("limits\n(s)", list(map(_limits, table)), 16))
    if has_site:
        fields.append(Field("", [f" {_notes(row)}" for row in table], 1, "<"))
    return fields


def _anywhere(table: Table) -> list[Field]:
    return [
        Field("gamma", numbers(table["gamma"], ".4f"), 8),
        Field("saros", numbers(table["saros"], "d"), 6),
        Field("lat", numbers(table["lat"], ".1f"), 6),
        Field("lon", numbers(table["lon"], ".1f"), 7),
        Field("width (km)", numbers(table["width"], ".0f"), 11),
    ]


def _at_a_site(table: Table) -> list[Field]:
    def times(title: str, contacts: dict[str, tuple[str, ...]], which: int) -> Field:
        texts = (row[contacts[row["kind"]][which]] for row in table)
        return Field(title, [time_of_day(text) or MISSING for text in texts], 9)

    return [
        times("begins", CONTACTS, 0),
        times("ends", CONTACTS, -1),
        Field("alt", numbers(table["alt"], ".1f"), 6),
        Field("az", numbers(table["az"], ".1f"), 6),
        Field("covered", [_covered(row["event"], row["obscuration"]) for row in table], 8),
        times("totality\nbegins", _TOTALITY, 0),
        times("totality\nends", _TOTALITY, 1),
    ]


def _covered(event: str, part: float) -> str:
    """Never round a partial eclipse up to a total one."""
    return MISSING if np.isnan(part) else f"{part if event == 'total' else min(part, 0.999):.1%}"


def _limits(row: Row) -> str:
    least, greatest = row["delta_t_least"], row["delta_t_greatest"]
    return MISSING if np.isnan(least) else f"{least:.0f} to {greatest:.0f}"


def _notes(row: Row) -> str:
    if row["visible_time"] == row["time"]:
        return row["notes"]
    event = row["visible_event"]
    if row["kind"] == "solar":
        size = f"{_covered(event, row['visible_obscuration'])} covered"
    elif event == "penumbral":
        size = f"penumbral magnitude {row['visible_penumbral_magnitude']:.2f}"
    else:
        size = f"magnitude {row['visible_magnitude']:.2f}"
    return f"{row['notes']}; deepest seen {time_of_day(row['visible_time'])}, {size}"
