"""Names and keywords as they stand in a text."""

from __future__ import annotations

import re
from typing import Final

from analysis.base.patterns import lazy_pattern

AMD_SCHEME: Final[str] = "amd:"  # put before the id of an AMD module, which is not looked for as a package is

# Those that completion offers.
KEYWORDS: Final = (
    "async", "await", "break", "case", "catch", "class", "const", "continue", "default", "delete", "do",
    "else", "export", "extends", "false", "finally", "for", "function", "if", "import", "in", "instanceof",
    "let", "new", "null", "of", "return", "static", "super", "switch", "this", "throw", "true", "try",
    "typeof", "undefined", "var", "void", "while", "yield",
)  # fmt: skip
_CONTEXTUAL: Final = ("async", "of")
_RARE_KEYWORDS: Final = (
    "arguments", "debugger", "enum", "eval", "implements", "interface", "package", "private", "protected",
    "public", "with",
)  # fmt: skip
_IDENTIFIER: Final = lazy_pattern(r"(?!\d)[\w$]+")
_WORD: Final = lazy_pattern(r"#?[\w$]+")


def is_identifier(text: str) -> bool:
    return _IDENTIFIER.fullmatch(text) is not None


def is_reserved(name: str) -> bool:
    """Is it unfit to name a variable?"""
    return name in _RARE_KEYWORDS or (name in KEYWORDS and name not in _CONTEXTUAL)


def name_at(text: str, offset: int) -> str:
    for match in _WORD.finditer(text, text.rfind("\n", 0, offset) + 1):
        if match.end() >= offset:
            return match.group() if match.start() <= offset else ""
    return ""


def offsets_of(name: str, text: str) -> list[int]:
    """Where the name stands as a whole word."""
    if name not in text:
        return []
    return [match.start() for match in re.finditer(rf"(?<![\w$]){re.escape(name)}(?![\w$])", text)]
