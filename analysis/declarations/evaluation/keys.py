"""`keyof T` and `T[K]`."""

from __future__ import annotations

from typing import TYPE_CHECKING

from analysis.declarations import model
from analysis.declarations.evaluation.factory import is_numeric
from analysis.declarations.evaluation.structure import Property
from analysis.declarations.evaluation.types import (
    ANY,
    NEVER,
    NUMBER,
    STRING,
    SYMBOL,
    UNDEFINED,
    UNKNOWN,
    UNRESOLVED,
    Anonymous,
    Indexed,
    Intersection,
    KeyOf,
    Literal,
    Mapped,
    Tuple,
    Type,
    Union,
    is_nullish,
    members_of,
)

if TYPE_CHECKING:
    from analysis.declarations.evaluation.engine import Engine


class Keys:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._keys: dict[Type, Type] = {}

    def key_of(self, type: Type) -> Type:
        found = self._keys.get(type)
        if found is None:
            self._engine.budget.enter()
            found = self._keys[type] = self._key_of(self._engine.expand(type))
            self._engine.budget.leave()
        return found

    def _key_of(self, type: Type) -> Type:
        engine = self._engine
        if type is UNRESOLVED:
            return type
        if type is ANY or type is NEVER:
            return engine.make.union([STRING, NUMBER, SYMBOL])
        if isinstance(type, Mapped) and type.node.renamed is None:
            return engine.mapped.keys(type)
        if type.is_generic:
            return KeyOf(type)
        if isinstance(type, Union):
            return engine.intersections.of([self.key_of(member) for member in type.members])
        if isinstance(type, Intersection):
            return engine.make.union([self.key_of(part) for part in type.parts])
        keys = [self.key_for(each) for each in engine.members.public(type)]
        if isinstance(type, Mapped) and type.node.renamed is not None:
            return engine.make.union(keys + [index.key for index in engine.members.indexes(type)])
        for index in engine.members.indexes(type):
            if not _is_enum(type):
                keys += [STRING, NUMBER] if index.key is STRING else [index.key]
        return engine.make.union(keys)

    def key_for(self, property: Property) -> Type:
        if property.key is not None:
            return property.key
        member = property.member
        if member is not None and member.is_numeric and member.name == property.name:
            return self._engine.make.literal(NUMBER, property.name)
        return self.key_named(property.name)

    def key_named(self, name: str) -> Type:
        return self._engine.make.literal(SYMBOL if name.startswith("@@") else STRING, name)

    def indexed(self, target: Type, key: Type) -> Type:
        engine = self._engine
        target, key = engine.expand(target), engine.expand(key)
        if target is UNRESOLVED or key is UNRESOLVED:
            return UNRESOLVED
        if key.is_generic and isinstance(target, Mapped) and target.node.renamed is None:
            return engine.mapped.value(target, key)
        if target.is_generic or key.is_generic:
            made = ("[]", target, key)
            return engine.make.known(made) or engine.make.keep(made, Indexed(target, key))
        engine.budget.enter()
        found: list[Type] = []
        for member in members_of(target):
            for each in members_of(key):
                engine.budget.spend()
                found.append(self._look_up(member, each))
        engine.budget.leave()
        return engine.make.union(found)

    def _look_up(self, target: Type, key: Type) -> Type:
        """A property that is missing is `unknown`, as in TypeScript."""
        if target is ANY or target is UNRESOLVED:
            return target
        if is_nullish(key):
            return NEVER
        if isinstance(key, Literal):
            return self.read(target, key.value) or UNKNOWN
        members = self._engine.members
        index = members.index_for(target, key) if key is not ANY else None
        index = index or members.index_for(target, STRING)  # TypeScript lets it answer for symbols too
        return UNRESOLVED if index is None else index.type

    def read(self, target: Type, name: str) -> Type | None:
        """What `value.name` gives, by a property or else by an index signature."""
        engine = self._engine
        target = engine.expand(target)
        if target is ANY or target is UNRESOLVED:
            return target
        if isinstance(target, Union):
            found = [self.read(member, name) for member in target.members]
            return None if None in found else engine.make.union([each for each in found if each is not None])
        property = engine.members.find_apparent(target, name)
        if property is not None:
            return engine.members.read(property)
        if isinstance(target, Tuple) and is_numeric(name):
            return engine.tuples.at(target, target.fixed) or UNDEFINED
        index = engine.members.index_for(target, self.key_named(name))
        return None if index is None else index.type


def _is_enum(type: Type) -> bool:
    """Its index signature maps numbers back to names, and adds no key."""
    members = (
        type.shape.members.values() if isinstance(type, Anonymous) and type.shape.indexes else {}.values()
    )
    return any(isinstance(member.type, model.EnumMember) for member in members)
