"""Loads modules as they are needed, and links imports, exports and globals."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from analysis.declarations.binding import names
from analysis.declarations.model import Namespace
from analysis.graph import budgets
from analysis.graph.instances import Instance
from analysis.graph.values import OUTSIDE, UNDEFINED, UNKNOWN, Exports, Field, Obj, Var
from analysis.inference.arrows.library import undefined_global, unresolved_import
from analysis.inference.objects.properties import Read
from analysis.ir.constraints import Global, Import
from analysis.ir.templates import Module, Variable

if TYPE_CHECKING:
    from analysis.inference.solver import Solver

GLOBAL_OBJECT_NAMES: Final = ("globalThis", "window", "self", "global")


class Loaded:
    """A module in one solver."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.namespace = Exports(instance)
        self.module_object: Obj | None = None
        self.exports: Field | None = None  # `module.exports`
        self.forced: set[int] = set()


class Modules:
    def __init__(self, solver: Solver) -> None:
        self._solver = solver
        self.loaded: dict[Module, Loaded] = {}
        self.by_scope: dict[Namespace, Module] = {}
        self._globals: dict[str, Var] = {}
        self._depth = 0
        self._dependency_text = 0

    def load(self, module: Module) -> Loaded | None:
        loaded = self.loaded.get(module)
        if loaded is not None or not self._can_afford(module):
            return loaded
        solver, template = self._solver, module.templates[0]
        instance = solver.instantiator.new(template, None, 0, False)
        instance.is_top_level = True
        loaded = self.loaded[module] = Loaded(instance)
        if module.types is not None:
            self.by_scope[module.types] = module
        if module.is_commonjs and not module.is_es_module:
            self._prepare_commonjs(loaded)
        if template.this >= 0:
            this = solver.only(UNDEFINED if module.is_es_module else solver.declared.global_object())
            solver.flow(loaded.exports or this, instance.var(template.this))
            solver.add(instance.var(template.this), OUTSIDE)
        self._depth += 1
        solver.evaluator.run(instance)
        self._depth -= 1
        if loaded.exports is not None and not loaded.exports.values:
            solver.add(loaded.exports, OUTSIDE)
        return loaded

    def _can_afford(self, module: Module) -> bool:
        solver = self._solver
        if module in solver.checked_modules:
            return True
        if module.is_dependency:
            self._dependency_text += len(module.text)
            if self._dependency_text > budgets.DEPENDENCY_CHARACTERS:
                return False
        return self._depth < budgets.IMPORT_DEPTH and solver.work <= solver.work_limit

    def _prepare_commonjs(self, loaded: Loaded) -> None:
        rows = self._solver.rows
        loaded.module_object = rows.new_object()
        rows.open(loaded.module_object, UNKNOWN)
        loaded.exports = rows.define(loaded.module_object, "exports")
        if not loaded.instance.template.module.replaces_exports:
            self._solver.add(loaded.exports, rows.new_object())

    def load_extensions(self) -> None:
        for script in self._solver.loader.scripts_extending_builtins():
            self.load(script)

    def publish(self, module: Module) -> None:
        """Lets what other files can reach escape."""
        solver, loaded = self._solver, self.loaded[module]
        if loaded.exports is not None:
            solver.escapes.escape_all(loaded.exports)
        is_shared_script = module.is_script and solver.loader.has_other_scripts(module)
        for variable in (module.variables if is_shared_script else module.exports).values():
            if variable.register not in module.templates[0].lazy_imports:
                solver.escapes.escape_all(loaded.instance.var(variable.register))

    def force(self, instance: Instance, register: int) -> None:
        constraint = instance.template.lazy_imports.get(register)
        if constraint is not None:
            forced = self.loaded[instance.template.module].forced
            if register not in forced:
                forced.add(register)
                self.import_into(instance, constraint, instance.var(register))

    def import_into(self, instance: Instance, constraint: Import, result: Var) -> None:
        solver, name = self._solver, constraint.name
        importer = instance.template.module
        if self._is_far_away(constraint, importer):
            solver.add(result, OUTSIDE)
            return
        target = solver.loader.resolve(constraint.specifier, importer, constraint.is_require)
        if isinstance(target, Namespace):
            self._import_declared(constraint, target, result)
            return
        loaded = None if target is None else self.load(target)
        if target is None or loaded is None or target.is_script:
            solver.add(result, UNKNOWN if target else unresolved_import(importer, constraint))
        elif loaded.exports is None:
            whole = solver.rows.own(loaded.namespace, "module.exports") if constraint.is_require else None
            if whole is not None:  # `export { f as "module.exports" }` is what `require` gives
                solver.watch(whole, result if name == "*" else Read(instance, constraint, name, result))
            elif name == "*":
                solver.add(result, loaded.namespace)
            else:
                solver.flow(solver.rows.own(loaded.namespace, name) or solver.only(UNKNOWN), result)
        elif name == "*" or (name == "default" and not constraint.is_require and not target.is_transpiled):
            solver.flow(loaded.exports, result)
            if name == "*" and not constraint.is_require:
                solver.add(result, OUTSIDE)  # it has `default` too
        else:
            solver.watch(loaded.exports, Read(instance, constraint, name, result))

    def _is_far_away(self, constraint: Import, importer: Module) -> bool:
        """What other files take from their dependencies would be much of a check, and decides little."""
        solver = self._solver
        only_passes_on = len(importer.templates) == 1
        if not solver.budget.checks or importer in solver.checked_modules or only_passes_on:
            return False
        return solver.loader.is_weighty(constraint.specifier, importer, constraint.is_require)

    def _import_declared(self, constraint: Import, module: Namespace, result: Var) -> None:
        solver, name = self._solver, constraint.name
        entity = None if name == "*" else names.export_of(module, name)
        if entity is not None and names.is_value(entity):
            solver.flow(solver.declared.value_of(entity, constraint.specifier), result)
        elif name in ("*", "default"):
            default = module.exported("default") if constraint.is_require else None
            if default is not None:  # typings often say `export default` of what `require` gives
                solver.flow(solver.declared.value_of(default, constraint.specifier), result)
            solver.flow(solver.declared.module_value(module, constraint.specifier), result)
        else:
            solver.add(result, UNKNOWN)

    def expand(self, namespace: Exports, name: str) -> Field | None:
        solver = self._solver
        module = namespace.instance.template.module
        found = self.exporter(module, name, [])
        if found is None and name != "__esModule":  # which `require` and bundlers add
            return None
        field = solver.rows.define(namespace, name)
        field.weakens = False
        loaded = self.load(found[0]) if isinstance(found, tuple) else None
        if loaded is not None and isinstance(found, tuple):
            field.add_place(found[1].place)
            solver.flow(solver.evaluator.load(loaded.instance, found[1].register), field)
        else:
            solver.add(field, UNKNOWN)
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
            target = self._solver.loader.resolve(specifier, module, False)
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
                target = self._solver.loader.resolve(specifier, current, False)
                if isinstance(target, Module) and target not in modules:
                    modules.append(target)
                    exported += [name for name in target.exports if name != "default"]
        return exported

    def use_global(self, instance: Instance, constraint: Global) -> None:
        solver, name = self._solver, constraint.name
        loaded = self.loaded[instance.template.module]
        if name == "exports" and loaded.exports is not None:
            var: Var = loaded.exports
        elif name == "module" and loaded.module_object is not None:
            var = solver.only(loaded.module_object)
        elif constraint.source >= 0:
            self.assign_global(name, instance.var(constraint.source))
            return
        else:
            var = self.global_var(name)
        if constraint.source >= 0:
            solver.flow(instance.var(constraint.source), var)
        else:
            solver.flow(var, instance.var(constraint.result))

    def assign_global(self, name: str, source: Var) -> None:
        self._solver.flow(source, self.global_var(name))
        self._solver.escapes.escape_all(source)

    def global_var(self, name: str) -> Var:
        var = self._globals.get(name)
        if var is not None:
            return var
        solver = self._solver
        var = self._globals[name] = Var()
        var.weakens = var.widens = True
        scripts = solver.loader.scripts_defining(name)
        entity = solver.loader.library.globals.exported(name)
        is_declared = any(name in script.variables for script in scripts if script.is_script)
        if name in GLOBAL_OBJECT_NAMES and not is_declared:
            solver.add(var, solver.declared.global_object())
        elif entity is not None and names.is_value(entity) and not is_declared:
            solver.flow(solver.declared.value_of(entity, ""), var)
        elif not scripts:
            solver.add(var, undefined_global(name))
        else:
            self._link_scripts(name, scripts, var)
        return var

    def _link_scripts(self, name: str, scripts: list[Module], var: Var) -> None:
        solver = self._solver
        for script in scripts:
            loaded = self.load(script)
            variable = script.variables.get(name) if script.is_script else None
            if loaded is not None and variable is not None:
                solver.flow(loaded.instance.var(variable.register), var)
                if variable.register in script.templates[0].cells:
                    solver.flow(var, loaded.instance.var(variable.register))
        if not any(isinstance(value, Obj) for value in var.values):
            solver.add(var, OUTSIDE)
