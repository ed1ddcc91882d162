"""Takes a graph apart, so that reference counting frees it.

Python's collector needs longer to find that one is garbage than it took to make. Nor can it see the
classes that are compiled as `acyclic`, so a graph that is not taken apart is never freed.
"""

from __future__ import annotations

from typing import Final

from analysis.graph.instances import NO_SITES, Instance, Site
from analysis.graph.values import NO_OBJECTS, NO_VALUES, Closure, Obj, Value, Var
from analysis.graph.worklist import Graph

PER_SLICE: Final = 10_000  # variables: a few milliseconds' work


def empty_slice(graph: Graph) -> bool:
    """Returns whether it is all gone."""
    if graph.variables:
        for var in graph.variables[-PER_SLICE:]:
            _empty(var)
        del graph.variables[-PER_SLICE:]
        return False
    registers = 0
    while graph.instances and registers < PER_SLICE:
        for instance in graph.instances.popitem()[1]:
            registers += len(instance.variables)
            _empty_instance(instance)
    return not graph.instances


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
