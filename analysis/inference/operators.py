"""The results of operators."""

from __future__ import annotations

from typing import Final

from analysis.graph.instances import Instance
from analysis.graph.values import BIGINT, BOOLEAN, NUMBER, STRING, Obj, Use, Value, Var
from analysis.graph.worklist import Graph
from analysis.ir.constraints import Operation

COMPARISONS: Final = ("<", ">", "<=", ">=", "in", "instanceof")
INTERPOLATION: Final = "${}"


def operate(graph: Graph, instance: Instance, operation: Operation) -> None:
    operator = operation.operator
    if operator == INTERPOLATION:
        return
    result = instance.var(operation.result)
    if operator in COMPARISONS:
        graph.add(result, BOOLEAN)
    elif operator == "+" and operation.right >= 0:
        _add(graph, instance.var(operation.left), instance.var(operation.right), result)
    else:
        operands = instance.values(operation.left) + instance.values(operation.right)
        is_big = operator != "+" and any(value is BIGINT for value in operands)
        graph.add(result, BIGINT if is_big else NUMBER)


class _Addend(Use):
    """One side of a `+`. It keeps only what its values turn into before they are added."""

    def __init__(self, result: Var, kinds: list[Value], others: list[Value]) -> None:
        self._result = result
        self._kinds = kinds
        self._others = others  # the kinds of the other side

    def accept(self, graph: Graph, value: Value) -> None:
        is_text = value.kind == "string" or (isinstance(value, Obj) and value.maker is None)
        kind = STRING if is_text else value if value.is_unknown or value is BIGINT else NUMBER
        is_stray = value.is_weak if value.is_nothing else isinstance(value, Obj)  # beside what can be added
        if kind in self._kinds or (is_stray and self._kinds):
            return
        self._kinds.append(kind)
        for other in self._others:
            if kind is STRING or other is STRING:
                graph.add(self._result, STRING)
            else:
                graph.add(self._result, kind)
                graph.add(self._result, other)


def _add(graph: Graph, left: Var, right: Var, result: Var) -> None:
    first: list[Value] = []
    second: list[Value] = []
    graph.watch(left, _Addend(result, first, second))
    graph.watch(right, _Addend(result, second, first))
    if not result.values and (STRING in first or STRING in second):
        graph.add(result, STRING)
