"""What a jsconfig.json or tsconfig.json says about JavaScript files."""

import os
from typing import Any, Final

from analysis.base.patterns import lazy_pattern
from analysis.project.disk.files import first_file
from analysis.project.disk.jsonc import as_object, as_string, as_strings, read_object
from analysis.project.disk.paths import is_within, joined, upwards
from analysis.project.settings.export_maps import best_key, split_specifier, subpaths, targets

CONFIG_FILES: Final[tuple[str, ...]] = ("tsconfig.json", "jsconfig.json")  # as TypeScript prefers them
_ON_RESOLUTION: Final = frozenset(["baseUrl", "paths", "rootDirs", "moduleSuffixes"])
_CONDITIONS: Final = frozenset(["node", "require", "types"])
_CONFIG_DIR: Final = "${configDir}"
_FROM_WILDCARD: Final = lazy_pattern(r"[^/]*[*?].*")


class _Config:
    """One configuration, merged with those that it extends."""

    def __init__(self, path: str, looked_for: list[str]) -> None:
        self._folder = os.path.dirname(path)
        self.options: dict[str, Any] = {}  # the compiler's, and `files` and `include`
        self._written_in: dict[str, str] = {}  # for each option, the folder that it is relative to
        self.references: list[str] = []
        seen: set[str] = set()
        pending = [path]
        while pending:
            file = pending.pop()
            if file and file not in seen:
                seen.add(file)
                config, folder = read_object(file), os.path.dirname(file)
                self._inherit(config, folder)
                if file == path:
                    self.references = _referenced(config, folder)
                for name in as_strings(config.get("extends")):
                    meanings = _meanings(name, folder, looked_for)
                    looked_for += meanings
                    pending.append(first_file(meanings))

    def _inherit(self, config: dict[str, Any], folder: str) -> None:
        listed = {key: config[key] for key in ("files", "include") if key in config}
        for key, value in (as_object(config.get("compilerOptions")) | listed).items():
            if key not in self.options:
                self.options[key], self._written_in[key] = value, folder

    def bears_on_resolution(self) -> bool:
        return not _ON_RESOLUTION.isdisjoint(self.options)

    def place(self, option: str, written: str, base: str = "") -> str:
        """`${configDir}` is the folder of the configuration that extends, not of the one that says it."""
        if written.startswith(_CONFIG_DIR):
            return joined(self._folder, "./" + written.removeprefix(_CONFIG_DIR))
        return joined(base or self._written_in[option], written)

    def places(self, option: str) -> list[str]:
        return [self.place(option, each) for each in as_strings(self.options.get(option))]

    def may_include(self, folder: str) -> bool:
        if "files" not in self.options and "include" not in self.options:
            return is_within(folder, self._folder)
        patterns = as_strings(self.options.get("include"))
        places = self.places("files") + [self.place("include", _FROM_WILDCARD.sub("", p)) for p in patterns]
        return any(is_within(folder, os.path.dirname(p) if os.path.splitext(p)[1] else p) for p in places)


class CompilerOptions:
    """The options of the nearest configuration at or above a folder."""

    def __init__(self, folder: str) -> None:
        self.looked_for: list[str] = []  # every file that `extends` or `references` could mean
        configs = [_Config(path, self.looked_for) for path in _nearest(folder)]
        stated = [each.options["checkJs"] for each in configs if "checkJs" in each.options]
        self.check_js = bool(stated) and stated[0] is True
        self._config = self._resolving(configs, folder)
        options = self._config.options
        self.alters_resolution = self._config.bears_on_resolution()
        self.module_suffixes = as_strings(options.get("moduleSuffixes"))
        self._base_url = "".join(self._config.places("baseUrl")[:1])
        self._paths = as_object(options.get("paths"))
        self._root_dirs = self._config.places("rootDirs")

    @property
    def aliases(self) -> list[str]:
        return list(self._paths)

    def is_alias(self, specifier: str) -> bool:
        """Whether `paths` names it, and not just catches it as `baseUrl` catches everything."""
        return best_key(self._paths, specifier)[0] not in ("", "*")

    def places_of(self, specifier: str) -> list[str]:
        """Where `paths` and `baseUrl` say to look for a bare specifier, in order."""
        key, starred = best_key(self._paths, specifier)
        written = [target.replace("*", starred) for target in as_strings(self._paths.get(key))]
        places = [self._config.place("paths", each, self._base_url) for each in written]
        return [*places, joined(self._base_url, specifier)] if self._base_url else places

    def in_other_roots(self, path: str) -> list[str]:
        """`rootDirs` are one folder to a relative import."""
        holders = [root for root in self._root_dirs if is_within(path, root)]
        if not holders:
            return []
        own = max(holders, key=len)
        return [joined(root, os.path.relpath(path, own)) for root in self._root_dirs if root != own]

    def _resolving(self, configs: list[_Config], folder: str) -> _Config:
        """The first that says how to resolve. In Vite's templates that is one of the `references`."""
        for config in configs:
            if config.bears_on_resolution():
                return config
            self.looked_for += config.references
            for path in config.references:
                referenced = _Config(path, self.looked_for)
                if referenced.bears_on_resolution() and referenced.may_include(folder):
                    return referenced
        return _Config("", [])


def _nearest(start: str) -> list[str]:
    for folder in upwards(start):
        if os.path.basename(folder) == "node_modules":
            break
        paths = [os.path.join(folder, name) for name in CONFIG_FILES]
        found = [path for path in paths if os.path.isfile(path)]
        if found:
            return found
    return []


def _referenced(config: dict[str, Any], folder: str) -> list[str]:
    listed = config.get("references")
    names = [as_string(as_object(each).get("path")) for each in listed] if isinstance(listed, list) else []
    return [
        joined(folder, name if name.endswith(".json") else f"{name}/tsconfig.json") for name in names if name
    ]


def _meanings(name: str, start: str, looked_for: list[str]) -> list[str]:
    """The files that an `extends` could mean, in order."""
    endings = ("", ".json", "/tsconfig.json")
    if name.startswith("."):
        return [joined(start, name + ending) for ending in endings]
    package, subpath = split_specifier(name)
    meanings: list[str] = []
    for folder in upwards(start):
        modules = joined(folder, "node_modules")
        root = joined(modules, package)
        looked_for.append(joined(root, "package.json"))
        exports = subpaths(read_object(looked_for[-1]).get("exports"))
        meanings += [joined(root, target) for target in targets(exports, subpath, _CONDITIONS)]
        meanings += [joined(modules, name + ending) for ending in endings]
    return meanings
