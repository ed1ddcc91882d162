"""Hashes of .d.ts files, by which a result that rests on one knows that it has changed."""

from __future__ import annotations

import os

from analysis.declarations.parsing.outline import references
from analysis.incremental.fingerprints import digest
from analysis.project.disk.files import is_typescript
from analysis.project.disk.paths import is_within, joined
from analysis.project.disk.reading import Unreadable, read_source
from analysis.workspace.sources import Sources


class TypingsDigests:
    def __init__(self, sources: Sources) -> None:
        self._sources = sources
        self._files: dict[str, tuple[str, list[str]]] = {}  # each one's own hash, and what it refers to
        self._digests: dict[tuple[str, ...], str] = {}
        self._typescript: set[str] = set()  # the sources that have been read

    def of(self, paths: list[str]) -> str:
        """One hash of these files, and of all that they refer to."""
        key = tuple(paths)
        if key not in self._digests:
            found = list(paths)
            for path in found:
                found += [other for other in self.references(path) if other not in found]
            self._digests[key] = digest("\n".join([path + self._read(path)[0] for path in found]))
        return self._digests[key]

    def references(self, path: str) -> list[str]:
        """The targets of its `/// <reference path>` comments."""
        return self._read(path)[1]

    def text(self, path: str) -> str:
        """Raises Unreadable. People edit TypeScript sources, so what an editor has of one counts."""
        if not is_typescript(path):
            return read_source(path)
        self._typescript.add(path)
        return self._sources.get(path).text

    def rest_on_typescript(self, path: str) -> bool:
        return path in self._typescript

    def rest_on(self, changed: str) -> bool:
        return any(is_within(path, changed) for path in [*self._files, *self._typescript])

    def _read(self, path: str) -> tuple[str, list[str]]:
        if path not in self._files:
            try:
                text = self.text(path)
            except Unreadable:
                text = ""
            others = [joined(os.path.dirname(path), other) for other in references(text, "path")]
            self._files[path] = digest(text), others
        return self._files[path]
