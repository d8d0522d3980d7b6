import re
from functools import partial

import astropy.units as u
import numpy as np
import pytest
from astropy.coordinates import ICRS
from numpy.testing import assert_allclose

import astropy_bdl as bdl

from .helpers import EMB, PLANETS, VSOP87_FILES, needs_authors_files, tdb, velocity, xyz, years

NOW = years(np.linspace(1900, 2100, 41))


def check_values():
    blocks = re.split(r"\n\s*\n", (VSOP87_FILES / "vsop87.chk").read_text().strip())
    for block in blocks:
        if head := re.search(r"VSOP87(\w?) +([-\w]+) +JD([\d.]+).*\n((?s:.*))", block):
            body = EMB if head[2] == "EARTH-MOON" else head[2].lower()
            numbers = np.array(re.findall(r"-?\d*\.\d+", head[4]), float)
            order = slice(None) if head[1] else [0, 3, 1, 4, 2, 5]
            yield head[1] or "elements", body, float(head[3]), numbers[order]


@needs_authors_files
@pytest.mark.parametrize("directory", [None, VSOP87_FILES], ids=["shipped", "files"])
def test_the_authors_500_check_values(directory):
    checks = list(check_values())
    assert len(checks) == 500
    for version, body, jd, expected in checks:
        values, rates = bdl.vsop87.evaluate(body, tdb(jd), version, directory=directory)
        found = [x.value for x in (*values, *rates)][:6]
        limit = 2e-10 if directory else {"E": 3e-7, "elements": 5e-5}.get(version, 2e-10)
        if version == "elements" and not directory:  # the error of a is a relative one
            found[0], expected[0] = found[0] / expected[0], 1
        assert_allclose(found, expected, rtol=0, atol=limit, err_msg=f"{version} {body} {jd}")


def test_the_earths_z_as_section_4_1_prints_it():
    t = (NOW.jyear - 2000) / 1000
    z = 0.000054 * t + 2.8e-6 * np.cos(3.20 + 84334.7 * t) + 1e-6 * np.cos(5.42 + 5507.6 * t)
    z += t * (0.002278 * np.cos(3.4137 + 6283.076 * t) + 0.000019 * np.cos(3.37 + 12566.2 * t))
    assert_allclose(bdl.vsop87.evaluate("earth", NOW)[0][2].value, z, rtol=0, atol=3.3e-6)


@pytest.mark.parametrize("body", ["earth", *PLANETS])
def test_all_versions_land_at_one_place(body):
    time = years([2000.3, 2024.2, 2026.9])
    with bdl.use_ephemeris(years(2000), years(2027), "published"):
        places = [bdl.vsop87.position(body, time, v).transform_to(ICRS()) for v in "ABCDE"]
    size = max(1, np.linalg.norm(xyz(places[0])[0]))
    for place in places[1:]:
        assert_allclose(xyz(place), xyz(places[0]), rtol=0, atol=3e-7 * size)
        assert_allclose(velocity(place), velocity(places[0]), rtol=0, atol=2e-8)


@pytest.mark.parametrize(
    "call",
    [
        *(bdl.vsop87.evaluate, bdl.vsop87.position, bdl.vsop87.elements),
        *(partial(f, ephemeris="published") for f in (bdl.get_body, bdl.get_body_barycentric)),
    ],
)
@pytest.mark.parametrize(
    ("body", "reach"),
    {
        **dict.fromkeys(["mercury", "venus", EMB, "mars"], 4000),
        **{"jupiter": 2000, "saturn": 2000, "uranus": 6000, "neptune": 6000},
    }.items(),
)
def test_each_body_warns_outside_the_span_that_the_paper_gives_it(body, reach, call):
    first, last = 2000 - reach, 2000 + reach
    call(body, years([first, last]))
    for year in (first - 2, last + 2):
        with pytest.warns(bdl.ValidityWarning, match=f"holds from {first} to {last}"):
            call(body, years(year))


@pytest.mark.parametrize("version", ["elements", *"ABCDE"])
def test_rates_are_derivatives(version):
    values, rates = bdl.vsop87.evaluate("mars", tdb(2400000.5, [-0.01, 0, 0.01]), version)
    for value, rate in zip(values, rates, strict=True):
        assert u.allclose((value[2] - value[0]) / (0.02 * u.day), rate[1], atol=1e-10 * rate.unit)


def test_elements_give_the_position_of_version_a():
    assert_allclose(
        xyz(bdl.vsop87.position(EMB, NOW, "elements")), xyz(bdl.vsop87.position(EMB, NOW)), 0, 1e-13
    )


@needs_authors_files
def test_the_authors_elements_give_their_version_a():
    found = bdl.vsop87.position(EMB, NOW, "elements", directory=VSOP87_FILES)
    assert_allclose(xyz(found), xyz(bdl.vsop87.position(EMB, NOW)), rtol=0, atol=3e-8)


@pytest.mark.parametrize("precision", [0.01, 0.1, 1] * u.arcsec)
@pytest.mark.parametrize(("body", "version"), [("mars", "A"), ("saturn", "D")])
def test_truncation_stays_within_the_papers_estimate(body, version, precision):
    whole = bdl.vsop87.evaluate(body, NOW, version)[0]
    cut = bdl.vsop87.evaluate(body, NOW, version, precision=precision)[0]
    bounds = bdl.vsop87.truncation_error(body, version, precision=precision)
    for exact, rough, bound in zip(whole, cut, bounds, strict=True):
        assert bound / 30 < np.abs(exact - rough).max() < bound


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"version": "F"}, ValueError, "elements, A, B, C, D, E"),
        ({"body": "sun"}, ValueError, "use the version 'E'"),
        ({"body": "moon"}, ValueError, "Choose from: sun"),
        ({"precision": 1e-5}, TypeError, "Quantity that converts to arcsec"),
        ({"precision": -1 * u.arcsec}, ValueError, "negative"),
    ],
)
def test_bad_arguments(arguments, error, message):
    with pytest.raises(error, match=message):
        bdl.vsop87.evaluate(**{"body": "mars", "time": NOW} | arguments)


def test_a_precision_that_drops_every_term_gives_zero():
    assert not np.any(u.Quantity(bdl.vsop87.evaluate("mars", NOW, precision=180 * u.deg)[0]).value)
