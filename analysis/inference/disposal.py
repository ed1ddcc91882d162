"""Takes solutions, modules and trees apart, so that reference counting frees them.

Python's collector needs longer to find that one is garbage than it took to make.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from analysis.declarations.binding.file_types import FileTypes
from analysis.graph.instances import NO_SITES, Instance, Site
from analysis.graph.values import NO_OBJECTS, NO_VALUES, Closure, Obj, Value, Var
from analysis.inference.solver import Solver
from analysis.ir.templates import Module

_PER_SLICE: Final = 10_000  # variables: a few milliseconds' work


def dispose(solver: Solver) -> None:
    """Nothing may use the solver afterwards."""
    while not dispose_slice(solver):
        pass


def dispose_slice(solver: Solver) -> bool:
    """Returns whether it is all gone."""
    if solver.graph.variables:
        for var in solver.graph.variables[-_PER_SLICE:]:
            _empty(var)
        del solver.graph.variables[-_PER_SLICE:]
        return False
    registers = 0
    while solver.instances and registers < _PER_SLICE:
        for instance in solver.instances.popitem()[1]:
            registers += len(instance.variables)
            _empty_instance(instance)
    if solver.instances:
        return False
    solver.disconnect()
    return True


def shed(solver: Solver) -> Iterator[None]:
    """Frees the uses, which are most of a finished solution's memory. Only its values are read again."""
    solver.instantiator.shed()
    for instances in solver.instances.values():
        for instance in instances:
            instance.key = instance.watches = None
    for start in range(0, len(solver.graph.variables), _PER_SLICE):
        yield
        for var in solver.graph.variables[start : start + _PER_SLICE]:
            var.clear_uses()


def dispose_module(module: Module) -> None:
    for template in module.templates:
        if template.module is module:  # and not one that it borrowed from an earlier version
            template.parent = None
            template.forget_indexes()
    module.templates.clear()
    if isinstance(module.types, FileTypes):
        module.types.forget()


def _empty(var: Var) -> None:
    for value in var.values:
        if not value.is_disposed:
            _empty_value(value)
    var.values = NO_VALUES
    var.clear_uses()


def _empty_value(value: Value) -> None:
    value.is_disposed, value.alone = True, None
    if isinstance(value, Obj):
        value.observers = value.owner = value.maker = value.prototype_of = None
    if isinstance(value, Closure):
        value.shared = value.canonical = value.common = None
        value.homes = NO_OBJECTS


def _empty_instance(instance: Instance) -> None:
    for site in instance.sites:
        if site is not None:
            _empty_site(site)
    instance.variables.clear()
    instance.sites.clear()
    instance.callers.clear()
    instance.key = instance.creator = instance.closure = instance.parent = instance.watches = None


def _empty_site(site: Site) -> None:
    for inner in site.inner:
        _empty_site(inner)
    site.inner = NO_SITES
    site.links.clear()
