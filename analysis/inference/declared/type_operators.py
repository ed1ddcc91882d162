"""Declared types that are computed from others: tuples, intersections, indexed access and the like."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from analysis.declarations import model
from analysis.declarations.binding import names
from analysis.declarations.model import Reference, Type
from analysis.graph.values import OUTSIDE, STRING, Array, Declared, Obj, Value, Var
from analysis.inference.typings import Bindings, builtin_named

if TYPE_CHECKING:
    from analysis.inference.solver import Solver

# Utility types that, for our purposes, are their first argument.
TRANSPARENT: Final = (
    "Partial", "Required", "Readonly", "NonNullable", "Omit", "Pick", "Exclude", "Extract", "NoInfer",
    "$ReadOnly", "$Exact", "$Shape",
)  # fmt: skip


class TypeOperators:
    def __init__(self, solver: Solver) -> None:
        self._solver = solver

    def produce(self, type: Type, bindings: Bindings, result: Var) -> None:
        solver, declared = self._solver, self._solver.declared
        if isinstance(type, model.Tuple):
            tail = None if type.rest is None else self._elements(declared.var_of(type.rest, bindings))
            items = [declared.var_of(item, bindings) for item in type.items]
            solver.add(result, solver.sequences.new_tuple(items, tail))
        elif isinstance(type, model.Intersection):
            self._intersect(type, bindings, result)
        elif isinstance(type, model.Indexed):
            self._index(declared.var_of(type.target, bindings), declared.var_of(type.key, bindings), result)
        elif isinstance(type, model.KeyOf):
            solver.add(result, STRING)
        elif isinstance(type, model.TypeOf) and type.names == ["globalThis"]:
            solver.add(result, declared.global_object())
        elif isinstance(type, model.TypeOf) and (entity := names.resolve_value(type)) is not None:
            solver.flow(declared.value_of(entity, ""), result)
        else:
            declared.give_any(bindings, result)

    def produce_utility(self, type: Reference, bindings: Bindings, result: Var) -> bool:
        if not type.arguments:
            return False
        solver, name = self._solver, builtin_named(type)
        if name in TRANSPARENT:
            solver.declared.produce(type.arguments[0], bindings, result)
        elif name == "Awaited":
            solver.promises.wait(solver.declared.var_of(type.arguments[0], bindings), result, None)
        elif name == "Record":
            record = solver.rows.new_object()
            solver.declared.produce(type.arguments[-1], bindings, solver.rows.rest(record))
            solver.add(result, record)
        else:
            return False
        return True

    def _elements(self, arrays: Var) -> Var:
        solver = self._solver
        elements = Var()

        def take(value: Value) -> None:
            solver.flow(value.elements if isinstance(value, Array) else solver.only(OUTSIDE), elements)

        solver.each(arrays, take)
        return elements

    def _intersect(self, type: model.Intersection, bindings: Bindings, result: Var) -> None:
        solver = self._solver
        parts = [solver.declared.var_of(part, bindings).values for part in type.parts]
        values = [value for part in parts for value in part]
        special = [
            value for value in values if not isinstance(value, Declared) or value.namespace is not None
        ]
        if len(values) > len(parts) or special or not all(parts):
            for value in special or values:
                solver.add(result, value)
            solver.add(result, OUTSIDE)
        else:
            facets = [facet for value in values if isinstance(value, Declared) for facet in value.facets]
            solver.add(result, solver.declared.combine(facets))

    def _index(self, targets: Var, keys: Var, result: Var) -> None:
        solver = self._solver
        solver.each(targets, lambda target: solver.each(keys, lambda key: self._look_up(target, key, result)))

    def _look_up(self, target: Value, key: Value, result: Var) -> None:
        solver = self._solver
        if isinstance(target, Array) and key.kind == "number":
            solver.flow(target.elements, result)
        elif isinstance(target, Obj) and key.text is not None and solver.rows.find(target, key.text):
            solver.flow(solver.rows.read(target, key.text), result)
        else:
            solver.add(result, OUTSIDE)
