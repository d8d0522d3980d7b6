"""Coordinates and bare frames in pickles, ECSV, FITS and ASDF."""

import io
import pickle
import tomllib
from importlib.metadata import EntryPoint

import astropy.units as u
import pytest
from astropy.coordinates import SkyCoord
from astropy.table import QTable
from astropy.time import Time
from numpy.testing import assert_allclose

import astropy_bdl as bdl

from ..helpers import PARANAL, ROOT, arcsec, run_python, xyz

DATA = ROOT / "tests" / "data"
TIME = Time(["2010-03-01", "2020-12-21 18:00"])
FRAMES = [getattr(bdl, name) for name in bdl.frames.__all__]
SINCE_0_2 = [
    bdl.GeocentricTrueEclipticOfDate,
    bdl.GeocentricTrueEquatorOfDate,
    bdl.TopocentricHorizon,
]
SINCE_0_1 = [frame for frame in FRAMES if frame not in SINCE_0_2]
SITE = {
    "location": PARANAL,
    "pressure": 750 * u.hPa,
    "temperature": 10 * u.deg_C,
    "relative_humidity": 0.2,
    "obswl": 0.55 * u.um,
}


def saved_coordinates(frames):
    """What the samples of a release hold: every other frame of date has an equinox of its own."""
    with_equinox = [frame for frame in frames if "equinox" in frame.frame_attributes][::2]
    columns = {}
    for frame in frames:
        given = {"equinox": Time("J2100")} if frame in with_equinox else {}
        given = SITE if frame is bdl.TopocentricHorizon else given
        columns[frame.name] = SkyCoord(
            [10, 200] * u.deg,
            [5, -40] * u.deg,
            [1, 2] * u.au,
            frame=frame,
            obstime=TIME.tt,
            **given,
        )
    return columns


def every_coordinate():
    ancient = bdl.historical_time(["2500 BC July 1 03:00", "136 BC April 15"])
    return {
        **saved_coordinates(SINCE_0_1),
        **saved_coordinates(SINCE_0_2),
        "elp": bdl.elp2000.position(TIME),
        "seen": bdl.get_body("moon", TIME).geocentriceclipticofdate,
        "ancient": bdl.get_altaz("moon", ancient, **SITE).topocentrichorizon,
    }


def assert_same(found, expected):
    found, expected = SkyCoord(found), SkyCoord(expected)
    assert type(found.frame) is type(expected.frame)
    assert_allclose(xyz(found.icrs), xyz(expected.icrs), rtol=0, atol=1e-12)


@pytest.fixture
def asdf():
    """The module, with the extension that pyproject.toml declares, installed or not."""
    pytest.importorskip("asdf_astropy")
    import asdf

    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    (value,) = project["entry-points"]["asdf.extensions"].values()
    with asdf.config_context() as config:
        for extension in EntryPoint("astropy_bdl", value, "asdf.extensions").load()():
            config.add_extension(extension)
        yield asdf


def read_asdf(asdf, file):
    with asdf.open(file, lazy_load=False) as opened:
        return opened["content"]


def through_asdf(asdf, content):
    file = io.BytesIO()
    asdf.AsdfFile({"content": content}).write_to(file)
    file.seek(0)
    return read_asdf(asdf, file)


def test_pickle():
    for place in every_coordinate().values():
        assert_same(pickle.loads(pickle.dumps(place)), place)


@pytest.mark.parametrize("suffix", ["ecsv", "fits"])
def test_tables(suffix, tmp_path):
    for name, place in every_coordinate().items():
        QTable({"place": place}).write(tmp_path / f"{name}.{suffix}")
        assert_same(QTable.read(tmp_path / f"{name}.{suffix}")["place"], place)


def test_asdf_keeps_coordinates_and_bare_frames(asdf):
    places = every_coordinate()
    found = through_asdf(
        asdf, {name: [p, p.frame, p.frame.replicate_without_data()] for name, p in places.items()}
    )
    for name, place in places.items():
        coordinate, frame, empty = found[name]
        assert not empty.has_data
        for copy in (coordinate, frame, empty.realize_frame(place.data)):
            assert_same(copy, place)


def test_asdf_neither_adds_a_date_nor_loses_one(asdf):
    frame = bdl.BarycentricEclipticOfDate
    given = [frame(), frame(obstime=TIME), frame(equinox="J2000"), bdl.TopocentricHorizon()]
    undated, following, fixed, horizon = through_asdf(asdf, given)
    assert undated.equinox is horizon.obstime is horizon.location is None
    assert following.equinox is following.obstime
    star = SkyCoord(40 * u.deg, 20 * u.deg, frame="fk5", obstime="2025-01-01")
    assert star.transform_to(fixed).lon.degree == pytest.approx(43.7967, abs=1e-4)


def test_asdf_keeps_velocities_and_the_kind_of_components(asdf):
    mars = bdl.vsop87.position("mars", TIME, "C").frame
    mars.representation_type = mars.differential_type = "cartesian"
    for found in through_asdf(asdf, [mars, SkyCoord(mars)]):
        assert u.allclose(found.x, mars.x, rtol=1e-15)
        assert u.allclose(found.v_z, mars.v_z, rtol=1e-15)


def test_asdf_names_a_frame_that_it_does_not_know(asdf):
    text = (DATA / "frames_0.2.asdf").read_bytes().replace(b"name: topo", b"name: moon")
    with pytest.raises((ValueError, Warning), match=r"'mooncentrichorizon'.*upgrade"):
        read_asdf(asdf, io.BytesIO(text))


@pytest.mark.parametrize(
    ("sample", "frames"),
    [
        ("frames_0.1.ecsv", SINCE_0_1),
        ("frames_0.2.ecsv", SINCE_0_2),
        ("frames_0.2.fits", SINCE_0_2),
    ],
)
def test_the_tables_of_each_release_open(sample, frames):
    table = QTable.read(DATA / sample)
    for name, place in saved_coordinates(frames).items():
        assert_same(table[name], place)


def test_the_pickle_of_the_second_release_opens():
    found = pickle.loads((DATA / "frames_0.2.pickle").read_bytes())
    for name, place in saved_coordinates(SINCE_0_2).items():
        assert_same(found[name], place)


def test_the_asdf_file_of_the_second_release_opens(asdf):
    found = read_asdf(asdf, DATA / "frames_0.2.asdf")
    for name, place in saved_coordinates(SINCE_0_2).items():
        assert_same(found[name]["coordinate"], place)
        assert_same(found[name]["frame"], place)


def test_a_saved_horizon_is_still_the_moons_place(tmp_path):
    time = bdl.historical_time(["136 BC April 15 05:27"])
    QTable({"moon": bdl.get_altaz("moon", time, **SITE).topocentrichorizon}).write(
        tmp_path / "moon.ecsv"
    )
    found = QTable.read(tmp_path / "moon.ecsv")["moon"].geocentrictrueequatorofdate
    assert arcsec(found, bdl.get_body("moon", time).geocentrictrueequatorofdate) < 0.02


def test_a_table_in_icrs_opens_without_the_plugin(tmp_path):
    QTable({"place": bdl.vsop87.position("mars", TIME, "D").icrs}).write(tmp_path / "mars.ecsv")
    code = "import sys; from astropy.table import QTable; print(len(QTable.read(sys.argv[1])))"
    assert run_python(code, tmp_path / "mars.ecsv") == "2\n"
