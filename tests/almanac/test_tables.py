"""Spans, the tables that are returned, and questions that make no sense."""

import pickle

import astropy.units as u
import numpy as np
import pytest
from astropy.coordinates import EarthLocation, SkyCoord
from astropy.table import QTable
from astropy.time import Time, TimeDelta

import astropy_bdl as bdl
from astropy_bdl import almanac

from ..helpers import GIZA, ROOT, SIRIUS, years
from .helpers import numbers, seconds_between, site, tt

START, DAY = Time("2024-03-01"), 1 * u.day
LUXOR = site(32.64, 25.69)
PLEIADS = SkyCoord([56.871, 56.219], [24.105, 24.113], unit="deg")
TABLES = {
    "rise_set": lambda start: almanac.rise_set("moon", start, 2 * DAY, GIZA),
    "empty": lambda start: almanac.rise_set("sun", start, 0 * DAY, GIZA),
    "meridian": lambda start: almanac.meridian(SIRIUS, start, DAY, GIZA),
    "twilight": lambda start: almanac.twilight(start, DAY, GIZA),
    "moon_phases": lambda start: almanac.moon_phases(start, 30 * DAY),
    "seasons": lambda start: almanac.seasons(start, 200 * DAY),
    "apsides": lambda start: almanac.apsides("moon", start, 30 * DAY),
    "nodes": lambda start: almanac.nodes("moon", start, 30 * DAY),
    "conjunctions": lambda start: almanac.conjunctions("moon", "mars", start, 60 * DAY),
    "oppositions": lambda start: almanac.oppositions("saturn", start, 400 * DAY),
    "elongations": lambda start: almanac.elongations("mercury", start, 120 * DAY),
    "stations": lambda start: almanac.stations("mercury", start, 120 * DAY),
    "solar_eclipses": lambda start: almanac.solar_eclipses(start, 3 * u.yr),
    "local_eclipses": lambda start: almanac.solar_eclipses(start, 12 * u.yr, LUXOR),
    "partial_eclipse": lambda start: almanac.solar_eclipses(start, 12 * u.yr, LUXOR)[-1:],
    "no_eclipses": lambda start: almanac.solar_eclipses(start, DAY, LUXOR),
    "lunar_eclipses": lambda start: almanac.lunar_eclipses(start, 3 * u.yr, GIZA),
    "eclipse_path": lambda start: almanac.eclipse_path(first_central(start), 30 * u.min),
    "transits": lambda start: almanac.transits("mercury", start, 20 * u.yr),
    "occultations": lambda start: almanac.occultations("venus", start, 6 * u.yr, GIZA),
    "when": lambda start: almanac.when("sun", "hour_angle", [-1, 3] * u.hour, start, DAY, GIZA),
    "closest": lambda start: almanac.closest("moon", PLEIADS, start, 30 * DAY),
}
ECLIPSES = ("solar_eclipses", "local_eclipses", "lunar_eclipses", "eclipse_path")
STORED = {"0.2": (*ECLIPSES, "transits", "occultations"), "0.3": ("when", "closest")}


def first_central(start):
    table = almanac.solar_eclipses(start, 3 * u.yr)
    return table["time"][table["event"] != "partial"][0]


def read(path):
    return QTable.read(path, **({"astropy_native": True} if path.suffix == ".fits" else {}))


def check_same(found, expected, seconds, rtol=1e-5):
    """A later release may add columns to those that were `found` in a file, but only after them."""
    assert found.colnames == expected.colnames[: len(found.colnames)]
    assert len(found) == len(expected)
    for name in found.colnames if len(expected) else ():
        one, other = found[name], expected[name]
        if isinstance(other, Time):
            assert one.scale == other.scale
            assert list(one.mask) == list(other.mask)
            assert one.mask.all() or seconds_between(one, other).max() < seconds
        elif other.dtype.kind in "US":
            assert name == "ut" or list(one) == list(other)
        else:
            assert one.unit == other.unit
            assert np.array_equal(*(getattr(c, "mask", False) for c in (one, other)))
            assert np.allclose(numbers(one), numbers(other), rtol, rtol, equal_nan=True)


@pytest.mark.parametrize("name", TABLES)
@pytest.mark.parametrize("start", [START, years(-2500)], ids=["modern", "ancient"])
def test_tables_survive_files_and_pickles(name, start, tmp_path):
    table = TABLES[name](start)
    for path in (tmp_path / "events.ecsv", tmp_path / "events.fits"):
        table.write(path)
        assert read(path).colnames == table.colnames
        check_same(read(path), table, seconds=1e-4)
        assert "ut" not in table.colnames or list(read(path)["ut"]) == list(table["ut"])
    back = pickle.loads(pickle.dumps(table))
    assert str(back) == str(table)
    check_same(back, table, seconds=1e-9, rtol=0)


@pytest.mark.parametrize("suffix", ["ecsv", "fits"])
@pytest.mark.parametrize(("era", "start"), [("modern", START), ("ancient", years(-2500))])
def test_stored_tables_open(era, start, suffix):
    stored = read(ROOT / "tests" / "data" / f"rise_set_{era}_0.2.{suffix}")
    found = TABLES["rise_set"](start)
    assert stored.colnames == found.colnames[: len(stored.colnames)]
    assert list(stored["event"]) == list(found["event"])
    assert seconds_between(stored["time"], found["time"]).max() < 5
    assert u.allclose(stored["az"], found["az"], atol=0.05 * u.deg)


@pytest.mark.parametrize("suffix", ["ecsv", "fits"])
@pytest.mark.parametrize(
    ("name", "release"), [(name, key) for key, names in STORED.items() for name in names]
)
def test_other_stored_tables_open(name, release, suffix):
    stored = read(ROOT / "tests" / "data" / f"{name}_{release}.{suffix}")
    # A date whose Delta T is settled.
    check_same(stored, TABLES[name](Time("1995-01-01")), seconds=1, rtol=1e-3)


def test_a_stored_pickle_opens():
    stored = pickle.loads((ROOT / "tests" / "data" / "tables_0.3.pickle").read_bytes())
    assert list(stored) == ["local_eclipses", "lunar_eclipses", "when"]
    for name, table in stored.items():
        check_same(table, TABLES[name](Time("1995-01-01")), seconds=1, rtol=1e-3)


def test_asdf_saves_a_table_as_astropys_own(tmp_path):
    asdf = pytest.importorskip("asdf")
    table = TABLES["rise_set"](START)
    asdf.AsdfFile({"table": table}).write_to(path := tmp_path / "events.asdf")
    with asdf.open(path, memmap=False, lazy_load=False) as file:
        assert type(file["table"]) is QTable
        check_same(file["table"], table, seconds=1e-3)


def test_times_are_in_utc_only_within_its_years():
    modern = almanac.moon_phases(Time("1960-01-02"), 30 * DAY)
    assert (modern["time"].scale, modern.colnames) == ("utc", ["time", "event"])
    for start in (tt("1959-12-20"), tt("2100-12-20"), years(-700)):
        other = almanac.moon_phases(start, 30 * DAY)
        assert (other["time"].scale, other.colnames) == ("tt", ["time", "event", "ut"])
        assert list(other["ut"]) == list(bdl.format_historical(other["time"]))


def test_the_start_is_inside_and_the_stop_outside():
    first, second = almanac.moon_phases(START, 16 * DAY)["time"]
    assert list(almanac.moon_phases(first, second)["time"]) == [first]


@pytest.mark.parametrize("stop", [START + 9 * DAY, TimeDelta(9 * DAY), 216 * u.hour])
def test_a_stop_or_a_duration(stop):
    assert list(almanac.moon_phases(START, stop)["event"]) == ["last quarter"]


def test_spans_outside_the_theories_or_the_clock_warn():
    with pytest.warns(bdl.ValidityWarning):
        assert len(almanac.seasons(years(8100), 1 * u.yr)) == 4
    with pytest.warns(bdl.UniversalTimeWarning):
        almanac.seasons(Time("2500-01-01", scale="ut1"), 1 * u.yr)


def test_the_published_theories_can_be_chosen():
    default, published = (
        almanac.moon_phases(START, 30 * DAY, ephemeris=name)["time"] for name in (None, "published")
    )
    assert 0.01 < seconds_between(default, published).max() < 5


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: almanac.oppositions("venus", START, DAY), ValueError, "beyond the Earth's orbit"),
        (lambda: almanac.elongations("mars", START, DAY), ValueError, "inside the Earth's orbit"),
        (lambda: almanac.stations("moon", START, DAY), ValueError, "never turns back"),
        (lambda: almanac.stations(SIRIUS, START, DAY), ValueError, "A star has no"),
        (lambda: almanac.apsides("sun", START, DAY), ValueError, "no primary"),
        (lambda: almanac.transits("mars", START, DAY), ValueError, "Choose from: mercury, venus"),
        (lambda: almanac.occultations("sun", START, DAY, GIZA), ValueError, "solar_eclipses"),
        (lambda: almanac.occultations("mars", START, DAY, None), TypeError, "EarthLocation"),
        (lambda: almanac.solar_eclipses(START, DAY, ephemeris="standish"), ValueError, "no moon"),
        (lambda: almanac.nodes("earth", START, DAY), ValueError, "inclined"),
        (lambda: almanac.conjunctions("mars", "Mars", START, DAY), ValueError, "two different"),
        (lambda: almanac.conjunctions(SIRIUS, SIRIUS, START, DAY), ValueError, "two different"),
        (lambda: almanac.rise_set("earth", START, DAY, GIZA), ValueError, "not in the Earth's sky"),
        (lambda: almanac.solar_eclipses(START, DAY, site([0, 1], [0, 1])), ValueError, "one site"),
        (lambda: almanac.rise_set("sun", START, DAY, None), TypeError, "EarthLocation"),
        (
            lambda: almanac.twilight(START, DAY, EarthLocation(1 * u.m, 2 * u.m, 3 * u.m)),
            ValueError,
            "not on the Earth's surface",
        ),
        (
            lambda: almanac.meridian(SkyCoord(np.nan, 4, unit="deg"), START, DAY, GIZA),
            ValueError,
            "NaN",
        ),
        (lambda: almanac.rise_set("sun", START, DAY, GIZA, horizon=5), TypeError, "horizon"),
        (
            lambda: almanac.rise_set("sun", START, DAY, GIZA, horizon=95 * u.deg),
            ValueError,
            "between -90 and 90",
        ),
        (lambda: almanac.seasons(START, START - DAY), ValueError, "stop is before start"),
        (lambda: almanac.seasons(START, -DAY), ValueError, "stop is before start"),
        (lambda: almanac.seasons(START, 365), TypeError, "a duration such as"),
        (lambda: almanac.seasons(START, np.inf * DAY), ValueError, "finite duration"),
        (lambda: almanac.seasons("2024-01-01", DAY), TypeError, "start"),
        (lambda: almanac.seasons(START + [0, 1] * DAY, DAY), ValueError, "one time"),
        (lambda: almanac.twilight(years(-3000), years(7000), GIZA), ValueError, "ten million"),
        (lambda: almanac.stations("mars", START, 1e6 * u.yr), ValueError, "10,000 years"),
    ],
)
def test_a_question_without_sense_says_why(call, error, message):
    with pytest.raises(error, match=message):
        call()
