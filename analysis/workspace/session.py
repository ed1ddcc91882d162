"""Keeps an editor's results while they hold, and the background work that improves them."""

from __future__ import annotations

import logging
import os
from collections.abc import Iterator
from typing import Final

from analysis.answers import Diagnostic, Progress, Span
from analysis.inference.disposal import dispose
from analysis.project.files import SOURCE_EXTENSIONS
from analysis.project.reading import Unreadable
from analysis.queries.insight import Insight
from analysis.workspace.callers import PackagePass
from analysis.workspace.checking import Checked, Solved, check_file, internal_error, is_checked
from analysis.workspace.facts import Facts
from analysis.workspace.focus import Outline
from analysis.workspace.project import Project
from analysis.workspace.sources import Source

_SOLUTIONS_KEPT: Final = 2  # they are large, and quick to make again
_PASSES_KEPT: Final = 3
# A package that is this small gets its pass on the spot, so that nothing lags.
_SMALL_PACKAGE_FILES: Final = 20
_SMALL_PACKAGE_CHARACTERS: Final = 20_000


class Session:
    def __init__(self) -> None:
        self.project = Project()
        self.project.may_lag = True
        self.files_checked = 0
        self.outlines: dict[str, Outline] = {}
        self._solved: dict[str, Solved] = {}
        self._retired: list[Solved] = []  # to be freed in a pause
        self._checked: dict[str, Checked] = {}
        self._passes: dict[str, PackagePass] = {}  # finished ones, by the package's root
        self._wanted: dict[str, str] = {}  # for each package whose pass is missing or outdated: an open file
        self._running: tuple[PackagePass, Iterator[None]] | None = None

    # Changes

    def set_text(self, path: str, text: str) -> None:
        if self.project.sources.edit(path, text):
            self._changed(path)
            if path in self.outlines:
                self.outlines[path].follow(text)
        elif self._root(path) not in self._passes:
            self._want(path)

    def close(self, path: str) -> None:
        self.project.sources.open.discard(path)
        self.outlines.pop(path, None)
        self._retire(path)
        self._checked.pop(path, None)
        if self.project.sources.reread(path):
            self._changed(path)

    def files_changed(self, paths: list[str]) -> None:
        """A new text for a known source changes only that. Anything else may change how all is resolved."""
        project = self.project
        for path in paths:
            is_known = path.endswith(SOURCE_EXTENSIONS) and path in project.packages.of(path).files()
            if not (is_known and os.path.isfile(path)):
                self.reload()
                return
            if path not in project.sources.open and project.sources.reread(path):
                self._changed(path)

    def reload(self) -> None:
        self.project.reload()
        self._solved.clear()
        self._checked.clear()
        self._passes.clear()
        self._running = None
        for path in sorted(self.project.sources.open):
            self._want(path)

    def _changed(self, path: str) -> None:
        self.project.note_change(path)
        self._retire(path)
        linked = [root for root, known in self._passes.items() if path in known.consulted]
        for root in dict.fromkeys([self._root(path), *linked]):
            self._renew_pass(root, path)

    def _renew_pass(self, root: str, path: str) -> None:
        nearby = [each for each in sorted(self.project.sources.open) if self._root(each) == root]
        if nearby:
            self._want(path if path in nearby else nearby[0])
        else:
            self._passes.pop(root, None)

    def _root(self, path: str) -> str:
        return self.project.packages.of(path).root

    def _want(self, path: str) -> None:
        package = self.project.packages.of(path)
        if len(package.files()) > 1 and not package.is_dependency:
            self._wanted[package.root] = path

    # Answers

    def solved(self, path: str) -> Solved:
        source = self.project.sources.get(path)
        solved = self._solved.pop(path, None)
        if solved is None or solved.source is not source or not self._is_current(solved):
            solved = Solved(self.project, source)
            if path in self.project.sources.open and not solved.module.has_faults:
                self.outlines[path] = Outline(solved)
        self._solved[path] = solved
        for other in list(self._solved)[:-_SOLUTIONS_KEPT]:
            self._retire(other)
        return solved

    def _retire(self, path: str) -> None:
        solved = self._solved.pop(path, None)
        if solved is not None:
            self._retired.append(solved)

    def free_retired(self, kept: int = 0) -> None:
        """Only between requests, as one may still be reading a solution that it has displaced."""
        while len(self._retired) > kept:
            dispose(self._retired.pop().solver)

    def is_solved(self, path: str) -> bool:
        return path in self._solved

    def _is_current(self, solved: Solved) -> bool:
        sources = self.project.sources
        if solved.revision != sources.revision:
            for path, module in solved.world.consulted.items():
                source = sources.find(path)
                if source is None or not source.is_lowered or source.module() is not module:
                    return False
            if not Facts(self.project, solved.source.path).holds(solved.world.facts.answers):
                return False
            solved.revision = sources.revision
        return True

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
            return check_file(self.project, self.solved(source.path))
        except Exception:
            logging.getLogger("weir").exception("Internal error while checking %s", source.path)
            return Checked(source.digest(), [internal_error(source.path)], {})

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

    def insight(self, path: str, solved: Solved | None = None) -> Insight:
        solved = solved or self.solved(path)
        root = self._root(path)
        if root not in self._passes:
            self._want(path)
        if root in self._wanted and self._is_small(path):
            self.finish_pass(path)
        finished = self._passes.get(root)
        return Insight(
            solved.program, solved.module, solved.solver, None if finished is None else finished.solver
        )

    def _is_small(self, path: str) -> bool:
        files = self.project.packages.of(path).files()
        if len(files) > _SMALL_PACKAGE_FILES:
            return False
        sources = [self.project.sources.find(each) for each in files]
        return (
            sum([len(source.text) for source in sources if source is not None]) <= _SMALL_PACKAGE_CHARACTERS
        )

    # Background work

    def finish_pass(self, path: str) -> PackagePass:
        """The pass over the file's package, brought up to date now."""
        root = self._root(path)
        if (
            root in self._wanted
            or root not in self._passes
            or self._passes[root].revision != self.project.sources.revision
        ):
            self._wanted.pop(root, None)
            fresh = PackagePass(self.project, path)
            for _ in fresh.steps():
                pass
            self._keep(fresh)
        return self._passes[root]

    def has_work(self) -> bool:
        return self._running is not None or len(self._wanted) > 0

    def work(self) -> Progress:
        """Does one small step. A pass that has begun is finished, so that typing can't starve it."""
        if self._running is None:
            if not self._wanted:
                return Progress(1, 1)
            fresh = PackagePass(self.project, self._wanted.pop(next(iter(self._wanted))))
            self._running = fresh, fresh.steps()
        current, steps = self._running
        self._running = None  # an internal error ends the pass
        if next(steps, _FINISHED) is _FINISHED:
            self._keep(current)
            return Progress(current.total, current.total)
        self._running = current, steps
        return Progress(current.done, current.total)

    def _keep(self, finished: PackagePass) -> None:
        known = self._passes.pop(finished.root, None)
        self._passes[finished.root] = (
            finished if known is None or known.revision <= finished.revision else known
        )
        for root in list(self._passes)[:-_PASSES_KEPT]:
            del self._passes[root]
        if not finished.had_index:  # what was checked without the index may now say more
            self.project.sources.revision += 1
            finished.revision += 1


_FINISHED: Final = object()
