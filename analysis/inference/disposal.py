"""Takes a solution apart, so that reference counting frees it.

Python's collector needs longer to find that a solution is garbage than the solver needed to make it.
"""

from __future__ import annotations

from analysis.inference.instances import Instance, Site
from analysis.inference.solver import Solver
from analysis.inference.values import Array, Closure, Declared, Obj, Var


def dispose(solver: Solver) -> None:
    """Nothing may use the solver afterwards."""
    objects: list[Obj] = []
    for instances in solver.instances.values():
        for instance in instances:
            _empty_instance(instance, objects)
    while objects:
        _empty_object(objects.pop(), objects)
    solver.instances.clear()
    solver.closures.clear()
    solver.rows.holders.clear()
    solver.instantiator.shed()


def _empty(var: Var | None, objects: list[Obj]) -> None:
    if var is not None:
        var.uses = None
        for value in var.values:
            if isinstance(value, Obj) and not value.is_disposed:
                value.is_disposed = True
                objects.append(value)
        var.values.clear()


def _empty_instance(instance: Instance, objects: list[Obj]) -> None:
    for var in instance.variables:
        _empty(var, objects)
    for var in instance.arguments:
        _empty(var, objects)
    for site in instance.sites:
        if site is not None:
            _empty_site(site, objects)
    instance.variables.clear()
    instance.sites.clear()
    instance.callers.clear()
    instance.key = instance.creator = instance.closure = instance.parent = instance.watches = None


def _empty_site(site: Site, objects: list[Obj]) -> None:
    for var in site.arguments:
        _empty(var, objects)
    for inner in site.inner:
        _empty_site(inner, objects)
    _empty(site.callee, objects)
    _empty(site.receiver, objects)
    _empty(site.result, objects)
    _empty(site.further, objects)
    site.inner.clear()
    site.links.clear()


def _empty_object(holder: Obj, objects: list[Obj]) -> None:
    for field in holder.fields.values():
        _empty(field, objects)
    if holder.views is not None:
        for view in holder.views.values():
            _empty(view, objects)
    _empty(holder.rest, objects)
    _empty(holder.everything, objects)
    holder.fields.clear()
    holder.views = holder.observers = holder.owner = holder.maker = holder.prototype_of = None
    if isinstance(holder, Array):
        _empty(holder.elements, objects)
        _empty(holder.tail, objects)
        for item in holder.items:
            _empty(item, objects)
    elif isinstance(holder, Closure):
        holder.homes.clear()
        holder.shared = holder.canonical = holder.common = None
    elif isinstance(holder, Declared):
        for facet in holder.facets:
            for var in facet.bindings.values():
                _empty(var, objects)
