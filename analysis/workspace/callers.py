"""What a file's importers pass to its functions. They are solved with it only to confirm a likely slip."""

from __future__ import annotations

from analysis.base.spelling import is_slip, nearest
from analysis.base.watchdog import WATCHDOG
from analysis.graph import budgets
from analysis.graph.values import PRESENT, Obj
from analysis.inference.disposal import dispose
from analysis.inference.solver import Solver
from analysis.inference.solving import solve
from analysis.ir.templates import Module, Template
from analysis.workspace.facts import Facts
from analysis.workspace.module_loader import PackageLoader
from analysis.workspace.project import Project


class Callers:
    """All that it reads is noted among the check's facts."""

    def __init__(self, project: Project, module: Module, facts: Facts) -> None:
        self._project = project
        self._module = module
        self._facts = facts
        self._solver: Solver | None = None
        self._is_solved = False

    def meant(self, template: Template, register: int, name: str) -> str:
        """The property that is a slip away, if the values that they bring have it and none has this one."""
        solver = self._solution()
        if solver is None:
            return ""
        rows, values = solver.rows, solver.values_of(template, register)
        if any(rows.presence(value, name) == PRESENT for value in values if not value.is_unknown):
            return ""
        links = [link for value in values for link in rows.chain(value) if isinstance(link, Obj)]
        meant = nearest(name, [each for link in links for each in rows.names(link)]) or ""
        return meant if is_slip(name, meant) else ""

    def release(self) -> None:
        if self._solver is not None:
            dispose(self._solver)
        self._solver, self._is_solved = None, False

    def _solution(self) -> Solver | None:
        if not self._is_solved:
            self._is_solved, self._solver = True, self._solve()
        return self._solver

    def _solve(self) -> Solver | None:
        project, own = self._project, self._module
        modules = {own.path: own}
        for path in self._facts.ask("callers", "").splitlines():
            self._facts.ask("text", path)
            module = project.module_at(path)
            if module is not None:
                modules[path] = module
        if len(modules) == 1:
            return None
        loader = PackageLoader(project, own, modules)
        checked = [modules[path] for path in sorted(modules)]
        solver = Solver(loader, checked, budgets.PACKAGE)
        for _ in solve(solver, checked):
            WATCHDOG.renew()
        self._facts.answers.update(loader.facts.answers)
        for path in loader.consulted:
            if path != own.path:
                self._facts.ask("text", path)
        return solver
