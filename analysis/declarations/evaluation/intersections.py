"""Makes intersections: distributes them over unions, and reduces those that no value can have."""

from __future__ import annotations

from typing import TYPE_CHECKING

from analysis.declarations import model
from analysis.declarations.evaluation.instantiation import bound_name
from analysis.declarations.evaluation.types import (
    ANY,
    EMPTY,
    NEVER,
    OBJECT,
    SYMBOL,
    UNDEFINED,
    UNKNOWN,
    UNRESOLVED,
    VOID,
    YES,
    Bindings,
    Intersection,
    Literal,
    ObjectType,
    Type,
    is_nullish,
    is_pattern,
    members_of,
    primitive_of,
)

if TYPE_CHECKING:
    from analysis.declarations.evaluation.engine import Engine


class Intersections:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._made: dict[tuple[Type, ...], Type] = {}

    def written(self, node: model.Intersection, bindings: Bindings) -> Type:
        """`string & {}` stays if it is written so, which keeps the literals in `"a" | (string & {})`."""
        parts = self._engine.nodes.each(node.parts, bindings)
        if len(parts) == 2 and EMPTY in parts:
            at = 1 - parts.index(EMPTY)
            is_wide = primitive_of(parts[at]) is not None and not isinstance(parts[at], Literal)
            if is_wide and parts[at] is not SYMBOL and not bound_name(node.parts[at], bindings):
                return self._made_of(parts)
        return self.of(parts)

    def of(self, types: list[Type]) -> Type:
        parts = list(dict.fromkeys([type for type in types if type is not UNKNOWN]))
        if len(parts) < 2:
            return self._engine.force(parts[0]) if parts else UNKNOWN
        key = tuple(parts)
        found = self._made.get(key)
        if found is None:
            found = self._distribute([self._engine.expand(part) for part in parts])
            for part in parts:  # `T & {}` is still the variable, if that holds no null
                if part.is_indirect and self._engine.expand(part) is found:
                    found = self._engine.force(part)
            self._made[key] = found
        return found

    def _distribute(self, types: list[Type]) -> Type:
        result = types[0]
        for type in types[1:]:
            if _are_units(result) and _are_units(type):  # `keyof A & keyof B`, without trying each pair
                shared = set(members_of(type))
                products = [member for member in members_of(result) if member in shared]
            else:
                self._engine.budget.spend(len(members_of(result)) * len(members_of(type)))
                products = [
                    self._pair(left, right) for left in members_of(result) for right in members_of(type)
                ]
            result = self._engine.make.union(products)
        return result

    def _pair(self, left: Type, right: Type) -> Type:
        if left is right or right is UNKNOWN:
            return left
        if left is UNKNOWN:
            return right
        if left is ANY or right is ANY:
            return ANY
        parts = list(_parts(left))
        for part in _parts(right):
            kept = self._add(parts, part)
            if kept is None:
                return NEVER
            parts = kept
        if len(parts) == 1:
            return parts[0]
        if UNRESOLVED in parts and not any(
            isinstance(part, ObjectType) and part is not EMPTY for part in parts
        ):
            return UNRESOLVED
        return self._made_of(parts)

    def _made_of(self, parts: list[Type]) -> Type:
        make = self._engine.make
        key = ("&", *parts)
        return make.known(key) or make.keep(key, Intersection(parts))

    def _add(self, parts: list[Type], added: Type) -> list[Type] | None:
        """None if nothing can be all of them."""
        self._engine.budget.spend(len(parts) - 1)
        kept: list[Type] = []
        for part in parts:
            if self._implies(part, added):
                return parts
            if not self._implies(added, part):
                if self._are_disjoint(part, added):
                    return None
                kept.append(part)
        return kept + [added]

    def _implies(self, narrow: Type, wide: Type) -> bool:
        if narrow is wide or (narrow is UNDEFINED and wide is VOID):
            return True
        if wide is EMPTY:
            return isinstance(narrow, ObjectType) or narrow is OBJECT or primitive_of(narrow) is not None
        if isinstance(narrow, Literal) and is_pattern(wide):
            return self._engine.exact.compare(narrow, wide) == YES
        return primitive_of(narrow) is wide

    def _are_disjoint(self, one: Type, other: Type) -> bool:
        if one is UNRESOLVED or other is UNRESOLVED:
            return False
        first, second = primitive_of(one), primitive_of(other)
        if first is not None and second is not None and first is not second:
            return True
        if one.is_generic or other.is_generic:
            return False
        if is_nullish(one) or is_nullish(other):
            return not (
                (one is VOID and isinstance(other, ObjectType))
                or (other is VOID and isinstance(one, ObjectType))
            )
        if first is not None and second is not None:
            return isinstance(one, Literal) or isinstance(other, Literal)
        if first is not None or second is not None:
            return one is OBJECT or other is OBJECT
        return self._engine.discriminants.conflict(one, other)


def _parts(type: Type) -> list[Type]:
    return type.parts if isinstance(type, Intersection) else [type]


def _are_units(type: Type) -> bool:
    return all(isinstance(member, Literal) for member in members_of(type))
