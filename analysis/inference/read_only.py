"""Runs the read-only statements once all else is solved, and again when an edit has replaced them."""

from __future__ import annotations

from analysis.graph.instances import DONE, Instance
from analysis.graph.values import Use, Var
from analysis.graph.worklist import Graph
from analysis.inference.evaluator import Evaluator
from analysis.inference.modules import Modules
from analysis.ir.templates import Block, Module


class ReadOnlyStatements:
    def __init__(
        self, graph: Graph, evaluator: Evaluator, modules: Modules, checked_modules: set[Module]
    ) -> None:
        self._graph = graph
        self._evaluator = evaluator
        self._modules = modules
        self._checked_modules = checked_modules
        # Whose read-only statements did more than look after all, as by calling a getter. That can't be taken
        # back.
        self.with_effects: set[Module] = set()
        # Blocks that no call reached. Whether they have read-only statements decided whether their function
        # was opened.
        self.deciding: set[Block] = set()
        self._uses: dict[Module, list[tuple[Var, Use]]] = {}

    def run(self) -> None:
        """The checked modules go last, so that other files' statements owe nothing to theirs."""
        graph = self._graph
        graph.budget.freeze()
        modules = sorted(self._modules.loaded, key=lambda module: module in self._checked_modules)
        pending = [(module, self._clear(module)) for module in modules]
        self._evaluator.runs_read_only = True
        for module, blocks in pending:
            self._run(module, blocks)

    def run_again(self, module: Module) -> None:
        for var, use in self._uses.pop(module, []):
            var.remove_use(use)
        self._evaluator.forget_read_only(module)
        self._run(module, self._clear(module))

    def _clear(self, module: Module) -> list[tuple[Instance, Block]]:
        """Gives the instances room for today's read-only statements alone, and lists the blocks that have
        some to run.
        """
        blocks: list[tuple[Instance, Block]] = []
        for template in module.templates:
            for instance in self._graph.instances.get(template, []):
                if template.has_read_only or len(instance.variables) > template.body_registers:
                    instance.clear_read_only()
                    blocks += [
                        (instance, block)
                        for block in template.in_order
                        if len(block.constraints) > block.body_length
                        and instance.blocks[block.number] == DONE
                    ]
        return blocks

    def _run(self, module: Module, blocks: list[tuple[Instance, Block]]) -> None:
        graph = self._graph
        before = graph.changes
        graph.trail = self._uses[module] = []
        for instance, block in blocks:
            self._evaluator.run_constraints(instance, block, block.body_length, len(block.constraints))
        graph.settle()
        graph.trail = None
        if graph.changes != before:
            self.with_effects.add(module)
