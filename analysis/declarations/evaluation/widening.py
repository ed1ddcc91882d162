"""Whether a type argument keeps a literal: `box("a")` holds a string, but `identity("a")` gives the "a"."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from analysis.declarations.evaluation.candidates import EXPECTED, Candidates
from analysis.declarations.evaluation.foreign import widened
from analysis.declarations.evaluation.structure import Signature
from analysis.declarations.evaluation.substitution import variables_in
from analysis.declarations.evaluation.types import (
    ANY,
    BOOLEAN,
    EMPTY,
    NUMBER,
    OBJECT,
    UNKNOWN,
    Element,
    Instance,
    Literal,
    Type,
    Union,
    Variable,
    members_of,
    primitive_of,
)

if TYPE_CHECKING:
    from analysis.declarations.evaluation.engine import Engine

# What a type parameter lets be widened.
_NOTHING: Final = 0
_LITERALS: Final = 1  # but not a program's values: `T extends Options` may want the literals in an object
_ALL: Final = 2


class Widening:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._extents: dict[Variable, int] = {}

    def candidates(
        self, types: list[Type], candidates: Candidates, variable: Variable, signature: Signature
    ) -> list[Type]:
        extent = self._extents.get(variable)
        if extent is None:
            extent = self._extents[variable] = self._extent(variable, signature)
        if extent == _NOTHING or candidates.priority & EXPECTED:
            return types
        is_argument = candidates.is_top_level
        may_pass_through = is_argument and not candidates.is_fixed
        if may_pass_through and variable in members_of(self._engine.signatures.result(signature)):
            return types
        return [self._widened(each, is_argument, extent) for each in types]

    def gathered(self, arguments: list[Element], rest: Type) -> list[Element]:
        """For `...rest: A`, where A becomes a tuple of the arguments."""
        if not isinstance(rest, Variable) or rest.parameter.is_const:
            return arguments
        constraint = self._engine.signatures.constraint(rest)
        extent = _allowed_by(None if constraint is None else self._engine.keys.indexed(constraint, NUMBER))
        if extent == _NOTHING:
            return arguments
        return [Element(self._widened(each.type, True, extent), each.kind) for each in arguments]

    def _extent(self, variable: Variable, signature: Signature) -> int:
        signatures = self._engine.signatures
        if variable.parameter.is_const:
            return _NOTHING
        extent = _allowed_by(signatures.constraint(variable))
        for parameter in signatures.written(signature):
            if isinstance(parameter.type, Union) and variable in variables_in(parameter.type):
                for member in parameter.type.members:
                    extent = min(extent, self._allowed_beside(member, variable))
        return extent

    def _allowed_beside(self, member: Type, variable: Variable) -> int:
        """The other members of a union have a say too: `name: K | "open"`, or `options: T | Options`."""
        if isinstance(member, Literal):
            return _ALL if member.base is BOOLEAN else _NOTHING
        is_options = isinstance(member, Instance) and not member.builtin
        return _LITERALS if is_options and variable not in variables_in(member) else _ALL

    def _widened(self, type: Type, is_argument: bool, extent: int) -> Type:
        """A literal within a declared type stays."""
        if isinstance(type, Literal):
            return type.base if is_argument and not type.label else type
        if extent != _ALL:
            return type
        if isinstance(type, Union):
            return self._engine.make.union([self._widened(each, False, extent) for each in type.members])
        return widened(type)


def _allowed_by(constraint: Type | None) -> int:
    if constraint is None or constraint in (ANY, UNKNOWN, OBJECT, EMPTY):
        return _ALL
    wants_literal = any(primitive_of(each) is not None or each.is_generic for each in members_of(constraint))
    return _NOTHING if wants_literal else _LITERALS
