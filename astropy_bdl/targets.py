"""Sites, stars and lists of targets, from the text that people type and save.

The readers are imported on first use, so that the package loads no slower for them.
"""

from astropy.coordinates import EarthLocation, SkyCoord
from astropy.table import QTable

from ._bridge.files import PathLike

__all__ = ["read_targets", "site", "star"]


def site(text: str) -> EarthLocation:
    """Return the site that a text gives by its place, name or code. Nothing is downloaded.

    Parameters
    ----------
    text : str
        A longitude, a latitude and perhaps a height in metres, on the WGS84 ellipsoid, such as
        ``"-70.40,-24.63,2635"`` or ``"24.63S 70.40W"``. Without letters the longitude comes
        first. It may also be an observatory's name or its code at the Minor Planet Center, such
        as ``"paranal"`` or ``"309"``. astropy's list of sites comes first if it is in its cache.

    Returns
    -------
    `~astropy.coordinates.EarthLocation`
        The Minor Planet Center gives most places in steps of 6 or 64 m, also in height. Its code
        500 is the geocentre.

    Raises
    ------
    ValueError
        If the text has no reading or several, or names a spacecraft.

    Warns
    -----
    UserWarning
        If the text looks pasted from a web map, which gives the latitude first, or if the
        observatory's place is known only roughly.
    """
    from ._text.sites import read_site

    return read_site(_checked_text("site", text, "309"))


def star(text: str) -> SkyCoord:
    """Return the star that a text gives by its place or name. Nothing is downloaded.

    Parameters
    ----------
    text : str
        A bright star's name, such as ``"Sirius"`` or ``"alpha CMa"``, or a right ascension and a
        declination in ICRS, such as ``"06:45:08.9 -16:42:58"`` or, in degrees,
        ``"101.287 -16.716"``. ``"pm -546 -1223"`` after them is the proper motion in mas/yr, to
        the east and the north. A name before them is only a label.

    Returns
    -------
    `~astropy.coordinates.SkyCoord`
        The place in ICRS at the epoch J2000. A named star has its proper motion, and its distance
        and radial velocity if they are known. These are SIMBAD's values of 2018, which are mostly
        from Hipparcos.

    Raises
    ------
    ValueError
        If the text has no reading or several.
    """
    from ._text.stars import read_stars

    return read_stars([_checked_text("star", text, "Sirius")])[0].place


def read_targets(path: PathLike) -> QTable:
    """Read a list of targets, as a spreadsheet, SIMBAD, Gaia's archive or VizieR saves it.

    Parameters
    ----------
    path : str or path
        A file of CSV or other columns of text, ECSV, FITS or VOTable, which may be gzipped. Its
        content tells its kind. Columns are known by their usual names, in any letter case.
        Without a unit, a decimal right ascension is in degrees and a sexagesimal one in hours,
        motions are in mas/yr (with the cosine of the declination), parallaxes in mas and radial
        velocities in km/s. A row with only a name is a body or a bright star.

    Returns
    -------
    `~astropy.table.QTable`
        A row for each of the file's, with ``name``, ``coord`` and then the file's other columns.
        ``coord`` is a `~astropy.coordinates.SkyCoord` in ICRS, at the epoch J2000 unless it has an
        ``obstime``. A value that a star lacks is NaN, as is the distance for a parallax of zero or
        less. The whole ``coord`` of a body is NaN, and its ``name`` says which body it is.

    Raises
    ------
    ValueError
        For a bad row, with its line and column. No row is dropped.

    Warns
    -----
    UserWarning
        If the right ascensions could be hours, or if the epoch or the encoding is a guess.
    """
    from ._text.targets.table import read_table

    return read_table(path)


def _checked_text(what: str, text: object, example: str) -> str:
    if not isinstance(text, str):
        raise TypeError(f"A {what} is read from text, such as {example!r}, not from {text!r}.")
    return text
