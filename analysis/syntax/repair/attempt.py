"""One run of tree-sitter over a draft, and the exact place where it first went wrong."""

from __future__ import annotations

import re
from typing import Final

from tree_sitter import Parser, Point, Tree

from analysis.syntax.draft import Draft, Edit
from analysis.syntax.grammar import Grammar
from analysis.syntax.limits import (
    CHARACTERS_PER_WORK,
    GARBAGE_ERRORS,
    GARBAGE_SPAN,
    LOG_LINES_PER_WORK,
    most_work_afresh,
)
from analysis.syntax.repair.failure import CHUNK, Listener
from analysis.syntax.version import Untouched, Version, note_edit

_ERRORS_AHEAD: Final = 20  # only the first matters, but recovery may have put others before it
_TRIVIA: Final = re.compile(r"(?:\s+|//.*|/\*[\s\S]*?\*/)*+")


class Attempt:
    """`earlier` is a tree to reuse. With a `base`, it is that version's, and so are those of all guesses."""

    def __init__(
        self, grammar: Grammar, draft: Draft, earlier: Tree | None = None, base: Version | None = None
    ) -> None:
        self.grammar = grammar
        self.draft = draft
        self.base = base
        reader = _Reader(draft.text.encode())
        self.tree = reader.parse(Parser(grammar.language), earlier)
        self.is_clean = not self.tree.root_node.has_error and reader.end == len(draft.text)
        self.work = reader.reports + len(draft.text) // CHARACTERS_PER_WORK
        self.accepted = len(draft.text)  # all before this could still begin a program
        self._reusable = self.tree
        if not self.is_clean:
            self._reusable = earlier if base and earlier else _without_errors(self.tree, draft, reader.end)
            listener, settled = Listener(draft), base.settled(draft) if base else None
            self.accepted = listener.first_failure(grammar, self._reusable, settled)
            self.work += listener.lines // LOG_LINES_PER_WORK
        self.rejected = skip_trivia(draft.text, self.accepted)  # where the next token starts

    def edited(self, edit: Edit) -> Attempt:
        draft = self.draft.edited(edit)
        if self.base is not None:
            outcome = Attempt(self.grammar, draft, self.base.tree_for(draft), self.base)
            outcome.work = most_work_afresh(outcome.work, max(outcome.accepted - edit.start, 0))
            return outcome
        end = edit.start + len(edit.text)
        tree = self._reusable.copy()
        note_edit(tree, self.draft, draft, edit.start, edit.start if edit.inserts else end, end)
        return Attempt(self.grammar, draft, tree)

    def untouched(self) -> Untouched | None:
        return None if self.base is None else Untouched(self.base, self.draft)

    def is_in_garbage(self) -> bool:
        """Whether errors stand thick after the first."""
        sample = self.draft.text[self.accepted : self.accepted + GARBAGE_SPAN]
        tree = Parser(self.grammar.language).parse(sample.encode())
        return len(_error_spans(tree, GARBAGE_ERRORS)) == GARBAGE_ERRORS


def _without_errors(failed: Tree, draft: Draft, read_end: int) -> Tree:
    """Marks errors and unread text as edited, or tree-sitter would reuse them as they are."""
    tree = failed.copy()
    if read_end < len(draft.text):
        note_edit(tree, draft, draft, read_end, read_end, len(draft.text))
    for start, end in _error_spans(failed, _ERRORS_AHEAD):
        end = min(end, len(draft.text))
        note_edit(tree, draft, draft, start, end, end)
    return tree


def _error_spans(tree: Tree, most: int) -> list[tuple[int, int]]:
    """A span that touches each of the first errors."""
    spans: list[tuple[int, int]] = []
    pending = [tree.root_node]
    while pending and len(spans) < most:
        node = pending.pop()
        inner = [child for child in reversed(node.children) if child.has_error]
        if node.is_error or not inner:
            start = node.start_byte
            spans.append((max(start - 1, 0), (start if node.is_error else node.end_byte) + 1))
        pending.extend(inner)
    return spans


def skip_trivia(text: str, offset: int) -> int:
    trivia = _TRIVIA.match(text, offset)
    assert trivia is not None
    return trivia.end()


class _Reader:
    """Feeds the parser, and feigns the end of the file at the first sign of an error.

    What follows is of no use until the error is repaired, and recovery is far slower than parsing.
    """

    def __init__(self, data: bytes) -> None:
        self.data = data
        self.end = len(data)
        self.furthest = 0
        self.reports = 0

    def parse(self, parser: Parser, earlier: Tree | None) -> Tree:
        if earlier is None:
            return parser.parse(self._read, progress_callback=self._progress)
        return parser.parse(self._read, earlier, progress_callback=self._progress)

    def _read(self, offset: int, _point: Point) -> bytes:
        chunk = self.data[offset : min(offset + CHUNK, self.end)]
        self.furthest = max(self.furthest, offset + len(chunk))
        return chunk

    def _progress(self, offset: int, in_error: bool) -> bool:
        self.reports += 1
        if in_error:
            self.end = min(self.end, max(self.furthest, offset))
        return False
