"""The edits that keep imports working when files or folders move."""

from __future__ import annotations

import html
import os
import re
from typing import Final

from analysis.base.answers import Edit, Span
from analysis.base.watchdog import WATCHDOG
from analysis.project.disk.files import CHECKED_EXTENSIONS, source_files
from analysis.project.disk.paths import folder_of, in_node_modules
from analysis.project.resolution.moves import Moves
from analysis.queries.written_paths import WrittenPath, quoted_texts, written_paths
from analysis.workspace.project import Project
from analysis.workspace.sources import Source

_BARE_URL: Final = re.compile(r"(?!\.\.?(?:/|$))[^/#?:]+(?:[/#?]|$)")  # "logo.svg", which means "./logo.svg"


def edits_for_moves(project: Project, new_paths: dict[str, str]) -> list[Edit]:
    moves = Moves(new_paths, project.packages, project.resolver)
    edits: list[Edit] = []
    for path in _importers(project, list(new_paths)):
        WATCHDOG.renew()
        source = project.sources.find(path)
        if source is not None and not source.is_generated() and _may_change(moves, source):
            for written in written_paths(source.program()):
                rewritten = _rewritten(moves, written, path)
                if rewritten != written.specifier:
                    quote = source.text[written.start - 1]
                    text = html.escape(rewritten) if written.is_attribute else _escaped(rewritten, quote)
                    edits.append(Edit(Span(path, written.start, written.end), text))
    return edits


def _importers(project: Project, moved: list[str]) -> list[str]:
    """All of the workspace, as a relative import can come from another package."""
    paths = list(project.sources.open)
    for folder in project.packages.folders:
        paths += source_files(folder)
    for path in [each for each in moved if not in_node_modules(each)]:
        paths += source_files(path) if os.path.isdir(path) else [path]
        paths += [] if project.packages.folders else project.packages.of(path).files()
    own = [path for path in set(paths) if path.endswith(CHECKED_EXTENSIONS) and folder_of(path)]
    return sorted([path for path in own if not in_node_modules(path)])


def _may_change(moves: Moves, source: Source) -> bool:
    """Spares parsing a file that stays, and has no string that names what moves."""
    if moves.after(source.path) != source.path:
        return True
    texts = quoted_texts(source.text)
    WATCHDOG.step(1 + len(texts))
    likely = [text for text in texts if moves.may_concern(text)]
    if source.is_markup or "import.meta.url" in source.text:
        likely += ["./" + text for text in likely]
    return any(
        moves.specifier(text, source.path, is_require) != text
        for text in likely
        for is_require in (False, True)
    )


def _rewritten(moves: Moves, written: WrittenPath, importer: str) -> str:
    if written.is_url and _BARE_URL.match(written.specifier):
        return moves.specifier("./" + written.specifier, importer, False).removeprefix("./")
    return moves.specifier(written.specifier, importer, written.is_require)


def _escaped(specifier: str, quote: str) -> str:
    text = (
        specifier.replace("\\", "\\\\").replace(quote, "\\" + quote).replace("\n", "\\n").replace("\r", "\\r")
    )
    return text.replace("${", "\\${") if quote == "`" else text
