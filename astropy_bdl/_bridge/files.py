"""Files that are read through a cache, or written whole or not at all."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

PathLike = str | os.PathLike[str]
Stamp = tuple[Path, int, int]
SCRATCH_PATTERN = ".astropy_bdl-*.part"


def stamp(path: Path) -> Stamp:
    """Return a cache key that changes when the file does."""
    status = path.stat()
    return path.resolve(), status.st_mtime_ns, status.st_size


def check_destination(path: Path, overwrite: bool) -> None:
    """Refuse, before any work is done, a path that cannot or must not be written."""
    if path.is_dir():
        raise IsADirectoryError(f"{path} is a folder: give the name of a file.")
    if not path.parent.is_dir():
        raise FileNotFoundError(f"The folder {path.parent} does not exist: create it first.")
    if path.exists() and not overwrite:
        raise FileExistsError(
            f"{path} exists: choose another name, or pass overwrite=True or --overwrite."
        )


@contextmanager
def scratch_file(folder: Path) -> Iterator[Path]:
    """Yield a new name in `folder`, and delete whatever is left under it."""
    path = folder / SCRATCH_PATTERN.replace("*", secrets.token_hex(8))
    try:
        yield path
    finally:
        if path.exists():
            path.unlink()


@contextmanager
def written_whole(path: Path, overwrite: bool) -> Iterator[Path]:
    """Yield a file to write, which becomes `path` only if the block succeeds."""
    check_destination(path, overwrite)
    path = path.resolve()  # write through a link
    with scratch_file(path.parent) as scratch:
        yield scratch
        check_destination(path, overwrite)
        scratch.replace(path)
