"""The tree-sitter grammars, and what the copy of a tree needs to know about each kind of node."""

from __future__ import annotations

import sys
from functools import cache
from typing import Final

from tree_sitter import Language

BRANCH: Final = 0
TOKEN: Final = 1
OPENER: Final = 2
CLOSER: Final = 3
COMMENT: Final = 4
ERROR: Final = 5

_COMMENTS: Final = ("comment", "html_comment", "hash_bang_line")
_WHOLE: Final = frozenset(
    {"string", "string_fragment", "number", "this", "true", "false", "null", "optional_chain"}
)


class Kind:
    def __init__(self, name: str, role: int, width: int) -> None:
        self.name = sys.intern(name)
        self.role = role
        self.width = width  # 0 where it varies


_ERROR_KIND: Final = Kind("ERROR", ERROR, 0)


class Grammar:
    def __init__(self, language: Language) -> None:
        self.language = language
        self._kinds = [_describe(language, number) for number in range(language.node_kind_count)]

    def kind(self, number: int) -> Kind:
        return self._kinds[number] if number < len(self._kinds) else _ERROR_KIND


def _describe(language: Language, number: int) -> Kind:
    name = language.node_kind_for_id(number) or ""
    if not language.node_kind_is_named(number):
        if name in ("(", "[", "{", "${", "{|"):
            return Kind(name, OPENER, len(name))
        if name in (")", "]", "}", "|}"):
            return Kind(name, CLOSER, 0)
        return Kind(name, TOKEN, len(name) if name in (".", ",", "=") else 0)
    if name in _COMMENTS:
        return Kind(name, COMMENT, 0)
    if name == "class":  # the keyword has the same name
        return Kind("class_expression", BRANCH, 0)
    is_token = name in _WHOLE or name == "identifier" or name.endswith("property_identifier")
    return Kind(name, TOKEN if is_token else BRANCH, 0)


@cache
def javascript() -> Grammar:
    import tree_sitter_javascript  # slow to import, and a result from the cache needs no grammar

    return Grammar(Language(tree_sitter_javascript.language()))


@cache
def tsx() -> Grammar:
    import tree_sitter_typescript

    return Grammar(Language(tree_sitter_typescript.language_tsx()))


@cache
def typescript() -> Grammar:
    """Without JSX, where `<T>value` is a cast."""
    import tree_sitter_typescript

    return Grammar(Language(tree_sitter_typescript.language_typescript()))
