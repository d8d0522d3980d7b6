import astropy.units as u
import numpy as np
import pytest
from astropy.coordinates import SkyCoord, get_constellation

from astropy_bdl import tables
from astropy_bdl._text.constellations import GENITIVES
from astropy_bdl._text.star_names import find_star
from astropy_bdl._text.stars import read_stars
from astropy_bdl.targets import site, star

ALPHA = "\N{GREEK SMALL LETTER ALPHA}"
SPELLINGS = {
    "alpha CMa": [
        *("Sirius", " SIRIUS ", "alpha CMa", f"{ALPHA} CMa", "alf CMa", "* alf CMa", "alp cma"),
        *("Alpha Canis Majoris", "NAME Sirius", "alpha_CMa"),
    ],
    "alpha2 CVn": [f"{ALPHA}² CVn", "alf02 CVn", "Alpha-2 Canum Venaticorum", "alpha CVn"],
    "alpha Boo": ["Alpha Boötis"],
    "mu Cep": ["\N{MICRO SIGN} Cep", "mu. Cep", "MU CEP"],
    "V2500 Oph": ["Barnard\N{RIGHT SINGLE QUOTATION MARK}s Star"],
    "61 Cyg": ["61 Cygni", "61 Cyg A"],
    "p Pup": ["p Pup"],
    "P Pup": ["P Puppis"],
    # The IAU's stars for names that the source misplaces or doubles.
    "V645 Cen": ["Proxima Centauri"],
    "alpha Cet": ["Menkar"],
    "mu Peg": ["Sadalbari"],
    "xi Cep": ["Kurhah"],
}


@pytest.mark.parametrize(("name", "owner"), [(n, s) for s in SPELLINGS for n in SPELLINGS[s]])
def test_spellings_of_a_name(name, owner):
    assert find_star(name).designation == owner


# van Leeuwen (2007), at J1991.25: radians, mas, mas/yr.
@pytest.mark.parametrize(
    ("name", "ra", "dec", "parallax", "east", "north"),
    [
        ("eta Ori", 1.4157977910, -0.0418379705, 3.34, -0.71, -3.46),
        ("Mintaka", 1.4486523477, -0.0052201652, 4.71, 0.64, -0.69),
        ("Sirius", 1.7678185359, -0.2916993748, 379.21, -546.01, -1223.07),
        ("Arcturus", 3.7335754203, 0.3348810440, 88.83, -1093.39, -2000.06),
    ],
)
def test_named_stars_are_those_of_hipparcos(name, ra, dec, parallax, east, north):
    found = star(name)
    motion = np.array([east, north]) * u.mas
    later = SkyCoord(ra * u.rad, dec * u.rad).spherical_offsets_by(*(8.75 * motion))
    assert found.separation(later) < 0.1 * u.arcsec
    assert 1000 / found.distance.pc == pytest.approx(parallax, abs=0.02)
    assert u.allclose([found.pm_ra_cosdec, found.pm_dec], motion / u.yr)


def test_every_star_is_in_its_constellation_and_is_found_by_its_designation():
    names, values = tables.load("stars", "designations", "values")
    names = names.astype(str).tolist()
    homes = get_constellation(SkyCoord(*values.T[:2] * u.deg), short_name=True)
    assert set(homes) == set(GENITIVES)
    strays = [n for n, home in zip(names, homes, strict=True) if f" {home}" not in n]
    assert all(name.startswith(("HD", "HR", "TRAPPIST")) for name in strays), strays
    assert [find_star(name).designation for name in names] == names


def test_a_named_star_is_echoed_and_may_be_labelled():
    (found,) = read_stars(["Sothis=Sirius"])
    assert found.description == (
        "Sothis (alpha CMa) at 101.287155, -16.716116 deg, proper motion -546.01, -1223.07 mas/yr "
        "from J2000, parallax 379.21 mas, radial velocity -5.5 km/s"
    )
    assert found.place.radial_velocity == -5.5 * u.km / u.s
    assert star("eta Car").distance.unit == u.one


@pytest.mark.parametrize(
    ("read", "name", "message"),
    [
        (star, "Betelgeuze", "did you mean 'Betelgeuse'"),
        (star, "alpha Lib", "did you mean 'alpha1 Lib' or 'alpha2 Lib'"),
        (star, "alpha Cen B", "did you mean 'alpha Cen'"),
        (star, "Kuma", "several stars .* 'nu1 Dra' or 'nu2 Dra'"),
        *((star, name, "no bright star") for name in ("NU Ori", "Q Car", "Test", "Virgo Cluster")),
        (site, "Paranl", r"did you mean 309 \(Cerro Paranal\)"),
        (site, "Keck", "T16 .* or T17"),
        (site, "Metzerlen Obs", "several observatories .* 577 .* or 590"),
        *((site, code, "spacecraft") for code in ("250", "Hipparcos", "247")),
        (site, "observatory", "no observatory has this name or code;"),
    ],
)
def test_an_unknown_or_ambiguous_name_is_refused(read, name, message):
    with pytest.raises(ValueError, match=message):
        read(name)


# The summits' longitudes, latitudes and heights, to about a kilometre.
@pytest.mark.parametrize(
    ("names", "place"),
    [
        (["309", "MPC 309", "paranal", "Cerro Paranal"], (-70.4030, -24.6252, 2635)),
        (["568", "Mauna Kea", "t16"], (-155.4783, 19.8283, 4160)),
        (["809", "La Silla"], (-70.7317, -29.2567, 2347)),
        (["695", "Kitt Peak National Observatory"], (-111.6, 31.9633, 2120)),
    ],
)
def test_observatories_by_code_and_name(names, place):
    for name in names:
        lon, lat, height = site(name).geodetic
        assert (lon.degree, lat.degree) == pytest.approx(place[:2], abs=0.01)
        assert height.value == pytest.approx(place[2], abs=70)


def test_the_geocentre_and_a_rough_place():
    assert site("500").geocentric == (0 * u.m,) * 3
    with pytest.warns(UserWarning, match=r"506 \(Bendestorf\) only in steps of 6378 m"):
        site("506")


@pytest.mark.parametrize("read", [site, star])
def test_only_text_is_read(read):
    with pytest.raises(TypeError, match="text"):
        read(309)
