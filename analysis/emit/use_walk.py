"""Finds a value's demands by walking its uses, into the functions and fields that it is handed to."""

from __future__ import annotations

from typing import Final

from analysis.emit.control import is_unavoidable, returning_blocks
from analysis.emit.demands import Demands
from analysis.emit.library_uses import element_positions, parameter_types
from analysis.graph.values import Array, Closure, Declared
from analysis.inference.annotations import annotated_signature
from analysis.inference.solver import Solver
from analysis.ir import constraints as c
from analysis.ir import predicates
from analysis.ir.templates import Template
from analysis.tracing.requirements import ARITHMETIC, BITWISE, ORDERINGS
from analysis.types import tree
from analysis.types.primitives import PRIMITIVE_KINDS

_STEPS: Final = 600  # registers looked at for one value
_DEPTH: Final = 3  # members of members
_CALLEES: Final = 3  # of one call. With more, it dispatches on something, and each asks for its own.

# What is known of the value at a use, from the least to the most.
_ANYTHING: Final = 0
_PRESENT: Final = 1  # it has been tested, and is neither null nor undefined
_SORTED: Final = 2  # it has passed a test that the walk can't read
_STORED: Final = 3  # it is read from a field, which may have had other values too


def _note(names: list[str], name: str) -> None:
    if name not in names:
        names.append(name)


class DemandFinder:
    def __init__(self, solver: Solver) -> None:
        self._solver = solver
        self._returning: dict[Template, set[int]] = {}
        self._reads: dict[str, list[tuple[Template, c.Get]]] = {}
        self._seen: dict[tuple[Template, int, Demands], int] = {}  # with the least that was known there
        self._depth = 0
        self._calls = 0  # how many calls or fields deep the walk is
        self._follows = True

    def of(self, registers: list[tuple[Template, int]], follows: bool = True) -> Demands:
        """Unless it `follows`, it stays in the function that has the register."""
        demands = Demands()
        self._seen, self._follows = {}, follows
        for template, register in registers:
            self._walk(template, register, demands, _ANYTHING)
        return demands

    def _walk(self, template: Template, register: int, demands: Demands, known: int) -> None:
        key = (template, register, demands)
        if register < 0 or self._seen.get(key, _STORED + 1) <= known or len(self._seen) > _STEPS:
            return
        self._seen[key] = known
        demands.is_returned = demands.is_returned or (register == template.result and self._calls == 0)
        for use in template.readers(register):
            self._use(template, register, use, demands, known)
        for inner, load in template.captures(register):
            self._walk(inner, load.result, demands, known)

    def _use(
        self, template: Template, register: int, use: c.Constraint, demands: Demands, known: int
    ) -> None:
        is_operand = isinstance(use, c.Operation) and (use.operator == "+" or use.operator in ORDERINGS)
        if known != _PRESENT and (
            is_operand or isinstance(use, (c.Call, c.Access, c.MakeObject, c.MakeArray))
        ):
            demands.is_passed_on_untested = True
        if isinstance(use, c.Branch):
            if use.subject == register and known != _STORED:
                self._test(template, use, demands, known)
        elif isinstance(use, c.Narrow):
            if use.source == register:
                self._narrow(template, use, demands, known)
        elif isinstance(use, c.NarrowByCall) and self._is_array_test(template, use.call):
            if use.source == register and not (use.sense and known == _STORED):
                demands.as_array = demands.as_array or (None if known == _STORED else Demands())
                alternative = demands.as_array if use.sense else None
                self._walk(template, use.result, alternative or demands, _PRESENT if use.sense else known)
        elif isinstance(use, c.NarrowByCall):
            if use.source == register:
                passed = self._solver.values_of(template, use.result)
                if not use.sense and all(each.is_unknown or each.is_nothing for each in passed):
                    demands.is_sorted_unseen = use.block in self._returning_blocks(template)
                self._walk(template, use.result, demands, max(known, _SORTED))
        elif isinstance(use, c.Rest):
            demands.is_kept = True
        elif isinstance(use, (c.Derivation, c.Annotate)):
            if use.source == register:
                self._walk(template, use.result, demands, known)
        elif isinstance(use, c.Store):
            self._walk(template.outer(use.hops), use.register, demands, known)
        elif isinstance(use, c.Access):
            self._access(template, register, use, demands, known)
        elif isinstance(use, c.Iterate):
            demands.is_iterated, demands.is_needed = True, demands.is_needed or known == _ANYTHING
            demands.elements = demands.elements or Demands()
            self._inner(template, use.result, demands.elements, _ANYTHING)
        elif isinstance(use, c.Operation):
            self._operate(template, register, use, demands, known)
        elif isinstance(use, c.Call):
            self._call(template, register, use, demands, known)
        elif isinstance(use, c.MakeObject):
            is_named = any(each.source == register and each.kind == "value" for each in use.entries)
            demands.is_stored, demands.is_kept = (
                demands.is_stored or is_named,
                demands.is_kept or not is_named,
            )
        else:
            is_wrapping = isinstance(use, c.MakeArray) and use.inputs() == [register]
            demands.is_kept, demands.is_wrapped = True, demands.is_wrapped or is_wrapping

    def _is_array_test(self, template: Template, call: c.Call) -> bool:
        callees = self._solver.values_of(template, call.callee)
        return any(
            isinstance(each, Declared) and each.label == "ArrayConstructor.isArray" for each in callees
        )

    def _inner(self, template: Template, register: int, demands: Demands, known: int) -> None:
        if self._depth < _DEPTH:
            self._depth += 1
            self._walk(template, register, demands, _SORTED if known >= _SORTED else _ANYTHING)
            self._depth -= 1

    def _returning_blocks(self, template: Template) -> set[int]:
        if template not in self._returning:
            self._returning[template] = returning_blocks(template)
        return self._returning[template]

    def _test(self, template: Template, branch: c.Branch, demands: Demands, known: int) -> None:
        predicate, returning = branch.predicate, self._returning_blocks(template)
        kind, passes, fails = predicate.kind, branch.then in returning, branch.otherwise in returning
        if kind == predicates.TRUTHY:
            demands.is_flag = True
            # After `if (missing.length && !isLenient) throw ...`, most calls need no `isLenient`.
            demands.may_be_absent = (
                demands.may_be_absent or fails or not is_unavoidable(template, branch.block)
            )
            demands.is_needed = demands.is_needed or (not fails and _is_first_hurdle(template, branch, known))
        elif predicate.holds_for_undefined() or kind == predicates.IS_NULL:
            demands.may_be_absent = demands.may_be_absent or (passes and kind != predicates.IS_NULL)
            demands.may_be_null = demands.may_be_null or (passes and kind <= predicates.IS_NULL)
        elif kind in (predicates.IS_STRING, predicates.IS_BOOLEAN):
            _note(demands.tested_kinds if kind == predicates.IS_BOOLEAN else demands.hints, _KIND_OF[kind])
        elif kind == predicates.SAME_AS:
            self._hint(template, predicate.register, demands)
        elif passes and kind in (predicates.TYPEOF, predicates.IS_ARRAY, predicates.INSTANCE_OF):
            demands.refuses_others = demands.refuses_others or not fails
            demands.is_needed = demands.is_needed or (not fails and known == _ANYTHING)
            if kind == predicates.TYPEOF:
                _note(demands.tested_kinds, predicate.text)
            elif kind == predicates.IS_ARRAY:
                demands.as_array = demands.as_array or Demands()
            else:
                demands.tested_classes += self._solver.values_of(template, predicate.register)

    def _narrow(self, template: Template, narrow: c.Narrow, demands: Demands, known: int) -> None:
        """The uses of one alternative, as after `typeof x === "string"`, ask nothing of the others."""
        predicate, sense = narrow.predicate, narrow.sense
        kind, present = predicate.kind, max(known, _PRESENT)
        if kind <= predicates.IS_UNDEFINED or predicate.holds_for_undefined():
            if sense == (kind == predicates.TRUTHY):
                self._note_defaults(template, narrow.result, demands, known)
                self._walk(template, narrow.result, demands, known if kind == predicates.IS_NULL else present)
            elif len(template.definitions(narrow.result)) == 1:  # not the value of `x && x.name`
                self._walk(template, narrow.result, demands, known)
        elif not sense or kind == predicates.FIELD:
            self._walk(template, narrow.result, demands, known)
        elif kind == predicates.IS_ARRAY and known != _STORED:
            demands.as_array = demands.as_array or Demands()
            self._walk(template, narrow.result, demands.as_array, present)
        elif kind == predicates.HAS or (kind == predicates.TYPEOF and predicate.text not in PRIMITIVE_KINDS):
            self._walk(template, narrow.result, demands, present)

    def _note_defaults(self, template: Template, present: int, demands: Demands, known: int) -> None:
        copies = [each.result for each in template.readers(present) if isinstance(each, c.Copy)]
        for join in [present, *copies] if known != _STORED else []:
            for other in template.definitions(join) if join != template.result else []:
                if isinstance(other, c.Copy) and other.source != present:
                    demands.defaults += self._solver.values_of(template, other.source)

    def _access(
        self, template: Template, register: int, access: c.Access, demands: Demands, known: int
    ) -> None:
        if access.key == register:
            is_list = any(isinstance(each, Array) for each in self._solver.values_of(template, access.target))
            _note(demands.hints, "number" if is_list else "string")
        if isinstance(access, c.Set) and access.source == register:
            self._store(template, access, demands)
        if access.target != register:
            return
        demands.is_needed = demands.is_needed or known == _ANYTHING
        if access.key < 0:
            part = demands.members.setdefault(access.name, Demands())
        else:
            part = demands.elements = demands.elements or Demands()
            demands.is_indexed = True
        if isinstance(access, c.Get):
            self._inner(template, access.result, part, known)
        elif isinstance(access, c.Set):
            part.assigned += self._solver.values_of(template, access.source)

    def _store(self, template: Template, write: c.Set, demands: Demands) -> None:
        """After `this.name = name`, whatever reads that field uses the value."""
        if write.key >= 0:
            demands.is_kept = True
            return
        demands.is_stored = True
        if not self._follows or self._calls > _DEPTH:
            return
        holders = {each for each in self._solver.values_of(template, write.target) if each.is_obj}
        self._calls += 1
        for reader, read in self._reads_of(write.name):
            if not holders.isdisjoint(self._solver.values_of(reader, read.target)):
                self._walk(reader, read.result, demands, _STORED)
        self._calls -= 1

    def _reads_of(self, name: str) -> list[tuple[Template, c.Get]]:
        if not self._reads:
            for module in sorted(self._solver.checked_modules, key=lambda each: each.path):
                for template in module.templates:
                    for read in template.constraints():
                        if isinstance(read, c.Get):
                            self._reads.setdefault(read.name, []).append((template, read))
        return self._reads.get(name, [])[:_STEPS]

    def _operate(
        self, template: Template, register: int, operation: c.Operation, demands: Demands, known: int
    ) -> None:
        operator = operation.operator
        other = operation.right if operation.left == register else operation.left
        if operator in ARITHMETIC or operator in BITWISE:
            _note(demands.kinds, "number")
            demands.is_needed = demands.is_needed or known == _ANYTHING
        elif operator == "${}":
            _note(demands.hints, "string")
        elif operator == "+" or operator in ORDERINGS:
            self._hint(template, other, demands)

    def _hint(self, template: Template, other: int, demands: Demands) -> None:
        for value in self._solver.values_of(template, other):
            if value.kind in PRIMITIVE_KINDS:
                _note(demands.hints, value.kind)

    def _call(self, template: Template, register: int, call: c.Call, demands: Demands, known: int) -> None:
        if call.callee == register and (template, call) not in demands.calls:
            demands.calls.append((template, call))
            demands.is_needed = demands.is_needed or known == _ANYTHING
        if call.receiver == register and call.arguments:
            self._visit_elements(template, call, demands, known)
        if call.spread == register:
            demands.is_iterated, demands.elements = True, demands.elements or Demands()
        if register not in call.arguments or self._is_array_test(template, call):
            return
        position = call.arguments.index(register)
        callees = [each for each in self._solver.values_of(template, call.callee) if each.kind == "function"]
        demands.is_kept = demands.is_kept or not 0 < len(callees) <= _CALLEES
        for callee in callees if len(callees) <= _CALLEES else []:
            if isinstance(callee, Closure):
                self._pass(callee.template, position, demands, known)
                if (callee.template, callee.template.result, demands) in self._seen:  # it is handed back
                    self._walk(template, call.result, demands, max(known, _PRESENT))
            elif isinstance(callee, Declared):
                demands.is_stringified = demands.is_stringified or (
                    callee.label in ("String", "StringConstructor") and known == _ANYTHING
                )
                _pass_to_library(
                    parameter_types(self._solver, callee, position, call.kind == "new"), demands, known
                )
            else:
                demands.is_kept = True

    def _visit_elements(self, template: Template, call: c.Call, demands: Demands, known: int) -> None:
        """In `list.forEach((item) => ...)`, the uses of `item` are those of the elements."""
        callbacks = [
            each for each in self._solver.values_of(template, call.arguments[0]) if isinstance(each, Closure)
        ]
        for position in element_positions(self._solver, call.method) if len(callbacks) > 0 else []:
            for parameter in callbacks[0].template.parameters[position : position + 1]:
                demands.elements = demands.elements or Demands()
                self._inner(callbacks[0].template, parameter.register, demands.elements, known)

    def _pass(self, callee: Template, position: int, demands: Demands, known: int) -> None:
        if position >= len(callee.parameters) or callee.module.is_dependency or not self._follows:
            demands.is_kept = True
            return
        annotated = annotated_signature(callee)
        if annotated.parameters[position] is not None and known < _SORTED:
            demands.annotated.append((callee, position))
        if known == _ANYTHING and (
            position in annotated.optional or is_left_out(self._solver, callee, position)
        ):
            demands.may_be_absent, known = True, _PRESENT
        demands.is_kept = demands.is_kept or callee.arguments >= 0
        self._calls += 1
        asked_before, register = demands.asks_for_something, callee.parameters[position].register
        self._walk(callee, register, demands, known)
        self._calls -= 1
        if demands.asks_for_something and not asked_before and known < _SORTED:
            demands.defaults += self._solver.values_of(callee, register)


_KIND_OF: Final = {predicates.IS_STRING: "string", predicates.IS_BOOLEAN: "boolean"}


def is_left_out(solver: Solver, template: Template, position: int) -> bool:
    """Does some call in view end before this parameter?"""
    for instance in solver.instances.get(template, []):
        for site in instance.callers:
            is_written = isinstance(site.constraint, c.Call) and (site.outer is None or site.is_forwarded)
            is_sure = is_written and site.callee.functions <= _CALLEES
            if is_sure and site.further is None and len(site.arguments) <= position:
                return True
    return False


def _is_first_hurdle(template: Template, test: c.Branch, known: int) -> bool:
    return known == _ANYTHING and is_unavoidable(template, test.block)


def _pass_to_library(taken: list[tree.Type], demands: Demands, known: int) -> None:
    """Only one primitive that all the overloads ask for is a demand."""
    types, is_optional = [each for each in taken if each != tree.UNDEFINED], tree.UNDEFINED in taken
    names = [each.name if isinstance(each, tree.Keyword) else "" for each in types]
    primitives = [name for name in names if name in PRIMITIVE_KINDS]
    if "any" in names:
        demands.takes_anything = True
    elif len(names) == 1 and primitives:
        _note(demands.kinds, primitives[0])
        demands.is_needed = demands.is_needed or (known == _ANYTHING and not is_optional)
    elif primitives:
        _note(demands.hints, primitives[0])
    elif "object" in names:
        _note(demands.tested_kinds, "object")
        demands.refuses_others = True
    elif types and all(isinstance(each, tree.Function) for each in types):
        _note(demands.hints, "function")
    else:
        demands.is_kept = True
