"""Weighs the faults that are charged to a file, over all the instances of their functions."""

from __future__ import annotations

from typing import Final

from analysis.faults import needs
from analysis.faults.expected import is_expected
from analysis.faults.fault import Fault
from analysis.faults.members import Members
from analysis.faults.null_paths import is_asserted, null_path_of
from analysis.faults.probes import is_chosen_by_arity
from analysis.faults.reasons import Reason
from analysis.graph.instances import DONE, Instance
from analysis.graph.values import OUTSIDE, Closure, Obj, Value
from analysis.inference.solver import Solver
from analysis.ir import predicates
from analysis.ir.constraints import Call, Constraint, Narrow
from analysis.tracing.origins import origin_of
from analysis.tracing.registers import sole_definition

_THE_NAME: Final = -1  # in place of an operand's offset
_TOO_MANY_NAMES: Final = 3


class Verdicts:
    def __init__(self, solver: Solver, members: Members, is_strict: bool, is_test_file: bool) -> None:
        self._is_test_file = is_test_file
        self._solver = solver
        self._members = members
        self._is_strict = is_strict
        self._failing: dict[tuple[Constraint, int], list[Fault]] = {}
        self._charged: dict[tuple[Constraint, int], Fault] = {}

    def note(self, fault: Fault) -> None:
        """The use fails in this instance, whoever is to blame."""
        self._failing.setdefault(_key(fault), []).append(fault)

    def charge(self, fault: Fault) -> None:
        """The use itself is to blame. Of several instances, the one with the best evidence speaks."""
        known = self._charged.get(_key(fault))
        if (
            known is None
            or (known.is_partial and not self._holds_alone(known))
            or not known.is_needed
            or known.is_likely
        ):
            self._charged[_key(fault)] = fault

    def upheld(self) -> list[Fault]:
        """One fault for each cause, in the order of the source."""
        by_cause: dict[object, Fault] = {}
        for fault in sorted(self._charged.values(), key=lambda each: each.start):
            fault.reason = self._weigh(fault)
            is_upheld = fault.reason in (Reason.FAILS_EVERYWHERE, Reason.NULL_PATH, Reason.STRICT)
            if is_upheld and by_cause.setdefault(_cause_of(fault), fault) is not fault:
                fault.reason = Reason.SAME_CAUSE
        roots = {each.root.constraint for each in by_cause.values() if each.cause is not None}
        found = [each for each in by_cause.values() if not (each.is_likely and each.constraint in roots)]
        return self._without_misreadings(found)

    def _without_misreadings(self, faults: list[Fault]) -> list[Fault]:
        """An object that seems to lack one name after another gets them in a way that Weir does not see."""
        lacking: dict[Value, set[str]] = {}
        guesses = [
            each for each in faults if each.is_likely and each.cause is None and each.need == needs.MEMBER
        ]
        guesses = [each for each in guesses if not self._members.meant(each)]
        for fault in guesses:
            for value in fault.objects():
                lacking.setdefault(value.maker or value, set()).add(fault.name)
        seen: set[tuple[str, str]] = set()
        for fault in guesses:
            if any(len(lacking[value.maker or value]) >= _TOO_MANY_NAMES for value in fault.objects()):
                fault.reason = Reason.MAY_BE_ADDED
            elif fault.objects() and (fault.text(), fault.name) in seen:
                fault.reason = Reason.SAME_CAUSE
            seen.add((fault.text(), fault.name))
        return [each for each in faults if each.reason not in (Reason.MAY_BE_ADDED, Reason.SAME_CAUSE)]

    def _weigh(self, fault: Fault) -> Reason:
        fails_everywhere = self.fails_everywhere(fault)
        if not (fails_everywhere or self._holds_alone(fault)):
            return Reason.SUCCEEDS_ELSEWHERE
        if is_expected(fault, self._is_test_file):
            return Reason.EXPECTED
        if is_chosen_by_arity(fault):
            return Reason.BY_ARITY
        if fails_everywhere:
            return Reason.FAILS_EVERYWHERE
        return Reason.STRICT if fault.null_path is None else Reason.NULL_PATH

    def fails_everywhere(self, fault: Fault) -> bool:
        if fault.is_partial:
            return False
        is_misspelt = (fault.is_likely and fault.cause is None) or self._members.is_misspelt(fault)
        failing = [each for each in self._failing[_key(fault)] if not each.is_partial]
        failed = {each.instance for each in failing if is_misspelt or not each.is_doubtful}
        return not any(
            self._may_succeed(fault, instance, is_misspelt)
            for instance in self._solver.instances[fault.instance.template]
            if instance not in failed and instance.blocks[fault.constraint.block] == DONE
        )

    def _may_succeed(self, fault: Fault, other: Instance, is_misspelt: bool) -> bool:
        """Does another instance speak for the use? One that knows nothing of the callee has no say."""
        constraint = fault.constraint
        if fault.site is not None and isinstance(constraint, Call):
            is_known = any(not value.is_weak for value in other.values(constraint.callee))
            return is_known and not _is_same_call(fault, other)
        if any(not value.is_weak for value in other.values(fault.register)):
            return True
        if is_misspelt or is_inverted(fault):
            return False
        if not other.is_open:  # `done(error)` in one place, and `done(error, result)` with unknown values
            is_given_more = other.template.is_callback and OUTSIDE in other.values(fault.register)
            return fault.is_nothing and is_given_more
        has_escaped = other.closure is not None and other.closure.has_escaped
        has_unseen_callers = has_escaped or not other.template.is_callback
        return has_unseen_callers and not self._members.is_hopeless(fault)

    def _holds_alone(self, fault: Fault) -> bool:
        """A fault that only some values or calls have needs a null path, unless the profile is strict."""
        if fault.is_nothing and fault.register >= 0 and fault.null_path is None:
            fault.null_path = null_path_of(fault.instance, fault.register, fault.constraint)
        holds = fault.null_path is not None or (self._is_strict and not _is_asserted(fault))
        fault.is_partial = fault.is_partial or holds
        return holds and not fault.is_doubtful


def _key(fault: Fault) -> tuple[Constraint, int]:
    """A use and its operand. A missing member is apart from a null that the same read meets."""
    is_missing_member = fault.need == needs.MEMBER and fault.cause is None
    return fault.constraint, _THE_NAME if is_missing_member else fault.start


def _cause_of(fault: Fault) -> object:
    """One null, used in many places, is one fault."""
    if fault.null_path is not None:
        return fault.null_path.entry
    if fault.is_likely and fault.cause is None and fault.register >= 0 and not fault.objects():
        origin = origin_of(fault.instance, fault.register, fault.values)
        if origin.position >= 0:  # one parameter that is taken for an object, as where its JSDoc is wrong
            return (origin.instance.template, origin.register, origin.path)
    if fault.is_likely and fault.cause is None:  # one name that an object lacks, read in many places
        return (fault.name, fault.text(), fault.instance.template)
    if fault.is_nothing and fault.register >= 0:
        origin = origin_of(fault.instance, fault.register, fault.values, through_reads=False)
        return (origin.instance.template, origin.register)
    return fault.constraint


def _is_asserted(fault: Fault) -> bool:
    return fault.is_nothing and is_asserted(fault.instance, fault.register, fault.constraint)


def _is_same_call(fault: Fault, other: Instance) -> bool:
    """Is the same mistake made in the other instance, where the callee merely was not followed as far?"""
    call = fault.constraint
    assert isinstance(call, Call)
    failing = {_code_of(value) for value in fault.instance.values(call.callee)}
    if any(not value.is_weak and _code_of(value) not in failing for value in other.values(call.callee)):
        return False
    given = [value for value in other.values(fault.register) if not value.is_weak]
    kinds = {value.kind for value in fault.instance.values(fault.register)}
    if any(value.kind not in kinds for value in given):
        return False
    has_other_objects = any(isinstance(value, Obj) and value not in fault.values for value in given)
    return fault.root.need != needs.MEMBER or not has_other_objects


def _code_of(callee: Value) -> object:
    return callee.template if isinstance(callee, Closure) else callee


def is_inverted(fault: Fault) -> bool:
    """Has the function itself just made sure that the value is null? Then no caller could be right."""
    if not fault.is_nothing or fault.is_partial or fault.cause is not None:
        return False
    test = sole_definition(fault.instance.template, fault.register)
    if not isinstance(test, Narrow):
        return False
    kind = test.predicate.kind
    if kind == predicates.TRUTHY:
        return not test.sense
    return test.sense and kind in (predicates.NULLISH, predicates.IS_NULL, predicates.IS_UNDEFINED)
