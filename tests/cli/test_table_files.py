import errno
import io
import os
import sys
import tracemalloc
from pathlib import Path

import astropy.units as u
import numpy as np
import pytest
from astropy.io import fits
from astropy.table import Table, vstack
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
        assert [*found.meta.values()] == [*Blocks.description.values()]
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
