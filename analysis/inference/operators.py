"""The results of operators."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from analysis.inference.constraints import Operation
from analysis.inference.instances import Instance
from analysis.inference.values import BIGINT, BOOLEAN, NUMBER, STRING, Obj, Use, Value, Var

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
        _Sum(instance.var(operation.left), instance.var(operation.right), result).attach(solver)
    else:
        operands = instance.values(operation.left) + instance.values(operation.right)
        is_big = operator != "+" and any([value is BIGINT for value in operands])
        solver.add(result, BIGINT if is_big else NUMBER)


class _Sum(Use):
    def __init__(self, left: Var, right: Var, result: Var) -> None:
        self._left = left
        self._right = right
        self._result = result

    def attach(self, solver: Solver) -> None:
        solver.subscribe(self._left, self)
        solver.subscribe(self._right, self)
        self.accept(solver, NUMBER)

    def accept(self, solver: Solver, value: Value) -> None:
        for left in _kinds(self._left):
            for right in _kinds(self._right):
                if left is STRING or right is STRING:
                    solver.add(self._result, STRING)
                else:
                    solver.add(self._result, left)
                    solver.add(self._result, right)


def _kinds(operand: Var) -> list[Value]:
    """What the operand's values are turned into before they are added."""
    kinds: list[Value] = []
    for value in operand.values:
        if value.is_nothing and len(operand.values) > 1:
            continue
        is_text = value.kind == "string" or (isinstance(value, Obj) and value.maker is None)
        kind = STRING if is_text else value if value.is_unknown or value is BIGINT else NUMBER
        if kind not in kinds:
            kinds.append(kind)
    return kinds or [NUMBER]
