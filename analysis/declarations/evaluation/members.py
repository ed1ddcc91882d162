"""Finds the properties and index signatures of a type, looking no further than it must."""

from __future__ import annotations

from typing import TYPE_CHECKING

from analysis.declarations import model
from analysis.declarations.binding import names
from analysis.declarations.evaluation.factory import is_numeric
from analysis.declarations.evaluation.foreign import ForeignObject
from analysis.declarations.evaluation.properties import CombinedProperty, ExportedProperty, WrittenProperty
from analysis.declarations.evaluation.reverse import ReverseProperty, reverse_indexes
from analysis.declarations.evaluation.structure import Index, Property
from analysis.declarations.evaluation.types import (
    NUMBER,
    OPTIONAL,
    STRING,
    UNKNOWN,
    UNRESOLVED,
    YES,
    Anonymous,
    Bindings,
    Instance,
    Intersection,
    Literal,
    Mapped,
    NamespaceObject,
    ReverseMapped,
    Tuple,
    Type,
    Union,
    is_nullish,
    members_of,
    primitive_of,
)

if TYPE_CHECKING:
    from analysis.declarations.evaluation.engine import Engine


class Members:
    """The types that it is given have been expanded."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._found: dict[Type, dict[str, Property | None]] = {}
        self._all: dict[Type, list[Property]] = {}
        self._names: dict[Type, list[str]] = {}
        self._indexes: dict[Type, list[Index]] = {}
        self._computed: dict[model.Shape, dict[str, model.Member]] = {}

    def find(self, type: Type, name: str) -> Property | None:
        known = self._found.get(type)
        if known is None:
            known = self._found[type] = {}
        if name not in known:
            known[name] = self._find(type, name, type)
        return known[name]

    def find_apparent(self, type: Type, name: str) -> Property | None:
        """Also among the members that every function or every object has."""
        found = self.find(type, name)
        if found is not None or is_nullish(type) or type is UNKNOWN:
            return found
        engine = self._engine
        if engine.signatures.is_function(type):
            is_callable = engine.signatures.is_callable(type, False)
            found = self.find(
                engine.make.builtin("CallableFunction" if is_callable else "NewableFunction", []), name
            )
        return found or self.find(engine.make.builtin("Object", []), name)

    def read(self, property: Property) -> Type:
        type = property.evaluated(self._engine)
        return self._engine.make.optional(type) if property.optional else type

    def listed(self, type: Type) -> list[Property]:
        found = self._all.get(type)
        if found is None:
            listed = [self.find(type, name) for name in self.names(type)]
            found = self._all[type] = [each for each in listed if each is not None]
        return found

    def public(self, type: Type) -> list[Property]:
        return [each for each in self.listed(type) if each.is_public()]

    def _find(self, type: Type, name: str, receiver: Type) -> Property | None:
        engine = self._engine
        engine.budget.enter()
        found = self._own(type, name, receiver)
        if found is None:
            for base in engine.inheritance.bases(type, receiver):
                found = found or self._find(base, name, receiver)
        engine.budget.leave()
        return found

    def _own(self, type: Type, name: str, receiver: Type) -> Property | None:
        engine = self._engine
        if isinstance(type, Instance):
            member = self._member(type.interface.shape, name)
            if member is None:
                return None
            return WrittenProperty(name, member, engine.inheritance.bindings(type, receiver), type.interface)
        if isinstance(type, Anonymous):
            member = self._member(type.shape, name)
            return None if member is None else WrittenProperty(name, member, type.bindings, None)
        if isinstance(type, Mapped):
            return engine.mapped.property(type, name)
        if isinstance(type, ForeignObject):
            return type.property(name)
        if isinstance(type, Intersection):
            listed = [self._find(part, name, receiver) for part in type.parts]
            parts = [each for each in listed if each is not None]
            return CombinedProperty(parts, False) if len(parts) > 1 else parts[0] if parts else None
        if isinstance(type, Union):
            return self._of_union(type, name)
        if isinstance(type, Tuple):
            return self._of_tuple(type, name)
        if isinstance(type, NamespaceObject):
            entity = names.export_of(type.namespace, name)
            return ExportedProperty(name, entity) if entity is not None and names.is_value(entity) else None
        if isinstance(type, ReverseMapped):
            original = self.find(type.source, name)
            return None if original is None else ReverseProperty(type, original)
        return None

    def _member(self, shape: model.Shape, name: str) -> model.Member | None:
        member = shape.members.get(name)
        if member is None and shape.private:
            member = shape.private.get(name)
        return self._computed_members(shape).get(name) if member is None and shape.computed else member

    def _computed_members(self, shape: model.Shape) -> dict[str, model.Member]:
        found = self._computed.get(shape)
        if found is None:
            found = {}
            self._computed[shape] = {}  # for a key that is a static member of the same class
            try:
                for member in shape.computed:
                    key = None if member.key is None else self._engine.nodes.evaluate(member.key, {})
                    if isinstance(key, Literal):
                        found[key.value] = member
            finally:
                del self._computed[shape]
            self._computed[shape] = found
        return found

    def _of_union(self, union: Union, name: str) -> Property | None:
        parts: list[Property] = []
        is_declared = False
        for member in union.members:
            found = self.find(member, name)
            is_declared = is_declared or found is not None
            if found is None:
                index = self.index_for(member, self._engine.keys.key_named(name))
                if index is None:
                    return None
                found = Property(name, index.type, False, index.is_readonly)
            parts.append(found)
        return CombinedProperty(parts, True) if is_declared else None

    def _of_tuple(self, tuple: Tuple, name: str) -> Property | None:
        make = self._engine.make
        if name == "length":
            lengths = [make.number(length) for length in range(tuple.required, tuple.fixed + 1)]
            return Property(name, NUMBER if tuple.has_rest else make.union(lengths), False, tuple.is_readonly)
        if not (name.isdecimal() and is_numeric(name) and int(name) < tuple.fixed):
            return None
        element = tuple.elements[int(name)]
        return Property(name, self._engine.force(element.type), element.kind == OPTIONAL, tuple.is_readonly)

    def names(self, type: Type) -> list[str]:
        """Of a union, also some that not every member has."""
        found = self._names.get(type)
        if found is None:
            engine = self._engine
            engine.budget.enter()
            listed = self._own_names(type)
            for base in self._sources(type):
                listed = listed + self.names(base)
            engine.budget.leave()
            found = self._names[type] = list(dict.fromkeys(listed))
        return found

    def _sources(self, type: Type) -> list[Type]:
        if isinstance(type, Intersection):
            return type.parts
        return type.members if isinstance(type, Union) else self._engine.inheritance.bases(type, type)

    def _own_names(self, type: Type) -> list[str]:
        shape = shape_of(type)
        if shape is not None:
            computed = list(self._computed_members(shape)) if shape.computed else []
            return list(shape.members) + list(shape.private) + computed
        if isinstance(type, Mapped):
            return self._engine.mapped.names(type)
        if isinstance(type, ForeignObject):
            return type.property_names()
        if isinstance(type, Tuple):
            return [str(position) for position in range(type.fixed)]
        if isinstance(type, NamespaceObject):
            return [name for name in type.namespace.exported_names() if name != "export="]
        return self.names(type.source) if isinstance(type, ReverseMapped) else []

    def indexes(self, type: Type) -> list[Index]:
        found = self._indexes.get(type)
        if found is None:
            engine = self._engine
            engine.budget.enter()
            by_key = {index.key: index for index in self._own_indexes(type)}
            for source in [] if isinstance(type, Union) else self._sources(type):
                for index in self.indexes(source):
                    known = by_key.setdefault(index.key, index)
                    if known is not index and isinstance(type, Intersection):
                        both = engine.intersections.of([known.type, index.type])
                        by_key[index.key] = Index(index.key, both, known.is_readonly and index.is_readonly)
            engine.budget.leave()
            found = self._indexes[type] = list(by_key.values())
        return found

    def _own_indexes(self, type: Type) -> list[Index]:
        engine = self._engine
        if isinstance(type, Instance):
            shape = type.interface.shape
            return (
                self._written_indexes(shape, engine.inheritance.bindings(type, type)) if shape.indexes else []
            )
        if isinstance(type, Anonymous):
            return self._written_indexes(type.shape, type.bindings)
        if isinstance(type, Mapped):
            return engine.mapped.indexes(type)
        if isinstance(type, ForeignObject):
            return type.indexes() + (self.indexes(UNRESOLVED) if type.is_open else [])
        if isinstance(type, ReverseMapped):
            return reverse_indexes(engine, type)
        if isinstance(type, Union):
            found: list[Index] = []
            for index in self.indexes(type.members[0]):
                others = [self.index_for(member, index.key) for member in type.members]
                if None not in others:
                    found.append(
                        Index(
                            index.key, engine.make.union([each.type for each in others if each is not None])
                        )
                    )
            return found
        return [Index(UNRESOLVED, UNRESOLVED)] if type is UNRESOLVED else []

    def _written_indexes(self, shape: model.Shape, bindings: Bindings) -> list[Index]:
        nodes = self._engine.nodes
        return [
            Index(key, nodes.evaluate(index.value, bindings), index.is_readonly)
            for index in shape.indexes
            for key in members_of(nodes.evaluate(index.key, bindings))
        ]

    def index_for(self, type: Type, key: Type) -> Index | None:
        """The index signature that answers for a key. One for any string comes last."""
        general: Index | None = None
        for index in self.indexes(type):
            if index.key is key:
                return index
            if index.key is UNRESOLVED:
                general = general or index
            elif self.covers(index.key, key):
                if index.key is not STRING:
                    return index
                general = index
        return general

    def covers(self, index: Type, key: Type) -> bool:
        if index is STRING and primitive_of(key) is NUMBER:
            return True
        if index is NUMBER and isinstance(key, Literal):
            return is_numeric(key.value)
        return self._engine.exact.compare(key, index) == YES

    def is_open(self, type: Type) -> bool:
        """Whether it may have properties that can't be listed."""
        return any(index.key is UNRESOLVED for index in self.indexes(type))


def shape_of(type: Type) -> model.Shape | None:
    if isinstance(type, Instance):
        return type.interface.shape
    return type.shape if isinstance(type, Anonymous) else None
