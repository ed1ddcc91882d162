"""Reads a Vue component: its scripts, and the expressions of its template."""

from __future__ import annotations

import re
from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.markup.code import BOUND, HANDLER, TAG, VALUE, Code, Nesting, Section, Shorthand, camel_case
from analysis.markup.page import VUE, Page
from analysis.markup.tokens import Attribute, Tag, Token, Tokenizer

_LOOP: Final = lazy_pattern(r"\s*+\(?(.*?)\)?\s+(?:in|of)\s(.*)", re.S)
_DIRECTIVE: Final = lazy_pattern(r"(v-[\w-]+:?|[:@#])(\[[^\]]*\]|[^.]*)(.*)", re.S)
_SLOTS: Final = ("v-slot", "#", "slot-scope")
_BUILT_IN: Final = lazy_pattern(r"v-(?:if|else|else-if|show|text|html|bind|on|model|once|memo|cloak|pre):?")
_IN_STYLE: Final = lazy_pattern(r"""v-bind\(\s*+(?:'([^'\n]*+)'|"([^"\n]*+)"|([\w$.]++))\s*+\)""")
_NAME: Final = lazy_pattern(r"[\w$]+")


def read_vue(path: str, text: str) -> Page:
    return _Reader(path, text).read()


class _Reader:
    def __init__(self, path: str, text: str) -> None:
        self._page = Page(path, text, VUE)
        self._tokenizer = Tokenizer(text, "{{")
        self._nesting = Nesting(self._page.code)

    def read(self) -> Page:
        nesting, text = self._nesting, self._page.text
        while (token := self._tokenizer.next()) is not None:
            if not isinstance(token, Tag):
                if not nesting.is_at_top():
                    nesting.add(Code(VALUE, token.start, token.end))
            elif token.is_closing:
                self._note_component(token)
                nesting.close(token.name, token.end)
            elif nesting.is_at_top() or (
                token.name in ("script", "style") and text[token.start - 1] in "\r\n"
            ):
                nesting.close_all(token.start)
                self._block(token)
            else:
                self._element(token)
        nesting.close_all(len(text))
        return self._page

    def _block(self, tag: Tag) -> None:
        """One of the file's top level. A custom one, such as `<docs>`, may hold any text."""
        page = self._page
        if tag.is_self_closing:
            page.add_script(tag, Token(tag.end, tag.end))
        elif tag.name == "script":
            script = page.add_script(tag, self._tokenizer.script_text(tag))
            if script is not None:
                script.is_module, script.is_instance = True, tag.find("setup") is not None
        elif tag.name == "template" and tag.value_of("lang") in ("", "html"):
            self._nesting.open(tag.name, [])
        elif (content := self._tokenizer.raw_text(tag)) is not None:
            if tag.name == "template":
                page.unread.append(content)
            for match in (
                _IN_STYLE.finditer(page.text, content.start, content.end) if tag.name == "style" else []
            ):
                start, end = match.span(match.lastindex or 0)
                page.code.append(Code(VALUE, start, end))

    def _element(self, tag: Tag) -> None:
        nesting = self._nesting
        if tag.name == "script" or tag.find("v-pre") is not None:
            if not tag.is_self_closing:
                self._tokenizer.raw_text(tag)
            nesting.open(tag.name, [])
        else:
            self._page.note_id(tag, tag.name == "svg" or nesting.is_open("svg"), is_certain=False)
            nesting.open(tag.name, _sections(tag))
            self._note_component(tag)
            for attribute in tag.attributes:
                self._attribute(tag, attribute)
        nesting.close_if_empty(tag)

    def _note_component(self, tag: Tag) -> None:
        if _is_component(tag) and not self._nesting.is_at_top():
            self._nesting.add(Code(TAG, tag.name_start, tag.name_start + len(tag.name)))

    def _attribute(self, tag: Tag, attribute: Attribute) -> None:
        page, directive = self._page, _DIRECTIVE.fullmatch(attribute.name)
        name = attribute.name if directive is None else directive[2]
        if _is_component(tag):
            page.attributes.setdefault(camel_case(name), attribute.name_start)
        if directive is None:
            if name == "ref" and _NAME.fullmatch(attribute.value or ""):
                self._nesting.add(Code(TAG, attribute.start, attribute.end))
            return
        kind, start = directive[1].removesuffix(":") or ":", attribute.name_start + directive.start(2)
        if kind == "v-for" or kind in _SLOTS:
            return
        if kind.startswith("v-") and not _BUILT_IN.fullmatch(kind):
            page.attributes.setdefault(camel_case(kind), attribute.name_start)  # `v-focus` is `vFocus`
        if name.startswith("["):
            self._nesting.add(Code(VALUE, start + 1, start + len(name) - 1))
        if attribute.value is not None:
            is_handler = kind == "@" or (kind == "v-on" and name != "")
            role = HANDLER if is_handler else BOUND if kind == "v-model" or ".sync" in directive[3] else VALUE
            self._nesting.add(Code(role, attribute.start, attribute.end))
        elif kind in (":", "v-bind") and _NAME.fullmatch(name) and not directive[3]:
            self._nesting.add(Code(VALUE, start, start + len(name)))
            page.shorthands[start] = Shorthand(0, f'{name}="', '"')
        elif kind in (":", "v-bind"):
            page.unread.append(Token(start, start + len(name)))


def _is_component(tag: Tag) -> bool:
    return tag.name[0].isupper() or "-" in tag.name or tag.name == "component"


def _sections(tag: Tag) -> list[Section]:
    sections: list[Section] = []
    for attribute in tag.attributes:
        start = attribute.start
        loop = _LOOP.fullmatch(attribute.value or "") if attribute.name == "v-for" else None
        if loop is not None:
            parameters = Code(VALUE, start + loop.start(1), start + loop.end(1))
            sections.insert(
                0, Section(tag.start, parameters, Code(VALUE, start + loop.start(2), attribute.end))
            )
        elif attribute.value and attribute.name.startswith(_SLOTS):
            sections.append(Section(tag.start, Code(VALUE, start, attribute.end)))
    if len(sections) > 1:  # the inner one can't span the outer one's code, so they are one
        sections[0].more = [each.parameters for each in sections[1:] if each.parameters is not None]
    return sections[:1]
