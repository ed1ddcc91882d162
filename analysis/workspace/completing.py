"""Picks the cheapest solution that can answer a completion."""

from __future__ import annotations

import re
from typing import Final

from analysis.base.answers import Completions, Hover
from analysis.markup.reading import PAGE_EXTENSIONS
from analysis.queries import completion, import_completion
from analysis.workspace.session import Session
from analysis.workspace.solved import Solved

_DANGLING: Final = re.compile(r"\s+[\w$#]|\s*/[/*]")


def complete(session: Session, path: str, offset: int) -> Completions:
    source = session.project.sources.get(path)
    layout = source.program().layout if source.is_markup else None
    if path.endswith(PAGE_EXTENSIONS) if layout is None else not layout.has_code_at(offset):
        return Completions([])
    found = import_completion.complete_path(session.project.resolver, path, source.text, offset)
    if found is None and not session.solutions.has(source):
        found = _before_the_dot(session, path, offset)
    return found or _in_whole_file(session, path, offset)


def describe(session: Session, path: str, offset: int, label: str) -> Hover | None:
    return completion.describe(
        session.file_values(path, _solved_for_typing(session, path, offset)), offset, label
    )


def _before_the_dot(session: Session, path: str, offset: int) -> Completions | None:
    """If the dot is all that has been typed since the file was solved, that solution has the object."""
    text = session.project.sources.get(path).text
    if text[offset - 1 : offset] != ".":
        return None
    solved = session.solutions.of_text(path, text[: offset - 1] + text[offset:])
    return None if solved is None else completion.members_after(session.file_values(path, solved), offset - 1)


def _in_whole_file(session: Session, path: str, offset: int) -> Completions:
    project, solved = session.project, _solved_for_typing(session, path, offset)
    file_values, is_module = session.file_values(path, solved), project.packages.of(path).is_module
    return completion.completions(
        file_values,
        offset,
        solved.queries(project).global_names,
        lambda in_scope: import_completion.complete_exports(
            file_values, offset, in_scope, project.resolver, is_module
        ),
    )


def _solved_for_typing(session: Session, path: str, offset: int) -> Solved:
    """A dot at the end of a line parses as a part of the next line, unless the parser knows better."""
    source = session.project.sources.get(path)
    if source.text[offset - 1 : offset] == "." and _DANGLING.match(source.text, offset):
        return session.solutions.of(source.while_typing(offset))
    return session.solved(path)
