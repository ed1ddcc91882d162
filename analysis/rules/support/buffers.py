"""Where the solution's collections are made, and whether anything may take from them."""

from __future__ import annotations

from typing import Final

from analysis.graph.instances import DEAD, Instance, Site
from analysis.graph.values import Declared, Obj, Value
from analysis.inference.solver import Solver
from analysis.ir.constraints import (
    Access,
    Call,
    Constraint,
    Delete,
    Get,
    MakeArray,
    MakeObject,
    Operation,
    Set,
    Store,
)
from analysis.ir.templates import Module, Template
from analysis.tracing.paths import always_runs
from analysis.tracing.sites import all_instances, label_of, sites_in

_MAKERS: Final = ("ArrayConstructor", "MapConstructor", "SetConstructor", "ObjectConstructor.create")
_DRAINS: Final = ("shift", "pop", "splice", "clear", "delete")


class Buffers:
    def __init__(self, solver: Solver) -> None:
        self._solver = solver
        self.births: dict[Value, tuple[Instance, Constraint]] = {}
        self._drained: set[Value] = set()
        for instance in all_instances(solver):
            for site in sites_in(instance):
                self._note_call(site)
            for each in instance.template.constraints():
                if isinstance(each, (MakeArray, MakeObject)):
                    self.births.update(dict.fromkeys(instance.values(each.result), (instance, each)))
                elif isinstance(each, Access) and _shrinks(each):
                    self._drained.update(instance.values(each.target))

    def _note_call(self, site: Site) -> None:
        if label_of(site) in _MAKERS:
            self.births.update(dict.fromkeys(site.result.values, (site.instance, site.constraint)))
        elif label_of(site).rpartition(".")[2] in _DRAINS and site.receiver is not None:
            self._drained.update(site.receiver.values)
        for link in site.links:
            callee = link.callee
            if link.is_lost or callee.is_unknown or (isinstance(callee, Declared) and not callee.is_bundled):
                self._drained.update([value for argument in site.arguments for value in argument.values])

    def may_drain(self, collection: Value, maker: Instance, filler: Instance) -> bool:
        """It may escape harmlessly: as a field of the object that made it, or as what a listener returns."""
        solver, module = self._solver, maker.template.module
        if collection in self._drained or not isinstance(collection, Obj):
            return True
        is_own = maker.closure is not None and solver.classes.is_constructor(maker.closure)
        if module in solver.checked_modules:
            is_returned = filler.template.is_callback and collection in filler.values(filler.template.result)
            is_harmless = (is_own or is_returned) and not self._is_exported(collection, module)
            return collection.has_escaped and not is_harmless
        solver.loader.rely_on_text(module)
        return self._is_exported(collection, module) or self._has_unfollowed_drain(module)

    def _is_exported(self, collection: Value, module: Module) -> bool:
        loaded = self._solver.modules.loaded[module]
        values = [v for each in module.exports.values() for v in loaded.instance.values(each.register)]
        values += [] if loaded.exports is None else loaded.exports.values
        fields = [field for value in values if isinstance(value, Obj) for field in value.fields.values()]
        return collection in values or any(field.holds(collection) for field in fields)

    def _has_unfollowed_drain(self, module: Module) -> bool:
        """Only the functions of another file that this one calls are solved, so the rest go by names."""
        for template in module.templates[1:]:
            instances = self._solver.instances.get(template, [])
            for each in template.constraints():
                is_unfollowed = all(instance.blocks[each.block] == DEAD for instance in instances)
                if is_unfollowed and _looks_like_drain(template, each):
                    return True
        return False


def _shrinks(constraint: Constraint) -> bool:
    return isinstance(constraint, Delete) or (isinstance(constraint, Set) and constraint.name == "length")


def _looks_like_drain(template: Template, constraint: Constraint) -> bool:
    """Does it take from some collection, or put a new one in the place of another?"""
    if _shrinks(constraint) or (isinstance(constraint, Call) and constraint.method in _DRAINS):
        return True
    if not isinstance(constraint, (Store, Set)) or template.kind == "class":
        return False
    sources = template.definitions(constraint.source)
    return any(isinstance(source, (MakeArray, MakeObject, Call)) for source in sources)


def is_capped(collection: Value, instance: Instance, block: int) -> bool:
    """Does the instance compare the collection's size with something, and then not always run the block?"""
    template = instance.template
    for read in template.constraints():
        if isinstance(read, Get) and read.name in ("length", "size"):
            is_compared = read.refined in template.tested or any(
                isinstance(use, Operation) and use.operator[0] in "<>"
                for use in template.readers(read.refined)
            )
            if is_compared and collection in instance.values(read.target):
                return not always_runs(instance, block)
    return False
