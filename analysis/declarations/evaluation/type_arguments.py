"""Settles a call's type arguments from the candidates that inference has found so far."""

from __future__ import annotations

from analysis.declarations import model
from analysis.declarations.evaluation.candidates import EXPECTED, NOTHING, PLACEHOLDER, Candidates
from analysis.declarations.evaluation.foreign import ForeignObject
from analysis.declarations.evaluation.inference import Inference
from analysis.declarations.evaluation.structure import Signature
from analysis.declarations.evaluation.substitution import Substitution
from analysis.declarations.evaluation.types import (
    ANY,
    MAYBE,
    NEVER,
    NO,
    UNKNOWN,
    YES,
    Type,
    Variable,
)


class TypeArguments(Substitution):
    """Each is settled when it is first asked for. It is out of date once `inference.version` has moved."""

    def __init__(self, inference: Inference, signature: Signature) -> None:
        super().__init__(inference.engine)
        self.version = inference.version
        self._inference = inference
        self._signature = signature
        self._settled: dict[Type, Type] = {}
        self.doubtful: list[Type] = []  # those that only may fit their constraint, as `string` may `keyof T`

    def replacement(self, variable: Variable) -> Type:
        candidates = self._inference.candidates.get(variable)
        if candidates is None:
            return variable
        found = self._settled.get(variable)
        if found is None:
            self._settled[variable] = UNKNOWN  # for a default or a constraint that mentions it
            try:
                found = self._settle(variable, candidates)
            finally:
                del self._settled[variable]
            self._settled[variable] = found
        return found

    def _settle(self, variable: Variable, candidates: Candidates) -> Type:
        engine = self.engine
        written, default = variable.parameter.constraint, variable.parameter.default
        found = self._from_candidates(variable, candidates)
        if found is None and default is not None:
            found = self._evaluated(variable, default)
        if written is None:
            return found or UNKNOWN
        self._settled[variable] = found or UNKNOWN
        constraint = self._evaluated(variable, written)
        if found is None or found is UNKNOWN:
            return UNKNOWN if constraint is ANY else constraint
        fit = engine.lenient.compare(found, constraint)
        if fit == MAYBE and candidates.priority < EXPECTED:
            self.doubtful.append(variable)
        return constraint if fit == NO else found

    def _evaluated(self, variable: Variable, node: model.Type) -> Type:
        """Its constraint or its default, with the arguments of the type parameters that this mentions."""
        engine = self.engine
        captured = engine.occurrences.captured(node, engine.signatures.scope_of(variable))
        return engine.nodes.evaluate(node, _Unmemoised(self).bindings(captured))

    def _from_candidates(self, variable: Variable, candidates: Candidates) -> Type | None:
        lower = [each for each in candidates.lower if each is not NEVER]
        if not lower and candidates.upper:
            return self._narrowest(candidates.upper)
        if not lower:
            return NEVER if candidates.lower else None
        engine = self.engine
        found = self._widest(engine.widening.candidates(lower, candidates, variable, self._signature))
        for upper in candidates.upper:  # in `apply(f, 1)`, f is right and 1 is wrong
            if engine.lenient.compare(found, upper) == NO:
                return self._narrowest(candidates.upper)
        return found

    def _widest(self, types: list[Type]) -> Type:
        """Where none takes all the others, TypeScript reports an error. JavaScript just has them all."""
        engine = self.engine
        if len(types) > 1 and not any(
            each.is_indirect or isinstance(each, ForeignObject) or each is ANY for each in types
        ):
            for type in types:
                if all(engine.exact.compare(other, type) == YES for other in types):
                    return type
        return engine.make.union(types)

    def _narrowest(self, types: list[Type]) -> Type:
        found = types[0]
        for type in types[1:]:
            if found is ANY or (type is not ANY and self.engine.exact.compare(type, found) == YES):
                found = type
        return found


class _Unmemoised(Substitution):
    """The same arguments with a memo of its own, for use while one of them is only provisional."""

    def __init__(self, arguments: TypeArguments) -> None:
        super().__init__(arguments.engine)
        self._arguments = arguments

    def replacement(self, variable: Variable) -> Type:
        return self._arguments.replacement(variable)


class InferredSoFar(Substitution):
    """Replaces only the variables that an argument has told something of."""

    def __init__(self, arguments: TypeArguments, inference: Inference) -> None:
        super().__init__(arguments.engine)
        self._arguments = arguments
        self._inference = inference

    def replacement(self, variable: Variable) -> Type:
        candidates = self._inference.candidates.get(variable)
        is_open = candidates is None or (candidates.priority & (PLACEHOLDER | NOTHING)) != 0
        return variable if is_open else self._arguments.replacement(variable)
