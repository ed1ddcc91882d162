"""Finds the typings that add to the globals or to other modules, among those of a package's dependencies.

They count for all of the package's files, as in TypeScript: a plugin is imported once, and used anywhere.
So they follow from the package's text and the disk alone, whichever file is opened first.
"""

from __future__ import annotations

import os
import re
from dataclasses import dataclass
from typing import Final

from analysis.declarations.parsing.additions import has_additions, imported_for_effect, imported_specifiers
from analysis.declarations.parsing.outline import references
from analysis.project.disk.files import TYPINGS_EXTENSIONS
from analysis.project.disk.paths import joined
from analysis.project.disk.reading import Unreadable, read_source
from analysis.project.jquery import loads_jquery
from analysis.project.packages import Package
from analysis.project.resolution.resolver import Resolver
from analysis.project.runners import is_of_other_runner, packages_with_globals
from analysis.project.words import IMPORTED
from analysis.workspace.sources import Sources

# All this comes before the first answer. Additions stand in or near a package's entry, so little is read.
_SOURCES_READ: Final = 600  # those nearest to the root, where plugins are set up
_FILES_PER_ENTRY: Final = 40
_IMPORT_DEPTH: Final = 2  # vue -> @vue/runtime-dom -> @vue/runtime-core
_MOST_IMPORTS: Final = 6  # a file with more is an index of ordinary modules
_OF_HOST: Final = re.compile(r"[/\\]@types[/\\](?:node|web)[/\\]")  # Weir has its own


@dataclass(frozen=True)
class _Libraries:
    """Those that a package uses."""

    imported: list[str]
    in_pages: list[str]  # by a script tag


class _File:
    """What the search needs of one declaration file."""

    def __init__(self, path: str) -> None:
        try:
            text = read_source(path)
        except Unreadable:
            text = ""
        self.adds = has_additions(text)
        self.neighbours = [joined(os.path.dirname(path), other) for other in references(text, "path")]
        self.included = references(text, "types") + imported_for_effect(text)
        imported = imported_specifiers(text)
        self.imported = imported if len(imported) <= _MOST_IMPORTS else []


class AdditionFinder:
    def __init__(self, resolver: Resolver, sources: Sources) -> None:
        self._resolver = resolver
        self._sources = sources
        self._files: dict[str, _File] = {}
        self._found: dict[Package, tuple[_Libraries, list[str]]] = {}  # with the paths

    def of(self, package: Package) -> list[str]:
        if package.is_dependency or not package.root:
            return []
        if package not in self._found:
            imported = self._imported_by(package)
            self._found[package] = imported, self._search(package, imported)
        return self._found[package][1]

    def hold_after_edit(self, package: Package) -> bool:
        known = self._found.get(package)
        return known is None or known[0] == self._imported_by(package) or self._holds(package)

    def hold_on_disk(self) -> bool:
        return all(self._holds(package) for package in list(self._found))

    def _holds(self, package: Package) -> bool:
        return self._found.pop(package)[1] == self.of(package)

    def _imported_by(self, package: Package) -> _Libraries:
        paths, specifiers, has_jquery = package.files(), set[str](), False
        if len(paths) > _SOURCES_READ:
            paths = sorted(paths, key=lambda path: path.count(os.sep))[:_SOURCES_READ]
            specifiers.update(package.dependencies)
        for path in paths:
            source = self._sources.find(path)
            if source is not None:
                specifiers.update(source.words.of(IMPORTED))
                has_jquery = has_jquery or loads_jquery(path, source.text)
        return _Libraries(sorted(specifiers), ["jquery"] if has_jquery else [])

    def _search(self, package: Package, used: _Libraries) -> list[str]:
        resolver, importer = self._resolver, joined(package.root, "package.json")
        entries = [(path, 0) for path in resolver.typings_of_packages(used.imported, importer)]
        # The project's own may say `/// <reference types="vite/client" />`.
        entries += [(path, _IMPORT_DEPTH) for path in package.ambient_typings()]
        for path in resolver.unimported_typings(importer, packages_with_globals(package), used.in_pages):
            if not is_of_other_runner(path, package):
                entries.append((path, _IMPORT_DEPTH))
        found = [path for entry, depth in entries for path in self._near(entry, depth)]
        return sorted({path for path in found if self._file(path).adds} - set(package.ambient_typings()))

    def _near(self, entry: str, first_depth: int) -> list[str]:
        depths: dict[str, int] = {}
        pending = [(entry, first_depth)]
        for path, depth in pending:
            if path in depths or not path.endswith(TYPINGS_EXTENSIONS) or _OF_HOST.search(path):
                continue
            if len(depths) == _FILES_PER_ENTRY:
                break
            depths[path], file = depth, self._file(path)
            pending += [(other, depth) for other in file.neighbours + self._resolved(file.included, path)]
            if depth < _IMPORT_DEPTH:
                pending += [(other, depth + 1) for other in self._resolved(file.imported, path)]
        return list(depths)

    def _resolved(self, specifiers: list[str], importer: str) -> list[str]:
        return [self._resolver.typings(each, importer) or "" for each in specifiers if each != "node"]

    def _file(self, path: str) -> _File:
        if path not in self._files:
            self._files[path] = _File(path)
        return self._files[path]
