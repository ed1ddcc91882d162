"""Ordered concatenation of rows, TinyBang's onions with the right side winning.

Spread, `Object.assign`, a rest pattern and a copy loop are all this one operation.
"""

from __future__ import annotations

from analysis.base.watchdog import WATCHDOG
from analysis.graph import budgets
from analysis.graph.values import (
    OUTSIDE,
    UNKNOWN,
    Array,
    Closure,
    Declared,
    Exports,
    Field,
    Obj,
    Task,
    Value,
    Var,
)
from analysis.graph.worklist import Graph
from analysis.inference.objects.rows import Rows


class Concatenation(Task):
    """Copies the fields of each layer's objects into the target, and again when one of them grows."""

    def __init__(self, rows: Rows, target: Obj, layers: list[Var]) -> None:
        super().__init__()
        self._rows = rows
        self._target = target
        self._layers = layers
        self.excluded: list[str] = []
        self.only: str | None = None
        self.takes_inherited = False
        self._observed: set[Value] = set()
        self._copied: set[Var] = set()
        is_lasting = (
            target.prototype_of is not None
            or target.kind == "function"
            or target.owner is None
            or target.owner.runs_once
        )
        self._most = budgets.LASTING_FIELDS if is_lasting else budgets.COPIED_FIELDS

    def attach(self, graph: Graph) -> None:
        graph.budget.copies_left -= 1
        if graph.budget.copies_left < 0:
            self._rows.open(self._target, OUTSIDE)
            for layer in self._layers:
                self._rows.escapes.escape_all(layer)
            return
        for layer in self._layers:
            graph.subscribe(layer, self)
        self.run(graph)

    def run(self, graph: Graph) -> None:
        WATCHDOG.step(len(self._copied))
        overridden = set(self.excluded)
        certain_above_unknown: set[str] | None = None
        for layer in reversed(self._layers):
            if certain_above_unknown is None and any(source.is_unknown for source in layer.values):
                certain_above_unknown = set(overridden)
            certain: set[str] | None = None
            for position, source in enumerate(list(layer.values)):
                if position >= budgets.COPY_SOURCES and isinstance(source, Obj):
                    self._rows.escapes.escape(source)
                    source = OUTSIDE
                names = self._take(graph, source, overridden)
                certain = names if certain is None else certain & names
            overridden.update(certain or ())
        if certain_above_unknown is not None and self.only is None:
            self._blur(graph, certain_above_unknown)

    def _take(self, graph: Graph, source: Value, overridden: set[str]) -> set[str]:
        """Copies one alternative of a layer, and returns the names that it has."""
        names: set[str] = set()
        if source.is_unknown:
            if self.only is None:
                self._rows.open(self._target, source)
            else:
                graph.add(self._rows.define(self._target, self.only), source)
        elif isinstance(source, Obj) and source is not self._target:
            for holder in self._rows.chain(source) if self.takes_inherited else [source]:
                if isinstance(holder, Obj) and (holder is source or not isinstance(holder, Declared)):
                    self._take_row(graph, holder, names, overridden)
        return names

    def _take_row(self, graph: Graph, holder: Obj, names: set[str], overridden: set[str]) -> None:
        rows, target = self._rows, self._target
        if holder not in self._observed:
            self._observed.add(holder)
            rows.observe(holder, self)
            if isinstance(holder, Declared):  # too many members to copy, so they are looked up there
                rows.inherit(target, holder)
            elif isinstance(holder, Array):
                graph.flow(holder.elements, rows.rest(target))
        for name in rows.names(holder) if isinstance(holder, Exports) else list(holder.fields):
            if name in names or (self.only is not None and name != self.only):
                continue
            if name == "prototype" and isinstance(holder, Closure):
                continue
            if name == "constructor" and holder.prototype_of is not None:
                continue
            names.add(name)
            field = rows.own(holder, name)
            if field is not None and name not in overridden:
                self._copy(graph, field)
        if holder.rest is not None and holder.rest not in self._copied and self.only is None:
            self._copied.add(holder.rest)
            graph.flow(holder.rest, rows.rest(target))
        if holder.is_open:
            rows.open(target, UNKNOWN)

    def _copy(self, graph: Graph, field: Field) -> None:
        if (len(self._copied) >= self._most or graph.budget.copies_left < 0) and field not in self._copied:
            self._rows.open(self._target, OUTSIDE)
            self._rows.escapes.escape_all(field)
        elif field not in self._copied:
            self._copied.add(field)
            graph.budget.copies_left -= 1
            copy = self._rows.define(self._target, field.name)
            copy.add_places_of(field)
            copy.doc = copy.doc or field.doc
            self._rows.store(self._target, copy, field)

    def _blur(self, graph: Graph, spared: set[str]) -> None:
        """An unknown layer may override any field. It mostly keeps the type, so hovers still show that."""
        for name, field in list(self._target.fields.items()):
            if name not in spared and name not in ("prototype", "constructor"):
                graph.add(field, OUTSIDE)


def concatenate(rows: Rows, target: Obj, layers: list[Var]) -> None:
    Concatenation(rows, target, layers).attach(rows.graph)


def copy_loop(rows: Rows, target: Obj, sources: Var, only: str | None) -> None:
    """`target[key] = source[key]`, for one key or for all."""
    copying = Concatenation(rows, target, [sources])
    copying.only, copying.takes_inherited = only, True
    copying.attach(rows.graph)
