"""Installs Weir in `.venv` and checks the program in `examples`, which has bugs on purpose."""

from __future__ import annotations

import subprocess
import sys

from environment import BIN, ROOT, install

FOUND_ERRORS = 1


def main() -> int:
    install(".")
    print("==> weir check examples", flush=True)
    status = subprocess.run([str(BIN / "weir"), "check", "examples"], cwd=ROOT, check=False).returncode
    return 0 if status == FOUND_ERRORS else status


if __name__ == "__main__":
    sys.exit(main())
