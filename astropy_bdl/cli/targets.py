"""The targets that the command is asked about: bodies, orbits, stars and a list."""

import argparse
import re
from functools import partial

import numpy as np
from astropy.time import Time

from .._bridge.target_lists import TargetList
from .._bridge.time import Instants
from .._brightest import brighter_than
from .._text.bodies import is_body, read_bodies, read_list
from .._text.star_names import find_star
from .._text.stars import read_stars
from .._text.targets.table import read_target_list
from .._text.written_dates import write_dates
from ..core.math.dates import Dates
from ..small_bodies import SmallBody, read_named_orbits, read_orbits
from .request import Request

_SPLIT_DESIGNATION = (
    r"((?<![^\0])(?:[A-Za-z]/)?[\dA]\d{3})\0"
    r"(?=(?:[A-Za-z]{1,2}\d+(?:-[A-Za-z]+)?|[A-Z]{2}|P-L|T-[123])(?:\0|$))"
)


def are_asked_for(options: argparse.Namespace) -> bool:
    """Whether any flag names a target."""
    flags = (options.targets, options.orbits, options.brighter_than)
    return bool(options.bodies or options.star) or any(flag is not None for flag in flags)


def read(
    request: Request, options: argparse.Namespace, ends: Time
) -> tuple[TargetList, dict[str, str]]:
    """Return the targets of a span, and the lines of a header that say how they were read."""
    words, names, header = options.bodies, [], {}
    if options.orbits is not None:
        words = _whole_designations(
            [each.strip() for word in words for each in re.split("[,;]", word) if each.strip()]
        )
        names = [word for word in words if not all(map(is_body, word.split()))]
        words = [word for word in words if word not in names]
    elif options.brighter_than is not None:
        raise ValueError("--brighter-than chooses among comets or asteroids: add --orbits FILE.")
    for word in words:
        if not all(map(is_body, read_list([word]))) and find_star(word):
            raise ValueError(f"{word!r} is a star, and not a body: write --star before it.")
    lists = [TargetList({body: body}) for body in read_bodies(words, request.ephemeris)]

    if stars := read_stars(options.star):
        header["stars"] = "; ".join(star.description for star in stars)
    if options.orbits is not None:
        lists += _orbits(request, options, names, ends)
    lists += [TargetList({star.name: star.place}) for star in stars]
    if options.targets is not None:
        find_orbits = options.orbits and partial(read_named_orbits, options.orbits.expanduser())
        lists.append(read_target_list(options.targets.expanduser(), find_orbits))
        header["targets"] = f"{len(lists[-1]):,} from the list"
    targets = TargetList.joined(lists)
    if options.orbits is not None:
        orbits = [target for _, target in targets.groups if isinstance(target, SmallBody)]
        header["orbits"] = _describe(orbits, request.clock.calendar)
    return targets, header


def _whole_designations(words: list[str]) -> list[str]:
    """Join the unquoted halves of ``C/1995 O1`` or ``2024 YR4``, whose year is also a number."""
    return re.sub(_SPLIT_DESIGNATION, r"\1 ", "\0".join(words)).split("\0") if words else []


def _orbits(
    request: Request, options: argparse.Namespace, names: list[str], ends: Time
) -> list[TargetList]:
    path, magnitude = options.orbits.expanduser(), options.brighter_than
    if names and magnitude is None:
        found = read_named_orbits(path, names)
        # An unquoted "433 Eros" names it twice.
        return [TargetList(found[np.sort(np.unique(found.name, return_index=True)[1])])]
    if magnitude is not None and not names:
        return [TargetList(brighter_than(read_orbits(path), magnitude, ends, request.ephemeris))]
    if options.targets is not None and not names:  # the list may name some
        return []
    raise ValueError(
        "With --orbits, either name some of its objects, like 'C/1995 O1' or Ceres, or give "
        "--brighter-than MAG."
    )


def _describe(groups: list[SmallBody], calendar: str) -> str:
    if not groups:
        return "no object was chosen"
    epochs = (group.ravel().epoch for group in groups)
    days = np.concatenate([Instants(epoch).tdb.days for epoch in epochs])
    count = sum(group.size for group in groups)
    parts = [f"{count:,} object{'s' * (count > 1)}"]
    if len(days):
        texts = write_dates(Dates.from_days(np.sort(days)[[0, -1]]), calendar)
        parts.append(f"elements of {' to '.join(dict.fromkeys(text[:-3] for text in texts))} TDB")
    if len(days) < count:
        parts.append(f"{count - len(days):,} without an epoch, under the Sun alone")
    return ", ".join(parts)
