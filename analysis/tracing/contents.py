"""What stands behind a value: nothing at all, what a promise gives, or what a getter does."""

from __future__ import annotations

from collections.abc import Callable

from analysis.graph.values import Accessor, Closure, Vague, Value
from analysis.inference.objects.promises import result_of
from analysis.ir.templates import Template

ValuesOf = Callable[[Template, int], list[Value]]


def is_vacant(value: Value) -> bool:
    """Does it say nothing of which members there are?"""
    return value.is_unknown or value.is_nothing or isinstance(value, Vague)


def awaited(values: list[Value]) -> list[Value]:
    """With what each promise fulfils with in its place."""
    found: list[Value] = []
    for value in values:
        fulfilled = result_of(value)
        found += [value] if fulfilled is None else fulfilled.values
    return found


def as_read(held: list[Value], values_of: ValuesOf) -> list[Value]:
    """What reading a field gives that holds these: a getter's results, and nothing for a setter."""
    found = [value for value in held if not isinstance(value, Accessor)]
    for value in held:
        if isinstance(value, Accessor) and value.is_getter:
            for getter in value.function.values:
                if isinstance(getter, Closure):
                    found += values_of(getter.template, getter.template.result)
    return list(dict.fromkeys(found))
