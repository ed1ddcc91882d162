"""What the library's declarations say of a value that is handed to it, or of an array's elements."""

from __future__ import annotations

from analysis.graph.values import Declared, Value
from analysis.inference.solver import Solver
from analysis.types import declared, tree

_ELEMENT = tree.Named("T")


def _unread(values: list[Value], depth: int) -> tree.Type:
    return _ELEMENT


def parameter_types(solver: Solver, callee: Declared, position: int, is_new: bool) -> list[tree.Type]:
    """The alternatives that any overload takes there, with `undefined` if the parameter is optional."""
    types: list[tree.Type] = []
    for signature in declared.call_signatures(solver, callee, [], _unread, is_new):
        for at, parameter in enumerate(signature.parameters):
            type = parameter.type
            if at == position or (parameter.is_rest and at < position):
                types += tree.alternatives(
                    type.element if parameter.is_rest and isinstance(type, tree.ArrayOf) else type
                )
                types += [tree.UNDEFINED] if parameter.is_optional else []
    return list(dict.fromkeys(types))


def element_positions(solver: Solver, method: str) -> list[int]:
    """The parameters at which an array's method gives its callback an element: 0 for `map`, 0 and 1 for
    `sort`.
    """
    fields = solver.rows.find(solver.declared.prototypes("Array")[0], method)
    for callee in [value for field in fields for value in field.values if isinstance(value, Declared)]:
        callbacks = [
            each for each in parameter_types(solver, callee, 0, False) if isinstance(each, tree.Function)
        ]
        if callbacks:
            count = min([len(each.parameters) for each in callbacks])
            return [
                at for at in range(count) if all(each.parameters[at].type == _ELEMENT for each in callbacks)
            ]
    return []
