"""Loads modules as they are needed, and links imports, exports and globals."""

from __future__ import annotations

from typing import Final

from analysis.declarations.binding import names
from analysis.declarations.model import Namespace
from analysis.graph import budgets
from analysis.graph.instances import Instance
from analysis.graph.values import OUTSIDE, UNDEFINED, UNKNOWN, Exports, Field, Obj, Var
from analysis.graph.worklist import Graph
from analysis.inference.arrows.library import undefined_global, unresolved_import
from analysis.inference.calls.instantiation import Instantiator
from analysis.inference.declared.typings import DeclaredTypes
from analysis.inference.module_loader import ModuleLoader
from analysis.inference.objects.lazy import ModuleObjects
from analysis.inference.objects.reads import Read
from analysis.inference.objects.rows import Rows
from analysis.ir.constraints import Global, Import
from analysis.ir.templates import Module, Variable

GLOBAL_OBJECT_NAMES: Final = ("globalThis", "window", "self", "global")


class Loaded:
    """A module in one solver."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.namespace = Exports(instance)
        self.module_object: Obj | None = None
        self.exports: Field | None = None  # `module.exports`
        self.forced: set[int] = set()


def _is_transpiled(loaded: Loaded) -> bool:
    """Or it only passes on such a module: `module.exports = require("./build.cjs")`."""
    exported = [] if loaded.exports is None else loaded.exports.values
    return loaded.instance.template.module.is_transpiled or any(
        isinstance(each, Obj) and "__esModule" in each.fields for each in exported
    )


class Modules(ModuleObjects):
    def __init__(
        self,
        graph: Graph,
        rows: Rows,
        declared: DeclaredTypes,
        instantiator: Instantiator,
        loader: ModuleLoader,
        checked_modules: set[Module],
    ) -> None:
        self._rows = rows
        self._declared = declared
        self._instantiator = instantiator
        self._loader = loader
        self._checked_modules = checked_modules
        self._graph = graph
        self.loaded: dict[Module, Loaded] = {}
        self.by_scope: dict[Namespace, Module] = {}
        self._globals: dict[str, Var] = {}
        self._depth = 0
        self._dependency_text = 0

    def load(self, module: Module) -> Loaded | None:
        loaded = self.loaded.get(module)
        if loaded is not None or not self._can_afford(module):
            return loaded
        graph, template = self._graph, module.templates[0]
        instance = self._instantiator.new(template, None, 0, False)
        instance.is_top_level = True
        loaded = self.loaded[module] = Loaded(instance)
        if module.types is not None:
            self.by_scope[module.types] = module
        if module.is_commonjs and not module.is_es_module:
            self._prepare_commonjs(loaded)
        if template.this >= 0:
            this = graph.only(UNDEFINED if module.is_es_module else self._declared.global_object())
            graph.flow(loaded.exports or this, instance.var(template.this))
            graph.add(instance.var(template.this), OUTSIDE)
        self._depth += 1
        self._graph.interpreter.run(instance)
        self._depth -= 1
        if module not in self._checked_modules:
            for register in [each for each, by_closure in template.cells.items() if by_closure]:
                graph.add(
                    instance.var(register), OUTSIDE
                )  # `let db;`, which a `connect` that is not run here sets
        if loaded.exports is not None and not loaded.exports.values:
            graph.add(loaded.exports, OUTSIDE)
        return loaded

    def _can_afford(self, module: Module) -> bool:
        graph = self._graph
        if module in self._checked_modules:
            return True
        if module.is_dependency:
            self._dependency_text += len(module.text)
            if self._dependency_text > budgets.DEPENDENCY_CHARACTERS:
                return False
        return self._depth < budgets.IMPORT_DEPTH and graph.budget.work <= graph.budget.work_limit

    def _prepare_commonjs(self, loaded: Loaded) -> None:
        rows = self._rows
        loaded.module_object = rows.new_object()
        rows.open(loaded.module_object, UNKNOWN)
        loaded.exports = rows.define(loaded.module_object, "exports")
        if not loaded.instance.template.module.replaces_exports:
            self._graph.add(loaded.exports, rows.new_object())

    def load_extensions(self) -> None:
        for script in self._loader.scripts_extending_builtins():
            self.load(script)

    def publish(self, module: Module) -> None:
        """Lets what other files can reach escape."""
        _graph, loaded = self._graph, self.loaded[module]
        if loaded.exports is not None:
            self._rows.escapes.escape_all(loaded.exports)
        is_shared_script = module.is_script and self._loader.has_other_scripts(module)
        for variable in (module.variables if is_shared_script else module.exports).values():
            if variable.register not in module.templates[0].lazy_imports:
                self._rows.escapes.escape_all(loaded.instance.var(variable.register))

    def variable(self, instance: Instance, register: int) -> Var:
        """The register's variable, with its module loaded if it is an import."""
        constraint = instance.template.lazy_imports.get(register) if instance.parent is None else None
        if constraint is not None:
            forced = self.loaded[instance.template.module].forced
            if register not in forced:
                forced.add(register)
                self.import_into(instance, constraint, instance.var(register))
        return instance.var(register)

    def import_into(self, instance: Instance, constraint: Import, result: Var) -> None:
        graph, name = self._graph, constraint.name
        importer = instance.template.module
        if self._is_far_away(constraint, importer):
            graph.add(result, OUTSIDE)
            return
        if constraint.specifier in importer.mocked:  # the real module still serves hovers and definitions
            graph.add(result, UNKNOWN)
        target = self._loader.resolve(constraint.specifier, importer, constraint.is_require)
        if isinstance(target, Namespace):
            self._import_declared(constraint, target, result)
            return
        loaded = None if target is None else self.load(target)
        if target is None or loaded is None or (target.is_script and not target.exports):
            graph.add(result, UNKNOWN if target else unresolved_import(importer, constraint))
        elif loaded.exports is None or "module.exports" in target.exports:
            takes_whole = constraint.is_require or not target.is_es_module  # or AMD's `define` gave it
            whole = self._rows.own(loaded.namespace, "module.exports") if takes_whole else None
            if whole is not None:  # `export { f as "module.exports" }` is what `require` gives
                graph.watch(
                    whole, result if name == "*" else Read(self._rows, instance, constraint, name, result)
                )
            elif name == "*":
                graph.add(result, loaded.namespace)
            else:
                graph.flow(self._rows.own(loaded.namespace, name) or graph.only(UNKNOWN), result)
        elif name == "*" or (name == "default" and not constraint.is_require and not _is_transpiled(loaded)):
            graph.flow(loaded.exports, result)
            if name == "*" and not constraint.is_require:
                graph.add(result, OUTSIDE)  # it has `default` too
        else:
            graph.watch(loaded.exports, Read(self._rows, instance, constraint, name, result))

    def _is_far_away(self, constraint: Import, importer: Module) -> bool:
        """What other files take from their dependencies would be much of a check, and decides little."""
        graph = self._graph
        if self._loader.is_left_out(constraint.specifier, importer, constraint.is_require):
            return True
        only_passes_on = len(importer.templates) == 1
        if not graph.budget.limits.checks or importer in self._checked_modules or only_passes_on:
            return False
        return self._loader.is_weighty(constraint.specifier, importer, constraint.is_require)

    def _import_declared(self, constraint: Import, module: Namespace, result: Var) -> None:
        graph, name = self._graph, constraint.name
        entity = None if name == "*" else names.export_of(module, name)
        if entity is not None and names.is_value(entity):
            graph.flow(self._declared.values.value_of(entity, constraint.specifier), result)
        elif name in ("*", "default"):
            default = module.exported("default") if constraint.is_require else None
            if default is not None:  # typings often say `export default` of what `require` gives
                graph.flow(self._declared.values.value_of(default, constraint.specifier), result)
            graph.flow(self._declared.values.module_value(module, constraint.specifier), result)
        else:
            graph.add(result, UNKNOWN)

    def expand(self, namespace: Exports, name: str) -> Field | None:
        graph = self._graph
        module = namespace.instance.template.module
        found = self.exporter(module, name, [])
        if found is None and name != "__esModule":  # which `require` and bundlers add
            return None
        field = self._rows.define(namespace, name)
        field.weakens = False
        loaded = self.load(found[0]) if isinstance(found, tuple) else None
        if loaded is not None and isinstance(found, tuple):
            field.add_place(found[1].place)
            graph.flow(self.variable(loaded.instance, found[1].register), field)
        else:
            graph.add(field, UNKNOWN)
        return field

    def exporter(
        self, module: Module, name: str, seen: list[Module]
    ) -> tuple[Module, Variable] | bool | None:
        """Where the export is, through any `export *`. True: it may be in a module that can't be listed."""
        variable = module.exports.get(name)
        if variable is not None:
            return module, variable
        seen.append(module)
        found: tuple[Module, Variable] | bool | None = None
        for specifier in module.star_exports if name != "default" else []:
            target = self._loader.resolve(specifier, module, False)
            if not isinstance(target, Module) or not target.is_es_module:
                found = True
            elif target not in seen:
                found = self.exporter(target, name, seen) or found
                if isinstance(found, tuple):
                    break
        return found

    def export_names(self, module: Module) -> list[str]:
        exported = list(module.exports)
        modules = [module]
        for current in modules:
            for specifier in current.star_exports:
                target = self._loader.resolve(specifier, current, False)
                if isinstance(target, Module) and target not in modules:
                    modules.append(target)
                    exported += [name for name in target.exports if name != "default"]
        return exported

    def use_global(self, instance: Instance, constraint: Global) -> None:
        graph, name = self._graph, constraint.name
        loaded = self.loaded[instance.template.module]
        if name == "exports" and loaded.exports is not None:
            var: Var = loaded.exports
        elif name == "module" and loaded.module_object is not None:
            var = graph.only(loaded.module_object)
        elif constraint.source >= 0:
            self.assign_global(name, instance.var(constraint.source))
            return
        else:
            var = self.global_var(name)
        if constraint.source >= 0:
            graph.flow(instance.var(constraint.source), var)
        else:
            graph.flow(var, instance.var(constraint.result))

    def assign_global(self, name: str, source: Var) -> None:
        self._graph.flow(source, self.global_var(name))
        self._rows.escapes.escape_all(source)

    def global_var(self, name: str) -> Var:
        var = self._globals.get(name)
        if var is not None:
            return var
        graph = self._graph
        var = self._globals[name] = Var()
        var.weakens = var.widens = True
        scripts = self._loader.scripts_defining(name)
        entity = self._loader.declared_global(name)
        is_declared = any(name in script.variables for script in scripts if script.is_script)
        if name in GLOBAL_OBJECT_NAMES and not is_declared:
            graph.add(var, self._declared.global_object())
        elif entity is not None and names.is_value(entity) and not is_declared:
            graph.flow(self._declared.values.value_of(entity, ""), var)
        elif not scripts:
            graph.add(var, undefined_global(name))
        else:
            self._link_scripts(name, scripts, var)
        return var

    def _link_scripts(self, name: str, scripts: list[Module], var: Var) -> None:
        graph = self._graph
        for script in scripts:
            loaded = self.load(script)
            variable = script.variables.get(name) if script.is_script else None
            if loaded is not None and variable is not None:
                graph.flow(loaded.instance.var(variable.register), var)
                if variable.register in script.templates[0].cells:
                    graph.flow(var, loaded.instance.var(variable.register))
        if not any(isinstance(value, Obj) for value in var.values):
            graph.add(var, OUTSIDE)
