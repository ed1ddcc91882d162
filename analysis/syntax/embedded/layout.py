"""Where a page or a component has code, and what else its markup says of that code's names."""

from __future__ import annotations

from analysis.markup.page import Page, Script
from analysis.markup.tokens import Token


class Layout:
    def __init__(self, page: Page) -> None:
        self.page = page
        self.scripts: list[Script] = []  # the inline ones that could be read
        self.pieces: list[Token] = []  # handlers, and the expressions of a template
        self.checked: list[Token] = []  # the code that gets diagnostics
        self.unread: list[Token] = list(page.unread)
        self.refusals: list[tuple[int, str]] = []  # where a script could not be read, and why
        self.shorthands = dict(page.shorthands)
        # Other spellings of a variable: the `count` in Svelte's `$count`, and Vue's `<my-card>` for `MyCard`.
        self.spellings: dict[str, list[Token]] = {}
        self.props: set[str] = set()  # the variables that a Svelte component's users set by name

    @property
    def has_unread_scripts(self) -> bool:
        return len(self.scripts) < len([each for each in self.page.scripts if not each.source])

    def script_at(self, offset: int) -> Script | None:
        return next((each for each in self.scripts if each.start <= offset <= each.end), None)

    def has_code_at(self, offset: int) -> bool:
        return self.script_at(offset) is not None or covers(self.pieces, offset)


def covers(spans: list[Token], offset: int) -> bool:
    return any(each.start <= offset <= each.end for each in spans)
