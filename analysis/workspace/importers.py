"""The files of a package that import a given one, found by way of its name in their text."""

from __future__ import annotations

import os
import re
from typing import Final

from analysis.workspace.project import Project
from analysis.workspace.sources import Source

_MOST_CALLERS: Final = 8
_CALLERS_CHARACTERS: Final = 200_000  # solving more would hold up a keystroke


def importers_of(project: Project, path: str) -> list[str]:
    """All of them. If there may be more, the file itself is among them."""
    stem = _stem(path.rpartition(".")[0])
    index = project.index(path)
    if stem in ("", "index") or not index.is_ready or index.is_common(stem):
        return [path]
    return [each.path for each in index.mentioning(stem, path) if _imports(project, each, path)]


def some_callers_of(project: Project, path: str) -> list[str]:
    """A few of them, and past a file that only gathers exports, a few of that one's."""
    found, characters = [path], 0
    for imported in found:
        source = project.sources.find(imported)
        module = None if source is None or imported == path else project.module(source)
        if imported == path or (module is not None and len(module.templates) == 1):
            for importer in _some_importers(project, imported):
                characters += len(importer.text)
                has_room = len(found) <= _MOST_CALLERS and characters <= _CALLERS_CHARACTERS
                if has_room and importer.path not in found:
                    found.append(importer.path)
    return found[1:]


def _some_importers(project: Project, path: str) -> list[Source]:
    stem = _stem(path.rpartition(".")[0])
    found: list[Source] = []
    for word in [stem, _stem(os.path.dirname(path))] if stem == "index" else [stem]:
        written = re.compile(rf"""{re.escape(word)}(?:\.\w+|/)?["']""")
        sources = project.index(path).mentioning(word, path)
        found += [each for each in sources if written.search(each.text) and _imports(project, each, path)]
    return found


def _stem(path: str) -> str:
    """The last word, as the index of names has it."""
    words: list[str] = re.findall(r"[\w$]+", path)
    return words[-1] if words else ""


def _imports(project: Project, source: Source, path: str) -> bool:
    module = project.module(source)
    for each in [] if module is None else module.imports:
        target = project.resolver.resolve(each.specifier, source.path, each.is_require)
        if path in (target.path, target.source_path):
            return True
    return False
