"""Checks one file after another for the command, and keeps each result in the cache with its facts."""

from __future__ import annotations

import json
import os
from contextlib import suppress
from typing import Any

from analysis.base.answers import Diagnostic, Span
from analysis.base.watchdog import WATCHDOG, OverBudget
from analysis.incremental.fingerprints import digest
from analysis.inference.disposal import dispose
from analysis.project.cache import Cache
from analysis.project.disk.reading import Unreadable
from analysis.workspace import records
from analysis.workspace.checking import (
    INTERNAL_ERROR,
    Checked,
    check_file,
    is_checked,
    out_of_memory,
    over_budget,
)
from analysis.workspace.facts import Facts, Question
from analysis.workspace.memory import Collector
from analysis.workspace.project import Project
from analysis.workspace.solved import Solved
from analysis.workspace.sources import Source


class FileChecker:
    """It gives diagnostics as records."""

    def __init__(self, folders: list[str], use_cache: bool) -> None:
        self.project = Project(Cache() if use_cache else None)
        self.project.packages.folders = folders
        self.is_brief = False  # so little is to be checked that freeing solutions would not pay
        self._collector = Collector()
        self._latest: Solved | None = None  # freed only if another file follows
        self._folder_keys: dict[str, str] = {}

    def recall(self, path: str) -> list[Any] | None:
        """The file's diagnostics, if the cache has them and their facts still hold."""
        cache = self.project.cache
        source = None if cache is None else self.project.sources.find(path)
        if cache is None or source is None:
            return None
        entry = cache.get(self._key(source))
        if not isinstance(entry, dict):
            return None
        answers = {tuple(question): answer for question, answer in entry["facts"]}
        renewed = Facts(self.project, path).renewed(answers)
        if renewed is None:
            return None
        found: list[Any] = entry["diagnostics"]
        if renewed != answers:  # or each run would parse an edited import again, to get its fingerprint
            self._remember(source, found, renewed)
        return found

    def check(self, path: str) -> list[Any]:
        """A file that runs out of memory is tried again once what earlier files left has been freed."""
        for _ in range(2):
            with suppress(MemoryError):
                found = self.recall(path)
                return self._check(path) if found is None else found
            self._latest = None
            self.project.reload()
            self._collector.collect_all()
        return records.encode([out_of_memory(path)])

    def _check(self, path: str) -> list[Any]:
        self._free_latest()
        try:
            source = self.project.sources.get(path)
        except Unreadable as error:
            return records.encode([Diagnostic(Span(path, 0, 0), "not-checked", "warning", str(error))])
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
        found = records.encode(checked.diagnostics)
        if all(each.code != INTERNAL_ERROR for each in checked.diagnostics):
            self._remember(source, found, checked.facts)
        return found

    def _free_latest(self) -> None:
        if self._latest is not None and not self.is_brief:
            dispose(self._latest.solver)
            self._latest.source.drop_tree()
            self._latest = None
            self._collector.between_files()

    def _remember(self, source: Source, found: list[Any], answers: dict[Question, str]) -> None:
        if self.project.cache is not None:
            self.project.cache.put(self._key(source), {"diagnostics": found, "facts": list(answers.items())})

    def _key(self, source: Source) -> str:
        """All that a result depends on beside its facts."""
        project, path = self.project, source.path
        is_left_out = project.settings.for_file(path).excludes(path) or project.packages.of(path).ignores(
            path
        )
        return f"{path}\n{source.digest()}\n{is_left_out}\n{self._folder_key(path)}"

    def _folder_key(self, path: str) -> str:
        """What is the same for all the files in a folder."""
        project, folder = self.project, os.path.dirname(path)
        if folder not in self._folder_keys:
            package = project.packages.of(path)
            supplied = [[sorted(lint.globals), sorted(lint.envs)] for lint in package.lint_settings(folder)]
            manifests = [each.manifest for each in package.with_outer()]
            settings, ambient = project.settings.for_file(path).fingerprint, project.ambient_digest(path)
            parts = [package.root, package.check_js, supplied, manifests, settings, ambient]
            self._folder_keys[folder] = digest(json.dumps(parts))
        return self._folder_keys[folder]
