"""The results of operators."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from analysis.graph.instances import Instance
from analysis.graph.values import BIGINT, BOOLEAN, NUMBER, STRING, Obj, Use, Value, Var
from analysis.ir.constraints import Operation

if TYPE_CHECKING:
    from analysis.inference.solver import Solver

COMPARISONS: Final = ("<", ">", "<=", ">=", "in", "instanceof")
INTERPOLATION: Final = "${}"


def operate(solver: Solver, instance: Instance, operation: Operation) -> None:
    operator = operation.operator
    if operator == INTERPOLATION:
        return
    result = instance.var(operation.result)
    if operator in COMPARISONS:
        solver.add(result, BOOLEAN)
    elif operator == "+" and operation.right >= 0:
        _add(solver, instance.var(operation.left), instance.var(operation.right), result)
    else:
        operands = instance.values(operation.left) + instance.values(operation.right)
        is_big = operator != "+" and any(value is BIGINT for value in operands)
        solver.add(result, BIGINT if is_big else NUMBER)


class _Addend(Use):
    """One side of a `+`. It keeps only what its values turn into before they are added."""

    def __init__(self, result: Var, kinds: list[Value], others: list[Value]) -> None:
        self._result = result
        self._kinds = kinds
        self._others = others  # the kinds of the other side

    def accept(self, solver: Solver, value: Value) -> None:
        is_text = value.kind == "string" or (isinstance(value, Obj) and value.maker is None)
        kind = STRING if is_text else value if value.is_unknown or value is BIGINT else NUMBER
        is_stray = value.is_weak if value.is_nothing else isinstance(value, Obj)  # beside what can be added
        if kind in self._kinds or (is_stray and self._kinds):
            return
        self._kinds.append(kind)
        for other in self._others:
            if kind is STRING or other is STRING:
                solver.add(self._result, STRING)
            else:
                solver.add(self._result, kind)
                solver.add(self._result, other)


def _add(solver: Solver, left: Var, right: Var, result: Var) -> None:
    first: list[Value] = []
    second: list[Value] = []
    solver.watch(left, _Addend(result, first, second))
    solver.watch(right, _Addend(result, second, first))
    if not result.values and (STRING in first or STRING in second):
        solver.add(result, STRING)
