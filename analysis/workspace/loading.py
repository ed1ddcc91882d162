"""How a package's pages load its scripts: which of them share globals and elements, and in what order."""

from __future__ import annotations

import os
from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.markup.page import Script
from analysis.markup.reading import COMPONENT_EXTENSIONS, HTML_EXTENSIONS, read_page
from analysis.project.environments import EXTENDS_BUILTINS, MANY_GLOBALS
from analysis.project.globals.pages import LoadedPage, Pages, files_meant
from analysis.project.packages import Package
from analysis.project.words import LOADER, ROLE, SCRIPT
from analysis.workspace.index import PackageIndex
from analysis.workspace.outside import is_library
from analysis.workspace.sources import Source, Sources

_INSTALLED: Final = lazy_pattern(r"\b(?:node_modules|bower_components|vendors?|libs?|third.party)/")
_FIRST_WORD: Final = lazy_pattern(r"([a-z]{1,4})[a-z]*[A-Z]")


class Loading:
    """How the pages load one file, which may be a page itself."""

    def __init__(self, path: str) -> None:
        self._path = path
        self.pages: list[LoadedPage] = []  # those that it may run in
        self.naming: list[LoadedPage] = []  # those whose `src` names the file itself
        self.libraries: list[str] = []  # the `src` of each remote or installed script
        self.adds_scripts = False  # code adds more of them, on the server or in the browser
        self.has_bundles = False  # a `src` names a file that is built

    @property
    def is_named(self) -> bool:
        return len(self.naming) > 0

    @property
    def is_composed(self) -> bool:
        """Does a server or a script put its page together from several files?"""
        return any(page.is_template or page.is_partial for page in self.naming)

    @property
    def has_unseen_scripts(self) -> bool:
        return self.adds_scripts or self.has_bundles or len(self.libraries) > 0

    def declares(self, name: str) -> bool:
        return any(name in page.declared for page in self.pages if page.path != self._path)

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


class Loadings:
    """No page is read until a question needs it. One that is open counts as the editor has it."""

    def __init__(self, sources: Sources) -> None:
        self._sources = sources
        self._on_disk: dict[Package, Pages] = {}
        self._of_source: dict[str, tuple[str, LoadedPage]] = {}  # with the digest of the text that was read
        self._loadings: dict[str, Loading] = {}
        self._revision = -1  # of the sources, when those were worked out
        self._named: dict[Package, tuple[list[str], dict[str, list[str]]]] = {}

    def forget(self) -> bool:
        """Forgets what was read of files other than sources. Returns whether there was anything."""
        had_read = len(self._on_disk) > 0
        self._on_disk.clear()
        self._named.clear()
        self._loadings.clear()
        return had_read

    def page(self, source: Source) -> LoadedPage:
        known = self._of_source.get(source.path)
        if known is None or known[0] != source.digest():
            page = LoadedPage(read_page(source.path, source.text))
            known = self._of_source[source.path] = (source.digest(), page)
        return known[1]

    def of(self, package: Package, index: PackageIndex, path: str) -> Loading:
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

    def files_of(self, package: Package, page: LoadedPage) -> dict[str, Script]:
        """The package's files that the page loads, each with the first element that names it."""
        return {path: script for script in page.external[::-1] for path in self._meant(package, page, script)}

    def shares_globals(self, package: Package, definer: str, user: str) -> bool:
        """Can `user` see the globals of `definer`? With no user, can any other file?

        A page sees those of the scripts that it loads, and they see the page's.
        """
        source = self._sources.find(definer)
        if source is None or definer == user:
            return True
        if definer.endswith(HTML_EXTENSIONS):
            loaded = self.files_of(package, self.page(source))
            return user in loaded if user else len(loaded) > 0
        page = self._sources.find(user) if user.endswith(HTML_EXTENSIONS) else None
        if page is None or SCRIPT not in source.words.of(ROLE):
            return True
        return definer in self.files_of(package, self.page(page))

    def _is_own_code(self, path: str) -> bool:
        """jQuery has code to add scripts, whether or not anything calls it."""
        source = self._sources.find(path)
        return source is not None and not is_library(source)

    def _pages_of(self, package: Package, loading: Loading) -> list[LoadedPage]:
        pages: list[LoadedPage] = []
        for each in package.with_outer():
            if each not in self._on_disk:
                self._on_disk[each] = Pages(each)
            pages += self._on_disk[each].all
            loading.has_bundles = loading.has_bundles or not self._on_disk[each].is_complete
        sources = self._sources
        return [self.page(sources.get(each.path)) if each.path in sources.open else each for each in pages]

    def _find_loading(self, package: Package, path: str) -> Loading:
        loading = Loading(path)
        source = self._sources.find(path) if path.endswith(HTML_EXTENSIONS) else None
        if source is not None:
            loading.naming = [self.page(source)]
            self._add_scripts(package, loading.naming[0], loading)
            others = self._pages_of(package, loading) if loading.is_composed else []
            loading.pages = loading.naming + [page for page in others if page.path != path]
            return loading
        pages = self._pages_of(package, loading)
        is_script = not path.endswith(COMPONENT_EXTENSIONS)
        naming = loading.naming = [
            page for page in pages if is_script and self._names_file(package, page, path)
        ]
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
            path in self._meant(package, page, script) for script in page.external if name in script.source
        )

    def _meant(self, package: Package, page: LoadedPage, script: Script) -> list[str]:
        if script.is_remote:
            return []
        return files_meant(page, script, self._namesakes(package, os.path.basename(script.file_name())))

    def _add_scripts(self, package: Package, page: LoadedPage, loading: Loading) -> None:
        loading.adds_scripts = loading.adds_scripts or page.adds_scripts
        for script in page.external:
            files = self._meant(package, page, script)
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
