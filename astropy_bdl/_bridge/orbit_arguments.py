"""The arguments of `~astropy_bdl.SmallBody`, as flat columns."""

from collections.abc import Mapping
from typing import Any

import astropy.units as u
import numpy as np
from astropy.coordinates import (
    CIRS,
    GCRS,
    ICRS,
    AltAz,
    BaseCoordinateFrame,
    HADec,
    SkyCoord,
    frame_transform_graph,
)
from astropy.time import Time

from .._text.orbits.names import Names, encode
from ..core.ephemeris.models import DEFAULT, EPHEMERIDES
from ..core.math.dates import Dates
from ..core.small_bodies import conics
from ..core.small_bodies.checks import BadElement, orbits_from
from ..core.small_bodies.orbits import NONGRAVITATIONAL, Orbits
from .checks import choose
from .time import Instants, check_time, warn_outside_span

_COLUMNS = {
    "longitude_of_node": "node",
    "argument_of_periapsis": "argument",
    "periapsis_time": "periapsis",
}
_ARGUMENTS = {column: argument for argument, column in _COLUMNS.items()}
_UNITS = {
    **dict.fromkeys(("inclination", "node", "argument", "mean_anomaly"), u.deg),
    **dict.fromkeys(("q", "a"), u.au),
    "e": u.one,
}
# These may be plain numbers, as catalogues print them.
_USUAL_UNITS = {
    **dict.fromkeys(("H", "M1", "K1"), u.mag),
    **dict.fromkeys(("A1", "A2", "A3"), u.au / u.day**2),
    **{"DT": u.day, "R0": u.au},
}
_APPARENT_FRAMES = {GCRS, CIRS, AltAz, HADec}  # every frame on the Earth leaves by one of these

Flat = tuple[Orbits, Names, tuple[int, ...]]


def _days(argument: str, time: Time) -> np.ndarray:
    """Return days of TDB from J2000, and NaN where masked."""
    check_time(time, argument)
    if time.scale == "tdb" and not time.masked:  # a distant orbit's periapsis may be ages away
        return np.asarray(Dates.from_jd(time.jd1, time.jd2).days)
    instants = Instants(time)
    return instants.spread(instants.tdb.days)


def _numbers(argument: str, value: Any) -> np.ndarray:
    """Return an argument in the unit of its column, and NaN where masked."""
    column = _COLUMNS.get(argument, argument)
    if column in ("epoch", "periapsis"):
        return _days(argument, value)
    unit = _UNITS.get(column, _USUAL_UNITS.get(column, u.one))
    try:
        quantity = u.Quantity(getattr(value, "unmasked", value), dtype=float)
        is_plain = column not in _UNITS and quantity.unit == u.one
        numbers = quantity.value if is_plain else quantity.to_value(unit)
    except (TypeError, ValueError):
        is_quantity = column in _UNITS and column != "e"
        kind = f"a Quantity that converts to {unit}" if is_quantity else "a plain number"
        raise TypeError(f"{argument} must be {kind}, not {value!r}.") from None
    return np.where(getattr(value, "mask", False), np.nan, numbers)


def from_elements(arguments: dict[str, Any], name: Any, terms: Mapping[str, Any] | None) -> Flat:
    """Check the elements and broadcast them. Those that are None were not given."""
    given = {key: value for key, value in arguments.items() if value is not None}
    pair = given.keys() & {"q", "periapsis_time", "a", "mean_anomaly"}
    if pair not in ({"q", "periapsis_time"}, {"a", "mean_anomaly"}):
        raise TypeError(
            "Give either q and periapsis_time, or a and mean_anomaly, but not "
            f"{' and '.join(sorted(pair)) or 'none of them'}."
        )
    if "a" in given and "epoch" not in given:
        raise TypeError("A mean_anomaly needs the epoch at which it holds.")
    if ("M1" in given) != ("K1" in given):
        raise TypeError("A comet's magnitude needs both M1 and K1. K1 is 10 for a typical comet.")
    if terms is not None and not isinstance(terms, Mapping):
        raise TypeError("nongravitational must be a mapping, such as {'A1': 2.7e-10}.")
    if terms and "epoch" not in given:
        raise TypeError("nongravitational needs an epoch, from which the forces act.")
    for key, value in (terms or {}).items():
        given[choose("non-gravitational term", key, NONGRAVITATIONAL)] = value
    columns = {_COLUMNS.get(key, key): _numbers(key, value) for key, value in given.items()}
    return _flatten({"e": np.array(np.nan)} | columns, name)


def _flatten(columns: dict[str, np.ndarray], name: Any) -> Flat:
    texts = np.asarray(name)
    if not all(isinstance(text, str | bytes) for text in texts.flat):
        raise TypeError(f"name must be text, or an array of it, not {name!r}.")
    shapes = {_ARGUMENTS.get(key, key): values.shape for key, values in columns.items()}
    try:
        shape = np.broadcast_shapes(texts.shape, *shapes.values())
    except ValueError:
        sizes = (f"{key} {size}" for key, size in (shapes | {"name": texts.shape}).items() if size)
        raise ValueError(f"These shapes do not broadcast: {', '.join(sizes)}.") from None
    try:
        orbits = orbits_from({k: np.broadcast_to(v, shape).flatten() for k, v in columns.items()})
    except BadElement as bad:
        where = f" at the flat index {bad.row}" if shape else ""
        argument = _ARGUMENTS.get(bad.element, bad.element)
        raise ValueError(f"{argument}{where} {bad.problem}.") from None
    if len(epochs := orbits.epoch[orbits.is_perturbed]):  # an MJD given as a JD lands outside
        subject = "The ephemeris that moves a small body from its epoch"
        warn_outside_span(subject, EPHEMERIDES[DEFAULT].span, epochs.min(), epochs.max())
    encoded = encode(t.decode() if isinstance(t, bytes) else t for t in texts.flat)
    return orbits, Names(np.broadcast_to(encoded.reshape(texts.shape), shape).flatten()), shape


def _check_coordinate(coord: SkyCoord) -> None:
    frame, rates = coord.frame, coord.data.differentials.get("s")
    if coord.cartesian.x.unit == u.one or rates is None or len(rates.components) < 3:
        raise ValueError("coord needs a distance and all three components of a velocity.")
    # A frame's default, such as J2000, would put the body on its orbit at a date nobody chose.
    is_default = "obstime" in frame.frame_attributes and frame.is_frame_attr_default("obstime")
    if coord.obstime is None or is_default:
        raise ValueError("coord needs an obstime, the instant at which it holds.")
    steps, _ = frame_transform_graph.find_shortest_path(type(frame), ICRS)
    if _APPARENT_FRAMES & set(steps or ()):
        raise ValueError(
            f"coord is in {frame.name}, whose places astropy takes for apparent ones, which would "
            'move a geometric state by 20". Add get_body_barycentric_posvel("earth", time) to a '
            "geocentric state, and give the sum in icrs."
        )


def _states(coord: SkyCoord, frame: str) -> list[np.ndarray]:
    """Return the six components in au and au/day, which are NaN where masked."""
    moved = coord.transform_to(frame) if coord.size else coord  # an empty one loses its velocity
    parts = moved.cartesian.xyz.to(u.au), moved.velocity.d_xyz.to(u.au / u.day)
    return [_numbers("x", part / part.unit) for vector in parts for part in vector]


def from_coordinate(coord: SkyCoord, name: Any) -> Flat:
    """Return the orbits that osculate positions and velocities at their ``obstime``."""
    if not isinstance(coord, SkyCoord | BaseCoordinateFrame):
        raise TypeError(f"coord must be a SkyCoord, not {type(coord).__name__}.")
    coord = coord if isinstance(coord, SkyCoord) else SkyCoord(coord)
    _check_coordinate(coord)
    # astropy's own heliocentric frames go to ICRS and back with one Sun, so any will do for them.
    is_heliocentric = coord.frame.name.startswith(("helio", "hcrs"))
    *columns, epoch = np.broadcast_arrays(
        *_states(coord, "hcrs" if is_heliocentric else "icrs"), _days("obstime", coord.obstime)
    )
    states = np.stack(columns, axis=-1).reshape(-1, 6)
    if not (np.isfinite(states).all() and np.isfinite(epoch).all()):
        raise ValueError("coord has a masked or NaN element: leave it out.")
    if not is_heliocentric:
        states -= EPHEMERIDES[DEFAULT].barycentric("sun", Dates.from_days(epoch.ravel()))
    if not (np.linalg.norm(np.cross(states[:, :3], states[:, 3:]), axis=1) > 1e-6).all():
        raise ValueError("coord moves straight toward or away from the Sun, so it has no orbit.")
    q, e, inclination, node, argument, since = conics.elements_of(states)
    angles = {"inclination": inclination, "node": node, "argument": argument}
    flat = {"q": q, "e": e, "epoch": epoch.ravel(), "periapsis": epoch.ravel() - since}
    flat |= {key: np.degrees(angle) for key, angle in angles.items()}
    return _flatten({key: values.reshape(epoch.shape) for key, values in flat.items()}, name)
