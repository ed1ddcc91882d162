"""Splits a doc comment into its description and its tags."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.declarations.parsing.scanner import Scanner

_SYNONYMS: Final = {
    "arg": "param",
    "argument": "param",
    "const": "constant",
    "exception": "throws",
    "prop": "property",
    "return": "returns",
}
_TYPED: Final = frozenset(
    ["param", "property", "returns", "throws", "type", "this", "template", "typedef", "constant", "var"]
)
_DECORATION: Final = lazy_pattern(r"\A/\*+(?!/)|\*/\Z|^[ \t]*\*(?!/\Z)", re.MULTILINE)
_CODE_OR_TAG: Final = lazy_pattern(
    r"```.*?```|`[^`\n]*`|(^[ \t]*|(?<=\s))@([A-Za-z]+)(?![\w/-])", re.S | re.M
)
_SPACE: Final = lazy_pattern(r"\s*")
_NAME: Final = lazy_pattern(r"(\[\s*)?(\.\.\.)?((?:[\w$]|\[\]|[.-](?=[\w$]))+)")


_REMEMBERED: Final = 512  # comments. Each version of an edited file reads nearly the same ones again


class Tag:
    """Reads from the left: each `take` moves past what it returns."""

    def __init__(self, name: str, text: str, start: int) -> None:
        self.name = name  # synonyms have one name
        self.text = text  # all that follows the name
        self.start = start  # of the text, in the comment
        self.offset = 0
        self.type = ""  # what stands in braces
        self.type_start = start
        if name in _TYPED:
            self.take_type()

    def take_type(self) -> None:
        opening = self._next()
        if self.text.startswith("{", opening) and not self.text.startswith("{@", opening):
            self.offset = Scanner(self.text, opening).group_end()
            self.type = self.text[opening + 1 : self.offset - 1]
            self.type_start = self.start + opening + 1
            if self.type == "[type]":  # what an editor's snippet leaves to be filled in
                self.type = "*"

    def take_subject(self) -> Subject | None:
        match = _NAME.match(self.text, self._next())
        if match is None:
            return None
        subject = Subject(match.group(3), self.start + match.start(3))
        subject.rest = match.group(2) is not None
        self.offset = match.end()
        if match.group(1) is not None:
            subject.optional = True
            self.offset = Scanner(self.text, match.start()).group_end()
            subject.default = self.text[match.end() : self.offset - 1].strip().removeprefix("=").strip()
        if not self.type:
            self.take_type()  # some write the type after the name
        return subject

    def take_comma(self) -> bool:
        found = self.text.startswith(",", self.offset)
        self.offset += found
        return found

    def description(self) -> str:
        text = self.text[self.offset :].strip()
        return text[1:].lstrip() if text.startswith(("- ", ": ")) else text

    def _next(self) -> int:
        match = _SPACE.match(self.text, self.offset)
        return self.offset if match is None else match.end()


class Subject:
    """The name that a tag is about: `name`, `[name]`, `[name=default]` or `...name`."""

    def __init__(self, name: str, start: int) -> None:
        self.name = name
        self.start = start
        self.optional = False
        self.rest = False
        self.default = ""


@lru_cache(maxsize=_REMEMBERED)
def without_stars(comment: str) -> str:
    """With spaces in their place, so that offsets stay as they are."""
    return _DECORATION.sub(lambda match: " " * len(match.group()), comment)


def split(text: str) -> tuple[str, list[Tag]]:
    """Any tag can start a line. Within one, an `@` is more often prose, so only typed tags count."""
    marks = _marks(text)
    ends = [start for _, start, _ in marks] + [len(text)]
    tags = [Tag(name, text[start : ends[number + 1]], start) for number, (name, _, start) in enumerate(marks)]
    return text[: ends[0]], tags


@lru_cache(maxsize=_REMEMBERED)
def _marks(text: str) -> list[tuple[str, int, int]]:
    """Each tag's name, and where that starts and ends."""
    marks: list[tuple[str, int, int]] = []
    for match in _CODE_OR_TAG.finditer(text):
        if match.group(2) is not None:
            name = _SYNONYMS.get(match.group(2), match.group(2))
            if name in _TYPED or match.start() == 0 or text[match.start() - 1] == "\n":
                marks.append((name, match.start(), match.end()))
    return marks
