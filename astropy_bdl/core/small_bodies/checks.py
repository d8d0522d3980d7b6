"""Turning the elements that people give into orbits, and refusing those that are none."""

from collections.abc import Mapping

import numpy as np

from ..math.vectors import wrapped
from . import conics
from .orbits import NONGRAVITATIONAL, USUAL_SLOPE, Orbits

_FARTHEST_EPOCH_DAYS = 3_652_501
_ANGLES = ("inclination", "node", "argument")


class BadElement(ValueError):
    """An element that makes no orbit. `problem` completes a sentence that begins with its name."""

    def __init__(self, row: int, element: str, problem: str) -> None:
        super().__init__(row, element, problem)
        self.row, self.element, self.problem = row, element, problem


def orbits_from(columns: Mapping[str, np.ndarray]) -> Orbits:
    """Return orbits from flat columns, which are NaN or absent where a value is unknown.

    The columns are the fields of `Orbits`, with angles in degrees, and the keys of
    `NONGRAVITATIONAL`. ``a`` and ``mean_anomaly`` stand in for an unknown ``q`` and ``periapsis``.
    """
    unknown = np.full(len(columns["e"]), np.nan)

    def column(name: str, default: float | None = None) -> np.ndarray:
        values = columns.get(name, unknown)
        return values if default is None else np.where(np.isnan(values), default, values)

    def require(name: str, is_good: np.ndarray, wanted: str) -> None:
        if not is_good.all():
            value = column(name)[row := int(is_good.argmin())]
            problem = "is missing" if np.isnan(value) else f"is {value:.10g}, but must be {wanted}"
            raise BadElement(row, name, problem)

    for name, values in columns.items():
        require(name, ~np.isinf(values), "finite")
    e, q, periapsis, epoch = map(column, ("e", "q", "periapsis", "epoch"))
    require("e", (e >= 0) & (e < 1e6), "from 0 to a million")
    require("inclination", np.abs(column("inclination") - 90) <= 90, "from 0 to 180 degrees")
    for name in ("node", "argument"):
        require(name, ~np.isnan(column(name)), "known")
    require("epoch", ~(np.abs(epoch) > _FARTHEST_EPOCH_DAYS), "within 10,000 years of J2000")

    if "a" in columns:
        from_a = columns["a"] * (1 - e)
        wanted = "positive if e < 1 and negative if e > 1 (a parabola needs q)"
        require("a", ~np.isnan(q) | (from_a > 0), wanted)
        q = np.where(np.isnan(q), from_a, q)
    require("q" if "q" in columns else "a", (q > 1e-9) & (q < 1e6), "that of an orbit of the Sun")
    if "mean_anomaly" in columns:
        is_known, anomaly = ~np.isnan(periapsis), np.radians(columns["mean_anomaly"])
        require("mean_anomaly", is_known | (~np.isnan(anomaly) & (e != 1)), "absent for a parabola")
        require("epoch", is_known | ~np.isnan(epoch), "known")
        with np.errstate(divide="ignore", invalid="ignore"):
            since = np.where(e < 1, wrapped(anomaly), anomaly) / conics.mean_motion(q, e)
        periapsis = np.where(is_known, periapsis, epoch - since)
    require("periapsis", ~np.isnan(periapsis), "known")

    terms = None
    if any(column(name, 0.0).any() for name in ("A1", "A2", "A3") if name in columns):
        terms = np.column_stack([column(*term) for term in NONGRAVITATIONAL.items()])
        require("R0", column("R0", 1.0) > 0, "positive")
        for name in ("A1", "A2", "A3"):
            require(name, np.abs(column(name, 0.0)) < 1e-3, "in au/day^2, so far under 0.001")
    inclination, node, argument = (np.radians(column(name)) for name in _ANGLES)
    elements = q, e, inclination, node, argument, periapsis, epoch
    brightness = column("H"), column("G", USUAL_SLOPE), column("M1"), column("K1")
    return Orbits(*elements, ~np.isnan(epoch), *brightness, terms)
