"""A sighting that outlives its call. It owns its arguments, and keeps them through a pickle."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from astropy.coordinates import EarthLocation
from astropy.time import Time

from .iers import Setting
from .own_delta_t import in_force
from .portable import pack, unpack
from .sighting import Sighting
from .stars import Coordinate
from .targets import AnyTarget, plain_target
from .time import without_repeats


def _copy(value: Any) -> Any:
    if isinstance(value, list):
        return [_copy(each) for each in value]
    if isinstance(value, Time) and (distinct := without_repeats(value)) is not value:
        return np.broadcast_to(distinct.copy(), value.shape, subok=True)
    return value.copy() if isinstance(value, np.ndarray | Time | Coordinate) else value


def kept_sighting(
    target: AnyTarget,
    time: Time,
    location: EarthLocation | None,
    ephemeris: str | None,
    weather: Mapping[str, Any],
) -> Sighting:
    """Return a sighting that no later change to the arguments can reach."""
    own_weather = {name: _copy(value) for name, value in weather.items()}
    own = _copy(plain_target(target)), _copy(time), _copy(location)
    return Sighting(*own, ephemeris, own_weather)


def state_of(sighting: Sighting) -> dict[str, Any]:
    """Return what a pickle holds. Users' files have these keys."""
    arguments = {
        "target": sighting.chosen.given,
        "time": sighting.time,
        "location": sighting.location,
        "ephemeris": sighting.ephemeris,
    }
    instants = sighting.instants
    uses_table = sighting.location is not None or sighting.time.scale == "ut1"
    return {
        "packed": pack(arguments | dict(sighting.weather)),
        "delta_t": instants.setting.own_delta_t,
        "iers": instants.setting.rows_near(instants.tt) if uses_table else None,
    }


def sighting_from(state: Mapping[str, Any]) -> Sighting:
    """Undo `state_of`. Release 0.2 stored the arguments as they are, and no IERS rows."""
    arguments = dict(unpack(state["packed"]) if "packed" in state else state["arguments"])
    target, time, location, ephemeris = map(
        arguments.pop, ("target", "time", "location", "ephemeris")
    )
    with in_force(state["delta_t"]):
        setting = Setting(state.get("iers"))
    return Sighting(target, time, location, ephemeris, arguments, setting=setting)
