"""Which package a file belongs to, and what is known of that package."""

from __future__ import annotations

import os
import re
from typing import Any, Final

from analysis.project.disk.files import (
    CHECKED_EXTENSIONS,
    EXCLUDE_FILE,
    IGNORE_FILE,
    TYPINGS_EXTENSIONS,
    entries_of,
    find_files,
    is_built_page,
    is_ignored,
)
from analysis.project.disk.jsonc import as_object, as_string, read_object
from analysis.project.disk.paths import folder_of, in_node_modules, is_within, upwards
from analysis.project.disk.reading import Unreadable, read_source
from analysis.project.disk.snapshot import Snapshot
from analysis.project.linters import LINT_FILES, LintSettings
from analysis.project.settings import aliases, amd
from analysis.project.settings.aliases import Alias, is_bundler_file
from analysis.project.settings.tsconfig import CONFIG_FILES, CompilerOptions
from analysis.project.settings.weir_json import SETTINGS_FILE

_DEPENDENCY_KINDS: Final = ("dependencies", "devDependencies", "peerDependencies", "optionalDependencies")
_CONFIGURATION: Final = frozenset(["package.json", IGNORE_FILE, *CONFIG_FILES, *LINT_FILES])
_MODULE_SYNTAX: Final = re.compile(r"(?:\A|[\r\n])(?:import|export)\b")
_AUGMENTATION: Final = re.compile(r"""\bdeclare\s+(?:global\b|module\s+["'])""")


class Package:
    def __init__(self, root: str, is_loose: bool, outer: Package | None, snapshot: Snapshot) -> None:
        self._snapshot = snapshot
        self.root = root  # empty for unsaved files
        self._is_loose = is_loose  # just a folder in which a file was opened
        self.outer = outer  # the package around this one, as in a monorepo
        self.manifest: dict[str, Any] = read_object(os.path.join(root, "package.json")) if root else {}
        self.name = as_string(self.manifest.get("name"))
        self.is_module: bool = self.manifest.get("type") == "module"
        self.dependencies: frozenset[str] = frozenset(
            [name for kind in _DEPENDENCY_KINDS for name in as_object(self.manifest.get(kind))]
        )
        self.is_dependency = in_node_modules(root)
        self._listing: dict[str, None] | None = None  # its sources and typings, sorted
        self._sources: list[str] | None = None
        self._ambient: list[str] | None = None
        self._options: dict[str, CompilerOptions] = {}
        self._lint: dict[str, LintSettings] = {}
        self._bundler_aliases: dict[str, list[Alias]] = {}  # by the folder that they are configured in
        self._aliases_in_code: dict[str, list[Alias]] = {}  # by the source file that was read for them

    def range_of(self, dependency: str) -> str:
        """The versions that package.json asks for, or nothing."""
        ranges = [as_object(self.manifest.get(kind)).get(dependency) for kind in _DEPENDENCY_KINDS]
        return next((each for each in ranges if isinstance(each, str)), "")

    def files(self) -> list[str]:
        """Its sources, pages and components, sorted, without those of packages inside it."""
        if self._sources is None:
            self._sources = [path for path in self._list() if self.has(path)]
        return self._sources

    def has(self, path: str) -> bool:
        return (
            path in self._list() and path.endswith(CHECKED_EXTENSIONS) and not is_built_page(path, self.root)
        )

    def ignores(self, path: str) -> bool:
        return not self.has(path) and (is_built_page(path, self.root) or is_ignored(path, self.root))

    def list_again(self) -> list[str]:
        """The sources and typings that have come or gone since it was last listed."""
        if self._listing is None:
            return []
        before = set(self._listing)
        self._listing = self._sources = None
        return sorted(before ^ set(self._list()))

    def ambient_typings(self) -> list[str]:
        """Its .d.ts files that declare globals or other modules. An installed package's don't count."""
        if self._ambient is None:
            own = [] if self.is_dependency else list(self._list())
            self._ambient = [path for path in own if path.endswith(TYPINGS_EXTENSIONS) and _is_ambient(path)]
        return self._ambient

    @property
    def check_js(self) -> bool:
        return self.compiler_options(self.root).check_js

    def compiler_options(self, folder: str) -> CompilerOptions:
        if folder not in self._options:
            self._options[folder] = CompilerOptions(folder)
            self._snapshot.add_files(self._options[folder].looked_for)
        return self._options[folder]

    def aliases(self, start: str) -> list[Alias]:
        """Those that apply in one of its folders, the nearest first. An installed package's were built in."""
        if self.is_dependency or not self.root:
            return []
        found: list[Alias] = []
        for folder in self.folders_from(start):
            if folder not in self._bundler_aliases:
                for searched in aliases.folders_searched(folder, folder == self.root):
                    self._snapshot.add_folder(searched)
                    self._snapshot.add_files(
                        [e.path for e in entries_of(searched) if is_bundler_file(e.path)]
                    )
                self._bundler_aliases[folder] = aliases.of_bundlers(folder, folder == self.root)
            found += self._bundler_aliases[folder]
        if "module-alias" in self.dependencies:
            for path in aliases.entry_files(self.root, self.manifest):
                found += self._read_aliases(path)
        return found + aliases.of_manifest(self.root, self.manifest, self.dependencies)

    def amd_aliases(self, start: str) -> list[Alias]:
        paths = [path for folder in self.folders_from(start) for path in amd.configuration_files(folder)]
        return [each for path in paths for each in self._read_aliases(path)]

    def _read_aliases(self, path: str) -> list[Alias]:
        if path not in self._aliases_in_code:
            self._snapshot.add_files([path])
            self._aliases_in_code[path] = amd.configured_in(path) + aliases.of_entry_file(path, self.root)
        return self._aliases_in_code[path]

    def folders_from(self, start: str) -> list[str]:
        """One of its folders, and those above it up to its root."""
        return [folder for folder in upwards(start) if is_within(folder, self.root)]

    def may_extend(self, changed: str) -> bool:
        """Whether its compiler options or aliases may come from this file, or from one in this folder."""
        if is_bundler_file(changed) or any(is_within(path, changed) for path in self._aliases_in_code):
            return True
        return any(is_within(path, changed) for each in self._options.values() for path in each.looked_for)

    def has_listed_within(self, folder: str) -> bool:
        opening = os.path.join(folder, "")
        return any(path.startswith(opening) for path in self._listing or {})

    def lint_settings(self, start: str) -> list[LintSettings]:
        """Those that apply in one of its folders: linters also look in the folders above."""
        manifests = {package.root: package.manifest for package in self.with_outer()}
        outermost = list(manifests)[-1]
        folders = [folder for folder in upwards(start) if is_within(folder, outermost)]
        for folder in folders:
            if folder not in self._lint:
                self._lint[folder] = LintSettings(folder, manifests.get(folder, {}))
        return [self._lint[folder] for folder in folders]

    def with_outer(self) -> list[Package]:
        packages = [self]
        while (outer := packages[-1].outer) is not None:
            packages.append(outer)
        return packages

    def find(self, extensions: tuple[str, ...]) -> list[str]:
        """Its files of some kind besides sources, as they are on the disk now."""
        paths = self._search(extensions)
        self._snapshot.add_files(paths)
        return paths

    def _search(self, extensions: tuple[str, ...]) -> list[str]:
        paths = find_files(self.root, extensions, into_folders=not self._is_loose, into_packages=False)
        for start in {os.path.dirname(path) for path in paths}:
            for folder in upwards(start):
                if is_within(folder, self.root):
                    self._snapshot.add_folder(folder)
        return paths

    def _list(self) -> dict[str, None]:
        if self._listing is None:
            self._listing = dict.fromkeys(self._search(CHECKED_EXTENSIONS + TYPINGS_EXTENSIONS))
        return self._listing


class Packages:
    """Call `clear` when `folders` changes, or a path that they rest on."""

    def __init__(self, folders: list[str] | None = None) -> None:
        self.folders: list[str] = folders if folders is not None else []
        self.snapshot = Snapshot()
        self._by_folder: dict[str, Package] = {}
        self._by_root: dict[str, Package] = {}

    def of(self, path: str) -> Package:
        folder = folder_of(path)
        if folder not in self._by_folder:
            self._by_folder[folder] = self._find(folder)
        return self._by_folder[folder]

    def rest_on(self, changed: str) -> bool:
        """Whether it configures packages, or is a folder with files that they know."""
        packages = list(self._by_root.values())
        if os.path.basename(changed) in _CONFIGURATION or changed.endswith(EXCLUDE_FILE):
            return True
        if any(each.may_extend(changed) for each in packages):
            return True
        return not os.path.isfile(changed) and (
            any(is_within(folder, changed) for folder in self._by_folder)
            or any(each.has_listed_within(changed) for each in packages)
        )

    def clear(self) -> None:
        self.snapshot.clear()
        self._by_folder.clear()
        self._by_root.clear()

    def _find(self, start: str) -> Package:
        if self.snapshot.is_kept:
            names = [SETTINGS_FILE, EXCLUDE_FILE, *_CONFIGURATION]
            self.snapshot.add_files(
                [os.path.join(folder, name) for folder in upwards(start) for name in names]
            )
        package: Package | None = None
        for root in _package_roots(start)[::-1]:
            package = self._at(root, False, package)
        if package is not None:
            return package
        holders = [folder for folder in self.folders if is_within(start, folder)]
        return self._at(max(holders, key=len), False, None) if holders else self._at(start, True, None)

    def _at(self, root: str, is_loose: bool, outer: Package | None) -> Package:
        if root not in self._by_root:
            self._by_root[root] = Package(root, is_loose, outer, self.snapshot)
        return self._by_root[root]


def _package_roots(start: str) -> list[str]:
    """Innermost first. An installed package is no part of the one that installed it."""
    roots: list[str] = []
    for folder in upwards(start):
        if os.path.basename(folder) == "node_modules":
            return roots or [start]
        if os.path.isfile(os.path.join(folder, "package.json")):
            roots.append(folder)
    return roots


def _is_ambient(path: str) -> bool:
    try:
        text = read_source(path)
    except Unreadable:
        return False
    return not _MODULE_SYNTAX.search(text) or bool(_AUGMENTATION.search(text))
