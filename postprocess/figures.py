#!/usr/bin/env python3
"""Draws figures and tables from the output folders of ekeland; try --help."""

import sys

from ekeland_post.launch import require_matplotlib

if __name__ == "__main__":
    require_matplotlib()
    from ekeland_post.commands import main

    sys.exit(main(sys.argv[1:]))
