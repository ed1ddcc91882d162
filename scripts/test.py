"""Runs every check in `.venv`: lint, types, tests, the compiled wheel and the VS Code extension."""

from __future__ import annotations

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from environment import PIP_INSTALL, PYTHON, ROOT, install, run

PYTEST = [PYTHON, "-m", "pytest", "--quiet", "--numprocesses", "auto", "--maxprocesses", "4"]
COMPILED_TESTS = [
    "tests/test_fixtures.py",
    "tests/declarations",
    "tests/published",
    "tests/workspace/test_memory.py",
    "tests/workspace/test_revision.py",
]
IS_COMPILED = (
    "from analysis.base.build_info import is_compiled; assert is_compiled(), 'the wheel is pure Python'"
)
CAN_COMPILE = "import sys, hatch_build; sys.exit(not hatch_build.can_compile())"


def check_wheel(required: bool) -> bool:
    """Tests run from a copy outside the checkout, so that they can only import the wheel."""
    if not required and subprocess.run([PYTHON, "-c", CAN_COMPILE], cwd=ROOT, check=False).returncode:
        print("==> SKIPPED the compiled wheel: it needs a C compiler, Python's headers and no WEIR_PURE")
        return True
    with tempfile.TemporaryDirectory(prefix="weir-wheel-") as scratch:
        site, work = Path(scratch, "site"), Path(scratch, "work")
        shutil.copytree(ROOT / "tests", work / "tests", ignore=shutil.ignore_patterns("__pycache__"))
        shutil.copy(ROOT / "pyproject.toml", work)
        env = {**os.environ, "PYTHONPATH": str(site)}
        build = [*PIP_INSTALL, "--no-deps", "--target", str(site), "."]
        as_under_pipx = {**os.environ, "PYTHONSAFEPATH": "1", "WEIR_UNOPTIMISED": "1"}
        return (
            run("Build and install the wheel", build, env=as_under_pipx)
            and run("Check that it is compiled", [PYTHON, "-c", IS_COMPILED], work, env)
            and run("Test the wheel", [*PYTEST, *COMPILED_TESTS], work, env)
        )


def check_extension() -> bool:
    npm, folder = shutil.which("npm"), ROOT / "editors" / "vscode"
    if npm is None:
        print("The extension can't be checked: npm is not on the PATH. Install Node.js 20 or later.")
        return False
    installed = run("Install the extension's packages", [npm, "ci", "--no-audit", "--no-fund"], folder)
    return installed and run("Check the extension", [npm, "run", "check"], folder)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--require-compiler", action="store_true", help="fail if the wheel can't be compiled")
    options = parser.parse_args()
    install(".[dev]")
    with ThreadPoolExecutor(1) as beside:  # much of a build keeps only one core busy
        wheel = beside.submit(check_wheel, options.require_compiler)
        passed = {
            "lint": run("Lint", [PYTHON, "-m", "ruff", "check", "."]),
            "format": run("Check formatting", [PYTHON, "-m", "ruff", "format", "--check", "."]),
            "types": run("Check types", [PYTHON, "-m", "mypy", "--strict"]),
            "tests": run("Test", PYTEST),
            "extension": check_extension(),
            "wheel": wheel.result(),
        }
    failed = [name for name, has_passed in passed.items() if not has_passed]
    print(f"Failed: {', '.join(failed)}." if failed else "No check failed.")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
