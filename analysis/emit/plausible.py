"""Which of the values that reach a parameter can be meant for it.

Where calls are merged, some never arrive.
"""

from __future__ import annotations

from typing import Final

from analysis.emit.demands import Demands
from analysis.emit.value_types import KINDS, ValueTypes
from analysis.graph.values import PRESENT, Array, Closure, Obj, Vague, Value
from analysis.types.shapes import class_of

OF_ANY_OBJECT: Final = ("constructor", "hasOwnProperty", "toString", "valueOf", "__proto__")


class Plausible:
    def __init__(self, types: ValueTypes) -> None:
        self._types = types
        self._solver = types.solver

    def suits(self, value: Value, demands: Demands) -> bool:
        """Could the uses succeed on it?"""
        if value.is_unknown or value.is_nothing or isinstance(value, Vague):
            return False
        is_only_called = len(demands.calls) > 0 and all(call.kind == "call" for _, call in demands.calls)
        if is_only_called and isinstance(value, Closure) and self._types.is_class(value):
            return False
        if value.kind in demands.tested_kinds and value.kind != "object":
            return True
        if demands.has_type_tests and (
            isinstance(value, Obj)
            or (not demands.refuses_others and demands.may_be_absent and value.kind == "boolean")
        ):
            return True
        if demands.kinds and not demands.has_type_tests and not demands.members:
            return value.kind in demands.kinds
        if demands.calls and not demands.members:
            return value.kind == "function"
        names = [name for name in demands.members if name not in OF_ANY_OBJECT]
        present = [name for name in names if self._solver.rows.presence(value, name) == PRESENT]
        if isinstance(value, Obj) and not isinstance(value, Array) and value.kind == "object":
            needed = [
                name for name in names if demands.members[name].calls and demands.members[name].is_needed
            ]
            return value.is_open or len(needed) == 0 or any(name in present for name in needed)
        return not names or len(present) > 0 or (value.kind == "function" and len(demands.calls) > 0)

    def likeliest(self, values: list[Value], demands: Demands) -> list[Value]:
        """Without the objects that have few of the members that are used, where others have many."""
        names = [name for name in demands.members if name not in OF_ANY_OBJECT]
        objects = [each for each in values if isinstance(each, Obj) and not isinstance(each, Array)]
        classes = [each for each in objects if type(each) is not Obj or class_of(each) is not None]
        rows = self._solver.rows
        scores: dict[Value, int] = {
            each: len([name for name in names if rows.presence(each, name) == PRESENT]) for each in classes
        }
        least = 0 if demands.has_type_tests or demands.calls else len(names) // 3
        return [each for each in values if scores.get(each, least) >= least]

    def is_mixed(self, known: list[Value], demands: Demands) -> bool:
        """Are they too unlike to be meant for one parameter? A call that dispatches mixes its callees' up."""
        kinds = {value.kind for value in known}
        if len(kinds) >= KINDS:
            return True
        return "function" in kinds and "object" in kinds and not demands.has_type_tests and not demands.calls

    def is_covered(self, known: list[Value], demands: Demands) -> bool:
        """Do the values in view account for the uses? A flag may be passed where options may be, too."""
        names = [name for name in demands.members if name not in OF_ANY_OBJECT]
        if not known or not names or any(isinstance(each, Obj) for each in known):
            return True
        return any(self._solver.rows.presence(each, name) == PRESENT for each in known for name in names)
