"""Names that a solution knows nothing of, as most are while they are half typed.

Reading one gives the same as reading any other, so an edit from one to another needs no solving.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from analysis.graph.instances import DONE, Instance
from analysis.graph.values import UNKNOWN
from analysis.ir.constraints import Call, Constraint, Get, Global
from analysis.ir.templates import Template

if TYPE_CHECKING:
    from analysis.inference.solver import Solver

_SPECIAL: Final = ("", "__proto__", "module", "exports")


class Renaming:
    """A read of a global or a property that has another name in the later text."""

    def __init__(self, template: Template, read: Get | Global, name: str) -> None:
        self.template = template
        self.read = read
        self.name = name
        self._calls: list[Call] = []  # of the property, as a method

    def take_call(self, old: Constraint, new: Constraint) -> bool:
        """Returns whether the two call what is read, and differ only in its name."""
        if not (isinstance(old, Call) and isinstance(new, Call) and old.callee == self.read.result):
            return False
        self._calls.append(old)
        return new.method == self.name and old.manner() == new.manner()

    def is_between_unknown_names(self, solver: Solver) -> bool:
        return solver.graph.budget.had_flows_to_spare and all(
            self._is_unknown_name(solver, name) for name in (self.read.name, self.name)
        )

    def _is_unknown_name(self, solver: Solver, name: str) -> bool:
        read = self.read
        if name in _SPECIAL:
            return False
        if isinstance(read, Global):
            return solver.modules.global_var(name).values == [UNKNOWN]
        return not any(
            solver.rows.find(value, name) or (value.is_unknown and value.unknown_member(name) is not value)
            for value in solver.values_of(self.template, read.target)
        )

    def apply(self) -> None:
        self.read.name = self.name
        self.template.forget_indexes()
        for call in self._calls:
            call.method = self.name

    def follow(self, solver: Solver) -> None:
        """Gives the calls in a solution their method's new name."""
        for instance in self._readers(solver):
            for call in self._calls:
                site = instance.sites[call.number]
                if site is not None:
                    site.method = call.method

    def read_again(self, solver: Solver) -> None:
        """For a solution that may know the name. What rests on the result is not brought up to date."""
        for instance in self._readers(solver):
            instance.variables[self.read.result] = None
            solver.evaluator.add(instance, self.read)
        solver.settle()

    def _readers(self, solver: Solver) -> list[Instance]:
        return [
            each for each in solver.instances.get(self.template, []) if each.blocks[self.read.block] == DONE
        ]


def renaming_of(template: Template, old: Constraint, new: Constraint) -> Renaming | None:
    """If the two are reads that differ in nothing but their names."""
    if isinstance(old, Global) and isinstance(new, Global) and old.source < 0:
        return Renaming(template, old, new.name)
    if (
        isinstance(old, Get)
        and isinstance(new, Get)
        and old.key < 0
        and old.is_probed == new.is_probed
        and not (old.is_shorthand or new.is_shorthand)
    ):
        return Renaming(template, old, new.name)
    return None
