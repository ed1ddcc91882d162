"""The types of the values that arrows take and give, and the types of arrows. None ever changes."""

from __future__ import annotations

from typing import Final

VARIABLE: Final = "variable"
NAMED: Final = "named"  # one name, or a sum of them
TUPLE: Final = "tuple"
ARRAY: Final = "array"
RECORD: Final = "record"
LOOP: Final = "loop"

# Types can double at each `split`. Annotations that people write are a hundredth of this.
_LONGEST_TEXT: Final = 4000
_DEEPEST: Final = 40


class TooLarge(Exception):
    """A type has outgrown its budget, so the arrow counts as unknown."""


class Term:
    """`text` is how it is written, and the same for equal terms."""

    def __init__(self, kind: str, labels: list[str], parts: list[Term]) -> None:
        self.kind = kind
        self.labels = labels  # a variable's name, the names of a sum, or the fields of a record
        self.parts = parts
        self.text: str = _text(kind, labels, [part.text for part in parts])
        self.depth: int = 1 + max([part.depth for part in parts]) if parts else 0
        if len(self.text) > _LONGEST_TEXT or self.depth > _DEEPEST:
            raise TooLarge
        inner = [name for part in parts for name in part.variables]
        self.variables: list[str] = labels if kind == VARIABLE else list(dict.fromkeys(inner))

    def fields(self) -> dict[str, Term]:
        """Its parts, by label or by position."""
        return {self.labels[at] if self.labels else str(at): part for at, part in enumerate(self.parts)}

    def substituted(self, mapping: dict[str, Term]) -> Term:
        if self.kind == VARIABLE:
            return mapping.get(self.text, self)
        if not self.variables:
            return self
        return Term(self.kind, self.labels, [part.substituted(mapping) for part in self.parts])


def _text(kind: str, labels: list[str], parts: list[str]) -> str:
    if kind in (RECORD, LOOP):
        fields = ", ".join([f"{label}: {parts[at]}" for at, label in enumerate(labels)])
        return "{" + fields + "}" if kind == RECORD else f"<{fields}>"
    if kind == TUPLE:
        return f"({', '.join(parts)})"
    return f"[{parts[0]}]" if kind == ARRAY else " + ".join(labels)


def variable(name: str) -> Term:
    return Term(VARIABLE, ["'" + name], [])


def named(names: list[str]) -> Term:
    return Term(NAMED, sorted(set(names)), [])


def tuple_of(parts: list[Term]) -> Term:
    return Term(TUPLE, [], parts)


def loop(again: Term, halt: Term) -> Term:
    return Term(LOOP, ["loop", "halt"], [again, halt])


def composite(kind: str, fields: dict[str, Term]) -> Term:
    """The inverse of `Term.fields`."""
    labels = sorted(fields) if kind == RECORD else list(fields)
    return Term(kind, labels if kind in (RECORD, LOOP) else [], [fields[label] for label in labels])


TOP: Final[Term] = Term("top", ["⊤"], [])
UNIT: Final[Term] = named(["()"])
# What can't be followed. Unlike the top type, it fits wherever it is given.
UNKNOWN: Final[Term] = Term("unknown", ["unknown"], [])

Subtyping = tuple[Term, Term]  # the lower and the upper


class ArrowType:
    def __init__(
        self, takes: Term, gives: Term, constraints: list[Subtyping], errors: list[Term], is_async: bool
    ) -> None:
        self.takes = takes
        self.gives = gives
        self.constraints = constraints
        self.errors = errors
        self.is_async = is_async  # every run of it waits for an event

    def variables(self) -> list[str]:
        bounds = [term for pair in self.constraints for term in pair]
        terms = [self.takes, self.gives, *self.errors, *bounds]
        return list(dict.fromkeys([name for term in terms for name in term.variables]))

    def substituted(self, mapping: dict[str, Term]) -> ArrowType:
        return ArrowType(
            self.takes.substituted(mapping),
            self.gives.substituted(mapping),
            [(lower.substituted(mapping), upper.substituted(mapping)) for lower, upper in self.constraints],
            [error.substituted(mapping) for error in self.errors],
            self.is_async,
        )

    def renamed(self, suffix: str) -> ArrowType:
        """Calls its variables 'a, 'b and so on. A suffix keeps them apart from another type's."""
        names = self.variables()
        return self.substituted({name: variable(_letters(at) + suffix) for at, name in enumerate(names)})

    def show(self) -> str:
        text = f"{self.takes.text} ~> {self.gives.text}"
        if self.errors:
            text += " throws " + " | ".join([error.text for error in self.errors])
        if self.constraints:
            text += " where " + ", ".join([f"{low.text} <= {high.text}" for low, high in self.constraints])
        return text


def _letters(number: int) -> str:
    return chr(ord("a") + number % 26) * (number // 26 + 1)
