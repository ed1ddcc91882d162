"""Writes to a property that has a getter and no setter."""

from __future__ import annotations

from analysis.declarations import model
from analysis.graph.values import Accessor, Closure, Declared, Obj, Value
from analysis.ir.constraints import Set
from analysis.rules.support.context import Context
from analysis.rules.support.known_values import all_of_kind, is_builtin_instance
from analysis.rules.support.rule import Finding
from analysis.rules.support.syntax_roles import is_tried, path_to_expression


def read_only_writes(context: Context, is_strict: bool) -> list[Finding]:
    """Those in strict code, where they throw, or those in other code, where they are lost."""
    found: list[Finding] = []
    for template, write in context.index.writes:
        if template.is_strict != is_strict or not write.name or write.is_field:
            continue
        holders = all_of_kind(context, template, write.target, "object")
        is_read_only = len(holders) > 0 and all(_is_read_only(context, each, write.name) for each in holders)
        if is_read_only and not _is_on_purpose(context, write):
            outcome = "throws" if is_strict else "is lost"
            span = context.span(write.name_start, write.name_start + len(write.name))
            found.append(Finding(span, f"'{write.name}' is read-only, so this assignment {outcome}."))
    return found


def _is_on_purpose(context: Context, write: Set) -> bool:
    path = path_to_expression(context.program, write.start, write.end)
    return not path or is_tried(path) or context.project.is_test_file()


def _is_read_only(context: Context, holder: Value, name: str) -> bool:
    if isinstance(holder, Declared):
        return _is_declared_read_only(context, holder, name)
    rows = context.solver.rows
    if not isinstance(holder, Obj) or (name in holder.fields and not holder.fields[name].has_accessor()):
        return False
    fields = rows.find(holder, name)
    if len(fields) != 1 or not fields[0].has_accessor():
        return False
    chain = rows.chain(holder)
    return all(_is_getter_of(each, chain) for each in fields[0].values)


def _is_getter_of(value: Value, chain: list[Value]) -> bool:
    """Written with `get` on one of these objects. A copy, as `{ ...tank }` makes, is a plain property."""
    if not isinstance(value, Accessor) or not value.is_getter:
        return False
    getters = value.function.values
    return all(isinstance(each, Closure) and bool(each.homes) and each.homes[0] in chain for each in getters)


def _is_declared_read_only(context: Context, holder: Declared, name: str) -> bool:
    """`box.offsetWidth = 5`. One that holds an object may pass the value on, as `classList` does."""
    if not is_builtin_instance(holder, ("Element", "Map", "Set")):
        return False
    member = context.solver.declared.members.member_of(holder, name)
    if member is None or not member.is_readonly:
        return False
    return isinstance(member.type, model.Keyword) and member.type.name in ("number", "string", "boolean")
