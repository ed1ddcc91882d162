"""Replaces type parameters by types."""

from __future__ import annotations

from analysis.declarations.model import (
    Conditional,
    Indexed,
    Intersection,
    KeyOf,
    Mapped,
    Member,
    Parameter,
    Reference,
    Shape,
    Signature,
    Tuple,
    Type,
    Union,
)


class Substitution:
    def __init__(self, bindings: dict[str, Type]) -> None:
        self.bindings = bindings
        # What is shared stays shared: each `extends Base<[T, T]>` in a chain would double a plain copy.
        self._copies: dict[Type, Type] = {}

    def parameters(self, parameters: list[Parameter]) -> list[Parameter]:
        copies = []
        for parameter in parameters:
            copy = Parameter(parameter.name, self.type(parameter.type), parameter.optional, parameter.rest)
            copy.doc = parameter.doc
            copies.append(copy)
        return copies

    def type(self, type: Type) -> Type:
        if not self.bindings:
            return type
        if type not in self._copies:
            self._copies[type] = self._copy(type)
        return self._copies[type]

    def _copy(self, type: Type) -> Type:
        if isinstance(type, Reference):
            if len(type.names) == 1 and not type.module and type.names[0] in self.bindings:
                return self.bindings[type.names[0]]
            return Reference(type.names, self._each(type.arguments), type.scope, type.module)
        if isinstance(type, Union):
            return Union(self._each(type.parts))
        if isinstance(type, Intersection):
            return Intersection(self._each(type.parts))
        if isinstance(type, Tuple):
            return Tuple(self._each(type.items), self._optional(type.rest))
        if isinstance(type, KeyOf):
            return KeyOf(self.type(type.target))
        if isinstance(type, Indexed):
            return Indexed(self.type(type.target), self.type(type.key))
        if isinstance(type, Conditional):
            return Conditional(*self._each([type.subject, type.pattern, type.then, type.otherwise]))
        if isinstance(type, Mapped):
            value = self._without([type.variable]).type(type.value)
            return Mapped(type.variable, self.type(type.keys), value)
        return self._shape(type) if isinstance(type, Shape) else type

    def _each(self, types: list[Type]) -> list[Type]:
        return [self.type(type) for type in types]

    def _optional(self, type: Type | None) -> Type | None:
        return None if type is None else self.type(type)

    def _without(self, names: list[str]) -> Substitution:
        kept = {name: type for name, type in self.bindings.items() if name not in names}
        return self if len(kept) == len(self.bindings) else Substitution(kept)

    def _shape(self, shape: Shape) -> Shape:
        copy = Shape()
        copy.members = {name: self._member(member) for name, member in shape.members.items()}
        copy.calls = [self._signature(signature) for signature in shape.calls]
        copy.constructs = [self._signature(signature) for signature in shape.constructs]
        copy.string_index = self._optional(shape.string_index)
        copy.number_index = self._optional(shape.number_index)
        return copy

    def _member(self, member: Member) -> Member:
        copy = Member(member.name, self.type(member.type), member.place)
        copy.optional, copy.is_method, copy.doc = member.optional, member.is_method, member.doc
        return copy

    def _signature(self, signature: Signature) -> Signature:
        inner = self._without([parameter.name for parameter in signature.type_parameters])
        parameters = inner.parameters(signature.parameters)
        copy = Signature(signature.type_parameters, parameters, inner.type(signature.result))
        copy.this, copy.guard = inner._optional(signature.this), inner._optional(signature.guard)
        copy.asserts, copy.doc = signature.asserts, signature.doc
        return copy
