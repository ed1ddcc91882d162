"""Chooses the overload for a call: the first that the arguments fit, or else the one that they fit best."""

from __future__ import annotations

from typing import Final

from analysis.declarations import model
from analysis.declarations.evaluation.callables import uncalled_fit
from analysis.declarations.evaluation.calls import Call
from analysis.declarations.evaluation.engine import Engine
from analysis.declarations.evaluation.foreign import ForeignObject, Handle
from analysis.declarations.evaluation.signature_inference import is_uncalled
from analysis.declarations.evaluation.structure import Signature
from analysis.declarations.evaluation.substitution import variables_in
from analysis.declarations.evaluation.types import (
    ANY,
    EMPTY,
    MAYBE,
    NO,
    OBJECT,
    UNKNOWN,
    UNRESOLVED,
    VOID,
    YES,
    Anonymous,
    Intersection,
    ObjectType,
    Type,
    is_nullish,
    members_of,
)

# What counts against an overload. Each outweighs any likely number of those before it.
_DOUBT: Final = 1  # an argument that may fit
_STRAY_KEY: Final = 16  # an object literal with a property that the parameter does not declare
_SPARE: Final = 256  # more arguments than parameters, which JavaScript allows
_MISSING: Final = 1024  # fewer than are required
_MISFIT: Final = 4096  # an argument, or `this`, that does not fit

_MANY_OVERLOADS: Final = 8


class Attempt:
    """How the arguments fit one overload."""

    def __init__(self, call: Call) -> None:
        self.call = call
        self.penalty = 0
        self.fits: list[int] = []  # of each argument
        self.wanted: list[Type | None] = []  # None past the last parameter

    def add(self, wanted: Type | None, fit: int) -> None:
        self.wanted.append(wanted)
        self.fits.append(fit)
        self.penalty += _penalty(fit)


class Choice:
    def __init__(self, best: Attempt) -> None:
        self.call = best.call  # it has inferred from the arguments
        self.fit = YES if best.penalty == 0 else MAYBE if best.penalty < _SPARE else NO
        self.fits = best.fits  # of each argument
        self.rivals: list[Call] = []  # overloads that what is not known of the arguments might select
        self.is_certain = self.fit != NO  # it fits, and has no rival
        self.rejected = -1  # the first argument that no overload takes


class Overloads:
    def __init__(self, engine: Engine, arguments: list[Type], this: Type | None, spread: Type | None) -> None:
        self._engine = engine
        self._arguments = arguments
        self._this = this
        self._spread = spread
        self._is_overloaded = False

    def choose(self, signatures: list[Signature]) -> Choice:
        self._is_overloaded = len(signatures) > 1
        attempts: list[Attempt] = []
        postponed: list[Signature] = []
        for signature in _in_order(signatures):
            if not self._may_take_count(signature, len(signatures) > _MANY_OVERLOADS):
                postponed.append(signature)
                continue
            attempts.append(self._attempt(signature))
            if attempts[-1].penalty == 0:
                return Choice(attempts[-1])
        if all(attempt.penalty >= _SPARE for attempt in attempts):
            attempts += [self._attempt(signature) for signature in postponed]
        best = attempts[0]
        for attempt in attempts:
            if attempt.penalty < best.penalty:
                best = attempt
        choice = Choice(best)
        choice.rivals = [each.call for each in attempts if each is not best and self._is_rival(each, best)]
        choice.is_certain = choice.is_certain and not choice.rivals
        for position in range(len(self._arguments))[::-1]:
            fits = [each.fits[position] for each in attempts if each.wanted[position] is not None]
            if fits and max(fits) == NO:
                choice.rejected = position
        return choice

    def _is_rival(self, other: Attempt, best: Attempt) -> bool:
        """In `on("click", f, options)`, unknown options favour no overload that wants the same of them."""
        if other.penalty >= _SPARE or other.penalty // _STRAY_KEY > best.penalty // _STRAY_KEY:
            return False
        return any(
            fit == MAYBE and other.wanted[at] is not best.wanted[at] for at, fit in enumerate(best.fits)
        )

    def _may_take_count(self, signature: Signature, is_one_of_many: bool) -> bool:
        """Read off the declaration, so that an overload of another length is not evaluated."""
        if signature.declaration is None:
            return True
        parameters = signature.declaration.parameters
        # A `void` parameter may be left out, but that is too dear to find out for `$.proxy`'s 131 overloads.
        left_out = parameters[len(self._arguments) :] if is_one_of_many and self._spread is None else []
        if any(not (each.optional or each.rest) for each in left_out):
            return False
        return len(self._arguments) <= len(parameters) or (len(parameters) > 0 and parameters[-1].rest)

    def _attempt(self, signature: Signature) -> Attempt:
        attempt = Attempt(Call(self._engine, signature))
        attempt.call.infer_arguments(self._arguments, self._this, self._spread)
        if not self._engine.budget.run(lambda: self._check(attempt), False):
            attempt.fits = [MAYBE for _ in self._arguments]
            attempt.wanted = [UNRESOLVED for _ in self._arguments]
            attempt.penalty = _DOUBT * (len(self._arguments) + 1)
        return attempt

    def _check(self, attempt: Attempt) -> bool:
        engine, signature, count = self._engine, attempt.call.signature, len(self._arguments)
        settled = attempt.call.settled()
        parameters = engine.signatures.parameters(signature)
        if parameters.is_generic:
            parameters = engine.signatures.spread(settled.elements(engine.signatures.written(signature)))
        if self._spread is None and count < parameters.required:
            given = engine.tuples.exactly(settled.elements(parameters.elements))
            attempt.penalty += _MISSING if count < engine.signatures.required_count(given) else 0
        if count > parameters.fixed and not parameters.has_rest:
            attempt.penalty += _SPARE
        if self._spread is not None and not parameters.has_rest:
            attempt.penalty += _DOUBT
        this = engine.signatures.this(signature)
        if this is not None and this is not VOID and self._this is not None:
            attempt.penalty += _penalty(engine.lenient.compare(self._this, settled.apply(this)))
        for position, argument in enumerate(self._arguments):
            generic = engine.tuples.at(parameters, position, count if self._spread is None else -1)
            evident = None if generic is None else self._evident_fit(argument, generic)
            if evident is not None:
                attempt.add(generic, evident)
                continue
            wanted = None if generic is None else settled.apply(generic)
            fit = YES if wanted is None else self._fit(argument, wanted)
            if fit == YES and generic is not None and settled.doubtful:
                fit = MAYBE if any(each in settled.doubtful for each in variables_in(generic)) else YES
            attempt.add(wanted, fit)
            if fit != NO and wanted is not None and self._has_stray_key(argument, wanted):
                attempt.penalty += _STRAY_KEY
        return True

    def _evident_fit(self, argument: Type, wanted: Type) -> int | None:
        """The commonest arguments, `list.push(x)` and `list.map(f)`, need no type argument and no shape."""
        if isinstance(wanted, Handle):
            return None if self._is_overloaded else YES
        if not isinstance(argument, ForeignObject) or not is_uncalled(argument):
            return None
        best: int | None = None
        for member in members_of(wanted):
            if isinstance(member, Anonymous) and _is_plain_function(member.shape):
                fit = uncalled_fit(argument.parameter_count, member.shape.calls[0], MAYBE)
                best = fit if best is None else max(best, fit)
            elif not is_nullish(member):
                return None
        return best

    def _fit(self, argument: Type, wanted: Type) -> int:
        if argument is ANY and wanted is not ANY and wanted is not UNKNOWN:
            return MAYBE  # TypeScript too prefers an overload that takes anything
        return self._engine.lenient.compare(argument, wanted)

    def _has_stray_key(self, argument: Type, wanted: Type) -> bool:
        engine = self._engine
        if argument is wanted or wanted.is_indirect:
            return False
        targets = [
            each
            for each in members_of(wanted)
            if isinstance(each, ObjectType) or isinstance(each, Intersection)
        ]
        if not targets or EMPTY in targets or OBJECT in members_of(wanted):
            return False
        literal = engine.expand(argument)
        if not isinstance(literal, ForeignObject) or not literal.is_literal:
            return False
        return any(
            all(engine.keys.read(each, name) is None for each in targets) for name in literal.property_names()
        )


def _penalty(fit: int) -> int:
    return 0 if fit == YES else _DOUBT if fit == MAYBE else _MISFIT


def _is_plain_function(shape: model.Shape) -> bool:
    return len(shape.calls) == 1 and not (
        shape.members or shape.constructs or shape.indexes or shape.computed
    )


def _in_order(signatures: list[Signature]) -> list[Signature]:
    """As in TypeScript, those with a parameter that is written as a literal come first: `on("data", …)`."""
    if len(signatures) == 1:
        return signatures
    first = [signature for signature in signatures if _has_literal(signature)]
    return (
        first + [signature for signature in signatures if not _has_literal(signature)]
        if first
        else signatures
    )


def _has_literal(signature: Signature) -> bool:
    declaration = signature.declaration
    return declaration is not None and any(
        isinstance(each.type, model.LiteralType) for each in declaration.parameters
    )
