"""The fast evaluator against a plain sum, term by term."""

import erfa
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import astropy_bdl as bdl
from astropy_bdl.core.math.dates import Dates
from astropy_bdl.core.math.series import PoissonSeries, Terms
from astropy_bdl.core.theories import elp2000, vsop87
from astropy_bdl.tables import elp_constants

from ...helpers import PLANETS, tdb, xyz

DAYS = np.random.default_rng(0).uniform(-365250, 365250, 30)
# A double holds the Moon's phases to only 6 mm after a millennium.
WIDE = np.longdouble


def plain_sum(terms, days):
    total = np.zeros((len(days), 3), WIDE)
    for row, t in enumerate(days.astype(WIDE) / 365250):
        argument = sum(c * t ** (k + 1) for k, c in enumerate(terms.argument.astype(WIDE)))
        phase = (argument % (8 * np.arctan(WIDE(1)))).astype(float) + np.angle(terms.amplitude)
        values = float(t) ** terms.power * np.abs(terms.amplitude) * np.cos(phase)
        total[row] = np.bincount(terms.variable, values, minlength=3)
    return total


@pytest.mark.parametrize("body", ["earth", *PLANETS])
def test_planets(body):
    found = xyz(bdl.vsop87.position(body, tdb(erfa.DJ00, DAYS)))
    assert np.abs(found - plain_sum(vsop87.shipped_terms("A", body), DAYS)).max() < 1e-11


@pytest.mark.skipif(np.finfo(WIDE).eps > 1e-18, reason="this platform has no wider float")
@pytest.mark.parametrize("repeats", [1, 60], ids=["scattered", "from segments"])
def test_moon(repeats):
    main, perturbations = elp2000.lunar_terms(elp2000.shipped_files(), elp2000.DE200)
    arguments = elp2000.fundamental_arguments(elp_constants.ARGUMENTS)
    sums = plain_sum(main.with_arguments(arguments), DAYS)
    sums += plain_sum(perturbations.with_arguments(arguments[:, :2]), DAYS)
    t = DAYS.astype(WIDE) / 36525
    w1 = sum(WIDE(str(c)) * t**k for k, c in enumerate(elp_constants.ARGUMENTS["W1"]))
    sums[:, 0] += w1 % 1296000 * erfa.DAS2R
    expected = erfa.s2p(*sums.T.astype(float)) * 384747980.645
    found = xyz(bdl.elp2000.position(tdb(erfa.DJ00, DAYS.repeat(repeats))), "m")[::repeats]
    assert np.linalg.norm(found - expected, axis=1).max() < 0.005


@pytest.mark.filterwarnings("ignore::astropy_bdl.ValidityWarning")
def test_both_parts_of_the_date_count():
    microsecond = 1e-6 / 86400
    values, rates = bdl.vsop87.evaluate("mercury", tdb(300000.0, [0.25, 0.25 + microsecond]))
    assert np.diff(values[0].value) / microsecond == pytest.approx(rates[0].value[0], rel=0.01)


TERM = st.tuples(
    st.integers(0, 2),
    st.integers(0, 3),
    st.sampled_from([1.0, -0.3j, 1e-8 + 1e-8j]),
    st.sampled_from([0.0, 7.0, -7.0, 6283.1, -90000.3]),
)


@given(st.lists(TERM, min_size=1, max_size=12), st.floats(-1e5, 1e5))
def test_any_series_and_its_rate(rows, day):
    variable, power, amplitude, frequency = map(np.array, zip(*rows, strict=True))
    terms = Terms(variable, power, amplitude + 0j, np.array([frequency, frequency * 1e-5]))
    days = day + np.array([-0.001, 0, 0.001])
    found = PoissonSeries(terms)(Dates.from_days(days))[1]
    before, value, after = plain_sum(terms, days).astype(float)
    assert_allclose(found[:3], value, rtol=0, atol=1e-10)
    assert_allclose(found[3:], (after - before) / 0.002, rtol=0, atol=1e-7)
