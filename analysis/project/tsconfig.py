"""What a jsconfig.json or tsconfig.json says about JavaScript files."""

import os
from typing import Any, Final

from analysis.project.export_maps import best_key
from analysis.project.files import first_file
from analysis.project.jsonc import as_object, as_string, as_strings, read_object
from analysis.project.paths import joined, upwards

CONFIG_FILES: Final[tuple[str, ...]] = ("jsconfig.json", "tsconfig.json")


class CompilerOptions:
    """The options of the nearest configuration at or above a folder, with those that it extends."""

    def __init__(self, folder: str) -> None:
        self.check_js = False
        self.base_url = ""
        self._paths: dict[str, Any] = {}
        self._paths_folder = ""
        self.looked_for: list[str] = []  # every file that `extends` could mean
        for path, options in self._chain(_nearest(folder))[::-1]:
            if "checkJs" in options:
                self.check_js = options["checkJs"] is True
            if "baseUrl" in options:
                self.base_url = joined(os.path.dirname(path), as_string(options["baseUrl"]))
            if "paths" in options:
                self._paths = as_object(options["paths"])
                self._paths_folder = os.path.dirname(path)

    @property
    def aliases(self) -> list[str]:
        return list(self._paths)

    def places_of(self, specifier: str) -> list[str]:
        """Where `paths` and `baseUrl` say to look for a bare specifier, in order."""
        key, starred = best_key(self._paths, specifier)
        base = self.base_url or self._paths_folder
        places = [joined(base, target.replace("*", starred)) for target in as_strings(self._paths.get(key))]
        return [*places, joined(self.base_url, specifier)] if self.base_url else places

    def _chain(self, first: str) -> list[tuple[str, dict[str, Any]]]:
        """Each file with its options, the one that prevails first."""
        chain: dict[str, dict[str, Any]] = {}
        pending = [first]
        while pending:
            path = pending.pop()
            if path and path not in chain:
                config = read_object(path)
                chain[path] = as_object(config.get("compilerOptions"))
                for name in as_strings(config.get("extends")):
                    meanings = _meanings(name, os.path.dirname(path))
                    self.looked_for += meanings
                    pending.append(first_file(meanings))
        return list(chain.items())


def _nearest(start: str) -> str:
    for folder in upwards(start):
        if os.path.basename(folder) == "node_modules":
            break
        found = first_file([os.path.join(folder, name) for name in CONFIG_FILES])
        if found:
            return found
    return ""


def _meanings(name: str, folder: str) -> list[str]:
    """The files that an `extends` could mean, in order."""
    bases = [folder] if name.startswith(".") else [joined(f, "node_modules") for f in upwards(folder)]
    return [joined(base, name + ending) for base in bases for ending in ("", ".json", "/tsconfig.json")]
