"""What typings expect of an argument or of a part of one, for completion and for misspelt options."""

from __future__ import annotations

from analysis.declarations.evaluation import types as t
from analysis.declarations.evaluation.calls import Call
from analysis.declarations.evaluation.evaluator import Evaluator
from analysis.declarations.model import Member


class Expected:
    def __init__(self, evaluator: Evaluator, call: Call, type: t.Type) -> None:
        self._evaluator = evaluator
        self._call = call
        self._type = type

    def member(self, name: str) -> Expected | None:
        return self._inner(self._call.expected_property(self._type, name))

    def has(self, name: str) -> bool:
        """Mostly without evaluating the member's type, which may be dear."""
        types = self._call.expected_objects(self._type)
        is_declared = any(self._evaluator.declaration(type, name) is not None for type in types)
        return is_declared or self.member(name) is not None

    def element(self, position: int) -> Expected | None:
        return self._inner(self._call.expected_element(self._type, position))

    def _inner(self, type: t.Type | None) -> Expected | None:
        return None if type is None else Expected(self._evaluator, self._call, type)

    def key_names(self) -> list[str]:
        """No one writes out a `URL` or an array as an object literal, so their members are left out."""
        found: list[str] = []
        for type in self._call.expected_objects(self._type):
            names = self._evaluator.property_names(type)
            if (
                len([name for name in names if _is_required_method(self._evaluator.declaration(type, name))])
                <= 1
            ):
                found += names
        return found

    def takes_any_key(self) -> bool:
        """`P & Options` has room for whatever the caller makes P."""
        types = self._call.expected_objects(self._type)
        is_free = any(_is_free(each) for each in t.members_of(self._evaluator.force(self._type)))
        return (
            is_free
            or not types
            or any(self._evaluator.indexes(type) and not _is_list(type) for type in types)
        )

    def strings(self) -> list[str]:
        found: list[str] = []
        for member in t.members_of(self._evaluator.force(self._type)):
            bound = self._evaluator.constraint(member) if isinstance(member, t.Variable) else member
            literals = t.members_of(self._evaluator.expand(self._call.instantiate(bound or t.NEVER)))
            found += [
                each.value for each in literals if isinstance(each, t.Literal) and each.base is t.STRING
            ]
        return found


def _is_required_method(member: Member | None) -> bool:
    return member is not None and member.is_method and not member.optional


def _is_list(type: t.Type) -> bool:
    return isinstance(type, t.Tuple) or (isinstance(type, t.Instance) and type.is_array)


def _is_free(type: t.Type) -> bool:
    if isinstance(type, t.Intersection):
        return any(_is_free(part) for part in type.parts)
    if isinstance(type, t.Variable):
        return type.parameter.constraint is None
    return type.is_indirect or type in (t.ANY, t.UNKNOWN, t.UNRESOLVED, t.OBJECT, t.EMPTY)
