"""What a package's pages, bundlers and sandboxes say of a global that none of its scripts declares."""

from __future__ import annotations

import os
import re
from typing import Final

from analysis.inference.disposal import dispose_tree
from analysis.markup.reading import PAGE_EXTENSIONS
from analysis.project.disk.reading import Unreadable, read_source
from analysis.project.environments import EXTENDS_BUILTINS, MANY_GLOBALS, names_of_environment
from analysis.project.globals.pages import LoadedPage, Pages, files_meant
from analysis.project.globals.providers import Provided, is_configuration, provided_by
from analysis.project.packages import Package
from analysis.project.words import ASSIGNED, EXCHANGED, LOADER, PROVIDER, ROLE, is_universal
from analysis.syntax.parser import parse
from analysis.workspace.index import PackageIndex
from analysis.workspace.sources import Source, Sources

_TYPED_CONFIGURATION: Final[tuple[str, ...]] = (".config.ts", ".config.mts", ".config.cts")
READ_FOR_GLOBALS: Final[tuple[str, ...]] = PAGE_EXTENSIONS + _TYPED_CONFIGURATION  # besides the sources
_LARGEST_PROVIDER: Final = 200_000  # characters; a longer file is a library, and slow to parse
_INSTALLED: Final = re.compile(r"\b(?:node_modules|bower_components|vendors?|libs?|third.party)/")
_FIRST_WORD: Final = re.compile(r"([a-z]{1,4})[a-z]*[A-Z]")


class Loading:
    """How the pages load one file."""

    def __init__(self) -> None:
        self.pages: list[LoadedPage] = []  # those that it may run in
        self.is_named = False  # a page's `src` names the file itself
        self.libraries: list[str] = []  # the `src` of each remote or installed script
        self.adds_scripts = False  # code adds more of them, on the server or in the browser
        self.has_bundles = False  # a `src` names a file that is built

    def declares(self, name: str) -> bool:
        return any(name in page.declared for page in self.pages)

    def has_id(self, name: str) -> bool:
        return any(name in page.ids for page in self.pages)

    def adds_to_builtins(self, name: str) -> bool:
        return any(name in page.added_to_builtins for page in self.pages) or any(
            EXTENDS_BUILTINS.search(source) for source in self.libraries
        )

    def has_many_globals(self) -> bool:
        return any(MANY_GLOBALS.search(source) for source in self.libraries)

    def may_load(self, name: str, is_script: bool) -> bool:
        """Could a script that is out of view declare it?"""
        if not is_script:  # it imports most of what it uses, and the bundles are made of its like
            is_spelt = any(name.lower() in source.lower() for source in self.libraries)
            return is_spelt or (not name[0].islower() and (self.adds_scripts or len(self.libraries) > 0))
        if self.adds_scripts or self.has_bundles or not self.is_named:
            return True
        # A library's global is a word, or starts as its address does: `saveAs` of FileSaver.js.
        # `drawScoreBoard` is the application's own.
        start = _FIRST_WORD.match(name)
        return any(start is None or start.group(1) in source.lower() for source in self.libraries)


class OutsideGlobals:
    """Nothing is read until a name is found undeclared, which in most packages is never."""

    def __init__(self, sources: Sources) -> None:
        self._sources = sources
        self._pages: dict[Package, Pages] = {}
        self._typed_configuration: dict[Package, list[Provided]] = {}
        self._provided: dict[str, tuple[str, Provided]] = {}  # with the digest of the text that was read
        self._loadings: dict[str, Loading] = {}
        self._revision = -1  # of the sources, when those were worked out
        self._named: dict[Package, tuple[list[str], dict[str, list[str]]]] = {}

    def forget(self) -> bool:
        """Forgets what was read of files other than sources. Returns whether there was anything."""
        had_read = len(self._pages) + len(self._typed_configuration) > 0
        self._pages.clear()
        self._typed_configuration.clear()
        self._named.clear()
        self._loadings.clear()
        return had_read

    # Calls and configuration

    def provides(self, package: Package, index: PackageIndex, name: str) -> bool:
        return any(
            name in each.names or any(name in names_of_environment(env) for env in each.environments)
            for each in self._providers(package, index)
        )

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
            provided = Provided() if source.is_generated() else _read_provider(path, source.text)
            self._provided[path] = (source.digest(), provided)
        return self._provided[path][1]

    def _typed(self, package: Package) -> list[Provided]:
        if package not in self._typed_configuration:
            paths = package.find(_TYPED_CONFIGURATION)
            self._typed_configuration[package] = [_read_provider(path, _text_of(path)) for path in paths]
        return self._typed_configuration[package]

    # Pages

    def loading(self, package: Package, index: PackageIndex, path: str) -> Loading:
        if self._revision != self._sources.revision:
            self._revision = self._sources.revision
            self._loadings.clear()
        if path not in self._loadings:
            self._loadings[path] = self._find_loading(package, path)
        loading = self._loadings[path]
        loading.adds_scripts = loading.adds_scripts or any(
            each == path or self._is_own_code(each) for each in index.with_role(LOADER)
        )
        return loading

    def _is_own_code(self, path: str) -> bool:
        """jQuery has code to add scripts, whether or not anything calls it."""
        source = self._sources.find(path)
        return source is not None and not _is_library(source)

    def _find_loading(self, package: Package, path: str) -> Loading:
        loading = Loading()
        pages: list[LoadedPage] = []
        for each in package.with_outer():
            if each not in self._pages:
                self._pages[each] = Pages(each)
            pages += self._pages[each].all
            loading.has_bundles = loading.has_bundles or not self._pages[each].is_complete
        naming = [page for page in pages if self._names_file(package, page, path)]
        loading.is_named = len(naming) > 0
        is_composed = any(page.is_template for page in naming)
        loading.pages = [
            page for page in pages if not naming or page in naming or (is_composed and page.is_template)
        ]
        for page in loading.pages:
            self._add_scripts(package, page, loading)
        return loading

    def _names_file(self, package: Package, page: LoadedPage, path: str) -> bool:
        name = os.path.basename(path)
        return any(
            path in files_meant(page, script, self._namesakes(package, name))
            for script in page.external
            if name in script.source and not script.is_remote
        )

    def _add_scripts(self, package: Package, page: LoadedPage, loading: Loading) -> None:
        loading.adds_scripts = loading.adds_scripts or page.adds_scripts
        for script in page.external:
            namesakes = self._namesakes(package, os.path.basename(script.file_name()))
            files = [] if script.is_remote else files_meant(page, script, namesakes)
            if script.is_remote or (not files and _INSTALLED.search(script.source)):
                loading.libraries.append(script.source)
            elif not files or not all(package.has(each) for each in files):  # the index has only its own
                loading.has_bundles = True

    def _namesakes(self, package: Package, name: str) -> list[str]:
        found: list[str] = []
        for each in package.with_outer():
            files = each.files()
            if each not in self._named or self._named[each][0] is not files:
                self._named[each] = (files, {})
                for path in files:
                    self._named[each][1].setdefault(os.path.basename(path), []).append(path)
            found += self._named[each][1].get(name, [])
        return found


def is_exchanged(index: PackageIndex, path: str, name: str) -> bool:
    """Do other files import or export it? Then a module that uses it bare has forgotten to."""
    others = index.mentioning(name, path)
    return any(name in each.words.of(EXCHANGED) and not _is_library(each) for each in others)


def is_vendored(index: PackageIndex, path: str, name: str) -> bool:
    """A minified script or a UMD wrapper has its own name for `window`: `e.Chart = t()`."""
    return any(
        _is_library(each)
        and (name in each.words.of(ASSIGNED) or f'"{name}"' in each.text or f"'{name}'" in each.text)
        for each in index.mentioning(name, path)
    )


def may_leak(source: Source, name: str) -> bool:
    """Sloppy CommonJS makes a global of what it assigns and does not declare: `module.exports = Mob = …`."""
    word = re.escape(name)
    is_assigned = re.search(rf"{word}(?<![\w$.]{word})\s*+=(?![=>])", source.text) is not None
    is_declared = re.search(rf"(?:var|let|const)\s++{word}(?![\w$])", source.text) is not None
    return is_assigned and not is_declared and not _is_library(source)


def _is_library(source: Source) -> bool:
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
