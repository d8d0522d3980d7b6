"""The forms in which a target may come."""

import astropy.units as u
import numpy as np
import pytest
from astroplan import FixedTarget
from astropy.coordinates import SkyCoord
from astropy.table import QTable
from astropy.time import Time

import astropy_bdl as bdl

from ..helpers import GIZA, SIRIUS, arcsec

TIME = Time("2024-04-01 03:00")
OLD_STAR = SkyCoord(10, 20, unit="deg", frame="fk4")
TABLE = QTable(
    {
        "name": ["Vega", "Mars", "Moon"],
        "coord": SkyCoord([279.23, np.nan, 5.0], [38.78, np.nan, 6.0], unit="deg"),
    }
)


def altaz(target):
    return bdl.get_altaz(target, TIME, GIZA)


def test_anything_with_a_coord_is_a_star():
    target = FixedTarget(SIRIUS, "Sirius")
    assert arcsec(altaz(target), altaz(SIRIUS)) == 0
    assert bdl.observe(target, TIME).separation(SIRIUS) == 0
    risings = (bdl.almanac.rise_set(star, TIME, 1 * u.day, GIZA) for star in (target, SIRIUS))
    assert np.array_equal(*(table["az"] for table in risings))


def test_the_stars_of_a_list_keep_their_own_frames_and_motions():
    stars = [FixedTarget(SIRIUS), OLD_STAR, TABLE[0]]
    seen = bdl.observe(stars, TIME, GIZA)
    for number, star in enumerate(stars):
        assert arcsec(seen.coord[number], bdl.observe(star, TIME, GIZA).coord) < 1e-9
    assert np.isnan(seen.distance).tolist() == [False, True, True]
    assert altaz([]).shape == (0,)


def test_a_row_without_a_place_is_its_body():
    assert arcsec(altaz(TABLE[1]), altaz("mars")) == 0
    assert arcsec(altaz(TABLE[[0, 2]]), altaz(TABLE["coord"][[0, 2]])) == 0
    assert arcsec(altaz(TABLE[2]), altaz(TABLE["coord"][2])) == 0


@pytest.mark.parametrize(
    ("target", "message"),
    [
        (TABLE, "'Mars' in this table is a body"),
        (list(TABLE), "item 1 is the name 'Mars'"),
        ([SIRIUS, TABLE["coord"]], "item 1 is not one"),
        (TABLE["name",], "column 'coord'"),
        (4, "Unknown body 4"),
    ],
)
def test_what_is_no_target_is_refused(target, message):
    with pytest.raises(ValueError, match=message):
        altaz(target)
