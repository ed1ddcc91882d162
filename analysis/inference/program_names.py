"""The program's own classes and globals, as declared types name them."""

from __future__ import annotations

from typing import Final

from analysis.declarations.binding import names
from analysis.declarations.model import Interface, Namespace, Reference
from analysis.declarations.scopes import Scope
from analysis.graph.values import OUTSIDE, Value, Var
from analysis.graph.worklist import Graph
from analysis.inference.declared.bindings import ProgramNames
from analysis.inference.module_loader import ModuleLoader
from analysis.inference.modules import Modules
from analysis.inference.objects.properties import Properties
from analysis.inference.objects.reads import Read
from analysis.ir.constraints import Import
from analysis.ir.templates import Module

_JSX_LIBRARIES: Final = ("react", "preact", "solid-js")


class LoadedNames(ProgramNames):
    def __init__(self, graph: Graph, properties: Properties, modules: Modules, loader: ModuleLoader) -> None:
        self._graph = graph
        self._rows = properties.rows
        self._classes = properties.classes
        self._modules = modules
        self._loader = loader

    def global_var(self, name: str) -> Var:
        return self._modules.global_var(name)

    def defines_global(self, name: str) -> bool:
        return len(self._loader.scripts_defining(name)) > 0

    def intrinsic_elements(self, module: Module) -> Interface | None:
        """That of the library which the file imports, else the global one, else React's."""
        imported = [each.specifier for each in module.imports if each.specifier in _JSX_LIBRARIES]
        for specifier in [*imported[:1], "", "react"]:
            scope = (
                self._loader.resolve(specifier, module, False) if specifier else self._loader.library.globals
            )
            jsx = names.export_of(scope, "JSX") if isinstance(scope, Namespace) else None
            found = None if jsx is None else names.member_of(jsx, "IntrinsicElements")
            if found is not None and isinstance(found.type, Interface):
                return found.type
        return None

    def names_class(self, type: Reference) -> bool:
        module = self._modules.by_scope.get(type.scope)
        if module is None or type.module or type.head not in module.variables:
            return False
        return not (isinstance(type.scope, Scope) and type.scope.own(type.head) is not None)

    def constructors_named(self, type: Reference) -> list[Value]:
        """For a type that `names_class`. It leaves the solution as it is."""
        module = self._modules.by_scope[type.scope]
        values = self._modules.loaded[module].instance.values(module.variables[type.head].register)
        for name in type.names[1:]:
            fields = [field for value in values for field in self._rows.find(value, name)]
            values = [value for field in fields for value in field.values]
        return values

    def produce_class(self, type: Reference, result: Var) -> bool:
        graph, modules = self._graph, self._modules
        module = modules.by_scope.get(type.scope)
        if module is None:
            return False
        instance = modules.loaded[module].instance
        naming = Import(-1, type.module, type.head or "*", True)
        if self.names_class(type):
            var = modules.variable(instance, module.variables[type.head].register)
        elif type.module and names.resolve(type) is None:
            var = Var()
            modules.import_into(instance, naming, var)
            graph.add(result, OUTSIDE)
        else:
            return False
        for name in type.names[1:]:
            member = Var()
            graph.watch(var, Read(self._rows, instance, naming, name, member))
            var = member
        graph.each(var, lambda constructor: self._classes.typical_object(constructor, result))
        return True
