"""The virtual environment, `.venv`, that the scripts set up for themselves."""

from __future__ import annotations

import os
import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(BIN / ("python.exe" if os.name == "nt" else "python"))
PIP_INSTALL = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
OLDEST_PYTHON = (3, 11)


def install(requirement: str) -> None:
    """Installs the checkout as editable, which also fetches the typings, and puts `weir` on the PATH."""
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"Weir needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    has_pip = any(BIN.glob("pip*")) and Path(PYTHON).exists()
    if not has_pip and not run("Create .venv", [sys.executable, "-m", "venv", str(VENV)]):
        sys.exit("The virtual environment could not be created. The cause is printed above.")
    if not run("Install Weir in .venv", [*PIP_INSTALL, "--editable", requirement]):
        sys.exit("Weir could not be installed. The cause is printed above.")
    os.environ["PATH"] = f"{BIN}{os.pathsep}{os.environ.get('PATH', '')}"


def run(title: str, command: list[str], folder: Path = ROOT, env: dict[str, str] | None = None) -> bool:
    """Returns whether the command succeeded."""
    print(f"==> {title}", flush=True)
    started = time.monotonic()
    status = subprocess.run(command, cwd=folder, env=env, check=False).returncode
    print(f"    {title}: {'FAILED' if status else 'done'} in {time.monotonic() - started:.0f} s", flush=True)
    return status == 0
