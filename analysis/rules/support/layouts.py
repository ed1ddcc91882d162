"""Each write to a property, and the layout that each object had when it was built."""

from __future__ import annotations

from typing import Final

from analysis.declarations.model import Place
from analysis.graph.instances import DONE, Instance, Site
from analysis.graph.values import Closure, Declared, Obj, Value
from analysis.inference.solver import Solver
from analysis.ir.constraints import Call, Constraint, Delete, MakeObject, Set
from analysis.tracing.sites import all_instances, ancestry, label_of, sites_in

_DEFINERS: Final = ("ObjectConstructor.defineProperty", "Reflect.defineProperty")
_COPIERS: Final = ("ObjectConstructor.assign", "ObjectConstructor.defineProperties")


class Write:
    def __init__(self, instance: Instance, constraint: Constraint, target: int, name: str) -> None:
        self.instance = instance
        self.constraint = constraint
        self.target = target  # a register
        self.name = name
        self.values: list[Value] = []
        self.places: list[Place] = []  # that it gives the field

    def holders(self) -> list[Obj]:
        return [value for value in self.instance.values(self.target) if isinstance(value, Obj)]


class Layouts:
    def __init__(self, solver: Solver) -> None:
        self._solver = solver
        self.writes = [write for instance in all_instances(solver) for write in _writes_in(instance)]
        self._built: set[tuple[Obj, str]] = set()
        self._later: set[tuple[Obj, Place]] = set()
        for write in self.writes:
            for holder in write.holders():
                if _builds(write, holder):
                    self._built.add((holder, write.name))
                else:
                    self._later.update([(holder, place) for place in write.places])

    def has(self, holder: Obj, name: str) -> bool:
        """Was the object built with an own property of this name?"""
        site, field = holder.site, holder.fields.get(name)
        if (holder, name) in self._built:
            return True
        if holder.maker is not None:
            return False
        if isinstance(site, MakeObject) and all(entry.name for entry in site.entries):
            return any(entry.name == name for entry in site.entries)
        if field is None:
            return False
        return not field.places or any((holder, place) not in self._later for place in field.places)

    def is_exempt(self, holder: Obj) -> bool:
        """A dictionary has no layout, and a CommonJS module fills in its exports."""
        if holder.rest is not None and not isinstance(holder, Declared):
            return True
        loaded = self._solver.modules.loaded.values()
        return any(each.exports is not None and each.exports.holds(holder) for each in loaded)


def _builds(write: Write, holder: Obj) -> bool:
    """Is the write a part of making the object?"""
    instance, constraint, site = write.instance, write.constraint, holder.site
    if isinstance(constraint, Delete) or isinstance(holder, Declared):
        return False
    calls = ancestry(instance)
    running = [instance, *[call.instance for call in calls]]
    if holder.maker is not None and any(_constructs(each, holder) for each in running):
        return True
    if holder.prototype_of is not None:  # classes are set up by the code that declares them
        return holder.prototype_of.parent in running or running[-1].is_top_level
    if isinstance(holder, Closure):
        return holder.parent in running
    if isinstance(site, MakeObject):  # as in `Object.assign({}, defaults)`
        return holder.owner is instance and constraint.start < site.start and site.end < constraint.end
    if isinstance(site, Call) and holder.maker is None:  # `Object.create` has no place for own fields
        return holder.owner is instance and site.block == constraint.block
    return False


def _constructs(instance: Instance, made: Obj) -> bool:
    is_this = instance.closure is made.maker
    return is_this and (made in instance.values(instance.template.this) or instance.template.this < 0)


def _writes_in(instance: Instance) -> list[Write]:
    writes: list[Write] = []
    for each in instance.template.constraints():
        if isinstance(each, (Set, Delete)) and instance.blocks[each.block] == DONE:
            keys = [each.name] if each.key < 0 else _texts(instance.values(each.key))
            for name in keys:
                writes.append(Write(instance, each, each.target, name))
                writes[-1].values = instance.values(each.value())
                writes[-1].places = [each.place] if isinstance(each, Set) else []
    for site in sites_in(instance):
        writes += _writes_of(site)
    return writes


def _writes_of(site: Site) -> list[Write]:
    call, label = site.constraint, label_of(site)
    if not isinstance(call, Call) or not call.arguments or site.outer is not None:
        return []
    if label in _DEFINERS:
        return [Write(site.instance, call, call.arguments[0], n) for n in _texts(site.argument(1).values)]
    if label not in _COPIERS:
        return []
    writes: list[Write] = []
    for source in [value for var in site.arguments[1:] for value in var.values]:
        if isinstance(source, Obj) and not isinstance(source, Declared):
            for name, field in source.fields.items():
                writes.append(Write(site.instance, call, call.arguments[0], name))
                writes[-1].values = field.values if label.endswith("assign") else []
                writes[-1].places = field.places
    return writes


def _texts(keys: list[Value]) -> list[str]:
    return [key.text for key in keys if key.kind == "string" and key.text and not key.text.isdigit()]
