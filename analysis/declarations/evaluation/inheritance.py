"""What a type inherits from: an interface's bases, a tuple's array, a primitive's wrapper."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from analysis.declarations import model
from analysis.declarations.binding import names
from analysis.declarations.evaluation.foreign import ForeignObject
from analysis.declarations.evaluation.instantiation import bound_name
from analysis.declarations.evaluation.references import bound
from analysis.declarations.evaluation.types import (
    ANY,
    BIGINT,
    BOOLEAN,
    EMPTY,
    NUMBER,
    OBJECT,
    STRING,
    SYMBOL,
    UNKNOWN,
    UNRESOLVED,
    Bindings,
    Generic,
    Instance,
    Intersection,
    Intrinsic,
    NamespaceObject,
    Tuple,
    Type,
    Variable,
    primitive_of,
)

if TYPE_CHECKING:
    from analysis.declarations.evaluation.engine import Engine

_WRAPPERS: Final[dict[Type, str]] = {
    STRING: "String",
    NUMBER: "Number",
    BOOLEAN: "Boolean",
    BIGINT: "BigInt",
    SYMBOL: "Symbol",
}


class Inheritance:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._bases: dict[tuple[Type, Type], list[Type]] = {}
        self._instances: dict[tuple[Type, model.Interface], Instance | None] = {}

    def bindings(self, instance: Instance, receiver: Type) -> Bindings:
        """`receiver` is the type that the member is read from, which is what `this` means."""
        bindings = bound(instance.interface.type_parameters, instance.arguments, EMPTY.bindings)
        bindings["this"] = receiver
        return bindings

    def apparent(self, type: Type) -> Type:
        """The object type whose members a primitive has."""
        primitive = BOOLEAN if type is BOOLEAN else primitive_of(type)
        if primitive is None:
            return EMPTY if type is OBJECT else type
        return self._engine.make.builtin(_WRAPPERS[primitive], [])

    def bases(self, type: Type, receiver: Type) -> list[Type]:
        engine = self._engine
        if isinstance(type, Instance):
            return self._declared_bases(type, receiver) if type.interface.bases else []
        if isinstance(type, Tuple):
            return [engine.make.array(engine.tuples.items(type.elements), type.is_readonly)]
        if isinstance(type, ForeignObject):
            return [engine.expand(base) for base in type.bases()]
        if isinstance(type, NamespaceObject):
            value = type.entity.value
            return [] if value is None else [engine.nodes.evaluate(value, {})]
        if isinstance(type, Variable):
            return [engine.signatures.constraint(type) or UNKNOWN]
        if primitive_of(type) is not None:
            return [self.apparent(type)]
        return [UNRESOLVED] if isinstance(type, Generic) or isinstance(type, Intrinsic) else []

    def _declared_bases(self, instance: Instance, receiver: Type) -> list[Type]:
        engine, nodes = self._engine, instance.interface.bases
        has_this = receiver is not instance and any(
            "this" in engine.occurrences.names(node) for node in nodes
        )
        key = (instance, receiver if has_this else instance)
        found = self._bases.get(key)
        if found is None:
            bindings = self.bindings(instance, receiver)
            self._bases[key] = [UNRESOLVED]  # for a base that is computed from the interface itself
            try:
                found = [self._base(node, bindings) for node in nodes]
            finally:
                del self._bases[key]
            self._bases[key] = found
        return found

    def _base(self, node: model.Type, bindings: Bindings) -> Type:
        engine = self._engine
        if (
            isinstance(node, model.Reference)
            and not bound_name(node, bindings)
            and names.resolve(node) is None
        ):
            # `class A extends Mixed`, where `Mixed` is a constant
            constructor = engine.nodes.evaluate(model.TypeOf(node.names, node.scope), {})
            return engine.references.constructed(constructor, engine.nodes.each(node.arguments, bindings))
        base = engine.expand(engine.nodes.evaluate(node, bindings))
        return UNRESOLVED if base is ANY else base

    def base_instance(self, type: Type, interface: model.Interface) -> Instance | None:
        """The type itself or the nearest of its bases, as an instance of the interface."""
        if isinstance(type, Instance) and is_same_interface(type.interface, interface):
            return type
        key = (type, interface)
        if key in self._instances:
            return self._instances[key]
        found: Instance | None = None
        self._engine.budget.enter()
        for base in type.parts if isinstance(type, Intersection) else self.bases(type, type):
            found = found or self.base_instance(base, interface)
        self._engine.budget.leave()
        self._instances[key] = found
        return found


def is_same_interface(one: model.Interface, other: model.Interface) -> bool:
    """A package that adds to a global interface has its own copy, which starts at the same declaration."""
    if one is other:
        return True
    return (
        one.name == other.name and one.place.start == other.place.start and one.place.path == other.place.path
    )
