"""Pickles name modules, so those names have to stay."""

import pickle

import astropy.units as u
import numpy as np
import pytest
from astropy.time import Time

import astropy_bdl as bdl
from astropy_bdl.precession import IntegratedLaskar1986, Simon1994, angles

from .helpers import ROOT, angle_gap, arcsec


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
