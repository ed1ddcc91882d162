"""Follows an editor's changes, and keeps its diagnostics while they hold."""

from __future__ import annotations

import gc
import logging
from contextlib import suppress

from analysis.base.answers import Diagnostic, Span
from analysis.base.watchdog import WATCHDOG, OverBudget
from analysis.project.cache import Cache
from analysis.project.disk.reading import Unreadable, read_source
from analysis.queries.file_values import FileValues
from analysis.workspace.changes import take_in
from analysis.workspace.checking import (
    Checked,
    check_file,
    internal_error,
    is_checked,
    out_of_memory,
    over_budget,
)
from analysis.workspace.facts import Facts
from analysis.workspace.passes import Passes
from analysis.workspace.project import Project
from analysis.workspace.solutions import Solutions
from analysis.workspace.solved import Solved
from analysis.workspace.sources import Source
from analysis.workspace.stored_results import StoredResults


class Session:
    def __init__(self, cache: Cache | None = None) -> None:
        self.project = Project(cache)
        self.project.may_lag = True
        self.files_checked = 0
        self.passes = Passes(self.project)
        self.solutions = Solutions(self.project, self.passes)
        self._checked: dict[str, Checked] = {}
        self._unstored: set[str] = set()  # open files that were opened or saved with a text new to the cache

    # Changes

    def set_text(self, path: str, text: str) -> None:
        if self.project.sources.edit(path, text):
            self._changed(path)
        else:
            self.passes.note_use(path)

    def close(self, path: str) -> None:
        self.project.sources.open.discard(path)
        self.solutions.forget(path)
        self._checked.pop(path, None)
        self._unstored.discard(path)
        if self.project.sources.reread(path):
            self._changed(path)

    def files_changed(self, paths: list[str]) -> None:
        self._unstored.update(self.project.sources.open.intersection(paths))
        changed = take_in(self.project, paths)
        if changed is None:
            self.reload()
        for path in changed or []:
            self._changed(path)
        if not self.project.additions.hold_on_disk():
            self.reload()

    def reload(self) -> None:
        self.project.reload()
        self.solutions.clear()
        self._checked.clear()
        self.passes.restart()

    def recover(self) -> None:
        """An interruption may have left a solution with values that have not met their uses."""
        self.solutions.clear()
        self.passes.distrust()

    def _changed(self, path: str) -> None:
        self.project.note_change(path)
        self.passes.note_change(path)
        if self.project.typings_digests.rest_on_typescript(path):
            self.reload()
        elif not self.project.additions.hold_after_edit(self.project.packages.of(path)):
            self.reload()  # a plugin's import has come or gone

    # Answers

    def solved(self, path: str) -> Solved:
        return self.solutions.of(self.project.sources.get(path))

    def prepare(self, path: str, only_diagnostics: bool) -> bool:
        try:
            source = self.project.sources.find(path)
            if source is None or (only_diagnostics and not self._needs_check(source)):
                return True
            WATCHDOG.begin(len(source.text))
            return self.solutions.prepare(source)
        except MemoryError:
            return True
        except OverBudget:
            self.recover()
            self._checked[path] = Checked(self.project.sources.get(path).digest(), [over_budget(path)], {})
            return True
        except Exception:  # the request meets it again, and answers for it
            logging.getLogger("weir").exception("Internal error while solving %s", path)
            return True
        finally:
            WATCHDOG.end()

    def _needs_check(self, source: Source) -> bool:
        if source.path not in self._checked:
            self._recall(source)
        return not self._holds(source) and is_checked(self.project, source)

    def _recall(self, source: Source) -> None:
        """A file that is opened as it was last left gets its diagnostics before it is even parsed."""
        cache = self.project.cache
        if cache is not None:
            self._checked[source.path] = Checked("", [], {})  # one look is enough
            recalled = StoredResults(self.project, cache).recall(source)
            if recalled is None:
                self._unstored.add(source.path)
            else:
                recalled.revision = self.project.sources.revision
                self._checked[source.path] = recalled

    def store_results(self) -> None:
        """Only those of texts that are on disk, which may well be opened again."""
        cache = self.project.cache
        for path in sorted(self._unstored):
            source = self.project.sources.find(path)
            if cache is not None and source is not None and self._holds(source):
                self._unstored.discard(path)
                checked = self._checked[path]
                is_lasting = all(
                    each.code != "not-checked" for each in checked.diagnostics
                )  # unlike want of memory
                with suppress(Unreadable):
                    if is_lasting and read_source(path) == source.text:
                        StoredResults(self.project, cache).store(source, checked)

    def diagnostics(self, path: str) -> list[Diagnostic]:
        try:
            source = self.project.sources.get(path)
        except Unreadable as error:
            return [Diagnostic(Span(path, 0, 0), "not-checked", "warning", str(error))]
        if not self._holds(source):
            if is_checked(self.project, source):
                self.files_checked += 1
                self._checked[path] = self._check(source)
            else:
                self._checked[path] = Checked(source.digest(), [], {})
            self._checked[path].revision = self.project.sources.revision
        return self._checked[path].diagnostics

    def _check(self, source: Source) -> Checked:
        try:
            WATCHDOG.begin(len(source.text))
            return check_file(self.project, self.solved(source.path))
        except MemoryError:
            pass  # the exception holds on to what took the memory
        except OverBudget:
            self.recover()
            return Checked(source.digest(), [over_budget(source.path)], {})
        except Exception:
            logging.getLogger("weir").exception("Internal error while checking %s", source.path)
            return Checked(source.digest(), [internal_error(source.path)], {})
        gc.collect()
        return Checked(source.digest(), [out_of_memory(source.path)], {})

    def _holds(self, source: Source) -> bool:
        checked, revision = self._checked.get(source.path), self.project.sources.revision
        if checked is None or checked.digest != source.digest():
            return False
        if checked.revision != revision and Facts(self.project, source.path).holds(checked.facts):
            checked.revision = revision
        return checked.revision == revision

    def outdated(self) -> list[str]:
        sources = self.project.sources
        return [path for path in sorted(sources.open) if not self._holds(sources.get(path))]

    def file_values(self, path: str, solved: Solved | None = None) -> FileValues:
        solved = solved or self.solved(path)
        return FileValues(solved.program, solved.module, solved.solver, self.passes.latest(path))
