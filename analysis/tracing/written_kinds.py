"""The kinds of value that a written type admits: string, array, function and so on."""

from __future__ import annotations

from typing import Final

from analysis.declarations import model
from analysis.declarations.binding import names
from analysis.graph import budgets

OBJECT: Final = "object"  # of any class; "object Shape" is of one
PRIMITIVES: Final = ("string", "number", "boolean")


def written_kinds(type: model.Type | None, depth: int = 0) -> set[str]:
    """Without null and undefined. Empty if it says nothing, as JSDoc's `Object` does."""
    if isinstance(type, model.Union):
        kinds = [written_kinds(part, depth) for part in type.parts if not _is_nothing(part)]
        return {kind for each in kinds for kind in each} if all(kinds) else set()
    if isinstance(type, model.Keyword):
        return {type.name} if type.name in PRIMITIVES else set()
    if isinstance(type, model.LiteralType):
        return {type.kind}
    if isinstance(type, model.Shape):
        return {"function" if type.calls else OBJECT}
    if not isinstance(type, model.Reference) or not type.names or depth > budgets.TYPE_DEPTH:
        return set()
    if type.head in ("Array", "Function"):
        return {type.head.lower()}
    entity = names.resolve(type)
    if entity is not None and isinstance(entity.type, model.Alias):
        return written_kinds(entity.type.type, depth + 1)
    is_type_parameter = len(type.head) == 1
    return set() if is_type_parameter or type.head == "Object" else {f"{OBJECT} {type.names[-1]}"}


def _is_nothing(type: model.Type) -> bool:
    return isinstance(type, model.Keyword) and type.name in ("null", "undefined", "void")
