"""What users pickle must come back whole. Pickles name modules, so those names have to stay."""

import copy
import multiprocessing
import pickle
from concurrent.futures import ProcessPoolExecutor

import astropy.units as u
import numpy as np
import pytest
from astropy.coordinates import EarthLocation, Longitude, SkyCoord
from astropy.table import MaskedColumn
from astropy.time import Time
from astropy.utils.masked import Masked

import astropy_bdl as bdl
from astropy_bdl import almanac
from astropy_bdl._bridge.portable import PortableTable, pack, unpack
from astropy_bdl.precession import IntegratedLaskar1986, Simon1994, angles

from .helpers import GIZA, ROOT, SIRIUS, angle_gap, arcsec
from .small_bodies.helpers import ceres, main_belt


@pytest.mark.skipif(np.__version__ < "2", reason="the sample's arrays were pickled by NumPy 2")
def test_the_objects_of_the_first_release_open():
    old = pickle.loads((ROOT / "tests" / "data" / "objects_0.1.pickle").read_bytes())
    time = Time("2020-12-21 18:00", scale="tt")
    models = {"simon": Simon1994(obliquity=84381.406 * u.arcsec), "laskar": IntegratedLaskar1986()}
    for name, model in models.items():
        assert angle_gap(angles(time, model=old[name]).z_A, angles(time, model=model).z_A) < 1e-6
    assert angle_gap(old["angles"].p_A, angles(time).p_A) < 1e-6
    assert angle_gap(old["delaunay"].F, bdl.elements.delaunay(time).F) < 1e-5
    moons = (bdl.elp2000.position(time, constants=c) for c in (old["constants"], "simon1992"))
    assert arcsec(*moons) < 1e-5
    mars = bdl.elements.mean("mars", time, of_date=True)
    assert arcsec(old["elements"].to_skycoord().hcrs, mars.to_skycoord().hcrs) < 1e-5
    assert arcsec(old["moon"].gcrs, bdl.get_body("moon", time)) < 0.01  # that release's error
    assert isinstance(old["warning"], bdl.ValidityWarning)


def masked_values():
    mask = np.array([False, True])
    time = Time(["2024-01-01", "2024-01-02"], location=GIZA)
    time[1] = np.ma.masked
    angles = Masked([10.0, 20.0] * u.deg, mask)
    return {
        "time": time,
        "array": Masked(np.arange(2.0), mask),
        "quantity": angles,
        "angle": Masked(Longitude([1, 2], u.hourangle, wrap_angle=180 * u.deg), mask),
        "site": Masked(EarthLocation.from_geodetic([0, 1], [2, 3]), mask),
        "star": SkyCoord(angles, angles, frame="fk5", obstime=time),
        "column": MaskedColumn([1, 2], mask=mask),
    }


def mask_of(value):
    mask = value.ra.mask if isinstance(value, SkyCoord) else value.mask
    return list(mask["x"] if mask.dtype.names else mask)


@pytest.mark.parametrize("name", masked_values())
def test_a_packed_value_keeps_its_mask(name):
    value = masked_values()[name]
    (back,) = unpack(pack([value]))
    assert (type(back), mask_of(back), repr(back)) == (type(value), [False, True], repr(value))
    assert repr(unpack(pack(value[0]))) == repr(value[0])


@pytest.mark.parametrize("rows", [slice(None), slice(0), slice(1, 2)])
def test_a_table_keeps_its_masks_and_descriptions(rows):
    table = PortableTable(masked_values(), meta={"who": "me"})
    for name in ("time", "quantity"):
        table[name].info.description = "said"
    table["quantity"].info.format = ".3f"
    part = table[rows].copy()
    for back in (travelled(travelled(part)), copy.copy(part), copy.deepcopy(part)):
        assert (back.colnames, back.meta, str(back)) == (part.colnames, part.meta, str(part))
        assert back["time"].info.description == back["quantity"].info.description == "said"
        assert all(mask_of(back[name]) == [False, True][rows] for name in part.colnames)
        assert repr(back).startswith("<QTable length")


def test_a_deep_copy_of_targets_prints():
    table = PortableTable({"coord": SkyCoord([1, 3], [2, 4], unit="deg")})
    assert "3.0,4.0" in str(copy.deepcopy(table))


def test_a_time_that_travelled_can_be_masked_and_unmasked():
    time = travelled(PortableTable(masked_values()))["time"]
    time[0], time[1] = np.ma.masked, time[0]
    assert list(time.mask) == list(time.jd1.mask) == list(time.jd2.mask) == [True, False]


def travelled(value):
    return pickle.loads(pickle.dumps(value))


def half_masked_times():
    times = START + [0, 1] * u.day
    times[1] = np.ma.masked
    return times


START, POLE = Time("2026-01-01"), EarthLocation.from_geodetic(0, 80)
DATES = "2026-06-21", "2026-06-22"
# The tables of the searches themselves are in almanac/test_tables.py.
OTHER_TABLES = {
    "windows": lambda: almanac.windows(SIRIUS, START, 1 * u.day, GIZA),
    "days": lambda: almanac.days(*DATES, POLE, "Europe/Oslo"),
    "nights": lambda: almanac.nights(*DATES, POLE),
    "plan": lambda: almanac.plan({"Sirius": SIRIUS, "Moon": "moon"}, *DATES, GIZA),
    "calendar": lambda: almanac.calendar(START, 70 * u.day, "eclipses", location=GIZA),
    "observation": lambda: bdl.observe("moon", half_masked_times(), GIZA).to_table(),
    "orbit": lambda: bdl.secular.orbit("mars", Masked([0, 1] * u.kyr, [False, True])),
    "earth": lambda: bdl.secular.earth(half_masked_times()),
}


@pytest.mark.parametrize("name", OTHER_TABLES)
def test_every_other_table_travels(name):
    table = OTHER_TABLES[name]()
    assert name == "windows" or "——" in (text := printed(table)) or "--" in text
    for part in (table, table[:0], table[-1:]):
        assert printed(travelled(part)) == printed(part)
    assert str(travelled(table[-1])) == str(table[-1])


def printed(table):
    return "\n".join(table.pformat(max_lines=-1, max_width=-1, show_dtype=True))


def test_the_objects_travel():
    times = half_masked_times()
    assert list(travelled(bdl.observe(ceres(), times, GIZA)).alt.mask) == [False, True]
    assert travelled(bdl.observe("sun", times[:0], GIZA)).alt.shape == (0,)
    for value in (ceres(), main_belt(2)[:0], bdl.Horizon.sea(), bdl.secular.LASKAR1986):
        assert repr(travelled(value)) == repr(value)


def test_a_table_comes_back_from_a_worker():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        table = pool.submit(almanac.lunar_eclipses, START, 1 * u.yr).result(timeout=120)
    assert list(table["event"]) == ["total", "partial"]
    assert list(table["u2"].mask) == [False, True]
