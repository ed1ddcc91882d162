"""Completion after a dot."""

from __future__ import annotations

import json
from typing import Final

from analysis.base.answers import Completion, Edit, Kind, Span
from analysis.base.identifiers import is_identifier
from analysis.base.patterns import lazy_pattern
from analysis.declarations.binding.names import resolve
from analysis.declarations.model import Interface, Reference
from analysis.graph.values import Declared, Field, Obj
from analysis.inference.solver import Solver
from analysis.ir.constraints import Access, Get
from analysis.ir.templates import Template
from analysis.queries.cursor import target_at
from analysis.queries.file_values import FileValues
from analysis.syntax import tree
from analysis.syntax.walk import path_to
from analysis.tracing.components import components_with_props, prop_types
from analysis.tracing.registers import enclosing, source_of
from analysis.tracing.requirements import Requirements, builtin_owners

_PROPERTY: Final = lazy_pattern(r"\.([\w$#]+)")
_ANY_ELEMENT: Final = ("HTMLElement", "Element")
# Members come in the order of where they are from.
_OWN: Final = 0
_INHERITED: Final = 1
_BUILT_IN: Final = 2
_OF_SUBTYPE: Final = 3  # `getContext`, of an element that may be a canvas
_UNIVERSAL: Final = 4  # `Object.prototype`


def member_at(file_values: FileValues, offset: int) -> tuple[Template, Access] | None:
    for node in path_to(file_values.program, offset)[::-1][:2]:
        if isinstance(node, tree.Member) and node.end - len(node.name) <= offset <= node.end:
            return file_values.access(node.end - len(node.name))
    return None


def member_after(file_values: FileValues, offset: int) -> tuple[Template, Access] | None:
    """A stand-in for a read from the name, the property or the call that ends at the offset."""
    path = path_to(file_values.program, offset)
    node = path[-1]
    if len(path) < 2 or node.end != offset or not _is_only_read(node, path[-2]):
        return None
    call = file_values.call(node.start, node.end) if isinstance(node, tree.Call) else None
    subject = target_at(file_values, offset) if call is None else None
    if call is not None:
        template, register = call[0], call[1].result
    elif subject is not None and subject.register >= 0 and not isinstance(subject.node, tree.Literal):
        template, register = subject.template, subject.register
    else:
        return None
    read = Get(-1, register, "")
    read.start, read.name_start, read.end = node.start, offset, offset
    return template, read


def _is_only_read(node: tree.Node, parent: tree.Node) -> bool:
    if isinstance(parent, (tree.Assignment, tree.Declarator)):
        return node is parent.value
    if isinstance(parent, tree.ForEach):
        return node is parent.source
    if isinstance(parent, tree.Unary):
        return parent.operator not in ("++", "--")
    return isinstance(
        parent,
        (
            tree.Call,
            tree.Binary,
            tree.Index,
            tree.Conditional,
            tree.Await,
            tree.ArrayLiteral,
            tree.If,
            tree.Return,
            tree.ExpressionStatement,
        ),
    )


def members(file_values: FileValues, template: Template, access: Access, offset: int) -> list[Completion]:
    """Own members first and `Object.prototype`'s last. At one distance, those used nearby come first."""
    ranked, text = _ranked(file_values, template, access), file_values.module.text
    is_inside_class = any(each.kind in ("method", "class") for each in enclosing(template))
    nearness = _nearness(text, access)
    is_call = text.startswith("(", access.end)  # then only a method will do

    def order(name: str) -> tuple[bool, bool, int, int]:
        rank, kind = ranked[name]
        return rank == _UNIVERSAL, is_call and kind != "method", rank, nearness.get(name, len(text))

    names = [name for name in ranked if name and not name.startswith("@@") and not _is_legacy(name, ranked)]
    names = sorted([name for name in names if is_inside_class or name[0] != "#"], key=order)
    return [_member(file_values, name, ranked[name][1], access, offset) for name in names]


def _is_legacy(name: str, ranked: dict[str, tuple[int, Kind]]) -> bool:
    """`__defineGetter__` and its like are known, but not offered."""
    return name.startswith("__") and ranked[name][0] == _UNIVERSAL


def _ranked(file_values: FileValues, template: Template, access: Access) -> dict[str, tuple[int, Kind]]:
    ranked: dict[str, tuple[int, Kind]] = {}
    for solver, value in file_values.holders(template, access.target):
        for distance, holder in enumerate(solver.rows.chain(value)):
            if isinstance(holder, Obj):
                rank = _rank(solver, holder, distance)
                for name in solver.rows.names(holder):
                    field = holder.fields.get(name)
                    is_nearest = name not in ranked or rank < ranked[name][0]
                    if is_nearest and not _is_phantom(file_values, solver, field, access):
                        ranked[name] = (rank, _kind(solver, holder, name, field))
        interface = value.interface if isinstance(value, Declared) and value.is_bundled else None
        if interface is not None and interface.name in _ANY_ELEMENT:
            for name, kind in _of_elements(solver).items():
                ranked.setdefault(name, (_OF_SUBTYPE, kind))
    for component in components_with_props(file_values.solver, template, access.target):
        for prop in prop_types(file_values.solver, component):
            ranked.setdefault(prop.entry.name, (_OWN, "property"))
    if all(rank == _UNIVERSAL for rank, _ in ranked.values()):
        for name, kind in _required(file_values, template, access).items():
            ranked.setdefault(name, (_OWN, kind))
    return ranked


def _of_elements(solver: Solver) -> dict[str, Kind]:
    """The members of all the kinds of element. JavaScript has no casts, so it may use any."""
    table = solver.loader.library.globals.exported("HTMLElementTagNameMap")
    tags = (
        table.type.shape.members.values() if table is not None and isinstance(table.type, Interface) else []
    )
    types = [each.type for each in tags]
    found: dict[str, Kind] = {}
    seen: set[Interface] = set()
    for type in types:
        entity = resolve(type) if isinstance(type, Reference) else None
        interface = None if entity is None else entity.type
        if isinstance(interface, Interface) and interface not in seen and interface.name.startswith("HTML"):
            seen.add(interface)
            types += interface.bases
            for name, member in interface.shape.members.items():
                found[name] = "method" if member.is_method else "property"
    return found


def _is_phantom(file_values: FileValues, solver: Solver, field: Field | None, access: Access) -> bool:
    """Is the member only the half-typed name itself, or one that an older text defined?"""
    if field is None or field.member is not None or not field.places:
        return False
    typed = (file_values.module.path, access.name_start)
    return all(file_values.is_outdated(solver, p.path) or (p.path, p.start) == typed for p in field.places)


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
        return _UNIVERSAL
    if distance == 0:
        return _OWN
    return _BUILT_IN if isinstance(holder, Declared) else _INHERITED


def _kind(solver: Solver, holder: Obj, name: str, field: Field | None) -> Kind:
    if field is not None:
        return "method" if any(value.kind == "function" for value in field.values) else "property"
    member = solver.declared.members.member_of(holder, name) if isinstance(holder, Declared) else None
    return "method" if member is not None and member.is_method else "property"


def _required(file_values: FileValues, template: Template, access: Access) -> dict[str, Kind]:
    """For a value of which nothing is known, the members that the function's other uses need."""
    template, register = source_of(template, access.target)
    requirement = Requirements(file_values.solver).of(template, register)
    found: dict[str, Kind] = {
        n: "method" if m.arity >= 0 else "property"
        for n, m in requirement.members.items()
        if n != access.name
    }
    for owner in builtin_owners(file_values.solver, requirement.without(access.name))[:1]:
        prototype = file_values.solver.declared.prototypes(owner)[0]
        assert isinstance(prototype, Obj)
        for name in file_values.solver.rows.names(prototype):
            found.setdefault(name, _kind(file_values.solver, prototype, name, None))
    return found


def _member(file_values: FileValues, name: str, kind: Kind, access: Access, offset: int) -> Completion:
    if is_identifier(name.removeprefix("#")):
        return Completion(name, kind)
    is_optional = file_values.module.text[: access.name_start].endswith("?.")
    span = Span(file_values.module.path, access.name_start - (0 if is_optional else 1), offset)
    return Completion(name, kind, replacement=Edit(span, f"[{json.dumps(name)}]"))
