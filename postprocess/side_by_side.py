#!/usr/bin/env python3
"""Shows the solution of an ekeland run beside its error, with ParaView; try --help."""

import sys
from pathlib import Path

if __name__ == "__main__":
    # Unlike Python, pvpython and pvbatch need not look for modules beside their script.
    sys.path.insert(0, str(Path(__file__).resolve().parent))
    from ekeland_post.render_command import main

    # An exit from within the script would skip the shutdown of pvbatch.
    if status := main(sys.argv[1:]):
        sys.exit(status)
