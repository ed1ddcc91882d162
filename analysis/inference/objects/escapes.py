"""What is exported or passed to something unknown escapes: code out of view can call and change it."""

from __future__ import annotations

from analysis.graph.instances import Instance
from analysis.graph.values import (
    OUTSIDE,
    UNKNOWN,
    Accessor,
    Array,
    Bound,
    Closure,
    Declared,
    Obj,
    Sink,
    Use,
    Value,
    Var,
)
from analysis.graph.worklist import Graph
from analysis.ir.templates import Module


class Escapes(Use):
    def __init__(self, graph: Graph, checked_modules: set[Module]) -> None:
        self.checked_modules = checked_modules
        self._graph = graph
        self.closures: list[Closure] = []  # that escaped, and have not been given an open instance yet

    def accept(self, graph: Graph, value: Value) -> None:
        self.escape(value)

    def escape_all(self, var: Var) -> None:
        if not var.escapes:
            var.escapes = True
            self._graph.watch(var, self)

    def escape_functions(self, var: Var) -> None:
        for value in var.values:
            if value.kind == "function":
                self.escape(value)

    def escape(self, value: Value) -> None:
        if isinstance(value, Accessor):
            self.escape_all(value.function)
        if not isinstance(value, Obj) or value.has_escaped:
            return
        value.has_escaped = True
        self._graph.changes += 1
        for var in self._contents(value):
            self.escape_all(var)
        for prototype in value.prototypes:
            if not isinstance(prototype, Declared):
                self.escape(prototype)
        if isinstance(value, Closure) and value.template.module in self.checked_modules:
            self.closures.append(value)
        elif isinstance(value, Closure):
            self.pass_over(value)
        elif isinstance(value, Sink):
            self._graph.add(value.target, UNKNOWN)

    def pass_over(self, closure: Closure) -> None:
        """Unknown code may call it and Weir will not, so it may change the arguments and variables around it.

        In `(meta) => db.transaction(() => (meta.id = 1))` the caller's object gains a field, and
        `new Promise((resolve) => socket.once("ready", () => resolve(…)))` may give anything.
        """
        around: Instance | None = closure.parent
        while around is not None:
            for var in around.arguments:
                for value in list(var.values):
                    if isinstance(value, Sink) or self._is_own_object(value):
                        self.escape(value)
            if not around.is_top_level and around.template.module not in self.checked_modules:
                for register in [each for each, by_closure in around.template.cells.items() if by_closure]:
                    self._graph.add(around.var(register), OUTSIDE)
            around = around.parent

    def _is_own_object(self, value: Value) -> bool:
        owner = value.owner if isinstance(value, Obj) and value.kind == "object" else None
        return owner is not None and owner.template.module in self.checked_modules

    def _contents(self, value: Obj) -> list[Var]:
        contents: list[Var] = [field for field in value.fields.values() if field.member is None]
        if value.rest is not None:
            contents.append(value.rest)
        if isinstance(value, Array):
            contents.append(value.elements)
        elif isinstance(value, Bound):
            contents += [value.target, *value.arguments, *([] if value.this is None else [value.this])]
        elif isinstance(value, Declared):
            contents += value.arguments
        return contents
