"""The choice of an ephemeris and a body by name."""

from collections.abc import Collection, Mapping

from ..core.ephemeris.models import BODIES, DEFAULT, EPHEMERIDES
from ..core.ephemeris.orbits import Ephemeris
from .checks import choose

_BODIES_OF = {name: model.bodies for name, model in EPHEMERIDES.items()}


def choose_body(body: str, keyword: str, model: str, bodies: Mapping[str, Collection[str]]) -> str:
    """Return a body's name, or say which values of `keyword` have a body that `model` lacks."""
    body = choose(
        "body", body, (name for name in BODIES if any(name in b for b in bodies.values()))
    )
    if body not in bodies[model]:
        others = " or ".join(repr(name) for name in bodies if body in bodies[name])
        raise ValueError(f"The {keyword} {model!r} has no {body}: use the {keyword} {others}.")
    return body


def ephemeris_name(ephemeris: str | None) -> str:
    """Return the key of an ephemeris in `EPHEMERIDES`."""
    return DEFAULT if ephemeris is None else choose("ephemeris", ephemeris, EPHEMERIDES)


def select_body(ephemeris: str | None, body: str) -> tuple[str, Ephemeris, str]:
    """Return the ephemeris as warnings name it, the ephemeris itself, and the body."""
    name = ephemeris_name(ephemeris)
    if not (isinstance(body, str) and body in _BODIES_OF[name]):
        body = choose_body(body, "ephemeris", name, _BODIES_OF)
    return f"The ephemeris {name!r}", EPHEMERIDES[name], body
