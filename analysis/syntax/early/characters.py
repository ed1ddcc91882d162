"""The characters that a name can have (ECMA-262, "Names and Keywords")."""

from __future__ import annotations

import re
import unicodedata
from typing import Final

from analysis.base.patterns import lazy_pattern

# `str.isidentifier` follows other rules. `Cn` is unassigned: a newer Unicode may have a letter there.
_STARTS: Final = ("Lu", "Ll", "Lt", "Lm", "Lo", "Nl", "Cn")
_CONTINUES: Final = ("Mn", "Mc", "Nd", "Pc")
_OTHER_STARTS: Final = "$_\u1885\u1886\u2118\u212e\u309b\u309c"
_OTHER_CONTINUES: Final = lazy_pattern("[\xb7\u0387\u1369-\u1371\u19da\u200c\u200d\u30fb\uff65]")
_ESCAPE: Final = lazy_pattern(r"\\u(?:([0-9a-fA-F]{4})|\{0*([0-9a-fA-F]{1,5}|10[0-9a-fA-F]{4})\})")


def decoded(spelling: str) -> str:
    """`caf\\u00e9` is `café`. Unlike in a string, two escaped surrogates don't make a pair."""
    return _ESCAPE.sub(_character, spelling)


def _character(escape: re.Match[str]) -> str:
    return chr(int(escape[1] or escape[2], 16))


def first_misfit(name: str) -> str:
    """The first character that can't stand where it does, or the empty string."""
    for index, character in enumerate(name):
        category = unicodedata.category(character)
        if category in _STARTS or character in _OTHER_STARTS:
            continue
        if index == 0 or not (category in _CONTINUES or _OTHER_CONTINUES.match(character)):
            return character
    return ""
