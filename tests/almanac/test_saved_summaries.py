"""The tables of dates, plans and calendars in files and pickles. Never regenerate the samples."""

import pickle

import astropy.units as u
import pytest
from astropy.table import MaskedColumn
from astropy.time import Time

from astropy_bdl import almanac

from ..helpers import ROOT, SIRIUS
from .helpers import site
from .test_tables import check_same, read

TROMSO, LONDON = site(18.96, 69.65), site(-0.13, 51.51)
TABLES = {
    "days": lambda: almanac.days("2024-05-16", "2024-05-19", TROMSO, "Europe/Oslo"),
    "nights": lambda: almanac.nights("-135-05-16", "-135-05-19", TROMSO),
    "plan": lambda: almanac.plan({"Sirius": SIRIUS, "Mars": "mars"}, "2025", "2025", site(0, 75)),
    "calendar": lambda: almanac.calendar(Time("2025-03-28"), 5 * u.day, location=LONDON),
    "eclipses_seen": lambda: almanac.solar_eclipses(Time("2026-01-01"), 3 * u.yr, LONDON),
}


@pytest.mark.parametrize("name", TABLES)
def test_files_pickles_and_the_samples_of_release_0_3(name, tmp_path):
    table = TABLES[name]()
    for rows in (table, table[:0]):
        check_same(pickle.loads(pickle.dumps(rows)), rows, seconds=1e-9, rtol=0)
    for suffix in ("ecsv", "fits"):
        table.write(tmp_path / f"table.{suffix}")
        check_same(with_empty_text(read(tmp_path / f"table.{suffix}")), table, seconds=1e-4)
        stored = read(ROOT / "tests" / "data" / f"{name}_0.3.{suffix}")
        check_same(with_empty_text(stored), table, seconds=5, rtol=2e-3)


def with_empty_text(table):
    """astropy reads empty text as masked."""
    for name in table.colnames:
        if isinstance(table[name], MaskedColumn) and table[name].dtype.kind in "US":
            table[name] = table[name].filled("")
    return table
