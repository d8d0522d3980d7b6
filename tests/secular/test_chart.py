import astropy.units as u
import numpy as np
import pytest
from astropy.time import Time
from numpy.testing import assert_allclose

from astropy_bdl import ValidityWarning, plot, secular
from astropy_bdl._bridge import ages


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


def test_the_note_on_chaos_stays_on_the_page(monkeypatch):
    monkeypatch.setattr(ages, "SOUND_YEARS", 10_000)
    with pytest.warns(ValidityWarning):
        figure = plot.milankovitch(-20 * u.kyr, 0 * u.kyr)
    figure.draw_without_rendering()
    assert "In the grey" in figure.axes[0].texts[-1].get_text()
    assert figure.axes[0].texts[-1].get_window_extent().x1 < figure.bbox.x1
