"""Finds the file that a path stands for, when its extension or its index may be left out."""

import os
from typing import Any, Final

from analysis.project.disk.files import TYPINGS_EXTENSIONS, is_typescript
from analysis.project.disk.jsonc import as_object, as_string, as_strings, read_object
from analysis.project.disk.paths import joined, upwards
from analysis.project.disk.snapshot import Snapshot
from analysis.project.resolution.searches import Searches
from analysis.project.settings.export_maps import best_key
from analysis.project.settings.versions import admits_typescript

_IMPLIED_BY_NODE: Final = [".js", ".json", ".node"]
_IMPLIED: Final = _IMPLIED_BY_NODE + [
    *(".mjs", ".cjs", ".jsx", ".ts", ".tsx", ".mts", ".cts", ".vue", ".svelte"),
    *(".coffee", ".hbs", ".gjs", ".gts", ".native.js", ".ios.js", ".android.js", ".web.js"),
]
_TYPINGS_FOR: Final = {".js": ".d.ts", ".jsx": ".d.ts", ".ts": ".d.ts", ".mjs": ".d.mts", ".cjs": ".d.cts"}
_WRITTEN_AS: Final = {".js": (".ts", ".tsx", ".jsx"), ".jsx": (".tsx",), ".mjs": (".mts",), ".cjs": (".cts",)}


class Lookup:
    """Each method gives an empty string where it finds nothing."""

    def __init__(self, snapshot: Snapshot) -> None:
        self._manifests: dict[str, dict[str, Any]] = {}
        self.searches = Searches(snapshot)

    def manifest(self, folder: str) -> dict[str, Any]:
        if folder not in self._manifests:
            self._manifests[folder] = read_object(os.path.join(folder, "package.json"))
        return self._manifests[folder]

    def installed(self, name: str, start: str) -> str:
        """The folder of the package that a file in `start` would get."""
        roots = [joined(folder, name) for folder in module_folders(start)]
        return next((root for root in roots if self.searches.is_folder(root)), "")

    def manifest_of_installed(self, name: str, start: str) -> dict[str, Any] | None:
        root = self.installed(name, start)
        return self.manifest(root) if root else None

    def code(self, path: str, is_require: bool) -> str:
        """Beside a.mjs and a/index.js, Node requires the folder, and a bundler imports the file."""
        as_node = self._as_node(path) if is_require else ""
        return as_node or self._code_file(path) or self.code_in(path)

    def code_in(self, folder: str) -> str:
        """Node reads `main`, and then looks for an index. Only bundlers know the other fields."""
        return (
            self._entry(folder, "main")
            or self._index(folder, _IMPLIED_BY_NODE)
            or self._entry(folder, "module")
            or self._entry(folder, "browser")
            or self._index(folder, _IMPLIED)
        )

    def with_suffix(self, path: str, suffix: str) -> str:
        """As `moduleSuffixes` has it: with `.ios`, "./a" and "./a.js" both mean a.ios.js."""
        stem, extension = os.path.splitext(path)
        paths = [path + suffix, os.path.join(path, "index" + suffix)]
        files = [each + ending for each in paths for ending in _IMPLIED + list(TYPINGS_EXTENSIONS)]
        return self._first_file(([stem + suffix + extension] if extension else []) + files)

    def typings(self, path: str) -> str:
        return self.typings_file(path) or self.typings_in(path)

    def typings_in(self, folder: str) -> str:
        manifest = self.manifest(folder)
        for entry in [*as_strings([manifest.get(field) for field in ("types", "typings", "main")]), "index"]:
            for path in self.for_typescript(folder, entry):
                found = self.typings_file(path) or self.typings_file(os.path.join(path, "index"))
                if found:
                    return found
        return ""

    def for_typescript(self, folder: str, entry: str) -> list[str]:
        """Where a package's `typesVersions` sends an entry, and last the entry itself."""
        entries = [entry]
        for versions, table in as_object(self.manifest(folder).get("typesVersions")).items():
            if admits_typescript(versions):
                key, starred = best_key(as_object(table), entry.removeprefix("./"))
                entries = [t.replace("*", starred) for t in as_strings(as_object(table).get(key))] + entries
                break
        return [joined(folder, entry) for entry in entries]

    def typings_file(self, path: str) -> str:
        """The typings at a path, or beside the JavaScript that it names."""
        stem, extension = os.path.splitext(path)
        if path.endswith(TYPINGS_EXTENSIONS):
            return self._first_file([path])
        beside = [stem + _TYPINGS_FOR[extension]] if extension in _TYPINGS_FOR else []
        itself = [path] if is_typescript(path) else []  # `"types": "src/index.ts"`
        return self._first_file(beside + [path + ending for ending in TYPINGS_EXTENSIONS] + itself)

    def typescript(self, path: str) -> str:
        """The TypeScript source that a path means to TypeScript."""
        stem, extension = os.path.splitext(path)
        paths = [path, *[stem + ending for ending in _WRITTEN_AS.get(extension, ())]]
        paths += [each + ending for each in (path, os.path.join(path, "index")) for ending in (".ts", ".tsx")]
        return self._first_file([each for each in paths if is_typescript(each)])

    def _first_file(self, paths: list[str]) -> str:
        for path in paths:
            if self.searches.is_file(path):
                return path
        return ""

    def _code_file(self, path: str) -> str:
        stem, extension = os.path.splitext(path)
        # TypeScript projects import "./a.js" to mean a.ts.
        rewritten = [stem + ending for ending in _WRITTEN_AS.get(extension, ())]
        return self._first_file([path] + [path + ending for ending in _IMPLIED] + rewritten)

    def _as_node(self, path: str) -> str:
        file = self._first_file([path] + [path + ending for ending in _IMPLIED_BY_NODE])
        return file or self._entry(path, "main") or self._index(path, _IMPLIED_BY_NODE)

    def _entry(self, folder: str, field: str) -> str:
        entry = as_string(self.manifest(folder).get(field))
        path = joined(folder, entry)
        return entry and (self._code_file(path) or self._index(path, _IMPLIED))

    def _index(self, folder: str, endings: list[str]) -> str:
        return self._first_file([os.path.join(folder, "index" + ending) for ending in endings])


def module_folders(start: str) -> list[str]:
    """The node_modules folders that Node searches from a folder, in order."""
    folders = [folder for folder in upwards(start) if os.path.basename(folder) != "node_modules"]
    return [os.path.join(folder, "node_modules") for folder in folders]
