"""Reading each format, as it is published and as people save it, and finding names in it."""

import gzip
import itertools
import json
import warnings

import numpy as np
import pandas as pd
import pytest
from astropy.table import Column

import astropy_bdl as bdl
from astropy_bdl._text.orbits import mpcorb
from astropy_bdl._text.orbits.packed import unpack
from astropy_bdl.small_bodies import read_named_orbits, read_orbits

from . import samples
from .helpers import FILES, from_horizons, heliocentric, kilometres, needs_orbit_files
from .samples import COMET_FILES, EPOCH, MPCORB, ROCK_FILES, comet_line, mpcorb_line


@pytest.fixture
def saved(tmp_path):
    def save(content):
        path = tmp_path / "orbits"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


def gap_km(one, other):
    return kilometres(*(heliocentric(body.two_body(), EPOCH + 100) for body in (one, other)))


def as_people_save(text):
    lines = text.splitlines()
    yield text
    yield gzip.compress(text.encode())
    yield "\ufeff" + "\r\n".join(lines)
    yield "\r".join(lines).encode("utf-16")
    yield ("\n\n" + "\n \n".join(line.strip() for line in lines)).encode("cp1252")


@pytest.mark.parametrize("kind", ROCK_FILES)
def test_each_format_gives_the_same_asteroid(kind, saved):
    for content in as_people_save(ROCK_FILES[kind]):
        rock = read_orbits(saved(content))["rock"]
        assert gap_km(rock, samples.rock()) < 0.01
        assert (rock.epoch.jd, rock.H, rock.G) == (EPOCH, 12.25, 0.25)
    assert read_named_orbits(saved(content), ["100345"]).name.tolist() == [rock.name]


@pytest.mark.parametrize("kind", COMET_FILES)
def test_each_format_gives_the_same_comet(kind, saved):
    for content in as_people_save(COMET_FILES[kind]):
        (comet,) = read_orbits(saved(content))
        assert gap_km(comet, samples.comet()) < 0.01
        assert (comet.epoch.jd, comet.M1, comet.K1) == (EPOCH, 8.5, 10)
        assert comet.name == "C/2025 X1 (Müller-O'Neil)"


def test_rows_without_an_epoch_are_two_body_with_one_warning(saved):
    lines = [
        "Open,h,03/04.25/2026,123.4567,300.4321,12.3456,1.001234,0.876543,2000,8.5,4.0",
        "Parabolic,p,03/04.25/2026,123.4567,12.3456,0.876543,300.4321,2000,8.5,4.0",
        "Closed,e,123.4567,300.4321,12.3456,87.6543,,0.99,0.0000,03/04.25/2026,2000,g 8.5,4.0",
    ]
    with pytest.warns(bdl.ValidityWarning, match="Open and 2 more have no epoch") as caught:
        comets = read_orbits(saved("\n".join(lines)))
    expected = from_horizons(
        "", None, [1.001234, 1, 0.99], 0.876543, 2461103.75, 300.4321, 12.3456, 123.4567
    )
    assert kilometres(heliocentric(comets, EPOCH), heliocentric(expected, EPOCH)) < 0.01
    assert (len(caught), comets[0].epoch, comets.K1.tolist()) == (1, None, [10] * 3)
    assert comets.epoch.mask.all()


def test_an_old_date_is_in_the_julian_calendar(saved):
    by_date = "full_name,e,q,i,om,w,tp_cal\nOld,1,.5,70,30,60,0837-04-10.3\n"
    by_number = "full_name,e,q,i,om,w,tp\nOld,1,.5,70,30,60,2026871.8\n"  # Meeus, chapter 7
    with pytest.warns(bdl.ValidityWarning, match="Old has no epoch"):
        assert gap_km(read_orbits(saved(by_date)), read_orbits(saved(by_number))) < 0.01


def test_non_gravitational_terms_come_with_the_law_of_their_source(saved):
    def terms(text):
        return read_orbits(saved(text))._orbits.nongravitational

    row = "2461000.5,.2,2,7.123,80.123,150.123,2461000.5,,-3e-14\n"
    asteroid, comet = terms(f"full_name,epoch,e,q,i,om,w,tp,A1,A2\n1 Rock,{row}1P/Ice,{row}")
    assert asteroid.tolist() == [0, -3e-14, 0, 0, 1, 0, 2, 5.093, 1]
    assert comet.tolist() == [0, -3e-14, 0, 0, 0.1112620426, 4.6142, 2.15, 5.093, 2.808]
    block = "Model (A1-A3=au/d^2;DT=days;R0=au):\n AMRAT= 0.  DT= 0.\n A1= 0.  A2= -3.E-14 A3= 0.\n"
    assert terms(ROCK_FILES["horizons"] + block)[0].tolist() == comet.tolist()
    document = json.loads(ROCK_FILES["mpc_orb"])
    document["COM"]["coefficient_names"] += ["yarkovski", "srp"]
    document["COM"]["coefficient_values"] += [-3e-4, 1.0]
    with pytest.warns(bdl.ValidityWarning, match="srp is not modelled"):
        assert terms(json.dumps(document))[0] == pytest.approx(asteroid, rel=1e-12, abs=0)


@pytest.mark.parametrize("mjd", ["61,000", "61.000", "61 000", "61,000.00", "61.000,0", "61000,0"])
def test_a_modified_julian_date_may_have_its_thousands_marked(mjd, saved):
    text = f"full_name;epoch_mjd;e;a;i;om;w;ma\nRock;{mjd};.2;2;7.123;80.123;150.123;33.123\n"
    assert read_orbits(saved(text)).epoch.mjd.tolist() == [61_000]


def test_elements_that_jpl_has_rounded_come_with_a_warning(saved):
    text = "full_name,epoch,e,q,i,om,w,tp\nRock,2461000.5,.2,2,7.14,80.54,150.99,2460867.66\n"
    with pytest.warns(bdl.ValidityWarning, match="full precision"):
        read_orbits(saved(text))


def second(line, old, new):
    """Two lines, of which the second is damaged."""
    assert old in line
    return f"{line}\n{line.replace(old, new)}\n"


@pytest.mark.parametrize(
    "content, message",
    [
        (MPCORB.replace("0.2000000", "0.2OOOOOO"), r"line 7: the eccentricity \(columns 71-79\)"),
        (second(mpcorb_line(), "0.2000000", "1.2000000"), "line 2: the semimajor axis.* is 2.5"),
        (second(mpcorb_line(), " 80.54321", " " * 9), "line 2: the ascending node.* is missing"),
        (second(mpcorb_line(), "150.98765", "150.9865"), "line 2: the ascending node"),
        (second(comet_line(), "0.876543", "0.87543"), "line 2: the eccentricity"),
        (second(mpcorb_line(), "K25BL", "K252V"), "line 2: the epoch.* no day 31 in month 2"),
        (second(mpcorb_line(), "12.25", "  nan"), r"line 2: H \(columns 9-13\) is 'nan'"),
        (f"{mpcorb_line()}\n{mpcorb_line()[:99]}", "line 2: the semimajor axis"),
        (second(comet_line(), "0.876543", "0.87 543"), "line 2: the perihelion distance"),
        (second(comet_line(), "2026 03", "2026 13"), "line 2: the date of perihelion"),
        (second(comet_line(), "123.4567", "223.4567"), "line 2: the inclination.* 0 to 180"),
        (f"{comet_line()}\n{comet_line()[:75]}", "line 2: it ends before the inclination"),
        (ROCK_FILES["xephem"] + "Vega,f|S,18:36,38:47,0.03", r"line 3: the type \(field 2\)"),
        (ROCK_FILES["xephem"].replace(",2000,", ",1950,"), "line 2: the equinox"),
        (ROCK_FILES["csv"].replace("7.13579", "7.1.3"), "line 2: i is '7.1.3'"),
        (ROCK_FILES["csv"].replace(",33.12345", ","), "line 2: ma is missing"),
        (ROCK_FILES["csv"].replace("2.5,", "2,5,"), "line 2: it does not fit the header"),
        (ROCK_FILES["csv"] + "Cut,61000,2.5,.2,7.1,80.5,150.9,33.1", "line 3: it ends before H"),
        (ROCK_FILES["csv"].replace('"om"', '"other"'), "no column om"),
        (ROCK_FILES["query"].replace('".2"', '"-.2"'), "record 1: e is -0.2"),
        (ROCK_FILES["query"][:-9], "line 1: the JSON is damaged"),
        (ROCK_FILES["mpc_extended"].replace('"Node"', '"N"'), "record 1: Node is missing"),
        (ROCK_FILES["horizons"].replace("7.13579", "7.1x"), "line 4: IN is '7.1x'"),
        ('{"message": "specified object was not found"}', "says 'specified object was not"),
        (gzip.compress(MPCORB.encode())[:-20], "damaged gzip"),
        (samples.MPCORB_HEADER, "ends with its header"),
        ("<html>Not found</html>", "begins with '<html>.*none of MPCORB.DAT"),
        ("\n", "it is empty"),
        (mpcorb_line()[:160] + mpcorb_line(), "line 1: it runs on into the next orbit"),
        ("e,q,i,om,w,tp,H,name" + "1,1.5,2,3,4,2461103.5,5,Ice\n", "line 1: it runs on"),
        (comet_line() * 2, "line 1: it runs on into the next orbit"),
        (ROCK_FILES["xephem"].rstrip() + "Next,e,1,2,3,4,,.1,5,1/1/2000,2000", "line 2: .*runs on"),
        (ROCK_FILES["csv"].replace("80.54321", "8054321"), "line 2: om is 8054321: .*decimal"),
        (ROCK_FILES["csv"].replace("33.12345", "3312345"), "line 2: ma is 3312345: .*decimal"),
        ("full_name,e,q,i,om,w,tp\nIce,.9,1,2,3,4,24611037\n", "line 2: tp is ages from today"),
        ("Target body name: Mars (499)\n$$SOE\n", "line 1: EPOCH is missing: ask Horizons for"),
    ],
    ids=itertools.count(),
)
def test_a_damaged_row_is_an_error_that_names_the_line_and_the_field(content, message, saved):
    with pytest.raises(ValueError, match=f"Cannot read the orbits in .*orbits: .*{message}"):
        read_orbits(saved(content))


def test_a_long_file_is_read_in_blocks_that_keep_count_of_the_lines(saved, monkeypatch):
    monkeypatch.setattr(mpcorb, "_BLOCK_BYTES", 500)
    lines = [mpcorb_line(f"{n:05}", "", f"{n:5.2f}")[:160] for n in range(1, 21)]
    path = saved(samples.MPCORB_HEADER + "\n\n".join(lines))
    assert read_orbits(path).H.tolist() == list(range(1, 21))
    assert read_named_orbits(path, ["20", "(3)"]).H.tolist() == [20, 3]
    lines[17] = lines[17].replace("K25BL", "?????")
    path = saved(samples.MPCORB_HEADER + "\n\n".join(lines))
    for read in (read_orbits, lambda path: read_named_orbits(path, ["18"])):
        with pytest.raises(ValueError, match="line 41: the epoch"):
            read(path)


def test_packed_designations_are_those_of_the_mpcs_description():
    examples = {"J95X00A": "1995 XA", "J98SA8Q": "1998 SQ108", "K07Tf8A": "2007 TA418"}
    examples |= {"PLS2040": "2040 P-L", "T3S4101": "4101 T-3", "J94P01b": "1994 P1-B"}
    examples |= {"K88AA30": "2088 A103", "03202": "3202", "a0017": "360017", "~AZaz": "3140113"}
    examples |= {"_QC0000": "2026 CA620", "I98P00A": "A898 PA", "0001P": "1P", "Ceres": None}
    assert {packed: unpack(packed) for packed in examples} == examples


NAMES = {
    "(1) Ceres": ["1", "ceres", "(1) Ceres", "1 CERES", "00001", " (1) "],
    "2024 Rock (1995 XA)": ["2024", "Rock", "1995 XA", "J95X00A", "j95x00a", "1995xa"],
    "2024 YR4": ["2024 YR4", "K24Y04R", "2024yr4"],
    "(360017) 2040 P-L": ["a0017", "2040 P-L", "PLS2040"],
    "(100017) Šiška": ["A0017", "siska", "ŠIŠKA"],
    "1P/Halley": ["1P", "1p", "0001P", "1P/Halley"],
    "433 Eros (A898 PA)": ["1898 PA", "a898pa", "asteroid 433"],
    "(2688) Halley": ["2688 Halley"],
    "C/1995 O1 (Hale-Bopp)": ["C/1995 O1", "c/1995o1", "Hale-Bopp", "hale bopp", "CJ95O010"],
    "73P/Schwassmann-Wachmann 3": ["73P", "73P/Schwassmann-Wachmann"],
    "73P/Schwassmann-Wachmann 3-B": ["73P-B", "0073Pb"],
    "1I/'Oumuamua (A/2017 U1)": ["1I", "\u02bbOumuamua", "A/2017 U1"],
}


def named(names):
    return from_horizons(names, EPOCH, 0.2, 2.0, EPOCH, 0, 0, 0)


def test_an_object_is_found_by_any_part_of_its_name():
    orbits = named(list(NAMES))
    for name, spellings in NAMES.items():
        assert orbits[spellings].name.tolist() == [name] * len(spellings)
    assert "Ceres" in orbits
    assert "Vesta" not in orbits


def test_names_may_come_in_any_sequence_and_numbers_must_be_text():
    orbits, wanted = named(list(NAMES)), ["1P", "ceres"]
    for key in (tuple(wanted), Column(wanted), pd.Series(wanted), np.array(wanted, object)):
        assert orbits[key].name.tolist() == ["1P/Halley", "(1) Ceres"]
    assert orbits[np.array([], str)].shape == orbits[[]].shape == (0,)
    assert orbits[np.int8(-12)].name == "(1) Ceres"
    with pytest.raises(TypeError, match="number as text too, and not as 433"):
        orbits[["Ceres", 433]]
    with pytest.raises(IndexError, match=r'no row 433 among 12.* as text: "433"'):
        orbits[433]


def test_the_other_designations_of_the_extended_file_are_names_too(saved):
    assert read_orbits(saved(ROCK_FILES["extended"]))["K01A12B"].name == "(100345) Rock"


def test_an_unknown_or_ambiguous_name_lists_the_candidates():
    orbits = named(list(NAMES))
    with pytest.raises(KeyError, match=r"fits 2 objects: '1P/Halley', '\(2688\) Halley'"):
        orbits["Halley"]
    with pytest.raises(KeyError, match=r"No object is named 'Cerse'.* nearest are '\(1\) Ceres'"):
        orbits["Cerse"]
    with pytest.raises(KeyError, match=r"named '73'. The nearest are '73P/"):
        orbits["73"]
    with pytest.raises(KeyError, match=r"No object is named ''. The objects are .* and 2 more"):
        orbits[""]


@needs_orbit_files
def test_every_real_file_loads_whole():
    counts = {"CometEls.txt": 957, "MPCORB.excerpt.DAT": 4, "mpcorb_extended.dat": 500}
    counts |= {"mpc_cometels.json": 3, "mpc_extended.json": 2, "sbdb_query_comets.json": 1106}
    for path in (FILES / "formats").iterdir():
        rows = [line for line in path.read_text().splitlines() if line.strip()[:1] not in "#"]
        count = 1 if path.suffix == ".json" else len(rows) - (path.suffix == ".csv")
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".*no epoch")
            orbits = read_orbits(path)
        assert orbits.shape == (counts.get(path.name, count),), path.name
        assert orbits[orbits[-1].name].q == orbits.q[-1]
