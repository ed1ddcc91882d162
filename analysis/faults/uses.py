"""Checks each use in an instance against the values that reach it."""

from __future__ import annotations

from analysis.faults import needs
from analysis.faults.abilities import is_not_iterable, is_not_numeric, is_uncallable
from analysis.faults.builtin_arguments import senseless_argument
from analysis.faults.declared_arguments import refused_argument, refused_forwarding
from analysis.faults.fault import Fault
from analysis.faults.throws import refused_parameter
from analysis.graph.instances import DONE, Instance, Site
from analysis.graph.values import ABSENT, MISSING, OPEN, OUTSIDE, PRESENT, UNKNOWN, UNSEEN, Obj, Value
from analysis.inference.objects.promises import is_promise
from analysis.inference.operators import INTERPOLATION
from analysis.inference.solver import Solver
from analysis.ir.constraints import Access, Call, Constraint, Get, Iterate, Operation
from analysis.tracing.arguments import NOWHERE
from analysis.tracing.origins import origin_of
from analysis.tracing.requirements import ARITHMETIC, ORDERINGS


class Uses:
    def __init__(self, solver: Solver, is_strict: bool) -> None:
        self._solver = solver
        self._is_strict = is_strict
        self.faults: list[Fault] = []

    def check(self, instance: Instance) -> None:
        self._record(refused_parameter(instance))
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

    def _record(self, fault: Fault | None) -> None:
        if fault is not None:
            self.faults.append(fault)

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
        target = instance.variables[access.target]
        if target is None:
            return
        if target.may_be_nothing():
            failing = [value for value in target.values if value.is_nothing]
            fault = self._judge(instance, access, access.target, needs.OBJECT, failing)
            if fault is not None:
                fault.spanning(access.target_start, access.target_end).name = access.name
        if isinstance(access, Get) and _may_miss(instance, access):
            self._record(missing_member(self._solver, instance, access, self._is_strict))

    def _call(self, instance: Instance, call: Call) -> None:
        site = instance.sites[call.number]
        if call.kind == "jsx" or site is None:
            return
        failing = [value for value in site.callee.values if is_uncallable(value, call.kind)]
        need = needs.CONSTRUCT if call.kind == "new" else needs.CALL
        fault = self._judge(instance, call, call.callee, need, failing)
        if fault is not None:
            fault.spanning(call.callee_start, call.callee_end)
        self._declared_call(site)

    def _declared_call(self, site: Site) -> None:
        refused = refused_argument(self._solver, site) if site.misfits else None
        self._record(refused or senseless_argument(self._solver, site))
        if len(site.inner) == 1 and site.inner[0].is_forwarded:
            self._declared_call(site.inner[0])
            self._record(refused_forwarding(site, site.inner[0]))

    def _operation(self, instance: Instance, operation: Operation) -> None:
        left = self._operand(instance, operation, operation.left, operation.right, is_right=False)
        if left is not None:
            left.end = operation.left_end
        right = self._operand(instance, operation, operation.right, operation.left, is_right=True)
        if right is not None:
            right.start = operation.right_start

    def _operand(
        self, instance: Instance, operation: Operation, register: int, other: int, is_right: bool
    ) -> Fault | None:
        operator, values = operation.operator, instance.values(register)
        if not values:
            return None
        others = instance.values(other)
        if operator in ARITHMETIC:
            need = needs.NUMBER
            failing = [value for value in values if is_not_numeric(self._solver, value, others)]
            if failing and failing[0].kind == "number" and _may_be_bigint(instance, register, failing):
                return None
        elif operator == "in" and is_right:
            need = needs.KEYS
            failing = [value for value in values if not (isinstance(value, Obj) or value.is_unknown)]
        elif operator in ("+", INTERPOLATION) or operator in ORDERINGS:
            is_sum = operator == "+" and len(others) > 0 and all(each.kind == "number" for each in others)
            need = needs.NUMBER if is_sum else needs.TEXT
            failing = [v for v in values if is_promise(v) or (is_sum and v.kind == "undefined")]
        else:
            return None
        return self._judge(instance, operation, register, need, failing)

    def _iterate(self, instance: Instance, iterate: Iterate) -> None:
        failing = [
            v for v in instance.values(iterate.source) if is_not_iterable(self._solver, v, iterate.is_async)
        ]
        self._judge(instance, iterate, iterate.source, needs.ITERATE, failing)


def _may_be_bigint(instance: Instance, register: int, values: list[Value]) -> bool:
    """`a / b` is taken for a number where both are unknown, but they may be bigints."""
    origin = origin_of(instance, register, values, through_reads=False)
    return origin.position == NOWHERE and (
        origin.definition is None or isinstance(origin.definition, Operation)
    )


def _may_miss(instance: Instance, get: Get) -> bool:
    """Did a read by a written name find some value without the property?"""
    result = instance.variables[get.result] if get.name and get.name_start >= 0 else None
    return result is not None and (result.holds(ABSENT) or result.holds(OUTSIDE))


def _presence(solver: Solver, value: Value, name: str) -> int:
    if isinstance(value, Obj) and name in value.fields:  # the common case needs no walk up the chain
        return PRESENT
    if value is UNKNOWN:
        return OPEN
    return UNSEEN if value is OUTSIDE else solver.rows.presence(value, name)


def missing_member(solver: Solver, instance: Instance, get: Get, is_strict: bool = False) -> Fault | None:
    """The fault of a read, if no value in view has the property."""
    if get.name.startswith("@@"):  # typings leave out most symbols
        return None
    failing: list[Value] = []
    is_doubtful = is_partial = False
    for value in instance.values(get.target):
        if not value.is_nothing:
            presence = _presence(solver, value, get.name)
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
    fault.is_partial = is_partial or (is_strict and is_doubtful)
    fault.is_doubtful = is_doubtful and not is_strict
    return fault
