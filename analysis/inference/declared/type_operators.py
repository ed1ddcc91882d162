"""Declared types that are computed from others: tuples, intersections, indexed access and the like."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from analysis.declarations import model
from analysis.declarations.binding import names
from analysis.declarations.model import Reference, Type
from analysis.graph.values import OUTSIDE, STRING, Array, Declared, Obj, Value, Var
from analysis.inference.declared.bindings import Bindings, builtin_named

if TYPE_CHECKING:
    from analysis.inference.declared.values import DeclaredTypes

# Utility types that, for our purposes, are their first argument.
TRANSPARENT: Final = (
    "Partial", "Required", "Readonly", "NonNullable", "Omit", "Pick", "Exclude", "Extract", "NoInfer",
    "$ReadOnly", "$Exact", "$Shape",
)  # fmt: skip


class TypeOperators:
    def __init__(self, types: DeclaredTypes) -> None:
        self._types = types
        self._graph = types.context.graph

    def produce(self, type: Type, bindings: Bindings, result: Var) -> None:
        graph, declared = self._graph, self._types
        if isinstance(type, model.Tuple):
            tail = None if type.rest is None else self._elements(declared.var_of(type.rest, bindings))
            items = [declared.var_of(item, bindings) for item in type.items]
            graph.add(result, self._types.context.sequences.new_tuple(items, tail))
        elif isinstance(type, model.Intersection):
            self._intersect(type, bindings, result)
        elif isinstance(type, model.Indexed):
            self._index(declared.var_of(type.target, bindings), declared.var_of(type.key, bindings), result)
        elif isinstance(type, model.KeyOf):
            graph.add(result, STRING)
        elif isinstance(type, model.TypeOf) and type.names == ["globalThis"]:
            graph.add(result, declared.global_object())
        elif isinstance(type, model.TypeOf) and (entity := names.resolve_value(type)) is not None:
            graph.flow(declared.value_of(entity, ""), result)
        else:
            declared.give_any(bindings, result)

    def produce_utility(self, type: Reference, bindings: Bindings, result: Var) -> bool:
        if not type.arguments:
            return False
        graph, name = self._graph, builtin_named(type)
        if name in TRANSPARENT:
            self._types.produce(type.arguments[0], bindings, result)
        elif name == "Awaited":
            self._types.context.promises.wait(self._types.var_of(type.arguments[0], bindings), result, None)
        elif name == "Record":
            record = self._types.context.rows.new_object()
            self._types.produce(type.arguments[-1], bindings, self._types.context.rows.rest(record))
            graph.add(result, record)
        else:
            return False
        return True

    def _elements(self, arrays: Var) -> Var:
        graph = self._graph
        elements = Var()

        def take(value: Value) -> None:
            graph.flow(value.elements if isinstance(value, Array) else graph.only(OUTSIDE), elements)

        graph.each(arrays, take)
        return elements

    def _intersect(self, type: model.Intersection, bindings: Bindings, result: Var) -> None:
        graph = self._graph
        parts = [self._types.var_of(part, bindings).values for part in type.parts]
        values = [value for part in parts for value in part]
        special = [
            value for value in values if not isinstance(value, Declared) or value.namespace is not None
        ]
        if len(values) > len(parts) or special or not all(parts):
            for value in special or values:
                graph.add(result, value)
            graph.add(result, OUTSIDE)
        else:
            facets = [facet for value in values if isinstance(value, Declared) for facet in value.facets]
            graph.add(result, self._types.combine(facets))

    def _index(self, targets: Var, keys: Var, result: Var) -> None:
        graph = self._graph
        graph.each(targets, lambda target: graph.each(keys, lambda key: self._look_up(target, key, result)))

    def _look_up(self, target: Value, key: Value, result: Var) -> None:
        graph = self._graph
        if isinstance(target, Array) and key.kind == "number":
            graph.flow(target.elements, result)
        elif (
            isinstance(target, Obj)
            and key.text is not None
            and self._types.context.rows.find(target, key.text)
        ):
            graph.flow(self._types.context.rows.read(target, key.text), result)
        else:
            graph.add(result, OUTSIDE)
