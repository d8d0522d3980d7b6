import gzip

import astropy.units as u
import numpy as np
import pytest
from astropy.table import QTable
from hypothesis import given
from hypothesis import strategies as st

from astropy_bdl._text.horizons import read_skyline

POINTS = [[200, 0, 90.5], [-0.25, 2, 12.5]]


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("horizons") / "site.hrz"

    def read(content):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return np.array(read_skyline(path))

    return read


@pytest.mark.parametrize(
    "content",
    [
        "200 -0.25\n0 2\n90.5 12.5",
        "# Points 3\n# Az Alt\n200\t-0.25\n# the lake\n 0 2 \n\n90.5  12.5  # a tree\n",
        "# Azimuth(integer) Altitude\n# Be sure to begin at the north\n200 -.25\n0 2\n90.5 12.5",
        "200,-0.25\r\n0,2\r\n90.5,12.5\r\n",
        "200, -0.25\r0, 2\r90.5, 12.5, oak tree",
        "200 -0,25\n0 2\n90,5 12,5",
        "\ufeffsep=;\nMy garden;\n;\nHöhe;Azimut\n-0,25;200\n2;0\n12,5;90,5\n;\n",
        '"alt","az"\n"-0,25","200"\n"2","0"\n"12,5","90,5"',
        "# alt, az\n\N{MINUS SIGN}0.25° 200°\n2° 0°\n12:30 90°30'",
        "Altitude and azimuth from my garden\n200 -0.25\n0 2\n90.5 12.5",
        "# True azimuth\n200 -0.25\n0 2\n90.5 12.5",
        "Elevation (deg) Azimuth (deg)\n-0.25 200\n2 0\n12.5 90.5",
        "Site,48.8,2.3\nn,elevation (m),azimuth,altitude\n1,9,200,-.25\n2,9,0,2\n3,9,90.5,12.5",
        "az,zenith distance\n200,90.25\n0,88\n90.5,77.5",
        "az,alt\ndeg,arcmin\n200,-15\n0,120\n90.5,750",
        "Höhe\tAzimut\n-0.25\t200\n2\t0\n12.5\t90.5".encode("utf-16"),
        "200° -0.25°\n0° 2°\n90.5° 12.5°".encode("cp1252"),
        gzip.compress(b"200 -0.25\n0 2\n90.5 12.5", mtime=0),
    ],
)
def test_skylines_as_people_save_them(read, content):
    np.testing.assert_allclose(read(content), POINTS)


@given(
    st.lists(st.tuples(st.floats(0, 360), st.floats(-90, 90)), min_size=1, max_size=5),
    st.sampled_from([" ", "\t", ";", ",", ", ", "|"]),
    st.booleans(),
)
def test_points_read_back(read, points, delimiter, is_swapped):
    rows = [(f"{az:.4f}", f"{alt:.4f}") for az, alt in points]
    rows = [row[::-1] for row in [("az", "alt"), *rows]] if is_swapped else rows
    np.testing.assert_allclose(read("\n".join(map(delimiter.join, rows))).T, points, atol=1e-4)


def test_the_units_of_an_ecsv_file_count(tmp_path):
    az, alt = (POINTS * u.deg).to(u.rad)
    QTable({"alt": alt, "az": az}).write(tmp_path / "a.ecsv")
    np.testing.assert_allclose(read_skyline(tmp_path / "a.ecsv"), POINTS)


def test_stellariums_settings_count_for_the_file_that_they_name(tmp_path):
    (tmp_path / "landscape.ini").write_text(
        "[landscape]\npolygonal_horizon_list = hill.txt\n"
        "polygonal_horizon_list_mode = azGrad_zdGrad\npolygonal_angle_rotatez=-1.5 ; grid north\n"
    )
    for name in "hill.txt", "other.txt":
        (tmp_path / name).write_text("0 90\n100 80\n")
    np.testing.assert_allclose(read_skyline(tmp_path / "hill.txt"), [[358.5, 88.5], [9, 18]])
    np.testing.assert_allclose(read_skyline(tmp_path / "other.txt"), [[0, 100], [90, 80]])


def test_azimuths_that_may_count_from_the_south_get_a_warning(read):
    with pytest.warns(UserWarning, match="add 180"):
        assert read("-90 1\n90 2").tolist() == [[-90, 90], [1, 2]]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("0 1\n\n# note\n90 x\n180 3", "line 4 .* altitude 'x'"),
        ("O 1\n90 2\n180 3", "line 1 .* azimuth 'O'"),
        ("0\n90 2\n180 3", "line 1 .* altitude is missing"),
        ("az,alt\nnorth,low\n90,2\n180,3", "line 2 .* azimuth 'north'"),
        ("az,alt\n0,1\n#N/A,2\n180,3", "line 3"),
        ("0 1\n90 nan", "line 2"),
        ("0 1\n90 (2)", "line 2"),
        ('0,1\n"90,2\n180,3', "line 2"),
        ("0,1\n10,2\naz,alt\n90,2", "line 1.* above the header"),
        ("1 0\n2 180", "line 2 .* header 'alt az'"),
        ("0 1\n400 2", "line 2 .* azimuth 400"),
        ("10,5,3,2\n20,5,4,1", "line 1 .* more than two numbers"),
        ("az,height (m)\n0,12\n90,30", "is a length"),
        ("12\n13\n", "line 1"),
        ("# nothing\n", "no rows"),
        (b"PK\x03\x04", "save the table as CSV"),
    ],
)
def test_a_bad_file_is_refused_with_its_line(read, content, message):
    with pytest.raises(ValueError, match=f"site.hrz: .*{message}"):
        read(content)
