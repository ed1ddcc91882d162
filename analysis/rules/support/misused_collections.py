"""`Object.keys(map)`: a function that sees only properties is given a `Map` or a `Set`."""

from __future__ import annotations

from typing import Final

from analysis.inference.intrinsics.table import ENUMERATING
from analysis.ir.constraints import Call
from analysis.ir.templates import Template
from analysis.rules.support.context import Context
from analysis.rules.support.known_values import all_of_kind, bundled_label, is_builtin_instance, is_certain
from analysis.rules.support.rule import Finding
from analysis.tracing.registers import source_of

_METHODS: Final = frozenset([label.rpartition(".")[2] for label in ENUMERATING])


def enumerated_collections(context: Context) -> list[Finding]:
    return [
        _finding(context, template, call)
        for template in context.module.templates
        for call in template.calls
        if call.method in _METHODS
        and len(call.arguments) == 1
        and _is_given_collection(context, template, call)
    ]


def _is_given_collection(context: Context, template: Template, call: Call) -> bool:
    """A helper that takes any value is not at fault, nor is a `Map` that is filled as an object is."""
    register = call.arguments[0]
    values = all_of_kind(context, template, register, "object")
    if not values or not all(is_builtin_instance(each, ("Map", "Set")) for each in values):
        return False
    if bundled_label(context, template, call.callee) not in ENUMERATING:
        return False
    owner, source = source_of(template, register)
    if any(each.register == source for each in owner.parameters) or not is_certain(
        context, template, register
    ):
        return False
    filled = [
        each
        for owner, write in context.index.writes
        for each in context.solver.values_of(owner, write.target)
    ]
    return set(values).isdisjoint(filled) and not context.project.is_test_file()


def _finding(context: Context, template: Template, call: Call) -> Finding:
    start, end = call.argument_spans[0]
    shown = context.show(all_of_kind(context, template, call.arguments[0], "object"))
    callee = context.text(call.callee_start, call.callee_end)
    message = f"'{context.text(start, end)}' is {shown}, whose entries '{callee}' does not see."
    finding = Finding(context.span(start, end), message)
    finding.at_most = "warning"
    return finding
