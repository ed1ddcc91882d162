"""Spares lowering the functions that an edit has left alone.

In `class Cart { add() {…} total() { this.it } }` only the top level and `total` are lowered. The earlier
module's template stands for `add`, and its footprint is replayed, so that the rest comes out the same.
Such a module serves only to revise the earlier one, unless it adopts those templates.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from analysis.base.shift import Shift
from analysis.ir.footprints import Capture
from analysis.ir.templates import Misuse, Module, Template
from analysis.syntax.tree import Binding

if TYPE_CHECKING:
    from analysis.lowering.functions import FunctionLowering


class Reuse:
    def __init__(self, earlier: Module, text: str) -> None:
        self.earlier = earlier
        self.shift = Shift(earlier.text, text)
        self.has_failed = False  # something outside the edited function has come out differently
        self.has_borrowed = False
        self._start, _, self._end = self.shift.stretch()
        self._taken: dict[FunctionLowering, list[Template]] = {}  # a function's template and those inside it
        self._bindings: dict[FunctionLowering, dict[int, Binding]] = {}

    def is_edited(self, lowering: FunctionLowering) -> bool:
        """Does all of the edit lie within the function's body?"""
        return lowering.function.parameters_end < self._start and self._end < lowering.function.end

    def take(self, lowering: FunctionLowering) -> bool:
        """For a sibling of the edited function. Returns whether the earlier templates stand for it."""
        made, module = lowering.template, lowering.template.module
        number = len(module.templates)
        # A constructor takes in its class's fields, which lie outside it.
        if made.kind == "class" or number >= len(self.earlier.templates):
            return False
        old, forward = self.earlier.templates[number], self.shift.forward
        extent = (forward(old.start), forward(old.end - 1) + 1)
        if old.footprint is None or extent != (made.start, made.end) or old.is_strict != made.is_strict:
            return False
        if old.is_referenced != made.is_referenced:
            return False
        taken = self._taken[lowering] = [old]
        for inner in self.earlier.templates[number + 1 :]:
            if inner.parent is None or inner.parent.number < number:
                break
            taken.append(inner)
        made.number, made.parent, self.has_borrowed = number, None, True
        module.templates += taken
        self._list_again(module, taken)
        self.replay(lowering, is_late=False)
        return True

    def _list_again(self, module: Module, taken: list[Template]) -> None:
        for template in taken:
            for kind, name in [] if template.footprint is None else template.footprint.names:
                module.note(kind, name)
        start, end, forward = taken[0].start, taken[0].end, self.shift.forward
        module.imports += [each for each in self.earlier.imports if start <= each.specifier_start < end]
        for each in self.earlier.misuses:
            if start <= each.start < end:
                module.misuses.append(
                    Misuse(each.code, each.name, forward(each.start), forward(each.declared_at))
                )

    def replay(self, lowering: FunctionLowering, is_late: bool) -> None:
        """Asks the outer functions for the variables that it captured, in its bodies or after them."""
        taken = self._taken.get(lowering, [])
        for template in taken:
            depth = _depth_below(template, taken[0])
            for capture in [] if template.footprint is None else template.footprint.captures:
                if capture.is_late == is_late and capture.hops > depth:
                    self.has_failed = self.has_failed or not self._holds(lowering, capture, depth)

    def _holds(self, lowering: FunctionLowering, capture: Capture, depth: int) -> bool:
        binding = self._binding(lowering, self.shift.forward(capture.declared_at))
        if binding is None:
            return False
        if capture.is_write:
            owner, hops = lowering.variables.find_owner(binding)
            register = -1 if owner is None else owner.variables.home(binding)
        else:
            _, hops, register = lowering.variables.find_outer(binding)
        return hops + depth == capture.hops and register == capture.register

    def _binding(self, lowering: FunctionLowering, declared_at: int) -> Binding | None:
        outer = lowering.parent
        while outer is not None:
            if outer not in self._bindings:
                self._bindings[outer] = {each.declaration.start: each for each in outer.variables.owned}
            binding = self._bindings[outer].get(declared_at)
            if binding is not None:
                return binding
            outer = outer.parent
        return None

    def finish(self, module: Module) -> None:
        self.has_failed = self.has_failed or module.assertions != self.earlier.assertions
        self._taken.clear()
        self._bindings.clear()


def _depth_below(template: Template, outermost: Template) -> int:
    depth = 0
    while template is not outermost and template.parent is not None:
        template, depth = template.parent, depth + 1
    return depth
