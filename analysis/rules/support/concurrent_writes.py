"""The assignments that other code can make to a variable or a property while a function waits."""

from __future__ import annotations

from analysis.graph.instances import DONE, Instance
from analysis.graph.values import UNDEFINED, Obj, Value
from analysis.inference.solver import Solver
from analysis.ir.constraints import Constraint, Delete, Get, Havoc, Load, Set, Store
from analysis.ir.templates import Template
from analysis.tracing.sites import ancestry


class ConcurrentWrite:
    def __init__(self, instance: Instance, write: Constraint, values: list[Value]) -> None:
        self.instance = instance
        self.write = write
        self.values = values


class ConcurrentWrites:
    def __init__(self, solver: Solver) -> None:
        self._solver = solver
        # By the name of the property. Variables are under the empty name.
        self._writes: dict[str, list[tuple[Template, Constraint]]] | None = None

    def of(self, waiting: Instance, havoc: Havoc) -> list[ConcurrentWrite]:
        definitions = waiting.template.definitions(havoc.unrefined)
        read = definitions[0] if definitions else None
        if isinstance(read, Get):
            concurrent_writes = self._of_property(waiting.values(read.target), read.name)
            owner = None
        else:
            owner = waiting.outer(read.hops) if isinstance(read, Load) else waiting
            concurrent_writes = self._of_variable(
                owner, read.register if isinstance(read, Load) else havoc.unrefined
            )
        return [
            concurrent_write
            for concurrent_write in concurrent_writes
            if concurrent_write.values and _can_interleave(concurrent_write, waiting, owner)
        ]

    def _running(self, name: str) -> list[tuple[Instance, Constraint]]:
        if self._writes is None:
            self._writes = {}
            for template in self._solver.instances:
                for each in template.constraints():
                    if isinstance(each, Store):
                        self._writes.setdefault("", []).append((template, each))
                    elif isinstance(each, (Set, Delete)) and each.name:
                        self._writes.setdefault(each.name, []).append((template, each))
        return [
            (instance, write)
            for template, write in self._writes.get(name, [])
            for instance in self._solver.instances[template]
            if instance.blocks[write.block] == DONE
        ]

    def _of_variable(self, owner: Instance, cell: int) -> list[ConcurrentWrite]:
        return [
            ConcurrentWrite(instance, write, _evident(instance.values(write.source)))
            for instance, write in self._running("")
            if isinstance(write, Store)
            and write.register == cell
            and instance.outer(write.hops).template is owner.template
        ]

    def _of_property(self, holders: list[Value], name: str) -> list[ConcurrentWrite]:
        concurrent_writes: list[ConcurrentWrite] = []
        for instance, write in self._running(name):
            if not isinstance(write, (Set, Delete)) or self._is_construction(instance, write.target):
                continue
            if any(_may_be_same(one, other) for one in holders for other in instance.values(write.target)):
                values = _evident(instance.values(write.source)) if isinstance(write, Set) else [UNDEFINED]
                concurrent_writes.append(ConcurrentWrite(instance, write, values))
        return concurrent_writes

    def _is_construction(self, instance: Instance, target: int) -> bool:
        template, closure = instance.template, instance.closure
        if closure is None or target != template.this:
            return False
        return template.kind == "initializer" or self._solver.classes.is_constructor(closure)


def _evident(values: list[Value]) -> list[Value]:
    return [value for value in values if not (value.is_weak or value.is_unknown)]


def _may_be_same(one: Value, other: Value) -> bool:
    """A class's canonical object stands for each of the others."""
    if not isinstance(one, Obj) or not isinstance(other, Obj):
        return False
    maker = one.maker
    is_typical = maker is not None and maker is other.maker and maker.canonical in (one, other)
    return one is other or is_typical


def _can_interleave(concurrent_write: ConcurrentWrite, waiting: Instance, owner: Instance | None) -> bool:
    """The code that sets the scene runs once, so only what it does after starting the wait counts."""
    template = concurrent_write.instance.template
    if template is waiting.template:
        return False
    if template.parent is not None and (owner is None or template is not owner.template):
        return True
    starts = [site for site in ancestry(waiting) if site.instance.template is template]
    return any(site.constraint.end <= concurrent_write.write.start for site in starts)
