"""What the names of a whole package say: which are defined, assigned, or made global.

Most files are entered in postings. The few that have changed since are asked one by one, so that a
keystroke costs no upkeep, and postings from the cache serve a package that has been edited.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import Final

from analysis.base.spelling import nearest
from analysis.project import words
from analysis.project.cache import Cache
from analysis.project.disk.files import total_size
from analysis.project.packages import Package
from analysis.project.postings import Postings
from analysis.workspace.sources import Source, Sources

# Reading more than this would delay an editor's first answer, so that is left to the background.
_FILES_READ_AT_ONCE: Final = 600
_BYTES_READ_AT_ONCE: Final = 4_000_000
_MOST_LOOSE_FILES: Final = 16  # every question goes to each of them
_MOST_SEARCHED: Final = 40  # files, for what the postings don't say of a name
_SHORTEST_SLIP: Final = 5
_MANY: Final = 1000  # more assignments than any file could account for


class PackageIndex:
    """Until it is ready, it gives the answers that silence a report."""

    def __init__(self, package: Package, sources: Sources, may_lag: bool, cache: Cache | None) -> None:
        self._package = package
        self._sources = sources
        self._cache = cache
        self._cache_key = "names\n" + package.root
        self._postings = Postings()
        self._unread = dict.fromkeys(package.files())  # new or changed since they were last looked at
        self._loose: dict[str, Source] = {}  # read, but not in the postings
        self.is_ready = not may_lag or _is_quick_to_read(package.files())
        saved = None if cache is None else cache.get(self._cache_key)
        if isinstance(saved, list):
            self._postings.restore(saved)
            self._unread.update(dict.fromkeys(self._postings.digests))

    def build(self) -> Iterator[None]:
        """Makes it ready, a file at a time."""
        while self._unread and not self.is_ready:
            self._read(self._unread.popitem()[0])
            self._enter_loose()
            yield
        self.is_ready = True

    def note_change(self, path: str) -> None:
        """The file has a new text, or has come or gone."""
        self._unread[path] = None

    def is_defined(self, name: str, excluded: str) -> bool:
        return not self.is_ready or any(self._holders(words.DEFINED, name, excluded))

    def is_mentioned(self, name: str, excluded: str) -> bool:
        return self.is_defined(name, excluded) or any(self._holders(words.READ, name, excluded))

    def assignments(self, name: str, excluded: str) -> int:
        holders = islice(self._holders(words.ASSIGNED, name, excluded), _MANY)
        return len(list(holders)) if self.is_ready else _MANY

    def extends_builtins_with(self, name: str) -> bool:
        return not self.is_ready or any(self._holders(words.ADDED_TO_BUILTINS, name))

    def extenders(self) -> list[str]:
        return sorted(self._holders(words.ROLE, words.EXTENDER))

    def with_role(self, role: str) -> list[str]:
        return sorted(self._holders(words.ROLE, role))

    def mentioning(self, name: str, excluded: str) -> list[Source]:
        """The first few other files that define the name, in the wide sense of `words`."""
        paths = sorted(self._holders(words.DEFINED, name, excluded))[:_MOST_SEARCHED]
        sources = [self._sources.find(path) for path in paths]
        return [source for source in sources if source is not None]

    def is_common(self, name: str) -> bool:
        """Do more files define it than `mentioning` gives?"""
        return len(list(islice(self._holders(words.DEFINED, name), _MOST_SEARCHED + 1))) > _MOST_SEARCHED

    def global_definers(self, name: str) -> list[str]:
        return sorted(self._holders(words.GLOBAL, name))

    def has_other_scripts(self, excluded: str) -> bool:
        return not self.is_ready or any(self._holders(words.ROLE, words.SCRIPT, excluded))

    def likely_meant(self, name: str) -> str:
        """The name that is used elsewhere, of which this rare one is a misspelling."""
        reads = list(islice(self._holders(words.READ, name), words.HABIT))
        if len(name) < _SHORTEST_SLIP or len(reads) >= words.HABIT:
            return ""
        return nearest(name, self._names(words.READ, name[0]) | self._names(words.DEFINED, name[0])) or ""

    def host_hints(self) -> tuple[set[str], set[str]]:
        """The globals and the imported packages that tell where the package runs."""
        return self._names(words.HOST), self._names(words.IMPORTED)

    def _holders(self, kind: str, name: str, excluded: str = "") -> Iterator[str]:
        """A file for each time that the name counts in it."""
        if self.is_ready:
            self._catch_up()
            for path in self._postings.holders(kind, name):
                if path != excluded:
                    yield path
            for path, source in self._loose.items():
                if path != excluded:
                    yield from [path] * source.words.of(kind).get(name, 0)

    def _names(self, kind: str, prefix: str = "") -> set[str]:
        if not self.is_ready:
            return set()
        self._catch_up()
        names = set(self._postings.names(kind, prefix))
        for source in self._loose.values():
            names.update([name for name in source.words.of(kind) if name.startswith(prefix)])
        return names

    def _catch_up(self) -> None:
        while self._unread:
            self._read(self._unread.popitem()[0])
        if len(self._loose) > _MOST_LOOSE_FILES:
            self._enter_loose()
            self._postings.sweep()
            if self._cache is not None:
                self._cache.put(self._cache_key, self._postings.to_json())

    def _read(self, path: str) -> None:
        source = self._sources.find(path) if self._package.has(path) else None
        self._loose.pop(path, None)
        entered = self._postings.digests.get(path)
        if source is None or entered is None or entered != source.digest():
            self._postings.withdraw(path)
            if source is not None:
                self._loose[path] = source

    def _enter_loose(self) -> None:
        for path, source in self._loose.items():
            self._postings.enter(path, source.digest(), source.new_words())
        self._loose.clear()


def _is_quick_to_read(paths: list[str]) -> bool:
    """A package's only file is being read anyway."""
    return len(paths) < 2 or (len(paths) <= _FILES_READ_AT_ONCE and total_size(paths) <= _BYTES_READ_AT_ONCE)
