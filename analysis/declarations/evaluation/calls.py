"""One call of one signature, whose type arguments are inferred step by step."""

from __future__ import annotations

from analysis.declarations import model
from analysis.declarations.evaluation.candidates import DIRECT, EXPECTED
from analysis.declarations.evaluation.contextual import Contextual
from analysis.declarations.evaluation.engine import Engine
from analysis.declarations.evaluation.inference import Inference
from analysis.declarations.evaluation.object_inference import infer_elements
from analysis.declarations.evaluation.structure import Signature
from analysis.declarations.evaluation.substitution import variables_in
from analysis.declarations.evaluation.type_arguments import InferredSoFar, TypeArguments
from analysis.declarations.evaluation.types import (
    ANY,
    REST,
    UNKNOWN,
    UNRESOLVED,
    Element,
    Mapped,
    Tuple,
    Type,
    Variable,
)


class Callback:
    """What a function among the arguments is called with, and what it should return."""

    def __init__(self, signature: Signature, this: Type | None, result: Type) -> None:
        self.signature = signature  # its parameters have the type arguments inferred so far
        self.this = this
        self.result = result  # still generic: pass it to `infer_from`, or on as an expected type


class Call:
    """Types that are called `expected` here may hold the signature's type variables. No others do."""

    def __init__(self, engine: Engine, signature: Signature) -> None:
        self._engine = engine
        self.signature = signature
        self._inference = Inference(engine, list(signature.variables), True)
        self._arguments: TypeArguments | None = None

    # Inference

    def infer_arguments(
        self, arguments: list[Type], this: Type | None = None, spread: Type | None = None
    ) -> None:
        """`spread` is the type of the items of a final `...list`."""
        if self.signature.variables and not self._engine.budget.run(
            lambda: self.take(arguments, this, spread), False
        ):
            self._give_up(list(self.signature.variables))

    def take(self, arguments: list[Type], this: Type | None, spread: Type | None) -> bool:
        """As `infer_arguments`, within a request that has begun."""
        engine, inference = self._engine, self._inference
        inference.restart(DIRECT)
        parameters = engine.signatures.parameters(self.signature)
        if parameters.is_generic and spread is None:
            inference.rest_variable = parameters.elements[-1].type
            inference.rest_count = max(len(arguments) - parameters.fixed, 0)
        wanted = engine.signatures.this(self.signature)
        if wanted is not None and this is not None:
            inference.infer(this, wanted)
        given = [Element(argument) for argument in arguments] + (
            [] if spread is None else [Element(spread, REST)]
        )
        infer_elements(inference, Tuple(given, False), parameters)
        return True

    def infer_from(self, source: Type, expected: Type) -> None:
        """As from what a callback returned, to its `Callback.result`."""
        if not self._engine.budget.run(lambda: self._infer(source, expected, DIRECT), False):
            self._give_up(variables_in(expected))

    def expect_result(self, type: Type) -> None:
        """What the call's result is assigned to. It counts for variables that no argument tells of."""
        if type is not UNRESOLVED and type is not ANY and type is not UNKNOWN:
            signatures = self._engine.signatures
            self._engine.budget.run(
                lambda: self._infer(type, signatures.result(self.signature), EXPECTED), False
            )

    def _infer(self, source: Type, target: Type, priority: int) -> bool:
        self._inference.restart(priority)
        self._inference.is_top_level = False
        self._inference.infer(source, target)
        return True

    def _give_up(self, variables: list[Type]) -> None:
        """A walk that was abandoned may have missed candidates, so no default may stand in for them."""
        for variable in variables:
            candidates = self._inference.candidates.get(variable)
            if candidates is not None and candidates.add(UNRESOLVED, DIRECT, False, False):
                self._inference.version += 1

    # The inferences so far

    def settled(self) -> TypeArguments:
        arguments = self._arguments
        if arguments is None or arguments.version != self._inference.version:
            arguments = self._arguments = TypeArguments(self._inference, self.signature)
        return arguments

    def instantiate(self, expected: Type) -> Type:
        return self._engine.budget.run(lambda: self._engine.force(self.settled().apply(expected)), UNRESOLVED)

    def type_arguments(self) -> list[Type]:
        return [self.instantiate(variable) for variable in self.signature.variables]

    def instantiated(self) -> Signature:
        """The signature with its type arguments, as for a hover, or for `Evaluator.guarded_type`."""
        arguments, signatures = self.type_arguments(), self._engine.signatures
        return self._engine.budget.run(lambda: signatures.applied(self.signature, arguments), self.signature)

    def result(self) -> Type:
        return self._engine.budget.run(lambda: self._result(), UNRESOLVED)

    def _result(self) -> Type:
        engine, signature = self._engine, self.signature
        if signature.declaration is None or not signature.variables:
            return engine.signatures.result(signature)
        return self._evaluate(signature.declaration.result)

    def _evaluate(self, node: model.Type) -> Type:
        """Settles only the type arguments that it mentions."""
        captured = self._engine.occurrences.captured(node, self.signature.bindings)
        return self._engine.nodes.evaluate(node, self.settled().bindings(captured))

    # Contextual types

    def expected_argument(self, position: int, count: int) -> Type | None:
        """For one of `count` arguments. None if the signature takes none there."""
        unknown: Type | None = UNRESOLVED
        return self._engine.budget.run(lambda: self._expected_argument(position, count), unknown)

    def _expected_argument(self, position: int, count: int) -> Type | None:
        engine = self._engine
        parameters = engine.signatures.parameters(self.signature)
        if position >= parameters.fixed and parameters.is_generic:
            rest = parameters.elements[parameters.fixed :]
            if not any(isinstance(each.type, Variable) or isinstance(each.type, Mapped) for each in rest):
                # `emit<K>(name: K, ...values: Events[K])`
                written = engine.signatures.written(self.signature)
                known = InferredSoFar(self.settled(), self._inference).elements(written[-1:])
                parameters = engine.signatures.spread(written[:-1] + known)
        return engine.tuples.at(parameters, position, count)

    def expected_property(self, expected: Type, name: str) -> Type | None:
        return self._engine.budget.run(lambda: self._contextual().property(expected, name), None)

    def expected_element(self, expected: Type, position: int, length: int = -1) -> Type | None:
        return self._engine.budget.run(lambda: self._contextual().element(expected, position, length), None)

    def expected_objects(self, expected: Type) -> list[Type]:
        """The object types whose properties an object literal in that place may have."""
        empty: list[Type] = []
        return self._engine.budget.run(lambda: self._contextual().alternatives(expected), empty)

    def this_type(self, expected: Type) -> Type | None:
        """What `this` is in the methods of an object literal, if a `ThisType<T>` says so.

        Where there is none, TypeScript asks the same of each literal that encloses this one.
        """
        return self._engine.budget.run(lambda: self._contextual().this_type(expected), None)

    def callback(self, expected: Type, parameter_count: int) -> Callback | None:
        """For a function in that place. None if no signature is expected there."""
        return self._engine.budget.run(lambda: self._callback(expected, parameter_count), None)

    def _callback(self, expected: Type, parameter_count: int) -> Callback | None:
        signatures = self._engine.signatures
        found = self._contextual().signatures(expected, parameter_count)
        if not found:
            return None
        signature = found[0]
        if self.signature.variables:
            self._inference.fix(variables_in(signatures.parameters(signature)))
            signature = signatures.substituted(signature, self.settled())
        results = [signatures.result(each) for each in found]
        telling = [each for each in results if each.has_variables] or results[:1]
        return Callback(signature, signatures.this(signature), self._engine.make.union(telling))

    def _contextual(self) -> Contextual:
        return Contextual(self._engine, InferredSoFar(self.settled(), self._inference), self.settled())
