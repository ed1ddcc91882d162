"""The code that stands in markup, outside the scripts: handlers, and a component's template."""

from __future__ import annotations

import re
from collections import Counter
from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.markup.tokens import Tag

VALUE: Final = "value"  # an expression: `{{ total }}`, `:items="list"`
HANDLER: Final = "handler"  # statements: `onclick="save()"`
BOUND: Final = "bound"  # a place that the framework also writes: `v-model="name"`, `bind:value={name}`
CONSTANT: Final = "constant"  # a declaration: Svelte's `{@const area = w * h}`
SNIPPET: Final = "snippet"  # the name that Svelte's `{#snippet row()}` declares
TAG: Final = "tag"  # a name that counts only if a script declares it: `<Card>`, `ref="input"`

_VOID: Final = frozenset(
    [
        "area",
        "base",
        "br",
        "col",
        "embed",
        "hr",
        "img",
        "input",
        "link",
        "meta",
        "param",
        "source",
        "track",
        "wbr",
    ]
)
_DEEPEST: Final = 200  # sections; looking up a name costs a step for each
_HYPHEN: Final = lazy_pattern(r"-(\w)")


class Code:
    def __init__(self, role: str, start: int, end: int) -> None:
        self.role = role
        self.start = start
        self.end = end


class Section(Code):
    """A part of a template with variables of its own: a loop, a slot, a branch."""

    def __init__(self, start: int, parameters: Code | None = None, source: Code | None = None) -> None:
        super().__init__("", start, start)
        self.parameters = parameters  # written as a function's are, without the parentheses
        self.source = source  # what a loop goes through; the first parameter takes its items
        self.more: list[Code] = []  # further lists of parameters
        self.items: list[Code] = []


class Shorthand:
    """A name that is written once for two things. To rename the variable, both must be spelt out."""

    def __init__(self, lead: int, prefix: str, suffix: str) -> None:
        self.lead = lead  # how many characters before the name are replaced with it
        self.prefix = prefix
        self.suffix = suffix


class Nesting:
    """The elements and blocks that are open, so that each piece of code lands in its section."""

    def __init__(self, items: list[Code]) -> None:
        self._items = items
        self._names: list[str] = []
        self._counts: Counter[str] = Counter()
        self._sections: list[tuple[int, Section]] = []  # each with how many names were open outside it

    def is_open(self, name: str) -> bool:
        return self._counts[name] > 0

    def is_at_top(self) -> bool:
        return not self._names

    def add(self, code: Code) -> None:
        (self._sections[-1][1].items if self._sections else self._items).append(code)

    def open(self, name: str, sections: list[Section]) -> None:
        for section in sections if len(self._sections) < _DEEPEST else []:
            self.add(section)
            self._sections.append((len(self._names), section))
        self._names.append(name)
        self._counts[name] += 1

    def close(self, name: str, end: int) -> None:
        """With all that was left open inside it."""
        is_done = not self.is_open(name)
        while not is_done:
            is_done = self._close_last(end) == name

    def close_if_empty(self, tag: Tag) -> None:
        if tag.is_self_closing or tag.name in _VOID:
            self.close(tag.name, tag.end)

    def close_all(self, end: int) -> None:
        while self._names:
            self._close_last(end)

    def _close_last(self, end: int) -> str:
        name = self._names.pop()
        self._counts[name] -= 1
        while self._sections and self._sections[-1][0] == len(self._names):
            self._sections.pop()[1].end = end
        return name


def camel_case(name: str) -> str:
    return _HYPHEN.sub(_capital, name)


def _capital(match: re.Match[str]) -> str:
    return match[1].upper()
