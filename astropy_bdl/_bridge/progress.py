"""Progress on a terminal. astropy's bar takes over SIGWINCH, which only the main thread may do."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def progress(what: str, total: int, is_long: bool = True) -> Iterator[Callable[[int], None]]:
    """Yield a function that shows how much of a long job is done, if stderr is a terminal."""
    screen = sys.stderr
    is_open = not getattr(screen, "closed", False)
    if not (is_long and is_open and hasattr(screen, "isatty") and screen.isatty()):
        yield lambda _: None
        return
    try:
        yield lambda done: print(f"\r{what}: {done / total:4.0%}", end="", file=screen, flush=True)
    finally:
        print(file=screen)
