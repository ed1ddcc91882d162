"""Checks many files at once, in worker processes and through the cache."""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, Final

from analysis.base.answers import CannotRun, Diagnostic, Progress
from analysis.base.lines import Lines
from analysis.project.cache import Cache
from analysis.project.disk.files import (
    CHECKED_EXTENSIONS,
    source_files,
    total_size,
)
from analysis.project.workers.running import run_in_workers
from analysis.workspace import records
from analysis.workspace.checking import internal_error
from analysis.workspace.file_checker import FileChecker
from analysis.workspace.project import Project

# Starting a worker costs about as much as checking this much text.
_BYTES_PER_WORKER: Final = 250_000
_FEW_FILES: Final = 5  # a solution can take tens of megabytes, however short its file is


@dataclass(frozen=True)
class Report:
    diagnostics: list[Diagnostic]
    files: int
    paths: tuple[str, ...] = ()
    """Of those files."""


def check(
    paths: list[str],
    *,
    jobs: int,
    use_cache: bool,
    on_progress: Callable[[Progress], None],
    is_guarded: bool = False,
) -> Report:
    """`jobs` may be 0, for as many as are worth starting. `is_guarded` analyses nothing in this process."""
    folders = [os.path.abspath(path) for path in paths if os.path.isdir(path)]
    project = Project()
    project.packages.folders = folders
    files = files_in(paths)
    for path in files:
        require_good_settings(project, path)
    results: dict[str, list[Any]] = {}

    def finish(path: str, found: list[Any]) -> None:
        results[path] = found
        on_progress(Progress(len(results), len(files)))

    def lose(path: str) -> None:
        finish(path, records.encode([internal_error(path)]))

    on_progress(Progress(len(results), len(files)))
    size = total_size(files)
    workers = jobs or max(1, min(os.cpu_count() or 1, size // _BYTES_PER_WORKER))
    is_brief = len(files) <= _FEW_FILES and size <= _BYTES_PER_WORKER
    pending = sorted(files, key=_turn)
    run_in_workers(
        partial(_start_worker, folders, use_cache, is_brief), pending, workers, finish, lose, is_guarded
    )
    if use_cache:
        Cache().trim_if_due()
    diagnostics = [each for path in files for each in records.decode(results[path])]
    return Report(diagnostics, len(files), tuple(files))


def _turn(path: str) -> tuple[str, bool, int]:
    """A large file that came last would keep the other workers waiting.

    An index imports its neighbours, which would then be parsed again for their own check.
    """
    folder, name = os.path.split(path)
    return folder, name.startswith("index."), -total_size([path])


def files_in(paths: list[str]) -> list[str]:
    files: set[str] = set()
    for path in paths:
        if os.path.isdir(path):
            files.update(source_files(os.path.abspath(path)))
        elif not os.path.lexists(path):
            raise CannotRun(f"There is no file or folder '{path}'.")
        elif path.endswith(CHECKED_EXTENSIONS) or not os.path.splitext(path)[1]:
            files.add(os.path.abspath(path))
        else:
            raise CannotRun(
                f"'{path}' is not a JavaScript file; Weir checks {', '.join(CHECKED_EXTENSIONS)}."
            )
    return sorted(files)


def require_good_settings(project: Project, path: str) -> None:
    for problem in project.settings.for_file(path).problems[:1]:
        source = project.sources.find(problem.span.path)
        line = 0 if source is None else Lines(source.text).position(problem.span.start)[0]
        raise CannotRun(f"{os.path.relpath(problem.span.path)}:{line + 1}: {problem.message}")


def _start_worker(folders: list[str], use_cache: bool, is_brief: bool) -> Callable[[str], list[Any]]:
    checker = FileChecker(folders, use_cache)
    checker.is_brief = is_brief
    return checker.check
