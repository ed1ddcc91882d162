"""Whether a value of one type may stand where another is wanted: YES, MAYBE or NO."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from analysis.declarations.evaluation.expansion import Expansions
from analysis.declarations.evaluation.foreign import ForeignObject, Handle
from analysis.declarations.evaluation.identity import Identity
from analysis.declarations.evaluation.members import shape_of
from analysis.declarations.evaluation.structural import Structural
from analysis.declarations.evaluation.types import (
    ANY,
    BIGINT,
    EMPTY,
    MAYBE,
    NEVER,
    NO,
    NULL,
    NUMBER,
    OBJECT,
    STRING,
    UNDEFINED,
    UNKNOWN,
    UNRESOLVED,
    VOID,
    YES,
    Conditional,
    Intersection,
    Intrinsic,
    Lazy,
    Literal,
    ObjectType,
    Template,
    Tuple,
    Type,
    Union,
    is_nullish,
    members_of,
    primitive_of,
)

if TYPE_CHECKING:
    from analysis.declarations.evaluation.engine import Engine

# In the memo, for a pair that is being compared: it is taken to hold, and may have been relied on.
_ASSUMED: Final = 3
_RELIED_ON: Final = 4


class Assignability:
    """The exact relation is TypeScript's, and decides conditional types.

    The lenient one is for the arguments of JavaScript, which has no casts: what may well be right when
    the code runs is MAYBE, as a `string` is for `"a" | "b"`, or `string | null` for `string`.
    """

    def __init__(self, engine: Engine, is_lenient: bool) -> None:
        self._engine = engine
        self.is_lenient = is_lenient
        self.doubt = MAYBE if is_lenient else NO  # the answer where only TypeScript would object
        self._known: dict[tuple[Type, Type], int] = {}
        self._recent: list[tuple[Type, Type]] = []  # settled while an assumption was open
        self._weak: dict[Type, bool] = {}
        self._sources = Expansions()
        self._targets = Expansions()

    def compare(self, source: Type, target: Type) -> int:
        if source is target or target is ANY or target is UNKNOWN or source is NEVER:
            return YES
        if source is UNRESOLVED or target is UNRESOLVED:
            return MAYBE
        if isinstance(target, Union) and source in target.member_set:
            return YES
        budget = self._engine.budget
        budget.enter()
        answer = self._compare(source, target)
        budget.leave()
        return answer

    def _compare(self, source: Type, target: Type) -> int:
        engine = self._engine
        if isinstance(source, Union):
            return self._each(source.members, target, False)
        if isinstance(source, Lazy) or isinstance(target, Lazy):
            return self.compare(engine.force(source), engine.force(target))
        if isinstance(source, Handle) and source.was_widened_to(target):
            return YES  # `strictEqual(actual, expected)` would compare each of its objects with each
        if isinstance(target, Handle):  # a variable takes any value, though others may not expect it
            return max(self.doubt, self.compare(source, engine.expand(target)))
        if isinstance(source, Handle):
            return self._each(members_of(engine.expand(source)), target, True)
        if source is ANY:
            return NO if target is NEVER else YES
        if isinstance(target, Union):
            return self._some(source, target)
        if source.is_generic or target.is_generic:
            return YES if self._are_same_conditional(source, target) else MAYBE
        if source is UNKNOWN:
            return self.doubt
        answer = self._part(source, target)
        if answer != NO and self._shares_nothing(source, target):
            is_data = isinstance(source, ForeignObject) and not source.is_callable
            return min(answer, MAYBE if engine.members.is_open(source) else self.doubt if is_data else NO)
        return answer

    def _each(self, members: list[Type], target: Type, are_values: bool) -> int:
        worst, best = YES, NO
        for member in members:
            answer = self.compare(member, target)
            if answer == NO and are_values and self._may_be_literal(member, target):
                answer = MAYBE
            worst, best = min(worst, answer), max(best, answer)
            if worst == NO and (best != NO or not self.is_lenient):
                return self.doubt
        return worst

    def _may_be_literal(self, value: Type, target: Type) -> bool:
        """A program's string or number whose value is not known may be the very one that is wanted."""
        is_vague = value is STRING or value is NUMBER or value is BIGINT
        wanted = _samples(target) if isinstance(target, Union) else [target]
        return is_vague and any(primitive_of(member) is value for member in wanted)

    def _some(self, source: Type, target: Union) -> int:
        """The source is not itself among the members."""
        may_equal_literal = isinstance(source, Intersection) or (
            isinstance(source, Literal) and source.label != ""
        )
        best = NO
        for member in target.members if may_equal_literal else _samples(target):
            best = max(best, self.compare(source, member))
            if best == YES:
                return YES
        if source is UNKNOWN and EMPTY in target.member_set:
            return YES if NULL in target.member_set and UNDEFINED in target.member_set else best
        if best == NO and isinstance(source, ObjectType) and not self.is_lenient:
            cases = self._engine.discriminants.cases(source, target)
            return self._each(cases, target, False) if cases else NO
        return best

    def _part(self, source: Type, target: Type) -> int:
        """Neither is a union, a handle or generic."""
        if isinstance(target, Intersection):
            worst = YES
            for part in target.parts:
                worst = min(worst, MAYBE if part is UNRESOLVED else self._part(source, part))
                if worst == NO:
                    break
            return worst
        if source is target or (isinstance(source, Intersection) and target in source.parts):
            return YES
        if is_nullish(source):
            return (
                YES
                if source is UNDEFINED and target is VOID
                else self.doubt
                if source is VOID and target is UNDEFINED
                else NO
            )
        if target is EMPTY:
            return YES
        if isinstance(source, Intersection) and (
            isinstance(target, Tuple) or not isinstance(target, ObjectType)
        ):
            return max([self.compare(part, target) for part in source.parts])
        if isinstance(target, ObjectType):
            return self._objects(source, target)
        if target is OBJECT:
            return YES if isinstance(source, ObjectType) else NO
        return self._primitives(source, target)

    def _primitives(self, source: Type, target: Type) -> int:
        kind = primitive_of(source)
        if kind is None or kind is not primitive_of(target):
            return NO
        if target is kind:
            return YES
        if isinstance(target, Literal):
            if isinstance(source, Literal):  # they differ in the enum that they are of, if in nothing else
                if source.value != target.value:
                    return NO
                return (
                    YES
                    if self.is_lenient or not target.label or (kind is NUMBER and not source.label)
                    else NO
                )
            return YES if source is NUMBER and target.label else self.doubt
        templates = self._engine.templates
        if isinstance(target, Template) and templates.fits(source, target):
            return YES
        if isinstance(target, Intrinsic) and templates.intrinsic(target.name, source) is source:
            return self.compare(source, target.operand)
        return NO if isinstance(source, Literal) else self.doubt

    def _objects(self, source: Type, target: Type) -> int:
        key = (source, target)
        known = self._known.get(key)
        if known is not None:
            if known < _ASSUMED:
                return known
            self._known[key] = _RELIED_ON
            return YES
        start = len(self._recent)
        self._recent.append(key)
        self._known[key] = _ASSUMED
        is_source_expanding, is_target_expanding = self._sources.enter(source), self._targets.enter(target)
        answer, is_settled = YES, False
        try:
            if not (is_source_expanding and is_target_expanding):
                answer = Structural(self._engine, self).compare(source, target)
                is_settled = True
        finally:
            self._sources.leave(source)
            self._targets.leave(target)
            if not is_settled or (answer != YES and self._known[key] == _RELIED_ON):
                for dependent in self._recent[start:]:
                    self._known.pop(dependent, None)
                del self._recent[start:]
            if start == 0:
                self._recent.clear()
        if is_settled:
            self._known[key] = answer
        return answer

    def _shares_nothing(self, source: Type, target: Type) -> bool:
        """TypeScript's weak type rule: `"utf8"` does not fit `{ flag?: string }`, though it lacks nothing."""
        if not self._is_weak(target):
            return False
        members = self._engine.members
        names = members.names(source)
        if not names and not self._engine.signatures.is_function(source):
            return False
        return not any(members.find(target, name) is not None for name in names)

    def _is_weak(self, type: Type) -> bool:
        if not isinstance(type, ObjectType) and not isinstance(type, Intersection):
            return False
        known = self._weak.get(type)
        if known is None:
            known = self._weak[type] = self._has_only_options(type)
        return known

    def _has_only_options(self, type: Type) -> bool:
        engine, shape = self._engine, shape_of(type)
        if shape is not None and not all(member.optional for member in shape.members.values()):
            return False
        if isinstance(type, Intersection):
            return all(self._is_weak(part) for part in type.parts)
        if isinstance(type, Tuple) or engine.signatures.is_function(type):
            return False
        properties = engine.members.listed(type)
        return (
            len(properties) > 0
            and all(each.optional for each in properties)
            and not engine.members.indexes(type)
        )

    def _are_same_conditional(self, source: Type, target: Type) -> bool:
        if not isinstance(source, Conditional) or not isinstance(target, Conditional):
            return False
        return self.conditionals(source, target) == YES

    def conditionals(self, source: Conditional, target: Conditional) -> int:
        """Two that wait for the same variable are related only if their patterns are identical."""
        nodes, conditionals = self._engine.nodes, self._engine.conditionals
        if nodes.evaluate(source.node.subject, source.bindings) is not nodes.evaluate(
            target.node.subject, target.bindings
        ):
            return MAYBE
        one = nodes.evaluate(source.node.pattern, source.bindings)
        other = nodes.evaluate(target.node.pattern, target.bindings)
        answer = Identity(self._engine).compare(one, other)
        for mine, theirs in zip(conditionals.branches(source), conditionals.branches(target), strict=True):
            answer = min(answer, self.compare(mine, theirs))
        return answer


def _samples(union: Union) -> list[Type]:
    """Any other type fits each of the hundred names in `keyof HTMLElementTagNameMap` equally well."""
    if union.samples is None:
        by_kind: dict[Type, Type] = {}
        for member in union.members:
            if isinstance(member, Literal) and not member.label:
                by_kind.setdefault(member.base, member)
            else:
                by_kind[member] = member
        union.samples = list(by_kind.values())
    return union.samples
