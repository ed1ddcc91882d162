"""Arrays, and the iteration of anything."""

from __future__ import annotations

from typing import Final

from analysis.graph.instances import Instance, Site
from analysis.graph.values import (
    STRING,
    UNKNOWN,
    WEAK_UNDEFINED,
    Array,
    Declared,
    Obj,
    Use,
    Value,
    Var,
    storage,
)
from analysis.graph.worklist import Graph
from analysis.inference.objects.rows import Rows
from analysis.ir.constraints import Constraint

ITERATOR: Final = "@@iterator"
ASYNC_ITERATOR: Final = "@@asyncIterator"


class Sequences:
    """Arrays and tuples."""

    def __init__(self, graph: Graph, rows: Rows) -> None:
        self.rows = rows
        self._graph = graph
        # For each variable that is an entry's key or value: the objects whose `Object.entries` gave it.
        self.key_of: dict[Var, Var | None] = {}
        self.value_of: dict[Var, Var | None] = {}

    def new_array(self, elements: Var | None = None) -> Array:
        array = Array(self.rows.declared.prototypes("Array"))
        if elements is not None:
            self._graph.flow(elements, array.elements)
        return array

    def new_tuple(self, items: list[Var], tail: Var | None = None) -> Array:
        return self.fill(self.new_array(), items, tail)

    def fill(self, array: Array, items: list[Var], tail: Var | None) -> Array:
        graph = self._graph
        if items:
            array.items = [storage() for _ in items]
        for position, source in enumerate(items):
            item = array.items[position]
            graph.flow(item, array.elements)
            graph.flow(source, item)
        if tail is not None:
            array.tail = storage()
            graph.flow(array.tail, array.elements)
            graph.flow(tail, array.tail)
        elif items:
            array.tail = None
        return array

    def loosen(self, array: Array) -> Var:
        """The array is changed in place, so that any element may end up anywhere."""
        if array.tail is not array.elements:
            if array.tail is not None:
                self._graph.flow(array.elements, array.tail)
            array.tail = array.elements
            for item in array.items:
                self._graph.flow(array.elements, item)
        return array.elements

    def item(self, array: Array, position: int) -> Var:
        if 0 <= position < len(array.items):
            return array.items[position]
        if position >= 0 and array.is_arguments:
            return array.tail or self._graph.only(WEAK_UNDEFINED)
        return array.elements

    def onward(self, array: Array, position: int, result: Var) -> None:
        for item in array.items[position:]:
            self._graph.flow(item, result)
        if array.tail is not None:
            self._graph.flow(array.tail, result)

    def owners_of_entry(self, key: Var, value: Var) -> Var | None:
        """The objects, if the two are the key and the value of one of their `Object.entries`."""
        owners = self.key_of.get(key)
        return owners if owners is self.value_of.get(value) else None

    def elements(self, instance: Instance, constraint: Constraint, source: Var) -> Var:
        result = Var()
        self._graph.watch(source, Iteration(self, instance, constraint, result))
        return result


class Iteration(Use):
    """Takes the elements of an iterable or an array-like."""

    def __init__(self, sequences: Sequences, instance: Instance, constraint: Constraint, result: Var) -> None:
        self._sequences = sequences
        self._instance = instance
        self._constraint = constraint
        self._result = result
        self.position = -1
        self.is_onward = False
        self.is_iterator = False  # the values are what a `[Symbol.iterator]` method gave

    def accept(self, graph: Graph, value: Value) -> None:
        result = self._result
        if isinstance(value, Array):
            if self.is_onward:
                self._sequences.onward(value, self.position, result)
            else:
                graph.flow(self._sequences.item(value, self.position), result)
                if self.position == 0:
                    self._sequences.key_of[result] = value.describes
                elif self.position == 1:
                    self._sequences.value_of[result] = value.describes
        elif isinstance(value, Declared):
            self._sequences.rows.declared.iterate(value, result)
        elif isinstance(value, Obj):
            self._follow_protocol(graph, value)
        elif value.kind == "string":
            graph.add(result, STRING)
        elif value.is_unknown:
            graph.add(result, value)

    def _follow_protocol(self, graph: Graph, holder: Obj) -> None:
        for name in () if self.is_iterator else (ITERATOR, ASYNC_ITERATOR):
            method = self._sequences.rows.read(holder, name)
            if method.is_found and not any(isinstance(value, Declared) for value in method.values):
                site = Site(self._instance, self._constraint, method, Var())
                site.receiver = graph.only(holder)
                graph.begin(site)
                inner = Iteration(self._sequences, self._instance, self._constraint, self._result)
                inner.is_iterator = True
                graph.watch(site.result, inner)
                return
        graph.add(self._result, UNKNOWN)
