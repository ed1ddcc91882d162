"""What a part of an argument is expected to be, given what the whole is expected to be.

Expected types keep the call's type variables, so that inference can go on from a callback's result.
"""

from __future__ import annotations

from typing import Final

from analysis.declarations.evaluation.engine import Engine
from analysis.declarations.evaluation.foreign import ForeignObject
from analysis.declarations.evaluation.instantiation import bind
from analysis.declarations.evaluation.structure import Signature
from analysis.declarations.evaluation.substitution import Substitution
from analysis.declarations.evaluation.types import (
    ANY,
    UNKNOWN,
    UNRESOLVED,
    Conditional,
    Indexed,
    Instance,
    Intersection,
    Intrinsic,
    Literal,
    Mapped,
    ObjectType,
    Type,
    Union,
    Variable,
)

_MAX_ALTERNATIVES: Final = 200  # ends the unfolding of a recursive conditional type


class Contextual:
    """`inferred` replaces the variables that are known by now, and `settled` all of them."""

    def __init__(self, engine: Engine, inferred: Substitution, settled: Substitution) -> None:
        self._engine = engine
        self._inferred = inferred
        self._settled = settled

    def alternatives(self, expected: Type) -> list[Type]:
        """The object types that have a say: members, parts, constraints and branches alike."""
        if isinstance(expected, ObjectType):
            return [expected]
        found: list[Type] = []
        pending, seen = [expected], {expected}
        for type in pending:
            self._engine.budget.spend()
            if isinstance(type, ObjectType):
                found.append(type)
            for inner in self._within(type) if len(pending) < _MAX_ALTERNATIVES else []:
                if inner not in seen:
                    seen.add(inner)
                    pending.append(inner)
        return found

    def _within(self, type: Type) -> list[Type]:
        engine = self._engine
        if isinstance(type, Union):
            return type.members
        if isinstance(type, Intersection):
            return type.parts
        if isinstance(type, Variable):
            return [engine.signatures.constraint(type) or engine.signatures.default(type) or UNKNOWN]
        if isinstance(type, Intrinsic):
            return [type.operand]
        if isinstance(type, Conditional):
            decided = self._decided(type)
            return (
                engine.conditionals.branches(type) if decided is type or decided is UNRESOLVED else [decided]
            )
        if isinstance(type, Indexed):
            key = self._settled.apply(type.key)
            if isinstance(key, Literal):
                return [self.property(type.target, key.value) or UNKNOWN]
            targets = self.alternatives(type.target) if type.target.is_generic else [type.target]
            return [engine.keys.indexed(target, key) for target in targets if not target.is_generic]
        return [engine.force(type)]

    def _decided(self, conditional: Conditional) -> Type:
        """Settles only what its test mentions: `K extends "a" ? () => R : never` still waits for R."""
        engine, node = self._engine, conditional.node
        tested = engine.occurrences.names(node.subject) | engine.occurrences.names(node.pattern)
        bindings = conditional.bindings
        for name, type in conditional.bindings.items():
            if name in tested:
                bindings = bind(bindings, name, self._inferred.apply(type))
        return engine.conditionals.evaluate(node, bindings)

    def property(self, expected: Type, name: str) -> Type | None:
        self._engine.budget.enter()
        found = [self._property(type, name) for type in self.alternatives(expected)]
        self._engine.budget.leave()
        return self._either(found)

    def _property(self, type: Type, name: str) -> Type | None:
        engine = self._engine
        if isinstance(type, ForeignObject):
            return None
        key = engine.keys.key_named(name)
        if isinstance(type, Mapped) and type.is_generic:
            return engine.mapped.value(type, key)
        property = engine.members.find(type, name)
        if property is not None:
            return property.evaluated(engine)
        index = engine.members.index_for(type, key)
        return None if index is None else index.type

    def element(self, expected: Type, position: int, length: int) -> Type | None:
        engine = self._engine
        found: list[Type | None] = []
        for type in self.alternatives(expected):
            sequence = engine.tuples.view(type)
            if sequence is not None:
                found.append(engine.tuples.at(sequence, position, length))
            elif isinstance(type, Instance) and type.builtin == "Iterable":
                found.append(type.arguments[0])
            else:
                found.append(self._property(type, str(position)))
        return self._either(found)

    def _either(self, types: list[Type | None]) -> Type | None:
        found = [type for type in types if type is not None]
        telling = [type for type in found if type is not ANY and type is not UNKNOWN]
        return self._engine.make.union(telling or found) if found else None

    def signatures(self, expected: Type, parameter_count: int) -> list[Signature]:
        """Of each alternative, the first that passes as many arguments as the function takes.

        Where there is none, the one that passes most.
        """
        signatures = self._engine.signatures
        found: list[Signature] = []
        longest: list[Signature] = []
        most = -1
        for type in self.alternatives(expected):
            for generic in [] if isinstance(type, ForeignObject) else signatures.of(type, False):
                signature = signatures.constrained(generic)
                parameters = signatures.parameters(signature)
                if parameters.has_rest or parameters.fixed >= parameter_count:
                    found.append(signature)
                    break
                if parameters.fixed > most:
                    longest, most = [signature], parameters.fixed
        return found or longest

    def this_type(self, expected: Type) -> Type | None:
        """The T of a `ThisType<T>` among the parts of what an object literal is expected to be."""
        for type in self.alternatives(expected):
            if isinstance(type, Instance) and type.builtin == "ThisType":
                return self._engine.force(self._settled.apply(type.arguments[0]))
        return None
