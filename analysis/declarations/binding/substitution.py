"""Replaces type parameters by types."""

from __future__ import annotations

from analysis.declarations.model import (
    Conditional,
    Indexed,
    IndexSignature,
    Intersection,
    KeyOf,
    Mapped,
    Member,
    Parameter,
    Predicate,
    Reference,
    Shape,
    Signature,
    TemplateLiteral,
    Tuple,
    Type,
    TypeParameter,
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
            reference = Reference(type.names, self._each(type.arguments), type.scope, type.module)
            reference.is_readonly = type.is_readonly
            return reference
        if isinstance(type, TemplateLiteral):
            return TemplateLiteral(type.texts, self._each(type.holes))
        if isinstance(type, Union):
            return Union(self._each(type.parts))
        if isinstance(type, Intersection):
            return Intersection(self._each(type.parts))
        if isinstance(type, Tuple):
            made = Tuple(self._each(type.items), self._optional(type.rest))
            made.elements, made.is_readonly = self.parameters(type.elements), type.is_readonly
            return made
        if isinstance(type, KeyOf):
            return KeyOf(self.type(type.target))
        if isinstance(type, Indexed):
            return Indexed(self.type(type.target), self.type(type.key))
        if isinstance(type, Conditional):
            return self._conditional(type)
        if isinstance(type, Mapped):
            return self._mapped(type)
        return self._shape(type) if isinstance(type, Shape) else type

    def _conditional(self, type: Conditional) -> Conditional:
        then = self._without([parameter.name for parameter in type.inferred]).type(type.then)
        copy = Conditional(self.type(type.subject), self.type(type.pattern), then, self.type(type.otherwise))
        copy.inferred = type.inferred
        return copy

    def _mapped(self, type: Mapped) -> Mapped:
        inner = self._without([type.variable])
        copy = Mapped(type.variable, self.type(type.keys), inner.type(type.value))
        copy.renamed, copy.source = inner._optional(type.renamed), self._optional(type.source)
        copy.optional, copy.readonly = type.optional, type.readonly
        return copy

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
        copy.indexes = [
            IndexSignature(self.type(index.key), self.type(index.value), index.is_readonly)
            for index in shape.indexes
        ]
        copy.computed = [self._member(member) for member in shape.computed]
        return copy

    def _member(self, member: Member) -> Member:
        copy = Member(member.name, self.type(member.type), member.place)
        copy.optional, copy.is_method, copy.doc = member.optional, member.is_method, member.doc
        copy.is_readonly, copy.is_numeric, copy.key = member.is_readonly, member.is_numeric, member.key
        return copy

    def _signature(self, signature: Signature) -> Signature:
        inner = self._without([parameter.name for parameter in signature.type_parameters])
        parameters = inner.parameters(signature.parameters)
        generics = [inner._type_parameter(parameter) for parameter in signature.type_parameters]
        copy = Signature(generics, parameters, inner.type(signature.result))
        predicate = signature.predicate
        if predicate is not None:
            copy.predicate = Predicate(predicate.position, inner._optional(predicate.type), predicate.asserts)
        copy.this, copy.guard = inner._optional(signature.this), inner._optional(signature.guard)
        copy.asserts, copy.doc = signature.asserts, signature.doc
        return copy

    def _type_parameter(self, parameter: TypeParameter) -> TypeParameter:
        constraint, default = self._optional(parameter.constraint), self._optional(parameter.default)
        copy = TypeParameter(parameter.name, constraint, default)
        copy.is_const = parameter.is_const
        return copy
