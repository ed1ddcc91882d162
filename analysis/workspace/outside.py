"""What a package's bundlers, sandboxes and TypeScript say of a global that none of its scripts declares."""

from __future__ import annotations

import os
import re
from typing import Final

from analysis.markup.reading import PAGE_EXTENSIONS
from analysis.project.disk.files import TYPED_EXTENSIONS, is_typescript
from analysis.project.disk.reading import Unreadable, read_source
from analysis.project.environments import names_of_environment
from analysis.project.globals.providers import Provided, is_configuration, may_provide, provided_by
from analysis.project.globals.typescript import extensions_in, globals_in
from analysis.project.packages import Package
from analysis.project.words import ASSIGNED, EXCHANGED, PROVIDER, ROLE, is_universal
from analysis.syntax.disposal import dispose_tree
from analysis.syntax.parser import parse
from analysis.workspace.index import PackageIndex
from analysis.workspace.sources import Source, Sources

_TYPED_CONFIGURATION: Final[tuple[str, ...]] = (".config.ts", ".config.mts", ".config.cts")
READ_FOR_GLOBALS: Final[tuple[str, ...]] = PAGE_EXTENSIONS + TYPED_EXTENSIONS  # besides the sources
_MOST_TYPESCRIPT: Final = 1000  # files, of those nearest to the root
_LARGEST_PROVIDER: Final = 200_000  # characters; a longer file is a library, and slow to parse


class OutsideGlobals:
    """Nothing is read until a name is found undeclared, which in most packages is never."""

    def __init__(self, sources: Sources) -> None:
        self._sources = sources
        self._typed_configuration: dict[Package, list[Provided]] = {}
        # The globals, and the members of built-ins.
        self._of_typescript: dict[Package, tuple[set[str], set[str]]] = {}
        self._provided: dict[str, tuple[str, Provided]] = {}  # with the digest of the text that was read

    def forget(self) -> bool:
        """Forgets what was read of files other than sources. Returns whether there was anything."""
        had_read = len(self._typed_configuration) + len(self._of_typescript) > 0
        self._of_typescript.clear()
        self._typed_configuration.clear()
        return had_read

    def provides(self, package: Package, index: PackageIndex, name: str) -> bool:
        return name in self._typescript(package)[0] or any(
            name in each.names or any(name in names_of_environment(env) for env in each.environments)
            for each in self._providers(package, index)
        )

    def extends_builtins_with(self, package: Package, name: str) -> bool:
        return name in self._typescript(package)[1]

    def _typescript(self, package: Package) -> tuple[set[str], set[str]]:
        if package not in self._of_typescript:
            paths = [] if package.is_dependency else package.find(TYPED_EXTENSIONS)
            paths = sorted(
                [each for each in paths if is_typescript(each)], key=lambda path: (path.count(os.sep), path)
            )
            texts = [_text_of(path) for path in paths[:_MOST_TYPESCRIPT]]
            self._of_typescript[package] = (
                {name for text in texts for name in globals_in(text)},
                {name for text in texts for name in extensions_in(text)},
            )
        return self._of_typescript[package]

    def computes_names(self, package: Package, index: PackageIndex) -> bool:
        return any(each.has_computed_names for each in self._providers(package, index))

    def _providers(self, package: Package, index: PackageIndex) -> list[Provided]:
        paths = index.with_role(PROVIDER)
        for outer in package.with_outer()[1:]:  # a monorepo keeps its tools' configuration at the top
            paths += [path for path in outer.files() if is_configuration(path)]
        found = [each for outer in package.with_outer() for each in self._typed(outer)]
        return found + [self._provided_by(path) for path in paths]

    def _provided_by(self, path: str) -> Provided:
        source = self._sources.find(path)
        if source is None or len(source.text) > _LARGEST_PROVIDER or PROVIDER not in source.words.of(ROLE):
            return Provided()
        if path not in self._provided or self._provided[path][0] != source.digest():
            if source.is_generated() or not may_provide(path, source.text):
                provided = Provided()
            elif source.keeps_tree and not source.is_markup:  # it is being edited, and has just been parsed
                provided = provided_by(path, source.program())
            else:
                provided = _read_provider(path, source.text)
            self._provided[path] = (source.digest(), provided)
        return self._provided[path][1]

    def _typed(self, package: Package) -> list[Provided]:
        if package not in self._typed_configuration:
            paths = package.find(_TYPED_CONFIGURATION)
            self._typed_configuration[package] = [_read_provider(path, _text_of(path)) for path in paths]
        return self._typed_configuration[package]


def is_exchanged(index: PackageIndex, path: str, name: str) -> bool:
    """Do other files import or export it? Then a module that uses it bare has forgotten to."""
    others = index.mentioning(name, path)
    return any(name in each.words.of(EXCHANGED) and not is_library(each) for each in others)


def is_vendored(index: PackageIndex, path: str, name: str) -> bool:
    """A minified script or a UMD wrapper has its own name for `window`: `e.Chart = t()`."""
    return any(
        is_library(each)
        and (name in each.words.of(ASSIGNED) or f'"{name}"' in each.text or f"'{name}'" in each.text)
        for each in index.mentioning(name, path)
    )


def may_leak(source: Source, name: str) -> bool:
    """Sloppy CommonJS makes a global of what it assigns and does not declare: `module.exports = Mob = …`."""
    word = re.escape(name)
    is_assigned = re.search(rf"{word}(?<![\w$.]{word})\s*+=(?![=>])", source.text) is not None
    is_declared = re.search(rf"(?:var|let|const)\s++{word}(?![\w$])", source.text) is not None
    return is_assigned and not is_declared and not is_library(source)


def is_replaced(index: PackageIndex, path: str, name: str) -> bool:
    """`global.Promise = require("bluebird")`. Not a polyfill, which is assigned only after a test."""
    assigned = re.compile(rf"^(?:(?:global|globalThis|window)\.)?{re.escape(name)}\s*+=(?![=>])", re.M)
    return any(assigned.search(each.text) and not is_library(each) for each in index.mentioning(name, path))


def is_library(source: Source) -> bool:
    return is_universal(source.text) or source.is_generated()


def _read_provider(path: str, text: str) -> Provided:
    program = parse(text)
    provided = provided_by(path, program)
    dispose_tree(program)
    return provided


def _text_of(path: str) -> str:
    try:
        return read_source(path)
    except Unreadable:
        return ""
