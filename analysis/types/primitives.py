"""Reads primitive values: a few words as their union, and anything else as its kind."""

from __future__ import annotations

from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.graph.values import STRING, Value
from analysis.types import tree

TYPEOF_ANSWERS: Final = ("string", "number", "boolean", "function", "object", "undefined", "bigint", "symbol")
PRIMITIVE_KINDS: Final = ("string", "number", "bigint", "boolean", "symbol")
_WORD: Final = lazy_pattern(r"[\w$:./-]{1,24}")
_MOST_LITERALS: Final = 6


def primitive_types(values: list[Value], is_tag: bool, source: str) -> list[tree.Type]:
    """A lone literal says little, unless it is a tag. Literals come in their order in `source`."""
    present = {value.kind for value in values}
    kinds: list[tree.Type] = [tree.Keyword(kind) for kind in PRIMITIVE_KINDS if kind in present]
    texts = list(dict.fromkeys([value.text or "" for value in values if value.kind == "string"]))
    fewest = 1 if is_tag else 2
    if not (fewest <= len(texts) <= _MOST_LITERALS and all(_WORD.fullmatch(text) for text in texts)):
        return kinds
    texts.sort(key=lambda text: _first_written(text, source))
    return [*[tree.Literal("string", text) for text in texts], *kinds[1:]]


def widened(values: list[Value]) -> list[Value]:
    """A collection of words may come to hold any word."""
    return [STRING if value.kind == "string" else value for value in values]


def _first_written(text: str, source: str) -> int:
    offsets = [source.find(quote + text + quote) for quote in "\"'`"]
    return min([offset for offset in offsets if offset >= 0] or [len(source)])
