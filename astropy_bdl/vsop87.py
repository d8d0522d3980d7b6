"""The planetary theory VSOP87 (Bretagnon and Francou 1988), exactly as published.

==========  ===================  ============================================
version     variables            frame
==========  ===================  ============================================
"elements"  a, λ, k, h, q, p     `~astropy_bdl.HeliocentricDynamicalEcliptic`
"A"         X, Y, Z              `~astropy_bdl.HeliocentricDynamicalEcliptic`
"B"         L, B, r              `~astropy_bdl.HeliocentricDynamicalEcliptic`
"C"         X, Y, Z              `~astropy_bdl.HeliocentricLaskarEcliptic`
"D"         L, B, r              `~astropy_bdl.HeliocentricLaskarEcliptic`
"E"         X, Y, Z              `~astropy_bdl.BarycentricDynamicalEcliptic`
==========  ===================  ============================================

Every term of A to D is shipped. E is built from A, and is within 3e-7 au of the authors' series.
The elements are derived from A, and are within 5e-5 (for a, of its value). With ``directory=``
both are exact.

The authors give 1 arcsecond over 4000 years each side of J2000 for Mercury to Mars, 2000 years for
Jupiter and Saturn, and 6000 years for Uranus and Neptune. Outside a body's span there is a
`~astropy_bdl.ValidityWarning`; the Sun takes the Earth's span.
"""

from functools import lru_cache, partial
from pathlib import Path

import astropy.units as u
import numpy as np
from astropy.coordinates import SkyCoord
from astropy.time import Time

from . import frames
from ._bridge.checks import choose, precision_in_radians
from ._bridge.coordinates import moving_point
from ._bridge.files import PathLike, Stamp, stamp
from ._bridge.models import choose_body
from ._bridge.time import Instants
from ._orbital_elements import OrbitalElements, from_rows
from .core.math.dates import TURN, DateFunction, Dates
from .core.math.kepler import Elements
from .core.math.series import PoissonSeries, Terms
from .core.math.vectors import spherical_to_cartesian, with_inertial_velocity
from .core.theories import axes, readers, vsop87

__all__ = ["elements", "evaluate", "position", "truncation_error"]

_UNITS = {"l": u.au, "a": u.rad, "n": u.one}
_FRAMES = {
    "A": frames.HeliocentricDynamicalEcliptic,
    "B": frames.HeliocentricDynamicalEcliptic,
    "C": frames.HeliocentricLaskarEcliptic,
    "D": frames.HeliocentricLaskarEcliptic,
    "E": frames.BarycentricDynamicalEcliptic,
}


def evaluate(
    body: str,
    time: Time,
    version: str = "A",
    *,
    precision: u.Quantity | None = None,
    directory: PathLike | None = None,
) -> tuple[tuple[u.Quantity, ...], tuple[u.Quantity, ...]]:
    """Return the variables of a series and their rates.

    Parameters
    ----------
    body : str
        ``"mercury"`` to ``"neptune"``. A also has ``"earth-moon-barycenter"``, which the elements
        have in place of the Earth. E also has ``"sun"``.
    time : `~astropy.time.Time`
        Of any shape and scale, within the body's span. The series are in TDB.
    version : {"A", "B", "C", "D", "E", "elements"}, optional
        The module's table gives their variables and frames.
    precision : `~astropy.units.Quantity`, optional
        An angle. Smaller terms are dropped; for a length, those smaller than this angle at the
        body's semi-major axis (1 au for the Sun). See `truncation_error`.
    directory : path-like, optional
        A folder with the authors' files (CDS catalogue VI/81), to use in place of the tables.

    Returns
    -------
    values : tuple of `~astropy.units.Quantity`
        In the files' order, in au and radians. Longitudes run from 0 to 2 pi.
    rates : tuple of `~astropy.units.Quantity`
        The series' own derivatives, per day. Those of C and D include the precession.
    """
    version, body, source = _select(body, version, directory)
    series = _series(version, body, source, precision_in_radians(precision))
    instants = _instants(time, body)
    columns = np.moveaxis(instants.evaluate(series), -1, 0)
    kinds = vsop87.KINDS[version]
    if "a" in kinds:
        columns[kinds.index("a")] %= TURN
    units = [_UNITS[kind] for kind in kinds]
    return (
        tuple(map(instants.quantity, columns, units)),
        tuple(map(instants.quantity, columns[len(kinds) :], (unit / u.day for unit in units))),
    )


def position(
    body: str,
    time: Time,
    version: str = "A",
    *,
    precision: u.Quantity | None = None,
    directory: PathLike | None = None,
) -> SkyCoord:
    """Return a geometric position with its velocity, in the version's frame.

    Parameters
    ----------
    body, time, version, precision, directory
        As for `evaluate`.

    Returns
    -------
    `~astropy.coordinates.SkyCoord`
        In au and au/day. The velocity is inertial in every version, so for C and D it lacks the
        precession that the rates of `evaluate` include.
    """
    version, body, source = _select(body, version, directory)
    if version == "elements":
        return elements(body, time, precision=precision, directory=directory).to_skycoord()
    series = _series(version, body, source, precision_in_radians(precision))

    def state(dates: Dates) -> np.ndarray:
        values = spherical_to_cartesian(series(dates)) if version in "BD" else series(dates)
        if version in "CD":
            return with_inertial_velocity(values, axes.laskar_ecliptic, dates)
        return values

    instants = _instants(time, body)
    return moving_point(_FRAMES[version], instants, instants.evaluate(state), u.au)


def elements(
    body: str,
    time: Time,
    *,
    precision: u.Quantity | None = None,
    directory: PathLike | None = None,
) -> OrbitalElements:
    """Return a planet's osculating elements.

    Parameters
    ----------
    body, time, precision, directory
        As for `evaluate` with the version ``"elements"``.

    Returns
    -------
    OrbitalElements
        In `~astropy_bdl.HeliocentricDynamicalEcliptic`.
    """
    version, body, source = _select(body, "elements", directory)
    series = _series(version, body, source, precision_in_radians(precision))
    instants = _instants(time, body)
    rows = instants.evaluate(lambda d: np.column_stack(Elements.from_equinoctial(*series(d).T[:6])))
    return from_rows(instants, rows, frames.HeliocentricDynamicalEcliptic, body)


def truncation_error(
    body: str, version: str = "A", *, precision: u.Quantity, directory: PathLike | None = None
) -> tuple[u.Quantity, ...]:
    """Return the paper's estimate of the error that `precision` causes near J2000.

    Section 6 puts it below ``2 * sqrt(n) * A``, for n terms kept of which the smallest is A.

    Parameters
    ----------
    body, version, precision, directory
        As for `evaluate`. The elements have series of their own only with `directory`.

    Returns
    -------
    tuple of `~astropy.units.Quantity`
        One for each variable, in au and radians.
    """
    version, body, source = _select(body, version, directory)
    if version == "elements" and source is None:
        raise ValueError(
            "The shipped elements come from version A: ask for its error, or pass directory=."
        )
    whole, kinds = _terms(version, body, source), vsop87.KINDS[version]
    kept = vsop87.truncated(whole, version, body, precision_in_radians(precision))
    errors = vsop87.truncation_errors(whole, kept, len(kinds))
    return tuple(error * _UNITS[kind] for error, kind in zip(errors, kinds, strict=True))


def _instants(time: Time, body: str) -> Instants:
    return Instants(time).check(f"For {body!r}, VSOP87", vsop87.SPANS[body])


def _select(body: str, version: str, directory: PathLike | None) -> tuple[str, str, Stamp | None]:
    version = choose("version", version, vsop87.BODIES)
    body = choose_body(body, "version", version, vsop87.BODIES)
    if directory is None:
        return version, body, None
    name = readers.vsop87_filename(version, body)
    (path,) = readers.find_files(Path(directory).expanduser(), [name], "VI/81")
    return version, body, stamp(path)


@lru_cache(16)
def _terms(version: str, body: str, source: Stamp | None) -> Terms:
    if source is None:
        return vsop87.shipped_terms(version, body)
    return readers.read_vsop87(source[0], version, body)


@lru_cache(64)
def _series(version: str, body: str, source: Stamp | None, precision: float) -> DateFunction:
    if version == "elements" and source is None:
        return partial(vsop87.elements_from_rectangular, _series("A", body, None, precision), body)
    terms = vsop87.truncated(_terms(version, body, source), version, body, precision)
    return PoissonSeries(terms, variables=len(vsop87.KINDS[version]))
