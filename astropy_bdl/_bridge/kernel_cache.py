"""Kernels kept between sessions.

A file's name is its key followed by the digest of its content. It gets that name only when whole,
and is checked against it before each use, so processes need no lock.
"""

import atexit
import hashlib
import os
import shutil
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path

from astropy.config import get_cache_dir
from astropy.utils.data import CacheMissingWarning

from .checks import warn
from .files import SCRATCH_PATTERN, scratch_file

_ABANDONED_AFTER_SECONDS = 3600


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:16]


@cache
def coefficients_digest() -> str:
    """Return a key that changes with any coefficient, or with the code that sums them."""
    package = Path(__file__).parents[1]
    paths = (path for name in ("core", "tables") for path in (package / name).rglob("*.*"))
    files = sorted(path for path in paths if path.suffix != ".pyc")
    return hashlib.sha256("".join(map(_digest, files)).encode()).hexdigest()[:12]


@cache
def _temporary_folder() -> Path:
    folder, owner = Path(tempfile.mkdtemp(prefix="astropy_bdl-")), os.getpid()

    @atexit.register
    def remove() -> None:
        if os.getpid() == owner:  # not in a forked worker
            shutil.rmtree(folder, ignore_errors=True)

    return folder


def cached_kernel(key: str, write: Callable[[Path], None]) -> Path:
    """Return a sound kernel with this key, calling `write` to make one if there is none."""
    try:
        return _find_or_write(Path(get_cache_dir()).absolute() / "astropy_bdl", key, write)
    except OSError as error:
        path = _find_or_write(_temporary_folder(), key, write)
        message = (
            f"astropy's cache cannot hold the kernel ({error}), so each session will build it."
        )
        warn(message, CacheMissingWarning)
        return path


def _find_or_write(folder: Path, key: str, write: Callable[[Path], None]) -> Path:
    for path in sorted(folder.glob(f"{key}-*.bsp")):
        with suppress(OSError):
            if path.name == f"{key}-{_digest(path)}.bsp":
                return path
            path.unlink()
    folder.mkdir(parents=True, exist_ok=True)
    for leftover in folder.glob(SCRATCH_PATTERN):
        with suppress(OSError):
            if time.time() - leftover.stat().st_mtime > _ABANDONED_AFTER_SECONDS:
                leftover.unlink()
    with scratch_file(folder) as scratch:
        write(scratch)
        return scratch.replace(folder / f"{key}-{_digest(scratch)}.bsp")
