"""Eclipses of the Sun and the Moon. Published values are NASA's (Espenak and Meeus)."""

import astropy.units as u
import pytest
from astropy.time import Time

from astropy_bdl import almanac

from .helpers import seconds_between, tt


def test_the_solar_eclipses_of_2023_to_2025():
    table = almanac.solar_eclipses(Time("2023-01-01"), Time("2025-06-01"))
    assert list(table["event"]) == ["hybrid", "annular", "total", "annular", "partial"]
    assert list(table["saros"]) == [129, 134, 139, 144, 149]
    total = table[2]
    assert seconds_between(total["time"], tt("2024-04-08 18:18:29")) < 1
    assert (total["gamma"], total["magnitude"]) == pytest.approx((0.3431, 1.0566), abs=1e-4)
    assert u.allclose([total["lat"], total["lon"]], [25.3, -104.1] * u.deg, atol=0.07 * u.deg)
    assert abs(total["width"] - 198 * u.km) < 1 * u.km
    assert abs(total["duration"] - 268 * u.s) < 0.6 * u.s
    assert list(table["width"].mask) == list(table["duration"].mask) == [False] * 4 + [True]
