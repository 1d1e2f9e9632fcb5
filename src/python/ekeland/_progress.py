"""Shows how a long solve is going."""

import sys
import time

# A fit may call the solver a thousand times, and those solves should stay silent.
SILENT_SECONDS = 2.0
LOG_SECONDS = 10.0
COLUMNS = 79


class ProgressLine:
    """One line that is redrawn on a terminal or in a notebook, and a line now and then in a log."""

    def __init__(self) -> None:
        self._stream = sys.stderr
        self._is_redrawn = "ipykernel" in sys.modules or (self._stream and self._stream.isatty())
        self._next_time = time.monotonic() + SILENT_SECONDS
        self._shown = ""

    def update(self, line: str) -> None:
        if not self._stream or line in ("", self._shown) or time.monotonic() < self._next_time:
            return
        self._shown = line
        if self._is_redrawn:
            print(f"\r{line:{COLUMNS}.{COLUMNS}}", end="", file=self._stream, flush=True)
        else:
            print(line, file=self._stream, flush=True)
            self._next_time = time.monotonic() + LOG_SECONDS

    def clear(self) -> None:
        if self._is_redrawn and self._shown:
            print(f"\r{'':{COLUMNS}}\r", end="", file=self._stream, flush=True)
