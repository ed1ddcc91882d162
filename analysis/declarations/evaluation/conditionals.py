"""Conditional types: `T extends Pattern<infer U> ? Then : Otherwise`."""

from __future__ import annotations

from typing import TYPE_CHECKING

from analysis.declarations import model
from analysis.declarations.evaluation.inference import Inference
from analysis.declarations.evaluation.instantiation import bind, bound_name
from analysis.declarations.evaluation.references import bound
from analysis.declarations.evaluation.types import (
    ANY,
    MAYBE,
    NEVER,
    NO,
    UNKNOWN,
    UNRESOLVED,
    YES,
    Bindings,
    Conditional,
    Tuple,
    Type,
    Union,
    Variable,
    members_of,
)

if TYPE_CHECKING:
    from analysis.declarations.evaluation.engine import Engine


class Conditionals:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine

    def evaluate(self, node: model.Conditional, bindings: Bindings) -> Type:
        engine = self._engine
        subject = engine.nodes.evaluate(node.subject, bindings)
        name = bound_name(node.subject, bindings)
        expanded = engine.expand(subject) if name else subject
        if not name or not (isinstance(expanded, Union) or expanded is NEVER):
            return self._decide(node, bindings, subject)
        results = [self._decide(node, bind(bindings, name, each), each) for each in members_of(expanded)]
        result = engine.make.union(results)
        return subject if result is expanded else result  # a handle, if each of its members passed

    def branches(self, conditional: Conditional) -> list[Type]:
        """What one that is still generic may come to."""
        node, bindings = conditional.node, conditional.bindings
        inner = bound(node.inferred, [UNRESOLVED for _ in node.inferred], bindings)
        nodes = self._engine.nodes
        return [nodes.evaluate(node.then, inner), nodes.evaluate(node.otherwise, bindings)]

    def _decide(self, node: model.Conditional, bindings: Bindings, subject: Type) -> Type:
        engine = self._engine
        engine.budget.spend()
        if subject.is_generic or (subject.has_variables and isinstance(subject, Tuple)):
            return self._deferred(node, bindings)
        expanded = engine.expand(subject)
        if expanded is UNRESOLVED:
            return UNRESOLVED
        inner = self._infer(node, bindings, subject) if node.inferred else bindings
        pattern = engine.nodes.evaluate(node.pattern, inner)
        if pattern.is_generic:
            return self._deferred(node, bindings)
        if pattern is UNRESOLVED and not node.inferred:
            return UNRESOLVED
        if expanded is ANY:
            answer = YES if pattern is ANY or pattern is UNKNOWN else MAYBE
        else:
            answer = engine.exact.compare(subject, pattern)
        if answer == NO:
            return engine.nodes.evaluate(node.otherwise, bindings)
        if answer == YES:
            return engine.nodes.evaluate(node.then, inner)
        if subject.has_variables or pattern.has_variables:
            return self._deferred(node, bindings)
        then = engine.nodes.evaluate(node.then, inner)
        return engine.make.union([then, engine.nodes.evaluate(node.otherwise, bindings)])

    def _infer(self, node: model.Conditional, bindings: Bindings, subject: Type) -> Bindings:
        engine = self._engine
        variables = [self._variable(parameter, bindings) for parameter in node.inferred]
        inference = Inference(engine, variables, False)
        inference.infer(
            subject, engine.nodes.evaluate(node.pattern, bound(node.inferred, variables, bindings))
        )
        found: list[Type] = []
        for variable in variables:
            inferred = inference.candidates[variable].combined(engine)
            constraint = engine.signatures.constraint(variable)
            if inferred is None:
                implied = node.inferred[len(found)].default
                inferred = constraint or (UNKNOWN if implied is None else engine.nodes.evaluate(implied, {}))
            elif constraint is not None and engine.exact.compare(inferred, constraint) == NO:
                inferred = constraint
            found.append(inferred)
        return bound(node.inferred, found, bindings)

    def _variable(self, parameter: model.TypeParameter, bindings: Bindings) -> Type:
        engine = self._engine
        constraint = (
            None if parameter.constraint is None else engine.nodes.evaluate(parameter.constraint, bindings)
        )
        key = (parameter, constraint)
        variable = engine.make.known(key)
        if variable is None:
            variable = engine.make.keep(key, Variable(parameter))
            engine.signatures.constraints[variable] = constraint
        return variable

    def _deferred(self, node: model.Conditional, bindings: Bindings) -> Type:
        make = self._engine.make
        captured = self._engine.occurrences.captured(node, bindings)
        key = (node, *captured.values())
        return make.known(key) or make.keep(key, Conditional(node, captured))
