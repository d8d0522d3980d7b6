"""A file that the command is asked to write."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from ..._bridge.files import check_destination, written_whole


class Destination:
    """A name that has been checked before any work is done. Its suffix names the format."""

    def __init__(self, path: Path, suffixes: Collection[str], overwrite: bool) -> None:
        self.name, self.suffix = str(path), path.suffix.lower()
        if self.suffix not in suffixes:
            *others, last = suffixes
            raise ValueError(
                f"Cannot tell the format of {path}: end its name in {', '.join(others)} or {last}."
            )
        self._path, self._overwrite = path.expanduser(), overwrite
        check_destination(self._path, overwrite)

    @contextmanager
    def open(self) -> Iterator[BinaryIO]:
        """Yield a file that takes the name only if the block succeeds."""
        try:
            with written_whole(self._path, self._overwrite) as scratch, scratch.open("wb") as file:
                yield file
        except OSError as error:
            if error.strerror is None or isinstance(error, BrokenPipeError):
                raise
            raise OSError(f"Cannot write {self.name}: {error.strerror}.") from None
