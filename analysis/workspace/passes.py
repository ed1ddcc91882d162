"""Keeps each open package's pass up to date, in small steps of background work."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from analysis.base.answers import Progress
from analysis.incremental.difference import Difference
from analysis.inference.disposal import dispose_slice
from analysis.inference.solver import Solver
from analysis.ir.templates import Module
from analysis.workspace.package_pass import PackagePass
from analysis.workspace.project import Project

_KEPT: Final = 3
# A package that is this small gets its pass on the spot, so that nothing lags.
_SMALL_PACKAGE_FILES: Final = 20
_SMALL_PACKAGE_CHARACTERS: Final = 20_000
_FINISHED: Final = object()


class Passes:
    def __init__(self, project: Project) -> None:
        self._project = project
        self._finished: dict[str, PackagePass] = {}  # by the package's root
        self._wanted: dict[str, str] = {}  # for each package whose pass may be outdated: an open file
        self._running: tuple[PackagePass, Iterator[None]] | None = None
        self._discarded: list[Solver] = []

    def restart(self) -> None:
        for root in list(self._finished):
            self._discard(self._finished.pop(root))
        self._running = None
        for path in sorted(self._project.sources.open):
            self._want(path)

    def distrust(self) -> None:
        for finished in self._finished.values():
            finished.distrust()
        for path in sorted(self._project.sources.open):
            self._want(path)

    def note_use(self, path: str) -> None:
        finished = self._finished.get(self._root(path))
        if finished is None or not finished.covers(path):
            self._want(path)

    def note_change(self, path: str) -> None:
        linked = [root for root, known in self._finished.items() if path in known.consulted]
        for root in dict.fromkeys([self._root(path), *linked]):
            nearby = [each for each in sorted(self._project.sources.open) if self._root(each) == root]
            if nearby:
                self._want(path if path in nearby else nearby[0])
            else:
                self._discard(self._finished.pop(root, None))

    def note_revision(self, module: Module, difference: Difference) -> None:
        for each in self._all():
            each.follow(module, difference)

    def holds(self, module: Module) -> bool:
        return any(each.holds(module) for each in self._all())

    def latest(self, path: str) -> Solver | None:
        """The solution of the file's package. It may lag behind edits."""
        self.note_use(path)
        root = self._root(path)
        if root in self._wanted and self._is_small(path):
            self.finish(path)
        finished = self._finished.get(root)
        return None if finished is None else finished.solver

    def finish(self, path: str) -> PackagePass:
        """The pass over the file's package, brought up to date now."""
        root = self._root(path)
        self._wanted.pop(root, None)
        if not self._is_current(path):
            fresh = PackagePass(self._project, path)
            for _ in fresh.steps():
                pass
            self._keep(fresh)
        return self._finished[root]

    def has_work(self) -> bool:
        return self._running is not None or len(self._wanted) > 0 or len(self._discarded) > 0

    def work(self) -> Progress:
        """Does one small step. A pass that has begun is finished, so that typing can't starve it."""
        if self._discarded:
            if dispose_slice(self._discarded[-1]):
                self._discarded.pop()
            return Progress(1, 1)
        if self._running is None:
            root = next(iter(self._wanted), "")
            near = self._wanted.pop(root, "")
            if not near or self._is_current(near):
                return Progress(1, 1)
            fresh = PackagePass(self._project, near)
            self._running = fresh, fresh.steps()
        current, steps = self._running
        self._running = None  # an internal error ends the pass
        if next(steps, _FINISHED) is _FINISHED:
            self._keep(current)
            return Progress(current.total, current.total)
        self._running = current, steps
        return Progress(current.done, current.total)

    def _all(self) -> list[PackagePass]:
        return [*self._finished.values(), *([] if self._running is None else [self._running[0]])]

    def _root(self, path: str) -> str:
        return self._project.packages.of(path).root

    def _want(self, path: str) -> None:
        package = self._project.packages.of(path)
        if len(package.files()) > 1 and not package.is_dependency:
            self._wanted[package.root] = path

    def _is_current(self, path: str) -> bool:
        finished = self._finished.get(self._root(path))
        return finished is not None and finished.covers(path) and finished.is_current()

    def _is_small(self, path: str) -> bool:
        files = self._project.packages.of(path).files()
        if len(files) > _SMALL_PACKAGE_FILES:
            return False
        sources = [self._project.sources.find(each) for each in files]
        return sum([len(each.text) for each in sources if each is not None]) <= _SMALL_PACKAGE_CHARACTERS

    def _keep(self, finished: PackagePass) -> None:
        known = self._finished.pop(finished.root, None)
        is_overtaken = known is not None and known.revision > finished.revision
        self._finished[finished.root] = known if known is not None and is_overtaken else finished
        self._discard(finished if is_overtaken else known)
        for root in list(self._finished)[:-_KEPT]:
            self._discard(self._finished.pop(root))
        if not finished.had_index:  # what was checked without the index may now say more
            self._project.sources.revision += 1
            finished.revision += 1

    def _discard(self, outdated: PackagePass | None) -> None:
        if outdated is not None and outdated.solver is not None:
            self._discarded.append(outdated.solver)
