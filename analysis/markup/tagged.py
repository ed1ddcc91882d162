"""Reads HTML, and the templates that are HTML with a server's code in it: EJS, Handlebars, PHP, Jinja."""

from __future__ import annotations

import re
from html.parser import HTMLParser
from typing import Final

from analysis.markup.page import Page, Script

# In `src="<?= asset("app.js") ?>"`, the inner quotes and the `>` are the server's, and end nothing.
_SERVER_CODE: Final = re.compile(r"<[%?][^<\n]{0,300}?[%?]>|\{[{%][^{\n]{0,300}?[}%]\}")
_AS_PLAIN_TEXT: Final = str.maketrans("\"'<>", "    ")


class _Reader(HTMLParser):
    def __init__(self, page: Page) -> None:
        super().__init__()
        self._page = page
        self._script: Script | None = None

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._script = self._page.add_element(tag, {name: value or "" for name, value in attrs})

    def handle_endtag(self, tag: str) -> None:
        self._script = None

    def handle_data(self, data: str) -> None:
        if self._script is not None:
            self._script.text += data

    def finish(self) -> None:
        """Takes a script that is still to be closed. `close` would search the rest again at each `<`."""
        self.handle_data(self.rawdata)


def read_tagged(path: str, text: str) -> Page:
    page = Page(path, text)
    reader = _Reader(page)
    plain = _SERVER_CODE.sub(_as_plain_text, text) if page.is_template else text
    reader.feed(plain.replace("<![", "<!-"))  # a browser skips any such section; this parser raises for some
    reader.finish()
    return page


def _as_plain_text(code: re.Match[str]) -> str:
    return code.group().translate(_AS_PLAIN_TEXT)
