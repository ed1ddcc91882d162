"""Steps from one tree to a simpler one. Each printer takes those that it needs."""

from __future__ import annotations

from dataclasses import replace

from analysis.declarations.printing import ATOM
from analysis.types import tree
from analysis.types.printing import property_name, text_of


def distinct(types: list[tree.Type]) -> list[tree.Type]:
    """Two classes of one name look alike, so one of them will do."""
    return list({text_of(type): type for type in types}.values()) if len(types) > 1 else types


def first_few(types: list[tree.Type], most: int) -> list[tree.Type]:
    return types if len(types) <= most else [*types[:most], tree.ELIDED]


def without_undefined(type: tree.Type) -> tree.Type:
    """Without `undefined`, which the question mark of an optional parameter stands for."""
    parts = [part for part in tree.alternatives(type) if part != tree.UNDEFINED]
    return tree.union(parts) if parts else type


def with_trailing_optionals(parameters: list[tree.Parameter]) -> list[tree.Parameter]:
    """`(a, b: T | undefined)` becomes `(a, b?: T)`, as a caller may leave the last ones out."""
    marked: list[tree.Parameter] = []
    is_trailing = True
    for each in parameters[::-1]:
        is_trailing = is_trailing and (each.is_optional or tree.UNDEFINED in tree.alternatives(each.type))
        is_optional = is_trailing or each.is_optional
        marked.append(
            replace(each, type=without_undefined(each.type), is_optional=True) if is_optional else each
        )
    return marked[::-1]


def keys_only(type: tree.Type) -> tree.Type:
    """`{ a: number; b: string }[]` becomes `{ a, b }[]`."""
    if isinstance(type, tree.Record) and type.members:
        return tree.Verbatim("{ " + ", ".join([_key(member) for member in type.members]) + " }", ATOM)
    return tree.with_children(type, keys_only)


def _key(member: tree.Member) -> str:
    if member.kind == "elided":
        return text_of(member.type)
    if member.kind in ("index", "call"):
        return "[key]" if member.kind == "index" else "()"
    return property_name(member.name) + ("?" if member.is_optional else "")
