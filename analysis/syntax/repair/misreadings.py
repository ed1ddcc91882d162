"""Valid JavaScript that the grammar accepts but reads wrongly, rewritten before it is parsed.

Spellings are taken from the user's text, so an edit does no harm where it lands in a string or a comment.
"""

from __future__ import annotations

import re
from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.syntax.draft import LETTER, Draft, overwrite, skip_trivia

_AT_LINE_END: Final = r"(?=[ \t]*+(?:/\*.*?\*/[ \t]*+)?+(?:\n|/[/*]))"
_USING: Final = lazy_pattern("using" + _AT_LINE_END)
_LET: Final = lazy_pattern("let" + _AT_LINE_END)
_STATEMENT_START: Final = lazy_pattern(r"(?:^|[;{}]|\bexport )[ \t]*\Z", re.MULTILINE)
_BINDING: Final = lazy_pattern(r"(?!in\b|instanceof\b)[A-Za-z_$\[{]")
_LOOK_BACK: Final = 200  # characters: more than any indentation


def prevented(draft: Draft) -> Draft:
    text = draft.text
    # At the end of a line `using` is a variable, but the grammar lets it declare the next line's name.
    edits = [overwrite(word.end() - 1, LETTER) for word in _USING.finditer(text)]
    # With `let` it is the other way round. The converter knows a `let` that is disguised as `var`.
    for word in _LET.finditer(text):
        starts_statement = _STATEMENT_START.search(text, max(word.start() - _LOOK_BACK, 0), word.start())
        if starts_statement and _BINDING.match(text, skip_trivia(text, word.end())):
            edits.append(overwrite(word.start(), "var"))
    return draft.overwritten(edits) if edits else draft
