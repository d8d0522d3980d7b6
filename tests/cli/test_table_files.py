import errno
import io
import os
import shutil
import subprocess
import sys
import tracemalloc
from pathlib import Path

import astropy.units as u
import numpy as np
import pytest
from astropy.io import fits
from astropy.table import Table, vstack
from astropy.time import Time
from numpy.testing import assert_array_equal

from astropy_bdl.cli.commands import ephemeris
from astropy_bdl.cli.output import progress, table_files
from astropy_bdl.cli.output.destination import Destination
from astropy_bdl.cli.output.listing import text_column

NAMES = pytest.mark.parametrize("name", ["out.ecsv", "out.csv", "out.fits"])


class Blocks:
    description = {"time": "UTC: " + "long " * 20 + "enough to need two cards"}  # noqa: RUF012

    def __init__(self, tables):
        self.tables = tables

    def blocks(self):
        return ((table, 0.5) for table in self.tables)


def block(texts, values):
    numbers = {"rate": np.array(values, float) * u.deg / u.h, "saros": np.arange(len(texts))}
    return Table({"text": text_column(texts, 20), **numbers})


def write(tables, path):
    table_files.write_listing(Blocks(tables), Destination(path, table_files.SUFFIXES, False))


@NAMES
def test_astropy_reads_back_what_was_written_in_blocks(name, tmp_path):
    tables = [
        block([], []),
        block(["a", '#1 "b", c'], [0.1 + 0.2, np.nan]),
        block(["", "the longest of all"], [-1e-300, 2461396.123456789]),
    ]
    write(tables, tmp_path / name)
    found, expected = Table.read(tmp_path / name), vstack(tables)
    texts, rates, saros = (np.ma.array(column) for column in found.itercols())
    assert texts.astype(str).filled("").tolist() == expected["text"].tolist()
    assert_array_equal(rates.filled(np.nan), expected["rate"])
    assert saros.tolist() == [0, 1, 0, 1]
    if name == "out.csv":
        assert found.colnames == ["text", "rate_deg_per_h", "saros"]
    else:
        assert found["rate"].unit == u.deg / u.h
        assert next(iter(found.meta.values())) == Blocks.description["time"]
    if name == "out.fits":
        with fits.open(tmp_path / name) as hdus:
            hdus.verify("exception")


@NAMES
def test_a_table_without_rows(name, tmp_path):
    write([block([], [])], tmp_path / name)
    found = Table.read(tmp_path / name)
    assert (len(found), len(found.colnames)) == (0, 3)


@NAMES
def test_memory_does_not_grow_with_the_rows(name, tmp_path):
    write([block([], [])], tmp_path / f"first_{name}")  # imports what writing needs
    tracemalloc.start()
    write((block(["moon"] * 300, np.arange(300)) for _ in range(60)), tmp_path / name)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 60 * 300 * 96 / 3  # a row takes 96 bytes


@NAMES
def test_a_full_disk_is_named_and_the_old_file_stays(name, run, tmp_path, monkeypatch):
    class SmallDisk(io.FileIO):
        def write(self, data):
            if self.tell() + len(data) > 10_000:
                raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
            return super().write(data)

    (tmp_path / name).write_text("old")
    with monkeypatch.context() as patch:
        patch.setattr(Path, "open", lambda path, mode: SmallDisk(path, "w"))
        err = run(f"ephemeris sun --start 2020 --stop 2021 -o {name} --overwrite", status=2).err
    assert f"Cannot write {name}: No space left on device." in err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_ctrl_c_leaves_no_file(run, tmp_path, monkeypatch):
    def interrupted(self):
        yield block(["a"], [1]), 0.5
        raise KeyboardInterrupt

    monkeypatch.setattr(ephemeris.Places, "blocks", interrupted)
    assert run("ephemeris sun -o out.fits", status=130) == ("", "")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("output", ["", "-o out.csv"])
def test_progress_shows_on_a_terminal_alone(output, run, monkeypatch):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    assert not run(f"ephemeris sun moon {output}").err
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    err = run(f"ephemeris sun moon {output} --overwrite").err
    assert "50%" in err
    assert err.endswith(" \r")  # erased


FITS_LINES = [
    "ephemeris sun moon --start 2024 --stop 2024-01-02 --site 2.34E,48.84N --columns all",
    "almanac --site 15E,78N --start 2024-02-15 --stop 2024-02-17 --days",
    "plan mars --star Canopus --site 2.34E,48.84N --start 2025-01-15",
    "events --start 2024-04-08 --stop 2024-04-12 --site 2.34E,48.84N",
    "eclipses --start 2024 --site 96.8W,32.78N",
]


@pytest.mark.parametrize("line", FITS_LINES, ids=lambda line: line.split()[0])
def test_fits_files_hold_times_beside_their_text(line, run):
    run(f"{line} -o out.fits")
    table = Table.read("out.fits", astropy_native=True, character_as_bytes=False)
    names = [name for name in table.colnames if isinstance(table[name], Time)]
    assert names == table.colnames[-len(names) :]
    for name in names:
        texts = np.ma.filled(table[name.removesuffix("_tt")], "")
        is_known = np.char.strip(texts) != ""
        assert np.all(np.isnan(np.ma.filled(fits.getdata("out.fits")[name])) == ~is_known)
        if is_known.any():
            assert abs((table[name][is_known] - Time(texts[is_known].tolist())).sec).max() < 0.501
    if shutil.which("fitsverify"):
        report = subprocess.run(["fitsverify", "out.fits"], capture_output=True, check=False)
        assert b"found 0 warning(s) and 0 error(s)" in report.stdout, report.stdout.decode()


@pytest.mark.parametrize("label", ["+1+1", "@SUM(1+1)", "-2+3"])
def test_a_label_is_no_formula_in_csv_and_stays_itself_elsewhere(label, run, table):
    run(f"ephemeris --star='{label}=10 -20' -o out.csv")
    cells = Path("out.csv").read_text("utf-8").splitlines()[1].split(",")
    assert (cells[0], round(float(cells[4]))) == (f"'{label}", -20)
    assert table(f"--star='{label}=10 -20'")["body"][0] == label


@pytest.mark.parametrize("label", ["[HB89] 0537-441", "\u03b1\u00b2 CVn", "N\u00ba 5"])
def test_a_label_is_kept(label, run, table):
    assert table(f"--star '{label}=10 20'")["body"][0] == label


@pytest.mark.parametrize("file", ["-o a.fits", "--plot a.svg"])
def test_a_control_character_is_refused(file, run, tmp_path):
    assert "control" in run(f"plan --site 0E,0N --star 'a\x01=10 20' {file}", status=2).err
    assert not list(tmp_path.iterdir())


def test_the_site_and_the_stars_are_shown_when_a_file_is_written(run):
    out, err = run("plan --site '36.5271, -6.2886' --star '10 20' -o a.csv")
    assert out.startswith("# site: 36.52710 E, 6.28860 S, 0 m\n# stars: star at 10.0")
    assert "36.5271" in err.split("N")[0]
