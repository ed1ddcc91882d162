"""Builds a Weir that needs no Python into `dist`, for this machine: a folder, npm packages and a .vsix."""

from __future__ import annotations

import argparse
import json
import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

import npm_packages
from environment import OLDEST_PYTHON, ROOT, run

DIST, WORK = ROOT / "dist", ROOT / "build" / "package"
PROGRAM = DIST / "weir"
WEIR = PROGRAM / ("weir.exe" if os.name == "nt" else "weir")
PYTHON = str(WORK / "venv" / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))
PIP = [PYTHON, "-m", "pip", "--disable-pip-version-check", "--quiet"]
PYINSTALLER = "pyinstaller==6.22.3"
FOUND_ERRORS = 1


def this_target() -> str:
    """As Node and VS Code name it. It is this Python's, which may be emulated."""
    system, _, rest = sysconfig.get_platform().partition("-")
    machine = os.uname().machine if sys.platform == "darwin" else rest  # which may say "universal2"
    cpu = {"x86_64": "x64", "amd64": "x64", "aarch64": "arm64"}.get(machine, machine)
    target = f"{sys.platform}-{cpu}"
    is_musl = system == "linux" and "musl" in (sysconfig.get_config_var("HOST_GNU_TYPE") or "")
    if target not in npm_packages.TARGETS or is_musl:
        sys.exit(f"Weir is packaged only for {', '.join(npm_packages.TARGETS)}, and on Linux for glibc.")
    return target


def must(title: str, command: list[str]) -> None:
    if not run(title, command):
        sys.exit("Weir could not be packaged. The cause is printed above.")


def freeze(wheel: Path | None) -> None:
    must("Create an environment", [sys.executable, "-m", "venv", str(WORK / "venv")])
    if wheel is None:
        must("Build the wheel", [*PIP, "wheel", "--no-deps", "--wheel-dir", str(DIST), str(ROOT)])
        wheel = next(DIST.glob("*.whl"))
    if wheel.name.endswith("-none-any.whl") and os.environ.get("WEIR_PURE", "0") in ("", "0"):
        sys.exit(
            "The wheel is not compiled: that needs a C compiler and Python's headers. WEIR_PURE=1 accepts it."
        )
    must("Install it beside PyInstaller", [*PIP, "install", str(wheel), PYINSTALLER])
    folders = ["--distpath", str(WORK / "frozen"), "--workpath", str(WORK / "pyinstaller")]
    spec = str(ROOT / "scripts" / "frozen" / "weir.spec")
    must("Freeze it", [PYTHON, "-I", "-m", "PyInstaller", "--log-level", "WARN", *folders, spec])
    shutil.copytree(WORK / "frozen" / "weir", PROGRAM)  # which follows links: npm and vsce would drop them
    shutil.move(PROGRAM / "_internal" / "licences", PROGRAM)
    for name in ("LICENSE", "NOTICE.md"):
        shutil.copy(ROOT / name, PROGRAM)


def try_out() -> str:
    """Uses the command and the server with no Python in reach. Returns the version."""
    with tempfile.TemporaryDirectory() as empty:
        env = {"PATH": empty, "WEIR_CACHE_DIR": empty, "SYSTEMROOT": os.environ.get("SYSTEMROOT", "")}

        def weir(*arguments: str, status: int, says: str, given: bytes = b"") -> str:
            done = subprocess.run([WEIR, *arguments], cwd=ROOT, env=env, input=given, capture_output=True)
            output = (done.stdout + done.stderr).decode(errors="replace")
            if done.returncode != status or says not in output or done.stderr:
                sys.exit(
                    f"{output}\nThe frozen `weir {arguments[0]}` does not work (status {done.returncode})."
                )
            return output

        weir("server", status=0, says="missing-property", given=_session())
        weir("check", "examples", "--no-cache", "--jobs", "2", status=FOUND_ERRORS, says="missing-property")
        return weir("--version", status=0, says="weir").split()[1]


def _session() -> bytes:
    document = {"uri": "untitled:a.js", "languageId": "javascript", "version": 1, "text": "(1).trim();"}
    messages: list[dict[str, object]] = [
        {"id": 1, "method": "initialize", "params": {"processId": None, "capabilities": {}}},
        {"method": "textDocument/didOpen", "params": {"textDocument": document}},
        {"id": 2, "method": "textDocument/diagnostic", "params": {"textDocument": document}},
        {"id": 3, "method": "shutdown"},
        {"method": "exit"},
    ]
    bodies = [json.dumps({"jsonrpc": "2.0", **each}).encode() for each in messages]
    return b"".join(b"Content-Length: %d\r\n\r\n%s" % (len(body), body) for body in bodies)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--wheel", type=Path, help="freeze this wheel instead of building one")
    wheel = parser.parse_args().wheel
    node, target = shutil.which("node"), this_target()
    if sys.version_info < OLDEST_PYTHON or node is None:
        sys.exit("Packaging needs Python 3.11 or later, and Node 20.19 or later on the PATH.")
    if wheel and not wheel.is_file():
        sys.exit(f"There is no wheel {wheel}.")
    with tempfile.TemporaryDirectory() as kept:
        wheel = wheel and Path(shutil.copy(wheel, kept))  # it may be the last build's, in dist
        for folder in (DIST, WORK):
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir(parents=True)
        freeze(wheel)
    version = try_out()
    name = f"weir-{version}-{target}"
    shutil.make_archive(str(DIST / name), "zip" if os.name == "nt" else "gztar", DIST, PROGRAM.name)
    npm_packages.write_all(PROGRAM, version, target, DIST)
    options = ["--server", str(PROGRAM), "--target", target, "--out", str(DIST / f"{name}.vsix")]
    must("Build the extension", [node, str(ROOT / "editors" / "vscode" / "package.mjs"), *options])
    for file in [WEIR, *sorted(DIST.glob("*.*")), *sorted(DIST.glob("registry/*"))]:
        print(
            f"{file.relative_to(ROOT)}" + (f" ({file.stat().st_size / 1e6:.1f} MB)" if file != WEIR else "")
        )


if __name__ == "__main__":
    main()
