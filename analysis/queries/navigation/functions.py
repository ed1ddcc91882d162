"""The functions behind values, and how each is named."""

from __future__ import annotations

import os
from typing import Final

from analysis.base.answers import Kind, Span, Symbol
from analysis.base.watchdog import WATCHDOG
from analysis.graph.values import Accessor, Bound, Closure, Value
from analysis.ir.templates import Template
from analysis.queries.cursor import CursorTarget, fields_of, values_at
from analysis.queries.file_values import FileValues

_ANONYMOUS: Final = "(anonymous)"


def closures_in(values: list[Value]) -> list[Closure]:
    """With those behind getters, setters and bound functions."""
    pending, seen = list(values), set(values)
    for value in pending:
        WATCHDOG.step()
        if isinstance(value, (Accessor, Bound)):
            behind = value.function.values if isinstance(value, Accessor) else value.target.values
            pending += [each for each in behind if each not in seen]
            seen.update(behind)
    return [value for value in pending if isinstance(value, Closure)]


def closures_at(file_values: FileValues, target: CursorTarget) -> list[Closure]:
    fields = [] if target.access is None else fields_of(file_values, target.template, target.access)
    accessors: list[Value] = [each for field in fields for each in field.values if isinstance(each, Accessor)]
    return closures_in(accessors or values_at(file_values, target))


def name_span(template: Template) -> Span:
    """A function that has no name written is found at its start."""
    module, place = template.module, template.name_place
    if template.name and module.text.startswith(template.name, place.start):
        return Span(module.path, place.start, place.start + len(template.name))
    return Span(module.path, template.start, template.start)


def symbol_of(template: Template) -> Symbol:
    """A file's top level goes by the file's name."""
    name, path = name_span(template), template.module.path
    span = Span(path, min(name.start, template.start), max(name.end, template.end))
    if template.parent is None:
        return Symbol(os.path.basename(path), "module", span, name)
    kind: Kind = (
        "class" if template.kind == "class" else "method" if template.kind == "method" else "function"
    )
    return Symbol(template.name.strip() or _ANONYMOUS, kind, span, name)
