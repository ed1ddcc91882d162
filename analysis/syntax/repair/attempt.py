"""One run of tree-sitter over a draft, and the exact place where it first went wrong."""

from __future__ import annotations

import re
from typing import Final

from tree_sitter import Parser, Point, Tree

from analysis.syntax.draft import Draft, Edit
from analysis.syntax.grammar import Grammar
from analysis.syntax.limits import (
    CHARACTERS_PER_WORK,
    LOG_LINES_PER_WORK,
    most_work_afresh,
)
from analysis.syntax.repair.failure import CHUNK, Listener
from analysis.syntax.version import Untouched, Version, note_edit

_NEAR: Final = 200  # characters: most guesses fail again within so many
_LONG: Final = 100_000  # a longer text that is not JavaScript would take too long to parse...
_HEAD: Final = 1_000  # ...so its start is tried first
_ERRORS_AHEAD: Final = 20  # only the first matters, but recovery may have put others before it
_TRIVIA: Final = re.compile(r"(?:\s+|//.*|/\*[\s\S]*?\*/)*+")


class Attempt:
    def __init__(
        self, grammar: Grammar, draft: Draft, earlier: Tree | None, base: Version | None, horizon: int
    ) -> None:
        """`earlier` is a tree to reuse. With a `base`, it is that version's, as are those of all guesses.

        A failure is first looked for up to `horizon`, which spares parsing all that follows it.
        """
        self.grammar = grammar
        self.draft = draft
        self.base = base
        size = len(draft.text)
        self.work = size // CHARACTERS_PER_WORK
        self.accepted = self.rejected = size  # the end of what could begin a program, and the next token
        is_found = horizon > 0 and self._find_failure(earlier, horizon)
        reader = _Reader(draft.text.encode(), min(self.rejected + CHUNK, size))
        self.tree = self._reusable = reader.parse(Parser(grammar.language), earlier)
        self.work += reader.reports
        self.is_clean = not self.tree.root_node.has_error and reader.end == size
        if not self.is_clean:
            self._reusable = earlier if base and earlier else _without_errors(self.tree, draft, reader.end)
            if not is_found:
                self._find_failure(self._reusable, size)

    def _find_failure(self, reusable: Tree | None, horizon: int) -> bool:
        listener = Listener(self.grammar, self.draft, horizon)
        listener.parse(reusable, self.base.settled(self.draft) if self.base else None)
        self.work += listener.lines // LOG_LINES_PER_WORK
        if listener.has_failed:
            self.accepted = listener.accepted()
            self.rejected = skip_trivia(self.draft.text, self.accepted)
        return listener.has_failed

    def edited(self, edit: Edit) -> Attempt:
        draft = self.draft.edited(edit)
        if self.base is not None:
            outcome = attempt_from(self.base, self.grammar, draft)
            outcome.work = most_work_afresh(outcome.work, max(outcome.accepted - edit.start, 0))
            return outcome
        end = edit.start + len(edit.text)
        tree = self._reusable.copy()
        note_edit(tree, self.draft, draft, edit.start, edit.start if edit.inserts else end, end)
        return Attempt(self.grammar, draft, tree, None, self.rejected + _NEAR)

    def untouched(self) -> Untouched | None:
        return None if self.base is None else Untouched(self.base, self.draft)


def attempt_from(base: Version | None, grammar: Grammar, draft: Draft) -> Attempt:
    if base is not None:
        return Attempt(grammar, draft, base.tree_for(draft), base, 0)
    return Attempt(grammar, draft, None, None, _HEAD if len(draft.text) > _LONG else 0)


def _without_errors(failed: Tree, draft: Draft, read_end: int) -> Tree:
    """Marks errors and unread text as edited, or tree-sitter would reuse them as they are."""
    tree = failed.copy()
    if read_end < len(draft.text):
        tree_end = max(failed.root_node.end_byte, read_end)  # a reused phrase may reach past what was read
        note_edit(tree, draft, draft, read_end, tree_end, len(draft.text))
    for start, end in _error_spans(failed):
        end = min(end, len(draft.text))
        note_edit(tree, draft, draft, start, end, end)
    return tree


def _error_spans(tree: Tree) -> list[tuple[int, int]]:
    """A span that touches each of the first errors."""
    spans: list[tuple[int, int]] = []
    pending = [tree.root_node]
    while pending and len(spans) < _ERRORS_AHEAD:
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
    """Feeds the parser, and feigns the end of the file when it reports an error, which it may not.

    What follows is of no use until the error is repaired, and recovery is far slower than parsing.
    """

    def __init__(self, data: bytes, end: int) -> None:
        self.data = data
        self.end = end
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
