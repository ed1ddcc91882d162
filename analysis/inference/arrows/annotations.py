"""Reads the comments inside a lifted function, such as `@arrow :: {a: 'x} ~> 'x \\ ({}, {Oops})`."""

from __future__ import annotations

import re
from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.inference.arrows import terms
from analysis.inference.arrows.terms import ArrowType, Subtyping, Term

_TAG: Final = lazy_pattern(r"@(arrow|conf|resp)\s*::")
_COMMENT: Final = r"/\*.*?\*/|//[^\n]*"
_QUOTED: Final = r""""(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`[^`]*`"""
_COMMENT_OR_STRING: Final = lazy_pattern(f"{_COMMENT}|{_QUOTED}", re.S)
_MARGIN: Final = lazy_pattern(r"^\s*\*", re.M)
_TOKEN: Final = lazy_pattern(r"~>|<=|'?[\w$]+|\S")
_NAME: Final = lazy_pattern(r"[\w$]+")
_SPELLINGS: Final = {"≤": "<=", "⇝": "~>", "↝": "~>", "⟨": "<", "⟩": ">"}
_TOPS: Final = ("⊤", "T", "_")
_NESTING: Final = 32


class Unreadable(Exception):
    """Its argument says why, as the end of a sentence."""


def annotations_in(code: str) -> dict[str, str]:
    """The text after each tag in the code's comments."""
    found: dict[str, str] = {}
    for match in _COMMENT_OR_STRING.finditer(code):
        if match.group().startswith("/"):
            pieces = _TAG.split(_MARGIN.sub("", match.group()[2:].removesuffix("*/")))
            for at in range(1, len(pieces), 2):
                found.setdefault(pieces[at], pieces[at + 1].partition("@")[0])
    return found


def parse_arrow(text: str) -> ArrowType:
    """Of `@arrow`."""
    parser = _Parser(text)
    takes = parser.term(0)
    parser.expect("~>")
    return parser.finish(takes, parser.term(0))


def parse_value(text: str) -> ArrowType:
    """Of `@conf` or `@resp`: one type, which the result both takes and gives."""
    parser = _Parser(text)
    term = parser.term(0)
    return parser.finish(term, term)


class _Parser:
    def __init__(self, text: str) -> None:
        self._tokens: list[str] = []
        self._begins_line: list[bool] = []
        for line in text.split("\n"):
            for at, token in enumerate(_TOKEN.findall(line)):
                self._tokens.append(_SPELLINGS.get(token, token))
                self._begins_line.append(at == 0)
        self._at = 0

    def _peek(self) -> str:
        return self._tokens[self._at] if self._at < len(self._tokens) else ""

    def _take(self, token: str) -> bool:
        is_next = self._peek() == token
        self._at += int(is_next)
        return is_next

    def _wanting(self, wanted: str) -> Unreadable:
        return Unreadable(
            f"expected {wanted} " + (f"before '{self._peek()}'" if self._peek() else "at its end")
        )

    def expect(self, token: str) -> None:
        if not self._take(token):
            raise self._wanting(f"'{token}'")

    def _name(self, wanted: str) -> str:
        name = self._peek()
        if _NAME.fullmatch(name) is None:
            raise self._wanting(wanted)
        self._at += 1
        return name

    def _has_more(self, closing: str, count: int) -> bool:
        """Steps to the next item of a list, after `count` of them."""
        if self._take(closing):
            return False
        if count > 0 and not self._take(","):
            raise self._wanting(f"',' or '{closing}'")
        return True

    def term(self, depth: int) -> Term:
        token = self._peek()
        if depth > _NESTING:
            raise Unreadable("it is nested too deeply")
        if token in _TOPS or (token.startswith("'") and len(token) > 1):
            self._at += 1
            return terms.TOP if token in _TOPS else terms.variable(token[1:])
        if self._take("("):
            parts = self._terms(")", depth + 1)
            return terms.tuple_of(parts) if len(parts) > 1 else parts[0] if parts else terms.UNIT
        if self._take("["):
            element = self.term(depth + 1)
            self.expect("]")
            return Term(terms.ARRAY, [], [element])
        if self._take("{"):
            return terms.composite(terms.RECORD, self._fields("}", depth + 1))
        if self._take("<"):
            fields = self._fields(">", depth + 1)
            if sorted(fields) != ["halt", "loop"]:
                raise Unreadable("a type in angle brackets has the fields 'loop' and 'halt'")
            return terms.loop(fields["loop"], fields["halt"])
        names = [self._name("a type")]
        while self._take("+"):
            names.append(self._name("a name"))
        return terms.named(names)

    def _terms(self, closing: str, depth: int) -> list[Term]:
        parts: list[Term] = []
        while self._has_more(closing, len(parts)):
            parts.append(self.term(depth))
        return parts

    def _fields(self, closing: str, depth: int) -> dict[str, Term]:
        fields: dict[str, Term] = {}
        while self._has_more(closing, len(fields)):
            label = self._name("a field")
            self.expect(":")
            fields[label] = self.term(depth)
        return fields

    def _opens_set(self) -> bool:
        if self._take("∅"):
            return False
        self.expect("{")
        return True

    def _constraints(self) -> list[Subtyping]:
        constraints: list[Subtyping] = []
        is_open = self._opens_set()
        while is_open and self._has_more("}", len(constraints)):
            lower = self.term(0)
            self.expect("<=")
            constraints.append((lower, self.term(0)))
        return constraints

    def finish(self, takes: Term, gives: Term) -> ArrowType:
        """Reads any constraints and errors. Prose may follow, on a line of its own."""
        constraints: list[Subtyping] = []
        errors: list[Term] = []
        if self._take("\\"):
            is_pair = self._take("(")
            constraints = self._constraints()
            if is_pair:
                errors = self._terms("}", 0) if self._take(",") and self._opens_set() else []
                self.expect(")")
        if self._peek() and not self._begins_line[self._at]:
            raise self._wanting("the end of the line")
        return ArrowType(takes, gives, constraints, errors, False)
