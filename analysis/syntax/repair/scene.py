"""What is known where a parse failed: the tokens before, the open brackets, and what indentation says."""

from __future__ import annotations

from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.syntax.grammar import COMMENT
from analysis.syntax.limits import MAX_NESTING, too_deep
from analysis.syntax.parts import Part
from analysis.syntax.repair.attempt import Attempt

TAG: Final = "/>"
ELEMENT: Final = "</>"
HEADERS: Final = frozenset({"if", "while", "for", "switch", "catch", "with"})  # before a `(`
_CLOSERS: Final = {"(": ")", "[": "]", "{": "}", "${": "}", "{|": "|}", "`": "`", '"': '"', "'": "'"}
_OPERAND_ENDS: Final = frozenset(
    {")", "]", "}", "`", "++", "--", "'", '"', "number", "string", "regex_flags", "this"}
)
_TOKEN: Final = lazy_pattern(
    r"""[\w$#]+|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|=>|\.\.\.|</|[-+*%&|^<>=!?]+|.|"""
)
_INDENT: Final = lazy_pattern(r"[ \t]*")
_TAG_NAME: Final = lazy_pattern(r"</?\s*([\w$.:-]*)")


class Token:
    def __init__(self, kind: str, start: int, end: int) -> None:
        self.kind = kind
        self.start = start
        self.end = end
        self.starts_line = False
        self.inside: Bracket | None = None  # the innermost one that is open after it


class Bracket:
    """Also a quote, a JSX tag or a JSX element."""

    def __init__(self, opener: Token, before: str, closer: str, indent: int, outer: Bracket | None) -> None:
        self.opener = opener
        self.before = before  # the kind of the token before it
        self.closer = closer
        self.indent = indent
        self.outer = outer
        self.depth: int = outer.depth + 1 if outer else 1
        self.last_indented: Token | None = None  # where its indentation says that it ends
        self.closed_by: Token | None = None
        self.is_closed_early = False  # by a closer that is indented further


class Scene:
    def __init__(self, attempt: Attempt, original: str) -> None:
        self.draft = attempt.draft
        self.text = attempt.draft.text
        self.original = original
        self.accepted = attempt.accepted
        word = _TOKEN.match(self.text, attempt.rejected)
        assert word is not None
        self.next = Token(word[0], word.start(), word.end())
        self.tokens = _tokens_before(attempt)
        self.last = self.tokens[-1]
        self.next.starts_line = "\n" in self.text[self.last.end : self.next.start]
        self.suspects = _Layout(self.text).suspects(self.tokens, self.next)

    def spelling(self, token: Token) -> str:
        return self.text[token.start : token.end]

    def written(self, token: Token) -> str:
        """The token as the user has it."""
        return self.original[self.draft.original(token.start) : self.draft.original(token.end)]

    def is_in(self, *closers: str) -> bool:
        return self.last.inside is not None and self.last.inside.closer in closers


def _tokens_before(attempt: Attempt) -> list[Token]:
    """Recovery regroups the tokens before an error but keeps them as they were read."""
    tokens = [Token("", 0, 0)]
    text, untouched = attempt.draft.text, attempt.untouched()
    cursor = attempt.tree.walk()
    while True:
        node = cursor.node
        assert node is not None
        kind = attempt.grammar.kind(node.kind_id)
        is_before = node.end_byte <= attempt.accepted
        known = untouched.find(node, kind.name) if untouched is not None and is_before else None
        if known is not None:
            _add_leaves(tokens, text, known, node.start_byte - known.start)
        elif not (is_before and kind.name == "string" and not node.has_error) and cursor.goto_first_child():
            continue
        elif not is_before:
            return tokens
        elif kind.role != COMMENT:
            _add_token(tokens, text, kind.name, node.start_byte, node.end_byte)
        while not cursor.goto_next_sibling():
            if not cursor.goto_parent():
                return tokens


def _add_leaves(tokens: list[Token], text: str, part: Part, distance: int) -> None:
    if not part.height:
        _add_token(tokens, text, part.kind, part.start + distance, part.end + distance)
    for inner in part.parts:
        _add_leaves(tokens, text, inner, distance)


def _add_token(tokens: list[Token], text: str, kind: str, start: int, end: int) -> None:
    if kind == "jsx_text":
        words = text[start:end]
        start, end = end - len(words.lstrip()), start + len(words.rstrip())
    if start < end:
        tokens.append(Token(kind, start, end))


class _Layout:
    """A missing or extra bracket fails far from where it is. Indentation shows what was meant."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.indent = 0  # of the line on which the current phrase began
        self.open: Bracket | None = None
        self.found: list[Bracket] = []

    def suspects(self, tokens: list[Token], rejected: Token) -> list[Bracket]:
        """Brackets at odds with their indentation, latest first: each one upsets those around it."""
        previous = tokens[0]
        for token in tokens[1:]:
            self._note_line(previous, token)
            self._note_bracket(previous, token)
            token.inside = self.open
            previous = token
        self._note_line(previous, rejected)
        while self.open is not None:
            if self.open.last_indented is not None:
                self.found.append(self.open)
            self.open = self.open.outer
        return sorted(self.found, key=lambda bracket: -bracket.opener.start)

    def _note_line(self, previous: Token, token: Token) -> None:
        line = self.text.rfind("\n", previous.end, token.start) + 1
        if not line and previous.kind:
            return
        token.starts_line = True
        blanks = _INDENT.match(self.text, line)
        assert blanks is not None
        self.indent = len(blanks[0].expandtabs(4))
        bracket = self.open
        if bracket is None or bracket.last_indented is not None or self.indent > bracket.indent:
            return
        belongs = _closes(token, bracket) or token.kind in ("case", "default")
        if self.indent < bracket.indent or not belongs:
            bracket.last_indented = previous

    def _note_bracket(self, previous: Token, token: Token) -> None:
        bracket, kind = self.open, token.kind
        if bracket is not None and _closes(token, bracket):
            if kind == ">" and bracket.closer == TAG:
                self.open = Bracket(bracket.opener, "", ELEMENT, bracket.indent, bracket.outer)
                return
            self._close(bracket, previous, token)
            if kind == "</":
                self._open(previous, token, ">")
        elif kind in _CLOSERS:
            self._open(previous, token, _CLOSERS[kind])
        elif kind == "<" and ((bracket and bracket.closer == ELEMENT) or not ends_operand(previous)):
            self._open(previous, token, TAG)

    def _open(self, previous: Token, token: Token, closer: str) -> None:
        self.open = Bracket(token, previous.kind, closer, self.indent, self.open)
        if self.open.depth > MAX_NESTING:
            raise too_deep(token.start, MAX_NESTING)

    def _close(self, bracket: Bracket, previous: Token, token: Token) -> None:
        bracket.closed_by = token
        if token.kind == "</":
            if tag_name(self.text, token) != tag_name(self.text, bracket.opener):
                bracket.last_indented = bracket.last_indented or previous
                self.found.append(bracket)
        elif token.starts_line and self.indent != bracket.indent:
            bracket.is_closed_early = self.indent > bracket.indent
            self.found.append(bracket)
        self.indent = min(self.indent, bracket.indent)
        self.open = bracket.outer


def tag_name(text: str, opener: Token) -> str:
    name = _TAG_NAME.match(text, opener.start)
    return name[1] if name else ""


def _closes(token: Token, bracket: Bracket) -> bool:
    if bracket.closer == ELEMENT:
        return token.kind == "</"
    return token.kind == bracket.closer or (token.kind == ">" and bracket.closer == TAG)


def ends_operand(token: Token) -> bool:
    return token.kind in _OPERAND_ENDS or token.kind.endswith("identifier")
