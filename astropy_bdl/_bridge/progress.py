"""Progress on a terminal. astropy's bar takes over SIGWINCH, which only the main thread may do."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def progress(what: str, total: int) -> Iterator[Callable[[int], None]]:
    """Yield a function that shows how much is done, if the standard error is a terminal."""
    screen = sys.stderr
    if getattr(screen, "closed", False) or not (hasattr(screen, "isatty") and screen.isatty()):
        yield lambda _: None
        return
    try:
        yield lambda done: print(f"\r{what}: {done / total:4.0%}", end="", file=screen, flush=True)
    finally:
        print(file=screen)
