"""A library's callback that takes one parameter for another, as Express's `(error, req, res)` does."""

from __future__ import annotations

from analysis.graph.values import PRESENT, Closure, Declared, Value
from analysis.rules.support.context import Context
from analysis.rules.support.known_values import all_of_kind
from analysis.rules.support.rule import Finding


def shifted_parameters(context: Context) -> list[Finding]:
    """The last parameter is a function, and a method is called on it that the parameter before it has."""
    found: list[Finding] = []
    rows = context.solver.rows
    for template in context.module.templates:
        if len(template.parameters) < 2:
            continue
        before, last = template.parameters[-2], template.parameters[-1]
        functions = all_of_kind(context, template, last.register, "function")
        if not functions or not all(_is_of_library(each) for each in functions):
            continue
        neighbours = [
            each for each in context.solver.values_of(template, before.register) if not each.is_unknown
        ]
        for call in template.calls:
            name = call.method
            if call.receiver != last.register or not name or not neighbours:
                continue
            if any(rows.presence(each, name) == PRESENT for each in functions):
                continue
            is_told = any(context.blame.is_at_fault(read) for read in template.reads(name))
            if not is_told and all(rows.presence(each, name) == PRESENT for each in neighbours):
                message = (
                    f"'{last.name}' is a function, which has no '{name}', but '{before.name}' has; "
                    f"does this callback need {len(template.parameters) + 1} parameters?"
                )
                found.append(Finding(context.span(call.callee_start, call.callee_end), message))
                found[-1].at_most = "warning"
                break
    return found


def _is_of_library(function: Value) -> bool:
    if isinstance(function, Closure):
        return function.template.module.is_dependency
    return isinstance(function, Declared)
