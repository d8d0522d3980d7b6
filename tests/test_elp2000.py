import dataclasses

import astropy.units as u
import numpy as np
import pytest
from numpy.testing import assert_allclose

import astropy_bdl as bdl
from astropy_bdl.core.theories import elp2000
from astropy_bdl.elp2000 import Constants

from .helpers import ELP_FILES, arcsec, jpl, needs_authors_files, tdb, velocity, xyz, years

TABLE_H_DATES = tdb([2469000.5, 2449000.5, 2429000.5, 2409000.5, 2389000.5])
TABLE_H = {
    0: [
        [-361602.98536, 44996.99510, -30696.65316],
        [-363132.34248, 35863.65378, -33196.00409],
        [-371577.58161, 75271.14315, -32227.94618],
        [-373896.15893, 127406.79129, -30037.79225],
        [-346331.77361, 206365.40364, -28502.11732],
    ],
    5e-5: [
        [-361602.98481, 44996.99625, -30696.65152],
        [-363132.34305, 35863.65187, -33196.00375],
        [-371577.58019, 75271.14665, -32227.94680],
        [-373896.15545, 127406.79153, -30037.79289],
        [-346331.77862, 206365.40382, -28502.11773],
    ],
}
MONTH = tdb(2451545.0, np.linspace(0, 27.3, 20))
ROUGH = 0.01 * u.arcsec


@pytest.mark.parametrize("directory", [None, pytest.param(ELP_FILES, marks=needs_authors_files)])
@pytest.mark.parametrize("precision", TABLE_H)
def test_table_h(precision, directory):
    moon = bdl.elp2000.position(TABLE_H_DATES, precision=precision * u.arcsec, directory=directory)
    assert isinstance(moon.frame, bdl.GeocentricDeparturePoint)
    assert_allclose(xyz(moon.geocentricdynamicalecliptic, u.km), TABLE_H[precision], 0, 2e-5)


def test_velocity_is_the_rate_on_fixed_axes():
    moon = bdl.elp2000.position(tdb(2000000.5, [-0.001, 0, 0.001])).geocentricdynamicalecliptic
    before, _, after = xyz(moon, u.km)
    assert_allclose(velocity(moon, u.km / u.s)[1], (after - before) / 172.8, rtol=0, atol=3e-8)


def test_the_corrections_move_perigee_and_node_as_the_errata_finds():
    uncorrected = elp2000.corrected_arguments(elp2000.Corrections(*[0.0] * 8), 1.0)
    fitted = elp2000.corrected_arguments(elp2000.DE200, 1.0)
    changes = [fitted[name][1] - uncorrected[name][1] for name in ("W2", "W3")]
    assert_allclose(changes, [1.7006, -0.4465], rtol=0, atol=2e-4)


def test_without_corrections_to_the_amplitudes_table_h_is_missed_as_the_errata_finds():
    polynomials = {name: tuple(row) for name, row in elp2000.notice.ARGUMENTS.items()}
    zeros = {f"delta_{name}": 0 * u.arcsec for name in ("Gamma", "E", "e_prime")}
    zeros |= {f"delta_{name}": 0 * u.arcsec / u.hyr for name in ("nu", "n_prime")}
    moon = bdl.elp2000.position(TABLE_H_DATES, constants=Constants(**zeros, **polynomials))
    miss = np.abs(xyz(moon.geocentricdynamicalecliptic, u.km) - TABLE_H[0]).max()
    assert miss == pytest.approx(0.29, abs=0.01)


def test_a_tidal_acceleration_shifts_the_longitude_by_half_t_squared():
    time = MONTH - 20 * u.hyr
    constants = Constants(tidal_acceleration=-25.8946 * u.arcsec / u.hyr**2)
    old, new = (bdl.elp2000.position(time, precision=ROUGH, constants=c) for c in (None, constants))
    assert (new.lon - old.lon).arcsec.mean() == pytest.approx(-400, rel=0.02)


def test_the_earths_mass_scales_the_distance_by_keplers_law():
    heavier = dataclasses.replace(bdl.elp2000.DE200, delta_G_prime=3.986005e8 * u.m**3 / u.s**2)
    old, new = (bdl.elp2000.position(MONTH, precision=ROUGH, constants=c) for c in (None, heavier))
    assert_allclose((new.distance / old.distance).value - 1, 1e-6 / 3, rtol=1e-3)


def test_simons_1992_values_bring_the_moon_nearer_de440():
    time, truth = jpl(1)
    old, new = (
        arcsec(bdl.elp2000.position(time, constants=name).gcrs, truth["moon"] - truth["earth"])
        for name in ("DE200", "simon1992")
    )
    assert new < 0.6 * old


def test_mu_needs_the_authors_files():
    with pytest.raises(ValueError, match="authors' files"):
        bdl.elp2000.position(MONTH, constants=Constants(delta_mu=1e-6))


@needs_authors_files
def test_mu_scales_the_distance_by_keplers_law():
    old, new = (
        bdl.elp2000.position(MONTH, constants=Constants(delta_mu=mu), directory=ELP_FILES)
        for mu in (0, 1e-5)
    )
    assert_allclose((new.distance / old.distance).value - 1, 1e-5 / 3 / 0.98785, rtol=3e-3)


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"delta_E": 0.1}, TypeError, "delta_E must be a Quantity"),
        ({"W1": [1.0]}, ValueError, "two to five"),
        ({"W2": [1.0, np.nan]}, ValueError, "finite"),
        ({"W1": [1, 2], "tidal_acceleration": 0 * u.arcsec / u.hyr**2}, ValueError, "not both"),
    ],
)
def test_bad_constants(arguments, error, message):
    with pytest.raises(error, match=message):
        Constants(**arguments)


def test_outside_the_span_warns():
    with pytest.warns(bdl.ValidityWarning, match="ELP 2000-82B holds from -4000 to 8000"):
        bdl.elp2000.position(years(9000), precision=ROUGH)
