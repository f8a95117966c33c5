"""A progress bar for terminals and notebooks."""

import sys
import time
from collections.abc import Callable

Reporter = Callable[[int, int, int], object]

WIDTH = 30
SECONDS_BETWEEN_DRAWINGS = 0.1


class Bar:
    """Draws on standard error. Work that ends before the first report draws nothing."""

    def __init__(self) -> None:
        self.start: float | None = None
        self.drawn = -SECONDS_BETWEEN_DRAWINGS

    def __call__(self, done: int, tasks: int, work: int) -> None:
        now, finished = time.monotonic(), done == tasks
        if self.start is None:
            if finished:
                return
            self.start = now
        elapsed = now - self.start
        if not finished and elapsed - self.drawn < SECONDS_BETWEEN_DRAWINGS:
            return
        self.drawn = elapsed
        line = f"{work:,} steps of search, {elapsed:.1f} s"
        # How far a single search has to go is not known.
        if tasks > 1:
            line = f"[{'#' * (WIDTH * done // tasks):<{WIDTH}}] {done:,}/{tasks:,}, {line}"
        print("\r" + line, end="\n" if finished else "", file=sys.stderr, flush=True)


def reporter(progress: bool | Reporter) -> Reporter | None:
    if isinstance(progress, bool):
        return Bar() if progress else None
    if not callable(progress):
        raise TypeError("progress must be True, False or a function")
    return progress
