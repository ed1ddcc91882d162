"""Reading and writing the fields of objects, through their prototypes."""

from __future__ import annotations

from typing import Final

from analysis.base.watchdog import WATCHDOG
from analysis.declarations.model import Place
from analysis.graph import budgets
from analysis.graph.values import (
    MISSING,
    OPEN,
    OUTSIDE,
    PRESENT,
    UNKNOWN,
    UNSEEN,
    Accessor,
    Closure,
    Declared,
    Exports,
    Field,
    Obj,
    Task,
    Use,
    Value,
    Var,
    storage,
)
from analysis.graph.worklist import Graph
from analysis.inference.objects.escapes import Escapes
from analysis.inference.objects.lazy import DeclaredObjects, ModuleObjects

_UNCONNECTED: Final = (DeclaredObjects(), ModuleObjects())
_HOLDERS: Final = 32  # a sample, in which to look for objects that would suit a required row
_HOMES: Final = 4  # enough to find a method's class after a helper has copied it about
_SHORT_CHAIN: Final = 8


class Rows:
    """An object's own fields are its row. With those of its prototypes they make its readable row (SJS)."""

    def __init__(self, graph: Graph, escapes: Escapes) -> None:
        self.graph = graph
        self.escapes = escapes
        self.declared, self.modules = _UNCONNECTED
        self.holders: dict[str, list[Obj]] = {}  # for each name, the first objects to have it

    def connect(self, declared: DeclaredObjects, modules: ModuleObjects) -> None:
        self.declared, self.modules = declared, modules

    def disconnect(self) -> None:
        self.declared, self.modules = _UNCONNECTED

    def default_prototype(self, constructor: Closure) -> Field:
        prototype = self.new_object()
        prototype.prototype_of, prototype.owner = constructor, constructor.parent
        self.graph.add(self.define(prototype, "constructor"), constructor)
        field = self.define(constructor, "prototype", constructor.template.name_place)
        self.graph.add(field, prototype)
        return field

    def new_object(self) -> Obj:
        return Obj("object", self.declared.prototypes("Object"))

    def own(self, holder: Obj, name: str) -> Field | None:
        field = holder.fields.get(name)
        if field is not None or not holder.is_lazy:
            return field
        if holder.views is not None and name in holder.views:  # it has been looked for before
            return None
        WATCHDOG.step()
        if isinstance(holder, Declared):
            if holder.expanding == name:  # a program can make two declared objects inherit from each other
                return None
            outer, holder.expanding = holder.expanding, name
            field = self.declared.expand(holder, name)
            holder.expanding = outer
            return field
        if isinstance(holder, Exports):
            return self.modules.expand(holder, name)
        if isinstance(holder, Closure) and name == "prototype":
            return self.default_prototype(holder)
        return None

    def define(self, holder: Obj, name: str, place: Place | None = None) -> Field:
        """The own field of this name, new if need be."""
        graph = self.graph
        field = holder.fields.get(name)
        if field is None:
            field = holder.add_field(name)
            if not holder.is_lazy or isinstance(holder, Closure):
                self._note_holder(holder, name)
            view = None if holder.views is None else holder.views.get(name)
            if view is not None:
                view.is_found = True
                graph.flow(field, view)
            if holder.everything is not None:
                holder.is_record = holder.is_record or _is_record(holder)
                self._collect(holder, field)
            if holder.has_escaped and not isinstance(holder, Declared):
                self.escapes.escape_all(field)
            if isinstance(holder, Closure) and name == "prototype":
                graph.watch(field, _Prototype(holder))
            self._notify(holder)
        if place is not None:
            field.add_place(place)
        return field

    def _note_holder(self, holder: Obj, name: str) -> None:
        holders = self.holders.get(name)
        if holders is None:
            self.holders[name] = [holder]
        elif len(holders) < _HOLDERS:
            holders.append(holder)

    def store(self, holder: Obj, field: Field, source: Var) -> None:
        self.graph.flow(source, field)
        for value in source.values:
            self.house(value, holder)

    def house(self, value: Value, holder: Obj) -> None:
        """Notes that a function is a method of the object."""
        if isinstance(value, Accessor):
            for function in value.function.values:
                self.house(function, holder)
        elif isinstance(value, Closure) and len(value.homes) < _HOMES and holder not in value.homes:
            value.homes = [*value.homes, holder]

    def rest(self, holder: Obj) -> Var:
        """What is stored under computed names. Having it opens the object."""
        if holder.rest is None:
            holder.rest = storage()
            for view in [] if holder.views is None else list(holder.views.values()):
                self._fall_back(holder, view)
            if holder.everything is not None:
                self.graph.flow(holder.rest, holder.everything)
            if holder.has_escaped:
                self.escapes.escape_all(holder.rest)
            self._notify(holder)
        return holder.rest

    def open(self, holder: Obj, unknown: Value) -> None:
        """Something unknown has been copied over the object."""
        holder.is_open = holder.is_open or unknown is UNKNOWN
        self.graph.add(self.rest(holder), unknown)

    def everything(self, holder: Obj) -> Var:
        """What a read with an unknown key gives: any entry of a table, but nothing useful of a record."""
        if holder.everything is None:
            graph = self.graph
            holder.everything = storage()
            holder.is_record = _is_record(holder)
            for field in list(holder.fields.values()):
                self._collect(holder, field)
            if holder.rest is not None:
                graph.flow(holder.rest, holder.everything)
        return holder.everything

    def _collect(self, holder: Obj, field: Field) -> None:
        if holder.is_record and holder.everything is not None:
            self.graph.add(holder.everything, OUTSIDE)
            self.escapes.escape_functions(field)
        elif holder.everything is not None:
            self.graph.flow(field, holder.everything)

    def observe(self, holder: Obj, task: Task) -> None:
        if holder.observers is None:
            holder.observers = []
        holder.observers.append(task)

    def _notify(self, holder: Obj) -> None:
        if holder.observers is not None:
            for task in holder.observers:
                self.graph.schedule(task)

    def inherit_all(self, holder: Obj, prototypes: Var) -> None:
        if not holder.has_own_prototype:
            holder.has_own_prototype, holder.prototypes = True, []
        self.graph.watch(prototypes, _Inherit(self, holder))

    def inherit(self, holder: Obj, prototype: Value) -> None:
        if prototype is holder or prototype in holder.prototypes:
            return
        if prototype.is_unknown or isinstance(prototype, Obj):
            holder.prototypes = [*holder.prototypes, prototype]
            for view in [] if holder.views is None else list(holder.views.values()):
                self._look_above(prototype, view)
            if holder.has_escaped:
                self.escapes.escape(prototype)
            self._notify(holder)

    def holder_of(self, value: Value) -> Obj | None:
        """Where a value's properties are looked up: itself, or a primitive's prototype."""
        return value if isinstance(value, Obj) else self.declared.wrapper(value)

    def read(self, holder: Obj, name: str) -> Field:
        field = self.own(holder, name)
        if field is not None:
            return field
        if holder.views is None:
            holder.views = {}
        view = holder.views.get(name)
        if view is None:
            view = holder.views[name] = Field(name)
            view.is_found = False
            for prototype in holder.prototypes:
                self._look_above(prototype, view)
            if holder.rest is not None:
                self._fall_back(holder, view)
        return view

    def _look_above(self, prototype: Value, view: Field) -> None:
        if isinstance(prototype, Obj):
            inherited = self.read(prototype, view.name)
            view.is_found = view.is_found or inherited.is_found
            self.graph.flow(inherited, view)
        else:
            self.graph.add(view, prototype)

    def _fall_back(self, holder: Obj, view: Field) -> None:
        if not view.is_found and holder.rest is not None:
            self.graph.flow(holder.rest, view)
            self.graph.add(view, OUTSIDE)

    def chain(self, value: Value) -> list[Value]:
        """The value's holder and all that it inherits from, nearest first."""
        holder = self.holder_of(value)
        chain: list[Value] = [value if holder is None else holder]
        seen: set[Value] | None = None
        for link in chain:
            if isinstance(link, Obj):
                seen = _extend(chain, link.prototypes, seen)
        return chain

    def inherits(self, value: Value, ancestors: list[Obj]) -> bool:
        """Or it may: it has so many alternative prototypes that their classes have been merged."""
        chain: list[Value] = [self.holder_of(value) or value]
        seen: set[Value] | None = None
        for link in chain:
            if link in ancestors or len(chain) > budgets.PROTOTYPES_SEARCHED:
                return True
            if isinstance(link, Obj):
                seen = _extend(chain, link.prototypes, seen)
        return False

    def find(self, value: Value, name: str) -> list[Field]:
        """The nearest fields of this name: one, or one for each alternative prototype."""
        found: list[Field] = []
        pending: list[Value] = [self.holder_of(value) or value]
        seen: set[Value] | None = None
        for link in pending:
            if isinstance(link, Obj):
                field = self.own(link, name)
                if field is None:
                    seen = _extend(pending, link.prototypes, seen)
                else:
                    found.append(field)
        return found

    def presence(self, value: Value, name: str) -> int:
        presence = MISSING
        for link in self.chain(value):
            if isinstance(link, Obj):
                if self.own(link, name) is not None:
                    return PRESENT
                if link.is_open or link.rest is not None:
                    presence = max(presence, OPEN if link.is_open else UNSEEN)
            elif link.is_unknown:
                presence = max(presence, OPEN if link is UNKNOWN else UNSEEN)
        return presence

    def names(self, holder: Obj) -> list[str]:
        """Of its own properties, those that are still to be expanded included."""
        names = list(holder.fields)
        if isinstance(holder, Declared):
            names += self.declared.names_of(holder)
        elif isinstance(holder, Exports):
            names += self.modules.export_names(holder.instance.template.module)
        elif holder.is_lazy:
            names.append("prototype")
        return list(dict.fromkeys(names))


def _extend(chain: list[Value], prototypes: list[Value], seen: set[Value] | None) -> set[Value] | None:
    """Adds those that are new. Nearly all chains are short, and quicker to search than to hash."""
    WATCHDOG.step()
    if seen is None and len(chain) > _SHORT_CHAIN:
        seen = set(chain)
    for prototype in prototypes:
        if prototype not in (chain if seen is None else seen):
            chain.append(prototype)
            if seen is not None:
                seen.add(prototype)
    return seen


def _is_record(holder: Obj) -> bool:
    """Does it mix objects or functions with other things? Their union would only spread confusion."""
    if holder.maker is not None or holder.prototype_of is not None or holder.kind == "function":
        return True
    if len(holder.fields) <= budgets.SMALL_TABLE:
        return False
    kinds = {
        v.kind for field in holder.fields.values() for v in field.values if not (v.is_nothing or v.is_unknown)
    }
    return len(kinds) > 1 and ("object" in kinds or "function" in kinds)


class _Inherit(Use):
    def __init__(self, rows: Rows, holder: Obj) -> None:
        self._rows = rows
        self._holder = holder

    def accept(self, graph: Graph, value: Value) -> None:
        self._rows.inherit(self._holder, value)


class _Prototype(Use):
    def __init__(self, constructor: Closure) -> None:
        self._constructor = constructor

    def accept(self, graph: Graph, value: Value) -> None:
        if isinstance(value, Obj) and value.prototype_of is None and not isinstance(value, Declared):
            value.prototype_of = self._constructor
