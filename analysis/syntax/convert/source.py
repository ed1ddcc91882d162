"""What conversion reads beside the parts: the text, its doc comments and its Flow types."""

from __future__ import annotations

import re
from typing import Final

from analysis.syntax import tree
from analysis.syntax.early import tokens
from analysis.syntax.early.log import ErrorLog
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
        self.log = ErrorLog(text)
        self.is_es_module = False
        self.has_misplaced = False  # an import or export that is not at the top level
        # By where they start, the names of a Vue template that mean `this.name`, and that may be refs.
        self.members: set[int] = set()
        self.refs: set[int] = set()
        for part in comments:
            if part.kind == "html_comment":
                tokens.html_comment(self.log, part)

    def spelling(self, part: Part) -> str:
        return self.text[part.start : part.end]

    def word(self, part: Part) -> str:
        """An identifier, with its escapes decoded."""
        spelling = self.spelling(part)
        if spelling.isascii() and "\\" not in spelling:
            return spelling
        return tokens.unusual_name(self.log, part, spelling)

    def name(self, part: Part) -> tree.Name:
        return tree.Name(part.start, part.end, self.word(part))

    def reference(self, part: Part) -> tree.Expression:
        """An identifier that stands for a value."""
        name, start = self.name(part), part.start
        if self.members and start in self.members:
            return tree.Member(start, part.end, tree.This(start, start), name.name, False)
        return tree.Implied(start, part.end, "unwrap", name) if self.refs and start in self.refs else name

    def string(self, part: Part) -> tree.Literal:
        """A string, or a template with no substitution, spanning its quotes."""
        return tree.Literal(part.start, part.end, "string", self.key(part).value)

    def key(self, part: Part) -> tree.Literal:
        """A written name, spanning what is inside any quotes."""
        start, end = part.start, part.end
        if part.kind != "string" and part.kind != "template_string":
            if part.kind == "number":
                tokens.number(self.log, part, self.spelling(part))
            return tree.Literal(start, end, "string", self.word(part))
        if end - start > 1 and self.text[end - 1] == self.text[start]:  # a repair's quote has no width
            end -= 1
        start = min(start + 1, end)
        content = self.text[start:end]
        if "\\" in content or "\n" in content:
            tokens.escapes(self.log, start, end, part.kind == "template_string")
            content = unescape(content)
        return tree.Literal(start, end, "string", content)

    def module_syntax(self, part: Part, spelling: str) -> None:
        """Note what only an ES module can have."""
        if not self.is_es_module:
            self.is_es_module = True
            message = f"`{spelling}` can only be used in an ES module, and this file is CommonJS."
            self.log.if_commonjs(part.start, part.end, message)

    def fault(self, part: Part, message: str) -> None:
        self.log.error(part.start, part.end, message)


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
