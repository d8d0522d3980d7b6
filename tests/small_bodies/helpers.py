"""A few orbits that JPL Horizons publishes, and ways to make up others."""

import astropy.units as u
import erfa
import numpy as np
import pytest
from astropy.coordinates import CartesianDifferential, CartesianRepresentation, SkyCoord

import astropy_bdl as bdl
from astropy_bdl._bridge.small_bodies import ChosenSmallBodies
from astropy_bdl.core.ephemeris.models import DEFAULT, EPHEMERIDES
from astropy_bdl.core.math.dates import Dates
from astropy_bdl.small_bodies import SmallBody

from ..helpers import REFERENCE, tdb

FILES = REFERENCE / "small_bodies"
needs_orbit_files = pytest.mark.skipif(
    not FILES.is_dir(), reason="the orbit files of the MPC and JPL Horizons are not at hand"
)
KM = 1e3 / erfa.DAU


def from_horizons(name, epoch, e, q, periapsis, node, argument, inclination, **more):
    """Take the elements in the order in which Horizons prints them."""
    return SmallBody(
        name=name,
        epoch=None if epoch is None else tdb(epoch),
        e=e,
        q=q * u.au,
        periapsis_time=tdb(periapsis),
        longitude_of_node=node * u.deg,
        argument_of_periapsis=argument * u.deg,
        inclination=inclination * u.deg,
        **more,
    )


def ceres():
    """JPL's solution 48."""
    shape = 0.07687465013145245, 2.556401146697176, 2458240.1791309435
    angles = 80.3011901917491, 73.80896808746482, 10.59127767086216
    return from_horizons("1 Ceres (A801 AA)", 2458849.5, *shape, *angles, H=3.31, G=0.12)


def apophis():
    """JPL's solution 220."""
    shape = 0.1915216893501022, 0.7458270478466523, 2459101.0394224627
    angles = 204.0389272089208, 126.6520518368553, 3.336751320066756
    terms = {"A1": 4.999999873689e-13, "A2": -2.901766720242e-14}
    terms |= {"ALN": 1, "NK": 0, "NM": 2, "R0": 1}
    return from_horizons(
        "99942 Apophis (2004 MN4)",
        2459215.5,
        *shape,
        *angles,
        H=19.09,
        G=0.24,
        nongravitational=terms,
    )


def main_belt(count, seed=0, epoch=2461000.5):
    uniform = np.random.default_rng(seed).uniform
    return SmallBody(
        name=[f"({number}) Rock" for number in range(1, count + 1)],
        epoch=tdb(epoch),
        a=uniform(2.1, 3.3, count) * u.au,
        e=uniform(0, 0.3, count),
        inclination=uniform(0, 25, count) * u.deg,
        longitude_of_node=uniform(0, 360, count) * u.deg,
        argument_of_periapsis=uniform(0, 360, count) * u.deg,
        mean_anomaly=uniform(0, 360, count) * u.deg,
        H=uniform(12, 19, count),
    )


def from_state(state, jd, name="", frame="hcrs"):
    """Take states in au and au/day along the last axis."""
    state = np.moveaxis(np.asarray(state), -1, 0)
    velocity = CartesianDifferential(state[3:] * u.au / u.day)
    data = CartesianRepresentation(state[:3] * u.au, differentials=velocity)
    return SmallBody.from_skycoord(SkyCoord(data, frame=frame, obstime=tdb(jd)), name)


def planet(body, jd):
    """The barycentric state."""
    position, velocity = bdl.get_body_barycentric_posvel(body, tdb(jd))
    return np.concatenate([position.xyz.to_value(u.au), velocity.xyz.to_value(u.au / u.day)]).T


def heliocentric(body, jd):
    """States as the package gives them, after its checks, broadcast against the dates."""
    chosen = ChosenSmallBodies(body, EPHEMERIDES[DEFAULT])
    members, jd = np.broadcast_arrays(chosen.members, np.asarray(jd, float))
    pairs = members.ravel(), Dates.from_jd(jd.ravel())
    is_lost = chosen.check(*pairs)
    return np.where(is_lost[:, None], np.nan, chosen.paths.heliocentric(*pairs)).reshape(
        *jd.shape, 6
    )


def kilometres(one, other):
    """The largest distance between the positions in two sets of states."""
    gaps = np.asarray(one)[..., :3] - np.asarray(other)[..., :3]
    return np.linalg.norm(gaps, axis=-1).max() / KM
