"""An observation depends on nothing that happens after it is made."""

import copy
import pickle

import astropy.units as u
import numpy as np
import pytest
from astropy.coordinates import EarthLocation, SkyCoord
from astropy.time import Time
from astropy.utils import iers

import astropy_bdl as bdl

from ..helpers import GIZA, ROOT, SIRIUS, angle_gap

TIME = Time("2024-04-18 18:00")
COPIES = [lambda seen: seen, copy.copy, copy.deepcopy, lambda s: pickle.loads(pickle.dumps(s))]


@pytest.mark.parametrize("kept", COPIES)
def test_changing_the_arguments_changes_nothing(kept):
    def arguments():
        stars, sites = (
            SkyCoord([1, 2], [3, 4], unit="deg"),
            EarthLocation.from_geodetic([5, 6], [7, 8]),
        )
        return stars, TIME + [0, 1] * u.h, sites, [900.0, 950.0] * u.hPa

    (*given, pressure), (*same, same_pressure) = arguments(), arguments()
    seen = bdl.observe(*given, pressure=pressure)
    for array in (*given, pressure):
        array[0] = array[1]
    found, expected = kept(seen), bdl.observe(*same, pressure=same_pressure)
    assert np.all(found.to_table("alt")["time"] == same[1])
    assert np.all(found.alt == expected.alt)
    assert np.all(found.separation("sun") == expected.separation("sun"))


@pytest.mark.parametrize("kept", COPIES)
@pytest.mark.parametrize("scale", ["utc", "ut1"])
def test_it_keeps_the_iers_table_of_its_making(kept, scale):
    mjd = np.arange(60000.0, 60800.0)
    wave = np.sin(mjd / 9)
    columns = {"MJD": mjd * u.day, "UT1_UTC": wave * 0.4 * u.s, "PM_x": wave * u.arcsec}
    time = Time([50000, 60000.1, 60418.75, 60500, 70000], format="mjd", scale=scale)
    with iers.earth_orientation_table.set(iers.IERS(columns | {"PM_y": wave * u.arcsec})):
        seen, expected = bdl.observe("moon", time, GIZA), bdl.observe("moon", time, GIZA)
        az, separation = expected.az, expected.separation("sun")
    assert angle_gap(kept(seen).az, az) < 1e-5
    assert angle_gap(kept(seen).separation("sun"), separation) < 1e-5
    assert angle_gap(bdl.observe("moon", time, GIZA).az, az) > 0.5


def test_a_pickle_keeps_masks_and_stays_small():
    times = TIME + [0, 1] * u.h
    times[0] = np.ma.masked
    seen = bdl.observe([SIRIUS, SIRIUS.fk5], times, GIZA)
    assert len(stored := pickle.dumps(seen)) < 20_000
    assert pickle.loads(stored).alt.mask.tolist() == [True, False]
    assert pickle.loads(pickle.dumps(seen.to_table()))["time"].mask.tolist() == [True, False]
    assert pickle.loads(pickle.dumps(bdl.observe("sun", times[:0], GIZA))).alt.shape == (0,)


@pytest.mark.skipif(np.__version__ < "2", reason="the sample's arrays were pickled by NumPy 2")
def test_a_stored_observation_with_a_mask_opens():
    stored = pickle.loads((ROOT / "tests" / "data" / "observation_0.3.pickle").read_bytes())
    assert stored.alt.mask.tolist() == [False, True]
    assert angle_gap(stored.alt[0], bdl.observe("moon", TIME, GIZA, pressure=1 * u.bar).alt) < 0.01
