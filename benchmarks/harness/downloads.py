"""What the benchmarks install on first use. Runs before any dependency is there."""

import hashlib
import os
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterable
from pathlib import Path

HOME = Path(__file__).resolve().parent.parent
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "weir-benchmarks"


class SetupError(Exception):
    """Something that a benchmark needs can't be had."""


def fingerprint(files: Iterable[Path]) -> str:
    return hashlib.sha256(b"\0".join(file.read_bytes() for file in sorted(files))).hexdigest()


def prepared(name: str, version: str, fill: Callable[[Path], None]) -> Path:
    """A folder of the cache, filled anew unless an earlier run finished filling it for this version."""
    folder = CACHE / name
    stamp = folder.with_name(f"{folder.name}.version")
    if not (folder.exists() and stamp.exists() and stamp.read_text() == version):
        print(f"Preparing {folder}", file=sys.stderr)
        stamp.unlink(missing_ok=True)
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        fill(folder)
        stamp.write_text(version)
    return folder


def run(command: list[str], cwd: Path) -> None:
    try:
        finished = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    except FileNotFoundError:
        raise SetupError(f"The benchmarks need {command[0]} on PATH.") from None
    if finished.returncode:
        raise SetupError(f"`{' '.join(command)}` failed:\n{finished.stderr[-2000:]}")


def npm_install(folder: Path) -> None:
    run(["npm", "install", "--ignore-scripts", "--no-package-lock", "--no-audit", "--no-fund"], folder)


def python_environment(name: str, requirements: list[str], inputs: Iterable[Path]) -> Path:
    """The programs of a virtual environment, which is made again when one of its inputs changes."""

    def fill(folder: Path) -> None:
        run([sys.executable, "-m", "venv", "."], folder)
        run([str(folder / "bin/pip"), "install", *requirements], folder)

    return prepared(name, sys.version + fingerprint(inputs), fill) / "bin"


def compiled_weir() -> Path:
    """This checkout, installed as a user would have it. An editable install is not compiled."""
    root = HOME.parent
    sources = [file for package in ("analysis", "cli", "lsp") for file in (root / package).rglob("*.py")]
    build = [root / "pyproject.toml", root / "hatch_build.py", root / "typings/package-lock.json"]
    return python_environment("weir", [str(root)], sources + build) / "weir"


def peers() -> Path:
    def fill(folder: Path) -> None:
        shutil.copytree(HOME / "peers", folder, dirs_exist_ok=True)
        npm_install(folder)

    return prepared("peers", fingerprint((HOME / "peers").iterdir()), fill)
