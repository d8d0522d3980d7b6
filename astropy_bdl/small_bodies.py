"""Comets and asteroids, from their orbital elements."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import astropy.units as u
import erfa
import numpy as np
from astropy.coordinates import SkyCoord
from astropy.time import Time
from numpy.typing import ArrayLike

from ._bridge import orbit_arguments
from ._bridge.checks import warn
from ._bridge.files import PathLike
from ._checks import ValidityWarning
from ._text.orbits.names import Names, decode
from .core.small_bodies.orbits import Orbits
from .core.small_bodies.paths import Motions

__all__ = ["SmallBody", "read_orbits"]


class SmallBody:
    """A comet or an asteroid, or an array of them, as a target for the rest of the package.

    It moves from its epoch under the Sun, the planets, the Moon and Pluto, with the Sun's
    relativistic term, the Earth's flattening and any non-gravitational terms. From the same
    elements it stays within about 0.005" of JPL Horizons for a year, and 0.1" for ten. The errors
    of the elements, and a comet's outgassing, are usually larger.

    The elements are heliocentric and osculating, on the J2000 ecliptic of JPL and the Minor Planet
    Center: ICRS turned about x by 84381.448". All arguments broadcast.

    Parameters
    ----------
    e : array-like
        The eccentricity: 0 for a circle, 1 for a parabola, and more for a hyperbola.
    inclination, longitude_of_node, argument_of_periapsis : `~astropy.units.Quantity`
        Angles. The inclination is from 0 to 180 degrees.
    epoch : `~astropy.time.Time`, optional
        When the elements osculate. JPL's epochs are in TDB, and the MPC's in TT. Without one, or
        where it is masked, the body moves under the Sun alone.
    q, periapsis_time : `~astropy.units.Quantity` and `~astropy.time.Time`, optional
        The distance and the time of a perihelion.
    a, mean_anomaly : `~astropy.units.Quantity`, optional
        Instead of those two: the semi-major axis, which is negative for a hyperbola, and the mean
        anomaly at the epoch.
    name : str or array of str, optional
        For messages, and for indexing.
    H, G : array-like, optional
        An asteroid's absolute magnitude and slope, in the law of Bowell et al. (1989).
    M1, K1 : array-like, optional
        A comet's total magnitude is ``M1 + 5 log10(delta) + K1 log10(r)``. This law is used where
        both are given. K1 is 2.5 times the slope in the MPC's files.
    nongravitational : mapping, optional
        Horizons' ``A1``, ``A2`` and ``A3`` in au/day^2, and its delay ``DT`` in days. ``ALN``,
        ``NK``, ``NM``, ``NN`` and ``R0`` change the law of distance from that of water ice.

    Notes
    -----
    An array is indexed like any other, and also by a name, a number or a designation as text:
    ``orbits["1"]`` is Ceres, whereas ``orbits[1]`` is the second row. An unknown or ambiguous name
    raises a `KeyError` that lists the candidates.

    Each object keeps up to about 100 MB of what it has integrated, so later calls are faster.

    A body that hits the Sun, a planet or the Moon raises `ValueError` for later dates; in an array
    it becomes NaN, with a `ValidityWarning`. That warning also comes after a close approach that
    has magnified the errors of the elements.
    """

    def __init__(
        self,
        *,
        e: ArrayLike,
        inclination: u.Quantity,
        longitude_of_node: u.Quantity,
        argument_of_periapsis: u.Quantity,
        epoch: Time | None = None,
        q: u.Quantity | None = None,
        periapsis_time: Time | None = None,
        a: u.Quantity | None = None,
        mean_anomaly: u.Quantity | None = None,
        name: str | Sequence[str] | np.ndarray = "",
        H: ArrayLike | None = None,
        G: ArrayLike = 0.15,
        M1: ArrayLike | None = None,
        K1: ArrayLike | None = None,
        nongravitational: Mapping[str, ArrayLike] | None = None,
    ) -> None:
        arguments = {
            **{"e": e, "inclination": inclination, "longitude_of_node": longitude_of_node},
            **{"argument_of_periapsis": argument_of_periapsis, "epoch": epoch},
            **{"q": q, "periapsis_time": periapsis_time, "a": a, "mean_anomaly": mean_anomaly},
            **{"H": H, "G": G, "M1": M1, "K1": K1},
        }
        self._hold(*orbit_arguments.from_elements(arguments, name, nongravitational))

    def _hold(self, orbits: Orbits, names: Names, shape: tuple[int, ...]) -> None:
        self._orbits, self._names, self._shape = orbits, names, shape
        self._motions = Motions(orbits)

    @classmethod
    def _of(cls, orbits: Orbits, names: Names, shape: tuple[int, ...]) -> "SmallBody":
        body = cls.__new__(cls)
        body._hold(orbits, names, shape)
        return body

    @classmethod
    def from_skycoord(
        cls, coord: SkyCoord, name: str | Sequence[str] | np.ndarray = ""
    ) -> "SmallBody":
        """Return the body that has a position and a velocity at the coordinate's ``obstime``.

        Parameters
        ----------
        coord : `~astropy.coordinates.SkyCoord`
            A geometric state, such as a row of Horizons' vectors. Give it in ``icrs`` if it is
            barycentric, and in ``hcrs`` or ``heliocentriceclipticiau76`` if it is heliocentric.
            Other frames about those two origins do too. One on the Earth is refused, since
            astropy would take its place for an apparent one.
        name : str or array of str, optional
            For messages, and for indexing.
        """
        return cls._of(*orbit_arguments.from_coordinate(coord, name))

    def two_body(self) -> "SmallBody":
        """Return the same elements under the Sun alone, as Skyfield and PyEphem move them."""
        orbits = replace(self._orbits, is_perturbed=np.zeros(self.size, bool))
        return self._of(orbits, self._names, self.shape)

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of the array; ``()`` for one body."""
        return self._shape

    @property
    def size(self) -> int:
        """The number of bodies."""
        return math.prod(self.shape)

    @property
    def ndim(self) -> int:
        """The number of the array's axes."""
        return len(self.shape)

    @property
    def isscalar(self) -> bool:
        """Whether this is one body, and not an array."""
        return not self.shape

    def _shaped(self, column: np.ndarray) -> Any:
        return column.reshape(self.shape).copy()[()]

    @property
    def name(self) -> str | np.ndarray:
        """The name as it was given, or an array of them."""
        return decode(self._names.full).reshape(self.shape) if self.shape else self._names.text(0)

    @property
    def epoch(self) -> Time | None:
        """When the elements osculate, in TDB. If unknown it is None, or masked in an array."""
        days = self._shaped(self._orbits.epoch)
        if (is_missing := np.isnan(days)).any():
            if self.isscalar:
                return None
            days = np.ma.array(np.nan_to_num(days), mask=is_missing)
        time = Time(erfa.DJ00, days, format="jd", scale="tdb")
        time.format = "iso"
        return time

    @property
    def e(self) -> float | np.ndarray:
        """The eccentricity at the epoch."""
        return self._shaped(self._orbits.e)

    @property
    def q(self) -> u.Quantity:
        """The perihelion distance at the epoch."""
        return self._shaped(self._orbits.q) * u.au

    @property
    def a(self) -> u.Quantity:
        """The semi-major axis at the epoch: negative for a hyperbola, infinite for a parabola."""
        with np.errstate(divide="ignore"):
            return self.q / (1 - self.e)

    @property
    def inclination(self) -> u.Quantity:
        """The inclination to the J2000 ecliptic at the epoch."""
        return np.degrees(self._shaped(self._orbits.inclination)) * u.deg

    @property
    def H(self) -> float | np.ndarray:
        """An asteroid's absolute magnitude; NaN if unknown."""
        return self._shaped(self._orbits.H)

    @property
    def G(self) -> float | np.ndarray:
        """The slope of the H-G law."""
        return self._shaped(self._orbits.G)

    @property
    def M1(self) -> float | np.ndarray:
        """A comet's total magnitude at 1 au from the Sun and the observer; NaN if unknown."""
        return self._shaped(self._orbits.M1)

    @property
    def K1(self) -> float | np.ndarray:
        """The slope of a comet's total magnitude; NaN if unknown."""
        return self._shaped(self._orbits.K1)

    def reshape(self, *shape: Any) -> "SmallBody":
        """Return the same bodies in another shape."""
        body = self._of(self._orbits, self._names, self._orbits.q.reshape(*shape).shape)
        body._motions = self._motions
        return body

    def ravel(self) -> "SmallBody":
        """Return the same bodies in one dimension."""
        return self.reshape(-1)

    def __getitem__(self, key: Any) -> "SmallBody":
        if _is_text(key):
            rows = np.vectorize(self._row_named, otypes=[int])(np.asarray(key, object))
        elif self.ndim == 1 and type(key) is not bool and isinstance(key, int | np.integer):
            if not -self.size <= key < self.size:
                raise IndexError(
                    f"There is no row {key} among {self.size:,}. To find an object by its number, "
                    f'write it as text: "{key}".'
                )
            rows = np.array(int(key) % self.size)  # so that a loop does not take quadratic time
        else:
            rows = np.asarray(np.arange(self.size).reshape(self.shape)[key])
        return self._of(self._orbits[rows.ravel()], self._names[rows.ravel()], rows.shape)

    def _row_named(self, name: object) -> int:
        if not isinstance(name, str):
            raise TypeError(f"Among names, write a number as text too, and not as {name!r}.")
        return self._names.find(name)

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and bool(self._names.matches(name))

    def __len__(self) -> int:
        if self.isscalar:
            raise TypeError("One small body has no length: only an array of them has.")
        return self.shape[0]

    def __bool__(self) -> bool:
        return self.size > 0

    def __iter__(self) -> Iterator["SmallBody"]:
        return (self[row] for row in range(len(self)))

    def __repr__(self) -> str:
        if self.shape:
            names = [name for row in range(min(self.size, 3)) if (name := self._names.text(row))]
            listed = ": " + ", ".join(names + ["..."] * (self.size > 3)) if names else ""
            return f"<SmallBody of shape {self.shape}{listed}>"
        epoch = "no epoch" if self.epoch is None else f"epoch JD {self.epoch.jd:.1f} TDB"
        motion = "" if self._orbits.is_perturbed[0] else ", two-body"
        title = f"SmallBody {self.name}".strip()
        return f"<{title}: q={self.q:.4f}, e={self.e:.4f}, {epoch}{motion}>"

    # A pickle holds plain arrays, so it names no private class and carries no integrated paths.
    def __getstate__(self) -> dict[str, Any]:
        return {"orbits": vars(self._orbits), "names": vars(self._names), "shape": self.shape}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._hold(Orbits(**state["orbits"]), Names(**state["names"]), state["shape"])


def _is_text(key: object) -> bool:
    """Say whether an index is a name, or any list, array or column that has names."""
    if isinstance(key, str | tuple) or not np.iterable(key):
        return isinstance(key, str) or (isinstance(key, tuple) and any(map(_is_text, key)))
    values = np.asarray(key)
    kind = values.dtype.kind
    return kind == "U" or (kind == "O" and any(isinstance(value, str) for value in values.flat))


def read_orbits(path: PathLike) -> SmallBody:
    """Read a file of comets' or asteroids' orbits, in whichever format it is, gzipped or not.

    Parameters
    ----------
    path : path-like
        The MPC's MPCORB.DAT, plain or extended, its CometEls.txt or one of its JSON files; JPL's
        small-body database as CSV or JSON; a result of JPL Horizons that begins with the elements;
        or XEphem's lines.

    Returns
    -------
    `SmallBody`
        One for each row, in the file's order, with shape ``(n,)``. Index it by a name, a number or
        a designation, as in ``orbits["Ceres"]``, or by a mask.

    Raises
    ------
    ValueError
        If a row is damaged. The message names its line and the field.

    Warns
    -----
    ValidityWarning
        Once, if some rows have no epoch. These move under the Sun alone.
    """
    return _read(path, None)


def read_named_orbits(path: PathLike, names: Sequence[str]) -> SmallBody:
    """Return ``read_orbits(path)[names]``, without reading the numbers of all of MPCORB.DAT."""
    return _read(path, names)


def _read(path: PathLike, names: Sequence[str] | None) -> SmallBody:
    from ._text.orbits import files  # on first use, to keep the package's import quick

    catalogue = files.read(Path(path).expanduser(), names)
    for note in catalogue.notes:
        warn(note, ValidityWarning)
    return SmallBody._of(catalogue.orbits, catalogue.names, (len(catalogue.orbits),))
