"""A page, or a server's template for one, as plain data."""

from __future__ import annotations

import re
from typing import Final

_JAVASCRIPT_TYPE: Final = re.compile(r"|module|.*(?:javascript|ecmascript|jscript|babel|jsx).*", re.I)
_REMOTE: Final = re.compile(r"\s*(?:https?:)?//", re.I)
_FILE_NAME: Final = re.compile(r"(?<![\w@./-])[\w@./-]+\.[cm]?[jt]sx?\b")
_PLACEHOLDER: Final = re.compile(r"\{[{%]|<[%?]|[#$!]\{")


class Script:
    """A `<script>` element that a browser runs."""

    def __init__(self, source: str, is_module: bool) -> None:
        self.source = source  # its `src`, which may hold a template's syntax; empty if it is inline
        self.is_module = is_module
        self.text = ""

    @property
    def is_remote(self) -> bool:
        return _REMOTE.match(self.source) is not None

    def file_name(self) -> str:
        """The path in its `src`, also in `{% static 'js/app.js' %}`. Empty if it names no script file."""
        names: list[str] = _FILE_NAME.findall(self.source)
        return names[-1] if names else ""


class Page:
    def __init__(self, path: str, text: str) -> None:
        self.path = path
        self.scripts: list[Script] = []
        self.ids: set[str] = set()  # with the `name` of a form, an image or a frame, which is a global too
        # A server completes it, and may join it with a layout or with other templates.
        self.is_template = not path.endswith((".html", ".htm")) or _PLACEHOLDER.search(text) is not None

    def add_element(self, tag: str, attributes: dict[str, str]) -> Script | None:
        """Returns the script that the element starts, unless it holds data or a client's template."""
        if attributes.get("id"):
            self.ids.add(attributes["id"])
        if attributes.get("name") and tag in ("form", "img", "iframe", "embed", "object"):
            self.ids.add(attributes["name"])
        kind = attributes.get("type", "").strip()
        if tag != "script" or not _JAVASCRIPT_TYPE.fullmatch(kind):
            return None
        self.scripts.append(Script(attributes.get("src", ""), kind.lower() == "module"))
        return self.scripts[-1]
