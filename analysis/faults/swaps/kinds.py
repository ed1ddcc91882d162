"""The kinds of value that a parameter takes, and that an argument has: string, array, function and so on.

An object's kind names its class, where that is known. They are coarse, and serve only as signs of a swap.
"""

from __future__ import annotations

from typing import Final

from analysis.declarations import model
from analysis.faults.demands import CALLED, COUNTED, Demand, Demands
from analysis.graph.values import Array, Declared, Obj, Value
from analysis.inference.annotations import annotated_signature
from analysis.inference.solver import Solver
from analysis.ir.constraints import Call
from analysis.ir.templates import Template
from analysis.tracing.contents import is_vacant
from analysis.tracing.written_kinds import OBJECT, written_kinds

_BUILTINS: Final = (("string", "String"), ("number", "Number"), ("array", "Array"), ("function", "Function"))


class Kinds:
    """An empty set says nothing."""

    def __init__(self, solver: Solver, demands: Demands) -> None:
        self._solver = solver
        self._demands = demands

    def of_values(self, values: list[Value]) -> set[str]:
        return {self._of_value(value) for value in values if not is_vacant(value)}

    def _of_value(self, value: Value) -> str:
        if isinstance(value, Array):
            return "array"
        if not isinstance(value, Obj) or value.kind != OBJECT or isinstance(value, Declared):
            return value.kind
        if value.maker is None:
            return OBJECT
        # The base class stands for its subclasses.
        chain = [link for link in self._solver.rows.chain(value) if isinstance(link, Obj)]
        classes = [value.maker] + [link.prototype_of for link in chain if link.prototype_of is not None]
        return f"{OBJECT} {classes[-1].name}".strip()

    def of_demand(self, demand: Demand) -> set[str]:
        if demand.is_polymorphic or not demand.names:
            return set()
        if CALLED in demand.names:
            return {"function"}
        members = demand.names - {COUNTED}
        if not members:
            return {"number"}
        solver = self._solver
        return {OBJECT} | {
            kind
            for kind, name in _BUILTINS
            if all(solver.rows.find(solver.declared.prototypes(name)[0], each) for each in members)
        }

    def stated(self, callee: Template, position: int) -> set[str]:
        """By the function itself: in its JSDoc, or else by its uses."""
        documented = written_kinds(annotated_signature(callee).parameters[position])
        return documented or self.of_demand(self._demands.on_parameter(callee, position))

    def passed_elsewhere(self, callee: Template, position: int, call: Call, fewest: int) -> set[str]:
        """What each of the function's other calls passes, if there are enough to go by."""
        passed: dict[object, set[str]] = {}
        for instance in self._solver.instances.get(callee, []):
            for site in instance.callers:
                kinds = set() if site.constraint is call else self.of_values(site.argument(position).values)
                if kinds:
                    passed.setdefault(site.constraint, set()).update(kinds)
        documented = annotated_signature(callee).parameters[position]
        if len(passed) < fewest or (isinstance(documented, model.Keyword) and documented.name == "any"):
            return set()
        calls = list(passed.values())
        return {kind for kind in calls[0] if all(overlap({kind}, each) for each in calls)}


def overlap(first: set[str], second: set[str]) -> bool:
    if not first.isdisjoint(second):
        return True
    return (OBJECT in first and any(each.startswith(OBJECT) for each in second)) or (
        OBJECT in second and any(each.startswith(OBJECT) for each in first)
    )
