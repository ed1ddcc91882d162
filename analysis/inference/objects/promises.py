"""Promises: a result and a set of rejections, which compose as asynchronous arrows do."""

from __future__ import annotations

from analysis.graph.values import PRESENT, UNKNOWN, Declared, Obj, Use, Value, Var
from analysis.graph.worklist import Graph
from analysis.inference.objects.rows import Rows


class Promises:
    def __init__(self, graph: Graph, rows: Rows) -> None:
        self.rows = rows
        self._graph = graph

    def new(self) -> Declared:
        return self.rows.declared.builtin("Promise", [Var()])

    def rejections(self, promise: Declared) -> Var:
        if promise.rejections is None:
            promise.rejections = Var()
        return promise.rejections

    def of(self, source: Var) -> Declared:
        """A promise that is resolved with the values."""
        promise = self.new()
        self.resolve(promise, source)
        return promise

    def resolve(self, promise: Declared, source: Var) -> None:
        result = result_of(promise)
        assert result is not None
        self.wait(source, result, self.rejections(promise))

    def wait(self, source: Var, result: Var, errors: Var | None) -> None:
        self._graph.watch(source, _Await(self, result, errors))


def result_of(value: Value) -> Var | None:
    """What the value is fulfilled with, if it is a promise."""
    return value.fulfilled if isinstance(value, Declared) else None


def is_promise(value: Value) -> bool:
    """Is it nothing more than one? A fastify instance can be awaited, but is used as it is."""
    return isinstance(value, Declared) and value.is_of_language and value.fulfilled is not None


class _Await(Use):
    def __init__(self, promises: Promises, result: Var, errors: Var | None) -> None:
        self._promises = promises
        self._result = result
        self._errors = errors
        self._seen: list[Value] = []

    def accept(self, graph: Graph, value: Value) -> None:
        fulfilled = result_of(value)
        if fulfilled is not None and isinstance(value, Declared):
            if value not in self._seen:
                self._seen.append(value)
                graph.watch(fulfilled, self)
                if self._errors is not None:
                    graph.flow(self._promises.rejections(value), self._errors)
        elif isinstance(value, Obj) and self._promises.rows.presence(value, "then") == PRESENT:
            if isinstance(value, Declared):  # as a query of mongoose or knex is
                self._promises.rows.declared.awaited(value, self._result)
            else:
                graph.add(self._result, UNKNOWN)
        else:
            graph.add(self._result, value)
