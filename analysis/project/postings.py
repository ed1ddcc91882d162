"""For each name, the files that have it. So a question about a name costs the same in any package."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from analysis.project.words import KINDS, Words


class Postings:
    def __init__(self) -> None:
        self.digests: dict[str, str] = {}  # of the text that each file was entered with
        self._paths: list[str] = []  # by number; empty once a file is withdrawn
        # By kind, then by name: a file's number for each time that the name counts in it.
        self._numbers: dict[str, dict[str, list[int]]] = {kind: {} for kind in KINDS}
        self._listed: dict[tuple[str, str], list[str]] = {}  # answers of `names`, until a file comes or goes
        self._has_gaps = False

    def enter(self, path: str, digest: str, words: Words) -> None:
        self.withdraw(path)
        self._listed.clear()
        number = len(self._paths)
        self._paths.append(path)
        self.digests[path] = digest
        for kind, by_name in self._numbers.items():
            for name, times in words.of(kind).items():
                numbers = by_name.get(name)
                if numbers is None:
                    numbers = by_name[name] = []
                for _ in range(times):
                    numbers.append(number)

    def withdraw(self, path: str) -> None:
        if self.digests.pop(path, None) is not None:
            self._paths[self._paths.index(path)] = ""
            self._listed.clear()
            self._has_gaps = True

    def sweep(self) -> None:
        """Frees what withdrawn files have left behind."""
        if self._has_gaps:
            self._has_gaps = False
            for kind, by_name in self._numbers.items():
                kept = {name: [n for n in numbers if self._paths[n]] for name, numbers in by_name.items()}
                self._numbers[kind] = {name: numbers for name, numbers in kept.items() if numbers}

    def holders(self, kind: str, name: str) -> Iterator[str]:
        for number in self._numbers[kind].get(name, []):
            if self._paths[number]:
                yield self._paths[number]

    def names(self, kind: str, prefix: str) -> list[str]:
        if (kind, prefix) not in self._listed:
            self._listed[kind, prefix] = [
                name
                for name, numbers in self._numbers[kind].items()
                if name.startswith(prefix) and any(self._paths[number] for number in numbers)
            ]
        return self._listed[kind, prefix]

    def to_json(self) -> list[Any]:
        self.sweep()
        return [self.digests, self._paths, self._numbers]

    def restore(self, saved: list[Any]) -> None:
        self.digests, self._paths, self._numbers = saved
