"""Call and construct signatures, their parameters, and the variables for their type parameters."""

from __future__ import annotations

from typing import TYPE_CHECKING

from analysis.declarations import model
from analysis.declarations.evaluation.foreign import ForeignObject
from analysis.declarations.evaluation.object_inference import infer_elements
from analysis.declarations.evaluation.references import bound
from analysis.declarations.evaluation.structure import Signature, signature_of
from analysis.declarations.evaluation.substitution import Replacement, Substitution
from analysis.declarations.evaluation.types import (
    ANY,
    OPTIONAL,
    REQUIRED,
    UNKNOWN,
    UNRESOLVED,
    VARIADIC,
    VOID,
    Anonymous,
    Bindings,
    Element,
    Instance,
    Intersection,
    Tuple,
    Type,
    Variable,
    members_of,
)

if TYPE_CHECKING:
    from analysis.declarations.evaluation.engine import Engine


class Signatures:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._calls: dict[Type, list[Signature]] = {}
        self._constructs: dict[Type, list[Signature]] = {}
        self._applied: dict[tuple[object, ...], Signature] = {}
        self._scopes: dict[Type, Bindings] = {}  # in which a variable's constraint and default are written
        self.constraints: dict[Type, Type | None] = {}

    def of(self, type: Type, construct: bool) -> list[Signature]:
        """A union has none: each member is called on its own."""
        memo = self._constructs if construct else self._calls
        found = memo.get(type)
        if found is None:
            found = memo[type] = self._collect(type, construct, type)
        return found

    def is_callable(self, type: Type, construct: bool) -> bool:
        if isinstance(type, ForeignObject) and (type.is_constructor if construct else type.is_callable):
            return True
        if isinstance(type, Intersection):
            return any(self.is_callable(part, construct) for part in type.parts)
        return len(self.of(type, construct)) > 0

    def is_function(self, type: Type) -> bool:
        return self.is_callable(type, False) or self.is_callable(type, True)

    def _collect(self, type: Type, construct: bool, receiver: Type) -> list[Signature]:
        engine = self._engine
        found: list[Signature] = []
        if isinstance(type, Anonymous):
            return self._declared(type.shape, construct, type.bindings)
        if isinstance(type, Instance):
            found = self._declared(
                type.interface.shape, construct, engine.inheritance.bindings(type, receiver)
            )
        elif isinstance(type, ForeignObject):
            return type.signatures(construct)
        engine.budget.enter()
        for base in (
            type.parts if isinstance(type, Intersection) else engine.inheritance.bases(type, receiver)
        ):
            found = found + self._collect(base, construct, receiver)
        engine.budget.leave()
        return found

    def _declared(self, shape: model.Shape, construct: bool, bindings: Bindings) -> list[Signature]:
        return [self._generic(each, bindings) for each in (shape.constructs if construct else shape.calls)]

    def _generic(self, declaration: model.Signature, outer: Bindings) -> Signature:
        if not declaration.type_parameters:
            return Signature(declaration, outer)
        variables = [Variable(parameter) for parameter in declaration.type_parameters]
        signature = Signature(declaration, bound(declaration.type_parameters, list(variables), outer))
        signature.variables = variables
        for variable in variables:
            self._scopes[variable] = signature.bindings
        return signature

    def constraint(self, variable: Type) -> Type | None:
        if variable not in self.constraints:
            node = variable.parameter.constraint if isinstance(variable, Variable) else None
            self.constraints[variable] = (
                None if node is None else self._engine.nodes.evaluate(node, self._scopes[variable])
            )
        return self.constraints[variable]

    def scope_of(self, variable: Variable) -> Bindings:
        return self._scopes[variable]

    def default(self, variable: Variable) -> Type | None:
        node = variable.parameter.default
        return None if node is None else self._engine.nodes.evaluate(node, self._scopes[variable])

    def applied(self, signature: Signature, arguments: list[Type]) -> Signature:
        """With type arguments for its own type parameters."""
        declaration = signature.declaration
        if declaration is None or not signature.variables:
            return signature
        key = (signature, *arguments)
        found = self._applied.get(key)
        if found is None:
            parameters = declaration.type_parameters
            full = self._engine.references.completed(parameters, arguments, signature.bindings)
            found = self._applied[key] = Signature(declaration, bound(parameters, full, signature.bindings))
        return found

    def erased(self, signature: Signature, type: Type) -> Signature:
        if not signature.variables:
            return signature
        return self.applied(signature, [type for _ in signature.variables])

    def constrained(self, signature: Signature) -> Signature:
        """With each type parameter as wide as it may be."""
        if not signature.variables:
            return signature
        known: dict[Type, Type] = dict.fromkeys(signature.variables, ANY)
        for variable in signature.variables:
            known[variable] = Replacement(self._engine, known).apply(self.constraint(variable) or UNKNOWN)
        return self.applied(signature, list(known.values()))

    def called_with(self, signature: Signature, arguments: Tuple, fallback: Type) -> Signature:
        """A generic function in the place of one with these parameters, as `box` is in `dogs.map(box)`."""
        engine = self._engine
        inference = engine.inference(list(signature.variables), False)
        infer_elements(inference, arguments, self.parameters(signature))
        found = [inference.candidates[each].combined(engine) or fallback for each in signature.variables]
        return self.applied(signature, found)

    def substituted(self, signature: Signature, substitution: Substitution) -> Signature:
        """Of a signature that has no type parameters of its own."""
        if signature.declaration is None:
            written = substitution.elements(self.written(signature))
            return signature_of(written, substitution.apply(self.result(signature)))
        return Signature(signature.declaration, substitution.bindings(signature.bindings))

    def as_type(self, signature: Signature, construct: bool) -> Type:
        """The function type with just this signature, whose type parameters have their arguments."""
        declaration = signature.declaration
        if declaration is None:
            return UNRESOLVED
        plain = model.Signature([], declaration.parameters, declaration.result)
        plain.this, plain.predicate, plain.doc = declaration.this, declaration.predicate, declaration.doc
        shape = model.Shape()
        (shape.constructs if construct else shape.calls).append(plain)
        return self._engine.make.anonymous(shape, signature.bindings)

    def written(self, signature: Signature) -> list[Element]:
        found = signature.written
        if found is None:
            assert signature.declaration is not None
            found = []
            for parameter in signature.declaration.parameters:
                kind = VARIADIC if parameter.rest else OPTIONAL if parameter.optional else REQUIRED
                found.append(
                    Element(
                        self._engine.nodes.evaluate(parameter.type, signature.bindings), kind, parameter.name
                    )
                )
            signature.written = found
        return found

    def parameters(self, signature: Signature) -> Tuple:
        found = signature.parameters
        if found is None:
            found = signature.parameters = self.spread(self.written(signature))
        return found

    def spread(self, written: list[Element]) -> Tuple:
        """With a rest parameter of a tuple type spread out."""
        engine = self._engine
        if not written or written[-1].kind != VARIADIC:
            return engine.tuples.exactly(written)
        last = written[-1]
        rest = engine.tuples.merged(engine.tuples.of([last])).elements
        return engine.tuples.exactly(
            written[:-1] + [Element(each.type, each.kind, each.label or last.label) for each in rest]
        )

    def required_count(self, parameters: Tuple) -> int:
        """`resolve(value: void)` needs no argument."""
        count = parameters.required
        while 0 < count <= parameters.fixed and VOID in members_of(parameters.elements[count - 1].type):
            count -= 1
        return count

    def result(self, signature: Signature) -> Type:
        found = signature.result
        if found is None:
            assert signature.declaration is not None
            found = signature.result = self._engine.nodes.evaluate(
                signature.declaration.result, signature.bindings
            )
        return found

    def this(self, signature: Signature) -> Type | None:
        node = None if signature.declaration is None else signature.declaration.this
        return None if node is None else self._engine.nodes.evaluate(node, signature.bindings)

    def guarded(self, signature: Signature) -> Type | None:
        """The T of `x is T` or `asserts x is T`."""
        predicate = None if signature.declaration is None else signature.declaration.predicate
        if predicate is None or predicate.type is None:
            return None
        return self._engine.nodes.evaluate(predicate.type, signature.bindings)
