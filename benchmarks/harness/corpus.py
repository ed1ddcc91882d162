"""Published packages as workspaces."""

import json
import shutil
import tarfile
import tempfile
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from .downloads import SetupError, npm_install, prepared, run

OWN_JSCONFIG = ".jsconfig.own"  # where a package's jsconfig.json waits, as each peer brings another


@dataclass(frozen=True)
class Project:
    name: str
    root: Path
    files: list[Path]
    driver: Path | None
    """A script that exercises the project. It stays outside the workspace."""
    typed_file: Path | None
    is_application: bool

    @property
    def main_file(self) -> Path:
        """The file that the speed measurements open and type in."""
        return self.typed_file or max(self.files, key=lambda file: file.stat().st_size)


def load(folder: Path, names: list[str]) -> list[Project]:
    """The named projects, or with no names all but the large and the extra ones."""
    entries = json.loads((folder / "projects.json").read_text())
    projects = []
    for name in names or [name for name, entry in entries.items() if not entry.keys() & {"large", "extra"}]:
        if name not in entries:
            raise SetupError(f"There is no project {name}. The projects are: {', '.join(entries)}.")
        entry = entries[name]
        package, kept = entry["package"], entry["sources"] + entry.get("keep", [])
        root = prepared(f"corpus/{name}", json.dumps([package, kept]), partial(_download, package, kept))
        script = (folder / f"{name}.mjs").resolve()
        driver = script if script.exists() else None
        typed = root / entry["type_in"] if "type_in" in entry else None
        files = _matching(root, entry["sources"])
        projects.append(Project(name, root, files, driver, typed, entry.get("application", False)))
    return projects


def _matching(root: Path, patterns: list[str]) -> list[Path]:
    return sorted({file for pattern in patterns for file in root.glob(pattern)})


def _download(package: str, patterns: list[str], root: Path) -> None:
    """Keeps the sources, the JSON beside them and the run-time dependencies; no build, no typings."""
    with tempfile.TemporaryDirectory() as scratch:
        run(["npm", "pack", package], Path(scratch))
        with tarfile.open(next(Path(scratch).glob("*.tgz"))) as archive:
            archive.extractall(scratch, filter="data")
        unpacked = Path(scratch, "package")
        data = [
            file for file in unpacked.rglob("*.json") if not any(w in file.name for w in ("config", "lock"))
        ]
        for file in _matching(unpacked, patterns) + data:
            kept = root / file.relative_to(unpacked)
            kept.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, kept)
    if (root / "jsconfig.json").exists():
        (root / "jsconfig.json").rename(root / OWN_JSCONFIG)
    manifest_file = root / "package.json"
    manifest = json.loads(manifest_file.read_text())
    manifest_file.write_text(json.dumps({"dependencies": manifest.get("dependencies", {})}))
    npm_install(root)
    manifest_file.write_text(json.dumps({**manifest, "devDependencies": {}, "peerDependencies": {}}))
