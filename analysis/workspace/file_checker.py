"""Checks one file after another for the command, and keeps each result in the cache with its facts."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from analysis.base.answers import Diagnostic, Span
from analysis.base.watchdog import WATCHDOG, OverBudget
from analysis.inference.disposal import dispose
from analysis.project.cache import Cache
from analysis.project.disk.reading import Unreadable
from analysis.workspace import records
from analysis.workspace.checking import (
    Checked,
    check_file,
    is_checked,
    out_of_memory,
    over_budget,
)
from analysis.workspace.memory import Collector
from analysis.workspace.project import Project
from analysis.workspace.solved import Solved
from analysis.workspace.stored_results import StoredResults


class FileChecker:
    """It gives diagnostics as records."""

    def __init__(self, folders: list[str], use_cache: bool) -> None:
        self.project = Project(Cache() if use_cache else None)
        self.project.packages.folders = folders
        self.is_brief = False  # so little is to be checked that freeing solutions would not pay
        self._collector = Collector()
        self._latest: Solved | None = None  # freed only if another file follows
        cache = self.project.cache
        self._stored = None if cache is None else StoredResults(self.project, cache)

    def check(self, path: str) -> list[Any]:
        """A file that runs out of memory is tried again once what earlier files left has been freed."""
        for _ in range(2):
            with suppress(MemoryError):
                return self._check(path)
            self._latest = None
            self.project.reload()
            self._collector.collect_all()
        return records.encode([out_of_memory(path)])

    def _check(self, path: str) -> list[Any]:
        try:
            source = self.project.sources.get(path)
        except Unreadable as error:
            return records.encode([Diagnostic(Span(path, 0, 0), "not-checked", "warning", str(error))])
        recalled = None if self._stored is None else self._stored.recall(source)
        if recalled is not None:
            return records.encode(recalled.diagnostics)
        self._free_latest()
        checked = Checked("", [], {})
        if is_checked(self.project, source):
            WATCHDOG.begin(len(source.text))
            try:
                self._latest = Solved(self.project, source).finish()
                checked = check_file(self.project, self._latest)
            except OverBudget:
                return records.encode([over_budget(path)])
            finally:
                WATCHDOG.end()
        if self._stored is not None:
            self._stored.store(source, checked)
        return records.encode(checked.diagnostics)

    def _free_latest(self) -> None:
        if self._latest is not None and not self.is_brief:
            dispose(self._latest.solver)
            self._latest.source.drop_tree()
            self._latest = None
            self._collector.between_files()
