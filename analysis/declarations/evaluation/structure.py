"""What an object type consists of: properties, index signatures and signatures."""

from __future__ import annotations

from typing import TYPE_CHECKING

from analysis.declarations import model
from analysis.declarations.evaluation.types import UNRESOLVED, Bindings, Element, Tuple, Type, Variable

if TYPE_CHECKING:
    from analysis.declarations.evaluation.engine import Engine


class Property:
    def __init__(self, name: str, type: Type, optional: bool = False, is_readonly: bool = False) -> None:
        self.name = name
        self.type = type  # without the undefined that `optional` adds
        self.optional = optional
        self.is_readonly = is_readonly
        self.member: model.Member | None = None  # its declaration, also through `Partial` and its like
        self.interface: model.Interface | None = None  # which has that declaration
        self.origin: Property | None = None  # what a mapped type made it from, which may be a foreign one
        self.key: Type | None = None  # what `keyof` gives, where a mapped type has said: `1` or `Color.Red`
        self.is_pending = False

    def is_public(self) -> bool:
        return self.member is None or self.member.access == "public"

    def declare_as(self, other: Property) -> None:
        self.member, self.interface, self.origin = other.member, other.interface, other.origin or other

    def evaluated(self, engine: Engine) -> Type:
        if self.is_pending:
            engine.budget.enter()
            self.type = self.compute(engine)
            engine.budget.leave()
            self.is_pending = False
        return self.type

    def compute(self, engine: Engine) -> Type:
        return self.type


class PendingProperty(Property):
    """Its type is computed when first needed: `keyof` and a test for presence need none."""

    def __init__(self, name: str, optional: bool, is_readonly: bool) -> None:
        super().__init__(name, UNRESOLVED, optional, is_readonly)
        self.is_pending = True


class Index:
    """An index signature. The key UNRESOLVED says that the object may have any other property."""

    def __init__(self, key: Type, type: Type, is_readonly: bool = False) -> None:
        self.key = key
        self.type = type
        self.is_readonly = is_readonly


class Signature:
    """One way to call or construct. `Evaluator` gives its parameters and result, on demand."""

    def __init__(self, declaration: model.Signature | None, bindings: Bindings) -> None:
        self.declaration = declaration
        self.bindings = bindings  # with its own type parameters, as `variables` or as their arguments
        self.variables: list[Variable] = []
        self.written: list[Element] | None = None  # the parameters, with a rest parameter as VARIADIC
        self.parameters: Tuple | None = None
        self.result: Type | None = None


def signature_of(parameters: list[Element], result: Type) -> Signature:
    """A signature that no declaration has, as for a function of the user's."""
    signature = Signature(None, {})
    signature.written, signature.result = parameters, result
    return signature
