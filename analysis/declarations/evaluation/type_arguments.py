"""Settles a call's type arguments from the candidates that inference has found so far."""

from __future__ import annotations

from analysis.declarations.evaluation.candidates import EXPECTED, NOTHING, PLACEHOLDER, Candidates
from analysis.declarations.evaluation.foreign import ForeignObject, Handle
from analysis.declarations.evaluation.inference import Inference
from analysis.declarations.evaluation.structure import Signature
from analysis.declarations.evaluation.substitution import Substitution
from analysis.declarations.evaluation.types import (
    ANY,
    EMPTY,
    NEVER,
    NO,
    OBJECT,
    UNKNOWN,
    YES,
    Literal,
    Type,
    Union,
    Variable,
    members_of,
    primitive_of,
)


class TypeArguments(Substitution):
    """Each is settled when it is first asked for. It is out of date once `inference.version` has moved."""

    def __init__(self, inference: Inference, signature: Signature) -> None:
        super().__init__(inference.engine)
        self.version = inference.version
        self._inference = inference
        self._signature = signature
        self._settled: dict[Type, Type] = {}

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
        written = engine.signatures.constraint(variable)
        found = self._from_candidates(variable, candidates, written) or self._default(variable)
        if written is None:
            return found or UNKNOWN
        self._settled[variable] = found or UNKNOWN
        constraint = _Unmemoised(self).apply(written)
        if found is None or found is UNKNOWN:
            return UNKNOWN if constraint is ANY else constraint
        return constraint if engine.lenient.compare(found, constraint) == NO else found

    def _default(self, variable: Variable) -> Type | None:
        default = self.engine.signatures.default(variable)
        return None if default is None else _Unmemoised(self).apply(default)

    def _from_candidates(
        self, variable: Variable, candidates: Candidates, constraint: Type | None
    ) -> Type | None:
        lower = [each for each in candidates.lower if each is not NEVER]
        if not lower and candidates.upper:
            return self._narrowest(candidates.upper)
        if not lower:
            return NEVER if candidates.lower else None
        if self._widens(variable, candidates, constraint):
            is_shapeless = constraint is None or constraint in (ANY, UNKNOWN, OBJECT, EMPTY)
            lower = [self._widened(each, candidates.is_top_level, is_shapeless) for each in lower]
        return self._widest(lower)

    def _widens(self, variable: Variable, candidates: Candidates, constraint: Type | None) -> bool:
        """`box("a")` holds a string, but `identity("a")` and `key<K extends string>("a")` keep the "a"."""
        if variable.parameter.is_const or candidates.priority & EXPECTED:
            return False
        if constraint is not None and any(
            primitive_of(each) or each.is_generic for each in members_of(constraint)
        ):
            return False
        return not (
            candidates.is_top_level and variable in members_of(self.engine.signatures.result(self._signature))
        )

    def _widened(self, type: Type, is_argument: bool, is_shapeless: bool) -> Type:
        """A literal within a declared type stays. So do those of an object whose constraint may want them."""
        found: list[Type] = []
        for member in members_of(type):
            if (
                isinstance(member, Literal)
                and is_argument
                and not isinstance(type, Union)
                and not member.label
            ):
                found.append(member.base)
            elif (isinstance(member, Handle) and is_shapeless) or (
                isinstance(member, ForeignObject) and is_shapeless
            ):
                found.append(member.widened())
            else:
                found.append(member)
        return self.engine.make.union(found)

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
