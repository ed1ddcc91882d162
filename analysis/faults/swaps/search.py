"""Looks for a swap in each call of a module."""

from __future__ import annotations

from analysis.declarations.evaluation import types as t
from analysis.faults.demands import Demands
from analysis.faults.swaps.by_kinds import ByKinds
from analysis.faults.swaps.by_members import ByMembers
from analysis.faults.swaps.swap import Swap
from analysis.graph.values import Declared
from analysis.inference.solver import Solver
from analysis.ir.constraints import Call, Constant
from analysis.ir.templates import Module, Template
from analysis.tracing.registers import sole_definition


class Swaps:
    def __init__(self, solver: Solver, demands: Demands) -> None:
        self._solver = solver
        self._demands = demands
        self._by_members = ByMembers(solver, demands)
        self._by_kinds = ByKinds(solver, demands)

    def find(self, module: Module) -> list[Swap]:
        return self._solver.cleared.search("swaps", module.templates, self._in_template)

    def _in_template(self, template: Template) -> list[Swap]:
        swaps = [self._swap(template, call) for call in template.calls if len(call.arguments) > 1]
        return [each for each in swaps if each is not None]

    def _swap(self, template: Template, call: Call) -> Swap | None:
        callee = self._demands.callee(template, call)
        if callee is None:
            return self._by_literals(template, call)
        return self._by_members.find(template, call, callee) or self._by_kinds.find(template, call, callee)

    def _by_literals(self, template: Template, call: Call) -> Swap | None:
        """`Buffer.from("utf8", text)`: a word is one of the few that the next parameter takes."""
        first, second = [sole_definition(template, each) for each in call.arguments[:2]]
        if not isinstance(first, Constant) or first.kind != "string" or isinstance(second, Constant):
            return None
        callees = [each for each in self._solver.values_of(template, call.callee) if not each.is_weak]
        given = self._solver.values_of(template, call.arguments[1])
        if len(callees) != 1 or not isinstance(callees[0], Declared) or not first.text:
            return None
        evaluator = self._solver.declared.evaluator
        for signature in callees[0].signatures(call.kind != "call"):
            parameters = evaluator.parameters(signature).elements
            words = _words_of(evaluator.expand(parameters[1].type)) if len(parameters) > 1 else []
            if first.text in words and not any(each.text in words for each in given):
                return Swap(call, parameters[1].label, None, 1, 0)
        return None


def _words_of(type: t.Type) -> list[str]:
    """The members of a union of string literals, which may also have `undefined`."""
    members = [each for each in t.members_of(type) if not t.is_nullish(each)]
    words = [each.value for each in members if isinstance(each, t.Literal)]
    return words if len(words) == len(members) else []
