"""``--path``: the tracks of solar eclipses as GeoJSON (RFC 7946)."""

import json
from collections.abc import Iterator
from contextlib import closing
from itertools import pairwise
from typing import Any

import astropy.units as u
import erfa
import numpy as np
from astropy.time import Time

from ... import almanac, delta_t
from ..search import Search
from .destination import Destination
from .listing import number_column
from .progress import with_progress

SUFFIXES = (".geojson", ".json")
_LINES = {"central line": "", "northern limit": "north_", "southern limit": "south_"}
_STEP = 5 * u.s
_SPACING = 0.2  # degrees on the map, between a line's points
_DECIMALS = 4  # 11 m


def write_tracks(times: Time, search: Search, ephemeris: str, destination: Destination) -> None:
    """Write a feature a line: each solar eclipse's greatest point, central line and limits."""
    steps = ((time, number / len(times)) for number, time in enumerate(times, 1))
    with destination.open() as file, closing(with_progress(steps)) as dates:
        file.write(b'{"type": "FeatureCollection", "features": [')
        features = (feature for time in dates for feature in _features(time, search, ephemeris))
        for number, feature in enumerate(features):
            file.write(f"{',' * (number > 0)}\n{json.dumps(feature, allow_nan=False)}".encode())
        file.write(b"\n]}\n")


def _features(near: Time, search: Search, ephemeris: str) -> Iterator[dict[str, Any]]:
    (eclipse,) = almanac.solar_eclipses(near - 12 * u.h, 1 * u.day, ephemeris=ephemeris)
    (time,) = search.write("time", eclipse["time"].reshape(1))["time"].tolist()
    shared = {
        "event": str(eclipse["event"]),
        "time": time,
        "clock": search.description["time"],
        "delta_t_s": round(float(delta_t(eclipse["time"]).value), 1),
    }

    def feature(part: str, kind: str, coordinates: list) -> dict[str, Any]:
        properties = {"name": f"{time.split()[0]} {part}", "part": part, **shared}
        geometry = {"type": kind, "coordinates": coordinates}
        return {"type": "Feature", "properties": properties, "geometry": geometry}

    point = [round(float(eclipse[name].value), _DECIMALS) for name in ("lon", "lat")]
    yield feature("greatest eclipse", "Point", point)
    if eclipse["event"] == "partial":
        return
    path = almanac.eclipse_path(eclipse["time"], _STEP, ephemeris=ephemeris)
    for part, prefix in _LINES.items():
        points = np.transpose([number_column(path, prefix + x, u.deg) for x in ("lon", "lat")])
        points = points[~np.isnan(points[:, 0])]
        if len(points) > 1:
            lines = [line.round(_DECIMALS).tolist() for line in cut_at_antimeridian(evened(points))]
            if len(lines) == 1:
                yield feature(part, "LineString", lines[0])
            else:
                yield feature(part, "MultiLineString", lines)


def _map_steps(points: np.ndarray) -> np.ndarray:
    return np.hypot(*((np.diff(points, axis=0) + 180) % 360 - 180).T)


def evened(points: np.ndarray) -> np.ndarray:
    """Space longitudes and latitudes evenly on the map.

    GeoJSON joins points straight on the map, which is far from the track near a pole, and at its
    ends, where the shadow races. Long steps there are filled along great circles.
    """
    for _ in range(3):  # near a pole, one pass leaves long steps in longitude
        counts = np.maximum(np.ceil(_map_steps(points) / _SPACING), 1).astype(int)
        places = np.arange(len(points))
        between = np.interp(np.arange(counts.sum() + 1), np.append(0, counts.cumsum()), places)
        vectors = erfa.s2c(*np.radians(points.T))
        filled = np.transpose([np.interp(between, places, axis) for axis in vectors.T])
        points = np.degrees(erfa.c2s(filled)).T
    stretch = np.append(0, _map_steps(points).cumsum()) // _SPACING
    is_kept = np.diff(stretch, prepend=-1) > 0
    is_kept[-1] = True
    return points[is_kept]


def cut_at_antimeridian(points: np.ndarray) -> list[np.ndarray]:
    """Cut a line of longitudes and latitudes, so that each part ends on its own side of 180."""
    lines = [[points[0]]]
    for before, after in pairwise(points):
        if abs(after[0] - before[0]) > 180:
            edge = np.copysign(180, before[0])
            share = abs(edge - before[0]) / max(abs(after[0] + 2 * edge - before[0]), 1e-12)
            lat = before[1] + share * (after[1] - before[1])
            lines[-1].append(np.array([edge, lat]))
            lines.append([np.array([-edge, lat])])
        lines[-1].append(after)
    return [np.array(line) for line in lines]
