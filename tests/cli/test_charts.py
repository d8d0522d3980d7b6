import sys
from pathlib import Path

import astropy.units as u
import numpy as np
import pytest
from astropy.coordinates import EarthLocation
from astropy.time import Time

import astropy_bdl as bdl
from astropy_bdl.cli.output.charts import Chart

colors = pytest.importorskip("matplotlib.colors", reason="the extra 'plot' is not installed")

PARIS = "almanac --site 2.34,48.84"


@pytest.fixture
def drawn(run, monkeypatch):
    def drawn(line):
        figures = []
        monkeypatch.setattr(Chart, "save", lambda self, figure: figures.append(figure))
        assert not run(f"{line} --plot chart.png").err
        return figures[0]

    return drawn


@pytest.mark.parametrize(
    ("name", "mark"), [("a.png", b"PNG"), ("a.PDF", b"%PDF"), ("a.svg", b"<svg")]
)
def test_formats(name, mark, run):
    line = f"{PARIS} --start 2026-03-01 --stop 2026-03-03 --plot {name}"
    assert run(line).out.endswith(f"Wrote {name}\n")
    assert mark in Path(name).read_bytes()[:300]
    assert "exists" in run(line, status=2).err


def test_one_night_shows_what_is_up(drawn):
    figure = drawn(f"{PARIS} --start 2027-02-12 --star 'Sirius=101.287 -16.716' --star '$x=96 -53'")
    axes = figure.axes[0]
    assert {"Moon", "Jupiter", "Sirius"} <= {text.get_text() for text in axes.texts}
    assert figure.legends[0].get_title().get_text().endswith("throughout: $x")
    assert axes.lines[-1].get_ydata().max() == pytest.approx(90 - 48.84 - 16.75, abs=0.03)


def test_the_hours_of_one_night_follow_the_clock(drawn):
    axes = drawn(f"{PARIS} --start 2026-10-24 --timezone Europe/Paris").axes[0]
    assert "01:00 02:00 02:00 03:00" in " ".join(t.get_text() for t in axes.get_xticklabels())


@pytest.mark.parametrize("zone", ["UTC", "Europe/Paris", "-09:30"])
def test_the_hourglass_is_darkest_for_the_moonless_hours(zone, drawn, table):
    flags = f"--site 2.34,48.84 --start 2026-04-01 --stop 2026-05-01 --timezone {zone}"
    (image,) = drawn(f"almanac {flags}").axes[0].images
    brightness = np.asarray(image.get_array()).sum(axis=-1)
    hours = np.sum(brightness == brightness.min(), axis=1) / 60
    assert hours == pytest.approx(table(flags, "almanac")["moonless"].value, abs=0.02)


@pytest.mark.parametrize("span", ["2026-06-21", "2026-12-21", "-3000-06-01 --stop -3000-08-30"])
def test_the_pole_is_drawn(span, drawn):
    first, last = drawn(f"almanac --site 0,90 --start {span}").axes[0].get_xlim()
    assert last - first == pytest.approx(24 if "stop" in span else 1)


def test_too_many_nights_write_nothing(run, tmp_path):
    assert "five years" in run(f"{PARIS} --start 2020 --stop 2030 --plot a.png -o a.csv", 2).err
    assert not list(tmp_path.iterdir())


def test_without_matplotlib(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert "astropy_bdl[plot]" in run(f"{PARIS} --plot a.png", status=2).err


def covers(axes, colour):
    """Return each panel's disc of this colour, about the middle of the panel, and its radius."""
    discs = [each for each in axes.patches if hasattr(each, "radius")]
    middles = [each.center for each in discs if each.radius == 1]
    chosen = [each for each in discs if each.get_facecolor()[:3] == colors.to_rgb(colour)]
    return np.subtract([each.center for each in chosen], middles), [c.radius for c in chosen]


def test_the_moon_crosses_the_sun_as_the_site_sees_it(drawn):
    (axes,) = drawn("eclipses --site -96.8,32.78 --start 2024-04-08 --stop 2024-04-09").axes
    centres, radii = covers(axes, "#1c2230")
    assert (np.hypot(*centres.T) - radii)[[0, -1]] == pytest.approx(1, abs=2e-3)
    site = EarthLocation.from_geodetic(-96.8, 32.78)
    first = bdl.almanac.solar_eclipses(Time("2024-04-08"), 1 * u.day, site)["c1"][0]
    sun, moon = (bdl.get_altaz(body, first, site) for body in ("sun", "moon"))
    # Azimuth grows to the right, so this angle runs clockwise from the zenith.
    clockwise = sun.position_angle(moon).wrap_at("180d").radian
    assert np.arctan2(*centres[0]) == pytest.approx(clockwise, abs=1e-3)


def test_the_umbra_touches_the_moon_at_its_contacts(drawn):
    (axes,) = drawn("eclipses --site -96.8,32.78 --start 2025-03-14 --stop 2025-03-15").axes
    centres, radii = covers(axes, "#9c3d1e")
    assert (np.hypot(*centres.T) - radii)[[0, -1]] == pytest.approx(1, abs=5e-3)
    assert centres[0, 0] < 0 < centres[-1, 0]  # in the south, the Moon moves to the left


@pytest.mark.parametrize(("stop", "message"), [("2020-01-02", "no such"), ("2030", "at most 6")])
def test_no_eclipses_or_too_many_write_nothing(stop, message, run, tmp_path):
    line = f"eclipses --site 2,48 --start 2020 --stop {stop} --plot a.png --path a.geojson"
    assert message in run(line, status=2).err
    assert not list(tmp_path.iterdir())
