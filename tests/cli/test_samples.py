"""The tables that releases wrote. Never regenerate them: users' programs read these columns."""

import pytest
from astropy.table import Table

from ..helpers import ROOT

LINES = {
    "almanac_0.2": "almanac --site 2.34,48.84 --start 2024-06-20 --stop 2024-06-21 "
    "--timezone Europe/Paris",
    "events_0.2": "events --start 2024-04-08 --stop 2024-04-12",
    "eclipses_0.2": "eclipses --site -96.8,32.78 --start 2024-03 --stop 2024-05",
    "days_0.3": "almanac --days --site 2.34,48.84 --start 2024-06-20 --timezone Paris",
    "plan_0.3": "plan mars --star Canopus --site 2.34,48.84 --start 2025-01-15",
    "events_0.3": "events --start 2024-04-08 --stop 2024-04-12 --site -96.8,32.78",
    "eclipses_0.3": "eclipses --site 44.42,32.54 --start -135-04 --stop -135-05",
}


@pytest.mark.parametrize("name", LINES)
def test_a_table_keeps_its_columns_and_their_meaning(name, table):
    old = Table.read(ROOT / "tests" / "data" / f"command_{name}.ecsv")
    command, flags = LINES[name].split(" ", 1)
    new = Table(table(flags, command))
    assert new.colnames[: len(old.colnames)] == old.colnames
    for column in old.itercols():
        assert new[column.name].unit == column.unit
        found, stored = new[column.name].tolist(), column.tolist()
        if column.dtype.kind == "U":  # but for the seconds
            assert [text and text[:16] for text in found] == [text and text[:16] for text in stored]
        else:
            assert found == pytest.approx(stored, abs=0.1)
