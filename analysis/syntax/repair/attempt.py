"""One run of tree-sitter over a draft, and how far it got."""

from __future__ import annotations

from typing import Final

from tree_sitter import Parser, Tree

from analysis.syntax.draft import Draft, Edit
from analysis.syntax.grammar import Grammar
from analysis.syntax.limits import CHARACTERS_PER_WORK, most_work_afresh
from analysis.syntax.repair.failure import CHUNK, Listener
from analysis.syntax.repair.reader import Reader
from analysis.syntax.repair.settled import settled_before
from analysis.syntax.version import Untouched, Version

_NEAR: Final = 200  # characters: most guesses fail again within so many
_LONG: Final = 100_000  # a longer text that is not JavaScript would take too long to parse...
_HEAD: Final = 1_000  # ...so its start is tried first
_ERRORS_AHEAD: Final = 20  # only the first matters, but recovery may have put others before it


class Start:
    """What a parse has to go on."""

    def __init__(self, tree: Tree | None, sound_until: int, horizon: int) -> None:
        self.tree = tree  # to reuse
        self.sound_until = sound_until  # the tree is right up to here, and nothing before it fails
        self.horizon = horizon  # a failure is first looked for up to here, which spares parsing the rest


class Attempt:
    """With a `base`, it starts from that version's tree, and so do all the guesses that are made from it."""

    def __init__(self, grammar: Grammar, draft: Draft, start: Start, base: Version | None) -> None:
        self.grammar = grammar
        self.draft = draft
        self.base = base
        size = len(draft.text)
        self.work = size // CHARACTERS_PER_WORK
        self.accepted = self.rejected = size  # the end of what could begin a program, and the next token
        is_found = start.horizon > 0 and self._find_failure(start, start.tree, start.horizon)
        reader = self._parse(start.tree, is_wary=not is_found)
        if reader.has_suspicion and not self.is_clean:
            is_found = self._find_failure(start, self._reusable, reader.end)
            if not is_found:
                self._parse(start.tree, is_wary=False)
        if not (self.is_clean or is_found):
            self._find_failure(start, self._reusable, size)

    def _parse(self, earlier: Tree | None, is_wary: bool) -> Reader:
        text = self.draft.text
        reader = Reader(text.encode(), min(self.rejected + CHUNK, len(text)), is_wary)
        self.tree: Tree = reader.parse(Parser(self.grammar.language), earlier)
        self.work += reader.work
        self.is_clean: bool = not self.tree.root_node.has_error and reader.end == len(text)
        if self.is_clean:
            self._reusable: Tree = self.tree
        else:
            self._reusable = (
                earlier if self.base and earlier else _without_errors(self.tree, self.draft, reader.end)
            )
        return reader

    def edited(self, edit: Edit) -> Attempt:
        draft = self.draft.edited(edit)
        if self.base is not None:
            outcome = attempt_from(self.base, self.grammar, draft)
            outcome.work = most_work_afresh(outcome.work, max(outcome.accepted - edit.start, 0))
            return outcome
        end = edit.start + len(edit.text)
        tree = self._reusable.copy()
        _note_edit(tree, self.draft, draft, edit.start, edit.start if edit.inserts else end, end)
        start = Start(tree, min(edit.start, self.accepted), self.rejected + _NEAR)
        return Attempt(self.grammar, draft, start, None)

    def untouched(self) -> Untouched | None:
        return None if self.base is None else Untouched(self.base, self.draft)

    def _find_failure(self, start: Start, reusable: Tree | None, horizon: int) -> bool:
        listener = Listener(self.grammar, self.draft, horizon)
        listener.parse(reusable, settled_before(start.tree, start.sound_until) if start.tree else None)
        self.work += listener.work
        if listener.has_failed:
            self.accepted, self.rejected = listener.accepted, listener.rejected
        return listener.has_failed


def attempt_from(base: Version | None, grammar: Grammar, draft: Draft) -> Attempt:
    if base is None:
        return Attempt(grammar, draft, Start(None, 0, _HEAD if len(draft.text) > _LONG else 0), None)
    changed, old_end, new_end = base.changes_in(draft)
    tree = base.tree.copy()
    _note_edit(tree, base.draft, draft, changed, old_end, new_end)
    return Attempt(grammar, draft, Start(tree, changed, 0), base)


def _without_errors(failed: Tree, draft: Draft, read_end: int) -> Tree:
    """Marks errors and unread text as edited, or tree-sitter would reuse them as they are."""
    tree = failed.copy()
    if read_end < len(draft.text):
        tree_end = max(failed.root_node.end_byte, read_end)  # a reused phrase may reach past what was read
        _note_edit(tree, draft, draft, read_end, tree_end, len(draft.text))
    for start, end in _error_spans(failed):
        end = min(end, len(draft.text))
        _note_edit(tree, draft, draft, start, end, end)
    return tree


def _note_edit(tree: Tree, old: Draft, new: Draft, start: int, old_end: int, new_end: int) -> None:
    tree.edit(start, old_end, new_end, old.point(start), old.point(old_end), new.point(new_end))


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
