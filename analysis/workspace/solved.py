"""One version of a file, with its solution."""

from __future__ import annotations

from typing import Final

from analysis.graph import budgets
from analysis.inference.solver import Solver
from analysis.inference.solving import solve
from analysis.ir.templates import Module
from analysis.syntax.tree import Program
from analysis.workspace.module_loader import PackageLoader
from analysis.workspace.project import Project
from analysis.workspace.project_queries import FileProjectQueries
from analysis.workspace.sources import Source

# Each leaves a few facts behind, which solving afresh sweeps away.
_MOST_REVISIONS: Final = 100
_WORK_PER_SLICE: Final = 2000


class Solved:
    """It can be read once `advance` has come to its end."""

    def __init__(self, project: Project, source: Source) -> None:
        source.keeps_tree = True
        self.source = source
        self.module = source.module()
        self.loader = PackageLoader(project, self.module)
        self.solver = Solver(self.loader, [self.module], budgets.FILE)
        self.revision = project.sources.revision
        self._steps = solve(self.solver, [self.module])
        self._changes = -1
        self._revisions = 0

    def advance(self) -> bool:
        """Solves for a few milliseconds. Returns whether it is done."""
        enough = self.solver.graph.budget.work + _WORK_PER_SLICE
        for _ in self._steps:
            if self.solver.graph.budget.work > enough:
                return False
        self.loader.note_type_imports()
        self._changes = self.solver.graph.changes
        return True

    def finish(self) -> Solved:
        while not self.advance():
            pass
        return self

    @property
    def program(self) -> Program:
        self.source.keeps_tree = True
        return self.source.program()

    def queries(self, project: Project) -> FileProjectQueries:
        """As they are now. The solution may outlast a change in them."""
        return FileProjectQueries(project, self.loader, self.program, self.module)

    def holds(self, module: Module) -> bool:
        return module is self.module or module is self.loader.consulted.get(module.path)

    def is_revisable(self) -> bool:
        """Is it still the solution of the bodies alone, with read-only statements that only look on?"""
        solver = self.solver
        if solver.calls.arrows:  # their types are read from comments
            return False
        is_untouched = (
            solver.graph.changes == self._changes and self.module not in solver.read_only.with_effects
        )
        return is_untouched and self._revisions < _MOST_REVISIONS

    def follow(self, source: Source) -> None:
        """Catches up with a later text, for which its module has been revised."""
        self.source = source
        self._revisions += 1
        self.solver.read_only.run_again(self.module)
