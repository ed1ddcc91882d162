"""Runs a homomorphic mapped type backwards: from `{ a: Box<1> }` and `{ [K in keyof T]: Box<T[K]> }`,
T is `{ a: 1 }`.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from analysis.declarations.evaluation.foreign import ForeignObject
from analysis.declarations.evaluation.structure import Index, PendingProperty, Property
from analysis.declarations.evaluation.types import (
    NUMBER,
    STRING,
    UNKNOWN,
    UNRESOLVED,
    Element,
    Mapped,
    ReverseMapped,
    Type,
    members_of,
    primitive_of,
)

if TYPE_CHECKING:
    from analysis.declarations.evaluation.engine import Engine


class ReverseProperty(PendingProperty):
    def __init__(self, owner: ReverseMapped, original: Property) -> None:
        node = owner.mapped.node
        super().__init__(
            original.name,
            original.optional and node.optional != "+",
            original.is_readonly and node.readonly != "+",
        )
        self.declare_as(original)
        self._owner = owner
        self._original = original

    def compute(self, engine: Engine) -> Type:
        owner = self._owner
        key = engine.keys.key_named(self.name)
        return _reversed_value(engine, self._original.evaluated(engine), owner.mapped, owner.variable, key)


def reversed_type(engine: Engine, source: Type, mapped: Mapped, variable: Type) -> Type:
    if primitive_of(source) is not None:
        return source
    sequence = engine.tuples.view(source)
    if sequence is not None:
        elements = [
            Element(_reversed_value(engine, each.type, mapped, variable, NUMBER), each.kind, each.label)
            for each in sequence.elements
        ]
        return engine.tuples.of(elements, sequence.is_readonly)
    key = ("reverse", source, mapped, variable)
    return engine.make.known(key) or engine.make.keep(key, ReverseMapped(source, mapped, variable))


def reverse_indexes(engine: Engine, type: ReverseMapped) -> list[Index]:
    return [
        Index(
            index.key,
            _reversed_value(engine, index.type, type.mapped, type.variable, STRING),
            index.is_readonly,
        )
        for index in engine.members.indexes(type.source)
    ]


def _reversed_value(engine: Engine, source: Type, mapped: Mapped, variable: Type, key: Type) -> Type:
    """`T[K]` is inferred as if it were a variable of its own."""
    wanted = engine.keys.indexed(variable, key)
    inference = engine.inference([wanted], True)
    inference.infer(source, engine.mapped.value(mapped, key))
    found = inference.candidates[wanted].combined(engine)
    if found is not None:
        return found
    held = members_of(engine.expand(source))
    return (
        UNRESOLVED if any(each is UNRESOLVED or isinstance(each, ForeignObject) for each in held) else UNKNOWN
    )
