"""Two parameters take different kinds of value, and two signs say that their arguments are crossed.

A sign is an argument that has the other parameter's kind, or its name.
"""

from __future__ import annotations

from typing import Final

from analysis.faults.demands import Demands
from analysis.faults.swaps.kinds import Kinds, overlap
from analysis.faults.swaps.swap import POSITIONS, SHORTEST_NAME, Swap, are_numbered, name_of, swap_in
from analysis.inference.solver import Solver
from analysis.ir.constraints import Call
from analysis.ir.templates import Template

# Other calls that must agree on a parameter's kind: if the function bears them out, and if not.
_FEW_CALLS: Final = 1
_MANY_CALLS: Final = 2
_SIGNS: Final = 2


class ByKinds:
    def __init__(self, solver: Solver, demands: Demands) -> None:
        self._solver = solver
        self._demands = demands
        self._kinds = Kinds(solver, demands)

    def find(self, template: Template, call: Call, callee: Template) -> Swap | None:
        for left in range(min(len(call.arguments), len(callee.parameters), POSITIONS) - 1):
            right = left + 1
            if _is_in_place(template, call, callee, left) and _is_in_place(template, call, callee, right):
                continue
            are_named = [
                _is_named_for(template, call, left, callee, right),
                _is_named_for(template, call, right, callee, left),
            ]
            given = self._given(template, call, left)
            if not (given or any(are_named)):
                continue
            wanted = self._wanted(callee, call, left)
            if wanted is None:
                continue
            for kinds in given or [self._used_as(template, call, left)]:
                if overlap(kinds[0], wanted[0]) or overlap(kinds[1], wanted[1]):
                    continue
                suit = [overlap(kinds[0], wanted[1]), overlap(kinds[1], wanted[0])]
                if sum(suit) + sum(are_named) >= _SIGNS:
                    is_left = suit[1] or are_named[1]
                    return swap_in(call, callee, left if is_left else right, right if is_left else left)
        return None

    def _given(self, template: Template, call: Call, left: int) -> list[tuple[set[str], set[str]]]:
        """The kinds of two neighbouring arguments, in each instance where they differ.

        A swap in a recursive function comes round again, so that all instances together have both in each.
        """
        found: list[tuple[set[str], set[str]]] = []
        for instance in self._solver.instances.get(template, []):
            first = self._kinds.of_values(instance.values(call.arguments[left]))
            second = self._kinds.of_values(instance.values(call.arguments[left + 1]))
            if (first or second) and (first, second) not in found:
                found.append((first, second))
        return found

    def _used_as(self, template: Template, call: Call, left: int) -> tuple[set[str], set[str]]:
        first = self._demands.on_argument(template, call.arguments[left])
        second = self._demands.on_argument(template, call.arguments[left + 1])
        return self._kinds.of_demand(first), self._kinds.of_demand(second)

    def _wanted(self, callee: Template, call: Call, left: int) -> tuple[set[str], set[str]] | None:
        """The kinds of two neighbouring parameters, if they differ."""
        kinds, right = self._kinds, left + 1
        demands = [self._demands.on_parameter(callee, each) for each in (left, right)]
        if any(each.is_shifted for each in demands) or are_numbered(callee, left, right):
            return None
        stated = [kinds.stated(callee, left), kinds.stated(callee, right)]
        # `pair(1, "a")` says little of `pair("a", 1)`. But a constructor's fields have a kind each.
        if not (any(stated) or call.kind == "new" or any(each.is_looked_into for each in demands)):
            return None
        is_plain = call.kind != "new" and not any(each.is_polymorphic for each in demands)
        fewest = _FEW_CALLS if any(stated) or is_plain else _MANY_CALLS
        first = _agreed(stated[0], kinds.passed_elsewhere(callee, left, call, fewest))
        second = _agreed(stated[1], kinds.passed_elsewhere(callee, right, call, fewest))
        return (first, second) if first and second and not overlap(first, second) else None


def _agreed(stated: set[str], passed: set[str]) -> set[str]:
    """JSDoc may be wrong, or name a number `int`, so calls that disagree with it prevail."""
    return stated if stated and (not passed or overlap(stated, passed)) else passed


def _is_in_place(template: Template, call: Call, callee: Template, position: int) -> bool:
    return _is_named_for(template, call, position, callee, position)


def _is_named_for(template: Template, call: Call, position: int, callee: Template, other: int) -> bool:
    name = name_of(template, call, position)
    return len(name) >= SHORTEST_NAME and name == callee.parameters[other].name
