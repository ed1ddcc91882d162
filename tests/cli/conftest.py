import gc
import logging
import os
import subprocess
import sys
from pathlib import Path

import pytest

from cli import places
from cli.main import main

ROOT = Path(__file__).parents[2]


@pytest.fixture
def weir(tmp_path):
    """Runs the command in a folder that holds the given files."""
    project = tmp_path / "project"
    project.mkdir()

    def weir(*arguments, files=None, program=("-m", "cli"), env=None, **streams):
        for name, content in (files or {}).items():
            (project / name).write_bytes(content.encode() if isinstance(content, str) else content)
        inherited = {name: value for name, value in os.environ.items() if not name.endswith("_COLOR")}
        own = {"PYTHONPATH": str(ROOT), "PYTHONUTF8": "1", "WEIR_CACHE_DIR": str(tmp_path / "cache")}
        return subprocess.run(
            [sys.executable, *program, *arguments],
            cwd=project,
            env=inherited | own | {"TERM": "xterm"} | (env or {}),
            encoding="utf-8",
            timeout=120,
            **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams,
        )

    return weir


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Runs a command in this process, which is far quicker, in a folder that holds the given files."""
    project = tmp_path / "project"
    project.mkdir(exist_ok=True)
    monkeypatch.chdir(project)
    monkeypatch.setenv("WEIR_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setenv("NO_COLOR", "1")
    monkeypatch.setattr(logging.getLogger("weir"), "handlers", [*logging.getLogger("weir").handlers])
    monkeypatch.setattr(gc, "freeze", lambda: None)

    def command(*arguments, files=None):
        for name, content in (files or {}).items():
            (project / name).parent.mkdir(parents=True, exist_ok=True)
            (project / name).write_bytes(content.encode() if isinstance(content, str) else content)
        monkeypatch.setattr(sys, "argv", ["weir", *arguments])
        places._lines_of.cache_clear()
        places.shortened.cache_clear()
        return subprocess.CompletedProcess(arguments, main(), *capsys.readouterr())

    return command


@pytest.fixture
def check(command):
    return lambda *arguments, files=None: command("check", *arguments, files=files)
