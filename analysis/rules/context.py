"""All that a rule may look at: one file, its solution and its surroundings."""

from __future__ import annotations

from analysis.answers import Related, Span
from analysis.display.types import Printer
from analysis.faults import fault as needs
from analysis.faults.blame import Blame
from analysis.faults.certainty import Certainty, Names
from analysis.faults.fault import THIS, Fault, excerpt
from analysis.faults.origins import watch_of
from analysis.inference.constraints import Constraint, Havoc
from analysis.inference.instances import DONE, Instance
from analysis.inference.solver import Solver
from analysis.inference.templates import Module, Template
from analysis.inference.values import Value
from analysis.syntax.tree import Program


class Surroundings(Names):
    """What the project knows of a file."""

    def supplies(self, name: str) -> bool:
        """Does its host, its test runner, its settings or another script give it this global?"""
        raise NotImplementedError

    def may_supply(self, name: str) -> bool:
        """Is this a global that some host commonly gives?"""
        raise NotImplementedError

    def global_names(self) -> list[str]:
        raise NotImplementedError

    def import_problem(self, specifier: str, is_require: bool) -> tuple[str, bool]:
        """Why a specifier leads nowhere, if it does, and whether that is surely a mistake."""
        raise NotImplementedError


class Context:
    def __init__(
        self, program: Program, module: Module, solver: Solver, surroundings: Surroundings, is_strict: bool
    ) -> None:
        self.program = program
        self.module = module
        self.solver = solver
        self.surroundings = surroundings
        self.is_strict = is_strict
        self.certainty = Certainty(solver, module, surroundings)
        self.blame = Blame(solver, module, self.certainty, is_strict)
        self._faults: dict[str, list[Fault]] = {}
        for fault in self.blame.assign():
            self._faults.setdefault(_code_of(fault), []).append(fault)

    def faults(self, code: str) -> list[Fault]:
        return self._faults.get(code, [])

    def instances(self, template: Template) -> list[Instance]:
        return self.solver.instances.get(template, [])

    def running(self, template: Template, constraint: Constraint) -> list[Instance]:
        """The instances that reach the constraint."""
        return [each for each in self.instances(template) if each.blocks[constraint.block] == DONE]

    def span(self, start: int, end: int) -> Span:
        return Span(self.module.path, start, end)

    def text(self, start: int, end: int) -> str:
        return excerpt(self.module.text, start, end)

    def show(self, values: list[Value]) -> str:
        """A type, short enough for a message."""
        shown = Printer(self.solver, self.solver.values_of).show(values, depth=1)
        return (
            shown if len(shown) <= 60 else Printer(self.solver, self.solver.values_of).show(values, depth=2)
        )


def related(instance: Instance, start: int, end: int, message: str) -> Related:
    return Related(Span(instance.template.module.path, start, end), message)


def early_read(fault: Fault) -> Havoc | None:
    """The havoc that shows that only a callback which has not run yet assigns the value."""
    if not fault.is_nothing or fault.is_partial or fault.register < 0:
        return None
    for definition in fault.instance.template.definitions(fault.register):
        watch = watch_of(fault.instance, definition) if isinstance(definition, Havoc) else None
        if watch is not None and watch.is_early:
            return watch.havoc
    return None


def _code_of(fault: Fault) -> str:
    if fault.is_promise and not fault.is_partial:
        return "missing-await"
    if early_read(fault) is not None:
        return "read-too-early"
    if fault.is_partial and fault.is_nothing:
        return "possibly-null"
    if fault.cause is not None:
        return "abstract-receiver" if fault.position == THIS else "bad-argument"
    if fault.need == needs.DECLARED:
        return "bad-argument"
    if fault.need == needs.MEMBER:
        return "missing-property"
    if fault.need in (needs.NUMBER, needs.TEXT, needs.KEYS):
        return "bad-operand"
    if fault.is_nothing:
        return "null-access"
    return "not-iterable" if fault.need == needs.ITERATE else "not-callable"
