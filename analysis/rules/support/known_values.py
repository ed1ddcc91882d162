"""What a register holds in all the instances of its template."""

from __future__ import annotations

from analysis.graph.values import OUTSIDE, Declared, Value
from analysis.ir.templates import Template
from analysis.rules.support.context import Context


def all_of_kind(context: Context, template: Template, register: int, kind: str) -> list[Value]:
    """Its values, if they are all of this kind.

    Null, undefined and what unseen callers supply don't count.
    """
    found: dict[Value, bool] | None = None
    for instance in context.instances(template):
        for value in instance.values(register):
            if value.kind == kind:
                found = found or {}
                found[value] = True
            elif not value.is_nothing and value is not OUTSIDE:
                return []
    return [] if found is None else list(found)


def is_certain(context: Context, template: Template, register: int) -> bool:
    """Are the values in view all that there can be?"""
    for instance in context.instances(template):
        values = instance.values(register)
        if any(value.is_unknown for value in values):
            return False
        if values and not context.certainty.is_complete(instance, register, values):
            return False
    return True


def bundled_label(context: Context, template: Template, callee: int) -> str:
    """Of the one function of the language or the host that the register holds: `Array.map`."""
    callees = all_of_kind(context, template, callee, "function")
    labels = {each.label if isinstance(each, Declared) and each.is_bundled else "" for each in callees}
    return labels.pop().removeprefix("Readonly") if len(labels) == 1 else ""


def is_builtin_instance(value: Value, names: tuple[str, ...]) -> bool:
    """Is it of one of these classes of the language or the host, or of one that extends it?"""
    if not isinstance(value, Declared) or not value.is_bundled:
        return False
    return any(interface.name in names for interface in value.lineage)
