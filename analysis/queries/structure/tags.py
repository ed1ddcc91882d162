"""The two names of a JSX element, which an editor changes together."""

from __future__ import annotations

from typing import Final

from analysis.base.answers import Span
from analysis.base.patterns import lazy_pattern
from analysis.syntax import tree
from analysis.syntax.walk import path_to

TAG_NAME: Final = r"""[^\s<>/{}="']*"""  # editors read it too
_OPENING: Final = lazy_pattern(rf"<\s*({TAG_NAME})")
_CLOSING: Final = lazy_pattern(rf"<\s*/\s*({TAG_NAME})\s*>")


def linked_tags(path: str, program: tree.Program, offset: int) -> list[Span]:
    """Empty unless the offset is on a name, and the other tag has the same."""
    text = program.text
    for node in path_to(program, offset)[::-1]:
        names = tag_names(text, node) if isinstance(node, tree.JsxElement) else []
        if any(start <= offset <= end for start, end in names):
            is_pair = len(names) == 2 and len({text[start:end] for start, end in names}) == 1
            return [Span(path, start, end) for start, end in names] if is_pair else []
    return []


def tag_names(text: str, element: tree.JsxElement) -> list[tuple[int, int]]:
    """Those of a fragment are empty."""
    opening = _OPENING.match(text, element.start, element.opening_end)
    last = text.rfind("<", element.opening_end, element.end)
    closing = None if last < 0 else _CLOSING.fullmatch(text, last, element.end)
    if element.children and element.children[-1].end == element.end:  # the tag is a child's
        closing = None
    return [tag.span(1) for tag in (opening, closing) if tag is not None]
