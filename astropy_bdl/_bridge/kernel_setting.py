"""astropy's one setting of the ephemeris, kept sound under threads, forks and changing files.

astropy holds one kernel open. It reads each segment's directory on first use, through a file offset
that forks share; and whenever the setting has changed it opens the kernel again, by name.
"""

import itertools
import os
import threading
from collections.abc import Callable
from contextlib import AbstractContextManager
from pathlib import Path
from weakref import WeakValueDictionary

from astropy.coordinates import solar_system_ephemeris

from .files import written_whole
from .kernel_cache import cached_kernel

_lock = threading.RLock()
_unfinished: WeakValueDictionary[int, "KernelInUse"] = WeakValueDictionary()
_numbers = itertools.count()


class _Name(solar_system_ephemeris):
    """A view of astropy's setting that opens nothing."""

    @classmethod
    def validate(cls, value: str | None) -> str | None:
        return value


class _CachedPath(str):
    """The path of a cached kernel, which puts the file back if it has been deleted."""

    write: Callable[[Path], None]

    def lower(self) -> str:
        # astropy calls this just before it opens a kernel, and takes a missing file for a URL.
        with _lock:
            if not (path := Path(self)).exists():
                path.parent.mkdir(parents=True, exist_ok=True)
                with written_whole(path, overwrite=True) as scratch:
                    self.write(scratch)
        return super().lower()

    def __reduce__(self) -> tuple[type[str], tuple[str]]:
        return str, (str(self),)


def _close() -> None:
    solar_system_ephemeris.get_kernel("builtin")


def _map_segments() -> None:
    """Do all the reading of a cached kernel now, so that threads and forks share only memory."""
    if isinstance(_Name.get(), _CachedPath):
        for segment in solar_system_ephemeris.kernel.segments:
            segment.load_array()


class KernelInUse(AbstractContextManager[None]):
    """Sets astropy's ephemeris to a cached kernel at once, and restores it on leaving a block."""

    def __init__(self, key: str, write: Callable[[Path], None]) -> None:
        with _lock:
            path = _CachedPath(cached_kernel(key, write))
            path.write = write
            # Other threads may be reading, so close the file only if it has been rebuilt.
            file = solar_system_ephemeris.get_kernel(path).daf.file
            if not os.path.samestat(os.fstat(file.fileno()), Path(path).stat()):
                _close()
            self._earlier = solar_system_ephemeris.set(path)
            _map_segments()
            self._number, self._thread = next(_numbers), threading.get_ident()
            _unfinished[self._number] = self

    def __enter__(self) -> None:
        pass

    def __exit__(self, *exception: object) -> None:
        with _lock:
            _unfinished.pop(self._number, None)
            for number, later in _unfinished.items():
                if number > self._number and later._thread != self._thread:
                    later._earlier = self._earlier  # that block is still running, and will restore
                    return
            self._earlier.__exit__(None, None, None)
            _map_segments()


def forget(path: Path) -> None:
    """Make sure that astropy does not go on reading a file that `path` has replaced."""
    with _lock:
        name = _Name.get()
        if name and Path(name).is_file() and not path.samefile(name):
            solar_system_ephemeris.get_kernel(name)  # this closes any other, and spares its readers
        else:
            _close()
        _map_segments()


def _before_fork() -> None:
    _lock.acquire()
    _map_segments()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_before_fork, after_in_parent=_lock.release, after_in_child=_lock.release
    )
