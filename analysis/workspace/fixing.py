"""Applies the quick fixes that are sure. Each is tried on a copy before its file is written."""

from __future__ import annotations

import os

from analysis.base.answers import Action, CannotRun, Diagnostic, Edit, Span
from analysis.project.disk.reading import Unreadable, read_source
from analysis.project.disk.writing import apply_edits, edit_source
from analysis.workspace import records
from analysis.workspace.file_checker import FileChecker


class Fixer:
    """Keeps count over the rounds of one command."""

    def __init__(self, paths: list[str]) -> None:
        self._folders = [os.path.abspath(path) for path in paths if os.path.isdir(path)]
        self.fixed: dict[str, int] = {}  # how many fixes each file has taken
        self.failures: dict[str, str] = {}  # why a file could not be written

    def fix(self, diagnostics: list[Diagnostic]) -> bool:
        """Returns whether any file has changed."""
        wanted: dict[str, set[Diagnostic]] = {}
        for each in diagnostics:
            if each.fixes and each.span.path not in self.failures:
                wanted.setdefault(each.span.path, set()).add(each)
        checker = FileChecker(self._folders, False)
        return any([self._fix_file(checker, path, found) for path, found in wanted.items()])  # noqa: C419

    def _fix_file(self, checker: FileChecker, path: str, wanted: set[Diagnostic]) -> bool:
        try:
            text = read_source(path)
        except Unreadable:
            return False  # the next check says why
        found = _check_as(checker, path, text)  # the file may have changed since it was checked
        if _is_broken(found):
            return False
        fixes = _that_hold(checker, path, text, _apart([each.fixes[0] for each in found if each in wanted]))
        if not fixes:
            return False
        try:
            edit_source(path, text, _edits_of(fixes))
        except CannotRun as error:
            self.failures[path] = str(error)
            return False
        self.fixed[path] = self.fixed.get(path, 0) + len(fixes)
        return True


def _check_as(checker: FileChecker, path: str, text: str) -> list[Diagnostic]:
    if checker.project.sources.edit(path, text):
        checker.project.note_change(path)
    return records.decode(checker.check(path))


def _is_broken(found: list[Diagnostic]) -> bool:
    return any(each.code in ("syntax-error", "not-checked", "internal-error") for each in found)


def _edits_of(fixes: list[Action]) -> list[Edit]:
    return [edit for fix in fixes for edit in fix.edits]


def _apart(fixes: list[Action]) -> list[Action]:
    """Of two that touch the same text, the second waits for the next round."""
    taken: set[int] = set()
    kept: list[Action] = []
    for fix in fixes:
        touched = [offset for edit in fix.edits for offset in range(edit.span.start, edit.span.end + 1)]
        if taken.isdisjoint(touched):
            taken.update(touched)
            kept.append(fix)
    return kept


def _that_hold(checker: FileChecker, path: str, text: str, fixes: list[Action]) -> list[Action]:
    """Without those that put one fault in the place of another, as in `const total = totla + 1`."""
    while fixes:
        edits = _edits_of(fixes)
        found = _check_as(checker, path, apply_edits(text, edits))
        if _is_broken(found):
            break
        faulty, written = {each.span.end for each in found}, _written(edits)
        kept = [fix for fix in fixes if all(written[edit].end not in faulty for edit in fix.edits)]
        if len(kept) == len(fixes):
            return fixes
        fixes = kept
    return []


def _written(edits: list[Edit]) -> dict[Edit, Span]:
    """Where each edit's text stands once all are applied."""
    spans: dict[Edit, Span] = {}
    shift = 0
    for edit in sorted(edits, key=lambda each: each.span.start):
        start = edit.span.start + shift
        spans[edit] = Span(edit.span.path, start, start + len(edit.text))
        shift += len(edit.text) - (edit.span.end - edit.span.start)
    return spans
