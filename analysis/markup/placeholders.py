"""A server's template syntax, which is replaced before a browser sees the page."""

from __future__ import annotations

import re
from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.markup.tokens import Token

_IN_MARKUP: Final = lazy_pattern(
    r"\{[{%]|<[%?]|[#$!]\{|<!--#|@@include|\sth:\w+=|%[A-Za-z_.]{4,40}%|\A---|(?m:^@\w)"
)
_ON_ONE_LINE: Final = lazy_pattern(r"<[%?][^<\n]{0,300}?[%?]>|\{[{%][^{\n]{0,300}?[}%]\}")
_AS_PLAIN_TEXT: Final = str.maketrans("\"'<>", "    ")
_TAGS: Final = r"\{%.{0,500}?%\}|\{#\s.{0,500}?#\}|<%.{0,500}?%>|<\?(?:php|=).{0,500}?\?>"
_IN_JSX: Final = lazy_pattern(_TAGS, re.S)  # where `style={{ top: 0 }}` is code
_IN_SCRIPT: Final = lazy_pattern(_TAGS + r"|\{\{\{[^{\n]{1,300}?\}\}\}|\{\{[^{\n]{1,300}?\}\}", re.S)
_WRITES_VALUE: Final = lazy_pattern(
    r"<%[=-]|<\?(?:=|php\s+echo\b)|\{\{(?![-~\s]*(?:[#/^!>]|(?:if|else|end|range|with)\b))"
)
# What JavaScript may hold too, and so tells of a template only where it does not parse.
_MAY_BE_PLACEHOLDER: Final = lazy_pattern(r"[$#]\{|\{[{%!$]|<[%?#]|\[\[|@+\w|%\w+%|\$\w+\$|CDATA|^\s*#")


class Placeholder(Token):
    def __init__(self, start: int, end: int, is_value: bool) -> None:
        super().__init__(start, end)
        self.is_value = is_value  # else it chooses or repeats code, as `{% if user %}` does


def has_placeholders(markup: str) -> bool:
    return _IN_MARKUP.search(markup) is not None


def as_plain_text(text: str) -> str:
    """In `src="<?= asset("app.js") ?>"`, the inner quotes and the `>` are the server's, and end nothing."""
    return _ON_ONE_LINE.sub(_without_delimiters, text)


def placeholders_in(script: str, may_have_jsx: bool) -> list[Placeholder]:
    matches = (_IN_JSX if may_have_jsx else _IN_SCRIPT).finditer(script)
    return [Placeholder(m.start(), m.end(), _WRITES_VALUE.match(m.group()) is not None) for m in matches]


def may_hold_placeholder(line: str) -> bool:
    return _MAY_BE_PLACEHOLDER.search(line) is not None


def _without_delimiters(code: re.Match[str]) -> str:
    return code.group().translate(_AS_PLAIN_TEXT)
