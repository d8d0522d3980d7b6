import astropy.units as u
import numpy as np
import pytest
from astropy.time import Time
from numpy.testing import assert_allclose

from astropy_bdl import plot, secular


def test_the_four_curves_share_an_axis_of_thousands_of_years():
    figure = plot.milankovitch(Time(12_000, format="jyear", scale="tt"), -100 * u.kyr)
    kyr = figure.axes[0].lines[0].get_xdata() * u.kyr
    earth = secular.earth(kyr)
    expected = [earth[name] for name in ("e", "obliquity", "climatic_precession")]
    expected.append(secular.insolation(kyr, 65 * u.deg, 90 * u.deg))
    for axes, values in zip(figure.axes, expected, strict=True):
        assert axes.get_xlim() == (-100, 10)
        assert_allclose(axes.lines[0].get_ydata(), values.value, atol=1e-12)


@pytest.mark.parametrize("start", [[-1, -2] * u.kyr, np.nan * u.kyr, 0 * u.yr])
def test_a_chart_needs_two_dates(start):
    with pytest.raises(ValueError, match=r"one date|needs a span"):
        plot.milankovitch(start, 0 * u.kyr)
