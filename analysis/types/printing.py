"""Prints a type's tree in TypeScript's notation."""

from __future__ import annotations

import json
from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.declarations.printing import ARROW, ATOM, INTERSECTION, PREFIX, UNION
from analysis.types import tree
from analysis.types.lines import Footnote, Line, Listing, flat, joined

_INDEX: Final = lazy_pattern(r"0|[1-9][0-9]{0,14}")


def text_of(type: tree.Type) -> str:
    return flat(line_of(type))


def line_of(type: tree.Type, place: int = ARROW) -> Line:
    """`place` is how tightly the type must hold together to stand without parentheses."""
    return ["(", *_bare(type), ")"] if _binding(type) < place else _bare(type)


def signature(function: tree.Function, arrow: str = ": ") -> Line:
    """`<T>(name: T): Result`, to follow a name."""
    generics: list[Line] = [
        [each.name] if each.constraint is None else [each.name, " extends ", *line_of(each.constraint)]
        for each in function.type_parameters
    ]
    return [*_angled(generics), *parameters(list(function.parameters)), arrow, *result(function)]


def parameters(listed: list[tree.Parameter]) -> Line:
    return _listed("()", [parameter(each) for each in listed])


def parameter(each: tree.Parameter) -> Line:
    head = ("..." if each.is_rest else "") + each.name + ("?" if each.is_optional else "")
    return [head, ": ", *line_of(each.type)]


def result(function: tree.Function) -> Line:
    guard = function.guard
    if guard is None:
        return line_of(function.result)
    subject = ("asserts " if guard.asserts else "") + guard.subject
    return [subject] if guard.type is None else [subject, " is ", *line_of(guard.type)]


def member(each: tree.Member) -> Line:
    type = each.type
    if each.kind == "elided":
        return line_of(type)
    if each.kind == "index":
        return [f"[{'index' if each.name == 'number' else 'key'}: {each.name}]: ", *line_of(type)]
    if each.kind == "call" and isinstance(type, tree.Function):
        return ["new " if type.is_constructor else "", *signature(type)]
    name = '"new"' if each.name == "new" and each.kind == "method" else property_name(each.name)
    head = ("readonly " if each.is_readonly else "") + name + ("?" if each.is_optional else "")
    if each.kind == "same":
        return [head, ": this[", *line_of(type), "]"]
    if each.kind == "method" and isinstance(type, tree.Function):
        return [head, *signature(type)]
    return [head, ": ", *line_of(type)]


def property_name(name: str) -> str:
    if name.startswith("@@"):
        return f"[Symbol.{name[2:]}]"
    is_plain = name.removeprefix("#").replace("$", "_").isidentifier() or _INDEX.fullmatch(name)
    return name if is_plain else json.dumps(name)


def _binding(type: tree.Type) -> int:
    if isinstance(type, tree.Verbatim):
        return type.binding
    if isinstance(type, tree.Function):
        return ARROW
    if isinstance(type, tree.Union):
        return UNION
    if isinstance(type, tree.Intersection):
        return INTERSECTION
    return PREFIX if isinstance(type, tree.TypeOf) else ATOM


def _bare(type: tree.Type) -> Line:
    if isinstance(type, tree.Keyword):
        return [type.name]
    if isinstance(type, tree.Literal):
        return [json.dumps(type.value, ensure_ascii=False) if type.kind == "string" else type.value]
    if isinstance(type, tree.Named):
        return [type.name, *_angled([line_of(each) for each in type.arguments])]
    if isinstance(type, tree.Union):
        return joined(" | ", [line_of(part, UNION) for part in type.parts])
    if isinstance(type, tree.Intersection):
        return joined(" & ", [line_of(part, INTERSECTION) for part in type.parts])
    if isinstance(type, tree.ArrayOf):
        return [*line_of(type.element, ATOM), "[]"]
    if isinstance(type, tree.TupleOf):
        rest: list[Line] = [] if type.rest is None else [["...", *line_of(type.rest)]]
        return _listed("[]", [line_of(item) for item in type.items] + rest)
    if isinstance(type, tree.Record):
        return [Listing("{}", [member(each) for each in type.members], ";")] if type.members else ["{}"]
    if isinstance(type, tree.Function):
        return ["new " if type.is_constructor else "", *signature(type, " => ")]
    if isinstance(type, tree.TypeOf):
        return ["typeof " + type.name]
    if isinstance(type, tree.ModuleObject):
        return [Listing("{}", [[name] for name in type.names], ",")] if type.names else ["{}"]
    if isinstance(type, tree.Recursive):
        return [Footnote(type.name, line_of(type.body))]
    if isinstance(type, tree.Verbatim):
        return [type.text]
    assert isinstance(type, tree.Elided)
    return [type.mark]


def _listed(brackets: str, entries: list[Line]) -> Line:
    if len(entries) > 1:
        return [Listing(brackets, entries, ",")]
    return [brackets[0], *joined("", entries), brackets[1]]


def _angled(entries: list[Line]) -> Line:
    return ["<", *joined(", ", entries), ">"] if entries else []
