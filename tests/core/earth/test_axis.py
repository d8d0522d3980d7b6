import erfa
import numpy as np
import pytest

from astropy_bdl.core.earth.axis import QUICK, TrueAxes, ecliptic_pole
from astropy_bdl.core.earth.tdb import quick_tdb_minus_tt
from astropy_bdl.core.math.dates import Dates


def dates_in(first, last):
    return Dates.from_days((np.random.default_rng(1).uniform(first, last, 1500) - 2000) * erfa.DJY)


def test_near_the_present_it_is_iau_2006():
    tt = dates_in(1350, 2650)
    axes = TrueAxes(tt)
    assert np.abs(axes.equator - erfa.pnm06a(*tt.jd)).max() < 1e-11
    assert np.abs(axes.equation_of_origins - erfa.eo06a(*tt.jd)).max() < 1e-11


@pytest.mark.parametrize(("span", "arcsec"), [((1900, 2100), 0.003), ((-4000, 8000), 0.3)])
def test_the_quick_axes(span, arcsec):
    tt = dates_in(*span)
    assert np.abs(TrueAxes(tt, QUICK).equator - TrueAxes(tt).equator).max() * erfa.DR2AS < arcsec


def test_the_pole_of_the_ecliptic():
    tt = dates_in(-4000, 8000)
    gap = erfa.sepp(ecliptic_pole(tt), TrueAxes(tt).ecliptic[:, 2]) * erfa.DR2AS
    # It is Vondrák's pole at every date, which IAU 2006's leaves before the handover.
    assert gap[np.abs(tt.centuries) > 10].max() < 1e-4
    assert gap[np.abs(tt.centuries) < 2].max() < 0.003
    assert gap.max() < 0.03


def test_the_short_series_for_tdb():
    tt = dates_in(1550, 2650)
    expected = erfa.dtdb(*tt.jd, 0, 0, 0, 0)
    assert np.abs(quick_tdb_minus_tt(tt) * erfa.DAYSEC - expected).max() < 1e-5
