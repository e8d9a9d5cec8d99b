"""Where the `facit` command starts."""

import gc
import sys

from app.engine.workers import collect_seldom


def start() -> int:
    # Before the imports, which make much of a short command's garbage.
    collect_seldom()
    from app.cli.main import main

    status = main()
    # Python would go through every object once more as it leaves.
    gc.freeze()
    return status


if __name__ == "__main__":
    sys.exit(start())
