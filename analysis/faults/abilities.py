"""What a value is sure not to allow: a call, arithmetic or iteration."""

from __future__ import annotations

import re
from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.declarations.evaluation.factory import is_of_language
from analysis.declarations.evaluation.types import Anonymous
from analysis.graph.values import MISSING, Array, Closure, Declared, Obj, Value
from analysis.inference.objects.promises import is_promise
from analysis.inference.objects.sequences import ASYNC_ITERATOR, ITERATOR
from analysis.inference.solver import Solver

_NUMERIC: Final = lazy_pattern(r"\s*[-+]?(?:[\d.]+(?:e[-+]?\d+)?|0[xob][\da-f]+|Infinity)?\s*", re.I)


_ITERATORS: Final = ("Iterator", "AsyncIterator")  # nearly all of these are iterable too


def is_uncallable(value: Value, kind: str) -> bool:
    """`kind` is that of the call."""
    if isinstance(value, Closure):
        template = value.template
        if kind == "new":
            return template.kind in ("arrow", "method") or template.is_async or template.is_generator
        return template.kind == "class" and kind == "call"
    if isinstance(value, Declared):
        return _lacks_signature(value, kind) if value.kind == "function" else not _may_be_function(value)
    return value.kind != "function" and not value.is_unknown


def _lacks_signature(function: Declared, kind: str) -> bool:
    """Only the language's own typings are trusted on whether a function needs `new`."""
    if kind == "super" or function.interface is None or not is_of_language(function.interface.place):
        return False
    return not (function.constructs if kind == "new" else function.calls)


def _may_be_function(value: Declared) -> bool:
    if value.namespace is not None and not value.is_bundled:  # typings often omit `module.exports = f`
        return True
    type = value.type
    is_computed = value.interface is None and not (isinstance(type, Anonymous) and not type.shape.indexes)
    return is_computed or value.has_unknown_base or any(each.name == "Function" for each in value.lineage)


def is_not_numeric(solver: Solver, value: Value, others: list[Value]) -> bool:
    if value.kind == "number":
        return len(others) > 0 and all(other.kind == "bigint" for other in others)
    if value.kind == "string":
        return value.text is not None and _NUMERIC.fullmatch(value.text) is None
    if not isinstance(value, Obj):
        return value.kind in ("undefined", "symbol")
    if isinstance(value, (Array, Declared)):
        return is_promise(value) or (isinstance(value, Array) and len(value.items) > 1)
    return not any(_may_convert(link) for link in solver.rows.chain(value))


def _may_convert(link: Value) -> bool:
    """Could this part of a prototype chain turn its object into a number?"""
    if not isinstance(link, Obj) or link.rest is not None:
        return True
    if isinstance(link, Declared):
        return link.interface is None or link.interface.name not in ("Object", "Function")
    return any(name in link.fields for name in ("valueOf", "toString", "@@toPrimitive"))


def is_not_iterable(solver: Solver, value: Value, is_async: bool) -> bool:
    if value.is_nothing:
        return True
    interface = value.interface if isinstance(value, Declared) else None
    if interface is not None and interface.name in _ITERATORS and is_of_language(interface.place):
        return False
    rows = solver.rows
    is_waitable = is_async and rows.presence(value, ASYNC_ITERATOR) != MISSING
    return not is_waitable and rows.presence(value, ITERATOR) == MISSING
