"""Answers the solver's questions about other files, and notes each as a fact."""

from __future__ import annotations

import re
from typing import Final

from analysis.base.identifiers import AMD_SCHEME
from analysis.declarations.model import Entity, Namespace, Place
from analysis.graph import budgets
from analysis.inference.module_loader import ModuleLoader
from analysis.inference.modules import GLOBAL_OBJECT_NAMES
from analysis.ir.templates import Module
from analysis.project.disk.files import TYPED_EXTENSIONS
from analysis.project.disk.paths import in_node_modules
from analysis.project.hosts import is_test
from analysis.project.jquery import is_copy_of_jquery
from analysis.project.runners import has_globals_of
from analysis.project.words import is_universal
from analysis.workspace.facts import Facts
from analysis.workspace.outside import is_library
from analysis.workspace.page_facts import PageFacts
from analysis.workspace.project import Project

_OF_LOADERS: Final = ("define", "require", "module", "exports")
_UNFORGEABLE: Final = ("window", "document", "location", "top")
_SUITE: Final = re.compile(r"[._-](?:test|spec)\.\w+$")  # as against a file that sets up the others
_OWN_FILE: Final = re.compile(r"""(?:require\(|from )["']\.""")


class PackageLoader(ModuleLoader):
    """`fixed` has the modules that stand for their files, whatever becomes of those meanwhile."""

    def __init__(self, project: Project, checked: Module, fixed: dict[str, Module] | None = None) -> None:
        super().__init__(project.library(checked.path))
        self._project = project
        self._checked = checked
        self._fixed = fixed or {checked.path: checked}
        self._user = checked.path if len(self._fixed) == 1 else ""  # the file whose globals it looks for
        self.facts = Facts(project, checked.path)
        self.consulted: dict[str, Module] = {}

    def resolve(self, specifier: str, importer: Module, is_require: bool) -> Module | Namespace | None:
        return self._resolve(specifier, importer.path, is_require)

    def _resolve(self, specifier: str, importer: str, is_require: bool) -> Module | Namespace | None:
        kind, path, _ = self.resolution(specifier, importer, is_require)
        if kind == "typings":
            self.facts.ask("stamp", path)
        target = self._known(path) or self._project.resolve(specifier, importer, is_require, self.library)
        if isinstance(target, Module):
            self.consulted[target.path] = target
            if specifier.startswith(AMD_SCHEME) and target.amd_name not in ("", specifier[len(AMD_SCHEME) :]):
                return None  # the file that was guessed says that it is another module
        elif kind in ("source", "json"):
            self.facts.ask("text", path)
        return target

    def _known(self, path: str) -> Module | None:
        """A solver sees one version of each file, even if it is edited between two steps."""
        return self._fixed.get(path) or self.consulted.get(path)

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
        project, checked = self._project, self._checked.path
        typings = [question[1] for question in self.facts.answers if question[0] == "stamp"]
        paths = [checked, *self.consulted, *typings, *project.ambient_typings(checked)]
        for importer, specifier in project.type_imports.reached_from(paths):
            if importer.endswith(TYPED_EXTENSIONS):
                self.facts.ask("typings", specifier, importer)
            else:
                self._resolve(specifier, importer, False)

    def resolution(self, specifier: str, importer: str, is_require: bool) -> list[str]:
        """Its kind, the path, and the reason if there is none."""
        way = "require" if is_require else "import"
        return self.facts.ask("resolution", specifier, importer, way).split("\n", 2)

    def rely_on_text(self, module: Module) -> None:
        self.facts.ask("text", module.path)

    def scripts_defining(self, name: str, user: Module | None = None) -> list[Module]:
        # A script's `var window = …` is no concern of a module's, and such scripts are large.
        if "es" in self.library.hosts_of(name) or (
            name in GLOBAL_OBJECT_NAMES and not self._checked.is_script
        ):
            return []
        paths = self.facts.ask("definers", name, self._user if user is None else user.path).splitlines()
        if name in _UNFORGEABLE:  # `var window = {}` does nothing in a page, so that script is a worker's
            paths = [each for each in paths if each == self._checked.path]
        paths = [each for each in paths if not self._is_passed_over(each)]
        if paths and (self.library.hosts_of(name) or name in _OF_LOADERS):  # a bundle has its own `Buffer`
            paths = [each for each in paths if not self._is_bulky(each)]
        if self.library.package_declaring(name):  # typings say more of jQuery than its code, and at less cost
            paths = [each for each in paths if not is_copy_of_jquery(each)]
        return [each for each in self._modules(paths) if _defines(each, name)]

    def _is_passed_over(self, path: str) -> bool:
        """`global.fetch = mock` holds for tests alone, and a large bundle takes seconds to say little."""
        checked = self._checked.path
        if path == checked:
            return False
        if self._is_test(path):
            return not self._is_test(checked) or _SUITE.search(path) is not None
        return self.facts.ask("bundle", path) != ""

    def is_defined_in_passing(self, name: str) -> bool:
        """By one of the files that `scripts_defining` passes over, to judge by its text."""
        for path in self.facts.ask("definers", name, self._user).splitlines():
            source = self._project.sources.find(path) if self._is_passed_over(path) else None
            if source is not None and (len(name) > 1 or name in "$_" or not source.is_generated()):
                self.facts.ask("text", path)
                if _seems_to_define(source.text, name):
                    return True
        return False

    def _is_test(self, path: str) -> bool:
        return is_test(path, self._project.packages.of(path))

    def tags_with_id(self, name: str, user: Module) -> list[str]:
        return [] if user.is_dependency else self.facts.ask("element", name, user.path).splitlines()

    def places_of_ids(self, user: Module) -> dict[str, list[Place]]:
        return PageFacts(self._project, user.path).places_of_ids()

    def declared_global(self, name: str) -> Entity | None:
        typings = self.library.package_declaring(name)
        if typings and not self._has_global_of(typings, name):
            return None
        return self.library.globals.exported(name)

    def _has_global_of(self, typings: str, name: str) -> bool:
        """The project's own `global.expect = …` goes before a package's, but a copy of jQuery does not."""
        path = self._checked.path
        if not has_globals_of(typings, path, self._project.packages.of(path)):
            return False
        scripts = self.scripts_defining(name)
        for script in scripts:
            self.rely_on_text(script)
        return all(is_universal(script.text) for script in scripts)

    def scripts_extending_builtins(self) -> list[Module]:
        if not self._checked.is_script:
            return []
        paths = self.facts.ask("extenders", self._user).splitlines()
        scripts = self._modules([each for each in paths if not self._is_bulky(each)])
        return [each for each in scripts if each is not self._checked]

    def _is_bulky(self, path: str) -> bool:
        """A bundle with polyfills would be solved for every script. The index knows which names it adds."""
        if path == self._checked.path:
            return False
        source = self._project.sources.find(path)
        self.facts.ask("text", path)
        return source is not None and len(source.text) > budgets.EXTENDER_CHARACTERS and is_library(source)

    def has_other_scripts(self, script: Module) -> bool:
        return script is not self._checked or self.facts.ask("scripts", "") != ""

    def _modules(self, paths: list[str]) -> list[Module]:
        modules: list[Module] = []
        for path in paths:
            source = self._project.sources.find(path)
            module = None if source is None else self._known(path) or self._project.module(source)
            if module is not None:
                modules.append(module)
                self.consulted[module.path] = module
        return modules


def _defines(module: Module, name: str) -> bool:
    return name in module.defined_globals or (name in module.variables and not module.is_es_module)


def _seems_to_define(text: str, name: str) -> bool:
    word = re.escape(name)
    return (
        re.search(rf"{word}(?:(?<=\.{word})\s*=(?!=)|(?<=var {word})\b|(?<=function {word})\b)", text)
        is not None
    )
