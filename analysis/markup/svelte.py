"""Reads a Svelte component: its scripts, and the expressions and blocks of its markup."""

from __future__ import annotations

import re
from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.markup.code import BOUND, CONSTANT, SNIPPET, TAG, VALUE, Code, Nesting, Section, Shorthand
from analysis.markup.page import SVELTE, Page
from analysis.markup.tokens import Attribute, Tag, Token, Tokenizer

_KEYWORD: Final = lazy_pattern(r"\s*+(?:([#:/@](?:else\s+if|[a-z]+))\b|\.\.\.)?")
_EACH: Final = lazy_pattern(r"(.*?)\sas\s(.*?)(?:\((.*)\)\s*+)?", re.S)
_AWAIT: Final = lazy_pattern(r"(.*?)\s(?:then|catch)\b(.*)", re.S)
_SNIPPET: Final = lazy_pattern(r"\s*+([\w$]++)[^(]*+\((.*)\)\s*+", re.S)
_DIRECTIVE: Final = lazy_pattern(r"([a-z]+):([^|]*+).*", re.S)
_NAME: Final = lazy_pattern(r"[\w$]+")
_LONGEST_HEAD: Final = 2000  # characters of a block's head, which those patterns may search many times over
_USE_THEIR_NAME: Final = ("use", "transition", "in", "out", "animate")
_MAY_BE_SHORT: Final = ("bind", "class", "style")


def read_svelte(path: str, text: str) -> Page:
    return _Reader(path, text).read()


class _Reader:
    def __init__(self, path: str, text: str) -> None:
        self._page = Page(path, text, SVELTE)
        self._text = text
        self._tokenizer = Tokenizer(text, "{")
        self._nesting = Nesting(self._page.code)

    def read(self) -> Page:
        while (token := self._tokenizer.next()) is not None:
            if not isinstance(token, Tag):
                self._braces(token)
            elif token.is_closing:
                self._note_component(token)
                self._nesting.close(token.name, token.end)
            elif token.name == "script" and not token.is_self_closing:
                self._script(token)
            elif token.name != "style" or token.is_self_closing or self._tokenizer.raw_text(token) is None:
                self._element(token)
        self._nesting.close_all(len(self._text))
        return self._page

    def _script(self, tag: Tag) -> None:
        """One inside the markup is an element like any other, unless the markup above it is half typed."""
        nesting, content = self._nesting, self._tokenizer.script_text(tag)
        starts_line = self._text[tag.start - 1] in "\r\n" and not nesting.is_open("svelte:head")
        if nesting.is_at_top() or starts_line:
            nesting.close_all(tag.start)
            script = self._page.add_script(tag, content)
            if script is not None:
                is_shared = tag.find("module") is not None or tag.value_of("context") == "module"
                script.is_module, script.is_instance = True, not is_shared

    def _element(self, tag: Tag) -> None:
        nesting = self._nesting
        self._page.note_id(tag, tag.name == "svg" or nesting.is_open("svg"), is_certain=False)
        given = [_given_by(each) for each in tag.attributes if each.name.startswith("let:")]
        section = Section(tag.start)
        section.more = given
        nesting.open(tag.name, [section] if given else [])
        self._note_component(tag)
        for attribute in tag.attributes:
            self._attribute(tag, attribute)
        nesting.close_if_empty(tag)

    def _note_component(self, tag: Tag) -> None:
        if _is_component(tag):
            self._nesting.add(Code(TAG, tag.name_start, tag.name_start + len(tag.name)))

    def _attribute(self, tag: Tag, attribute: Attribute) -> None:
        page, directive = self._page, _DIRECTIVE.fullmatch(attribute.name)
        kind, name = ("", attribute.name) if directive is None else (directive[1], directive[2])
        start = attribute.name_start + (0 if directive is None else directive.start(2))
        role = BOUND if kind == "bind" else VALUE
        is_short = attribute.value is None and _NAME.fullmatch(name) is not None
        if is_short and (kind == "let" or kind in _MAY_BE_SHORT):
            page.shorthands[start] = Shorthand(0, name + "={", "}")
        if kind in _USE_THEIR_NAME or (is_short and kind in _MAY_BE_SHORT):
            self._nesting.add(Code(role, start, start + len(name)))
        for braces in [] if kind == "let" else attribute.interpolations:
            code = self._after_keyword(braces, role)[1]
            self._nesting.add(code)
            if not attribute.name and _NAME.fullmatch(self._text, braces.start, braces.end):
                name = self._text[braces.start : braces.end]
                page.shorthands[braces.start] = Shorthand(1, name + "={", "")
        if _is_component(tag) or tag.name in ("svelte:component", "svelte:self"):
            page.attributes.setdefault(name, attribute.name_start)

    def _after_keyword(self, braces: Token, role: str) -> tuple[str, Code]:
        match = _KEYWORD.match(self._text, braces.start, braces.end)
        assert match is not None
        start = match.end() if match.group().strip() else braces.start
        return " ".join((match[1] or "").split()), Code(role, start, braces.end)

    def _braces(self, braces: Token) -> None:
        nesting = self._nesting
        keyword, code = self._after_keyword(braces, VALUE)
        start = braces.start - 1
        if keyword.startswith("/"):
            nesting.close("#", start)
        elif keyword == "@const":
            nesting.add(Code(CONSTANT, code.start - len("const"), code.end))
        elif keyword.startswith(":"):
            nesting.close("#", start)
            nesting.open("#", [Section(start, code if keyword in (":then", ":catch") else None)])
            if keyword == ":else if":
                nesting.add(code)
        elif keyword.startswith("#"):
            self._block(keyword, start, code)
        else:
            nesting.add(code)

    def _block(self, keyword: str, start: int, code: Code) -> None:
        pattern = {"#each": _EACH, "#await": _AWAIT, "#snippet": _SNIPPET}.get(keyword)
        is_read = code.end - code.start <= _LONGEST_HEAD
        match = (
            None if pattern is None or not is_read else pattern.fullmatch(self._text, code.start, code.end)
        )
        if match is None:
            self._nesting.open("#", [Section(start)])
            self._nesting.add(code)
            return
        head, parameters = [Code(VALUE, match.start(group), match.end(group)) for group in (1, 2)]
        if keyword == "#each":
            self._nesting.open("#", [Section(start, parameters, head)])
            if match[3] is not None:
                self._nesting.add(Code(VALUE, match.start(3), match.end(3)))
        else:
            self._nesting.add(Code(SNIPPET, head.start, head.end) if keyword == "#snippet" else head)
            self._nesting.open("#", [Section(parameters.start, parameters)])


def _is_component(tag: Tag) -> bool:
    return tag.name[0].isupper() or "." in tag.name


def _given_by(attribute: Attribute) -> Code:
    """The variables of `let:item`, or of `let:item={{ id }}`."""
    for braces in attribute.interpolations:
        return Code(VALUE, braces.start, braces.end)
    return Code(VALUE, attribute.name_start + len("let:"), attribute.name_start + len(attribute.name))
