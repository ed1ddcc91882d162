"""The names that a variable's uses insist on.

A requirement (`tracing/requirements.py`) gathers all that a hover might show. A demand is evidence for a
warning, so it leaves out what is probed or written, and is cheap enough to take at each keystroke.
"""

from __future__ import annotations

from typing import Final

from analysis.graph.values import Closure
from analysis.inference.solver import Solver
from analysis.ir import predicates
from analysis.ir.constraints import (
    Access,
    Annotate,
    Branch,
    Call,
    Constraint,
    Copy,
    Get,
    Havoc,
    Narrow,
    Operation,
)
from analysis.ir.templates import Parameter, Template
from analysis.tracing.registers import refinements, unrefined
from analysis.tracing.requirements import ARITHMETIC

CALLED: Final = "()"  # among the names of a demand: the value is called
COUNTED: Final = "*"  # it is used in arithmetic
_CALLS_FOLLOWED: Final = 2  # from a parameter; further uses are seldom on every path
_TYPE_TESTS: Final = (predicates.TYPEOF, predicates.INSTANCE_OF, predicates.IS_STRING, predicates.IS_BOOLEAN)


class Demand:
    def __init__(self) -> None:
        self.names: set[str] = set()
        self.has_methods = False  # some of those are called
        self.probed: set[str] = set()  # `value.source || value`: a value with such a name is welcome
        self.is_polymorphic = False  # its type is tested, so that it may be of any
        self.is_shifted = False  # it may stand for its neighbour
        self.is_looked_into = False  # a property of it is read, tested or written


class Demands:
    def __init__(self, solver: Solver) -> None:
        self._solver = solver
        self._of_parameters: dict[Parameter, Demand] = {}

    def on_parameter(self, template: Template, position: int) -> Demand:
        """By its function, and by those that it is passed on to."""
        parameter = template.parameters[position]
        if parameter not in self._of_parameters:
            demand = self._of_parameters[parameter] = Demand()
            self._collect(template, parameter.register, _CALLS_FOLLOWED, demand)
        return self._of_parameters[parameter]

    def on_argument(self, template: Template, register: int) -> Demand:
        """By the caller itself, before or after any test."""
        demand = Demand()
        self._collect(template, unrefined(template, register, (Narrow, Havoc)), 0, demand)
        return demand

    def callee(self, template: Template, call: Call) -> Template | None:
        """The one function that the call reaches, unless that reads `arguments`."""
        callee: Template | None = None
        for instance in self._solver.instances.get(template, []):
            for value in instance.values(call.callee):
                if isinstance(value, Closure) and (callee is None or callee is value.template):
                    callee = value.template
                elif not value.is_weak:
                    return None
        return callee if callee is not None and callee.arguments < 0 else None

    def _collect(self, template: Template, first: int, calls_left: int, demand: Demand) -> None:
        for register in refinements(template, first, (Copy, Havoc, Annotate, Narrow)):
            for use in template.readers(register):
                if isinstance(use, Access) and use.target == register:
                    demand.is_looked_into = True
                if isinstance(use, Get):
                    if use.target == register and use.name:
                        (demand.probed if use.result in template.tested else demand.names).add(use.name)
                elif isinstance(use, Operation) and use.operator in ARITHMETIC:
                    demand.names.add(COUNTED)
                elif isinstance(use, Call):
                    self._collect_call(template, use, register, calls_left, demand)
                elif _tests_type(use, register):
                    demand.is_polymorphic = True
                elif _is_shifted(template, use):
                    demand.is_polymorphic = True
                    demand.is_shifted = demand.is_shifted or calls_left == _CALLS_FOLLOWED

    def _collect_call(
        self, template: Template, call: Call, register: int, calls_left: int, demand: Demand
    ) -> None:
        demand.has_methods = demand.has_methods or call.receiver == register
        if call.callee == register:
            demand.names.add(CALLED)
        elif register in call.arguments:
            position = call.arguments.index(register)
            callee = self.callee(template, call) if calls_left > 0 else None
            if callee is not None and position < len(callee.parameters):
                self._collect(callee, callee.parameters[position].register, calls_left - 1, demand)
            elif call.result in template.tested and len(call.arguments) == 1:
                demand.is_polymorphic = True


def _tests_type(use: Constraint, register: int) -> bool:
    return isinstance(use, Branch) and use.subject == register and use.predicate.kind in _TYPE_TESTS


def _is_shifted(template: Template, use: Constraint) -> bool:
    """`if (!strategy) { strategy = name; … }`: the parameter may stand for its neighbour."""
    if not isinstance(use, Copy) or use.result == template.result:
        return False
    others = [
        each.source for each in template.definitions(use.result) if isinstance(each, Copy) and each is not use
    ]
    own = unrefined(template, use.source, (Narrow,))
    parameters = [each.register for each in template.parameters if each.register != own]
    return any(unrefined(template, each, (Narrow,)) in parameters for each in others)
