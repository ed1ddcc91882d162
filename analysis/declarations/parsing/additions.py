"""What a package's declaration file adds to the globals and to other modules, read off its text.

Many files are asked at start-up, and few add anything, so this is much quicker than an outline.
"""

from __future__ import annotations

from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.declarations.parsing.outline import Outline, read_outline, read_statements

# A search is many times quicker if its pattern starts with plain text, as with the end of the line before.
_MODULE_SYNTAX: Final = lazy_pattern(r"\n(?:import|export)\b")
_AUGMENTATION: Final = lazy_pattern(r"""declare\s+(?:global\s*\{|module\s+["'][^.])""")
_GLOBAL_DECLARATION: Final = lazy_pattern(
    r"""\n(?:declare\s+(?!module\s+["'][^"'*]*["'])|interface\s|type\s)"""
)
_IMPORT: Final = lazy_pattern(r"""\n(?:import|export|\})[^\n"']*?(?:\bfrom\s*|require\()["']([^"'\n]+)""")
_BARE_IMPORT: Final = lazy_pattern(r"""\nimport\s*["']([^"'\n]+)""")


def has_additions(text: str) -> bool:
    if _is_module(text):
        return len(_augmentations(text)) > 0
    return _GLOBAL_DECLARATION.search("\n" + text) is not None


def read_additions(text: str) -> Outline:
    """Of a module, only its `declare global` and `declare module` blocks."""
    return read_statements(text, _augmentations(text)) if _is_module(text) else read_outline(text)


def imported_specifiers(text: str) -> list[str]:
    return list(dict.fromkeys(_IMPORT.findall("\n" + text)))


def imported_for_effect(text: str) -> list[str]:
    """`import "./plugin"` is there for what that file adds."""
    return list(dict.fromkeys(_BARE_IMPORT.findall("\n" + text)))


def _is_module(text: str) -> bool:
    return _MODULE_SYNTAX.search("\n" + text) is not None


def _augmentations(text: str) -> list[int]:
    """Where they start. Comments often show one as an example."""
    starts = [match.start() for match in _AUGMENTATION.finditer(text)]
    return [start for start in starts if _starts_line(text, start) and not _is_in_comment(text, start)]


def _starts_line(text: str, offset: int) -> bool:
    before = text[text.rfind("\n", 0, offset) + 1 : offset].strip()
    return before == "" or (before.endswith((";", "}")) and not before.startswith(("*", "//")))


def _is_in_comment(text: str, offset: int) -> bool:
    opener = text.rfind("/*", 0, offset)
    is_comment = opener == 0 or (opener > 0 and text[opener - 1].isspace())  # and not `"locale/*"`
    return is_comment and text.find("*/", opener, offset) < 0
