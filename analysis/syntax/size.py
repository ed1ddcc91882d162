"""Refuses a text that is too large before tree-sitter sees it, as that crashes when it runs out of memory."""

import re
from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.syntax.limits import MAX_CHARACTERS, MAX_TOKENS, PARSER_BYTES_PER_TOKEN, RefusalError

# Near enough for a count. A comment or a string is one token, however long.
_TOKEN: Final = lazy_pattern(
    r"""[\w$]+|//[^\n\r]*|/\*.*?(?:\*/|\Z)|"(?:[^"\\\n]+|\\.)*+"?|'(?:[^'\\\n]+|\\.)*+'?|\S""", re.S
)


def require_room(text: str) -> None:
    """Raises RefusalError past a limit, and MemoryError if the parser's tree would not fit."""
    if len(text) > MAX_CHARACTERS:
        raise RefusalError(0, f"This file is not checked: it has over {MAX_CHARACTERS:,} characters.")
    if len(text) <= MAX_TOKENS:
        return
    tokens = 0
    for _ in _TOKEN.finditer(text):
        tokens += 1
        if tokens > MAX_TOKENS:
            raise RefusalError(0, f"This file is not checked: it has over {MAX_TOKENS:,} tokens.")
    bytes(tokens * PARSER_BYTES_PER_TOKEN)  # asks the system for the space, and touches none of it
