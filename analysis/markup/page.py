"""A page, a server's template for one, or a component, as plain data."""

from __future__ import annotations

import re
from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.markup.code import Code, Shorthand
from analysis.markup.tokens import Tag, Token

HTML: Final[str] = "html"
VUE: Final[str] = "vue"
SVELTE: Final[str] = "svelte"

_JAVASCRIPT_TYPE: Final = lazy_pattern(
    r"|module|(?!.*(?:template|tmpl)).*(?:javascript|ecmascript|jscript|babel|jsx).*", re.I
)
_REMOTE: Final = lazy_pattern(r"\s*(?:https?:)?//", re.I)
_FILE_NAME: Final = lazy_pattern(r"(?<![\w@./-])[\w@./-]+\.[cm]?[jt]sx?\b")
_NAMED: Final = ("form", "img", "iframe", "embed", "object")  # their `name` is a global too


class Script:
    """A `<script>` element that is run."""

    def __init__(self, source: str, is_module: bool) -> None:
        self.source = source  # its `src`, which may hold a template's syntax; empty if it is inline
        self.is_module = is_module
        self.is_deferred = is_module  # it runs once the whole page is there
        self.is_compiled = False  # in the browser, as `text/babel` is
        self.is_instance = False  # a component's template sees its variables
        self.language = ""  # its `lang`, unless that is JavaScript
        self.text = ""
        self.tag_start = 0
        self.start = 0  # of its text

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    @property
    def is_remote(self) -> bool:
        return _REMOTE.match(self.source) is not None

    def file_name(self) -> str:
        """The path in its `src`, also in `{% static 'js/app.js' %}`. Empty if it names no script file."""
        names: list[str] = _FILE_NAME.findall(self.source)
        return names[-1] if names else ""


class Element:
    """One that has an id. It spans that."""

    def __init__(self, tag: str, start: int, end: int) -> None:
        self.tag = tag
        self.start = start
        self.end = end
        self.is_svg = False
        self.is_certain = True  # not so in a `<template>`, or in what a framework or a server renders


class Page:
    def __init__(self, path: str, text: str, dialect: str = HTML) -> None:
        self.path = path
        self.text = text  # with the entities in its handlers decoded, and every offset as it was
        self.dialect = dialect
        self.scripts: list[Script] = []
        self.ids: set[str] = set()  # with the names that are globals too
        self.elements: dict[str, list[Element]] = {}  # by id
        self.is_template = False  # a server completes it, and may join it with a layout or other templates
        self.is_partial = False  # it has no head or body, so it is likely to be put into another page
        self.code: list[Code] = []
        self.shorthands: dict[int, Shorthand] = {}  # by where the name starts
        self.attributes: dict[str, int] = {}  # where each name is first given to a component, in camel case
        self.unread: list[Token] = []  # what may use the scripts' names, in a way that is not followed

    def add_element(self, tag: str, attributes: dict[str, str]) -> Script | None:
        """Returns the script that the element starts, unless it holds data or a client's template."""
        if attributes.get("id"):
            self.ids.add(attributes["id"])
        if attributes.get("name") and tag in _NAMED:
            self.ids.add(attributes["name"])
        kind = attributes.get("type", "").strip().lower()
        if tag != "script" or not _JAVASCRIPT_TYPE.fullmatch(kind):
            return None
        script = Script(attributes.get("src", ""), kind == "module")
        script.is_compiled = "babel" in kind or "jsx" in kind
        is_late = script.source != "" and ("defer" in attributes or "async" in attributes)
        script.is_deferred = script.is_module or script.is_compiled or is_late
        language = (
            attributes.get("lang", "") if self.dialect != HTML else attributes.get("language", "")
        ).lower()
        script.language = "" if language.startswith(("js", "javascript", "babel")) else language
        self.scripts.append(script)
        return script

    def add_tag(self, tag: Tag) -> Script | None:
        """The same, for markup whose offsets are kept."""
        attributes = {each.name.lower(): each.value or "" for each in tag.attributes[::-1]}
        return self.add_element(tag.name.lower(), attributes)

    def note_id(self, tag: Tag, is_svg: bool, is_certain: bool) -> None:
        attribute = tag.find("id")
        if attribute is not None and attribute.value and not attribute.interpolations:
            name = tag.name if is_svg or self.dialect != HTML else tag.name.lower()
            element = Element(name, attribute.start, attribute.end)
            element.is_svg, element.is_certain = is_svg, is_certain
            self.elements.setdefault(attribute.value, []).append(element)

    def add_script(self, tag: Tag, content: Token) -> Script | None:
        script = self.add_tag(tag)
        if script is not None:
            script.tag_start, script.start = tag.start, content.start
            script.text = "" if script.source else self.text[content.start : content.end]
        return script
