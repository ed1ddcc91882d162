"""Runs the read-only statements once all else is solved, and again when an edit has replaced them."""

from __future__ import annotations

from typing import TYPE_CHECKING

from analysis.graph.instances import DONE, Instance
from analysis.graph.values import Use, Var
from analysis.ir.templates import Block, Module

if TYPE_CHECKING:
    from analysis.inference.solver import Solver


class ReadOnlyStatements:
    def __init__(self, solver: Solver) -> None:
        self._solver = solver
        self.have_begun = False
        # Whose read-only statements did more than look after all, as by calling a getter. That can't be taken
        # back.
        self.with_effects: set[Module] = set()
        # Blocks that no call reached. Whether they have read-only statements decided whether their function
        # was opened.
        self.deciding: set[Block] = set()
        self._uses: dict[Module, list[tuple[Var, Use]]] = {}

    def run(self) -> None:
        """The checked modules go last, so that the read-only statements of other files owe nothing to theirs.
        """
        solver = self._solver
        solver.freeze_budgets()
        modules = sorted(solver.modules.loaded, key=lambda module: module in solver.checked_modules)
        pending = [(module, self._clear(module)) for module in modules]
        self.have_begun = True
        for module, blocks in pending:
            self._run(module, blocks)

    def run_again(self, module: Module) -> None:
        for var, use in self._uses.pop(module, []):
            var.remove_use(use)
        self._solver.evaluator.forget_read_only(module)
        self._run(module, self._clear(module))

    def _clear(self, module: Module) -> list[tuple[Instance, Block]]:
        """Gives the instances room for today's read-only statements alone, and lists the blocks that have
        some to run.
        """
        blocks: list[tuple[Instance, Block]] = []
        for template in module.templates:
            for instance in self._solver.instances.get(template, []):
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
        solver = self._solver
        before = solver.changes
        solver.trail = self._uses[module] = []
        for instance, block in blocks:
            solver.evaluator.run_constraints(instance, block, block.body_length, len(block.constraints))
        solver.settle()
        solver.trail = None
        if solver.changes != before:
            self.with_effects.add(module)
