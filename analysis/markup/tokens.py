"""Splits markup into tags and interpolations, as HTML's tokenizer does but for what is half typed.

There a browser lets an open quote, comment or `<style>` swallow the rest of the file. Here each ends before
the next script.
"""

from __future__ import annotations

import re
from bisect import bisect_right
from typing import Final

from analysis.base.patterns import lazy_pattern

_TAG: Final = r"<!--|</?[A-Za-z][^\s/<>]*+"
_STARTS: Final = {
    "": lazy_pattern(_TAG),
    "{{": lazy_pattern(_TAG + r"|\{\{"),
    "{": lazy_pattern(_TAG + r"|\{"),
}
_SCRIPT_LINE: Final = lazy_pattern(r"(?<![^\r\n])[ \t]*+<script[\s>]", re.I)
_GAP: Final = lazy_pattern(r"[\s/]*+")
_NAME: Final = lazy_pattern(r"[^\s/<>][^\s/<>=]*+")
_EQUALS: Final = lazy_pattern(r"\s*+=\s*+")
_UNQUOTED: Final = lazy_pattern(r"[^\s<>]*+")
_QUOTE_OR_BRACE: Final = lazy_pattern(r"""["'{]""")
_REST_OF_LINE: Final = lazy_pattern(r"[^\r\n<]*+")
# Braces, and what may hold one that does not count: strings, comments and regular expressions.
_IN_CODE: Final = lazy_pattern(
    r"""[{}`]|"(?:[^"\\\n]|\\.)*+"|'(?:[^'\\\n]|\\.)*+'|/\*.{0,2000}?\*/|//[^\n]*+"""
    r"|[(,=]\s*+/(?:[^/\\\n]|\\.)++/",
    re.S,
)
_IN_TEMPLATE_STRING: Final = lazy_pattern(r"\\.|\$\{|`", re.S)
_MOST_UNCLOSED: Final = 30  # braces; each costs a search of all that follows


class Token:
    def __init__(self, start: int, end: int) -> None:
        self.start = start
        self.end = end


class Interpolation(Token):
    """What stands inside `{{ }}` in Vue, or inside `{ }` in Svelte."""


class Attribute(Token):
    """It spans its value, without any quotes."""

    def __init__(self, name: str, name_start: int) -> None:
        super().__init__(name_start + len(name), name_start + len(name))
        self.name = name  # empty in Svelte's `{value}`
        self.name_start = name_start
        self.value: str | None = None
        self.interpolations: list[Interpolation] = []


class Tag(Token):
    def __init__(self, start: int, end: int, name: str, is_closing: bool) -> None:
        super().__init__(start, end)
        self.name = name
        self.name_start = end - len(name)
        self.is_closing = is_closing
        self.is_self_closing = False
        self.attributes: list[Attribute] = []

    def find(self, name: str) -> Attribute | None:
        return next((each for each in self.attributes if each.name.lower() == name), None)

    def value_of(self, name: str) -> str:
        attribute = self.find(name)
        return "" if attribute is None else attribute.value or ""


class Tokenizer:
    """`opener` starts an interpolation: `{{`, `{`, or nothing."""

    def __init__(self, text: str, opener: str) -> None:
        self._text = text
        self._opener = opener
        self._position = 0
        self._scripts = [match.start() for match in _SCRIPT_LINE.finditer(text)]
        self._absent: set[str] = set()  # endings that the rest of the text lacks
        self._unclosed = 0

    def next(self) -> Token | None:
        while (match := _STARTS[self._opener].search(self._text, self._position)) is not None:
            self._position, found = match.end(), match.group()
            if found == "<!--":
                end = self._find("-->", match.start() + 2)
                self._position = max(end, self._position)
            elif found.startswith("<"):
                return self._tag(Tag(match.start(), match.end(), found.lstrip("</"), found[1] == "/"))
            elif self._unclosed < _MOST_UNCLOSED:
                return self._interpolation(match.end())
        return None

    def raw_text(self, tag: Tag) -> Token | None:
        """Passes over the content of an element that holds no markup. None if it is never closed."""
        end = self._find(f"</{re.escape(tag.name)}(?![\\w-])", tag.end)
        if end < 0:
            return None
        self._position = end
        return Token(tag.end, end)

    def script_text(self, tag: Tag) -> Token:
        """One that is still to be closed runs to the end."""
        found = self.raw_text(tag) or Token(tag.end, len(self._text))
        self._position = found.end
        return found

    def is_closed_later(self, tag: Tag) -> bool:
        return self._find(f"</{re.escape(tag.name)}", tag.end) >= 0

    def _find(self, pattern: str, start: int) -> int:
        match = None if pattern in self._absent else re.compile(pattern, re.I).search(self._text, start)
        if match is None:
            self._absent.add(pattern)
        return -1 if match is None else match.start()

    def _limit(self, start: int) -> int:
        index = bisect_right(self._scripts, start)
        return self._scripts[index] if index < len(self._scripts) else len(self._text)

    def _end_of(self, pattern: re.Pattern[str], start: int) -> int:
        match = pattern.match(self._text, start)
        return start if match is None else match.end()

    def _tag(self, tag: Tag) -> Tag:
        text = self._text
        while True:
            start = self._position = self._end_of(_GAP, self._position)
            if start == len(text) or text[start] in "<>":
                tag.is_self_closing = text.startswith("/>", start - 1)
                tag.end = self._position = start + int(text.startswith(">", start))
                return tag
            if self._opener == "{" and text[start] == "{":
                attribute = Attribute("", start)
                attribute.interpolations.append(self._interpolation(start + 1))
            else:
                self._position = self._end_of(_NAME, start)
                attribute = Attribute(text[start : self._position], start)
                if self._end_of(_EQUALS, self._position) > self._position:
                    self._value(attribute, self._end_of(_EQUALS, self._position))
            tag.attributes.append(attribute)

    def _value(self, attribute: Attribute, start: int) -> None:
        first = self._text[start : start + 1]
        if first == '"' or first == "'":
            attribute.start = start + 1
            attribute.end = self._closing_quote(attribute, first)
            self._position = attribute.end + int(self._text.startswith(first, attribute.end))
        elif first == "{" and self._opener == "{":
            attribute.interpolations.append(self._interpolation(start + 1))
            attribute.start, attribute.end = start, self._position
        else:
            attribute.start = start
            attribute.end = self._position = self._end_of(_UNQUOTED, start)
        attribute.value = self._text[attribute.start : attribute.end]

    def _closing_quote(self, attribute: Attribute, quote: str) -> int:
        """Or the end of the line, if there is none."""
        position, limit = attribute.start, self._limit(attribute.start)
        while (match := _QUOTE_OR_BRACE.search(self._text, position, limit)) is not None:
            position = match.end()
            if match.group() == quote:
                return match.start()
            if match.group() == "{" and self._opener == "{":
                attribute.interpolations.append(self._interpolation(position))
                position = self._position
        end = self._end_of(_REST_OF_LINE, attribute.start)
        attribute.interpolations = [each for each in attribute.interpolations if each.end <= end]
        return end

    def _interpolation(self, start: int) -> Interpolation:
        limit, end = self._limit(start), -1
        if self._unclosed < _MOST_UNCLOSED:
            end = (
                self._closing_brace(start, limit) if self._opener == "{" else self._closing_pair(start, limit)
            )
        if end < 0:
            self._unclosed += 1
            self._position = self._end_of(_REST_OF_LINE, start)
            return Interpolation(start, self._position)
        self._position = end + len(self._opener)
        return Interpolation(start, end)

    def _closing_pair(self, start: int, limit: int) -> int:
        end = self._text.find("}}", start, limit)
        return end if end >= 0 and self._text.find("{{", start, end) < 0 else -1

    def _closing_brace(self, start: int, limit: int) -> int:
        opened, position = ["{"], start + int(self._text.startswith("/", start))  # as in `{/if}`
        while opened:
            pattern = _IN_TEMPLATE_STRING if opened[-1] == "`" else _IN_CODE
            match = pattern.search(self._text, position, limit)
            if match is None:
                return -1
            position, found = match.end(), match.group()
            if found == "}" or (found == "`" and opened[-1] == "`"):
                opened.pop()
            elif found in ("{", "${", "`"):
                opened.append(found[-1])
        return position - 1
