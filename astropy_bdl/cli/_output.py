"""A table of places, on the screen or in a file."""

from pathlib import Path

import astropy.units as u
from astropy.table import Table, vstack

from .._bridge.files import written_whole
from ._ephemeris import Request

_FORMATS = {".ecsv": "ascii.ecsv", ".csv": "ascii.csv", ".fits": "fits", ".fit": "fits"}


def print_table(request: Request) -> None:
    """Print the rows as they are computed."""
    template = ""
    for table in request:
        del table["jd_tt"]
        if not template:
            for key, value in request.description.items():
                print(f"# {key}: {value}")
            body_width = max(map(len, ["body", *request.bodies]))
            # A year with a minus sign can be a character wider than the first.
            template = f"{{:{body_width}}} {{:>{len(table['time'][0]) + 1}}}"
            numbers = table.columns[2:].values()
            titles = (f"{column.name} ({column.unit})".rjust(15) for column in numbers)
            print(template.format("body", "time") + "".join(titles))
            template += "".join("{:15.9f}" if c.unit == u.au else "{:15.6f}" for c in numbers)
        print("\n".join(map(template.format, *(column.tolist() for column in table.itercols()))))


def write_table(request: Request, path: Path, overwrite: bool) -> None:
    """Write the rows in the format that the file's suffix names."""
    if (file_format := _FORMATS.get(path.suffix.lower())) is None:
        raise ValueError(f"Cannot tell the format of {path}: end its name in .ecsv, .csv or .fits.")
    with written_whole(path.expanduser(), overwrite) as scratch:
        table: Table = vstack(list(request))
        table.meta.update(request.description)
        if file_format == "ascii.csv":  # which has no other place for units
            for column in list(table.itercols()):
                if column.unit in (u.deg, u.au):
                    column.name = f"{column.name}_{column.unit}".lower()
        table.write(scratch, format=file_format)
    print(f"Wrote {path}: {len(table):,} rows, {table.meta['time']}")
