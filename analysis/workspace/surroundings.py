"""Answers the rules' questions about a file's package, and notes each as a fact."""

from __future__ import annotations

import re
from typing import Final

from analysis.inference.templates import Module
from analysis.project.directives import Directives
from analysis.project.hosts import MAYBE_SUPPLIED, hosts_for, supplied_globals
from analysis.project.loaders import is_run_by_node
from analysis.project.module_system import COMMONJS, ES_MODULE, module_system
from analysis.rules.support.surroundings import Surroundings
from analysis.syntax.tree import Program
from analysis.workspace.facts import Facts
from analysis.workspace.project import Project
from analysis.workspace.world import PackageWorld

# Bundlers give these to browser code too.
_COMMONJS: Final = ("require", "module", "exports", "process", "global")
_WORD: Final = re.compile(r"[\w$]+")


class FileSurroundings(Surroundings):
    def __init__(self, project: Project, world: PackageWorld, program: Program, module: Module) -> None:
        self._project = project
        self._world = world
        self.facts = Facts(project, module.path)  # those of the rules, which the solution does not rest on
        self._program = program
        self._module = module
        self.directives = Directives(program)
        self._package = project.packages.of(module.path)
        self._settings = project.settings.for_file(module.path)
        self._supplied = (
            supplied_globals(module.path, self._package, self.directives) | self._settings.globals
        )
        self._hosts: frozenset[str] | None = None
        self._global_names: list[str] | None = None
        self._tags: list[str] | None = None

    def hosts(self) -> frozenset[str]:
        if self._hosts is None:
            is_ready, names, specifiers = self.facts.ask("hints", "").split("\n")
            self._hosts = hosts_for(
                self._module.path,
                self._package,
                self._settings,
                self.directives,
                frozenset([name.name for name in self._program.free_names]),
                [constraint.specifier for constraint in self._module.imports],
                frozenset(names.split() if is_ready else ["window", "process"]),
                frozenset(specifiers.split()),
                self._module.text.startswith("#!"),
            )
        return self._hosts

    def supplies(self, name: str) -> bool:
        declaring = self._world.library.hosts_of(name)
        if name in self._supplied or "es" in declaring or len(declaring) > 1 or name in _COMMONJS:
            return True
        if declaring and declaring & self.hosts():
            return True
        return (
            len(self._world.scripts_defining(name)) > 0 or not self._project.index(self._module.path).is_ready
        )

    def may_supply(self, name: str) -> bool:
        return name in MAYBE_SUPPLIED

    def loads_as_es_module(self) -> bool:
        return self._module_system() == ES_MODULE

    def loads_as_commonjs(self) -> bool:
        return self._module_system() == COMMONJS

    def _module_system(self) -> str:
        return module_system(self._module.path, self._package, self.hosts() == {"node"})

    def global_names(self) -> list[str]:
        if self._global_names is None:
            declared = self._world.library.global_names(["es", *self.hosts()])
            self._global_names = declared + sorted(self._supplied)
        return self._global_names

    def import_problem(self, specifier: str, is_require: bool) -> tuple[str, bool]:
        module = self._module
        kind, path, reason = self._world.resolution(specifier, module.path, is_require)
        if path and reason:  # a bundler would find it
            is_refused = (
                is_run_by_node(module.path, module.text, self._package) and "browser" not in self.hosts()
            )
            return reason if is_refused else "", True
        is_declared = reason != "" and self._world.library.ambient_module(specifier) is not None
        return "" if is_declared else reason, kind == "missing"

    def is_defined(self, name: str) -> bool:
        if name in self._module.defined_names:
            return True
        return self._is_documented(name) or self.facts.ask("defined", name.removeprefix("@@")) != ""

    def _is_documented(self, name: str) -> bool:
        if self._tags is None:
            self._tags = [comment.text for comment in self._program.comments if "@" in comment.text]
        return any(name in text and name in _WORD.findall(text) for text in self._tags)

    def assignments(self, name: str) -> int:
        return self._module.assignments.get(name, 0) + int(self.facts.ask("assignments", name))

    def extends_builtins_with(self, name: str) -> bool:
        return self.facts.ask("extends", name) != ""

    def likely_meant(self, name: str) -> str:
        return self.facts.ask("meant", name)
