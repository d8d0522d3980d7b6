"""The charts from Python. Their geometry is checked through the command, in tests/cli."""

import io
import pickle
from itertools import pairwise

import astropy.units as u
import numpy as np
import pytest
from astropy.coordinates import EarthLocation, SkyCoord
from astropy.time import Time

import astropy_bdl as bdl

from .helpers import PARANAL, SIRIUS

matplotlib = pytest.importorskip("matplotlib", reason="the extra 'plot' is not installed")

LONDON = EarthLocation.from_geodetic(-0.13, 51.51)


def words(figure):
    return " ".join(text.get_text() for text in figure.axes[0].texts).replace("\n", " ")


def stars(count, dec):
    places = SkyCoord(np.linspace(0, 350, count), np.full(count, dec), unit="deg")
    return {f"$a long name {number}$": places[number] for number in range(count)}


def test_a_chart_leaves_the_settings_alone_and_shows_in_a_notebook():
    before = dict(matplotlib.rcParams.copy())
    figure = bdl.plot.altitudes("2027-02-12", PARANAL, stars(60, 85), planets=False)
    assert dict(matplotlib.rcParams.copy()) == before
    assert len(figure.axes[0].lines) == 1  # the Moon
    assert pickle.loads(pickle.dumps(figure))._repr_png_().startswith(b"\x89PNG")
    figure.draw_without_rendering()
    box = figure.legends[0].get_window_extent()
    assert 0 < box.x0 < box.x1 < figure.bbox.x1
    assert figure.legends[0].get_title().get_text().endswith(" more")


def test_a_skyline_hides_part_of_a_curve_and_is_named():
    wall = bdl.Horizon(None, 40 * u.deg)
    with bdl.use_delta_t(100 * u.s):
        figure = bdl.plot.altitudes(
            "2027-02-12", PARANAL, {"S": SIRIUS}, horizon=wall, planets=False
        )
    faint, full = (line.get_ydata() for line in figure.axes[0].lines[-2:])
    assert faint.min() < 0
    assert np.nanmin(full) == pytest.approx(40, abs=0.3)
    assert "Horizon: " in words(figure)
    assert "Delta T: 100 s, as given" in words(figure)


def test_moonlight_shows_in_a_twilit_june():
    (image,) = bdl.plot.nights("2027-06-04", "2027-06-18", LONDON).axes[0].images
    new, full = np.asarray(image.get_array())[[0, -1], 720]
    assert new[2] > new[0]  # blue
    assert full[0] > full[2]  # yellow


def test_a_row_for_each_target_in_a_night_and_in_a_season():
    targets = {"Sirius": SIRIUS, "never": SkyCoord(0, 85, unit="deg"), "Mars": "mars"}
    rows = bdl.almanac.plan(targets, "2027-02-12", "2027-02-14", PARANAL, max_airmass=2)
    hours = rows["duration"].value.reshape(3, 3).T
    axes = bdl.plot.windows(targets, "2027-02-12", "2027-02-12", PARANAL, max_airmass=2).axes[0]
    assert [label.get_text() for label in axes.get_yticklabels()][1:] == list(targets)
    bars = axes.containers[0]
    assert [24 * bar.get_width() for bar in bars] == pytest.approx(hours[[0, 2], 0])
    axes = bdl.plot.windows(targets, "2027-02-12", "2027-02-14", PARANAL, max_airmass=2).axes[0]
    assert axes.images[0].get_array().filled(0) == pytest.approx(hours)


def test_an_eclipse_is_headlined_by_what_is_above_the_horizon():
    (row,) = bdl.almanac.solar_eclipses(Time("2028-01-26"), 1 * u.day, LONDON)
    text = words(bdl.plot.eclipse(Time("2028-01-26"), LONDON))
    assert (
        f"{row['visible_obscuration']:.1%} of the Sun covered, at 16:3" in text.split("Greatest")[0]
    )
    text = words(bdl.plot.eclipse(Time("2028-07-06"), LONDON, "Europe/London"))
    assert "seen only as penumbral" in text
    assert text.count("below the horizon") < 6
    text = words(bdl.plot.eclipse(Time("2028-01-26"), LONDON, horizon=30 * u.deg))
    assert "All of it is hidden" in text


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda: bdl.plot.eclipse(Time("2028-03-01"), LONDON), "no eclipse"),
        (lambda: bdl.plot.windows({}, "2027", "2027", LONDON), "from 1 to"),
        (lambda: bdl.plot.windows("mars", "2027", "2027", LONDON, airmass=2), "max_airmass"),
    ],
)
def test_mistakes(draw, message):
    with pytest.raises(ValueError, match=message):
        draw()


@pytest.mark.filterwarnings("error:Glyph")
def test_a_users_style_lends_only_its_letters():
    """DejaVu Sans has no script capital A, and STIX, which comes with matplotlib, has one."""
    targets = {"\N{MATHEMATICAL SCRIPT CAPITAL A}" + " long" * 20: SIRIUS}
    with matplotlib.rc_context({"savefig.facecolor": "black", "font.family": "STIXGeneral"}):
        figure = bdl.plot.windows(targets, "1200 BC March 1", "1199 BC Feb 20", PARANAL)
        figure.savefig(pixels := io.BytesIO(), format="raw", dpi=figure.dpi)
    assert pixels.getvalue()[:4] == b"\xff" * 4
    axes = figure.axes[0]
    boxes = [tick.label1.get_window_extent() for tick in axes.xaxis.get_major_ticks()]
    assert not any(one.overlaps(two) for one, two in pairwise(boxes))
    assert all(text.get_window_extent().x1 < figure.bbox.x1 for text in axes.texts)
