"""Two arguments in each other's place, told from upper bounds where the values are not all in view.

One argument is unfit for its parameter, as far as it is known, and another is just what that
parameter needs. Either sign alone would be too weak.
"""

from __future__ import annotations

from typing import Final

from analysis.faults.uses import ARITHMETIC
from analysis.inference.constraints import (
    Access,
    Branch,
    Call,
    Claim,
    Constraint,
    Copy,
    Filter,
    Get,
    Havoc,
    Operation,
)
from analysis.inference.rows import MISSING, PRESENT
from analysis.inference.solver import Solver
from analysis.inference.templates import Module, Template
from analysis.inference.values import Closure, Obj, Vague, Value
from analysis.refinement import predicates

_CALLED: Final = "()"  # among the names of a row: the value is called
_COUNTED: Final = "*"  # it is used in arithmetic
_SAY_NOTHING: Final = frozenset([_COUNTED, "hasOwnProperty", "toString", "valueOf", "constructor"])
_CALLS_FOLLOWED: Final = 2
_POSITIONS: Final = 4  # later arguments are too rarely mixed up to be worth the work


class Swap:
    def __init__(self, call: Call, callee: Template, wanted_at: int, found_at: int) -> None:
        self.call = call
        self.callee = callee
        self.wanted_at = wanted_at  # the position of the parameter that gets the wrong argument
        self.found_at = found_at  # and of the argument that would suit it


class Row:
    """The names that a variable's uses require."""

    def __init__(self) -> None:
        self.names: set[str] = set()
        self.is_polymorphic = False  # its type is tested, so that it may be of any


class Swaps:
    def __init__(self, solver: Solver) -> None:
        self._solver = solver
        self._rows: dict[tuple[Template, int], Row] = {}

    def find(self, module: Module) -> list[Swap]:
        swaps: list[Swap] = []
        for template in module.templates:
            for call in template.calls:
                callee = self._callee(template, call) if len(call.arguments) > 1 else None
                swap = None if callee is None else self._swap(template, call, callee)
                if swap is not None:
                    swaps.append(swap)
        return swaps

    def _callee(self, template: Template, call: Call) -> Template | None:
        known = [value for value in self._solver.values_of(template, call.callee) if not value.is_weak]
        first = known[0] if known else None
        if not isinstance(first, Closure) or first.template.arguments >= 0:
            return None
        return (
            first.template
            if all(isinstance(v, Closure) and v.template is first.template for v in known)
            else None
        )

    def _swap(self, template: Template, call: Call, callee: Template) -> Swap | None:
        count = min(len(call.arguments), len(callee.parameters), _POSITIONS)
        for position in range(count):
            row = self._row(callee, callee.parameters[position].register, 0)
            needed = row.names - _SAY_NOTHING
            if row.is_polymorphic or not needed:
                continue
            unfitness = self._unfitness(template, call, callee, position, needed)
            for other in (position - 1, position + 1) if unfitness > 0 else ():
                if (
                    0 <= other < count
                    and unfitness + self._fitness(template, call, callee, other, position, needed) >= 4
                ):
                    return Swap(call, callee, position, other)
        return None

    def _unfitness(
        self, template: Template, call: Call, callee: Template, position: int, needed: set[str]
    ) -> int:
        """2 if the argument is known to be unfit, 1 if nothing speaks for it, 0 if something does."""
        register = call.arguments[position]
        if _name_of(template, call, position) == callee.parameters[position].name:
            return 0
        values = self._solver.values_of(template, register)
        known = [
            value
            for value in values
            if not (value.is_unknown or value.is_nothing or isinstance(value, Vague))
        ]
        if known:
            return 0 if any(self._may_have(value, needed) for value in known) else 2
        if not any(value.is_unknown for value in values):
            return 0
        row = self._row(template, _source(template, register), _CALLS_FOLLOWED)
        if row.names & needed:
            return 0
        return 2 if row.names == {_COUNTED} and not row.is_polymorphic else 1

    def _fitness(
        self, template: Template, call: Call, callee: Template, other: int, position: int, needed: set[str]
    ) -> int:
        """How strongly the other argument belongs at the position: by its name, its values or its uses."""
        name, register = _name_of(template, call, other), call.arguments[other]
        own = self._row(callee, callee.parameters[other].register, 0)
        are_twins = callee.parameters[other].name[:-1] == callee.parameters[position].name[:-1]
        if name == callee.parameters[other].name or own.names & needed or are_twins:
            return 0  # it is right where it is, or the two parameters are alike
        known = [
            value
            for value in self._solver.values_of(template, register)
            if not (value.is_unknown or value.is_nothing)
        ]
        is_suited = any(self._has(value, needed) for value in known) or (
            not known
            and len(self._row(template, _source(template, register), _CALLS_FOLLOWED).names & needed) > 0
        )
        is_named = name == callee.parameters[position].name and len(name) > 2
        is_mirrored = _name_of(template, call, position) == callee.parameters[other].name
        return 2 * is_suited + 2 * is_named + is_mirrored

    def _may_have(self, value: Value, needed: set[str]) -> bool:
        """An object may lack some names that only some paths use. A primitive has no such excuse."""
        if _CALLED in needed:
            return value.kind == "function"
        rows = self._solver.rows
        present = [name for name in needed if rows.presence(value, name) != MISSING]
        return (
            len(present) > 0
            if isinstance(value, Obj) and value.kind == "object"
            else 2 * len(present) > len(needed)
        )

    def _has(self, value: Value, needed: set[str]) -> bool:
        if _CALLED in needed:
            return value.kind == "function"
        return 2 * len([name for name in needed if self._solver.rows.presence(value, name) == PRESENT]) > len(
            needed
        )

    def _row(self, template: Template, register: int, depth: int) -> Row:
        """`depth` counts the calls that were followed to get here."""
        row = self._rows.get((template, register)) if depth == 0 else None
        if row is None:
            row = Row()
            self._collect(template, register, depth, row)
            if depth == 0:
                self._rows[template, register] = row
        return row

    def _collect(self, template: Template, first: int, depth: int, row: Row) -> None:
        registers = [first]
        for register in registers:
            for use in template.readers(register):
                if isinstance(use, Access) and use.target == register and use.name:
                    if isinstance(use, Get) and use.result not in template.tested:
                        row.names.add(use.name)
                elif isinstance(use, Operation) and use.operator in ARITHMETIC:
                    row.names.add(_COUNTED)
                elif isinstance(use, Call):
                    self._collect_call(template, use, register, depth, row)
                elif isinstance(use, (Copy, Havoc, Claim, Filter)) and use.source == register:
                    registers += [] if use.result in registers else [use.result]
                if _tests_type(use, register):
                    row.is_polymorphic = True

    def _collect_call(self, template: Template, call: Call, register: int, depth: int, row: Row) -> None:
        if call.callee == register:
            row.names.add(_CALLED)
        elif register in call.arguments:
            position = call.arguments.index(register)
            callee = self._callee(template, call) if depth < _CALLS_FOLLOWED else None
            if callee is not None and position < len(callee.parameters):
                self._collect(callee, callee.parameters[position].register, depth + 1, row)
            elif call.result in template.tested and position == 0 and len(call.arguments) == 1:
                row.is_polymorphic = True


def _tests_type(use: Constraint, register: int) -> bool:
    if not isinstance(use, Branch) or use.subject != register:
        return False
    return use.predicate.kind in (
        predicates.TYPEOF,
        predicates.INSTANCE_OF,
        predicates.IS_STRING,
        predicates.IS_BOOLEAN,
    )


def _source(template: Template, register: int) -> int:
    """The register that this one is a refinement of."""
    while len(definitions := template.definitions(register)) == 1 and isinstance(
        definitions[0], (Filter, Havoc)
    ):
        register = definitions[0].source
    return register


def _name_of(template: Template, call: Call, position: int) -> str:
    """The argument's last name, if it is a variable or a property."""
    start, end = call.argument_spans[position]
    return template.module.text[start:end].rpartition(".")[2] if end - start < 60 else ""
