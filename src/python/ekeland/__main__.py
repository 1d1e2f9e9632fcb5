"""The `ekeland` command."""

import os
import signal
import sys

from . import _core


def main() -> int:
    # The program handles these itself, as it would without an interpreter.
    for number in (signal.SIGINT, signal.SIGPIPE):
        signal.signal(number, signal.SIG_DFL)
    return _core.run_program([os.fsencode(word) for word in sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
