"""The files, packages, settings and typings that analyses share."""

from __future__ import annotations

import logging
from typing import Final

from analysis.declarations.binding.file_types import FileTypes
from analysis.declarations.binding.library import Library
from analysis.declarations.model import Namespace
from analysis.graph import budgets
from analysis.ir.templates import Module
from analysis.project.cache import Cache
from analysis.project.disk.files import CHECKED_EXTENSIONS, TYPED_EXTENSIONS
from analysis.project.disk.paths import in_node_modules
from analysis.project.packages import Package, Packages
from analysis.project.resolution.resolver import Resolver
from analysis.project.settings.weir_json import SettingsFinder
from analysis.rules.registry import RULES
from analysis.syntax.tree import Program
from analysis.workspace.additions import AdditionFinder
from analysis.workspace.index import PackageIndex
from analysis.workspace.loading import Loadings
from analysis.workspace.outside import OutsideGlobals
from analysis.workspace.sources import Source, Sources
from analysis.workspace.type_imports import TypeImports
from analysis.workspace.typings_digests import TypingsDigests

_JSON_CHARACTERS: Final = 100_000  # a larger file is data, whose shape nobody spells out in code


class Project:
    def __init__(self, cache: Cache | None = None) -> None:
        self.cache = cache
        self.packages = Packages()
        self.resolver = Resolver(self.packages)
        self.settings = SettingsFinder(RULES)
        self.sources = Sources(self._describe)
        self.outside = OutsideGlobals(self.sources)
        self.additions = AdditionFinder(self.resolver, self.sources)
        self.loadings = Loadings(self.sources)
        self.may_lag = False  # a large package's index is built in the background
        self.type_imports = TypeImports(self._implied_by)
        self.typings_digests = TypingsDigests(self.sources)
        self._broken: dict[str, Source] = {}  # those whose lowering met an internal error
        self._libraries: dict[tuple[str, ...], Library] = {}
        self._indexes: dict[Package, PackageIndex] = {}

    def reload(self) -> None:
        """Forgets all that was read from the disk."""
        self.packages.clear()
        self.resolver.clear()
        self.settings.clear()
        self.sources.forget_derived()
        self.type_imports = TypeImports(self._implied_by)
        self.typings_digests = TypingsDigests(self.sources)
        self.outside = OutsideGlobals(self.sources)
        self.additions = AdditionFinder(self.resolver, self.sources)
        self.loadings = Loadings(self.sources)
        self._broken.clear()
        self._libraries.clear()
        self._indexes.clear()

    def library(self, path: str) -> Library:
        key = tuple(self.ambient_typings(path))
        if key not in self._libraries:
            package = self.packages.of(path)
            own, adding = package.ambient_typings(), self.additions.of(package)
            self._libraries[key] = Library(self._typings, own, adding, self.typings_digests.text)
        return self._libraries[key]

    def ambient_typings(self, path: str) -> list[str]:
        """The declaration files that a file sees without importing them."""
        package = self.packages.of(path)
        return package.ambient_typings() + self.additions.of(package)

    def ambient_digest(self, path: str) -> str:
        return self.typings_digests.of(self.ambient_typings(path))

    def index(self, path: str) -> PackageIndex:
        package = self.packages.of(path)
        if package not in self._indexes:
            self._indexes[package] = PackageIndex(package, self.sources, self.may_lag, self.cache)
        return self._indexes[package]

    def note_change(self, path: str) -> None:
        index = self._indexes.get(self.packages.of(path))
        if index is not None:
            index.note_change(path)
        for importer in self.type_imports.reaching(path):
            source = self.sources.find(importer)
            if source is not None and source.is_lowered:
                _forget_types(source.module())

    def module(self, source: Source) -> Module | None:
        """Nothing after an internal error, which must cost only the file that caused it."""
        if self._broken.get(source.path) is not source:
            try:
                return source.module()
            except MemoryError:
                raise
            except Exception:
                logging.getLogger("weir").exception("Internal error while reading %s", source.path)
                self._broken[source.path] = source
        return None

    def resolve(
        self, specifier: str, importer: str, is_require: bool, library: Library
    ) -> Module | Namespace | None:
        found = self.resolver.resolve(specifier, importer, is_require)
        if found.kind == "builtin":
            return library.ambient_module("node:" + found.path)
        if found.kind == "typings":
            return library.file(found.path)
        if found.kind not in ("source", "json"):
            return library.ambient_module(specifier)
        return self.module_at(found.path)

    def module_at(self, path: str) -> Module | None:
        """Nothing for a file that is too large to be worth reading."""
        source = self.sources.find(path)
        if source is None or (path.endswith(".json") and len(source.text) > _JSON_CHARACTERS):
            return None
        if in_node_modules(path) and len(source.text) > budgets.DEPENDENCY_FILE_CHARACTERS:
            return None
        return self.module(source)

    def target_of_type_import(self, specifier: str, importer: str) -> str:
        """Empty if it leads to no file."""
        if importer.endswith(TYPED_EXTENSIONS):
            return self.resolver.typings(specifier, importer) or ""
        return self.resolver.resolve(specifier, importer, False).path

    def _implied_by(self, path: str) -> list[str]:
        if path.endswith(CHECKED_EXTENSIONS):
            return self.ambient_typings(path)
        return self.typings_digests.references(path) if path.endswith(TYPED_EXTENSIONS) else []

    def _describe(self, path: str, program: Program) -> Namespace:
        library = self.library(path)
        return FileTypes(path, program, library.globals, lambda specifier: self._types_of(specifier, path))

    def _types_of(self, specifier: str, importer: str) -> Namespace | None:
        self.type_imports.add(importer, specifier, self.target_of_type_import(specifier, importer))
        target = self.resolve(specifier, importer, False, self.library(importer))
        return target.types if isinstance(target, Module) else target

    def _typings(self, specifier: str, importer: str) -> str | None:
        target = self.resolver.typings(specifier, importer)
        self.type_imports.add(importer, specifier, target or "")
        return target


def _forget_types(module: Module) -> None:
    if isinstance(module.types, FileTypes):
        module.types.forget()
    module.annotated_types.clear()
    for template in module.templates:
        template.annotated = None
