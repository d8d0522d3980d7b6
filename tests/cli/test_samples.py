"""The tables that release 0.2 wrote. Never regenerate them: users' programs read these columns."""

import pytest
from astropy.table import Table

from ..helpers import ROOT

LINES = {
    "almanac": "--site 2.34,48.84 --start 2024-06-20 --stop 2024-06-21 --timezone Europe/Paris",
    "events": "--start 2024-04-08 --stop 2024-04-12",
    "eclipses": "--site -96.8,32.78 --start 2024-03 --stop 2024-05",
}


@pytest.mark.parametrize("command", LINES)
def test_a_table_keeps_its_columns_and_their_meaning(command, table):
    old = Table.read(ROOT / "tests" / "data" / f"command_{command}_0.2.ecsv")
    new = Table(table(LINES[command], command))
    for column in old.itercols():
        assert new[column.name].unit == column.unit
        found, stored = new[column.name].tolist(), column.tolist()
        if column.dtype.kind == "U":  # but for the seconds
            assert [text and text[:16] for text in found] == [text and text[:16] for text in stored]
        else:
            assert found == pytest.approx(stored, abs=0.1)
