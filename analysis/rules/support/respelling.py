"""The edits that put the name that was meant in the place of a misspelt one."""

from __future__ import annotations

import json

from analysis.base.answers import Edit, Span
from analysis.base.identifiers import is_identifier, is_reserved
from analysis.syntax import tree
from analysis.syntax.walk import path_to


def respelt(program: tree.Program, span: Span, meant: str) -> list[Edit]:
    path = path_to(program, span.start)
    node = path[-1]
    if isinstance(node, tree.Member) and not is_identifier(meant.removeprefix("#")):
        dot = program.text.rfind(".", node.target.end, span.start)
        start = dot + 1 if node.optional else dot
        return [Edit(Span(span.path, start, span.end), f"[{json.dumps(meant)}]")]
    joint = _joint(path, span)
    binding = _declared_at(program, span) if joint else None
    if binding is not None:
        return _with_variable(program, span, binding, meant, joint)
    edits = [Edit(span, meant)]
    for element in path[-3:-1]:
        if isinstance(element, tree.JsxElement) and element.component and element.component.end == span.end:
            ends = [] if element.closing is None else [element.closing.end]
            edits += [Edit(Span(span.path, end - (span.end - span.start), end), meant) for end in ends]
    return edits


def _joint(path: list[tree.Node], span: Span) -> str:
    """What would part the two names, if the one at the span is both a key and a variable."""
    for node in path[-3:]:
        if isinstance(node, tree.Specifier) and node.local.start == node.outer.start:
            return " as "
        if isinstance(node, tree.Property) and node.is_shorthand and node.start == span.start:
            return ": "
    return ""


def _declared_at(program: tree.Program, span: Span) -> tree.Binding | None:
    bindings = [binding for scope in program.scopes for binding in scope.bindings.values()]
    return next((each for each in bindings if each.declaration.start == span.start), None)


def _with_variable(
    program: tree.Program, span: Span, binding: tree.Binding, meant: str, joint: str
) -> list[Edit]:
    """The variable takes the name too, unless that would clash, or change another key or an export."""
    uses = [Span(span.path, name.start, name.end) for name in binding.references]
    is_taken = any(meant in scope.bindings for scope in program.scopes)
    is_key_too = any(use != span and _joint(path_to(program, use.start), use) for use in uses)
    if is_taken or is_key_too or is_reserved(meant) or not is_identifier(meant):
        key = meant if is_identifier(meant) else json.dumps(meant)
        return [Edit(span, key + joint + binding.name)]
    return [Edit(use, meant) for use in uses]
