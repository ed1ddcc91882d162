"""Finds the file that a path stands for, when its extension or its index may be left out."""

import os
from typing import Any, Final

from analysis.project.export_maps import best_key
from analysis.project.files import TYPINGS_EXTENSIONS
from analysis.project.jsonc import as_object, as_string, as_strings, read_object
from analysis.project.paths import joined, upwards
from analysis.project.searches import Searches
from analysis.project.snapshot import Snapshot

# Node's come first, then those that bundlers add.
_IMPLIED: Final = (
    *(".js", ".json", ".node", ".mjs", ".cjs", ".jsx", ".ts", ".tsx", ".mts", ".cts", ".vue", ".svelte"),
    *(".coffee", ".native.js", ".ios.js", ".android.js", ".web.js"),
)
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

    def code(self, path: str) -> str:
        return self._code_file(path) or self.code_in(path)

    def code_in(self, folder: str) -> str:
        for field in ("main", "module", "browser"):
            entry = as_string(self.manifest(folder).get(field))
            found = entry and (self._code_file(joined(folder, entry)) or self._index(joined(folder, entry)))
            if found:
                return found
        return self._index(folder)

    def typings(self, path: str) -> str:
        return self.typings_file(path) or self.typings_in(path)

    def typings_in(self, folder: str) -> str:
        manifest = self.manifest(folder)
        for entry in [*as_strings([manifest.get(field) for field in ("types", "typings", "main")]), "index"]:
            for path in self.for_latest_typescript(folder, entry):
                found = self.typings_file(path) or self.typings_file(os.path.join(path, "index"))
                if found:
                    return found
        return ""

    def for_latest_typescript(self, folder: str, entry: str) -> list[str]:
        """Where a package's `typesVersions` sends an entry, and last the entry itself."""
        entries = [entry]
        for versions, table in as_object(self.manifest(folder).get("typesVersions")).items():
            if versions.startswith(("*", ">")) and "<" not in versions:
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
        return self._first_file(beside + [path + ending for ending in TYPINGS_EXTENSIONS])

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

    def _index(self, folder: str) -> str:
        return self._first_file([os.path.join(folder, "index" + ending) for ending in _IMPLIED])


def module_folders(start: str) -> list[str]:
    """The node_modules folders that Node searches from a folder, in order."""
    folders = [folder for folder in upwards(start) if os.path.basename(folder) != "node_modules"]
    return [os.path.join(folder, "node_modules") for folder in folders]


def split_specifier(specifier: str) -> tuple[str, str]:
    """A package's name, and the subpath as `exports` spells it."""
    segments = specifier.split("/")
    length = 2 if specifier.startswith("@") else 1
    return "/".join(segments[:length]), "/".join([".", *segments[length:]])
