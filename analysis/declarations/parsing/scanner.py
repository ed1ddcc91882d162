"""The tokens of type syntax, read on demand from any offset."""

from __future__ import annotations

import re
from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.syntax.escapes import unescape

END: Final = 0
NAME: Final = 1
QUOTED: Final = 2
NUMERAL: Final = 3

OPENERS: Final = frozenset("([{")
CLOSERS: Final = frozenset(")]}")

_COMMENT: Final = r"//[^\n\r]*|/\*[^*]*(?:\*(?!/)[^*]*)*(?:\*/)?"
_QUOTED: Final = r""""(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`(?:[^`\\]|\\.)*`"""
# The groups are numbered as the kinds are. One always matches, so nothing is ever backtracked.
_TOKEN: Final = lazy_pattern(
    rf"(?:[\s\ufeff]+|{_COMMENT})*"
    rf"(?:((?:@@|#)?(?:[^\W\d]|\$)[\w$]*)|({_QUOTED})|(\.?\d(?:[eE][-+]|[\w.])*)|(=>|\.\.\.|.)|\Z)",
    re.DOTALL,
)
_BRACKET: Final = lazy_pattern(rf"[()\[\]{{}}]|{_COMMENT}|{_QUOTED}", re.DOTALL)
_COMMENTS: Final = lazy_pattern(_COMMENT)


class UnreadableError(Exception):
    """The text is not type syntax that we know."""


class Scanner:
    def __init__(self, text: str, offset: int = 0) -> None:
        self.text = text
        self.token = ""  # empty at the end
        self.kind = END
        self.start = offset
        self.end = offset
        self.previous_end = offset
        self.advance()

    def advance(self) -> str:
        """Moves on, and returns the token that it leaves."""
        left = self.token
        match = _TOKEN.match(self.text, self.end)
        assert match is not None
        self.previous_end = self.end
        self.kind = match.lastindex or END
        self.token = match.group(self.kind) if self.kind else ""
        self.end = match.end()
        self.start = self.end - len(self.token)
        return left

    def seek(self, offset: int) -> None:
        self.end = offset
        self.advance()

    def peek(self) -> str:
        return Scanner(self.text, self.end).token

    def accept(self, token: str) -> bool:
        if self.token != token:
            return False
        self.advance()
        return True

    def expect(self, token: str) -> None:
        if not self.accept(token):
            raise UnreadableError

    def name(self) -> str:
        if self.kind != NAME:
            raise UnreadableError
        return self.advance()

    def dotted_name(self) -> list[str]:
        names = [self.name()]
        while self.accept(".") and self.token != "<":  # Closure writes `Array.<T>`
            names.append(self.name())
        return names

    def quoted(self) -> str:
        if self.kind != QUOTED:
            raise UnreadableError
        return unescape(self.advance()[1:-1])

    def starts_line(self) -> bool:
        return self.text.find("\n", self.previous_end, self.start) >= 0

    def doc(self) -> str:
        """The last `/** */` before this token."""
        if self.text.find("/**", self.previous_end, self.start) < 0:
            return ""
        comments: list[str] = _COMMENTS.findall(self.text, self.previous_end, self.start)
        return next((comment for comment in reversed(comments) if comment.startswith("/**")), "")

    def skip(self) -> None:
        """Passes a token, or all that a bracket encloses."""
        if self.token in OPENERS:
            self.seek(self.group_end())
        else:
            self.advance()

    def group_end(self) -> int:
        """The offset past the bracket that closes this one."""
        depth = 0
        for match in _BRACKET.finditer(self.text, self.start):
            first = self.text[match.start()]
            if first in OPENERS:
                depth += 1
            elif first in CLOSERS:
                depth -= 1
                if depth == 0:
                    return match.end()
        return len(self.text)
