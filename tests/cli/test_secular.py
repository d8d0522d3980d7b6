from pathlib import Path

import astropy.units as u
import numpy as np
import pytest
from astropy.table import QTable

from astropy_bdl import secular

from ..helpers import ROOT


def test_the_earths_table_is_the_librarys(table):
    found, when = table("earth --start -127kyr --step 1kyr", "secular"), np.arange(-127, 1) * u.kyr
    assert np.array_equal(found["from_j2000"], when)
    assert u.allclose(found["before_1950"], -50 * u.yr - when)
    for expected in (secular.earth(when), secular.orbit("earth", when)):
        for name in expected.colnames:
            assert u.allclose(found[name], expected[name], rtol=1e-13)
    assert found["insolation"][0].to_value("W/m2") == pytest.approx(548.83, abs=0.1)  # La2004


@pytest.mark.parametrize(
    ("line", "time", "kyr"),
    [
        ("--start 2 kyr BP", "2 kyr before 1950 to 1950, every 1 kyr", [-2.05, -1.05, -0.05]),
        ("--start 0 --stop -1Myr --step 400 kyr", "J2000 to 1 Myr before", [0, -400, -800]),
        ("--start -0.3yr --step 0.1yr", "0.3 yr before J2000", [-3e-4, -2e-4, -1e-4, 0]),
        ("--start 6ka --stop 6ka", "6 kyr before 1950 to 6 kyr before 1950", [-6.05]),
    ],
)
def test_the_rows_and_the_zero_of_each_end(table, line, time, kyr):
    found = table(f"{line} mars", "secular")
    assert found.meta["time"].startswith(time)
    assert found["from_j2000"].value.tolist() == kyr
    assert "obliquity" not in found.colnames


@pytest.mark.parametrize("name", ["out.csv", "out.fits"])
def test_a_file_of_several_blocks(run, name):
    assert "3 rows" in run(f"secular venus --start -2Myr --step 1Myr -o {name}").out
    expected = secular.orbit("venus", [-2, -1, 0] * u.Myr)["e"].value
    assert np.array_equal(QTable.read(name)["e"], expected)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("pluto", "Unknown planet"),
        ("--start 66Ma", "beyond the secular system's 50 Myr"),
        ("--start -1Myr --step 0.01yr", "100,000,001 rows"),
        ("--start 0 --plot ice.png -o ice.csv", "needs a span"),
        ("--plot ice.png -o ice.txt", "Cannot tell the format"),
    ],
)
def test_a_refusal_writes_nothing(run, line, message):
    printed = run(f"secular {line}", status=2)
    assert message in printed.err
    assert not printed.out
    assert not list(Path().iterdir())


def test_a_chart_and_one_warning_of_chaos(run):
    printed = run("secular mars --start -5.1Myr --stop -5Myr --step 50kyr --plot mars.svg")
    assert printed.err.count("warning") == printed.err.count("chaotic") == 1
    assert printed.out.endswith("Wrote mars.svg\n")
    assert "The orbit of Mars" in Path("mars.svg").read_text("utf-8")


def test_the_stored_table_keeps_its_columns(table):
    old = QTable.read(ROOT / "tests" / "data" / "command_secular_0.3.ecsv")
    new = table("--start 21ka --step 7kyr", "secular")
    for name in old.colnames:
        assert u.allclose(new[name], old[name], rtol=1e-6)
