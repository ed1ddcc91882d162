"""Decides where each fault is reported, if anywhere.

A value that a parameter brought is the caller's fault, provided that the callee is sure to use it.
Any other is the fault of the use, provided that it fails in every instance.
"""

from __future__ import annotations

from analysis.faults import fault as needs
from analysis.faults.certainty import Certainty
from analysis.faults.fault import NOWHERE, THIS, Fault
from analysis.faults.members import Members, is_inspected
from analysis.faults.origins import Origin, forwarded_position, locate_argument, origin_of
from analysis.faults.paths import always_runs
from analysis.faults.stories import story_of
from analysis.faults.uses import Uses, missing_member
from analysis.inference.constraints import Call, Constraint, Filter, Get
from analysis.inference.instances import DONE, Instance, Site
from analysis.inference.solver import Solver
from analysis.inference.templates import Module
from analysis.inference.values import ABSENT, UNDEFINED, Closure, Obj, Vague, Value
from analysis.refinement import predicates


class Blame:
    def __init__(self, solver: Solver, module: Module, certainty: Certainty, is_strict: bool) -> None:
        self._solver = solver
        self._module = module
        self._certainty = certainty
        self.members = Members(solver, certainty)
        self._is_strict = is_strict
        self._failing: dict[tuple[Constraint, int], list[Fault]] = {}  # all, whoever is to blame
        self._charged: dict[tuple[Constraint, int], Fault] = {}
        self._failed_callees: dict[Site, dict[Instance, Fault]] = {}
        self._at_fault: set[Constraint] = set()
        self._passed_up: set[tuple[Instance, Instance, int, bool]] = set()

    def assign(self) -> list[Fault]:
        uses = Uses(self._solver, self._is_strict)
        for instances in list(self._solver.instances.values()):
            for instance in instances:
                is_reported = instance.template.module is self._module
                if (is_reported or instance.callers) and not (instance.is_shared and not is_reported):
                    uses.check(instance)
        for fault in uses.faults:
            self._examine(fault)
        blamed: list[Fault] = []
        told: set[object] = set()
        for key, fault in sorted(self._charged.items(), key=lambda item: item[1].start):
            if self._fails_everywhere(fault, self._failing[key]) or self._holds_alone(fault):
                cause = self._cause_of(fault)
                if cause not in told:
                    told.add(cause)
                    blamed.append(fault)
                    self._at_fault.add(fault.constraint)
        return blamed

    def is_at_fault(self, constraint: Constraint) -> bool:
        return constraint in self._at_fault

    def _examine(self, fault: Fault) -> None:
        instance = fault.instance
        if fault.register < 0:
            forwarded = NOWHERE if fault.site is None else forwarded_position(fault.site, fault.position)
            if forwarded == NOWHERE:
                self._charge(fault)
            else:
                self._pass_up(fault, instance, forwarded, "")
            return
        if fault.need == needs.MEMBER and fault.cause is None:
            self._examine_read(fault)
            return
        origin = origin_of(instance, fault.register, fault.values, through_reads=not fault.is_partial)
        if origin.absent is not None:
            self._examine_absence(fault, origin, origin.absent)
        elif fault.is_partial:
            self._route(fault, origin)
        elif self._is_evident(fault, origin):
            self._route(fault, origin)
        elif self._is_strict and fault.is_nothing:
            fault.is_partial = True
            self._charge(fault)

    def _is_evident(self, fault: Fault, origin: Origin) -> bool:
        if any(value.is_weak for value in fault.values):
            is_stored = fault.is_nothing and ABSENT not in fault.values and origin.path != ""
            if not is_stored:
                return False
        return self._certainty.is_complete(fault.instance, fault.register, fault.values)

    def _examine_absence(self, fault: Fault, origin: Origin, read: Get) -> None:
        """The value that fails is what a read of a missing property gave: the read is the fault."""
        missing = missing_member(self._solver, origin.reader, read)
        if missing is not None:
            is_sure = origin.reader is fault.instance and always_runs(
                fault.instance, fault.constraint.block, read.block
            )
            missing.is_needed = is_sure or self._is_strict
            missing.is_called = isinstance(fault.constraint, Call) and fault.cause is None
            self._examine_read(missing)

    def _examine_read(self, fault: Fault) -> None:
        instance = fault.instance
        self._note(fault)
        is_reported = instance.template.module is self._module
        if not (is_reported or fault.is_needed) or self.members.is_probe(fault):
            return
        if is_reported and self.members.is_misspelt(fault):
            self._charge(fault)
            return
        if fault.is_doubtful or not self.members.is_closed(fault):
            return
        origin = origin_of(instance, fault.register, fault.values)
        if origin.position == THIS and instance.is_open and any(v.has_escaped for v in fault.objects()):
            return  # a subclass that is not in view may define it
        if origin.position == NOWHERE or (origin.position == THIS and origin.path):
            self._charge(fault)
        elif is_reported and self.members.is_hopeless(fault) and origin.position != THIS:
            self._charge(fault)
        elif fault.is_needed or self._is_strict or fault.is_promise or instance.template.is_callback:
            self._route(fault, origin)

    def _route(self, fault: Fault, origin: Origin) -> None:
        self._note(fault)
        owner = origin.instance
        is_own = origin.position == NOWHERE or (origin.position == THIS and origin.path != "")
        is_written_at_call = owner.template.is_callback and owner.template.module is self._module
        if is_written_at_call and not is_own and fault.is_nothing and not _is_inverted(fault):
            # Only the calls that report an error may be in view, and the callback deals with those first.
            if owner is fault.instance and always_runs(owner, fault.constraint.block):
                self._charge(fault)
        elif is_own or (is_written_at_call and origin.position != THIS) or _is_inverted(fault):
            self._charge(fault)
        elif (
            owner.is_open
            and fault.cause is None
            and (origin.position == THIS or (self._is_strict and fault.is_nothing))
        ):
            self._charge(fault)
        else:
            self._pass_up(fault, owner, origin.position, origin.path)

    def _note(self, fault: Fault) -> None:
        self._failing.setdefault(_key(fault), []).append(fault)

    def _charge(self, fault: Fault) -> None:
        self._note(fault)
        if fault.instance.template.module is self._module:
            known = self._charged.get(_key(fault))
            if known is None or (known.is_partial and not self._holds_alone(known)) or not known.is_needed:
                self._charged[_key(fault)] = fault

    def _pass_up(self, fault: Fault, owner: Instance, position: int, path: str) -> None:
        instance = fault.instance
        key = (instance, owner, position, fault.is_partial)
        if key in self._passed_up or instance.is_open:
            return
        if not (
            self._is_strict
            or always_runs(instance, fault.constraint.block, loops_run=not _may_skip_loops(fault))
            or _is_misplaced(fault, owner, position, path)
        ):
            return
        self._passed_up.add(key)
        for site in instance.callers:
            failed = self._failed_callees.setdefault(site, {})
            failed[instance] = fault
            if not self._is_strict and not _all_callees_fail(site, failed):
                continue
            call = Fault(site.instance, site.constraint, -1, fault.need, fault.values)
            call.cause, call.site, call.is_partial = fault, site, fault.is_partial
            if owner is not instance:
                self._pass_up(call, owner, position, path)
                continue
            parameters = instance.template.parameters
            call.name = (
                "this"
                if position == THIS
                else parameters[position].name
                if position < len(parameters)
                else "…"
            )
            call.path = path
            locate_argument(call, site, position)
            if path or fault.root.need == needs.MEMBER:
                call.values = [UNDEFINED] if call.register < 0 else site.instance.values(call.register)
                call.values = fault.values if fault.is_partial or call.register < 0 else call.values
            supplier = _callee_origin(site)
            if supplier is not None and not self._is_strict:
                self._blame_callback(call, supplier)
            elif not (fault.is_partial and call.register < 0):
                self._examine(call)

    def _blame_callback(self, call: Fault, supplier: Origin) -> None:
        """A function that calls what it is given is right. Whoever gave it an unfit callback is not."""
        if not call.is_partial and always_runs(call.instance, call.constraint.block):
            call.is_callback = True
            self._pass_up(call, supplier.instance, supplier.position, supplier.path)

    def _fails_everywhere(self, fault: Fault, failing: list[Fault]) -> bool:
        """An instance that knows nothing of the value or of the callee has no say."""
        if fault.is_partial:
            return False
        is_misspelt = self.members.is_misspelt(fault)
        failed = {
            each.instance for each in failing if not each.is_partial and (is_misspelt or not each.is_doubtful)
        }
        constraint = fault.constraint
        for instance in self._solver.instances[fault.instance.template]:
            if instance not in failed and instance.blocks[constraint.block] == DONE:
                is_call = fault.site is not None and isinstance(constraint, Call)
                register = constraint.callee if is_call and isinstance(constraint, Call) else fault.register
                if is_call and fault.site is not None and _is_same_call(fault, instance):
                    continue
                if any(not value.is_weak for value in instance.values(register)):
                    return False
                if not is_call and instance.is_open and not is_misspelt and not _is_inverted(fault):
                    is_seen_callback = instance.template.is_callback and not (
                        instance.closure and instance.closure.has_escaped
                    )
                    if not (is_seen_callback or self.members.is_hopeless(fault)):
                        return False
        return True

    def _holds_alone(self, fault: Fault) -> bool:
        """A fault that only some values or calls have needs a story, unless the profile is strict."""
        if fault.is_nothing and fault.register >= 0 and fault.story is None:
            fault.story = story_of(fault.instance, fault.register, fault.constraint)
        holds = self._is_strict or fault.story is not None
        fault.is_partial = fault.is_partial or holds
        return holds and not fault.is_doubtful

    def _cause_of(self, fault: Fault) -> object:
        """One null, used in many places, is one fault."""
        if fault.story is not None:
            return fault.story.entry
        if fault.is_nothing and fault.register >= 0:
            origin = origin_of(fault.instance, fault.register, fault.values, through_reads=False)
            return (origin.instance.template, origin.register)
        return fault.constraint


def _key(fault: Fault) -> tuple[Constraint, int]:
    return fault.constraint, -2 if fault.need == needs.MEMBER and fault.cause is None else fault.start


def _callee_origin(site: Site) -> Origin | None:
    """The parameter that the called function came in by, if it did."""
    call = site.constraint
    if not isinstance(call, Call) or (call.receiver >= 0 and not site.is_forwarded and site.outer is None):
        return None
    register = call.callee if site.outer is None else call.receiver if site.is_forwarded else -1
    for argument in call.arguments if register < 0 else []:
        register = argument if site.instance.values(argument) == site.callee.values else register
    origin = (
        None if register < 0 else origin_of(site.instance, register, site.callee.values, through_reads=False)
    )
    return origin if origin is not None and origin.position >= 0 else None


def _all_callees_fail(site: Site, failed: dict[Instance, Fault]) -> bool:
    """A method of an object that is not in view has no say: the call fails on the objects that are."""
    is_method = site.method != ""
    unseen = [link for link in site.links if link.callee.is_weak or isinstance(link.callee, Vague)]
    return all(
        link.instance in failed or (link in unseen and (is_method or link.callee.is_nothing))
        for link in site.links
    )


def _is_same_call(fault: Fault, other: Instance) -> bool:
    """Is the same mistake made in the other instance, where the callee merely was not followed as far?"""
    call = fault.constraint
    assert isinstance(call, Call)
    failing = {_code_of(value) for value in fault.instance.values(call.callee)}
    if any(not value.is_weak and _code_of(value) not in failing for value in other.values(call.callee)):
        return False
    given = [value for value in other.values(fault.register) if not value.is_weak]
    return {value.kind for value in given} <= {
        value.kind for value in fault.instance.values(fault.register)
    } and (
        fault.root.need != needs.MEMBER
        or all(not isinstance(value, Obj) or value in fault.values for value in given)
    )


def _code_of(callee: Value) -> object:
    return callee.template if isinstance(callee, Closure) else callee


def _is_misplaced(fault: Fault, owner: Instance, position: int, path: str) -> bool:
    """Is the argument of a kind that the callee can do nothing with, and never asks about?

    A caller may leave out or nullify what it knows to be unused, but has no reason to pass the wrong thing.
    """
    template = owner.template
    if fault.is_partial or path or not 0 <= position < len(template.parameters) or template.arguments >= 0:
        return False
    register = template.parameters[position].register
    given = owner.values(register)
    is_foreign = fault.root.need != needs.MEMBER or not any(value.kind == "object" for value in given)
    is_filler = any(value.is_nothing or value.kind == "boolean" for value in given)
    return is_foreign and not is_filler and not is_inspected(template, register)


def _may_skip_loops(fault: Fault) -> bool:
    """A function that tests for nothing may set a loop's bound by it, as in `n = list ? list.length : 0`."""
    return fault.is_nothing and fault.register in fault.instance.template.tested


def _is_inverted(fault: Fault) -> bool:
    """Has the function itself just made sure that the value is null? Then no caller could be right."""
    if not fault.is_nothing or fault.is_partial or fault.cause is not None:
        return False
    definitions = fault.instance.template.definitions(fault.register)
    test = definitions[0] if len(definitions) == 1 else None
    if not isinstance(test, Filter):
        return False
    kind = test.predicate.kind
    if kind == predicates.TRUTHY:
        return not test.sense
    return test.sense and kind in (predicates.NULLISH, predicates.IS_NULL, predicates.IS_UNDEFINED)
