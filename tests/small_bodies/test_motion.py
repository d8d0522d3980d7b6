"""Paths: against Horizons and Skyfield, and whatever else was asked before."""

from concurrent.futures import ThreadPoolExecutor

import erfa
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from skyfield.keplerlib import propagate

import astropy_bdl as bdl
from astropy_bdl.core.small_bodies import paths, store
from astropy_bdl.core.small_bodies.conics import SUN_GM

from .helpers import (
    KM,
    apophis,
    ceres,
    from_horizons,
    from_state,
    heliocentric,
    kilometres,
    main_belt,
    planet,
)

EPOCH = 2461000.5
ECCENTRICITIES = st.sampled_from([0, 1e-12, 0.3, 0.97, 1 - 1e-9, 1, 1 + 1e-9, 1.2, 6.0])


def test_the_elements_give_the_state_that_horizons_prints_beside_them():
    state = heliocentric(apophis(), 2459215.5)
    assert kilometres(state, [-0.4098530841632175, 0.9070198866066711, 0.3267919471115156]) < 0.002
    velocity = [-1.507552412168823e-2, -3.713559927658847e-3, -1.761867987218290e-3]
    assert state[3:] == pytest.approx(velocity, abs=1e-12)


def test_apophis_is_where_horizons_has_it_five_years_on():
    horizons = np.array([9.480954597570202e7, -5.596500837806697e7, -1.840700813915400e7]) * KM
    assert kilometres(heliocentric(apophis(), 2461041.5), horizons) < 2
    assert kilometres(heliocentric(apophis().two_body(), 2461041.5), horizons) > 50_000


@given(ECCENTRICITIES, st.floats(0.05, 30), st.floats(0, 180), st.floats(-3000, 3000))
def test_two_body_motion_is_skyfields_on_every_conic(e, q, inclination, days):
    body = from_horizons("", EPOCH, e, q, EPOCH, 40, 70, inclination).two_body()
    start, end = heliocentric(body, [EPOCH, EPOCH + days])
    assert erfa.pm(start[:3]) == pytest.approx(q, rel=1e-13)
    assert erfa.pm(start[3:]) ** 2 == pytest.approx(SUN_GM * (1 + e) / q, rel=1e-13)
    position, velocity = propagate(start[:3], start[3:], EPOCH, np.array([EPOCH + days]), SUN_GM)
    assert end == pytest.approx(np.concatenate([position, velocity]).ravel(), abs=1e-9)


@given(ECCENTRICITIES, st.sampled_from([0, 23.4392911, 90, 180]), st.floats(-3000, 3000))
def test_a_state_gives_back_its_conic(e, inclination, days):
    body = from_horizons("", None, e, 0.7, EPOCH + days, 0, 70, inclination)
    again = from_state(heliocentric(body, EPOCH), EPOCH).two_body()
    assert kilometres(heliocentric(again, EPOCH + 300), heliocentric(body, EPOCH + 300)) < 0.002


@pytest.mark.parametrize("e, q", [(0, 1.8), (0.96, 0.12), (1, 0.006), (3.4, 2.0)])
def test_going_forward_and_then_back_returns_to_the_start(e, q):
    body = from_horizons("", EPOCH + 0.123, e, q, EPOCH + 200, 40, 70, 130)
    start, end = heliocentric(body, [EPOCH + 0.123, EPOCH + 700])
    assert kilometres(heliocentric(from_state(end, EPOCH + 700), EPOCH + 0.123), start) < 0.1


def test_the_velocity_is_the_rate_of_the_position():
    for jd in (2458000.25, 2459000.25):
        before, now, after = heliocentric(ceres(), jd + np.array([-1, 0, 1]) / 64)
        assert now[3:] == pytest.approx(32 * (after - before)[:3], abs=1e-10)


def test_pluto_as_an_asteroid_is_not_pulled_by_itself():
    body = from_state(planet("pluto", EPOCH) + 1e-9, EPOCH, frame="icrs")
    later = planet("pluto", EPOCH + 1000) - planet("sun", EPOCH + 1000)
    assert kilometres(heliocentric(body, EPOCH + 1000), later) < 500


def test_a_delay_moves_the_outgassing_to_after_the_perihelion():
    def push(jd, **terms):
        def velocities(**more):
            body = from_horizons("", jd, 0.64, 1.24, EPOCH, 50, 13, 7, **more)
            return heliocentric(body, jd + 0.25)[3:]

        return erfa.pm(velocities(nongravitational={"A1": 1e-7, **terms}) - velocities()) / 0.25

    at_perihelion = 1e-7 * 0.1112620426 * (1.24 / 2.808) ** -2.15
    at_perihelion *= (1 + (1.24 / 2.808) ** 5.093) ** -4.6142
    assert push(EPOCH) == pytest.approx(at_perihelion, rel=1e-4)
    assert push(EPOCH + 60, DT=60) == pytest.approx(at_perihelion, rel=1e-4)
    assert push(EPOCH + 60) < 0.7 * at_perihelion


def test_a_position_depends_on_no_other_date_object_or_call():
    dates = EPOCH + np.array([5000, -900, 0, 0.001, 365.25])
    together = heliocentric(main_belt(30), dates[:, None])
    reused = main_belt(30)[7]
    for jd, states in zip(dates, together, strict=True):
        assert kilometres(heliocentric(reused, jd), states[7]) < 0.001
    assert kilometres(heliocentric(main_belt(30)[7], dates[-1]), together[-1, 7]) < 0.001


def test_what_is_kept_stays_bounded_and_forgetting_changes_nothing(monkeypatch):
    dates = EPOCH + np.array([100, 900, 500, 1700, -300, 1300])
    expected = heliocentric(main_belt(12), dates[:, None])
    for module in (store, paths):
        monkeypatch.setattr(module, "MOST_PIECES", 8)
    monkeypatch.setattr(store, "_MOST_CHECKPOINTS", 16)
    monkeypatch.setattr(paths, "_MEMBERS_PER_SHELF", 4)
    bodies = main_belt(12)
    for jd, states in zip(dates, expected, strict=True):
        assert kilometres(heliocentric(bodies, jd), states) < 0.001
        assert sum(len(shelf.pieces) for shelf in bodies._motions._shelves.values()) <= 16


def test_threads_may_share_a_body():
    dates = EPOCH + np.random.default_rng(0).uniform(-2000, 2000, 24)
    shared = main_belt(3)
    with ThreadPoolExecutor(6) as pool:
        states = list(pool.map(lambda jd: heliocentric(shared, jd), dates))
    assert kilometres(states, heliocentric(main_belt(3), dates[:, None])) < 0.001


def test_a_request_that_would_take_hours_is_refused_at_once():
    with pytest.raises(ValueError, match=r"20,000 orbits for up to 5,000 years.*hours.*two_body"):
        heliocentric(main_belt(20_000), EPOCH + 5000 * 365.25)


def aimed_at(body, miss_km, days=2.0, km_per_s=20.0):
    """A state that heads for a body, or away from it if `days` is negative."""
    speed = km_per_s * KM * erfa.DAYSEC
    return planet(body, EPOCH) + np.array([0, miss_km * KM, -days * speed, 0, 0, speed])


@pytest.mark.parametrize(
    "body, name", [("earth", "the Earth"), ("moon", "the Moon"), ("jupiter", "Jupiter")]
)
def test_an_impact_is_an_error_that_names_the_object_and_the_date(body, name):
    rock = from_state(aimed_at(body, 0, days=0.125), EPOCH, "Rock", "icrs")
    with pytest.raises(ValueError, match=f"Rock hits {name} at 2025-11-21 0[0-2]:"):
        heliocentric(rock, EPOCH + 100)
    assert np.isfinite(heliocentric(rock, [EPOCH - 0.1, EPOCH + 0.01])).all()


def test_an_impact_is_timed_as_a_fall_toward_the_earth_predicts():
    # From 86,400 km at 20 km/s, the integral of dr / sqrt(v^2 + 2 GM (1/r - 1/r0)) is 3,931 s.
    radii = np.linspace(6378.1366, 86_400, 100_001)
    seconds = np.mean((400 + 2 * 398_600.4 * (1 / radii - 1 / 86_400)) ** -0.5) * np.ptp(radii)
    rock = from_state(aimed_at("earth", 0, days=0.05), EPOCH, frame="icrs")
    assert np.isfinite(heliocentric(rock, EPOCH + (seconds - 0.5) / erfa.DAYSEC)).all()
    with pytest.raises(ValueError, match="The small body hits the Earth"):
        heliocentric(rock, EPOCH + (seconds + 0.5) / erfa.DAYSEC)


def test_in_an_array_only_the_object_that_hits_becomes_nan():
    states = [aimed_at("earth", 0), aimed_at("earth", 5e6), aimed_at("earth", 0, days=-2)]
    rocks = from_state(states, EPOCH, ["Hit", "Miss", "Thrown"], "icrs")
    with pytest.warns(bdl.ValidityWarning, match="Hit hits the Earth.*Thrown, followed back, hits"):
        found = heliocentric(rocks, EPOCH + np.array([[-3], [0], [3]]))
    assert np.isnan(found[..., 0]).tolist() == [[0, 0, 1], [0, 0, 0], [1, 0, 0]]


@pytest.mark.parametrize("offset_km", [0, 3000])
def test_a_body_that_begins_inside_a_planet_never_exists(offset_km):
    rock = from_state(aimed_at("earth", offset_km, days=0), EPOCH, frame="icrs")
    for days in (1, 0, -1):
        with pytest.raises(ValueError, match="is inside the Earth at its epoch"):
            heliocentric(rock, EPOCH + days)


@pytest.mark.parametrize("epoch, is_two_body", [(EPOCH, False), (EPOCH, True), (None, True)])
def test_a_sungrazer_ends_in_the_sun(epoch, is_two_body):
    comet = from_horizons("Diver", epoch, 1, 0.004, EPOCH + 10.5, 0, 80, 144)
    comet = comet.two_body() if is_two_body else comet
    # Barker's equation puts 696,000 km at 0.00885 days, or 12.7 minutes, before the perihelion.
    with pytest.raises(ValueError, match="Diver hits the Sun at 2025-12-01 11:47"):
        heliocentric(comet, EPOCH + 11)
    assert np.isfinite(heliocentric(comet, EPOCH + 10.49)).all()


def test_a_slow_distant_pass_of_jupiter_warns_before_the_errors_are_tenfold():
    # The MPC's 450P, which passes at 0.5 au in 2027, and a twin that is 9 s late.
    shape = 0.289804, 5.351449, 2461525.1334 + np.array([0, 1e-4])
    twins = from_horizons("450P", 2461206.5, *shape, 123.7750, 31.8128, 11.2031)
    with pytest.warns(bdl.ValidityWarning, match="450P passes .* Jupiter on 202"):
        early, late = (heliocentric(twins, jd) for jd in (2461206.5, 2464200.5))
    assert 3 < kilometres(*late) / kilometres(*early) < 10


def test_apophis_warns_after_its_pass_and_not_before():
    body = apophis()
    message = "Apophis.* 38,000 km from the centre of the Earth on 2029-04-13.*magnified"
    with pytest.warns(bdl.ValidityWarning, match=message):
        heliocentric(body, 2462600.5)
    assert np.isfinite(heliocentric(body, 2462240.45)).all()
