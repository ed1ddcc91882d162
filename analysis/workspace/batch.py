"""Checks many files at once, in worker processes and through the cache."""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, Final

from analysis.answers import CannotRun, Diagnostic, Progress, Span
from analysis.inference.disposal import dispose
from analysis.lines import Lines
from analysis.project.cache import Cache
from analysis.project.files import SOURCE_EXTENSIONS, source_files
from analysis.project.reading import Unreadable
from analysis.project.workers import run_in_workers
from analysis.workspace import records
from analysis.workspace.checking import (
    INTERNAL_ERROR,
    Checked,
    Solved,
    check_file,
    internal_error,
    is_checked,
)
from analysis.workspace.facts import Facts
from analysis.workspace.memory import Collector
from analysis.workspace.project import Project, stamp
from analysis.workspace.sources import Source

# Starting a worker costs about as much as checking this much text.
_CHARACTERS_PER_WORKER: Final = 250_000


@dataclass(frozen=True)
class Report:
    diagnostics: list[Diagnostic]
    files: int


def check(paths: list[str], *, jobs: int, use_cache: bool, on_progress: Callable[[Progress], None]) -> Report:
    """`jobs` may be 0, for as many as are worth starting."""
    folders = [os.path.abspath(path) for path in paths if os.path.isdir(path)]
    checker = FileChecker(folders, use_cache)
    files = _files_in(paths)
    for path in files:
        _require_good_settings(checker.project, path)
    results = {path: found for path in files if (found := checker.recall(path)) is not None}
    pending = [path for path in files if path not in results]

    def finish(path: str, found: list[Any]) -> None:
        results[path] = found
        on_progress(Progress(len(results), len(files)))

    def lose(path: str) -> None:
        finish(path, records.encode([internal_error(path)]))

    on_progress(Progress(len(results), len(files)))
    size = sum([os.path.getsize(path) for path in pending if os.path.isfile(path)])
    workers = jobs or max(1, min(os.cpu_count() or 1, size // _CHARACTERS_PER_WORKER))
    run_in_workers(
        checker.task if workers == 1 else partial(start_worker, folders, use_cache),
        pending,
        workers,
        finish,
        lose,
    )
    if checker.cache is not None and pending:
        checker.cache.trim()
    return Report([each for path in files for each in records.decode(results[path])], len(files))


def _files_in(paths: list[str]) -> list[str]:
    files: set[str] = set()
    for path in paths:
        if os.path.isdir(path):
            files.update(source_files(os.path.abspath(path)))
        elif not os.path.lexists(path):
            raise CannotRun(f"There is no file or folder '{path}'.")
        elif path.endswith(SOURCE_EXTENSIONS) or not os.path.splitext(path)[1]:
            files.add(os.path.abspath(path))
        else:
            raise CannotRun(f"'{path}' is not a JavaScript file; Weir checks {', '.join(SOURCE_EXTENSIONS)}.")
    return sorted(files)


def _require_good_settings(project: Project, path: str) -> None:
    for problem in project.settings.for_file(path).problems[:1]:
        source = project.sources.find(problem.span.path)
        line = 0 if source is None else Lines(source.text).position(problem.span.start)[0]
        raise CannotRun(f"{os.path.relpath(problem.span.path)}:{line + 1}: {problem.message}")


class FileChecker:
    def __init__(self, folders: list[str], use_cache: bool) -> None:
        self.project = Project()
        self.project.packages.folders = folders
        self.cache = Cache() if use_cache else None
        self._collector = Collector()

    def task(self) -> Callable[[str], list[Any]]:
        return self.check

    def recall(self, path: str) -> list[Any] | None:
        """The file's diagnostics, if the cache has them and their facts still hold."""
        source = None if self.cache is None else self.project.sources.find(path)
        entry = None if self.cache is None or source is None else self.cache.get(self._key(source))
        if not isinstance(entry, dict):
            return None
        facts = {tuple(question): answer for question, answer in entry["facts"]}
        return entry["diagnostics"] if Facts(self.project, path).holds(facts) else None

    def check(self, path: str) -> list[Any]:
        try:
            source = self.project.sources.get(path)
        except Unreadable as error:
            return records.encode([Diagnostic(Span(path, 0, 0), "not-checked", "warning", str(error))])
        checked = Checked("", [], {})
        if is_checked(self.project, source):
            solved = Solved(self.project, source)
            checked = check_file(self.project, solved)
            dispose(solved.solver)
            del solved  # or the collection below would keep what is left of it for good
            source.drop_tree()
        encoded = records.encode(checked.diagnostics)
        if self.cache is not None and all(each.code != INTERNAL_ERROR for each in checked.diagnostics):
            self.cache.put(self._key(source), {"diagnostics": encoded, "facts": list(checked.facts.items())})
        self._collector.between_files()
        return encoded

    def _key(self, source: Source) -> str:
        """All that a result depends on beside its facts."""
        project, path = self.project, source.path
        package = project.packages.of(path)
        supplied = [
            sorted(lint.globals) + sorted(lint.envs) for lint in package.lint_settings(os.path.dirname(path))
        ]
        manifests = [stamp(os.path.join(each.root, "package.json")) for each in package.with_outer()]
        parts = [path, source.digest(), package.root, project.settings.for_file(path).fingerprint]
        parts += [str(supplied), str(package.check_js), str(is_checked(project, source)), *manifests]
        return "\n".join([*parts, *[each + stamp(each) for each in package.ambient_typings()]])


def start_worker(folders: list[str], use_cache: bool) -> Callable[[str], list[Any]]:
    return FileChecker(folders, use_cache).check
