"""Arrays, and the iteration of anything."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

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
from analysis.ir.constraints import Constraint

if TYPE_CHECKING:
    from analysis.inference.solver import Solver

ITERATOR: Final = "@@iterator"
ASYNC_ITERATOR: Final = "@@asyncIterator"


class Sequences:
    def __init__(self, solver: Solver) -> None:
        self._solver = solver
        # For each variable that is an entry's key or value: the objects whose `Object.entries` gave it.
        self.key_of: dict[Var, Var | None] = {}
        self.value_of: dict[Var, Var | None] = {}

    def new_array(self, elements: Var | None = None) -> Array:
        array = Array(self._solver.declared.prototypes("Array"))
        if elements is not None:
            self._solver.flow(elements, array.elements)
        return array

    def new_tuple(self, items: list[Var], tail: Var | None = None) -> Array:
        solver = self._solver
        array = self.new_array()
        if items:
            array.items = [storage() for _ in items]
        for position, source in enumerate(items):
            item = array.items[position]
            solver.flow(item, array.elements)
            solver.flow(source, item)
        if tail is not None:
            array.tail = storage()
            solver.flow(array.tail, array.elements)
            solver.flow(tail, array.tail)
        elif items:
            array.tail = None
        return array

    def loosen(self, array: Array) -> Var:
        """The array is changed in place, so that any element may end up anywhere."""
        if array.tail is not array.elements:
            if array.tail is not None:
                self._solver.flow(array.elements, array.tail)
            array.tail = array.elements
            for item in array.items:
                self._solver.flow(array.elements, item)
        return array.elements

    def item(self, array: Array, position: int) -> Var:
        if 0 <= position < len(array.items):
            return array.items[position]
        if position >= 0 and array.is_arguments:
            return array.tail or self._solver.only(WEAK_UNDEFINED)
        return array.elements

    def onward(self, array: Array, position: int, result: Var) -> None:
        for item in array.items[position:]:
            self._solver.flow(item, result)
        if array.tail is not None:
            self._solver.flow(array.tail, result)

    def owners_of_entry(self, key: Var, value: Var) -> Var | None:
        """The objects, if the two are the key and the value of one of their `Object.entries`."""
        owners = self.key_of.get(key)
        return owners if owners is self.value_of.get(value) else None

    def elements(self, instance: Instance, constraint: Constraint, source: Var) -> Var:
        result = Var()
        self._solver.watch(source, Iteration(instance, constraint, result))
        return result


class Iteration(Use):
    """Takes the elements of an iterable or an array-like."""

    def __init__(self, instance: Instance, constraint: Constraint, result: Var) -> None:
        self._instance = instance
        self._constraint = constraint
        self._result = result
        self.position = -1
        self.is_onward = False
        self.is_iterator = False  # the values are what a `[Symbol.iterator]` method gave

    def accept(self, solver: Solver, value: Value) -> None:
        result = self._result
        if isinstance(value, Array):
            if self.is_onward:
                solver.sequences.onward(value, self.position, result)
            else:
                solver.flow(solver.sequences.item(value, self.position), result)
                if self.position == 0:
                    solver.sequences.key_of[result] = value.describes
                elif self.position == 1:
                    solver.sequences.value_of[result] = value.describes
        elif isinstance(value, Declared):
            solver.declared.members.iterate(value, result)
        elif isinstance(value, Obj):
            self._follow_protocol(solver, value)
        elif value.kind == "string":
            solver.add(result, STRING)
        elif value.is_unknown:
            solver.add(result, value)

    def _follow_protocol(self, solver: Solver, holder: Obj) -> None:
        for name in () if self.is_iterator else (ITERATOR, ASYNC_ITERATOR):
            method = solver.rows.read(holder, name)
            if method.is_found and not any(isinstance(value, Declared) for value in method.values):
                site = Site(self._instance, self._constraint, method, Var())
                site.receiver = solver.only(holder)
                solver.begin(site)
                inner = Iteration(self._instance, self._constraint, self._result)
                inner.is_iterator = True
                solver.watch(site.result, inner)
                return
        solver.add(self._result, UNKNOWN)
