"""The accuracy that the manual states, against Horizons' own tables."""

import numpy as np
import pytest

import astropy_bdl as bdl

from ..helpers import tdb
from . import horizons
from .helpers import needs_orbit_files
from .horizons import APOPHIS_PASS

pytestmark = needs_orbit_files


@pytest.mark.parametrize("runs, arcsec", [(horizons.a_year, 0.005), (horizons.ten_years, 0.1)])
def test_from_the_geocentre(runs, arcsec):
    for run in runs():
        assert run.errors()[0] < arcsec, run.body.name


def test_apophis_before_and_after_its_pass():
    run = horizons.result("apophis")
    assert run.between(0, APOPHIS_PASS).errors()[1] < 2
    assert run.between(APOPHIS_PASS, APOPHIS_PASS + 365.25).errors()[1] < 5000


def test_oumuamua_with_its_push():
    assert horizons.oumuamua().errors()[0] < 0.001


def test_places_and_magnitudes_of_every_class_from_observatories():
    places, magnitudes = horizons.from_sites()
    assert len(horizons.classes()) == 28
    assert places.max() < 0.02
    assert np.nanmax(magnitudes) < 0.005


def test_comets_total_magnitudes():
    for run, magnitudes in horizons.comets():
        ours = bdl.observe(run.body, tdb(run.jd))
        is_precise = ours.phase_angle.value < 120  # beyond, Horizons prints whole magnitudes
        assert np.abs(ours.magnitude.value - magnitudes)[is_precise].max() < 0.001, run.body.name
