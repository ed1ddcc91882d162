"""Runs the benchmarks in a virtual environment of their own. `--help` lists them."""

import os
import subprocess
import sys

from harness.downloads import HOME, SetupError, python_environment


def main() -> int:
    requirements = HOME / "requirements.txt"
    try:
        programs = python_environment("harness", ["-r", str(requirements)], [requirements])
    except SetupError as error:
        print(error, file=sys.stderr)
        return 2
    command = [str(programs / "python"), "-m", "harness", *sys.argv[1:]]
    return subprocess.run(command, env={**os.environ, "PYTHONPATH": str(HOME)}).returncode


if __name__ == "__main__":
    sys.exit(main())
