"""SmallBody as an object: its arguments, its shape, its copies and its brightness."""

import copy
import pickle

import astropy.units as u
import numpy as np
import pytest
from astropy.coordinates import CartesianDifferential, CartesianRepresentation, SkyCoord
from astropy.table import MaskedColumn
from astropy.time import Time
from astropy.utils.masked import Masked

import astropy_bdl as bdl

from ..helpers import ROOT, tdb
from .helpers import apophis, ceres, from_horizons, heliocentric, kilometres, main_belt

EPOCH = 2461000.5
ANGLES = dict.fromkeys(("inclination", "longitude_of_node", "argument_of_periapsis"), 10 * u.deg)
USUAL = {"e": 0.2, "q": 2 * u.au, "periapsis_time": tdb(EPOCH), "epoch": tdb(EPOCH), **ANGLES}
BY_ANOMALY = {"q": None, "periapsis_time": None, "a": 2 * u.au, "mean_anomaly": 1 * u.rad}


def test_a_and_the_mean_anomaly_give_the_orbit_of_q_and_the_perihelion():
    # Horizons prints both pairs for Ceres.
    other = bdl.SmallBody(
        a=2.769289292143484 * u.au,
        mean_anomaly=130.3159688200986 * u.deg,
        e=0.07687465013145245,
        epoch=Time("2020-01-01", scale="tdb").utc,
        longitude_of_node=80.3011901917491 * u.deg,
        argument_of_periapsis=(73.80896808746482 * u.deg).to(u.rad),
        inclination=10.59127767086216 * u.deg,
    )
    assert kilometres(heliocentric(other, 2458900.5), heliocentric(ceres(), 2458900.5)) < 0.005
    assert ceres().a.to_value(u.au) == pytest.approx(2.769289292143484, rel=1e-14)


def test_a_hyperbola_has_a_negative_a_and_a_mean_anomaly_that_does_not_wrap():
    body = bdl.SmallBody(**USUAL | BY_ANOMALY | {"e": 3, "a": -1 * u.au, "mean_anomaly": 9 * u.rad})
    anomaly = np.arccosh((np.linalg.norm(heliocentric(body, EPOCH)[:3]) + 1) / 3)
    assert 3 * np.sinh(anomaly) - anomaly == pytest.approx(9)


@pytest.mark.parametrize(
    "change, error, message",
    [
        ({"e": -0.1}, ValueError, "e is -0.1, but must be from 0"),
        ({"e": [0.1, np.nan]}, ValueError, "e at the flat index 1 is missing"),
        ({"e": MaskedColumn([0.1, 0.2], mask=[1, 0])}, ValueError, "index 0 is missing"),
        ({"q": Masked([1, 2] * u.au, [0, 1])}, ValueError, "q at the flat index 1 is missing"),
        ({"q": 2}, TypeError, "q must be a Quantity that converts to AU"),
        ({"q": -2 * u.au}, ValueError, "q is -2"),
        ({"inclination": 10}, TypeError, "inclination must be a Quantity"),
        ({"longitude_of_node": np.inf * u.deg}, ValueError, "longitude_of_node is inf"),
        ({"epoch": EPOCH}, TypeError, "epoch must be an astropy.time.Time"),
        ({"epoch": tdb(9e6)}, ValueError, "within 10,000 years"),
        ({"a": 2 * u.au}, TypeError, "either q and periapsis_time, or a and mean_anomaly"),
        (BY_ANOMALY | {"e": 1}, ValueError, "a parabola needs q"),
        (BY_ANOMALY | {"epoch": None}, TypeError, "needs the epoch"),
        ({"M1": 5}, TypeError, "both M1 and K1"),
        ({"name": 433}, TypeError, "name must be text"),
        ({"e": [0, 0.1], "H": [1, 2, 3]}, ValueError, r"e \(2,\), H \(3,\)"),
        ({"nongravitational": {"A4": 1e-9}}, ValueError, "Unknown non-gravitational term 'A4'"),
        ({"nongravitational": {"A1": 2.7}}, ValueError, r"A1 is 2.7, but must be in au/day\^2"),
    ],
)
def test_elements_that_make_no_orbit_are_refused(change, error, message):
    with pytest.raises(error, match=message):
        bdl.SmallBody(**USUAL | change)


def test_arguments_broadcast_and_a_subset_keeps_everything():
    epoch = tdb([EPOCH, EPOCH + 100, EPOCH + 200])
    epoch[2] = np.ma.masked
    more = {"e": [[0.1], [0.2]], "epoch": epoch, "name": ["A", "B", "Ç"], "H": [5, 6, np.nan]}
    grid = bdl.SmallBody(**USUAL | more, nongravitational={"A2": [0, 1e-8, 0]})
    states = heliocentric(grid, EPOCH + 300)
    assert (grid.shape, grid.ndim, grid.size, len(grid)) == ((2, 3), 2, 6, 2)
    for key in (1, (..., 1), (1, 1), grid.H > 5, (None, 0, slice(None, None, -1))):
        part = grid[key]
        assert np.array_equal(part.name, grid.name[key])
        assert np.array_equal(part.H, grid.H[key], equal_nan=True)
        assert np.all(part.epoch == grid.epoch[key])
        expected = states.reshape(6, 6)[np.arange(6).reshape(2, 3)[key]]
        assert kilometres(heliocentric(part, EPOCH + 300), expected) < 0.001
    assert (grid[0, 2].epoch, grid[0]["ç"].name) == (None, "Ç")
    assert kilometres(states[:, 2], heliocentric(grid.two_body(), EPOCH + 300)[:, 2]) == 0
    assert [body.name for body in grid.ravel()] == ["A", "B", "Ç"] * 2
    assert heliocentric(grid[grid.e > 1], EPOCH).shape == (0, 6)


def test_a_body_does_not_change_with_the_arrays_around_it():
    e = np.array([0.1, 0.2])
    body = bdl.SmallBody(**USUAL | {"e": e})
    e[0] = body.e[1] = 0.9
    assert body.e.tolist() == [0.1, 0.2]


def test_it_says_what_it_is():
    assert repr(ceres().two_body()) == (
        "<SmallBody 1 Ceres (A801 AA): q=2.5564 AU, e=0.0769, epoch JD 2458849.5 TDB, two-body>"
    )
    assert repr(main_belt(9)) == "<SmallBody of shape (9,): (1) Rock, (2) Rock, (3) Rock, ...>"


@pytest.mark.parametrize("frame", ["icrs", "hcrs", "heliocentriceclipticiau76", "galactic"])
def test_a_state_in_any_frame_gives_back_the_body(frame):
    position, velocity = bdl.get_body_barycentric_posvel(ceres(), tdb(2458849.5))
    if frame not in ("icrs", "galactic"):
        sun = bdl.get_body_barycentric_posvel("sun", tdb(2458849.5))
        position, velocity = position - sun[0], velocity - sun[1]
    parts = dict(
        zip(("x", "y", "z", "v_x", "v_y", "v_z"), [*position.xyz, *velocity.xyz], strict=True)
    )
    kinds = {"representation_type": "cartesian", "differential_type": "cartesian"}
    given = "icrs" if frame in ("icrs", "galactic") else "hcrs"
    coord = SkyCoord(**parts, **kinds, frame=given, obstime=tdb(2458849.5)).transform_to(frame)
    again = bdl.SmallBody.from_skycoord(coord, "Again")
    assert kilometres(heliocentric(again, 2459000.5), heliocentric(ceres(), 2459000.5)) < 0.01


def test_a_coordinate_without_a_whole_state_is_refused():
    place = {"ra": 1 * u.deg, "dec": 2 * u.deg, "distance": 3 * u.au}
    motion = {"pm_ra_cosdec": 0.2 * u.deg / u.day, "pm_dec": 0 * u.deg / u.day}
    for given in (place, place | motion):
        with pytest.raises(ValueError, match="all three components"):
            bdl.SmallBody.from_skycoord(SkyCoord(**given, obstime=tdb(EPOCH)))
    with pytest.raises(ValueError, match="needs an obstime"):
        bdl.SmallBody.from_skycoord(SkyCoord(**place, **motion, radial_velocity=0 * u.km / u.s))


def test_an_epoch_beyond_the_planets_years_is_a_warning_at_once():
    with pytest.warns(bdl.ValidityWarning, match="from its epoch holds from -4000 to 8000"):
        from_horizons("", 61_000, 0.2, 2.0, 61_000, 0, 0, 0)  # an MJD, read as a JD


def moving(**frame):
    velocity = CartesianDifferential([0, 17, 1] * u.km / u.s)
    return SkyCoord(CartesianRepresentation([3, 0, 0] * u.au, differentials=velocity), **frame)


@pytest.mark.parametrize("frame", ["hcrs", "heliocentriceclipticiau76", "fk4"])
def test_a_frames_default_obstime_is_no_epoch(frame):
    for coord in (moving(frame=frame), moving(frame=frame).frame):
        with pytest.raises(ValueError, match="needs an obstime"):
            bdl.SmallBody.from_skycoord(coord)
    coord = moving(frame=frame, obstime=Time("J2000", scale="tt"))
    assert bdl.SmallBody.from_skycoord(coord).epoch.jd == pytest.approx(2451545, abs=1e-6)
    assert bdl.SmallBody.from_skycoord(coord[None][:0]).shape == (0,)


@pytest.mark.parametrize(
    "frame", ["gcrs", "geocentricmeanecliptic", "geocentricdynamicalecliptic", "itrs", "teme"]
)
def test_a_geocentric_state_is_refused_since_it_would_lose_an_aberration_that_it_lacks(frame):
    with pytest.raises(ValueError, match=f"in {frame}, .* give the sum in icrs"):
        bdl.SmallBody.from_skycoord(moving(frame=frame, obstime=tdb(EPOCH)))


def test_copies_and_pickles_are_small_and_move_alike():
    body = apophis()
    expected = heliocentric(body, 2459900.5)
    assert len(pickle.dumps(body)) < 2000
    for other in (copy.copy(body), copy.deepcopy(body), pickle.loads(pickle.dumps(body))):
        assert (other.name, other.H) == (body.name, 19.09)
        assert kilometres(heliocentric(other, 2459900.5), expected) == 0


@pytest.mark.skipif(np.__version__ < "2", reason="the sample's arrays were pickled by NumPy 2")
def test_the_pickle_of_release_0_3_opens():
    one, many = pickle.loads((ROOT / "tests" / "data" / "small_bodies_0.3.pickle").read_bytes())
    assert kilometres(heliocentric(one, 2459900.5), heliocentric(apophis(), 2459900.5)) < 0.001
    assert (many.shape, many["1995 XA"].H, many.epoch.jd[0]) == ((1,), 12.25, EPOCH)


def test_the_two_laws_of_brightness():
    laws = {"H": [3.32, np.nan, 3.0, np.nan], "G": 0.12, "M1": [np.nan, 5.5, 5.5, np.nan], "K1": 8}
    orbits = from_horizons("", EPOCH, 0.1, 2, EPOCH, 0, 0, 0, **laws)._orbits
    # The geometry is arbitrary. At 20 degrees, Bowell's two functions are 0.3276 and 0.7984.
    asteroid = 3.32 + 5 * np.log10(20) - 2.5 * np.log10(0.88 * 0.3276 + 0.12 * 0.7984)
    comet = 5.5 + 5 * np.log10(2) + 8
    found = orbits.magnitude(np.arange(4), np.array(10), np.array(2), np.radians(20))
    assert found == pytest.approx([asteroid, comet, comet, np.nan], abs=0.001, nan_ok=True)
