import astropy.units as u
import pytest
from astropy.coordinates import SkyCoord
from astropy.table import QTable
from astropy.time import Time

import astropy_bdl as bdl
from astropy_bdl.observation import ATTRIBUTES

from ..helpers import PARANAL, angle_gap

WHERE = "--start 2024-04-08 --site -70.40,-24.63,2635"
SIRIUS = "Sirius=06:45:08.917 -16:42:58.02"


def test_every_attribute_reaches_the_screen_and_a_file(run):
    seen = bdl.observe("moon", Time("2024-04-08"), PARANAL)
    line = f"ephemeris moon {WHERE} --columns all"
    run(f"{line} -o out.fits")
    (row,) = QTable.read("out.fits", mask_invalid=False)
    names = [name for name in ATTRIBUTES if name not in ("solar_time", "equation_of_time")]
    assert row.colnames == ["body", "time", "jd_tt", *names, "time_tt"]
    printed = run(line).out.splitlines()[-1].replace(" - ", " nan ").split()[3:]
    for name, text in zip(names, printed, strict=True):
        expected = getattr(seen, name)
        assert u.allclose(row[name], expected, rtol=1e-8, equal_nan=True), name
        assert float(text) == pytest.approx(expected.value, abs=0.006, nan_ok=True), name


@pytest.mark.parametrize(
    "line",
    [
        "mars --columns dec,ra_rate",
        "--columns dec ra_rate mars",
        "mars --columns=DEC,ra-rate",
        "mars --columns dec --columns ra_rate,dec",
    ],
)
def test_columns_as_people_type_them(line, table):
    assert table(line).colnames[3:] == ["dec", "ra_rate"]


def test_what_suits_only_some_targets_is_missing_for_the_others(table):
    rows = table(f"moon sun --star '{SIRIUS}' {WHERE} --columns phase_angle")
    assert rows["body"].tolist() == ["moon", "sun", "Sirius"]
    assert rows["phase_angle"].mask.tolist() == [False, True, True]


@pytest.mark.parametrize("frame", ["gcrs", "tete", "icrs", "galactic", "heliocentricmeanecliptic"])
def test_a_star_in_a_frame_is_where_astropy_has_it(frame, table):
    rows = table(f"--star {SIRIUS} --start 2024-04-08 --frame {frame}")
    star = SkyCoord("06h45m08.917s -16d42m58.02s", distance=1 * u.Mpc, obstime="2024-04-08")
    expected = star.transform_to(frame).spherical
    assert angle_gap(rows.columns[3], expected.lon) < 1e-3
    assert angle_gap(rows.columns[4], expected.lat) < 1e-3
    assert rows["distance"].mask.all()


def test_sirius_in_2500_bc(table):
    line = "--start '2500 BC' --columns apparent_dec --star"
    rows = table(f"{line} '{SIRIUS}' --star '{SIRIUS} pm -546.01 -1223.07'")
    # Without its radial velocity, which is worth 0.02 degrees.
    assert rows["apparent_dec"].value == pytest.approx([-22.49, -20.83], abs=0.03)
    assert "no proper motion" in rows.meta["stars"]


@pytest.mark.parametrize(
    "flags",
    [
        *("--sta 2024-01-02 --c julian", "--star 2024-01-02 --c=julian"),
        *("--star='2 January 2024' --cal julian", "--star 'JD 2460324.5' --calendar julian"),
    ],
)
def test_abbreviations_keep_their_meaning(flags, table):
    assert table(f"moon {flags}")["jd_tt"].value == pytest.approx([2460324.5008], abs=1e-4)
