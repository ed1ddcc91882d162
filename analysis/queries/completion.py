"""Completion of members, names in scope and keywords."""

from __future__ import annotations

import json
import re
from collections.abc import Callable
from typing import Final

from analysis.answers import Completion, Completions, Edit, Hover, Kind, Span
from analysis.display.requirements import Requirements, builtin_owners
from analysis.inference.constraints import Access
from analysis.inference.solver import Solver
from analysis.inference.templates import Template
from analysis.inference.values import Declared, Field, Obj, Value
from analysis.queries.context_completion import complete_in_context
from analysis.queries.hover import describe_field, hover
from analysis.queries.insight import Insight
from analysis.queries.strengthening import source_of
from analysis.syntax import tree
from analysis.syntax.walk import path_to

_KEYWORDS: Final = (
    "async", "await", "break", "case", "catch", "class", "const", "continue", "default", "delete", "do",
    "else", "export", "extends", "false", "finally", "for", "function", "if", "import", "in", "instanceof",
    "let", "new", "null", "of", "return", "static", "super", "switch", "this", "throw", "true", "try",
    "typeof", "undefined", "var", "void", "while", "yield",
)  # fmt: skip
_PROPERTY: Final = re.compile(r"\.([\w$#]+)")
_OBJECT_RANK: Final = 3
_IDENTIFIER: Final = re.compile(r"#?(?!\d)[\w$]+")
_BINDING_KINDS: Final[dict[str, Kind]] = {
    "const": "constant",
    "parameter": "parameter",
    "function": "function",
    "class": "class",
    "import": "module",
}


def completions(
    insight: Insight,
    offset: int,
    global_names: Callable[[], list[str]],
    exports: Callable[[Callable[[str], bool]], Completions],
) -> Completions:
    """`exports` offers what other modules have, given a test of whether a name is in scope already."""
    if any(
        comment.start < offset < comment.end + comment.text.startswith("//")
        for comment in insight.program.comments
    ):
        return Completions([])
    path = path_to(insight.program, offset)
    found = member_at(insight, path, offset)
    if found is not None:
        return Completions(_members(insight, found[0], found[1], offset))
    fitting = complete_in_context(insight, offset)
    if fitting is not None:
        return Completions(fitting)
    bindings = _bindings(insight, offset)
    importable = exports(lambda name: name in bindings)
    return Completions(_names(bindings, global_names()) + importable.items, importable.is_incomplete)


def plain_members(insight: Insight, offset: int) -> Completions | None:
    """The members at the offset, unless one of them would need an edit of its own."""
    found = member_at(insight, path_to(insight.program, offset), offset)
    items = [] if found is None else _members(insight, found[0], found[1], offset)
    return Completions(items) if items and all(item.replacement is None for item in items) else None


def describe(insight: Insight, offset: int, label: str) -> Hover | None:
    span = Span(insight.module.path, offset, offset)
    found = member_at(insight, path_to(insight.program, offset), offset)
    holders: list[tuple[Solver, Value]] = (
        [(insight.solver, insight.solver.declared.global_object())]
        if found is None
        else insight.holders(found[0], found[1].target)
    )
    if found is None:
        binding = _bindings(insight, offset).get(label)
        if binding is not None:
            return hover(insight, binding.declaration.start)
    for solver, value in holders:
        for field in solver.rows.find(value, label):
            solver.settle()
            return describe_field(insight, field, span)
    return None


def member_at(insight: Insight, path: list[tree.Node], offset: int) -> tuple[Template, Access] | None:
    for node in path[::-1][:2]:
        if isinstance(node, tree.Member) and node.end - len(node.name) <= offset <= node.end:
            return insight.access(node.end - len(node.name))
    return None


def _members(insight: Insight, template: Template, access: Access, offset: int) -> list[Completion]:
    """Own members first and `Object.prototype`'s last. At one distance, those used nearby come first."""
    ranked: dict[str, tuple[int, Kind]] = {}
    for solver, value in insight.holders(template, access.target):
        for distance, holder in enumerate(solver.rows.chain(value)):
            if isinstance(holder, Obj):
                rank = _rank(solver, holder, distance)
                for name in solver.rows.names(holder):
                    field = holder.fields.get(name)
                    if not _is_phantom(insight, solver, field, access) and (
                        name not in ranked or rank < ranked[name][0]
                    ):
                        ranked[name] = (rank, _kind(holder, name, field))
    if all(rank >= _OBJECT_RANK for rank, _ in ranked.values()):
        for name, kind in _required(insight, template, access).items():
            ranked.setdefault(name, (0, kind))
    text = insight.module.text
    is_inside_class = any(each.kind in ("method", "class") for each in _enclosing(template))
    names = [
        name for name in ranked if not name.startswith("@@") and name and (is_inside_class or name[0] != "#")
    ]
    nearness = _nearness(text, access)
    is_call = text[access.end : access.end + 1] == "("  # then only a method will do
    names.sort(
        key=lambda name: (
            ranked[name][0] == _OBJECT_RANK,
            is_call and ranked[name][1] != "method",
            ranked[name][0],
            nearness.get(name, len(text)),
        )
    )
    return [_member(insight, name, ranked[name][1], access, offset) for name in names]


def _nearness(text: str, access: Access) -> dict[str, int]:
    """How far from the cursor each property is last used before it, or first after it."""
    distances: dict[str, int] = {}
    for match in _PROPERTY.finditer(text):
        distance = abs(match.start() - access.name_start)
        if match.start(1) != access.name_start and distance < distances.get(match[1], len(text)):
            distances[match[1]] = distance
    return distances


def _rank(solver: Solver, holder: Obj, distance: int) -> int:
    if holder is solver.declared.prototypes("Object")[0]:
        return _OBJECT_RANK
    return 0 if distance == 0 else 2 if isinstance(holder, Declared) else 1


def _is_phantom(insight: Insight, solver: Solver, field: Field | None, access: Access) -> bool:
    """Is the member only the half-typed name itself, or one that an older text defined?"""
    if field is None or field.member is not None or not field.places:
        return False
    path = insight.module.path
    return all(
        insight.is_outdated(solver, p.path) or (p.path == path and p.start == access.name_start)
        for p in field.places
    )


def _kind(holder: Obj, name: str, field: Field | None) -> Kind:
    if field is not None:
        return "method" if any(value.kind == "function" for value in field.values) else "property"
    members = (
        [facet.shape.members.get(name) for facet in holder.facets] if isinstance(holder, Declared) else []
    )
    return "method" if any(member is not None and member.is_method for member in members) else "property"


def _required(insight: Insight, template: Template, access: Access) -> dict[str, Kind]:
    """For a value of which nothing is known, the members that the function's other uses need."""
    template, register = source_of(template, access.target)
    requirement = Requirements(insight.solver).of(template, register)
    found: dict[str, Kind] = {
        n: "method" if m.arity >= 0 else "property"
        for n, m in requirement.members.items()
        if n != access.name
    }
    for owner in builtin_owners(insight.solver, requirement)[:1]:
        prototype = insight.solver.declared.prototypes(owner)[0]
        assert isinstance(prototype, Obj)
        for name in insight.solver.rows.names(prototype):
            found.setdefault(name, _kind(prototype, name, None))
    return found


def _member(insight: Insight, name: str, kind: Kind, access: Access, offset: int) -> Completion:
    if _IDENTIFIER.fullmatch(name):
        return Completion(name, kind)
    is_optional = insight.module.text[: access.name_start].endswith("?.")
    span = Span(insight.module.path, access.name_start - (0 if is_optional else 1), offset)
    return Completion(name, kind, replacement=Edit(span, f"[{json.dumps(name)}]"))


def _enclosing(template: Template) -> list[Template]:
    return [template, *([] if template.parent is None else _enclosing(template.parent))]


def _bindings(insight: Insight, offset: int) -> dict[str, tree.Binding]:
    """Those in scope, innermost first."""
    bindings: dict[str, tree.Binding] = {}
    for scope in insight.program.scopes[::-1]:
        if scope.parent is None or scope.start <= offset <= scope.end:
            for name, binding in scope.bindings.items():
                if name and not binding.declaration.start <= offset <= binding.declaration.end:
                    bindings.setdefault(name, binding)
    return bindings


def _names(bindings: dict[str, tree.Binding], global_names: list[str]) -> list[Completion]:
    items = {n: Completion(n, _BINDING_KINDS.get(b.kind, "variable")) for n, b in bindings.items()}
    for keyword in _KEYWORDS:
        items.setdefault(keyword, Completion(keyword, "keyword"))
    for name in global_names:
        items.setdefault(name, Completion(name, "class" if name[0].isupper() else "variable"))
    return list(items.values())
