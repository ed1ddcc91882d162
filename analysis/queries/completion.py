"""Completion: members, what the context expects, or else names in scope and keywords."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Final

from analysis.base.answers import Completion, Completions, Edit, Hover, Kind, Span
from analysis.base.identifiers import KEYWORDS
from analysis.queries import markup
from analysis.queries.context_completion import complete_in_context
from analysis.queries.file_values import FileValues
from analysis.queries.hover import describe_field, hover
from analysis.queries.member_completion import member_after, member_at, members
from analysis.queries.scoping import visible_at
from analysis.syntax import tree

_BINDING_KINDS: Final[dict[str, Kind]] = {
    "const": "constant",
    "parameter": "parameter",
    "function": "function",
    "class": "class",
    "import": "module",
}


def completions(
    file_values: FileValues,
    offset: int,
    global_names: Callable[[], list[str]],
    exports: Callable[[Callable[[str], bool]], Completions],
) -> Completions:
    """`exports` offers what other modules have, given a test of whether a name is in scope already."""
    if any(_is_inside(comment, offset) for comment in file_values.program.comments):
        return Completions([])
    found = member_at(file_values, offset)
    if found is not None and not markup.is_bare_name(file_values, offset):
        return Completions(members(file_values, found[0], found[1], offset))
    fitting = markup.complete_ids(file_values, offset) or complete_in_context(file_values, offset)
    if fitting is not None:
        return Completions(fitting)
    in_template = markup.in_vue_template(file_values, offset)
    if in_template is not None:
        return Completions(_names(in_template[0], []) + in_template[1])
    bindings = visible_at(file_values.program, offset)
    importable = exports(lambda name: name in bindings)
    names = _names(bindings, global_names()) + markup.stores(file_values, offset, bindings)
    return Completions(names + importable.items, importable.is_incomplete)


def members_after(file_values: FileValues, offset: int) -> Completions | None:
    """The members that a dot would bring at the offset. Their edits are for the text that has the dot."""
    found = member_after(file_values, offset)
    items = [] if found is None else members(file_values, found[0], found[1], offset)
    dot = Span(file_values.module.path, offset, offset + 1)
    return Completions([_replacing(item, dot) for item in items]) if items else None


def _replacing(item: Completion, span: Span) -> Completion:
    """`["content-type"]` takes the place of the dot."""
    return item if item.replacement is None else replace(item, replacement=Edit(span, item.replacement.text))


def describe(file_values: FileValues, offset: int, label: str) -> Hover | None:
    span = Span(file_values.module.path, offset, offset)
    found = member_at(file_values, offset)
    if found is not None:
        holders = file_values.holders(found[0], found[1].target)
    elif (binding := visible_at(file_values.program, offset).get(label)) is not None:
        return hover(file_values, binding.declaration.start)
    else:
        holders = [(file_values.solver, file_values.solver.declared.global_object())]
    for solver, value in holders:
        for field in solver.rows.find(value, label):
            solver.settle()
            return describe_field(file_values, field, span)
    return None


def _is_inside(comment: tree.Comment, offset: int) -> bool:
    """What is typed at the end of a line comment is still a part of it."""
    return comment.start < offset < comment.end or (offset == comment.end and comment.text.startswith("//"))


def _names(bindings: dict[str, tree.Binding], global_names: list[str]) -> list[Completion]:
    items = {n: Completion(n, _BINDING_KINDS.get(b.kind, "variable")) for n, b in bindings.items()}
    for keyword in KEYWORDS:
        items.setdefault(keyword, Completion(keyword, "keyword"))
    for name in global_names:
        items.setdefault(name, Completion(name, "class" if name[0].isupper() else "variable"))
    return list(items.values())
