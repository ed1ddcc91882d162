"""What a run-time test asks of a value."""

from __future__ import annotations

from typing import Final

TRUTHY: Final = 0
NULLISH: Final = 1
IS_NULL: Final = 2
IS_UNDEFINED: Final = 3
TYPEOF: Final = 4  # `text` is the answer of `typeof`
IS_STRING: Final = 5  # equals the string `text`
IS_BOOLEAN: Final = 6  # equals the boolean `text`
IS_ARRAY: Final = 7
INSTANCE_OF: Final = 8  # of the constructor in `register`
SAME_AS: Final = 9  # equals the value in `register`
HAS: Final = 10  # has the property `text`
FIELD: Final = 11  # its property `text` satisfies `inner`: a test of a tag
COUNTS: Final = 12  # of `arguments`: its length compares as `text` says, such as `> 1`
EITHER: Final = 13  # a test that the solver can't decide
DECLARES: Final = 14  # a package's typings give it the property `text`, as Vue's give a ref its `value`


class Predicate:
    def __init__(self, kind: int, text: str = "", register: int = -1, inner: Predicate | None = None) -> None:
        self.kind = kind
        self.text = text
        self.register = register
        self.inner = inner

    def holds_for_undefined(self) -> bool:
        """Decides where the exits of an optional chain lead."""
        return self.kind in (NULLISH, IS_UNDEFINED) or (self.kind == TYPEOF and self.text == "undefined")

    def operand(self) -> int:
        """The register that it compares with, if any."""
        return self.register if self.inner is None else self.inner.register

    def describe(self) -> str:
        return f"{self.kind}:{self.text}:{self.inner.describe() if self.inner else ''}"


IS_TRUTHY: Final = Predicate(TRUTHY)
IS_NULLISH: Final = Predicate(NULLISH)
IS_ENUMERATED: Final = Predicate(NULLISH)  # the test that `for … in` makes, and that its author did not write
IS_MISSING: Final = Predicate(IS_UNDEFINED)
UNDECIDED: Final = Predicate(EITHER)
