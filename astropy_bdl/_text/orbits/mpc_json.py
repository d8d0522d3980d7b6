"""The MPC's JSON: its extended files of asteroids, its comets, and mpc_orb for one object."""

from collections.abc import Mapping
from typing import Any

import erfa

from .comets import SLOPE_TO_K1
from .records import INVERSE_SQUARE, MJD_ZERO, Collector, Damaged, calendar_days, ignored, number

_ANGLES = {"e": "e", "inclination": "i", "node": "Node", "argument": "Peri"}
_ASTEROID = _ANGLES | {"a": "a", "mean_anomaly": "M", "epoch": "Epoch", "H": "H", "G": "G"}
_COMET = _ANGLES | {"q": "Perihelion_dist", "M1": "H", "K1": "G"}
_MPC_ORB = {"q": "q", "e": "e", "i": "inclination", "node": "node", "argperi": "argument"}
_MPC_ORB |= {"peri_time": "periapsis", "A1": "A1", "A2": "A2", "A3": "A3"}
_YARKOVSKY_UNIT = 1e-10  # au/day^2

Fields = Mapping[str, str]


def add_asteroid(found: Collector, record: Mapping[str, Any]) -> Fields:
    """Add a record of mpcorb_extended.json or its kin, and return its names for the columns."""
    values = {key: number(record.get(title), title) for key, title in _ASTEROID.items()}
    values["epoch"] -= erfa.DJ00
    designation = record.get("Principal_desig") or ""
    name = f"{record.get('Number') or ''} {record.get('Name') or designation}"
    found.add(name, values, [designation, *(record.get("Other_desigs") or [])])
    return _ASTEROID


def add_comet(found: Collector, record: Mapping[str, Any]) -> Fields:
    """Add a record of cometels.json, and return its names for the columns."""
    values = {key: number(record.get(title), title) for key, title in _COMET.items()}
    values["K1"] *= SLOPE_TO_K1
    year, month, day = (record.get(f"{part}_of_perihelion") for part in ("Year", "Month", "Day"))
    values["periapsis"] = calendar_days(year, month, day, "the date of perihelion")
    year, month, day = (record.get(f"Epoch_{part}") for part in ("year", "month", "day"))
    values["epoch"] = calendar_days(year, month, day, "the epoch")
    found.add(record.get("Designation_and_name") or "", values)
    return _COMET | {"periapsis": "the date of perihelion"}


def add_mpc_orb(found: Collector, record: Mapping[str, Any]) -> Fields:
    """Add an orbit in the format mpc_orb, and return its names for the columns."""
    elements, epoch = record["COM"], record["epoch_data"]
    system = record.get("system_data", {}).get("refsys", "Ecliptic")
    if system != "Ecliptic":
        raise Damaged(f"refsys is {system!r}, but only ecliptic elements are read")
    values = {"epoch": number(epoch["epoch"], "epoch")}
    for title, value in zip(
        elements["coefficient_names"], elements["coefficient_values"], strict=False
    ):
        if title in _MPC_ORB:
            values[_MPC_ORB[title]] = number(value, title)
        elif title in ("yarkovski", "yarkovsky"):
            values |= INVERSE_SQUARE | {"A2": _YARKOVSKY_UNIT * number(value, title)}
        else:
            found.notes[ignored(title)] = None
    zero = -erfa.DJ00 if epoch.get("timeform") == "JD" else MJD_ZERO
    values |= {key: values[key] + zero for key in ("epoch", "periapsis") if key in values}
    values |= {key: number(record.get("magnitude_data", {}).get(key), key) for key in "HG"}

    names = record.get("designation_data", {})
    designation = names.get("unpacked_primary_provisional_designation") or ""
    permanent = str(names.get("permid") or "")
    name = names.get("name") or names.get("iau_name") or ""
    if permanent.isdigit():
        name = f"({permanent}) {name or designation}"
    else:
        name = f"{permanent}/{name}".rstrip("/") if permanent else designation
    others = names.get("unpacked_secondary_provisional_designations") or []
    found.add(name, values, [designation, *others])
    return {key: title for title, key in _MPC_ORB.items()}
