"""Solves whole packages at one go, for the commands that write types."""

from __future__ import annotations

import os
from typing import Final

from analysis.base.answers import CannotRun
from analysis.base.lines import Lines
from analysis.declarations.model import Namespace
from analysis.graph import budgets
from analysis.inference.solver import Solver
from analysis.inference.solving import solve
from analysis.ir.templates import Module
from analysis.markup.reading import MARKUP_EXTENSIONS
from analysis.project.disk.reading import Unreadable
from analysis.workspace.batch import files_in, require_good_settings
from analysis.workspace.checking import is_checked
from analysis.workspace.module_loader import PackageLoader
from analysis.workspace.package_pass import MOST_CHARACTERS, nearest_first
from analysis.workspace.project import Project

_HELPER_CHARACTERS: Final = 600
# Nobody is typing, so more calls are told apart than in the editor's pass. If that exhausts the solver, which
# then loses objects, the next limits are tried.
_LIMITS: Final = [
    budgets.ContextLimits(checks=False, call=1500, function=10000, objects=0, foreign=20000),
    budgets.ContextLimits(checks=False, call=400, function=3000, objects=0, foreign=20000),
]


class Selection:
    """The files that a command was asked for, and why some of them are left out."""

    def __init__(self, path: str) -> None:
        self.path = os.path.abspath(path)
        self.is_folder = os.path.isdir(path)
        self.root = self.path if self.is_folder else os.path.dirname(self.path)
        self.project = self.new_project()
        self.files: list[str] = []
        self.notes: list[str] = []
        if not self.is_folder and path.endswith(MARKUP_EXTENSIONS) and os.path.lexists(path):
            raise CannotRun(f"'{path}' is a page or a component; this command takes JavaScript files.")
        for file in [each for each in files_in([path]) if not each.endswith(MARKUP_EXTENSIONS)]:
            require_good_settings(self.project, file)
            problem = self._problem(file)
            if problem and not self.is_folder:
                raise CannotRun(problem)
            if problem:
                self.notes.append(problem)
            elif not self.is_folder or is_checked(self.project, self.project.sources.get(file)):
                self.files.append(file)
        if not self.files:
            raise CannotRun(self.notes[0] if self.notes else f"There is no JavaScript file in '{path}'.")

    def new_project(self) -> Project:
        project = Project()
        project.packages.folders = [self.root] if self.is_folder else []
        return project

    def _problem(self, path: str) -> str:
        name = os.path.relpath(path)
        try:
            source = self.project.sources.get(path)
        except Unreadable as error:
            return f"{name}: {error}"
        if self.is_folder and not is_checked(self.project, source):
            return ""
        program = source.program()
        fault = program.refusal or program.unmarked_types or (program.faults[0] if program.faults else None)
        return (
            ""
            if fault is None
            else f"{name}:{Lines(source.text).position(fault.start)[0] + 1}: {fault.message}"
        )


def by_package(project: Project, files: list[str]) -> list[list[str]]:
    groups: dict[str, list[str]] = {}
    for path in files:
        groups.setdefault(project.packages.of(path).root, []).append(path)
    return list(groups.values())


def solve_package(project: Project, wanted: list[str]) -> tuple[Solver, list[Module]]:
    """The solution of the package that the files are in, and their modules."""
    modules: dict[str, Module] = {}
    size = 0
    for path in dict.fromkeys(wanted + nearest_first(project.packages.of(wanted[0]).files(), wanted[0])):
        source = project.sources.find(path)
        is_wanted = len(modules) < len(wanted) and path in wanted
        if source is not None and (is_wanted or (size < MOST_CHARACTERS and not source.is_generated())):
            size += len(source.text)
            module = project.module(source)
            if module is not None:
                modules[path] = module
    checked = [modules[path] for path in sorted(modules)]
    if not checked:
        raise CannotRun(f"An internal error kept Weir from reading '{os.path.relpath(wanted[0])}'.")
    for limits in _LIMITS:
        solver = Solver(_SourceLoader(project, checked[0], modules), checked, limits)
        for _ in solve(solver, checked):
            pass
        if not solver.graph.budget.is_exhausted:
            break
    return solver, [modules[path] for path in wanted if path in modules]


class _SourceLoader(PackageLoader):
    """Reads the package's own source even where typings lie beside it, as those of an earlier run may.

    It reads that of a small helper too, whose typings can't say what it does to its arguments.
    """

    def __init__(self, project: Project, checked: Module, modules: dict[str, Module]) -> None:
        super().__init__(project, checked, modules)
        self._modules_by_path = modules

    def resolve(self, specifier: str, importer: Module, is_require: bool) -> Module | Namespace | None:
        path = self._project.resolver.resolve(specifier, importer.path, is_require).source_path
        source = None if path is None or path in self._modules_by_path else self._project.sources.find(path)
        helper = (
            self._project.module(source)
            if source is not None and len(source.text) <= _HELPER_CHARACTERS
            else None
        )
        if helper is not None and not helper.imports:
            return helper
        return self._modules_by_path.get(path or "") or super().resolve(specifier, importer, is_require)

    def is_left_out(self, specifier: str, importer: Module, is_require: bool) -> bool:
        """No declaration can name what an untyped dependency makes, and following it mixes values up."""
        return self.is_weighty(specifier, importer, is_require)
