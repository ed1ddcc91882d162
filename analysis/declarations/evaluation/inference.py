"""Finds candidates for type variables by walking a given type beside one that has the variables."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from analysis.declarations import model
from analysis.declarations.evaluation import object_inference
from analysis.declarations.evaluation.candidates import (
    DIRECT,
    EXPECTED,
    NAKED,
    NOTHING,
    PLACEHOLDER,
    Candidates,
)
from analysis.declarations.evaluation.expansion import Expansions
from analysis.declarations.evaluation.identity import Identity
from analysis.declarations.evaluation.inheritance import is_same_interface
from analysis.declarations.evaluation.signature_inference import is_uncalled, result_variables
from analysis.declarations.evaluation.substitution import Replacement, Substitution, variables_in
from analysis.declarations.evaluation.types import (
    ANY,
    NEVER,
    STRING,
    UNRESOLVED,
    YES,
    Anonymous,
    Conditional,
    Indexed,
    Instance,
    Intersection,
    Literal,
    ObjectType,
    Template,
    Type,
    Union,
    is_nullish,
    members_of,
)

if TYPE_CHECKING:
    from analysis.declarations.evaluation.engine import Engine

_CONDITIONAL_REPEATS: Final = 2  # how often a recursive conditional type is unfolded for the same source


class Inference:
    """`is_call` tells the type parameters of a call from those that `infer` declares."""

    def __init__(self, engine: Engine, variables: list[Type], is_call: bool) -> None:
        self.engine = engine
        self.is_call = is_call
        self.candidates = {variable: Candidates() for variable in variables}
        self.version = 0  # rises with each new candidate
        self.rest_variable: Type | None = None  # the A of a call's `...rest: A`
        self.rest_count = 0  # how many arguments it takes
        # Where the walk is:
        self.priority = DIRECT
        self.is_contravariant = False
        self.is_bivariant = False
        self.is_top_level = True
        self._best = NOTHING  # the priority of the best candidate since this was reset
        self._visited: dict[tuple[Type, Type, int, bool], int] = {}
        self._unfolding: list[tuple[Type, model.Conditional]] = []
        self._sources = Expansions()
        self._targets = Expansions()

    def restart(self, priority: int) -> None:
        """Before a new walk, as the last may have been abandoned halfway."""
        self.priority, self.is_contravariant, self.is_bivariant, self.is_top_level = (
            priority,
            False,
            False,
            True,
        )
        self._visited.clear()
        self._unfolding.clear()

    def infer(self, source: Type, target: Type) -> None:
        if not target.has_variables:
            return
        engine = self.engine
        source, target = engine.force(source), engine.force(target)
        if target in self.candidates:
            self._add(target, source)
            return
        engine.budget.enter()
        if isinstance(target, Union):
            self._to_union(source, target)
        elif isinstance(target, Intersection):
            self._to_each(self._without_shared(source, target), target.parts)
        elif isinstance(target, Conditional):
            self._to_conditional(source, target)
        elif isinstance(target, ObjectType) or isinstance(target, Template):
            for member in members_of(engine.expand(source)):
                self._from_member(member, target)
        elif source is UNRESOLVED and not self.is_call:
            self.fill(source, variables_in(target))
        engine.budget.leave()

    def infer_with(self, source: Type, target: Type, priority: int) -> None:
        outer = self.priority
        self.priority = outer | priority
        self.infer(source, target)
        self.priority = outer

    def infer_contravariant(self, source: Type, target: Type) -> None:
        self.is_contravariant = not self.is_contravariant
        self.infer(source, target)
        self.is_contravariant = not self.is_contravariant

    def fill(self, type: Type, variables: list[Type], priority: int = DIRECT) -> None:
        for variable in variables:
            if variable in self.candidates:
                self.infer_with(type, variable, priority)

    def provisional(self) -> Substitution:
        """Replaces each variable with its candidates so far."""
        found = {each: known.combined(self.engine) or UNRESOLVED for each, known in self.candidates.items()}
        return Replacement(self.engine, found)

    def fix(self, variables: list[Type]) -> None:
        """They have been shown to a callback."""
        for variable in variables:
            candidates = self.candidates.get(variable)
            if candidates is not None and not candidates.is_fixed:
                candidates.is_fixed = True
                self.version += 1

    def _add(self, variable: Type, type: Type) -> None:
        is_upper = self.is_contravariant and not self.is_bivariant
        priority = self.priority
        if type is UNRESOLVED and priority & EXPECTED:  # what the outer call has yet to learn from this one
            priority |= PLACEHOLDER
        if self.candidates[variable].add(type, priority, is_upper, self.is_top_level):
            self.version += 1
        self._best = min(self._best, self.priority)

    def _from_member(self, source: Type, target: Type) -> None:
        if source is UNRESOLVED or source is ANY:
            self._from_anything(source, target)
        elif isinstance(target, Template):
            self._to_template(source, target)
        elif not is_nullish(source):
            self._once(source, target)

    def _from_anything(self, source: Type, target: Type) -> None:
        """`first(unknownList)` is not known either, whatever default its type parameter has."""
        signatures = self.engine.signatures.of(target, False) if self.is_call else []
        if signatures:
            self.fill(source, result_variables(self.engine, signatures[-1]))
        elif self.is_call or source is UNRESOLVED:
            self.fill(source, list(self.candidates) if self._is_reverse() else variables_in(target))

    def _is_reverse(self) -> bool:
        return any(isinstance(variable, Indexed) for variable in self.candidates)

    def _once(self, source: Type, target: Type) -> None:
        key = (source, target, self.priority, self.is_contravariant)
        known = self._visited.get(key)
        if known is not None:
            self._best = min(self._best, known)
            return
        self._visited[key] = NOTHING
        best, was_top_level = self._best, self.is_top_level
        self._best, self.is_top_level = NOTHING, False
        is_source_expanding, is_target_expanding = self._sources.enter(source), self._targets.enter(target)
        try:
            if not (is_source_expanding and is_target_expanding):
                object_inference.infer_objects(self, source, target)
        finally:
            self._sources.leave(source)
            self._targets.leave(target)
        self._visited[key] = self._best
        self._best, self.is_top_level = min(best, self._best), was_top_level

    def _to_union(self, source: Type, target: Union) -> None:
        """Each member of the source goes where it matches. A bare variable takes those that are left."""
        engine = self.engine
        expanded = engine.expand(source)
        naked = [each for each in target.members if each in self.candidates]
        given = [source] if source is NEVER else members_of(expanded)
        sources = [each for each in given if not _has_match(each, target)]
        structured = [each for each in target.members if each.has_variables and each not in self.candidates]
        close = [(each, other) for each in sources for other in structured if self._are_close(each, other)]
        for each, other in close:
            self.infer(each, other)
        sources = [each for each in sources if not any(each is pair[0] for pair in close)]
        structured = [other for other in structured if not any(other is pair[1] for pair in close)]
        if not sources:
            if not close:
                self.fill(source, naked, NAKED)
            return
        unmatched = [each for each in sources if not self._matches(each, structured)]
        if naked:
            rest = engine.make.union(unmatched or sources)
            is_plain = len(naked) == 1 and len(unmatched) > 0
            if is_plain or not any(is_uncalled(each) for each in sources):
                self.fill(source if rest is expanded else rest, naked, DIRECT if is_plain else NAKED)

    def _matches(self, source: Type, targets: list[Type]) -> bool:
        best, self._best = self._best, NOTHING
        for target in targets:
            self.infer(source, target)
        is_matched = self._best in (self.priority, self.priority | PLACEHOLDER)
        self._best = min(best, self._best)
        return is_matched and source is not UNRESOLVED and source is not ANY

    def _are_close(self, source: Type, target: Type) -> bool:
        if isinstance(source, Instance) and isinstance(target, Instance):
            return is_same_interface(source.interface, target.interface)
        return (
            isinstance(source, Anonymous) and isinstance(target, Anonymous) and source.shape is target.shape
        )

    def _without_shared(self, source: Type, target: Intersection) -> Type:
        """From `string & Brand` to `T & Brand`, T is `string`."""
        if not isinstance(source, Intersection):
            return source
        fixed = [part for part in target.parts if not part.has_variables]
        identity = Identity(self.engine)
        rest = [
            part for part in source.parts if not any(identity.compare(part, each) == YES for each in fixed)
        ]
        return self.engine.intersections.of(rest) if rest else source

    def _to_each(self, source: Type, targets: list[Type]) -> None:
        for target in targets:
            self.infer_with(source, target, NAKED if target in self.candidates else DIRECT)

    def _to_conditional(self, source: Type, target: Conditional) -> None:
        key = (source, target.node)
        if self._unfolding.count(key) < _CONDITIONAL_REPEATS:
            self._unfolding.append(key)
            self._to_each(source, self.engine.conditionals.branches(target))
            self._unfolding.pop()

    def _to_template(self, source: Type, target: Template) -> None:
        engine = self.engine
        pieces = engine.templates.match(source, target)
        if pieces is None:
            if self.is_call and source is STRING:  # a program's string of unknown text may yet match
                self.fill(STRING, target.holes)
            elif not any(target.texts):  # or `${infer A}${infer B}` would be `string`, which "" fits
                self.fill(NEVER, target.holes)
            return
        for piece, hole in zip(pieces, target.holes, strict=True):
            constraint = engine.signatures.constraint(hole) if hole in self.candidates else None
            self.infer(piece if constraint is None else engine.templates.parsed(piece, constraint), hole)


def _has_match(source: Type, target: Union) -> bool:
    if source is UNRESOLVED:
        return False
    return source in target.member_set or (isinstance(source, Literal) and source.base in target.member_set)
