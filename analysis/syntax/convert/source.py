"""What conversion reads beside the parts: the text, its doc comments and its Flow types."""

from __future__ import annotations

import re
from typing import Final

from analysis.syntax import tree
from analysis.syntax.escapes import unescape
from analysis.syntax.parts import Part

_BLANKS: Final = re.compile(r"\s*")


class FlowTypes:
    """The types that were erased from a Flow file, by the offset at which their owner starts."""

    def __init__(self) -> None:
        self.of_target: dict[int, tree.Annotation] = {}  # a parameter, a variable or a field's name
        self.of_cast: dict[int, tree.Annotation] = {}  # the opening parenthesis
        self.of_result: dict[int, tree.Annotation] = {}  # the parameter list
        self.parameters: dict[int, list[str]] = {}  # the parameter list
        self.declarations: list[tree.Annotation] = []


class Source:
    def __init__(self, text: str, comments: list[Part], types: FlowTypes) -> None:
        self.text = text
        self.types = types
        self.comments = [tree.Comment(part.start, part.end, self.spelling(part)) for part in comments]
        self.docs = _docs_by_next_token(text, self.comments)
        self.faults: list[tree.SyntaxFault] = []
        self.is_es_module = False

    def spelling(self, part: Part) -> str:
        return self.text[part.start : part.end]

    def name(self, part: Part) -> tree.Name:
        return tree.Name(part.start, part.end, self.spelling(part))

    def string(self, part: Part) -> tree.Literal:
        """A string, or a template with no substitution, spanning its quotes."""
        return tree.Literal(part.start, part.end, "string", self.key(part).value)

    def key(self, part: Part) -> tree.Literal:
        """A written name, spanning what is inside any quotes."""
        start, end = part.start, part.end
        if part.kind != "string" and part.kind != "template_string":
            return tree.Literal(start, end, "string", self.text[start:end])
        if end - start > 1 and self.text[end - 1] == self.text[start]:  # a repair's quote has no width
            end -= 1
        start = min(start + 1, end)
        return tree.Literal(start, end, "string", unescape(self.text[start:end]))

    def fault(self, part: Part, message: str) -> None:
        self.faults.append(tree.SyntaxFault(part.start, part.end, message))


def document(value: tree.Expression | None, doc: tree.Comment | None) -> None:
    """Hand the doc of a statement or property to the function or class that is its whole value."""
    if doc is None:
        return
    while isinstance(value, tree.Assignment):
        value = value.value
    if isinstance(value, (tree.Function, tree.Class)) and value.doc is None:
        value.doc = doc


def _docs_by_next_token(text: str, comments: list[tree.Comment]) -> dict[int, tree.Comment]:
    docs: dict[int, tree.Comment] = {}
    for comment in comments:
        doc = docs.pop(comment.start, None)  # a plain comment may stand between a doc and its code
        if comment.text.startswith("/**") and comment.text != "/**/":
            doc = comment
        if doc is not None:
            blanks = _BLANKS.match(text, comment.end)
            assert blanks is not None
            docs[blanks.end()] = doc
    return docs
