"""The pass over a whole package, which finds what other files pass to a file and add to its objects.

It tells few calls apart, and feeds only hovers, completion, definitions and references. So it may lag
behind edits, and never makes a file be checked again.
"""

from __future__ import annotations

import logging
import os
from collections.abc import Iterator
from typing import Final

from analysis.base.watchdog import WATCHDOG, OverBudget
from analysis.graph import budgets
from analysis.incremental.difference import Difference
from analysis.inference.disposal import shed
from analysis.inference.solver import Solver
from analysis.inference.solving import solve
from analysis.ir.templates import Module
from analysis.workspace.facts import Facts
from analysis.workspace.module_loader import PackageLoader
from analysis.workspace.project import Project
from analysis.workspace.sources import Source

# The pass keeps all its files in memory. In a larger package it covers those nearest to the open file.
MOST_CHARACTERS: Final = 5_000_000


class PackagePass:
    def __init__(self, project: Project, near: str) -> None:
        self._project = project
        self._near = near
        self.root = project.packages.of(near).root
        self.had_index = project.index(near).is_ready
        self.paths = nearest_first(project.packages.of(near).files(), near)
        self.modules: dict[str, Module] = {}
        self.consulted: dict[str, Module] = {}  # all that they import, from other packages too
        self.solver: Solver | None = None  # once it is done
        self.revision = project.sources.revision
        self._passed_over: dict[str, Source | None] = {}  # as unreadable, generated or broken
        self._facts = Facts(project, near)
        self._is_cut_short = False
        self._is_exact = True  # the revisions that it took in have left no trace
        self.done = 0
        self.total = 2 * len(self.paths)

    def distrust(self) -> None:
        """It still answers, but is made again."""
        self._is_exact, self.revision = False, -1

    def covers(self, path: str) -> bool:
        return not self._is_cut_short or path in self.modules or path in self._passed_over

    def holds(self, module: Module) -> bool:
        return module in (self.modules.get(module.path), self.consulted.get(module.path))

    def is_current(self) -> bool:
        """Would another pass over the same files find the same?"""
        sources = self._project.sources
        if self.revision == sources.revision:
            return True
        modules = [*self.modules.values(), *self.consulted.values()]
        if not (self._is_exact and self.solver is not None and all(sources.has(each) for each in modules)):
            return False
        if sorted(self._project.packages.of(self._near).files()) != sorted(self.paths):
            return False
        if any(sources.find(path) is not source for path, source in self._passed_over.items()):
            return False
        return self._facts.holds(self._facts.answers)

    def follow(self, module: Module, difference: Difference) -> None:
        """Takes in a module that has been revised. What is unknown to one file may be known here."""
        solver, renaming = self.solver, difference.renaming
        if solver is None or renaming is not None or difference.changes_openings(solver):
            self._is_exact = False
        if solver is not None and module in solver.modules.loaded:
            if renaming is not None:
                renaming.read_again(solver)
            solver.read_only.run_again(module)
            self._is_exact = self._is_exact and module not in solver.read_only.with_effects

    def steps(self) -> Iterator[None]:
        project = self._project
        yield from project.index(self._near).build()
        size = 0
        for path in self.paths:
            source = project.sources.find(path)
            if source is not None and not source.is_generated():
                size += len(source.text)
                if size > MOST_CHARACTERS and self.modules:
                    self._is_cut_short = True
                    break
                module = project.module(source)
                if module is not None:
                    self.modules[path] = module
            if path not in self.modules:
                self._passed_over[path] = source
            self.done += 1
            yield
        checked_modules = [self.modules[path] for path in sorted(self.modules)]
        if checked_modules:
            loader = PackageLoader(project, checked_modules[0], self.modules)
            self.consulted, self._facts = loader.consulted, loader.facts
            solver = Solver(loader, checked_modules, budgets.PACKAGE)
            functions = sum([len(module.templates) for module in checked_modules])
            try:
                for _ in solve(solver, checked_modules):
                    solved = min(len(solver.instances), functions)
                    self.done = len(self.paths) + len(self.paths) * solved // (functions + 1)
                    yield
                    WATCHDOG.renew()
                self.solver = solver  # so that it follows the edits that come between the last steps
                yield from shed(solver)
            except OverBudget:
                logging.getLogger("weir").warning(
                    "The pass over %s takes too long, and is given up.", self.root
                )
            except Exception:  # each file can still answer for itself
                logging.getLogger("weir").exception("Internal error in the pass over %s", self.root)


def nearest_first(paths: list[str], near: str) -> list[str]:
    folder = os.path.dirname(near)
    return sorted(paths, key=lambda path: (path != near, -len(os.path.commonpath([path, folder])), path))
