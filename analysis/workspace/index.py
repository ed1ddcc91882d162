"""What the names of a whole package say: which are defined, assigned, or made global."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from analysis.project.packages import Package
from analysis.project.words import Words
from analysis.spelling import nearest
from analysis.workspace.sources import Sources

# Reading more files than this would delay an editor's first answer, so that is left to the background.
_FILES_READ_AT_ONCE: Final = 600
# A name that is read as often as this is a habit, not a slip.
_HABIT: Final = 2
_SHORTEST_SLIP: Final = 5


class PackageIndex:
    def __init__(self, package: Package, sources: Sources, may_lag: bool) -> None:
        self._package = package
        self._sources = sources
        self._files: dict[str, Words] | None = None
        self.is_ready = not may_lag or len(package.files()) <= _FILES_READ_AT_ONCE

    def build(self) -> Iterator[None]:
        for path in [] if self.is_ready else self._package.files():
            source = self._sources.find(path)
            if source is not None:
                source.words.counts()
            yield
        self.is_ready = True

    def note_change(self, path: str) -> None:
        if self._files is not None:
            source = self._sources.find(path)
            if source is not None and path in self._files:
                self._files[path] = source.words
            elif path in self._package.files():  # it was unreadable, or now is
                self._files = None

    def files(self) -> dict[str, Words]:
        if self._files is None:
            if not self.is_ready:
                return {}
            found = [self._sources.find(path) for path in self._package.files()]
            self._files = {source.path: source.words for source in found if source is not None}
        return self._files

    def others(self, path: str) -> list[Words]:
        return [words for other, words in self.files().items() if other != path]

    def is_defined(self, name: str, aside: str) -> bool:
        return not self.is_ready or any(words.defines(name) for words in self.others(aside))

    def assignments(self, name: str, aside: str) -> int:
        return sum([words.assignments(name) for words in self.others(aside)]) + (0 if self.is_ready else 1000)

    def extends_builtins_with(self, name: str) -> bool:
        return not self.is_ready or any(
            w.extends_builtins() and w.defines(name) for w in self.files().values()
        )

    def extenders(self) -> list[str]:
        return [
            path for path, words in self.files().items() if words.extends_builtins() and words.is_script()
        ]

    def global_definers(self, name: str) -> list[str]:
        return [path for path, words in self.files().items() if words.may_define_global(name)]

    def has_other_scripts(self, aside: str) -> bool:
        return not self.is_ready or any(words.is_script() for words in self.others(aside))

    def likely_meant(self, name: str) -> str:
        """The property that is read elsewhere, of which this rare name is a misspelling."""
        counts = [words.counts() for words in self.files().values()]
        if len(name) < _SHORTEST_SLIP or sum([each.get("." + name, 0) for each in counts]) >= _HABIT:
            return ""
        first = "." + name[0]
        near = {
            word.lstrip(".")
            for each in counts
            for word in each
            if word.startswith((first, name[0])) and abs(len(word) - len(name)) <= 2
        }
        return nearest(name, near - {name}) or ""

    def host_hints(self) -> tuple[frozenset[str], frozenset[str]]:
        hints = [words.host_hints() for words in self.files().values()]
        return frozenset([n for names, _ in hints for n in names]), frozenset(
            [s for _, each in hints for s in each]
        )
