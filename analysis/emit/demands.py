"""What a function does with a value, here and in the functions that it hands the value to.

A hover shows what reaches a parameter. A declaration must say what may reach it, and only the uses tell.
"""

from __future__ import annotations

from analysis.graph.values import Value
from analysis.ir import constraints as c
from analysis.ir.templates import Template


class Demands:
    def __init__(self) -> None:
        self.members: dict[str, Demands] = {}
        self.elements: Demands | None = None  # it is iterated, or read by a computed key
        self.is_iterated = False
        self.is_indexed = False
        self.kinds: list[str] = []  # the primitives that it is used as
        self.hints: list[str] = []  # those that its uses suggest, though they would take others
        self.calls: list[tuple[Template, c.Call]] = []
        self.assigned: list[Value] = []  # of a member: what is written to it
        self.defaults: list[Value] = []  # what stands in for it: in `x || 2`, or in other calls of its callee
        self.annotated: list[tuple[Template, int]] = []  # parameters with a written type that it is passed to

        self.tested_kinds: list[str] = []  # answers of `typeof` for which it has code
        self.tested_classes: list[Value] = []
        self.as_array: Demands | None = None  # what it does after `Array.isArray`
        self.is_sorted_unseen = False  # by `if (isText(x))`, and nothing in view fails that test
        self.refuses_others = False  # it throws if a test of the type fails

        self.is_needed = False  # some use would fail on undefined
        self.may_be_absent = False
        self.may_be_null = False
        self.is_flag = False  # it is tested for truth
        self.is_kept = False  # in a collection, or by code that can't be followed
        self.takes_anything = False  # `String(x)`
        self.is_stored = False  # in a field with a name
        self.is_returned = False
        self.is_passed_on_untested = False  # to a function or a field, where it may still be undefined
        self.is_stringified = False  # `text = String(text)`
        self.is_wrapped = False  # `[x]`

    @property
    def has_type_tests(self) -> bool:
        return bool(self.tested_kinds or self.tested_classes or self.as_array or self.is_sorted_unseen)

    @property
    def asks_for_something(self) -> bool:
        return bool(self.members or self.elements or self.kinds or self.calls or self.annotated)
