"""The shipped series against the authors' files, read here without the package's readers."""

import shutil

import numpy as np
import pytest

from astropy_bdl import tables
from astropy_bdl.core.ephemeris import refit
from astropy_bdl.core.math.dates import Dates
from astropy_bdl.core.theories import elp2000

from .helpers import ELP_FILES, EMB, PLANETS, ROOT, VSOP87_FILES, needs_authors_files

SERIES = [(version, body) for version in "ABCD" for body in (*PLANETS, "earth")] + [("A", EMB)]


@needs_authors_files
@pytest.mark.parametrize(("version", "body"), SERIES)
def test_vsop87_term_by_term(version, body):
    path = VSOP87_FILES / f"VSOP87{version}.{'emb' if body == EMB else body[:3]}"
    expected = [
        (int(line[3]) - 1, int(line[4]), *map(float, (line[79:97], line[97:111], line[111:131])))
        for line in path.read_text().splitlines()
        # The source of A and C leaves out the terms of Mercury whose amplitude is printed as zero.
        if "VSOP87" not in line and (float(line[79:97]) or version in "BD")
    ]
    rows, frequencies = tables.load(f"vsop87{version.lower()}", body, f"{body}.frequencies")
    shipped = np.column_stack([*rows[:2], *rows[2:4] / 1e11, frequencies[rows[4]]])
    np.testing.assert_allclose(sorted(shipped.tolist()), sorted(expected), rtol=4e-16, atol=1e-15)


@needs_authors_files
@pytest.mark.parametrize("number", range(1, 37))
def test_elp2000_term_by_term(number):
    integers = 4 if number <= 3 else 11 if 10 <= number <= 21 else 5
    expected = [
        [int(line[3 * k : 3 * k + 3]) for k in range(integers)]
        + [float(word) for word in line[3 * integers :].split()[:-1]]
        for line in (ELP_FILES / f"ELP{number}").read_text().splitlines()[1:]
    ]
    np.testing.assert_allclose(elp2000.shipped_files()[number - 1].T, expected, rtol=1e-15)


def test_elp2000_is_whole():
    assert sum(columns.shape[1] for columns in elp2000.shipped_files()) == 37872


def test_the_wheel_stays_under_ten_megabytes():
    files = [path for path in (ROOT / "astropy_bdl").rglob("*.*") if path.suffix != ".pyc"]
    assert sum(path.stat().st_size for path in files) < 10e6


def flipped(content):
    """Change a byte in every hundred, but leave the archive's directory."""
    damaged = np.frombuffer(content, np.uint8).copy()
    damaged[60 : content.index(b"PK\x01\x02") : 100] ^= 1
    return damaged.tobytes()


@pytest.mark.parametrize(
    "damage",
    [None, lambda content: b"", lambda content: content[: len(content) // 2], flipped],
    ids=["missing", "empty", "cut short", "flipped"],
)
@pytest.mark.parametrize(
    ("table", "body", "year"),
    [
        *(("de440", "mars", 2000), ("de431", "pluto", 0), ("refit_moon", "moon", 0)),
        *(("refit_planets", "mars", 0), ("vsop87a", "mars", 0)),
    ],
)
def test_a_damaged_table_says_to_reinstall(table, body, year, damage, tmp_path, monkeypatch):
    for path in tables.FOLDER.glob("*.npz"):
        if path.stem != table:
            shutil.copy(path, tmp_path)
        elif damage:
            (tmp_path / path.name).write_bytes(damage(path.read_bytes()))
    monkeypatch.setattr(tables, "FOLDER", tmp_path)
    with pytest.raises(OSError, match=f"{table}.npz is missing or damaged .* reinstall"):
        refit.Motion(body)(Dates.from_days(np.array([(year - 2000) * 365.25])))
