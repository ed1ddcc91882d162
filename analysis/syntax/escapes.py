"""The backslash escapes of a string, in code or in a type."""

from __future__ import annotations

import re
from typing import Final

from analysis.base.patterns import lazy_pattern

_ESCAPE: Final = lazy_pattern(
    r"\\(?:u\{([0-9a-fA-F]+)\}|u([0-9a-fA-F]{4})|x([0-9a-fA-F]{2})|([0-3][0-7]{0,2}|[4-7][0-7]?)|(\r\n|.))",
    re.DOTALL,
)
_CONTROLS: Final = {"n": "\n", "t": "\t", "r": "\r", "b": "\b", "f": "\f", "v": "\v"}
_LINE_ENDS: Final = ("\n", "\r", "\r\n", "\u2028", "\u2029")


def unescape(content: str) -> str:
    if "\\" not in content:
        return content
    units = _ESCAPE.sub(_escaped, content).encode("utf-16-le", "surrogatepass")
    return units.decode("utf-16-le", "replace")  # joins surrogate pairs; a lone one can't be printed


def _escaped(match: re.Match[str]) -> str:
    digits = match[1] or match[2] or match[3]
    if digits:
        return chr(min(int(digits, 16), 0x10FFFF))
    if match[4]:
        return chr(int(match[4], 8))
    return "" if match[5] in _LINE_ENDS else _CONTROLS.get(match[5], match[5])
