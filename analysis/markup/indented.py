"""Reads Pug, Haml and Slim, where an element is a line and its content is indented below it."""

from __future__ import annotations

import re
from typing import Final

from analysis.markup.page import Page, Script

_ELEMENT: Final = re.compile(r"%?([\w-]*+)((?:[.#][\w-]++)*+)")
_ID: Final = re.compile(r"#([\w-]+)")
_ATTRIBUTE: Final = re.compile(r"""\b(id|name|type|src)\s*(?:=>?|:)\s*(?:(["'`])(.*?)\2(?!\s*\+)|(.+))""")
_FILTERS: Final = (":javascript", "javascript:")  # Haml's and Slim's inline scripts


def read_indented(path: str, text: str) -> Page:
    page = Page(path, text)
    page.is_template = True
    script: Script | None = None
    depth = 0
    for line in text.splitlines():
        content = line.lstrip()
        indent = len(line) - len(content)
        if script is not None and (indent > depth or not content):
            script.text += content.removeprefix("|") + "\n"
            script.source = script.source or _source_below(script, content)
        else:
            script, depth = _add_line(page, content), indent
    return page


def _add_line(page: Page, content: str) -> Script | None:
    element = _ELEMENT.match("script" if content.startswith(_FILTERS) else content.removeprefix("<"))
    if element is None:
        return None
    attributes = _attributes(content)
    for name in _ID.findall(element.group(2)):
        attributes["id"] = name
    script = page.add_element(element.group(1), attributes)
    if script is not None and not script.source:
        script.text = content[element.end() :] + "\n"  # as in `script var user = !{json}`
    return script


def _source_below(script: Script, content: str) -> str:
    """The attributes of `script(` may go on for several lines."""
    is_in_brackets = script.text.startswith("(") and ")" not in script.text.removesuffix(content + "\n")
    return _attributes(content).get("src", "") if is_in_brackets else ""


def _attributes(content: str) -> dict[str, str]:
    return {name: quoted or computed for name, _, quoted, computed in _ATTRIBUTE.findall(content)}
