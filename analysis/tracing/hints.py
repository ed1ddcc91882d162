"""Uses that suit any value, but that are mostly made of one kind. They speak only where nothing else does."""

from __future__ import annotations

from analysis.graph.values import Array, Declared, Value
from analysis.inference.operators import INTERPOLATION
from analysis.inference.solver import Solver
from analysis.ir import predicates
from analysis.ir.constraints import Branch, Call, Constraint, Operation
from analysis.ir.templates import Template
from analysis.tracing.written_kinds import PRIMITIVES


def hint_of(solver: Solver, template: Template, register: int, use: Constraint) -> str:
    """A primitive type, or nothing."""
    if isinstance(use, Operation):
        other = use.right if use.left == register else use.left
        is_joined = use.operator == "+" and _kind_of(solver.values_of(template, other)) == "string"
        return "string" if is_joined or use.operator == INTERPOLATION else ""
    if isinstance(use, Branch) and use.predicate.kind == predicates.SAME_AS:
        other = use.predicate.register if use.subject == register else use.subject
        return _kind_of(solver.values_of(template, other))
    if isinstance(use, Call) and use.arguments == [register]:
        labels = [each.label for each in solver.values_of(template, use.callee) if isinstance(each, Declared)]
        if labels == ["StringConstructor"]:
            return "string"
        if labels in (["Array.indexOf"], ["Array.includes"]):
            arrays = [each for each in solver.values_of(template, use.receiver) if isinstance(each, Array)]
            return _kind_of([element for each in arrays for element in each.elements.values])
    return ""


def _kind_of(values: list[Value]) -> str:
    kinds = {value.kind for value in values if not (value.is_unknown or value.is_nothing)}
    return kinds.pop() if len(kinds) == 1 and kinds.issubset(PRIMITIVES) else ""
