"""Files that are read through a cache, or written whole or not at all."""

import os
import secrets
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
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
def _private_file(folder: Path | None) -> Iterator[Path]:
    """Yield a new name that only this user can reach, in `folder` or the temporary one."""
    prefix, suffix = SCRATCH_PATTERN.split("*")
    with tempfile.TemporaryDirectory(suffix, prefix, folder) as private:
        yield Path(private, "output")


def _copy_access(source: Path, target: Path) -> None:
    """Copy the owner, the group, the mode and any access list, as far as this user may."""
    status = source.stat()
    if hasattr(os, "chown"):
        for owner in ((-1, status.st_gid), (status.st_uid, -1)):
            with suppress(OSError):
                os.chown(target, *owner)
    with suppress(OSError):  # some file systems have no modes
        shutil.copystat(source, target)
        os.utime(target)


@contextmanager
def written_whole(path: Path, overwrite: bool) -> Iterator[Path]:
    """Yield a file to write, which becomes `path` only if the block succeeds.

    A file that is replaced keeps its permissions. A pipe or a device stays, and gets the content.
    """
    check_destination(path, overwrite)
    if path.exists() and not path.is_file():
        with _private_file(None) as scratch:
            yield scratch
            with scratch.open("rb") as content, path.open("wb") as stream:
                shutil.copyfileobj(content, stream)
        return
    path = path.resolve()  # write through a link
    if not os.access(path.parent, os.W_OK):
        raise PermissionError(f"You may not write in the folder {path.parent}: choose another.")
    with (_private_file if path.exists() else scratch_file)(path.parent) as scratch:
        yield scratch
        check_destination(path, overwrite)
        if path.exists():
            _copy_access(path, scratch)
        scratch.replace(path)
