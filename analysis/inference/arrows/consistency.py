"""Closes a set of constraints and checks that it is consistent, as in the paper's appendix A."""

from __future__ import annotations

from typing import Final

from analysis.inference.arrows.terms import (
    NAMED,
    TOP,
    UNKNOWN,
    VARIABLE,
    Subtyping,
    Term,
    TooLarge,
    composite,
    named,
)

# The paper's largest program has 1,414 constraints when nothing is simplified.
_MOST_CONSTRAINTS: Final = 5000


class Clash(Exception):
    """Its argument says what is wrong with an arrow, as the end of a sentence."""


class Bounds:
    """A closed set of constraints, kept as the bounds of each variable."""

    def __init__(self, constraints: list[Subtyping]) -> None:
        self.lower: dict[str, list[Term]] = {}
        self.upper: dict[str, list[Term]] = {}
        self._seen: set[tuple[str, str]] = set()
        for lower, upper in constraints:
            self._add(lower, upper)

    def _add(self, given: Term, needed: Term) -> None:
        # With each constraint goes the pair of whole types that it is a part of, for the message.
        pending: list[tuple[Term, Term, Subtyping | None]] = [(given, needed, None)]
        while pending:
            lower, upper, whole = pending.pop()
            key = (lower.text, upper.text)
            if upper is TOP or upper is UNKNOWN or lower.text == upper.text or key in self._seen:
                continue
            self._seen.add(key)
            if len(self._seen) > _MOST_CONSTRAINTS:
                raise TooLarge
            if lower.kind == VARIABLE:
                self.upper.setdefault(lower.text, []).append(upper)
                pending += [(below, upper, None) for below in self.lower.get(lower.text, [])]
            if upper.kind == VARIABLE:
                self.lower.setdefault(upper.text, []).append(lower)
                pending += [(lower, above, None) for above in self.upper.get(upper.text, [])]
            if lower.kind != VARIABLE and upper.kind != VARIABLE:
                whole = whole or (lower, upper)
                if not _is_consistent(lower, upper):
                    raise Clash(f"needs {_plain(whole[1])}, but is given {_plain(whole[0])}")
                fields = lower.fields()
                pending += [(fields.get(name, UNKNOWN), part, whole) for name, part in upper.fields().items()]


def _is_consistent(lower: Term, upper: Term) -> bool:
    """Compares only the outermost constructors. Tuples and records may be wider than is needed."""
    if lower is UNKNOWN:
        return True
    if lower.kind != upper.kind:
        return False
    if lower.kind == NAMED:
        return set(lower.labels) <= set(upper.labels)
    return set(upper.fields()) <= set(lower.fields())


def _plain(term: Term) -> str:
    return term.substituted({name: named(["_"]) for name in term.variables}).text


def join(left: Term, right: Term) -> Term:
    """The least upper bound of two types without variables."""
    if left is UNKNOWN or right is UNKNOWN:
        return UNKNOWN
    if left.kind != right.kind or left is TOP:
        return TOP
    if left.kind == NAMED:
        return named(left.labels + right.labels)
    others = right.fields()
    common = {name: join(part, others[name]) for name, part in left.fields().items() if name in others}
    return composite(left.kind, common)


def meet(left: Term, right: Term) -> Term:
    """The greatest lower bound, taking a variable for anything. With no bottom type, there may be none."""
    if left is TOP or left is UNKNOWN or left.kind == VARIABLE:
        return right
    if right is TOP or right is UNKNOWN or right.kind == VARIABLE:
        return left
    names = [name for name in left.labels if name in right.labels]
    if left.kind != right.kind or (left.kind == NAMED and not names):
        raise Clash(f"needs a value that is both {_plain(left)} and {_plain(right)}, and there is none")
    if left.kind == NAMED:
        return named(names)
    fields = left.fields()
    for name, part in right.fields().items():
        fields[name] = meet(fields.get(name, TOP), part)
    return composite(left.kind, fields)
