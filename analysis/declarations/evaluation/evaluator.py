"""The evaluator's interface. Each method is one request, with a budget of its own."""

from __future__ import annotations

from collections.abc import Callable

from analysis.declarations import model
from analysis.declarations.evaluation import iteration
from analysis.declarations.evaluation.calls import Call
from analysis.declarations.evaluation.engine import Engine
from analysis.declarations.evaluation.factory import number_text
from analysis.declarations.evaluation.overloads import Choice, Overloads
from analysis.declarations.evaluation.printing import Printer
from analysis.declarations.evaluation.references import AliasUse
from analysis.declarations.evaluation.structure import Index, Property, Signature, signature_of
from analysis.declarations.evaluation.types import (
    MAYBE,
    NUMBER,
    REST,
    UNRESOLVED,
    Bindings,
    Element,
    Instance,
    Lazy,
    Tuple,
    Type,
    Variable,
)


class Evaluator:
    """`hook(node, type_arguments)` is asked first for each `Reference` and `TypeOf` of a JavaScript file."""

    def __init__(
        self, globals: model.Namespace, hook: Callable[[model.Type, list[Type]], Type | None] | None = None
    ) -> None:
        self._engine = Engine(globals, hook)
        self._budget = self._engine.budget

    def clear(self) -> None:
        """Breaks its cycles. It can't be used afterwards."""
        self._engine.clear()

    def steps_taken(self) -> int:
        """By all the requests so far."""
        return self._budget.taken

    def abandoned_requests(self) -> int:
        """How many have run out of budget."""
        return self._budget.failures

    # From declarations

    def evaluate(self, node: model.Type, bindings: Bindings | None = None) -> Type:
        return self._type(lambda: self._engine.nodes.evaluate(node, bindings or {}))

    def value_of(self, entity: model.Entity) -> Type:
        """The type of a declared variable, function, class, enum, namespace or module."""
        return self._type(lambda: self._engine.references.value(entity))

    def instance(self, interface: model.Interface, arguments: list[Type]) -> Type:
        return self._type(lambda: self._engine.references.instance(interface, arguments))

    # From parts

    def builtin(self, name: str, arguments: list[Type]) -> Type:
        """An instance of a global interface: `builtin("Promise", [handle])`."""
        return self._engine.make.builtin(name, arguments)

    def string(self, text: str) -> Type:
        return self._engine.make.string(text)

    def number(self, numeral: str) -> Type:
        text = number_text(numeral)
        return NUMBER if text is None else self._engine.make.literal(NUMBER, text)

    def array(self, element: Type) -> Type:
        return self._engine.make.array(element)

    def tuple(self, items: list[Type], rest: Type | None = None) -> Type:
        elements = [Element(item) for item in items] + ([] if rest is None else [Element(rest, REST)])
        return self._type(lambda: self._engine.tuples.of(elements))

    def union(self, types: list[Type]) -> Type:
        return self._type(lambda: self._engine.make.union(types))

    def intersection(self, types: list[Type]) -> Type:
        return self._type(lambda: self._engine.intersections.of(types))

    # Looking inside

    def force(self, type: Type) -> Type:
        """Evaluates a `Lazy`. Only `Instance.arguments` and `Element.type` can be one."""
        return self._type(lambda: self._engine.force(type)) if isinstance(type, Lazy) else type

    def expand(self, type: Type) -> Type:
        """As `force`, and also resolves the handles at its top."""
        return self._type(lambda: self._engine.expand(type)) if type.is_indirect else type

    def apparent(self, type: Type) -> Type:
        """`String` for a string, and so on. The methods below do this themselves."""
        return self._engine.inheritance.apparent(self.expand(type))

    def property(self, type: Type, name: str) -> Property | None:
        """One that it declares or inherits: not of an index signature, `Object` or `Function`."""
        unknown: Property | None = Property(name, UNRESOLVED)
        found = self._budget.run(lambda: self._engine.members.find(self._engine.expand(type), name), unknown)
        if found is None or _is_private(found):
            return None
        return self._evaluated(found) if found.is_pending else found

    def declaration(self, type: Type, name: str) -> model.Member | None:
        """Of a property, whose type is left unevaluated."""
        found = self._budget.run(lambda: self._engine.members.find(self._engine.expand(type), name), None)
        return None if found is None else found.member

    def _evaluated(self, property: Property) -> Property:
        self._type(lambda: property.evaluated(self._engine))  # its type stays UNRESOLVED if this fails
        return property

    def property_names(self, type: Type) -> list[str]:
        """The public ones. A symbol's starts with "@@"."""
        empty: list[Property] = []
        found = self._budget.run(lambda: self._engine.members.public(self._engine.expand(type)), empty)
        return [property.name for property in found]

    def indexes(self, type: Type) -> list[Index]:
        unknown = [Index(UNRESOLVED, UNRESOLVED)]
        return self._budget.run(lambda: self._engine.members.indexes(self._engine.expand(type)), unknown)

    def is_open(self, type: Type) -> bool:
        """Whether it may have properties that can't be listed, as when a base can't be followed."""
        return self._budget.run(lambda: self._is_open(self._engine.expand(type)), True)

    def _is_open(self, type: Type) -> bool:
        self._engine.members.names(type)  # if that runs out of budget, `property_names` is incomplete
        return self._engine.members.is_open(type)

    def read(self, type: Type, name: str) -> Type | None:
        """What `value.name` gives, by whatever means, with undefined if it is optional."""
        return self._optional(lambda: self._engine.keys.read(type, name))

    def indexed(self, type: Type, key: Type) -> Type:
        return self._type(lambda: self._engine.keys.indexed(type, key))

    def key_of(self, type: Type) -> Type:
        return self._type(lambda: self._engine.keys.key_of(type))

    def bases(self, instance: Instance) -> list[Type]:
        """What it extends."""
        unknown = [UNRESOLVED]
        return self._budget.run(lambda: self._engine.inheritance.bases(instance, instance), unknown)

    def base_instance(self, type: Type, interface: model.Interface) -> Instance | None:
        engine = self._engine
        return self._budget.run(
            lambda: engine.inheritance.base_instance(engine.expand(type), interface), None
        )

    def iterated(self, type: Type, is_async: bool = False) -> Type | None:
        return self._optional(lambda: iteration.iterated(self._engine, type, is_async))

    def awaited(self, type: Type) -> Type:
        return self._type(lambda: iteration.awaited(self._engine, type))

    def assignable(self, source: Type, target: Type) -> int:
        """YES, MAYBE or NO, by the lenient rules for JavaScript's values."""
        return self._budget.run(lambda: self._engine.lenient.compare(source, target), MAYBE)

    # Signatures

    def signatures(self, type: Type, construct: bool = False) -> list[Signature]:
        """A union has none: ask of each member."""
        engine = self._engine
        unknown = [signature_of([Element(UNRESOLVED, REST, "args")], UNRESOLVED)]
        return self._budget.run(lambda: engine.signatures.of(engine.expand(type), construct), unknown)

    def parameters(self, signature: Signature) -> Tuple:
        """As the elements of a tuple, with a rest parameter of a tuple type spread out."""
        if signature.parameters is not None:
            return signature.parameters
        unknown = Tuple([Element(UNRESOLVED, REST, "args")], False)
        return self._budget.run(lambda: self._engine.signatures.parameters(signature), unknown)

    def parameter_type(self, signature: Signature, position: int) -> Type | None:
        """With undefined if it is optional. None if the signature takes no argument there."""
        return self._optional(lambda: self._engine.tuples.at(self.parameters(signature), position))

    def required_count(self, signature: Signature) -> int:
        return self._engine.signatures.required_count(self.parameters(signature))

    def result(self, signature: Signature) -> Type:
        return self._type(lambda: self._engine.signatures.result(signature))

    def this_parameter(self, signature: Signature) -> Type | None:
        return self._optional(lambda: self._engine.signatures.this(signature))

    def guarded_type(self, signature: Signature) -> Type | None:
        """The T of `x is T`. `signature.declaration.predicate` says which x, and whether it asserts."""
        return self._optional(lambda: self._engine.signatures.guarded(signature))

    def constraint(self, variable: Variable) -> Type | None:
        return self._optional(lambda: self._engine.signatures.constraint(variable))

    # Calls

    def choose(
        self,
        signatures: list[Signature],
        arguments: list[Type],
        this: Type | None = None,
        spread: Type | None = None,
    ) -> Choice:
        """Of at least one signature. `spread` is the type of the items of a final `...list`."""
        return Overloads(self._engine, arguments, this, spread).choose(signatures)

    def call(self, signature: Signature) -> Call:
        """A call that has inferred nothing yet, and checks nothing."""
        return Call(self._engine, signature)

    def context(self) -> Call:
        """For the contextual types of a value that is no argument, as in `el.onclick = f`."""
        return Call(self._engine, signature_of([], UNRESOLVED))

    # Printing

    def alias_of(self, type: Type) -> AliasUse | None:
        return self._engine.references.alias_of(type)

    def show(self, type: Type, custom: Callable[[Type], str | None] | None = None) -> str:
        """`custom` may give the text for a handle or a foreign object."""
        return self._budget.run(lambda: Printer(self._engine, custom).type(type), "unknown")

    def show_signature(self, signature: Signature, custom: Callable[[Type], str | None] | None = None) -> str:
        """As `<T>(name: T): Result`, to follow a name."""
        return self._budget.run(
            lambda: Printer(self._engine, custom).signature(signature, ": "), "(...): unknown"
        )

    def _type(self, work: Callable[[], Type]) -> Type:
        return self._budget.run(work, UNRESOLVED)

    def _optional(self, work: Callable[[], Type | None]) -> Type | None:
        unknown: Type | None = UNRESOLVED
        return self._budget.run(work, unknown)


def _is_private(property: Property) -> bool:
    """A protected one is there for the classes that extend its own."""
    return property.member is not None and property.member.access == "private"
