"""Checks each use in an instance against the values that reach it."""

from __future__ import annotations

import re
from typing import Final

from analysis.faults import fault as needs
from analysis.faults.arguments import refused_argument, refused_forwarding
from analysis.faults.fault import Fault
from analysis.inference.constraints import Access, Call, Constraint, Get, Iterate, Operation
from analysis.inference.instances import DONE, Instance, Site
from analysis.inference.operators import INTERPOLATION
from analysis.inference.promises import result_of
from analysis.inference.rows import MISSING, OPEN, PRESENT, UNSEEN
from analysis.inference.sequences import ASYNC_ITERATOR, ITERATOR
from analysis.inference.solver import Solver
from analysis.inference.values import ABSENT, OUTSIDE, UNKNOWN, Array, Closure, Declared, Obj, Value

ARITHMETIC: Final = ("-", "*", "/", "%", "**", "++", "--")
_NUMERIC: Final = re.compile(r"\s*[-+]?(?:[\d.]+(?:e[-+]?\d+)?|0[xob][\da-f]+|Infinity)?\s*", re.I)


class Uses:
    def __init__(self, solver: Solver, is_strict: bool) -> None:
        self._solver = solver
        self._is_strict = is_strict
        self.faults: list[Fault] = []

    def check(self, instance: Instance) -> None:
        for block in instance.template.blocks:
            if instance.blocks[block.number] == DONE:
                for constraint in block.constraints:
                    if isinstance(constraint, Access):
                        self._access(instance, constraint)
                    elif isinstance(constraint, Call):
                        self._call(instance, constraint)
                    elif isinstance(constraint, Operation):
                        self._operation(instance, constraint)
                    elif isinstance(constraint, Iterate):
                        self._iterate(instance, constraint)

    def _judge(
        self, instance: Instance, constraint: Constraint, register: int, need: str, failing: list[Value]
    ) -> Fault | None:
        """Records a fault if all the values fail, or if some do that count on their own."""
        if not failing:
            return None
        values = instance.values(register)
        is_partial = len(failing) < len(values)
        if is_partial:
            if self._is_strict:
                failing = [value for value in failing if value is not ABSENT]
            else:
                failing = [value for value in failing if value.is_nothing and not value.is_weak]
            if not failing or (need == needs.NUMBER and not self._is_strict):
                return None
        fault = Fault(instance, constraint, register, need, failing)
        fault.is_partial = is_partial
        self.faults.append(fault)
        return fault

    def _access(self, instance: Instance, access: Access) -> None:
        values = instance.values(access.target)
        nothing = [value for value in values if value.is_nothing]
        fault = self._judge(instance, access, access.target, needs.OBJECT, nothing)
        if fault is not None:
            fault.spanning(access.target_start, access.target_end).name = access.name
        if isinstance(access, Get) and access.name and access.name_start >= 0 and len(nothing) < len(values):
            for value in instance.values(access.result):
                if value is ABSENT or value is OUTSIDE:
                    fault = missing_member(self._solver, instance, access, self._is_strict)
                    if fault is not None:
                        self.faults.append(fault)
                    break

    def _call(self, instance: Instance, call: Call) -> None:
        site = instance.sites[call.number]
        if call.kind == "jsx" or site is None:
            return
        failing = [value for value in site.callee.values if _is_uncallable(value, call.kind)]
        need = needs.CONSTRUCT if call.kind == "new" else needs.CALL
        fault = self._judge(instance, call, call.callee, need, failing)
        if fault is not None:
            fault.spanning(call.callee_start, call.callee_end)
        self._declared_call(site)

    def _declared_call(self, site: Site) -> None:
        if site.misfits:
            fault = refused_argument(self._solver, site)
            if fault is not None:
                self.faults.append(fault)
        for inner in site.inner:
            if inner.is_forwarded and len(site.inner) == 1:
                self._declared_call(inner)
                fault = refused_forwarding(site, inner)
                if fault is not None:
                    self.faults.append(fault)

    def _operation(self, instance: Instance, operation: Operation) -> None:
        operator = operation.operator
        sides = ((operation.left, operation.right), (operation.right, operation.left))
        for side, (register, other) in enumerate(sides):
            values = instance.values(register)
            if not values or (len(values) == 1 and values[0].kind == "number" and other < 0):
                continue
            need = needs.NUMBER
            if operator in ARITHMETIC:
                failing = [value for value in values if self._is_not_numeric(value, instance.values(other))]
            elif operator == "in":
                need = needs.KEYS
                failing = [v for v in values if side == 1 and not (isinstance(v, Obj) or v.is_unknown)]
            elif operator in ("+", INTERPOLATION, "<", ">", "<=", ">="):
                others = instance.values(other)
                is_sum = operator == "+" and len(others) > 0 and all(v.kind == "number" for v in others)
                need = needs.NUMBER if is_sum else needs.TEXT
                failing = [
                    v for v in values if result_of(v) is not None or (is_sum and v.kind == "undefined")
                ]
            else:
                continue
            fault = self._judge(instance, operation, register, need, failing)
            if fault is not None and side == 0:
                fault.end = operation.left_end
            elif fault is not None:
                fault.start = operation.right_start

    def _is_not_numeric(self, value: Value, others: list[Value]) -> bool:
        if value.kind == "number":
            return len(others) > 0 and all(other.kind == "bigint" for other in others)
        if value.kind == "string":
            return value.text is not None and _NUMERIC.fullmatch(value.text) is None
        if not isinstance(value, Obj):
            return value.kind in ("undefined", "symbol")
        if isinstance(value, (Array, Declared)):
            return result_of(value) is not None or (isinstance(value, Array) and len(value.items) > 1)
        return not any(self._may_convert(link) for link in self._solver.rows.chain(value))

    def _may_convert(self, link: Value) -> bool:
        """Could this part of a prototype chain turn its object into a number?"""
        if not isinstance(link, Obj) or link.rest is not None:
            return True
        if isinstance(link, Declared):
            return link.interface is None or link.interface.name not in ("Object", "Function")
        return any(name in link.fields for name in ("valueOf", "toString", "@@toPrimitive"))

    def _iterate(self, instance: Instance, iterate: Iterate) -> None:
        failing = [v for v in instance.values(iterate.source) if self._is_not_iterable(v, iterate.is_async)]
        self._judge(instance, iterate, iterate.source, needs.ITERATE, failing)

    def _is_not_iterable(self, value: Value, is_async: bool) -> bool:
        if value.is_nothing:
            return True
        if isinstance(value, Declared) and value.interface is not None and "Iterator" in value.interface.name:
            return False
        rows = self._solver.rows
        is_waitable = is_async and rows.presence(value, ASYNC_ITERATOR) != MISSING
        return not is_waitable and rows.presence(value, ITERATOR) == MISSING


def missing_member(solver: Solver, instance: Instance, get: Get, is_strict: bool = False) -> Fault | None:
    """The fault of a read, if no value in view has the property."""
    if get.name.startswith("@@"):  # typings leave out most symbols
        return None
    failing: list[Value] = []
    is_doubtful = is_partial = False
    for value in instance.values(get.target):
        if not value.is_nothing:
            presence = (
                OPEN
                if value is UNKNOWN
                else UNSEEN
                if value is OUTSIDE
                else solver.rows.presence(value, get.name)
            )
            if presence in (OPEN, PRESENT):
                if not is_strict:
                    return None
                is_partial = True
            elif presence == MISSING or not is_strict:
                failing.append(value)
            is_doubtful = is_doubtful or presence == UNSEEN
    if not failing:
        return missing_member(solver, instance, get) if is_strict else None
    fault = Fault(instance, get, get.target, needs.MEMBER, failing).spanning(get.target_start, get.target_end)
    fault.name, fault.is_needed = get.name, False
    fault.is_partial, fault.is_doubtful = (
        is_partial or (is_strict and is_doubtful),
        is_doubtful and not is_strict,
    )
    return fault


def _is_uncallable(value: Value, kind: str) -> bool:
    if isinstance(value, Closure):
        template = value.template
        if kind == "new":
            return template.kind in ("arrow", "method") or template.is_async or template.is_generator
        return template.kind == "class" and kind == "call"
    if isinstance(value, Declared):
        if value.kind != "function":
            return not any(
                facet.interface is None and facet.shape.string_index for facet in value.facets
            ) and (value.interface is None or value.interface.name != "Function")
        wanted = [facet.shape.constructs if kind == "new" else facet.shape.calls for facet in value.facets]
        is_language = value.interface is not None and "lib.es" in value.interface.place.path
        return is_language and kind != "super" and not any(wanted)
    return value.kind != "function" and not value.is_unknown
