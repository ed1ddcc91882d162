"""Which package a file belongs to, and what is known of that package."""

from __future__ import annotations

import os
import re
from typing import Any, Final

from analysis.project.files import SOURCE_EXTENSIONS, TYPINGS_EXTENSIONS, find_files
from analysis.project.jsonc import as_object, as_string, read_object
from analysis.project.linters import LintSettings
from analysis.project.paths import folder_of, in_node_modules, is_within, upwards
from analysis.project.reading import Unreadable, read_source
from analysis.project.tsconfig import CompilerOptions

_DEPENDENCY_KINDS: Final = ("dependencies", "devDependencies", "peerDependencies", "optionalDependencies")
_MODULE_SYNTAX: Final = re.compile(r"^(?:import|export)\b", re.M)
_AUGMENTATION: Final = re.compile(r"""\bdeclare\s+(?:global\b|module\s+["'])""")


class Package:
    def __init__(self, root: str, is_loose: bool, outer: Package | None) -> None:
        self.root = root  # empty for unsaved files
        self.is_loose = is_loose  # just a folder in which a file was opened
        self.outer = outer  # the package around this one, as in a monorepo
        self.manifest: dict[str, Any] = read_object(os.path.join(root, "package.json")) if root else {}
        self.name = as_string(self.manifest.get("name"))
        self.is_module: bool = self.manifest.get("type") == "module"
        self.dependencies: frozenset[str] = frozenset(
            [name for kind in _DEPENDENCY_KINDS for name in as_object(self.manifest.get(kind))]
        )
        self.is_dependency = in_node_modules(root)
        self._listing: list[str] | None = None
        self._sources: list[str] | None = None
        self._ambient: list[str] | None = None
        self._options: dict[str, CompilerOptions] = {}
        self._lint: dict[str, LintSettings] = {}

    def files(self) -> list[str]:
        """Its sources, sorted, without those of packages inside it."""
        if self._sources is None:
            self._sources = [path for path in self._list() if path.endswith(SOURCE_EXTENSIONS)]
        return self._sources

    def ambient_typings(self) -> list[str]:
        """Its .d.ts files that declare globals or other modules."""
        if self._ambient is None:
            self._ambient = [p for p in self._list() if p.endswith(TYPINGS_EXTENSIONS) and _is_ambient(p)]
        return self._ambient

    @property
    def check_js(self) -> bool:
        return self.compiler_options(self.root).check_js

    @property
    def lint_globals(self) -> frozenset[str]:
        return frozenset([name for lint in self.lint_settings(self.root) for name in lint.globals])

    @property
    def lint_envs(self) -> frozenset[str]:
        return frozenset([name for lint in self.lint_settings(self.root) for name in lint.envs])

    def compiler_options(self, folder: str) -> CompilerOptions:
        if folder not in self._options:
            self._options[folder] = CompilerOptions(folder)
        return self._options[folder]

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

    def _list(self) -> list[str]:
        if self._listing is None:
            extensions = SOURCE_EXTENSIONS + TYPINGS_EXTENSIONS
            self._listing = find_files(
                self.root, extensions, into_folders=not self.is_loose, into_packages=False
            )
        return self._listing


class Packages:
    """Call `clear` when `folders` or the files on disk change."""

    def __init__(self, folders: list[str] | None = None) -> None:
        self.folders: list[str] = folders if folders is not None else []
        self._by_folder: dict[str, Package] = {}
        self._by_root: dict[str, Package] = {}

    def of(self, path: str) -> Package:
        folder = folder_of(path)
        if folder not in self._by_folder:
            self._by_folder[folder] = self._find(folder)
        return self._by_folder[folder]

    def clear(self) -> None:
        self._by_folder.clear()
        self._by_root.clear()

    def _find(self, start: str) -> Package:
        package: Package | None = None
        for root in _package_roots(start)[::-1]:
            package = self._at(root, False, package)
        if package is not None:
            return package
        holders = [folder for folder in self.folders if is_within(start, folder)]
        return self._at(max(holders, key=len), False, None) if holders else self._at(start, True, None)

    def _at(self, root: str, is_loose: bool, outer: Package | None) -> Package:
        if root not in self._by_root:
            self._by_root[root] = Package(root, is_loose, outer)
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
