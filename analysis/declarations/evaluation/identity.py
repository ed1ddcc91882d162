"""Whether two types are the same in structure, which libraries ask by a trick:

`(<T>() => T extends A ? 1 : 2) extends (<T>() => T extends B ? 1 : 2)`
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from analysis.declarations.evaluation.inheritance import is_same_interface
from analysis.declarations.evaluation.types import (
    ANY,
    MAYBE,
    NO,
    UNRESOLVED,
    YES,
    Instance,
    Intersection,
    ObjectType,
    Tuple,
    Type,
    Union,
)

if TYPE_CHECKING:
    from analysis.declarations.evaluation.engine import Engine


class Identity:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._known: dict[tuple[Type, Type], int] = {}

    def compare(self, one: Type, other: Type) -> int:
        engine = self._engine
        one, other = engine.expand(one), engine.expand(other)
        if one is UNRESOLVED or other is UNRESOLVED:
            return MAYBE
        if one is other:
            return YES
        if one.is_generic or other.is_generic:
            return MAYBE
        key = (one, other)
        if key not in self._known:
            self._known[key] = YES
            engine.budget.enter()
            self._known[key] = self._compare(one, other)
            engine.budget.leave()
        return self._known[key]

    def _compare(self, one: Type, other: Type) -> int:
        if isinstance(one, Union) and isinstance(other, Union):
            return min(self._within(one.members, other.members), self._within(other.members, one.members))
        if isinstance(one, Intersection) and isinstance(other, Intersection):
            return min(self._within(one.parts, other.parts), self._within(other.parts, one.parts))
        if not isinstance(one, ObjectType) or not isinstance(other, ObjectType):
            return NO
        if (
            isinstance(one, Instance)
            and isinstance(other, Instance)
            and is_same_interface(one.interface, other.interface)
        ):
            return self._pairwise(one.arguments, other.arguments)
        if isinstance(one, Tuple) and isinstance(other, Tuple):
            return self._tuples(one, other)
        return self._objects(one, other)

    def _within(self, some: list[Type], others: list[Type]) -> int:
        return min(
            [YES if each in others else max([self.compare(each, other) for other in others]) for each in some]
        )

    def _pairwise(self, some: list[Type], others: list[Type]) -> int:
        if len(some) != len(others):
            return NO
        return min([YES] + [self.compare(each, others[at]) for at, each in enumerate(some)])

    def _tuples(self, one: Tuple, other: Tuple) -> int:
        kinds = [element.kind for element in one.elements]
        if one.is_readonly != other.is_readonly or kinds != [element.kind for element in other.elements]:
            return NO
        return self._pairwise([each.type for each in one.elements], [each.type for each in other.elements])

    def _objects(self, one: Type, other: Type) -> int:
        members, signatures = self._engine.members, self._engine.signatures
        properties = members.listed(one)
        if len(properties) != len(members.listed(other)):
            return NO
        answer = YES
        for mine in properties:
            theirs = members.find(other, mine.name)
            if theirs is None or mine.optional != theirs.optional or mine.is_readonly != theirs.is_readonly:
                return NO
            answer = min(answer, self.compare(members.read(mine), members.read(theirs)))
        parts: list[list[Type]] = []
        for type in (one, other):
            found = [each for index in members.indexes(type) for each in (index.key, index.type)]
            for signature in signatures.of(type, False) + signatures.of(type, True):
                erased = signatures.erased(signature, ANY)
                found += [signatures.parameters(erased), signatures.result(erased)]
            parts.append(found)
        return min(answer, self._pairwise(parts[0], parts[1]))
