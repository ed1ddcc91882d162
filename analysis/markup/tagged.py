"""Reads HTML, and the templates that are HTML with a server's code in it: EJS, Handlebars, PHP, Jinja."""

from __future__ import annotations

import html
import re
from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.markup.code import HANDLER, Code
from analysis.markup.page import Page
from analysis.markup.placeholders import as_plain_text, has_placeholders, placeholders_in
from analysis.markup.tokens import Tag, Token, Tokenizer

_RAW_TEXT: Final = ("style", "textarea", "title", "xmp", "noscript")
_EXPORTS_DEFAULT: Final = lazy_pattern(r"(?m)^\s*export default\b")
_WHOLE_PAGE: Final = lazy_pattern(r"<(?:!doctype|html|head|body|title)\b", re.I)
_HANDLER: Final = lazy_pattern(r"on[a-z]{3,}", re.I)
_SCRIPT_ADDRESS: Final = lazy_pattern(r"\s*javascript:", re.I)
_ENTITIES: Final = lazy_pattern(r"(?:&(?:amp|lt|gt|quot|apos|#\d{1,3}|#x[\da-fA-F]{1,2});)+=*")


def read_tagged(path: str, text: str) -> Page:
    page = Page(path, text)
    tokenizer = Tokenizer(as_plain_text(text), "")
    not_markup: list[Token] = []
    depths = {"svg": 0, "template": 0}
    while isinstance(tag := tokenizer.next(), Tag):
        name = tag.name.lower()
        if tag.is_closing:
            if depths.get(name):
                depths[name] -= 1
            continue
        page.note_id(tag, name == "svg" or depths["svg"] > 0, is_certain=depths["template"] == 0)
        page.code += _handlers(tag)
        if name == "script" and not (tag.is_self_closing and tag.find("src") is not None):
            not_markup.append(tokenizer.script_text(tag))
            if depths["template"] == 0:
                page.add_script(tag, not_markup[-1])
            continue
        page.add_tag(tag)
        if name in depths and not tag.is_self_closing and tokenizer.is_closed_later(tag):
            depths[name] += 1
        elif name in _RAW_TEXT and (content := tokenizer.raw_text(tag)) is not None and name == "style":
            not_markup.append(content)
    page.is_partial = _WHOLE_PAGE.search(text) is None
    for script in page.scripts if page.is_partial else []:  # a component of Svelte 2, Ractive or Riot
        script.is_module = script.is_module or _EXPORTS_DEFAULT.search(script.text) is not None
    page.is_template = _is_template(page, not_markup)
    _decode_handlers(page)
    return page


def _handlers(tag: Tag) -> list[Code]:
    found: list[Code] = []
    for attribute in tag.attributes:
        address = _SCRIPT_ADDRESS.match(attribute.value or "") if attribute.name.lower() == "href" else None
        if address is not None or (attribute.value is not None and _HANDLER.fullmatch(attribute.name)):
            found.append(
                Code(HANDLER, attribute.start + (0 if address is None else address.end()), attribute.end)
            )
    return found


def _is_template(page: Page, not_markup: list[Token]) -> bool:
    """A script's own `${name}` is no sign of one."""
    starts = [0] + [each.end for each in not_markup]
    ends = [each.start for each in not_markup] + [len(page.text)]
    return (
        not page.path.lower().endswith((".html", ".htm"))
        or any(has_placeholders(page.text[start : ends[index]]) for index, start in enumerate(starts))
        or any(placeholders_in(script.text, script.is_compiled) for script in page.scripts)
    )


def _decode_handlers(page: Page) -> None:
    pieces: list[str] = []
    position = 0
    for code in page.code:
        if page.text.find("&", code.start, code.end) >= 0:
            pieces.append(page.text[position : code.start])
            pieces.append(_ENTITIES.sub(_decoded, page.text[code.start : code.end]))
            position = code.end
    page.text = "".join([*pieces, page.text[position:]])


def _decoded(match: re.Match[str]) -> str:
    """`=&gt;` and `&gt;=` must each stay in one piece."""
    return html.unescape(match.group()).ljust(len(match.group()))
