import gzip
import pickle
from types import SimpleNamespace

import astropy.units as u
import erfa
import numpy as np
import pytest
from astropy.coordinates import SkyCoord
from astropy.table import MaskedColumn, Table
from astropy.time import Time
from hypothesis import given
from hypothesis import strategies as st

import astropy_bdl as bdl
from astropy_bdl._bridge.target_lists import StarColumns, TargetList
from astropy_bdl._text.targets.table import read_target_list
from astropy_bdl.small_bodies import SmallBody
from astropy_bdl.targets import read_targets, star

from .helpers import ROOT

PLACES = SkyCoord(["05h32m00.4s -00d17m57s", "00h42m44.3s +41d16m09s"])
# Barnard's star in Gaia DR3, at 2016.0, and SIMBAD's place of it at J2000.
BARNARD = "269.44850252544,4.73942005111,-801.551,10362.394,546.9759,-110.47"
BARNARD_AT_J2000 = SkyCoord("17h57m48.49847s +04d41m36.1139s")
MIXED = f"""name,ra,dec,pmra,pmdec,parallax,rv,ref_epoch,vmag,code,note
Barnard,{BARNARD},2016.0,9.5,007,fast
Mars
M 31,10.685,41.269,,,-0.1,,,3.4,010,"wide,
and faint"
Vega,,,,,,,,0.03,1
"""


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("targets") / "list.txt"

    def read(content):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_targets(path)

    return read


def at_j2000(coord):
    epoch = 2000 if coord.obstime is None else coord.obstime.jyear
    years = (2000 - epoch) * u.yr
    place = SkyCoord(coord.ra, coord.dec)
    return place.spherical_offsets_by(coord.pm_ra_cosdec * years, coord.pm_dec * years)


def assert_same(table, other):
    assert (table.colnames, list(table["name"])) == (other.colnames, list(other["name"]))
    numbers = (np.array(StarColumns.in_icrs(t["coord"])) for t in (table, other))
    np.testing.assert_allclose(*numbers, rtol=1e-12)


A, B = "83.001667,-0.299167", "10.684583,41.269167"
SIMBAD = """C.D.S.  -  SIMBAD4 rel 1.8  -  2026.01.01CET00:00:00

ra > 0 & dec > -1
-----------------

Number of objects : 2

# | identifier |typ|  coord1 (ICRS,J2000/2000) |Mag V |#bib
--|------------|---|---------------------------|------|----
1 |del Ori     |EB*|05 32 00.4 -00 17 57       | 2.41 | 100
2 |M 31        |AGN|00 42 44.3 +41 16 09       |     ~| 200
================================================================================
"""
VIZIER = """#
#   VizieR Astronomical Server
#Column\tRAJ2000\t(A10)\tRight ascension\t[ucd=pos.eq.ra;meta.main]

RAB1950;DEB1950;Name;RAJ2000;DEJ2000;e_RAJ2000;Vmag
deg;deg; ;"h:m:s";"d:m:s";mas;mag
----;----;-------;----------;---------;---;-----
82.4;-0.3;del Ori;05 32 00.4;-00 17 57;1.0; 2.41
10.0;41.0;M 31   ;00 42 44.3;+41 16 09;   ;
"""


@pytest.mark.parametrize(
    "content",
    [
        f"name,ra,dec\ndel Ori,{A}\nM 31,{B}",
        f"\ufeffTonight,,\r\n,,\r\nObject , RA (deg),DEC [deg],\r\ndel Ori,{A},\r\n\r\nM 31,{B},",
        f"# my list\n#Target,RA_deg,Dec_deg\ndel Ori,{A}\n#Vega,279,38\nM 31,{B}",
        f"Objekt,Right Ascension (J2000),Declination (J2000)\ndel Ori,{A}\nM 31,{B}",
        "sep=;\nDec;RA;Name\n-0,299167;83,001667;del Ori\n41,269167;10,684583;M 31\n;;",
        "name\tra_hours\tdec\ndel Ori\t5.5334444\t-0.299167\nM 31\t\t0.7123056\t41.269167",
        'id,ra,dec\n"del Ori",5h32m00.4s,\N{MINUS SIGN}0°17\'57"\n"M 31",0:42:44.3,+41:16:09',
        "name ra dec vmag\ndel Ori 05 32 00.4 -00 17 57 2.4\nM 31 00:42:44.3 41:16:09",
        'name ra dec vmag\n"del Ori" 83.001667 -0.299167 -\nM 31 10.684583 41.269167 3.4',
        "  name   mag     ra        dec\n               deg       deg\n------- ---- --------- ---\n"
        "del Ori  2.4  83.001667  -0.299167\n   M 31       10.684583  41.269167",
        "| name | coordinates |\n|---|---|\n| del Ori | 83.001667 -0.299167 |\n"
        "| M 31 | 00:42:44.3 +41:16:09 |",
        "Name,RAh,RAm,RAs,DE-,DEd,DEm,DEs\ndel Ori,5,32,0.4,-,0,17,57\nM 31,0,42,44.3,+,41,16,9",
        f"del Ori,{A}\nM 31,{B}",
        "# ra and dec of my stars\ndel Ori 05 32 00.4 -00 17 57\nM 31=00:42:44.3 +41:16:09",
        "del Ori;83,001667;-0,299167\nM 31 10,684583 41,269167",
        f"name,ra,dec\ndel Ori,{A}\nM 31,{B}".encode("utf-16"),
        gzip.compress(f"name,ra,dec\ndel Ori,{A}\nM 31,{B}".encode(), mtime=0),
        SIMBAD,
        SIMBAD.replace("|", "\t"),
        VIZIER,
    ],
    ids=lambda content: ascii(content[:24]),
)
def test_lists_as_people_save_them(read, content):
    table = read(content)
    assert table.colnames[:2] == ["name", "coord"]
    assert list(table["name"]) == ["del Ori", "M 31"]
    assert table["coord"].separation(PLACES).arcsec.max() < 0.01


@given(
    st.lists(st.tuples(st.floats(25, 359.9), st.floats(-90, 90)), min_size=1, max_size=3),
    st.sampled_from([",", ";", "\t", "|", " "]),
    st.sampled_from([":", " ", None]),
)
def test_what_astropy_prints_is_read(read, places, delimiter, sep):
    stars = SkyCoord(*np.transpose(places) * u.deg)
    style = {"decimal": True} if sep is None else {"sep": sep}
    ras = stars.ra.to_string(u.hourangle if sep else u.deg, precision=7, **style)
    decs = stars.dec.to_string(alwayssign=True, precision=7, **style)
    rows = [("name", "ra", "dec"), *(("HD 12", *row) for row in zip(ras, decs, strict=True))]
    table = read("\n".join(map(delimiter.join, rows)))
    assert set(table["name"]) == {"HD 12"}
    assert table["coord"].separation(stars).arcsec.max() < 0.001


def test_gaps_stay_missing_and_other_columns_follow(read):
    table = read(MIXED)
    coord = table["coord"]
    assert table.colnames == ["name", "coord", "vmag", "code", "note"]
    assert np.isnan(coord.ra).tolist() == [False, True, False, False]
    for values in coord.pm_dec, coord.distance, coord.radial_velocity:
        assert np.isnan(values).tolist() == [False, True, True, False]
    assert coord.obstime.jyear.tolist() == [2016, 2000, 2000, 2000]
    assert table["vmag"].tolist() == [9.5, None, 3.4, 0.03]
    assert table["code"].tolist() == ["007", "", "010", "1"]
    assert table["note"][2] == "wide,\nand faint"
    time = Time("2500-01-01", scale="tt")
    vega, named = (bdl.observe(target, time) for target in (coord[3], star("Vega")))
    assert abs(vega.dec - named.dec) < 1e-6 * u.arcsec


@pytest.mark.parametrize("label", ["[HB89] 0537-441", "\u03b1² CVn", "Nº 5", "#1", "007", "NA"])
def test_a_label_is_kept_exactly(read, label):
    assert read(f"name,ra,dec\n{label},{A}")["name"].tolist() == [label]


def test_a_list_of_names(read):
    for header in "", "Name\n", "# star list\n":
        table = read(f"{header}Barnard's star\nMOON\n61 Cyg\nHR 4609\n")
        assert np.isnan(table["coord"].ra).tolist() == [False, True, False, False]
    assert read("target,priority\nalpha CMa,2")["priority"].tolist() == [2]
    assert read(f"{A}\n{B}")["name"].tolist() == ["star 1", "star 2"]
    assert len(read("name,ra,dec\n")) == 0
    assert read("name,ra,dec,filter,priority\nMars,,,V,h")["name"].tolist() == ["Mars"]


MOTIONS = "pmRA,pmDE,Plx,RV"


@pytest.mark.parametrize(
    "content",
    [
        f"source_id,ra,dec,pmra,pmdec,parallax,radial_velocity,ref_epoch\n44,{BARNARD},2016.0",
        f"designation,ra,dec,{MOTIONS}\nGaia DR3 44,{BARNARD}",
        f"ra,dec,{MOTIONS},Epoch\n{BARNARD},J2016",
        f"RA (J2016),Dec (J2016),{MOTIONS}\n{BARNARD}",
        f"#Column RA_ICRS (F15.11) RA (ICRS) at Ep=2016.0\nRA_ICRS,DE_ICRS,{MOTIONS}\n{BARNARD}",
        f"RA_ICRS,DE_ICRS,{MOTIONS},Epoch,_RAJ2000,_DEJ2000\n{BARNARD},2016,269.452077,4.693365",
        "main_id,ra,dec,pm_ra (arcsec/yr),pmdec_arcsec_yr,dist_pc\n"
        "Gaia DR3 44,269.452077,4.693365,-0.801551,10.362394,1.82824",
        "id|coord1 (ICRS,J2000/2000)|pm|plx\nB|17 57 48.5 +04 41 36.1|-801.551 10362.394|546.976",
    ],
    ids=lambda content: content[:24],
)
def test_the_epoch_and_the_units_of_motions(read, content):
    coord = read(content)["coord"][0]
    assert at_j2000(coord).separation(BARNARD_AT_J2000) < 0.2 * u.arcsec
    assert coord.pm_dec.to_value(u.mas / u.yr) == pytest.approx(10362.394)
    assert coord.distance.pc == pytest.approx(1.82824, abs=1e-5)


@pytest.mark.parametrize(
    "content",
    [
        "ra,dec,equinox\n12 26 33.246,+02 19 43.29,1950",
        "RAB1950,DEB1950\n12 26 33.246,+02 19 43.29",
        "ra,dec,Equinox\n187.59771,1.91441,J2025",
        "ra,dec,equinox,epoch\n12 29 06.70,+02 03 08.6,2000.0,1950",
    ],
)
def test_3c_273_from_another_equinox(read, content):
    assert read(content)["coord"].separation(star("12:29:06.70 +02:03:08.6")) < 0.5 * u.arcsec


def test_a_moving_star_from_fk4_is_erfas(read):
    coord = read("ra,dec,pmra,pmdec,equinox\n213.34,19.44,-1098,-2003,B1950")["coord"][0]
    rates = np.radians([-1098 / np.cos(np.radians(19.44)), -2003]) / 3.6e6
    ra, dec, *_ = erfa.fk425(*np.radians([213.34, 19.44]), *rates, 0, 0)
    # ERFA also takes out FK4's own slow rotation, up to 0.005" a year, which astropy leaves in.
    assert at_j2000(coord).separation(SkyCoord(ra, dec, unit="rad")) < 0.3 * u.arcsec


@pytest.mark.parametrize(
    ("content", "message", "ra", "epoch"),
    [
        ("name,ra,dec\nSirius,6.75,-16.7", "all are under 24", 6.75, None),
        (f"source_id,ra,dec,{MOTIONS}\n44,{BARNARD}", "Gaia DR3", 269.4485, 2016),
        (f"HIP,RAICRS,DEICRS,{MOTIONS}\n87937,{BARNARD}", "Hipparcos", 269.4485, 1991.25),
        ("ra,dec,epoch\n100,20,2025.5", "rename it equinox", 100, 2025.5),
        ("name,ra,dec\nCaf\xe9,100,20".encode("cp1252"), "Windows-1252", 100, None),
    ],
)
def test_a_guess_gets_a_warning(read, content, message, ra, epoch):
    with pytest.warns(UserWarning, match=message):
        coord = read(content)["coord"][0]
    assert coord.ra.degree == pytest.approx(ra)
    assert getattr(coord.obstime, "jyear", None) == epoch


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Title\n\nname,RA,Dec\nA,100,20\n\nB,100,95", "line 6, column 'Dec': '95'"),
        ("name,ra,dec\nA,25:00:00,20", "line 2, column 'ra'"),
        ("name,ra,dec\nA,6:61:00,20", "line 2, column 'ra'.* below 60"),
        ("name,ra,dec\nVega,,20", "line 2, column 'ra': it is missing"),
        ("name,ra,dec\nA,100,(20)", "line 2, column 'dec'"),
        ("ra,dec\n100,20\n#REF!,20", "line 3, column 'ra'"),
        ("name,ra (deg),dec\nA,06:45:08,20", "looks like hours"),
        ("name,ra,dec\nA,100,5,20,5", "line 2 .* 5 values for 3 columns"),
        ('name,ra,dec\n"A,100,20\nB,100,20', "line 2, column 'name'"),
        ("name,ra,dec\nA\x1b,100,20", "line 2, column 'name'.* U.001B"),
        ("name,ra,dec\nJupitr,,", "line 2, column 'name'.*did you mean 'jupiter'"),
        ("name,ra,dec,plx\nA,100,20,inf", "line 2, column 'plx'"),
        ('ra,dec,pmra\n100.5,20.5,"1,200"', "decimals or thousands"),
        ("ra;dec;pmra\n100,5;20,5;1.200", "decimals or thousands"),
        ("ra,dec,pmra (s/yr)\n100,20,0.1", "the unit 's/yr'"),
        ("ra,dec,epoch\n100,20,1950", "line 2, column 'epoch'.* could be the equinox"),
        ("ra,dec,ra\n100,20,30", "two columns"),
        ("name,ra,vmag\nVega,100,1", "none named like 'dec'"),
        ("name ra dec a b\nA 100 20 1", "line 2 .* Write - for a gap"),
        ("name ra dec vmag\nM 31 10.68 41.27", "line 2 .* in several"),
        ("A,100,20\nB,100,20,3.5", "line 2 .* put their names above"),
        ("A,100,20\nname,ra,dec\nB,100,20", "line 2"),
        ("", "no rows"),
        ("<?xml version='1.0'?><VOTABLE", "as VOTable"),
        (b"PK\x03\x04", "save the table as CSV"),
    ],
)
def test_a_bad_list_is_refused_with_its_line_and_column(read, content, message):
    with pytest.raises(ValueError, match=f"list.txt: .*{message}"):
        read(content)


@pytest.mark.parametrize("kind", ["ascii.ecsv", "fits", "votable", "ascii.ipac"])
def test_astropys_formats_keep_their_units_and_masks(tmp_path, kind):
    columns = {"MAIN_ID": ["a", "b"], "RA": PLACES.ra.rad * u.rad, "DEC": PLACES.dec.deg * u.deg}
    columns["plx"] = MaskedColumn([0.1, 7], mask=[False, True], unit="arcsec")
    Table({**columns, "V": [1.0, 2.0] * u.mag}).write(tmp_path / "list", format=kind)
    table = read_targets(tmp_path / "list")
    assert table["coord"].separation(PLACES).arcsec.max() < 1e-6
    np.testing.assert_allclose(table["coord"].distance.pc, [10, np.nan])
    assert (table["name"].tolist(), table["V"][1]) == (["a", "b"], 2 * u.mag)


def test_a_votables_frame_counts(read):
    table = read("""<VOTABLE version="1.3"><RESOURCE>
        <COOSYS ID="old" system="eq_FK4" equinox="B1950"/><TABLE>
        <FIELD name="RA" datatype="char" arraysize="*" unit="&quot;h:m:s&quot;" ref="old"/>
        <FIELD name="DE" datatype="char" arraysize="*" unit="&quot;d:m:s&quot;" ref="old"/>
        <DATA><TABLEDATA><TR><TD>12 26 33.246</TD><TD>+02 19 43.29</TD></TR></TABLEDATA></DATA>
        </TABLE></RESOURCE></VOTABLE>""")
    assert table["coord"].separation(star("12:29:06.70 +02:03:08.6")) < 0.5 * u.arcsec


@pytest.mark.parametrize("rows", [slice(None), slice(1), slice(1, 2), slice(0)])
@pytest.mark.parametrize("suffix", ["ecsv", "fits"])
def test_the_table_is_saved_and_read_back(read, tmp_path, suffix, rows):
    table = read(MIXED.replace("wide,\n", ""))[rows]
    assert_same(pickle.loads(pickle.dumps(table)), table)
    table.write(tmp_path / f"saved.{suffix}")
    assert_same(read_targets(tmp_path / f"saved.{suffix}"), table)


@pytest.mark.parametrize("suffix", ["ecsv", "fits"])
def test_the_stored_tables_open(read, suffix):
    assert_same(read_targets(ROOT / "tests" / "data" / f"targets_0.3.{suffix}"), read(MIXED))


def by_row(targets, stars):
    """Return each of a list's stars, or each of its bodies, under its row."""
    return {
        row: target[index] if getattr(target, "shape", ()) else target
        for rows, target in targets.groups
        if isinstance(target, SkyCoord) == stars
        for index, row in enumerate(rows.tolist())
    }


def test_a_table_is_sorted_into_bodies_and_stars(read):
    table = read(MIXED)
    for targets in map(TargetList, (table, list(table), {row["name"]: row for row in table})):
        assert targets.labels == ["Barnard", "Mars", "M 31", "Vega"]
        bodies, stars = by_row(targets, stars=False), by_row(targets, stars=True)
        assert (bodies, list(stars)) == ({1: "mars"}, [0, 2, 3])
        assert at_j2000(stars[0]).separation(BARNARD_AT_J2000) < 0.2 * u.arcsec
        assert (bodies[1], stars[2].dec.degree) == ("mars", pytest.approx(41.269))
    assert by_row(TargetList(table[1:2]), stars=True) == {}


def test_joined_lists_keep_arrays_whole_and_may_name_small_bodies(tmp_path):
    angles = dict.fromkeys(("inclination", "longitude_of_node", "argument_of_periapsis"), 5 * u.deg)
    comets = SmallBody(
        e=[0.5, 0.6], q=1 * u.au, periapsis_time=bdl.J2000, name=["A", "B"], **angles
    )
    (tmp_path / "list").write_text("Vega\nB\nmoon\nSirius")
    listed = read_target_list(tmp_path / "list", comets.__getitem__)
    targets = TargetList.joined(map(TargetList, (comets, {"x": PLACES}, listed, {}, PLACES[:0])))
    assert targets.labels == ["A", "B", "x 1", "x 2", "Vega", "B", "moon", "Sirius"]
    assert [rows.tolist() for rows, _ in targets.groups] == [[0, 1], [2, 3, 4], [5], [6], [7]]
    assert targets.groups[0][1] is comets
    bodies, stars = by_row(targets, stars=False), by_row(targets, stars=True)
    assert (bodies[1].e, bodies[5].e, len(stars)) == (0.6, 0.6, 4)


def test_stars_of_any_frames_are_joined_without_moving():
    stars = [star("Arcturus").galactic, PLACES[1].fk4, star("10 20 pm 300 400")]
    targets = TargetList(["Moon", SimpleNamespace(name="A", coord=stars[0]), *stars[1:], PLACES])
    assert targets.labels == ["Moon", "A", "star 2", "star 3", "star 4", "star 5"]
    time = Time("2500-01-01", scale="tt")
    _, (_, joined) = targets.groups
    together = bdl.observe(joined, time)
    for index, one in enumerate(bdl.observe(each, time) for each in stars):
        assert abs(one.ra - together.ra[index]) + abs(one.dec - together.dec[index]) < 0.01 * u.mas


@pytest.mark.parametrize("targets", [["Sirius"], {"a": 3}, Table({"name": ["a"]})])
def test_what_is_not_a_target_is_refused(targets):
    with pytest.raises((TypeError, ValueError), match=r"body|target"):
        TargetList(targets)
