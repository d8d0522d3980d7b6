import erfa
import numpy as np
import pytest
from numpy.testing import assert_allclose

from astropy_bdl import tables
from astropy_bdl.core.ephemeris import refit
from astropy_bdl.core.ephemeris.models import BODIES, EPHEMERIDES, FULL_SPAN
from astropy_bdl.core.math.dates import Dates, rate_of

REFIT = EPHEMERIDES["refit"]
FIRST, LAST = -164360.5, 237431.5  # DE440's ends, in days from J2000
MM_PER_SECOND = 86.4 / erfa.DAU


def steps(body, days):
    """The largest jumps at some dates: of position in metres, and of velocity in mm/s."""
    half = 1e-9
    before, after = (
        REFIT.barycentric(body, Dates.from_days(days).shifted(s)) for s in (-half, half)
    )
    jump = after[:, :3] - before[:, :3] - 2 * half * after[:, 3:]
    return erfa.pm(jump).max() * erfa.DAU, erfa.pm((after - before)[:, 3:]).max() / MM_PER_SECOND


@pytest.mark.parametrize("body", BODIES)
def test_no_step_between_the_pieces_of_de440(body):
    position, velocity = steps(body, np.arange(FIRST + 32, LAST, 32))
    assert position < 0.01
    assert velocity < 0.1


@pytest.mark.parametrize("body", BODIES)
def test_no_step_at_the_ends_of_de440_or_beyond(body):
    joins = [FIRST, FIRST - 32, FIRST - 128, LAST, LAST + 32, LAST + 128]
    pieces = FIRST + 2**14 * np.arange(-123, 143, 3)
    # Enough dates to have segments built, which meet every 32 days.
    segments = np.repeat([-2191008.0, -400000, 400000, 2191008], 60)
    position, velocity = steps(body, np.concatenate([joins, pieces, segments]))
    assert position < 1
    assert velocity < 0.1


@pytest.mark.parametrize("body", BODIES)
def test_velocity_is_the_derivative_while_a_gap_closes_and_far_away(body):
    outside_by = np.array([3.0, 11, 25, 60, 110, 1e5, 1.9e6])
    dates = Dates.from_days(np.concatenate([FIRST - outside_by, LAST + outside_by]))
    rate = rate_of(lambda when: REFIT.orbit(body, when)[:, :3], dates, step_days=0.04)
    assert_allclose(REFIT.orbit(body, dates)[:, 3:], rate, rtol=0, atol=0.3 * MM_PER_SECOND)


@pytest.mark.parametrize("body", ["sun", "moon", "mars", "pluto"])
def test_near_and_far_dates_mix(body):
    dates = Dates.from_days(np.array([0, -1e6, LAST + 5, FIRST, FIRST - 20, 2e6, LAST]))
    alone = np.vstack([REFIT.orbit(body, dates[row : row + 1]) for row in range(len(dates))])
    assert_allclose(REFIT.orbit(body, dates), alone, rtol=0, atol=1 / erfa.DAU)


def test_an_orbit_is_about_the_primary():
    bodies = REFIT.at(Dates.from_days(np.array([0.0, -1e6])))
    for body in set(BODIES) - {"sun"}:
        primary = bodies.barycentric("earth" if body == "moon" else "sun")
        assert_allclose(bodies.orbit(body), bodies.barycentric(body) - primary, rtol=0, atol=1e-14)


@pytest.mark.parametrize(("day", "table"), [(9000.0, "de440"), (-1e6, "de431")])
def test_a_call_unpacks_only_its_own_body_and_dates_and_only_once(day, table, monkeypatch):
    read, load = [], tables.load
    monkeypatch.setattr(
        tables,
        "load",
        lambda name, *keys: read.extend((name, k) for k in keys) or load(name, *keys),
    )
    fresh = refit.Refit(FULL_SPAN, BODIES, refit.Motion)
    for _ in range(2):
        fresh.barycentric("saturn", Dates.from_days(day + np.arange(5)))
    assert {key.partition(".")[0] for _, key in read} == {"saturn"}
    assert [name for name, key in read if key[-1].isdigit()] == [table]
