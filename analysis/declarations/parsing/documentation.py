"""Turns a doc comment into Markdown for hovers and completion."""

from __future__ import annotations

import re
import textwrap
from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.declarations.parsing.tags import Tag, split

_MARGIN: Final = lazy_pattern(r"^[ \t]*\*(?: |$|(?=[^*]))", re.MULTILINE)
_FENCE: Final = lazy_pattern(r" {0,3}(`{3,}(?=[^`]*$)|~{3,})(.*)")
_LINK: Final = lazy_pattern(r"\{@(?:link|linkcode|linkplain)\s+([^\s|{}]+)[\s|]*([^{}]*)\}")
_ESCAPE_CODE_OR_MARKUP: Final = lazy_pattern(r"\\.|(?<!`)(`+)(?!`).*?(?<!`)\1(?!`)|`+|<|!(?=\[)")
_CAPTION: Final = lazy_pattern(r"\s*<caption>(.*?)</caption>")
# These state types, which a hover already shows, or are meant for other tools.
_HIDDEN: Final = frozenset(["callback", "import", "overload", "template", "this", "type", "typedef"])
_PROSE: Final = frozenset(["classdesc", "desc", "description", "remarks", "summary"])


def render(comment: str) -> str:
    """Takes the comment with or without its `/** */`. HTML in it stays text."""
    description, tags = split(_content(comment))
    paragraphs = [_prose(description)] + [_tag(tag) for tag in tags if tag.name not in _HIDDEN]
    return "\n\n".join(paragraph for paragraph in paragraphs if paragraph)


def _content(comment: str) -> str:
    text = comment.replace("\r\n", "\n").replace("\r", "\n")
    if text.startswith("/*"):
        text = _MARGIN.sub("", text.removesuffix("*/")[1:].lstrip("*").rstrip("*"))
    first, _, rest = text.partition("\n")
    return f"{first.strip()}\n{textwrap.dedent(rest)}"


def _tag(tag: Tag) -> str:
    if tag.name == "example":
        return _example(tag.text)
    if tag.name in _PROSE:
        return _prose(tag.description())
    subject = tag.take_subject() if tag.name in ("param", "property") else None
    heading = f"*@{tag.name}*"
    if subject is not None:
        heading += f" `{subject.name}`"
    elif tag.name == "throws" and tag.type:
        heading += " " + _prose(f"`{' '.join(tag.type.split())}`")
    text = _prose(tag.description())
    if not text:
        return "" if tag.name in ("param", "property", "returns") else heading
    return f"{heading}\n{text}" if _FENCE.match(text.partition("\n")[0]) else f"{heading} — {text}"


def _example(text: str) -> str:
    heading = "*@example*"
    caption = _CAPTION.match(text)
    if caption is not None:
        heading += " — " + _inline(caption.group(1))
        text = text[caption.end() :]
    if "```" in text:
        return f"{heading}\n{_prose(text)}"
    code = textwrap.dedent(text).strip("\n").rstrip()
    return f"{heading}\n```js\n{code}\n```" if code else ""


def _prose(text: str) -> str:
    lines: list[str] = []
    fence = ""
    for line in text.strip().split("\n"):
        match = _FENCE.fullmatch(line)
        if match is None:
            lines.append(line if fence else _inline(line))
            continue
        if not fence:
            fence = match.group(1)
        elif match.group(1).startswith(fence) and not match.group(2).strip():
            fence = ""
        lines.append(line.lstrip())  # out of any list, whose end would close it unseen
    return "\n".join(lines + [fence] if fence else lines)


def _inline(line: str) -> str:
    return _ESCAPE_CODE_OR_MARKUP.sub(_escape, _LINK.sub(_link, line))


def _escape(match: re.Match[str]) -> str:
    """HTML and images become text. So does an unpaired backtick, which could pair with a later line's."""
    found = match.group()
    if found.startswith("\\") or match.group(1) is not None:
        return found
    return "&lt;" if found == "<" else "".join("\\" + character for character in found)


def _link(match: re.Match[str]) -> str:
    target, label = match.group(1), match.group(2).strip()
    if target.startswith(("http://", "https://")):
        return f"[{label or target}]({target})"
    return label or f"`{target}`"
