"""Weir's npm packages.

As with esbuild, npm picks one for the platform from a launcher's optional dependencies.
"""

from __future__ import annotations

import io
import json
import tarfile
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
TARGETS = ("darwin-arm64", "darwin-x64", "linux-arm64", "linux-x64", "win32-x64")

Files = dict[str, Path | dict[str, Any]]
"""By their paths in a package: a file or folder to copy, or a value to write as JSON."""


def write_all(program: Path, version: str, target: str, folder: Path) -> None:
    """Two packages for a registry, and one file that holds both and installs without any."""
    manifest = json.loads((ROOT / "npm" / "package.json").read_text(encoding="utf-8")) | {"version": version}
    del manifest["private"]  # keeps the template from being published
    name = manifest["name"]
    native = _native(program, manifest, target)
    choices = {"optionalDependencies": {f"{name}-{each}": version for each in TARGETS}}
    _pack(folder / "registry" / f"{name}-{target}-{version}.tgz", native)
    _pack(folder / "registry" / f"{name}-{version}.tgz", _launcher(manifest | choices))
    bundling = {"dependencies": {f"{name}-{target}": version}, "bundleDependencies": True}
    bundled = {f"node_modules/{name}-{target}/{path}": content for path, content in native.items()}
    _pack(folder / f"{name}-{version}-{target}.tgz", _launcher(manifest | bundling | _fit(target)) | bundled)


def _launcher(manifest: dict[str, Any]) -> Files:
    own = {name: ROOT / "npm" / name for name in ("bin", "README.md")}
    shared = {name: ROOT / name for name in ("LICENSE", "weir.schema.json")}
    return {"package.json": manifest, **own, **shared}


def _native(program: Path, launcher: dict[str, Any], target: str) -> Files:
    manifest = {
        "name": f"{launcher['name']}-{target}",
        "version": launcher["version"],
        "description": f"Weir for {target}. Install {launcher['name']}, which runs it.",
        "license": launcher["license"],
        "preferUnplugged": True,  # Yarn would keep it in a zip file, where it can't run
    }
    return {
        "package.json": manifest | _fit(target),
        **{each.name: each for each in sorted(program.iterdir())},
    }


def _fit(target: str) -> dict[str, Any]:
    system, cpu = target.split("-")
    return {"os": [system], "cpu": [cpu]} | ({"libc": ["glibc"]} if system == "linux" else {})


def _pack(path: Path, files: Files) -> None:
    """Not `npm pack`, which leaves out files by their names."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with tarfile.open(path, "w:gz", compresslevel=6, dereference=True) as archive:
        for name, content in files.items():
            if isinstance(content, Path):
                archive.add(content, f"package/{name}", filter=_anonymous)
            else:
                data, entry = json.dumps(content, indent=2).encode(), tarfile.TarInfo(f"package/{name}")
                entry.size = len(data)
                archive.addfile(entry, io.BytesIO(data))


def _anonymous(entry: tarfile.TarInfo) -> tarfile.TarInfo:
    entry.uid, entry.gid, entry.uname, entry.gname = 0, 0, "", ""
    return entry
