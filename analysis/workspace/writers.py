"""The writers of a name in a package's other files: a fact, read off the few files that hold the name."""

from __future__ import annotations

import re
from typing import Final

from analysis.faults.writers import ANY, HEIRS, INSTANCES, Writer, writers_in
from analysis.project.disk.paths import in_node_modules
from analysis.workspace.project import Project
from analysis.workspace.sources import Source

_MOST_FILES: Final = 24  # a commoner name may be anywhere, and lowering them all would hold up a keystroke


def writers_elsewhere(project: Project, path: str, name: str) -> list[Writer]:
    index = project.index(path)
    sources = index.mentioning(name, path)
    is_whole = index.is_ready and not index.is_common(name)
    written = re.compile(rf"""{re.escape(name)}(?![\w$])\s*(?:(?:\|\||\?\?)?=(?!=)|[:(,;}}'"`]|$)""", re.M)
    sources = [each for each in sources if written.search(each.text)] if is_whole else []
    if not is_whole or len(sources) > _MOST_FILES:
        return [Writer(ANY, "", 0, False)]
    return [writer for source in sources for writer in _in_source(project, source, name)]


def _in_source(project: Project, source: Source, name: str) -> list[Writer]:
    module = None if source.is_generated() else project.module(source)
    if module is None or module.has_faults:
        return [Writer(ANY, source.path, 0, False)]
    return resolved(project, writers_in(module, name))


def resolved(project: Project, writers: list[Writer]) -> list[Writer]:
    """A class that extends a library's is no heir of the package's own classes."""
    for writer in writers:
        if writer.reach == HEIRS and writer.detail and not writer.detail.startswith("."):
            kind, _, target = (
                project.resolver.resolve(writer.detail, writer.path, True).outcome().partition("\n")
            )
            if kind != "source" or in_node_modules(target.partition("\n")[0]):
                writer.reach = INSTANCES
    return writers
