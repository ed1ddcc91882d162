"""Answers the solver's and the rules' questions about a file's package, and notes each as a fact."""

from __future__ import annotations

import re
from typing import Final

from analysis.declarations.model import Namespace
from analysis.inference import budgets
from analysis.inference.templates import Module
from analysis.inference.world import World
from analysis.project.directives import Directives
from analysis.project.files import TYPINGS_EXTENSIONS
from analysis.project.hosts import MAYBE_SUPPLIED, hosts_for, supplied_globals
from analysis.project.paths import in_node_modules
from analysis.rules.support.surroundings import Surroundings
from analysis.syntax.tree import Program
from analysis.workspace.facts import Facts
from analysis.workspace.project import Project

# Bundlers give these to browser code too.
_COMMONJS: Final = ("require", "module", "exports", "process", "global")
_OWN_FILE: Final = re.compile(r"""(?:require\(|from )["']\.""")


class PackageWorld(World):
    """`fixed` has the modules that stand for their files, whatever becomes of those meanwhile."""

    def __init__(self, project: Project, subject: Module, fixed: dict[str, Module] | None = None) -> None:
        super().__init__(project.library(subject.path))
        self._project = project
        self._subject = subject
        self._fixed = fixed or {subject.path: subject}
        self.facts = Facts(project, subject.path)
        self.consulted: dict[str, Module] = {}

    def resolve(self, specifier: str, importer: Module, is_require: bool) -> Module | Namespace | None:
        return self._resolve(specifier, importer.path, is_require)

    def _resolve(self, specifier: str, importer: str, is_require: bool) -> Module | Namespace | None:
        kind, path, _ = self.resolution(specifier, importer, is_require)
        if kind == "typings":
            self.facts.ask("stamp", path)
        target = self._fixed.get(path) or self._project.resolve(specifier, importer, is_require, self.library)
        if isinstance(target, Module):
            self.consulted[path] = target
        elif kind in ("source", "json"):
            self.facts.ask("text", path)
        return target

    def is_weighty(self, specifier: str, importer: Module, is_require: bool) -> bool:
        if specifier.startswith((".", "#")):
            return False
        kind, path, _ = self.resolution(specifier, importer.path, is_require)
        source = self._project.sources.find(path) if kind == "source" and in_node_modules(path) else None
        if source is None:
            return False
        self.facts.ask("text", path)
        return len(source.text) > budgets.HELPER_PACKAGE_CHARACTERS or bool(_OWN_FILE.search(source.text))

    def note_type_imports(self) -> None:
        """Notes the files that only JSDoc and typings lead to. The solver never asks for them."""
        project, subject = self._project, self._subject.path
        typings = [question[1] for question in self.facts.answers if question[0] == "stamp"]
        paths = [subject, *self.consulted, *typings, *project.packages.of(subject).ambient_typings()]
        for importer, specifier in project.type_imports.reached_from(paths):
            if importer.endswith(TYPINGS_EXTENSIONS):
                self.facts.ask("typings", specifier, importer)
            else:
                self._resolve(specifier, importer, False)

    def resolution(self, specifier: str, importer: str, is_require: bool) -> list[str]:
        return self.facts.ask("resolution", specifier, importer, "require" if is_require else "import").split(
            "\n", 2
        )

    def rely_on_text(self, module: Module) -> None:
        self.facts.ask("text", module.path)

    def scripts_defining(self, name: str) -> list[Module]:
        if "es" in self.library.hosts_of(name):
            return []
        modules = self._modules(self.facts.ask("definers", name))
        return [
            m for m in modules if name in m.defined_globals or (name in m.variables and not m.is_es_module)
        ]

    def scripts_extending_builtins(self) -> list[Module]:
        return (
            [m for m in self._modules(self.facts.ask("extenders", "")) if m is not self._subject]
            if self._subject.is_script
            else []
        )

    def has_other_scripts(self, script: Module) -> bool:
        return script is not self._subject or self.facts.ask("scripts", "") != ""

    def _modules(self, paths: str) -> list[Module]:
        modules: list[Module] = []
        for path in paths.splitlines():
            source = self._project.sources.find(path)
            module = None if source is None else self._fixed.get(path) or self._project.module(source)
            if module is not None:
                modules.append(module)
                self.consulted[path] = module
        return modules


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
        self._documented: set[str] | None = None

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

    def global_names(self) -> list[str]:
        if self._global_names is None:
            declared = self._world.library.global_names(["es", *self.hosts()])
            self._global_names = declared + sorted(self._supplied)
        return self._global_names

    def import_problem(self, specifier: str, is_require: bool) -> tuple[str, bool]:
        kind, _, reason = self._world.resolution(specifier, self._module.path, is_require)
        is_declared = reason != "" and self._world.library.ambient_module(specifier) is not None
        return "" if is_declared else reason, kind == "missing"

    def is_defined(self, name: str) -> bool:
        if name in self._module.defined_names:
            return True
        if self._documented is None:
            tags = [comment.text for comment in self._program.comments if "@" in comment.text]
            self._documented = set(re.findall(r"[\w$]+", " ".join(tags)))
        return name in self._documented or self.facts.ask("defined", name.removeprefix("@@")) != ""

    def assignments(self, name: str) -> int:
        return self._module.assignments.get(name, 0) + int(self.facts.ask("assignments", name))

    def extends_builtins_with(self, name: str) -> bool:
        return self.facts.ask("extends", name) != ""

    def likely_meant(self, name: str) -> str:
        return self.facts.ask("meant", name)
