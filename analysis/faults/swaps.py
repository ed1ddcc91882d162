"""Two arguments in each other's place, told from upper bounds where the values are not all in view.

One argument is unfit for its parameter, as far as it is known, and another is just what that
parameter needs. Either sign alone would be too weak. Names are no sign unless the two parameters take
different kinds of value: `transfer(target, source)` may well be a refund.
"""

from __future__ import annotations

from typing import Final

from analysis.base.answers import Span
from analysis.declarations.evaluation import types as t
from analysis.faults.demands import CALLED, COUNTED, Demands
from analysis.faults.kinds import Kinds, overlap
from analysis.graph.values import MISSING, PRESENT, Array, Declared, Obj, Value
from analysis.inference.solver import Solver
from analysis.ir.constraints import Call, Constant, MakeObject
from analysis.ir.templates import Module, Template
from analysis.tracing.contents import is_vacant
from analysis.tracing.registers import sole_definition

_SAY_NOTHING: Final = frozenset([COUNTED, "hasOwnProperty", "toString", "valueOf", "constructor"])
_OF_ANY_FUNCTION: Final = frozenset(["length", "name", "prototype"])
_POSITIONS: Final = 4  # later arguments are too rarely mixed up to be worth the work
_SHORTEST_NAME: Final = 3  # letters; shorter names match by chance
_LONGEST_PATH: Final = 60  # a longer argument is no plain variable or property
# The weights of signs. It takes two strong ones, or as much.
_WEAK: Final = 1
_STRONG: Final = 2
_CONVINCING: Final = 2 * _STRONG
# Other calls that must agree on a parameter's kind: if the function bears them out, and if not.
_FEW_CALLS: Final = 1
_MANY_CALLS: Final = 2


class Swap:
    def __init__(self, call: Call, name: str, declared: Span | None, wanted_at: int, found_at: int) -> None:
        self.call = call
        self.name = name  # of the parameter that gets the wrong argument
        self.declared = declared
        self.wanted_at = wanted_at  # its position
        self.found_at = found_at  # and of the argument that would suit it


class Swaps:
    def __init__(self, solver: Solver, demands: Demands) -> None:
        self._solver = solver
        self._demands = demands
        self._kinds = Kinds(solver, demands)

    def find(self, module: Module) -> list[Swap]:
        return self._solver.cleared.search("swaps", module.templates, self._in_template)

    def _in_template(self, template: Template) -> list[Swap]:
        swaps = [self._swap(template, call) for call in template.calls if len(call.arguments) > 1]
        return [each for each in swaps if each is not None]

    def _swap(self, template: Template, call: Call) -> Swap | None:
        callee = self._demands.callee(template, call)
        if callee is None:
            return self._by_literals(template, call)
        return self._by_members(template, call, callee) or self._by_kinds(template, call, callee)

    def _by_kinds(self, template: Template, call: Call, callee: Template) -> Swap | None:
        for left in range(min(len(call.arguments), len(callee.parameters), _POSITIONS) - 1):
            right = left + 1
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
                if sum(suit) + sum(are_named) >= 2:
                    is_left = suit[1] or are_named[1]
                    return _swap_in(call, callee, left if is_left else right, right if is_left else left)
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
        if any(each.is_shifted for each in demands) or _are_numbered(callee, left, right):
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

    def _by_literals(self, template: Template, call: Call) -> Swap | None:
        """`Buffer.from("utf8", text)`: a word is one of the few that the next parameter takes."""
        first, second = [sole_definition(template, each) for each in call.arguments[:2]]
        if not isinstance(first, Constant) or first.kind != "string" or isinstance(second, Constant):
            return None
        callees = [each for each in self._solver.values_of(template, call.callee) if not each.is_weak]
        given = self._solver.values_of(template, call.arguments[1])
        if len(callees) != 1 or not isinstance(callees[0], Declared) or not first.text:
            return None
        evaluator = self._solver.declared.evaluator
        for signature in callees[0].signatures(call.kind != "call"):
            parameters = evaluator.parameters(signature).elements
            words = _words_of(evaluator.expand(parameters[1].type)) if len(parameters) > 1 else []
            if first.text in words and not any(each.text in words for each in given):
                return Swap(call, parameters[1].label, None, 1, 0)
        return None

    def _by_members(self, template: Template, call: Call, callee: Template) -> Swap | None:
        count = min(len(call.arguments), len(callee.parameters), _POSITIONS)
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
                        return _swap_in(call, callee, position, other)
        return None

    def _unfitness(
        self, template: Template, call: Call, callee: Template, position: int, needed: set[str]
    ) -> int:
        """Strong if the argument is known to be unfit, weak if nothing speaks for it, 0 if something does."""
        register = call.arguments[position]
        name, wanted = _name_of(template, call, position).lower(), callee.parameters[position].name.lower()
        if name == wanted or (
            len(name) > _SHORTEST_NAME and wanted.endswith(name)
        ):  # `func` for `sourceFunc`
            return 0
        values = self._solver.values_of(template, register)
        known = [value for value in values if not is_vacant(value)]
        if any(value.is_unknown for value in values):  # `options || {}` says nothing of `options`
            known = [value for value in known if not _is_empty(value)]
        if known:
            # A bag of options may lack all that its function looks for.
            is_bag = any(type(value) is Obj and value.maker is None for value in known)
            needs_more = CALLED in needed or self._demands.on_parameter(callee, position).has_methods
            weight = _WEAK if is_bag and not needs_more else _STRONG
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
        name = _name_of(template, call, other)
        wanting, holding = callee.parameters[position].name, callee.parameters[other].name
        shared = self._demands.on_parameter(callee, other).names & needed
        are_alike = _are_numbered(callee, position, other) or len(shared) > 0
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


def _swap_in(call: Call, callee: Template, wanted_at: int, found_at: int) -> Swap:
    parameter = callee.parameters[wanted_at]
    declared = Span(callee.module.path, parameter.start, parameter.end)
    return Swap(call, parameter.name, declared, wanted_at, found_at)


def _are_numbered(callee: Template, first: int, second: int) -> bool:
    """`node1` and `node2`, or `bodyA` and `bodyB`."""
    return callee.parameters[first].name[:-1] == callee.parameters[second].name[:-1] != ""


def _is_empty(value: Value) -> bool:
    return isinstance(value, Obj) and isinstance(value.site, MakeObject) and not value.site.entries


def _agreed(stated: set[str], passed: set[str]) -> set[str]:
    """JSDoc may be wrong, or name a number `int`, so calls that disagree with it prevail."""
    return stated if stated and (not passed or overlap(stated, passed)) else passed


def _words_of(type: t.Type) -> list[str]:
    """The members of a union of string literals, which may also have `undefined`."""
    members = [each for each in t.members_of(type) if not t.is_nullish(each)]
    words = [each.value for each in members if isinstance(each, t.Literal)]
    return words if len(words) == len(members) else []


def _is_named_for(template: Template, call: Call, position: int, callee: Template, other: int) -> bool:
    name = _name_of(template, call, position)
    return len(name) >= _SHORTEST_NAME and name == callee.parameters[other].name


def _name_of(template: Template, call: Call, position: int) -> str:
    """The argument's last name, if it is a variable or a property."""
    start, end = call.argument_spans[position]
    return template.module.text[start:end].rpartition(".")[2] if end - start < _LONGEST_PATH else ""
