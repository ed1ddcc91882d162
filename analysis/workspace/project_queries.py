"""Answers the rules' questions about a file's package, and notes each as a fact."""

from __future__ import annotations

import re
from typing import Final

from analysis.faults.writers import ANY, Writer, decoded, writers_in
from analysis.ir.templates import Module, Template
from analysis.lowering.vue import MACROS
from analysis.markup.page import SVELTE, VUE
from analysis.project.disk.paths import in_node_modules
from analysis.project.environments import ADDED_TO_BUILTINS, INHERITED, is_commonly_supplied, is_given_by_host
from analysis.project.globals.providers import Provided, provided_by
from analysis.project.hosts import (
    drives_browser,
    has_automatic_globals,
    hosts_for,
    is_native_module,
    is_served,
    is_test,
    shows_browser,
    supplied_globals,
)
from analysis.project.node_builtins import BUILTINS
from analysis.project.resolution.loaders import is_run_by_node
from analysis.project.resolution.locator import not_installed
from analysis.project.resolution.module_system import COMMONJS, ES_MODULE, module_system
from analysis.project.settings.directives import Directives
from analysis.project.settings.export_maps import split_specifier
from analysis.project.words import is_universal
from analysis.rules.support.project_queries import ProjectQueries
from analysis.syntax import tree
from analysis.syntax.embedded.svelte import RUNES
from analysis.syntax.tree import Program
from analysis.workspace.callers import Callers
from analysis.workspace.facts import Facts
from analysis.workspace.module_loader import PackageLoader
from analysis.workspace.project import Project

# Bundlers give these to browser code too.
_COMMONJS: Final = ("require", "module", "exports", "process", "global")
_OF_COMPILERS: Final[dict[str, frozenset[str]]] = {
    VUE: frozenset(MACROS),
    SVELTE: frozenset([*RUNES, "$$props", "$$restProps", "$$slots"]),
}
_MEMBER_TAG: Final = re.compile(r"@(?:prop|member|abstract|virtual|name\b|method|function)")
_MAKES_GLOBALS: Final = re.compile(r"global(?<![\w$]global)(?:This)?\[[\w$]+\] = ")
_WORKER_LOADERS: Final = ("worker-loader", "workerize-loader", "comlink-loader")
_WORD: Final = re.compile(r"[\w$]+")


class FileProjectQueries(ProjectQueries):
    def __init__(self, project: Project, loader: PackageLoader, program: Program, module: Module) -> None:
        self._project = project
        self._loader = loader
        self.facts = Facts(project, module.path)  # those of the rules, which the solution does not rest on
        self.callers = Callers(project, module, self.facts)
        self._program = program
        self._module = module
        self.directives = Directives(program)
        self._package = project.packages.of(module.path)
        self._settings = project.settings.for_file(module.path)
        self._supplied = (
            supplied_globals(module.path, self._package, self.directives) | self._settings.globals
        )
        self._supplied |= _OF_COMPILERS.get(program.framework, frozenset())
        self._layout = program.layout
        self._provided: Provided | None = None
        self._is_page = program.layout is not None and not program.framework
        self._free_names = frozenset([name.name for name in program.free_names])
        self._specifiers = [constraint.specifier for constraint in module.imports]
        self._hosts: frozenset[str] | None = None
        self._global_names: list[str] | None = None
        self._is_plain_script = module.is_script and not module.path.endswith((".mjs", ".cjs"))
        self._is_in_page: bool | None = None
        self._has_automatic_globals = has_automatic_globals(self._package, module.text)
        self._tags: list[str] | None = None
        self._makes_globals: bool | None = None

    def hosts(self) -> frozenset[str]:
        if self._hosts is None:
            is_ready, names, specifiers = self.facts.ask("hints", "").split("\n")
            self._hosts = hosts_for(
                self._module.path,
                self._package,
                self._settings,
                self.directives,
                self._free_names,
                self._specifiers,
                frozenset(names.split() if is_ready else ["window", "process"]),
                frozenset(specifiers.split()),
                self._module.text.startswith("#!"),
            )
            if self._layout is not None:
                self._hosts |= {"browser"}
        return self._hosts

    def supplies(self, name: str) -> bool:
        declaring = self._loader.library.hosts_of(name)
        if name in self._supplied or "es" in declaring or len(declaring) > 1 or name in _COMMONJS:
            return True
        if declaring & self.hosts() or name in INHERITED:
            return True
        if self._loader.library.package_declaring(name) and not is_commonly_supplied(name):
            return True
        if self._is_of_other_script(name) or not self._project.index(self._module.path).is_ready:
            return True
        if not declaring and is_given_by_host(name, self.hosts()):
            return True
        if is_commonly_supplied(name) and (not self._is_forgotten_import(name) or self._may_have_any_host()):
            return True
        if self._says("global", "provided", name) or self._page_supplies(name):
            return True
        return self._says("global", "leaked", name) or name in self._provided_by_markup().names

    def _provided_by_markup(self) -> Provided:
        """A module script hands its functions to the handlers with `Object.assign(window, { save })`."""
        if self._provided is None:
            self._provided = (
                Provided() if self._layout is None else provided_by(self._module.path, self._program)
            )
        return self._provided

    def may_supply(self, name: str) -> bool:
        if self._has_automatic_globals or (self._layout is not None and self._layout.has_unread_scripts):
            return True
        if self._is_page and (
            self._says("page", "open", "") or self._provided_by_markup().has_computed_names
        ):
            return True
        if self._makes_globals is None:
            self._makes_globals = self._imports_maker_of_globals()
        if self._makes_globals or self._is_named_by_import(name):
            return True
        if self._says("global", "computed", name) and not self._is_forgotten_import(name):
            return True
        return self._runs_in_page() and self._says("page", "many", "")

    def _is_named_by_import(self, name: str) -> bool:
        """`import "ace-builds/mode-css"` is written for its effect, which may well be to make `ace`."""
        imports = [each for each in self._program.module.body if isinstance(each, tree.Import)]
        bare = [each.source.value for each in imports if not each.specifiers]
        packages = [split_specifier(each)[0] for each in bare if not each.endswith((".css", ".scss"))]
        return any(name.lower() in _WORD.findall(each) for each in packages)

    def _imports_maker_of_globals(self) -> bool:
        """`require("shelljs/global")`, or a package whose `cli.global()` does the same."""
        for constraint in self._module.imports:
            kind, path, _ = self._loader.resolution(constraint.specifier, self._module.path, True)
            source = self._project.sources.find(path) if kind == "source" and in_node_modules(path) else None
            if source is not None:
                self.facts.ask("text", path)
                if _MAKES_GLOBALS.search(source.text) and not is_universal(source.text):
                    return True
        return False

    def loads_workers(self) -> bool:
        return any(not each.dependencies.isdisjoint(_WORKER_LOADERS) for each in self._package.with_outer())

    def has_babel(self) -> bool:
        return any("babel" in name for each in self._package.with_outer() for name in each.dependencies)

    def is_in_code_of(self, specifier: str, is_require: bool, name: str) -> bool:
        path = self._project.resolver.resolve(specifier, self._module.path, is_require).source_path
        source = self._project.sources.find(path) if path else None
        if source is None:
            return False
        self.facts.ask("text", source.path)
        return re.search(rf"(?<![\w$]){re.escape(name)}(?![\w$])", source.text) is not None

    def may_load(self, name: str) -> bool:
        if not self._runs_in_page() or self._is_forgotten_import(name):
            return False
        return self._says("page", "for script" if self._is_script() else "for module", name)

    def withholds(self, name: str) -> bool:
        path = self._module.path
        if not is_native_module(path, self._package) or self.hosts() != frozenset(["node"]):
            return False
        is_declared = name in self.directives.globals or name in self._settings.globals
        return not (
            is_declared or self._loader.scripts_defining(name) or self._says("global", "provided", name)
        )

    def drives_browser(self) -> bool:
        return drives_browser(self._package, self._free_names, self._specifiers)

    def _is_of_other_script(self, name: str) -> bool:
        """Another file's `const fs = require("fs")` is a global in a page, but not to a module."""
        scripts = self._loader.scripts_defining(name)
        if any(name in script.defined_globals for script in scripts):
            return True
        if self._is_page and not scripts and self._says("page", "open", ""):
            return self.facts.ask("definers", name, "") not in ("", self._module.path)
        is_defined = len(scripts) > 0 or self._loader.is_defined_in_passing(name)
        return is_defined and not self._is_forgotten_import(name)

    def is_defined_later(self, name: str, offset: int) -> bool:
        scripts = self._loader.scripts_defining(name)
        if not scripts or self._loader.library.hosts_of(name) or self._says("page", "id", name):
            return False
        others = [each for each in scripts if each.path != self._module.path]
        return all(self._says("runs after", each.path, str(offset)) for each in others)

    def why_no_element(self, name: str, offset: int) -> tuple[str, str]:
        reason, _, meant = self.facts.ask("absence", name, str(offset)).partition(" ")
        return reason, meant

    def _page_supplies(self, name: str) -> bool:
        if not (self._runs_in_page() or is_universal(self._module.text)):
            return False
        if self._says("page", "id", name) and (self._is_plain_script or self._says("page", "named", "")):
            return True
        if not (self._says("page", "declared", name) or self._says("global", "vendored", name)):
            return False
        return not self._is_forgotten_import(name)

    def _runs_in_page(self) -> bool:
        if self._is_in_page is None:
            hosts = self.hosts()
            self._is_in_page = "browser" in hosts and (
                "node" not in hosts
                or self._layout is not None
                or is_served(self._module.path, self._package)
                or shows_browser(self._free_names, self._specifiers)
                or self._says("page", "any" if self._is_plain_script else "named", "")
            )
        return self._is_in_page

    def _is_script(self) -> bool:
        """A page's script may call a `require` that another script gives it, as Electron and RequireJS do."""
        if self._is_plain_script or self._module.is_es_module:
            return self._is_plain_script
        return self._runs_in_page() and self._says("page", "named", "")

    def _may_have_any_host(self) -> bool:
        """A script tag or a runner may give a file a library that its neighbours import."""
        return is_test(self._module.path, self._package) or self._runs_in_page()

    def _is_forgotten_import(self, name: str) -> bool:
        if self._is_plain_script:
            return False
        if name in BUILTINS and "node" in self.hosts():
            return True
        return self._says("global", "exchanged", name) and not self._is_script()

    def _says(self, kind: str, what: str, name: str) -> bool:
        return self.facts.ask(kind, what, name) != ""

    def loads_as_es_module(self) -> bool:
        return self._module_system() == ES_MODULE

    def loads_as_commonjs(self) -> bool:
        return self._module_system() == COMMONJS

    def _module_system(self) -> str:
        return module_system(self._module.path, self._package, self.hosts() == {"node"})

    def global_names(self) -> list[str]:
        if self._global_names is None:
            declared = self._loader.library.global_names(["es", *self.hosts()])
            of_packages = self._loader.library.package_global_names()
            declared += [name for name in of_packages if not is_commonly_supplied(name)]
            self._global_names = declared + sorted(self._supplied)
        return self._global_names

    def import_problem(self, specifier: str, is_require: bool) -> tuple[str, bool]:
        module = self._module
        kind, path, reason = self._loader.resolution(specifier, module.path, is_require)
        if reason == not_installed(split_specifier(specifier)[0]) and path:  # Weir has its typings
            return reason, False
        if path and reason:  # a bundler would find it
            is_refused = (
                is_run_by_node(module.path, module.text, self._package) and "browser" not in self.hosts()
            )
            return reason if is_refused else "", True
        is_declared = reason != "" and self._loader.library.ambient_module(specifier) is not None
        return "" if is_declared else reason, kind == "missing"

    def is_defined(self, name: str) -> bool:
        if name in self._module.defined_names:
            return True
        return self._is_documented(name) or self.facts.ask("defined", name.removeprefix("@@")) != ""

    def is_defined_elsewhere(self, name: str) -> bool:
        return self.facts.ask("defined", name) != ""

    def is_mentioned_elsewhere(self, name: str) -> bool:
        return self.facts.ask("mentioned", name) != ""

    def replaces_global(self, name: str) -> bool:
        declaring = self._loader.library.hosts_of(name)
        is_of_other_host = len(declaring) == 1 and declaring.isdisjoint(["es", *self.hosts()])
        return is_of_other_host or self._says("global", "replaced", name)

    def writers(self, name: str) -> list[Writer]:
        if self._is_documented(name) and any(
            _MEMBER_TAG.search(each) and name in each for each in self._tags or []
        ):
            return [Writer(ANY, self._module.path, 0, False)]
        elsewhere = [decoded(line) for line in self.facts.ask("writers", name).splitlines()]
        return writers_in(self._module, name) + elsewhere

    def importers(self) -> list[str]:
        return self.facts.ask("importers", "").splitlines()

    def is_test_file(self) -> bool:
        return is_test(self._module.path, self._package)

    def imported_packages(self) -> list[str]:
        specifiers = self.facts.ask("hints", "").split("\n")[2].split()
        return [each for each in specifiers if not each.startswith("node:") and each not in BUILTINS]

    def _is_documented(self, name: str) -> bool:
        if self._tags is None:
            self._tags = [comment.text for comment in self._program.comments if "@" in comment.text]
        return any(name in text and name in _WORD.findall(text) for text in self._tags)

    def assignments(self, name: str) -> int:
        return self._module.assignments.get(name, 0) + int(self.facts.ask("assignments", name))

    def extends_builtins_with(self, name: str) -> bool:
        if self.facts.ask("extends", name) != "":
            return True
        adding = [package for package, names in ADDED_TO_BUILTINS.items() if name in names]
        if any(package in each.dependencies for each in self._package.with_outer() for package in adding):
            return True
        if adding and not set(adding).isdisjoint(self.imported_packages()):
            return True
        return self._is_plain_script and self._runs_in_page() and self._says("page", "extends", name)

    def meant_by_callers(self, template: Template, register: int, name: str) -> str:
        return self.callers.meant(template, register, name)

    def likely_meant(self, name: str) -> str:
        return self.facts.ask("meant", name)
