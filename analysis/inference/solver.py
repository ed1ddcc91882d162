"""Puts the parts of the engine together. Each is given those below it that it needs."""

from __future__ import annotations

from analysis.base.watchdog import WATCHDOG
from analysis.graph.budgets import Budget, ContextLimits
from analysis.graph.disposal import empty_slice
from analysis.graph.values import Value
from analysis.graph.worklist import Graph
from analysis.inference.annotations import Annotations
from analysis.inference.calls.context_policy import ContextPolicy
from analysis.inference.calls.instantiation import Annotator, Instantiator
from analysis.inference.calls.linking import Calls
from analysis.inference.calls.sites import Sites
from analysis.inference.cleared import Cleared
from analysis.inference.declared.typings import DeclaredTypes
from analysis.inference.evaluator import Evaluator
from analysis.inference.intrinsics.context import IntrinsicContext
from analysis.inference.module_loader import ModuleLoader
from analysis.inference.modules import Modules
from analysis.inference.objects.classes import Classes
from analysis.inference.objects.escapes import Escapes
from analysis.inference.objects.promises import Promises
from analysis.inference.objects.properties import Properties
from analysis.inference.objects.rows import Rows
from analysis.inference.objects.sequences import Sequences
from analysis.inference.program_names import LoadedNames
from analysis.inference.read_only import ReadOnlyStatements
from analysis.ir.templates import Module, Template
from analysis.refinement.havoc import Effects


class Solver:
    """One solution: the checked modules whole, and as much of what they import as they need."""

    def __init__(self, loader: ModuleLoader, checked_modules: list[Module], limits: ContextLimits) -> None:
        self._is_whole = False
        self.loader = loader
        checked = self.checked_modules = set(checked_modules)
        size = sum([template.size for module in checked_modules for template in module.templates])
        graph = self.graph = Graph(Budget(limits, size))
        self.instances = graph.instances
        self.closures = graph.closures
        self.cleared = Cleared(graph.instances)
        effects = self.effects = Effects(graph)

        self.escapes = Escapes(graph, checked)
        rows = self.rows = Rows(graph, self.escapes)
        self.classes = Classes(graph, rows, checked)
        properties = Properties(rows, Sequences(graph, rows), self.classes)
        promises = Promises(graph, rows)

        sites = Sites(graph, rows, properties.sequences, effects)
        policy = ContextPolicy(graph, checked)
        self.instantiator = Instantiator(graph, properties, promises, sites, effects, policy)
        intrinsics = IntrinsicContext(graph, properties, promises, sites)
        self.declared = DeclaredTypes(intrinsics, effects, loader.library, loader)
        self.calls = Calls(graph, properties, sites, self.instantiator, self.declared.calls)

        self.modules = Modules(graph, rows, self.declared, self.instantiator, loader, checked)
        self.names = LoadedNames(graph, properties, self.modules, loader)
        self.annotations = Annotations(graph, self.declared, checked)
        self.evaluator = Evaluator(
            graph, properties, promises, effects, sites, self.calls, self.modules, self.annotations
        )
        self.read_only = ReadOnlyStatements(graph, self.evaluator, self.modules, checked)

        # Where a lower part must call a higher one, it does so through an interface of its own.
        graph.connect(self.evaluator, self.calls, self.escapes)
        rows.connect(self.declared, self.modules)
        self.declared.values.names = self.names
        self.instantiator.annotator = self.annotations
        self._is_whole = True

    def __del__(self) -> None:
        """For one that is dropped and not disposed of. No part of it points back here."""
        while self._is_whole and not empty_slice(self.graph):
            pass

    def values_of(self, template: Template, register: int) -> list[Value]:
        """What the register holds in all of the template's instances."""
        instances = self.instances.get(template, [])
        WATCHDOG.step(1 + len(instances))
        return list({value: True for instance in instances for value in instance.values(register)})

    def settle(self) -> None:
        self.graph.settle()

    def disconnect(self) -> None:
        """The parts point at each other, and would otherwise wait for the collector."""
        self.cleared.clear()
        self.graph.disconnect()
        self.rows.disconnect()
        self.declared.disconnect()
        self.instantiator.annotator = Annotator()
