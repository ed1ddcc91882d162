"""The ways in which a write can break an object's fixed layout."""

from __future__ import annotations

from analysis.declarations.evaluation.factory import is_of_language
from analysis.graph.values import Accessor, Array, Declared, Obj, Value
from analysis.inference.solver import Solver
from analysis.ir.constraints import Delete
from analysis.rules.support.layouts import Layouts, Write


class Breach:
    def __init__(self, write: Write, holder: Obj, action: str) -> None:
        self.write = write
        self.holder = holder
        self.action = action  # what the write does, after its subject
        self.is_retyping = action.startswith("puts")
        self.is_deletion = isinstance(write.constraint, Delete)


def breach_by(solver: Solver, layouts: Layouts, write: Write, holder: Obj) -> str:
    """How the write breaks the discipline, or nothing if it keeps to it."""
    name = write.name
    if layouts.is_exempt(holder):
        return ""
    if isinstance(write.constraint, Delete):
        return f"deletes '{name}' from an object that is already built"
    fields = solver.rows.find(holder, name)
    if any(isinstance(value, Accessor) for field in fields for value in field.values):
        return ""
    if isinstance(holder, Declared):
        return f"writes '{name}' on a built-in object" if _is_fixed(holder, name, solver) else ""
    if layouts.has(holder, name):
        return _retyping(write, holder)
    above = [field for link in holder.prototypes for field in solver.rows.find(link, name)]
    if any(field.member is not None and not field.member.is_method for field in above):
        return ""  # such as an array's `length`, which typings put in the prototype
    if name == "__proto__":
        return "changes the prototype of an object that is already built"
    holders = [link for link in solver.rows.chain(holder)[1:] if isinstance(link, Obj)]
    if any(name in link.fields and layouts.has(link, name) for link in holders):
        return f"writes '{name}', which the object only inherits"
    return f"adds '{name}' to an object that is already built"


def _retyping(write: Write, holder: Obj) -> str:
    own = holder.fields.get(write.name)
    held, given = types_in([] if own is None else own.values), types_in(write.values)
    if held and given and held[0] not in given:
        return f"puts {given[0]} in '{write.name}', which holds {held[0]}"
    return ""


def _is_fixed(holder: Declared, name: str, solver: Solver) -> bool:
    """The host's objects have properties that are meant to be set, but the language's own have none."""
    if not holder.is_bundled and holder is not solver.declared.global_object():
        return False
    members = [each.shape.members[name] for each in holder.lineage if name in each.shape.members]
    members += [field.member for field in solver.rows.find(holder, name) if field.member is not None]
    if not members or members[0].is_method:
        return True
    return holder.label == "Math" or (holder.kind == "function" and is_of_language(members[0].place))


def types_in(values: list[Value]) -> list[str]:
    """As a message names them. Null and undefined go with any."""
    found: list[str] = []
    for value in values:
        if not (value.is_nothing or value.is_unknown):
            kind = "array" if isinstance(value, Array) else value.kind
            found.append(("an " if kind in ("array", "object") else "a ") + kind)
    return found
