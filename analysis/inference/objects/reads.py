"""The use that reads a property by its name."""

from __future__ import annotations

from mypy_extensions import mypyc_attr

from analysis.graph.instances import Instance, Site
from analysis.graph.values import ABSENT, OUTSIDE, UNKNOWN, Accessor, Declared, Use, Value, Var
from analysis.graph.worklist import Graph
from analysis.inference.objects.rows import Rows
from analysis.ir.constraints import Constraint


@mypyc_attr(acyclic=True)
class Read(Use):
    def __init__(
        self, rows: Rows, instance: Instance, constraint: Constraint, name: str, result: Var
    ) -> None:
        self._rows = rows
        self.instance = instance
        self.constraint = constraint
        self.name = name
        self.result = result

    def accept(self, graph: Graph, value: Value) -> None:
        holder = self._rows.holder_of(value)
        if holder is None or not self.name:
            if not value.is_nothing:
                graph.add(self.result, value.unknown_member(self.name) if value.is_unknown else UNKNOWN)
            elif value is ABSENT:  # in `app.tools.extend(this)`, another file may have added `tools`
                graph.add(self.result, OUTSIDE)
        elif self.name == "__proto__":
            for prototype in holder.prototypes:
                graph.add(self.result, prototype)
        else:
            field = self._rows.read(holder, self.name)
            is_plain = len(field.values) > 0 and not field.has_accessor()
            graph.watch(field, self.result if is_plain else Fetch(self, value))
            if not field.is_found and not field.values:
                graph.add(self.result, ABSENT)
                if isinstance(holder, Declared) and not holder.is_of_language:
                    graph.add(self.result, OUTSIDE)  # other code may have added it, as to `req.app.db`


@mypyc_attr(acyclic=True)
class Fetch(Use):
    """Passes on what a field holds, calling its getter on the object that was read."""

    def __init__(self, read: Read, receiver: Value) -> None:
        self._read = read
        self._receiver = receiver

    def accept(self, graph: Graph, value: Value) -> None:
        read = self._read
        if not isinstance(value, Accessor):
            graph.add(read.result, value)
        elif value.is_getter:
            site = Site(read.instance, read.constraint, value.function, read.result)
            site.receiver = graph.only(self._receiver)
            graph.begin(site)
