"""The readers behind ``directory=``, on files written here from the shipped tables."""

import gzip
import shutil

import numpy as np
import pytest
from numpy.testing import assert_allclose

import astropy_bdl as bdl
from astropy_bdl import tables
from astropy_bdl.core.theories import elp2000

from ...helpers import VSOP87_FILES, needs_authors_files, xyz, years

TIME = years([1700, 2026])
TITLES = ["MAIN", *["EARTH"] * 2, *["PLANETARY"] * 4, *["TIDAL"] * 2, "MOON", "RELATIVISTIC"]
TITLES += ["PLANETARY"]
SAVED_AS = {
    "crlf": lambda name, data: (name, data.replace(b"\n", b"\r\n")),
    "bom": lambda name, data: (name, b"\xef\xbb\xbf" + data),
    "utf-16": lambda name, data: (name, data.decode().encode("utf-16")),
    "blank lines": lambda name, data: (name, data + b"\n  \n\n"),
    "no last newline": lambda name, data: (name, data.rstrip()),
    "lower case": lambda name, data: (name.lower(), data),
    "gzip": lambda name, data: (name + ".gz", gzip.compress(data, 1)),
}


@pytest.fixture(scope="module")
def venus_lines():
    rows, frequencies = tables.load("vsop87b", "venus", "venus.frequencies")
    lines = []
    for variable, power in sorted(set(zip(*rows[:2].tolist(), strict=True))):
        block = rows[2:, (rows[0] == variable) & (rows[1] == power)].T
        lines.append(
            f" VSOP87 VERSION B2    VENUS     VARIABLE {variable + 1} (LBR)       *T**{power}"
            f"{len(block):7} TERM{'S' * (len(block) > 1)}\n"
        )
        lines += [
            f"{a / 1e11:97.11f}{b / 1e11:14.11f}{frequencies[c]:20.11f}\n" for a, b, c in block
        ]
    return lines


@pytest.fixture(scope="module")
def elp_folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("elp")
    for index, columns in enumerate(elp2000.shipped_files()):
        title = f" {TITLES[index // 3]}. {('LONGITUDE', 'LATITUDE', 'DISTANCE')[index % 3]}"
        is_main = index < 3
        layout = "%3d" * 4 + "%15.5f" + "%12.2f" * 6
        layout = layout if is_main else "%3d" * (len(columns) - 2) + "%10.5f" * 3
        rows = np.pad(columns.T, ((0, 0), (0, 1)))
        np.savetxt(folder / f"ELP{index + 1}", rows, layout, header=title, comments="")
    return folder


def venus(folder):
    return xyz(bdl.vsop87.position("venus", TIME, "B", directory=folder))


@pytest.mark.parametrize("way", SAVED_AS)
def test_vsop87_as_people_have_it(way, venus_lines, tmp_path):
    name, data = SAVED_AS[way]("VSOP87B.ven", "".join(venus_lines).encode())
    (tmp_path / name).write_bytes(data)
    assert_allclose(venus(str(tmp_path)), venus(None), rtol=0, atol=1e-12)


def test_elp2000_as_people_have_it(elp_folder, tmp_path):
    for number, path in enumerate(sorted(elp_folder.iterdir())):
        name, data = list(SAVED_AS.values())[number % len(SAVED_AS)](path.name, path.read_bytes())
        (tmp_path / name).write_bytes(data)
    found, expected = (xyz(bdl.elp2000.position(TIME, directory=d)) for d in (tmp_path, None))
    assert_allclose(found, expected, rtol=0, atol=1e-14)


def last_header(lines):
    return max(index for index, line in enumerate(lines) if "VSOP87" in line)


@pytest.mark.parametrize(
    "damage",
    [
        lambda lines: [],
        lambda lines: lines[:100],
        lambda lines: [*lines[:-1], lines[-1][:-4]],
        lambda lines: lines[: last_header(lines)],
        lambda lines: lines[:5] + lines[6:],
        lambda lines: lines + lines,
        lambda lines: [lines[0].replace("VENUS", "EARTH"), *lines[1:]],
        lambda lines: [lines[0].replace("B2", "D4"), *lines[1:]],
        lambda lines: [lines[0], lines[1][:-9] + "x" * 8 + "\n", *lines[2:]],
        lambda lines: ["<html>Not found</html>"],
    ],
)
def test_a_damaged_vsop87_file_is_named_with_its_line(damage, venus_lines, tmp_path):
    (tmp_path / "VSOP87B.ven").write_text("".join(damage(venus_lines)))
    with pytest.raises(ValueError, match=r"VSOP87B.ven, line \d+"):
        venus(tmp_path)


@needs_authors_files
@pytest.mark.parametrize("version", ["", "E"])
def test_series_that_are_not_shipped_are_refused_without_their_last_block(version, tmp_path):
    for path in VSOP87_FILES.glob(f"VSOP87{version}.*"):
        lines = path.read_text().splitlines(keepends=True)
        (tmp_path / path.name).write_text("".join(lines[: last_header(lines)]))
        body = lines[0][22:29].strip().replace("EMB", "earth-moon-barycenter")
        with pytest.raises(ValueError, match="terms missing"):
            bdl.vsop87.evaluate(body, TIME, version or "elements", directory=tmp_path)


def test_a_file_that_changes_is_read_again(venus_lines, tmp_path):
    data = gzip.compress("".join(venus_lines).encode())
    (tmp_path / "VSOP87B.ven.gz").write_bytes(data)
    venus(tmp_path)
    (tmp_path / "VSOP87B.ven.gz").write_bytes(data[:-100])
    with pytest.raises(ValueError, match="cut off"):
        venus(tmp_path)


@pytest.mark.parametrize(
    "damage",
    [
        lambda folder: (folder / "ELP2").read_text(),
        lambda folder: (folder / "ELP7").read_text(),
        lambda folder: (folder / "ELP4").read_text()[:-5],
        lambda folder: "".join((folder / "ELP4").read_text().splitlines(keepends=True)[:-1]),
    ],
)
def test_a_damaged_elp_file_is_named_with_its_line(damage, elp_folder, tmp_path):
    shutil.copytree(elp_folder, tmp_path, dirs_exist_ok=True)
    (tmp_path / "ELP4").write_text(damage(elp_folder))
    with pytest.raises(ValueError, match=r"ELP4, line \d+"):
        bdl.elp2000.position(TIME, directory=tmp_path)


def test_missing_files_are_named(tmp_path):
    with pytest.raises(FileNotFoundError, match=r"VSOP87B\.ven is missing"):
        venus(tmp_path)
    with pytest.raises(FileNotFoundError, match="not a folder with ELP1"):
        bdl.elp2000.position(TIME, directory=tmp_path / "nowhere")
