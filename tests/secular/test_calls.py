"""Dates in every form, the limits, and systems in threads and pickles."""

import copy
import pickle
import sys
from concurrent.futures import ThreadPoolExecutor

import astropy.units as u
import numpy as np
import pytest
from astropy.table import Column, MaskedColumn, QTable
from astropy.time import Time, TimeDelta
from astropy.utils.masked import Masked
from hypothesis import given
from hypothesis import strategies as st

import astropy_bdl as bdl
from astropy_bdl import secular
from astropy_bdl.core.secular import model
from astropy_bdl.core.secular.frequencies import frequencies
from astropy_bdl.core.secular.orbits import Modes
from astropy_bdl.core.secular.recipe import Recipe
from astropy_bdl.secular import System

from ..helpers import ROOT, run_python

JUNE = 65 * u.deg, 90 * u.deg


def numbers(table):
    return np.array([column.value for column in table.itercols()])


def new_system():
    """The default, with nothing integrated."""
    system = System()
    system._built = model.Model(Recipe())
    return system


@pytest.mark.parametrize(
    "when",
    [
        Time(-19000, format="jyear", scale="tt"),
        Time(-19000, format="jyear", scale="utc"),
        TimeDelta(-21 * u.kyr),
        -0.021 * u.Myr,
        -21 * u.ka,
        [-21 * u.kyr],
        Column([-21], unit="kyr"),
        u.Quantity(-21, u.kyr, dtype=np.float32),
    ],
)
def test_every_form_of_a_date(when):
    expected = numbers(secular.earth(-21000 * u.yr))
    assert expected.shape == (5, 1)
    np.testing.assert_allclose(numbers(secular.earth(when)), expected, rtol=1e-12)


def test_shapes():
    grid = np.arange(-6, 6).reshape(3, 4) * u.kyr
    assert np.array_equal(secular.orbit("Mars", grid)["e"][1], secular.orbit("mars", grid[1])["e"])
    assert len(secular.earth([] * u.yr)) == len(secular.orbit("venus", [] * u.yr)) == 0
    assert secular.insolation(0 * u.yr, *JUNE).isscalar
    found = secular.insolation(grid[..., None, None], [[0], [65]] * u.deg, [0, 90, 180] * u.deg)
    assert found.shape == (3, 4, 2, 3)
    assert u.isclose(found[0, 1, 1, 1], secular.insolation(grid[0, 1], *JUNE), rtol=1e-14)


def masked_time():
    time = Time([1000, 2000], format="jyear", scale="tt")
    time[1] = np.ma.masked
    return time


@pytest.mark.parametrize(
    "when",
    [
        masked_time(),
        masked_time() - bdl.J2000,
        Masked([-1, 1e9] * u.kyr, [False, True]),
        list(Masked([-1, 1e9] * u.kyr, [False, True])),
        MaskedColumn([-1, 10**9], mask=[False, True], unit="kyr"),
    ],
)
def test_a_masked_date_stays_masked(when):
    for table in (secular.earth(when), secular.orbit("mars", when)):
        for column in pickle.loads(pickle.dumps(table)).itercols():
            assert list(column.mask) == [False, True]
    assert secular.earth(when)["e"][0] == secular.earth(-1 * u.kyr)["e"][0]
    found = secular.insolation(when, Masked([[0], [999]] * u.deg, [[False], [True]]), 0 * u.deg)
    assert found.mask.tolist() == [[False, True], [True, True]]
    assert secular.earth(masked_time()[1])["e"].mask.tolist() == [True]


def test_nan_stays_nan():
    when = [np.nan, -1] * u.kyr
    for table in (secular.earth(when), secular.orbit("mars", when)):
        assert (np.isnan(numbers(table)) == [True, False]).all()
    found = secular.insolation(when, [[np.nan], [90]] * u.deg, 270 * u.deg)
    assert np.isnan(found).tolist() == [[True, True], [True, False]]


@given(st.lists(st.floats(-200, 100) | st.sampled_from([-25, 0, 50]), min_size=1, max_size=20))
def test_a_date_does_not_depend_on_the_others(kyr):
    together, alone = secular.earth(kyr * u.kyr), secular.earth(kyr[0] * u.kyr)
    np.testing.assert_allclose(numbers(together)[:, :1], numbers(alone), rtol=1e-14)


def test_nor_on_earlier_calls_or_other_threads():
    dates = [-160, 30, -20, -110, 80, -160, -55, 5] * u.kyr
    system = new_system()
    with ThreadPoolExecutor(8) as pool:
        found = list(pool.map(lambda date: numbers(secular.earth(date, system)), dates))
    assert np.array_equal(found, [numbers(secular.earth(date)) for date in dates])


def test_the_future_continues_the_past():
    found = secular.earth(np.linspace(-60, 60, 1201) * u.kyr)
    for name in ("e", "obliquity", "precession"):
        assert np.abs(np.diff(found[name].value, 5)).max() < 1e-7


def test_the_limits():
    secular.earth(-5 * u.Myr)
    with pytest.warns(bdl.ValidityWarning, match="chaotic") as caught:
        secular.orbit("mars", -5.01 * u.Myr)
    assert [warning.filename for warning in caught] == [__file__]
    for when in (50.01 * u.Myr, [0, -np.inf, np.nan] * u.yr, -21 * u.Gyr):
        with pytest.raises(ValueError, match="beyond the secular system's 50 Myr"):
            secular.earth(when)


@pytest.mark.parametrize(
    ("masses", "order", "symptom"),
    [({"saturn": 1.5}, 2, "no well-spaced orbits"), ({"jupiter": 12}, 1, "an orbit grows")],
)
def test_masses_that_run_away_are_an_error(masses, order, symptom):
    with pytest.raises(ValueError, match=f"runs away: {symptom}.* masses nearer the real ones"):
        secular.earth(-1 * u.Myr, System(masses, order=order))


def test_a_long_integration_shows_its_progress_once_and_changes_nothing(monkeypatch, capsys):
    monkeypatch.setattr(secular, "_PROGRESS_FROM_YEARS", 30_000)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    system, when = new_system(), [-60, np.nan, 20] * u.kyr
    found = numbers(secular.earth(when, system))
    secular.orbit("mars", when, system)
    assert capsys.readouterr().err.count("secular system: 100%\n") == 1
    assert np.array_equal(found, numbers(secular.earth(when)), equal_nan=True)


def test_planets_without_mass_do_not_turn():
    still = np.zeros((16, 16))
    found = frequencies(Modes(still), lambda years, rows: np.ones((len(rows), len(years))))
    assert np.abs(found).max() < 1e-15


def test_a_large_second_order_is_a_warning():
    system = new_system()
    assert system._model.second_order_share == pytest.approx(8.476 / 7.467 - 1, abs=1e-3)
    system._model.second_order_share = 0.6
    with pytest.warns(bdl.ValidityWarning, match="second order is 60% of the first"):
        secular.orbit("mars", 0 * u.yr, system)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: secular.earth(-21000), TypeError, r"such as -21 \* u.kyr, not -21000"),
        (lambda: secular.earth("21 ka"), TypeError, "must be a Time, or a duration"),
        (
            lambda: secular.earth([0, 21] * u.ka),
            ValueError,
            r"as ages are.* -21 \* u.kyr for the past",
        ),
        (lambda: secular.earth(3 * u.m), TypeError, "must be a Time, or a duration"),
        (lambda: secular.earth(0 * u.yr, "laskar1986"), TypeError, "such as LASKAR1986"),
        (lambda: secular.earth(0 * u.yr, tides="no"), TypeError, "True or False"),
        (lambda: secular.orbit("pluto", 0 * u.yr), ValueError, "Unknown planet 'pluto'"),
        (lambda: secular.insolation(0 * u.yr, 65, 90), TypeError, "latitude must be an angle"),
        (lambda: secular.insolation(0 * u.yr, 91 * u.deg, 0 * u.deg), ValueError, "-90 to 90"),
        (lambda: secular.insolation(0 * u.yr, 0 * u.deg, np.inf * u.deg), ValueError, "finite"),
        (lambda: secular.insolation(0 * u.yr, *JUNE, solar_constant=1361), TypeError, "W / m2"),
        (
            lambda: secular.insolation([0, 1] * u.yr, [0, 1, 2] * u.deg, 0 * u.deg),
            ValueError,
            "do not broadcast",
        ),
        (lambda: System(order=3), ValueError, "order must be 1 or 2"),
        (lambda: System(moon="no"), TypeError, "True or False"),
        (lambda: System([1047.0]), TypeError, "must be a mapping"),
        (lambda: System({"jupiter": 1e-3}), ValueError, "Sun's mass over"),
        (lambda: System({"jupiter": 1e200}), ValueError, "To leave jupiter out"),
        (lambda: System({"earth": 3e5, "Earth": 4e5}), ValueError, "two values"),
    ],
)
def test_bad_arguments(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_a_system_pickles_as_its_arguments():
    system = System({"Earth": 3e5}, order=1, moon=False)
    expected = "System(masses={'earth-moon-barycenter': 300000.0}, order=1, moon=False)"
    assert repr(pickle.loads(pickle.dumps(system))) == repr(copy.deepcopy(system)) == expected
    used = System()
    before = numbers(secular.earth(-30 * u.kyr, used))
    assert len(pickle.dumps(used)) < 200
    assert np.array_equal(numbers(secular.earth(-30 * u.kyr, copy.deepcopy(used))), before)


def test_only_a_few_unused_systems_are_kept(monkeypatch):
    monkeypatch.setattr(model, "_recent", type(model._recent)())
    monkeypatch.setattr(model, "Model", lambda recipe: [recipe])
    models = [model.model_of(Recipe((float(n),))) for n in range(9)]
    assert list(model._recent.values()) == models[-model.MODELS_KEPT :]
    assert model.model_of(Recipe((8.0,))) is models[-1]


def test_the_stored_samples_open():
    data = ROOT / "tests" / "data"
    systems = pickle.loads((data / "secular_systems_0.3.pickle").read_bytes())
    assert list(map(repr, systems)) == [
        "System()",
        "System(great_inequality=False)",
        "System(masses={'jupiter': 1000.0}, order=1, relativity=False, moon=False)",
    ]
    when = [-127, -21, 0, 10] * u.kyr
    for name, table in (("earth", secular.earth(when)), ("orbit", secular.orbit("mars", when))):
        stored = QTable.read(data / f"secular_{name}_0.3.ecsv")
        for column in stored.colnames:
            assert u.allclose(stored[column], table[column], rtol=1e-6)


def test_importing_loads_no_equations():
    code = (
        "import sys, astropy_bdl.secular; print(*(m for m in sys.modules if 'core.secular.' in m))"
    )
    assert {name.rpartition(".")[2] for name in run_python(code).split()} == {
        "insolation",
        "recipe",
    }
