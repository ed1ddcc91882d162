"""Solves just the function that is being typed in, for the answers that depend on nothing outside it."""

from __future__ import annotations

import re
from typing import Final

from analysis.base.shift import GONE, Shift
from analysis.graph.values import Obj
from analysis.queries.file_values import FileValues
from analysis.workspace.project import Project
from analysis.workspace.solved import Solved

_WORD: Final = re.compile(r"[\w$]+")
_MEMBER: Final = re.compile(r"\.[\w$]*$")
_LONGEST_NAME: Final = 80


class Outline:
    """Where a file's function bodies are, kept up to date through edits without parsing."""

    def __init__(self, solved: Solved) -> None:
        text = self._first_text = self._text = solved.source.text
        self._names = {name for scope in solved.program.scopes for name in scope.bindings}
        self._bodies: list[tuple[int, int]] = []  # the offsets of the braces, outer before inner
        for template in solved.module.templates[1:]:
            opening = text.find("{", template.parameters_end, template.end)
            is_block = opening >= 0 and text[template.parameters_end : opening].strip() in ("", "=>")
            if is_block and text[template.end - 1] == "}":
                self._bodies.append((opening, template.end - 1))

    def is_drawn_from(self, text: str) -> bool:
        return text is self._first_text

    def follow(self, text: str) -> None:
        shift = Shift(self._text, text)
        moved = [(shift.forward(opening), shift.forward(closing)) for opening, closing in self._bodies]
        self._text, self._bodies = text, [body for body in moved if GONE not in body]

    def function_around(self, offset: int) -> tuple[str, int] | None:
        """A program of just that function, with all that it captures as parameters, and the offset in it."""
        around = [body for body in self._bodies if body[0] < offset <= body[1]]
        if not around:
            return None
        opening, closing = around[-1]
        body = self._text[opening : closing + 1]
        captured = sorted(self._names.intersection(_WORD.findall(body)))
        head = f"module.exports = function ({', '.join(captured)}) {{ return async function* () "
        return head + body + "}", offset - opening + len(head)


def focus_on_member(
    project: Project, path: str, outline: Outline, offset: int
) -> tuple[FileValues, int] | None:
    """The function's own solution and the offset in it, if that settles the object before the dot."""
    source = project.sources.get(path)
    typed = _MEMBER.search(source.text, max(0, offset - _LONGEST_NAME), offset)
    found = None if typed is None else outline.function_around(offset)
    if typed is None or found is None or source.words.extends_builtins() or project.index(path).extenders():
        return None
    text, at = found
    solved = Solved(project, source.excerpt(text, at)).finish()
    if len(solved.module.templates) < 3 or solved.module.templates[2].end != len(text) - 1:
        return None  # an edit has parted the two braces
    file_values = FileValues(solved.program, solved.module, solved.solver, None)
    read = file_values.access(at - len(typed[0]) + 1)
    values = [] if read is None else solved.solver.values_of(read[0], read[1].target)
    for value in values:
        if value.is_unknown or value.is_nothing or (isinstance(value, Obj) and not _is_local(value)):
            return None
    return (file_values, at) if values else None


def _is_local(value: Obj) -> bool:
    """Is it made here, and seen by nothing else? Other code may have added to any other."""
    return value.owner is not None and value.site is not None and not value.has_escaped
