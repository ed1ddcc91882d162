"""Two arguments in each other's place, told from upper bounds where the values are not all in view.

One argument is unfit for its parameter, as far as it is known, and another is just what that
parameter needs. Either sign alone would be too weak, and names are no sign unless a value bears them out:
`transfer(target, source)` may well be a refund.
"""

from __future__ import annotations

from typing import Final

from analysis.faults.demands import CALLED, COUNTED, Demands
from analysis.graph.values import MISSING, PRESENT, Array, Obj, Value
from analysis.inference.solver import Solver
from analysis.ir.constraints import Call
from analysis.ir.templates import Module, Template
from analysis.tracing.contents import is_vacant

_SAY_NOTHING: Final = frozenset([COUNTED, "hasOwnProperty", "toString", "valueOf", "constructor"])
_POSITIONS: Final = 4  # later arguments are too rarely mixed up to be worth the work
_SHORTEST_NAME: Final = 3  # letters; shorter names match by chance
_LONGEST_PATH: Final = 60  # a longer argument is no plain variable or property
# The weights of signs. It takes two strong ones, or as much.
_WEAK: Final = 1
_STRONG: Final = 2
_CONVINCING: Final = 2 * _STRONG


class Swap:
    def __init__(self, call: Call, callee: Template, wanted_at: int, found_at: int) -> None:
        self.call = call
        self.callee = callee
        self.wanted_at = wanted_at  # the position of the parameter that gets the wrong argument
        self.found_at = found_at  # and of the argument that would suit it


class Swaps:
    def __init__(self, solver: Solver) -> None:
        self._solver = solver
        self._demands = Demands(solver)

    def find(self, module: Module) -> list[Swap]:
        swaps: list[Swap] = []
        for template in module.templates:
            for call in template.calls:
                callee = self._demands.callee(template, call) if len(call.arguments) > 1 else None
                swap = None if callee is None else self._swap(template, call, callee)
                if swap is not None:
                    swaps.append(swap)
        return swaps

    def _swap(self, template: Template, call: Call, callee: Template) -> Swap | None:
        count = min(len(call.arguments), len(callee.parameters), _POSITIONS)
        for position in range(count):
            demand = self._demands.on_parameter(callee, position)
            needed = demand.names - _SAY_NOTHING
            if demand.is_polymorphic or not needed:
                continue
            unfitness = self._unfitness(template, call, callee, position, needed)
            for other in (position - 1, position + 1):
                if unfitness > 0 and 0 <= other < count:
                    fitness = self._fitness(template, call, callee, other, position, needed)
                    if unfitness + fitness >= _CONVINCING:
                        return Swap(call, callee, position, other)
        return None

    def _unfitness(
        self, template: Template, call: Call, callee: Template, position: int, needed: set[str]
    ) -> int:
        """Strong if the argument is known to be unfit, weak if nothing speaks for it, 0 if something does."""
        register = call.arguments[position]
        if _name_of(template, call, position) == callee.parameters[position].name:
            return 0
        values = self._solver.values_of(template, register)
        known = [value for value in values if not is_vacant(value)]
        if known:
            return 0 if any(self._may_have(value, needed) for value in known) else _STRONG
        if not any(value.is_unknown for value in values):
            return 0
        demand = self._demands.on_argument(template, register)
        if demand.names & needed:
            return 0
        return _STRONG if demand.names == {COUNTED} and not demand.is_polymorphic else _WEAK

    def _fitness(
        self, template: Template, call: Call, callee: Template, other: int, position: int, needed: set[str]
    ) -> int:
        """How strongly the other argument belongs at the position: by its name, its values or its uses."""
        name = _name_of(template, call, other)
        wanting, holding = callee.parameters[position].name, callee.parameters[other].name
        shared = self._demands.on_parameter(callee, other).names & needed
        are_alike = wanting[:-1] == holding[:-1] or len(shared) > 0
        if name == holding or are_alike:
            return 0
        is_suited = self._suits(template, call.arguments[other], needed)
        is_named = name == wanting and len(name) >= _SHORTEST_NAME
        return _STRONG * is_suited + _STRONG * is_named

    def _suits(self, template: Template, register: int, needed: set[str]) -> bool:
        values = self._solver.values_of(template, register)
        known = [value for value in values if not (value.is_unknown or value.is_nothing)]
        if known:
            return any(self._has(value, needed) for value in known)
        return len(self._demands.on_argument(template, register).names & needed) > 0

    def _may_have(self, value: Value, needed: set[str]) -> bool:
        """An object may lack some names that only some paths use. A primitive has no such excuse."""
        if CALLED in needed:
            return value.kind == "function"
        if isinstance(value, Array) and not value.elements.values:  # `[]` often stands for "nothing yet"
            return True
        present = [name for name in needed if self._solver.rows.presence(value, name) != MISSING]
        is_object = isinstance(value, Obj) and value.kind == "object"
        return len(present) > 0 if is_object else 2 * len(present) > len(needed)

    def _has(self, value: Value, needed: set[str]) -> bool:
        if CALLED in needed:
            return value.kind == "function"
        present = [name for name in needed if self._solver.rows.presence(value, name) == PRESENT]
        return 2 * len(present) > len(needed)


def _name_of(template: Template, call: Call, position: int) -> str:
    """The argument's last name, if it is a variable or a property."""
    start, end = call.argument_spans[position]
    return template.module.text[start:end].rpartition(".")[2] if end - start < _LONGEST_PATH else ""
