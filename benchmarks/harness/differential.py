"""Compares the evaluator of declared types with TypeScript, by the suites that the tests share."""

import shutil
import subprocess
from pathlib import Path

from .downloads import HOME, compiled_weir, fingerprint, npm_install, prepared

SUITES = HOME.parent / "tests/declarations/differential"


def run(python: str | None, options: list[str]) -> int:
    """`python` is one in which Weir is installed."""

    def fill(folder: Path) -> None:
        shutil.copy(SUITES / "package.json", folder)
        npm_install(folder)

    packages = prepared("typings", fingerprint([SUITES / "package.json"]), fill)
    program = Path(python).absolute() if python else compiled_weir().with_name("python")
    command = [str(program), "-m", SUITES.name, str(packages), *options]
    return subprocess.run(command, cwd=SUITES.parent, check=False).returncode
