"""One argument lacks the members that its parameter needs, and its neighbour has them.

Either sign alone would be too weak.
"""

from __future__ import annotations

from typing import Final

from analysis.faults.demands import CALLED, COUNTED, Demands
from analysis.faults.swaps.swap import POSITIONS, SHORTEST_NAME, Swap, are_numbered, name_of, swap_in
from analysis.graph.values import MISSING, PRESENT, UNKNOWN, Array, Obj, Value
from analysis.inference.solver import Solver
from analysis.ir.constraints import Call, MakeObject
from analysis.ir.templates import Template
from analysis.tracing.contents import is_vacant

_SAY_NOTHING: Final = frozenset([COUNTED, "hasOwnProperty", "toString", "valueOf", "constructor"])
_OF_ANY_FUNCTION: Final = frozenset(["length", "name", "prototype"])
# The weights of signs. It takes two strong ones, or as much.
_WEAK: Final = 1
_STRONG: Final = 2
_CONVINCING: Final = 2 * _STRONG


class ByMembers:
    def __init__(self, solver: Solver, demands: Demands) -> None:
        self._solver = solver
        self._demands = demands

    def find(self, template: Template, call: Call, callee: Template) -> Swap | None:
        count = min(len(call.arguments), len(callee.parameters), POSITIONS)
        for position in range(count):
            demand = self._demands.on_parameter(callee, position)
            needed = demand.names - _SAY_NOTHING
            if (
                demand.is_polymorphic
                or not needed
                or self._has_any(template, call.arguments[position], demand.probed)
            ):
                continue
            unfitness = self._unfitness(template, call, callee, position, needed)
            for other in (position - 1, position + 1):
                if unfitness > 0 and 0 <= other < count:
                    fitness = self._fitness(template, call, callee, other, position, needed)
                    if unfitness + fitness >= _CONVINCING:
                        return swap_in(call, callee, position, other)
        return None

    def _unfitness(
        self, template: Template, call: Call, callee: Template, position: int, needed: set[str]
    ) -> int:
        """Strong if the argument is known to be unfit, weak if nothing speaks for it, 0 if something does."""
        register = call.arguments[position]
        name, wanted = name_of(template, call, position).lower(), callee.parameters[position].name.lower()
        is_its_ending = len(name) > SHORTEST_NAME and wanted.endswith(name)  # `func` for `sourceFunc`
        if name == wanted or is_its_ending:
            return 0
        values = self._solver.values_of(template, register)
        known = [value for value in values if not is_vacant(value)]
        if any(value.is_unknown for value in values):  # `options || {}` says nothing of `options`
            known = [value for value in known if not _is_empty(value)]
            if len({value.kind for value in known}) > 1:  # a sample, as of `row[3]` in rows of mixed kinds
                return 0
        if known:
            # A bag of options may lack all that its function looks for.
            is_bag = any(type(value) is Obj and value.maker is None for value in known)
            needs_more = CALLED in needed or self._demands.on_parameter(callee, position).has_methods
            is_sample = UNKNOWN in values and not any(value.kind == "object" for value in known)
            weight = _WEAK if (is_bag and not needs_more) or is_sample else _STRONG
            return 0 if any(self._may_have(value, needed) for value in known) else weight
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
        name = name_of(template, call, other)
        wanting, holding = callee.parameters[position].name, callee.parameters[other].name
        shared = self._demands.on_parameter(callee, other).names & needed
        are_alike = are_numbered(callee, position, other) or len(shared) > 0
        if name == holding or are_alike:
            return 0
        is_suited = self._suits(template, call.arguments[other], needed)
        is_named = name == wanting and len(name) >= SHORTEST_NAME
        return _STRONG * is_suited + _STRONG * is_named

    def _suits(self, template: Template, register: int, needed: set[str]) -> bool:
        values = self._solver.values_of(template, register)
        known = [value for value in values if not (value.is_unknown or value.is_nothing)]
        if known:
            return any(self._has(value, needed) for value in known)
        return len(self._demands.on_argument(template, register).names & needed) > 0

    def _has_any(self, template: Template, register: int, names: set[str]) -> bool:
        values = self._solver.values_of(template, register) if names else []
        return any(self._solver.rows.find(value, name) for value in values for name in names)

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
        if value.kind == "function" and needed <= _OF_ANY_FUNCTION:
            return False
        present = [name for name in needed if self._solver.rows.presence(value, name) == PRESENT]
        return 2 * len(present) > len(needed)


def _is_empty(value: Value) -> bool:
    return isinstance(value, Obj) and isinstance(value.site, MakeObject) and not value.site.entries
