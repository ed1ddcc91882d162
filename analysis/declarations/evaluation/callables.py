"""Assignability of one function type to another."""

from __future__ import annotations

from typing import TYPE_CHECKING

from analysis.declarations import model
from analysis.declarations.evaluation.foreign import ForeignObject
from analysis.declarations.evaluation.structure import Signature
from analysis.declarations.evaluation.types import (
    ANY,
    MAYBE,
    NO,
    UNRESOLVED,
    VOID,
    YES,
    Conditional,
    Instance,
    Intersection,
    Type,
)

if TYPE_CHECKING:
    from analysis.declarations.evaluation.assignability import Assignability
    from analysis.declarations.evaluation.engine import Engine


class Callables:
    def __init__(self, engine: Engine, relation: Assignability) -> None:
        self._engine = engine
        self._relation = relation

    def compare(self, source: Type, target: Type, construct: bool) -> int:
        signatures = self._engine.signatures
        if not signatures.is_callable(target, construct):
            return YES
        if not signatures.is_callable(source, construct):
            if isinstance(source, Instance) and source.builtin == "Function":
                return self._relation.doubt
            return MAYBE if isinstance(source, Intersection) and UNRESOLVED in source.parts else NO
        given, wanted = signatures.of(source, construct), signatures.of(target, construct)
        if not wanted:
            return MAYBE
        if not given:
            count = source.parameter_count if isinstance(source, ForeignObject) else 0
            return max([uncalled_fit(count, each.declaration, self._relation.doubt) for each in wanted])
        answer = YES
        for each in wanted:
            best = NO
            for candidate in given:
                best = max(best, self._signatures(candidate, each, len(given) == 1 and len(wanted) == 1))
                if best == YES:
                    break
            answer = min(answer, best)
            if answer == NO:
                break
        return answer

    def _signatures(self, source: Signature, target: Signature, are_alone: bool) -> int:
        engine, relation = self._engine, self._relation
        signatures = engine.signatures
        if are_alone and source.variables and len(source.variables) == len(target.variables):
            mine = signatures.result(signatures.applied(source, list(target.variables)))
            theirs = signatures.result(target)
            if isinstance(mine, Conditional) and isinstance(theirs, Conditional) and not relation.is_lenient:
                return relation.conditionals(mine, theirs)
        if are_alone and not relation.is_lenient and not (source.variables and target.variables):
            target = signatures.constrained(target)
            if source.variables:
                source = signatures.called_with(source, signatures.parameters(target), ANY)
        source, target = signatures.erased(source, ANY), signatures.erased(target, ANY)
        answer = self._parameters(source, target)
        if source.declaration is not None and source.declaration.is_abstract:
            answer = min(
                answer,
                YES if target.declaration is None or target.declaration.is_abstract else relation.doubt,
            )
        wanted = VOID if answer == NO else signatures.result(target)
        if wanted is VOID or wanted is ANY:
            return answer
        guard = signatures.guarded(target)
        if guard is not None:
            given = signatures.guarded(source)
            return min(answer, relation.doubt if given is None else relation.compare(given, guard))
        return min(answer, relation.compare(signatures.result(source), wanted))

    def _parameters(self, source: Signature, target: Signature) -> int:
        engine, relation = self._engine, self._relation
        taken, passed = engine.signatures.parameters(source), engine.signatures.parameters(target)
        answer = YES
        if not passed.has_rest and engine.signatures.required_count(taken) > passed.fixed:
            answer = relation.doubt
        is_bivariant = relation.is_lenient or (
            target.declaration is not None and target.declaration.is_method
        )
        needed = None if is_bivariant else engine.signatures.this(source)
        supplied = None if needed is None or needed is VOID else engine.signatures.this(target)
        if needed is not None and supplied is not None:
            answer = min(answer, relation.compare(supplied, needed))
        for position in range(max(len(taken.elements), len(passed.elements))):
            if answer == NO:
                break
            mine, theirs = engine.tuples.at(taken, position), engine.tuples.at(passed, position)
            if mine is None or theirs is None or (mine is UNRESOLVED and source.declaration is None):
                continue
            if position >= passed.fixed and theirs is ANY:
                continue
            fit = relation.compare(theirs, mine)
            answer = min(
                answer, max(fit, relation.compare(mine, theirs)) if fit != YES and is_bivariant else fit
            )
        return answer


def uncalled_fit(parameter_count: int, target: model.Signature | None, doubt: int) -> int:
    """`list.filter(f)` should not take f for a type guard while another overload will do."""
    if target is None:
        return YES
    parameters = target.parameters
    if parameter_count > len(parameters) and not (parameters and parameters[-1].rest):
        return doubt
    return YES if target.predicate is None else MAYBE
