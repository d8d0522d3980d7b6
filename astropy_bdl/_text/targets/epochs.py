"""When the places of a list hold, and which equinox they are measured from."""

import re

import erfa
import numpy as np
from astropy.time import Time

from ..._bridge.checks import warn
from ..._bridge.target_lists import StarColumns
from ..rows import plain_number
from .headers import Heading
from .sheet import Sheet, is_gap
from .values import read_cells

_YEAR = r"([jb]?) ?((?:1[6-9]|2[01])\d\d(?:\.\d*)?)"
_GAIA_EPOCHS = {"dr1": 2015.0, "dr2": 2015.5, "edr3": 2016.0, "dr3": 2016.0}
_HIPPARCOS_EPOCH = 1991.25
_FIRST_JULIAN_EQUINOX = 1984


def read_year(text: str) -> float:
    """Return the Julian year of an epoch such as ``2016.0``, ``J2000`` or ``B1950``."""
    if not (parts := re.fullmatch(_YEAR, plain_number(text).lower())):
        raise ValueError(f"{text!r} is not a year, like 2016.0 or J2000")
    return float(erfa.epj(*erfa.epb2jd(float(parts[2])))) if parts[1] == "b" else float(parts[2])


def _equinox(text: str) -> str:
    """Return the equinox as ``B1950`` or ``J2025``; nothing for J2000, which is taken as ICRS."""
    plain = plain_number(text).lower()
    if not (
        parts := re.fullmatch(
            _YEAR, {"icrs": "2000", "fk5": "2000", "fk4": "1950"}.get(plain, plain)
        )
    ):
        raise ValueError(f"{text!r} is not an equinox, like J2000 or B1950")
    year = float(parts[2])
    letter = parts[1].upper() or ("B" if year < _FIRST_JULIAN_EQUINOX else "J")
    return "" if (letter, year) == ("J", 2000) else f"{letter}{year}"


def stated(sheet: Sheet, ra: Heading) -> tuple[str, float]:
    """Return the equinox and the epoch that a column's name and description give, or "" and NaN."""
    note = sheet.notes.get(ra.name, "").lower()
    # SIMBAD writes the frame, the epoch and the equinox; a name with one year gives the equinox.
    years = ["".join(year) for year in re.findall(_YEAR, ra.tags)]
    is_icrs = "icrs" in ra.tags
    is_fk4 = "fk4" in ra.tags or ("b1950" in note and not re.search(r"2000|icrs", note))
    described = [re.search(rf"\b{word}\W*{_YEAR}", note) for word in ("eq(?:uinox)?", "ep(?:och)?")]
    equinox, epoch = ("".join(match.groups()) if match else "" for match in described)
    if years and (is_icrs or len(years) > 1):
        epoch = epoch or years[0]
    if years and not is_icrs and _equinox(years[-1]).startswith("J201"):
        years, epoch = [], epoch or years[-1]  # Gaia's epoch, at which its axes are still ICRS
    equinox = years[-1] if years else equinox or "1950" * is_fk4
    if ra.name.startswith("_") and "2000" in ra.tags:  # VizieR has moved these to J2000
        epoch = epoch or "2000"
    return "" if is_icrs else _equinox(equinox or "2000"), read_year(epoch) if epoch else np.nan


def move_to_icrs(
    sheet: Sheet, stars: StarColumns, ra: Heading, columns: dict[str, Heading], path: str
) -> list[str]:
    """Give the stars their epochs, turn them to ICRS, and return the columns that were used."""
    equinox, stars.epoch[:] = stated(sheet, ra)
    equinoxes, used = np.full(len(stars.ra), equinox, dtype=object), []
    if "equinox" in columns:
        used.append(name := columns["equinox"].name)
        for row, cell in enumerate(sheet.cells(name)):
            try:
                equinoxes[row] = equinox if is_gap(cell) else _equinox(cell)
            except ValueError as error:
                raise sheet.error(row, name, error) from None
    is_moving = np.isfinite(stars.pm_ra_cosdec) | np.isfinite(stars.pm_dec)
    if np.isnan(stars.epoch).all():
        if "epoch" in columns:
            used.append(name := columns["epoch"].name)
            stars.epoch[:] = read_cells(sheet, name, sheet.cells(name), read_year)
        elif "epoch_or_equinox" in columns:
            is_settled = bool(used or ra.tags)
            used += _bare_epochs(sheet, stars, columns["epoch_or_equinox"].name, is_settled, path)
        if (is_moving & np.isnan(stars.epoch)).any() and "2000" not in ra.tags and not equinox:
            _catalogue_epochs(sheet, stars, ra, path)
    for equinox in set(equinoxes) - {""}:
        rows = (equinoxes == equinox) & np.isfinite(stars.ra)
        group = StarColumns(*(column[rows] for column in stars))
        group.epoch[np.isnan(group.epoch)] = read_year(equinox)
        frame = "fk4" if equinox[0] == "B" else "fk5"
        turned = StarColumns.in_icrs(group.skycoord(frame=frame, equinox=Time(equinox, scale="tt")))
        stars.ra[rows], stars.dec[rows] = turned.ra, turned.dec
        for part in ("pm_ra_cosdec", "pm_dec", "epoch"):
            getattr(stars, part)[rows] = np.where(is_moving[rows], getattr(turned, part), np.nan)
    return used


def _bare_epochs(
    sheet: Sheet, stars: StarColumns, name: str, is_equinox_known: bool, path: str
) -> list[str]:
    """Read a column ``epoch``, which in older lists means the equinox."""
    cells = sheet.cells(name)
    is_moving = np.isfinite([stars.pm_ra_cosdec, stars.pm_dec]).any()
    try:
        stars.epoch[:] = years = read_cells(sheet, name, cells, read_year)
    except ValueError:
        if is_moving:
            raise
        return []  # the date of something else, such as a transit
    if not is_equinox_known:
        if (old := np.flatnonzero(np.isin(years.round(1), (1875, 1900, 1950)))).size:
            raise sheet.error(
                old[0],
                name,
                f"{cells[old[0]]!r} could be the equinox or only the date of the place: rename the "
                "column equinox or ref_epoch",
            )
        if not is_moving and np.any(np.abs(years - 2000) > 0):
            warn(
                f"The column {name!r} of {path} was read as the date of places in ICRS. If it is "
                "their equinox, rename it equinox.",
                UserWarning,
            )
    return [name]


def _catalogue_epochs(sheet: Sheet, stars: StarColumns, ra: Heading, path: str) -> None:
    """Give places from Gaia or Hipparcos their epoch, if the file leaves it out."""
    names = {name.lower(): name for name in sheet.table.colnames}
    for name in names.keys() & {"designation", "dr2name", "edr3name", "dr3name"}:
        for row, cell in enumerate(sheet.cells(names[name])):
            if (release := re.match(r"gaia (\w+) ", cell.lower())) and np.isnan(stars.epoch[row]):
                stars.epoch[row] = _GAIA_EPOCHS.get(release[1], np.nan)
    if not np.isnan(stars.epoch).all():
        return
    is_vizier = "icrs" in ra.tags
    if names.keys() & {"source_id", "phot_g_mean_mag", "ruwe"} or (
        is_vizier and names.keys() & {"source", "gmag"}
    ):
        catalogue, epoch = "Gaia DR3", _GAIA_EPOCHS["dr3"]
    elif "hip" in names and ra.name in ("RAICRS", "RA(ICRS)", "RAhms", "RArad", "RAdeg"):
        catalogue, epoch = "Hipparcos", _HIPPARCOS_EPOCH
    else:
        return
    stars.epoch[:] = epoch
    warn(
        f"{path} gives no epoch, but has the columns of {catalogue}, so its places were taken to "
        f"be those of {epoch}. To say otherwise, add a column ref_epoch.",
        UserWarning,
    )
