"""Decides whom to charge with each fault.

A value that a parameter brought is the caller's fault, provided that the callee is sure to use it.
Any other is the fault of the use.
"""

from __future__ import annotations

from analysis.faults import needs
from analysis.faults.certainty import Certainty
from analysis.faults.fault import Fault
from analysis.faults.likelihood import Likelihood, reliance_on
from analysis.faults.members import Members
from analysis.faults.omissions import may_be_wrapped
from analysis.faults.patches import Patches
from analysis.faults.probes import Probes, is_checked_for, is_inspected, is_told_by_others
from analysis.faults.reasons import Reason
from analysis.faults.uses import Uses, missing_member
from analysis.faults.verdicts import Verdicts, is_inverted
from analysis.graph.instances import Instance, Site
from analysis.graph.values import ABSENT, MISSING, OUTSIDE, Array, Declared, Vague
from analysis.inference.solver import Solver
from analysis.ir import predicates
from analysis.ir.constraints import Access, Call, Constraint, Get, Operation
from analysis.ir.templates import Module, Template
from analysis.tracing.arguments import NOWHERE, THIS, callee_register, forwarded_position
from analysis.tracing.origins import Origin, origin_of, position_of
from analysis.tracing.paths import always_runs, controlling_tests


class Blame:
    def __init__(self, solver: Solver, module: Module, certainty: Certainty, is_strict: bool) -> None:
        self._solver = solver
        self._module = module
        self._certainty = certainty
        self._is_strict = is_strict
        self.members = Members(solver, certainty)
        self._likelihood = Likelihood(solver, module, certainty)
        self._patches = Patches(solver.rows, certainty.names, self.members)
        self._probes = Probes(solver.rows)
        self._verdicts = Verdicts(solver, self.members, is_strict, certainty.names.is_test_file())
        self._failed_callees: dict[Site, dict[Instance, Fault]] = {}
        self._passed_up: set[tuple[Instance, Instance, int, bool]] = set()
        self._in_callbacks: list[tuple[Fault, Origin]] = []
        self._at_fault: set[Constraint] = set()
        self.examined: list[Fault] = []

    def assign(self) -> list[Fault]:
        """The faults to report in the module."""
        search = "strict uses" if self._is_strict else "uses"
        for fault in self._solver.cleared.search(search, list(self._solver.instances), self._failing_uses):
            self._examine(fault)
        for fault, origin in list(self._in_callbacks):
            if not self._verdicts.fails_everywhere(fault):
                self._blame_elements(fault, origin)
        upheld = self._verdicts.upheld()
        self._at_fault = {fault.constraint for fault in upheld}
        return upheld

    def _failing_uses(self, template: Template) -> list[Fault]:
        uses = Uses(self._solver, self._is_strict)
        for instance in self._solver.instances[template]:
            if self._is_here(instance) or instance.is_for_its_callers:
                uses.check(instance)
        return uses.faults

    def is_at_fault(self, constraint: Constraint) -> bool:
        return constraint in self._at_fault

    def _is_here(self, instance: Instance) -> bool:
        return instance.template.module is self._module

    def _examine(self, fault: Fault) -> None:
        self.examined.append(fault)
        if fault.register < 0:
            self._examine_unwritten(fault)
            return
        if fault.need == needs.ACCEPTED and fault.cause is None:  # a check is never at fault itself
            self._pass_up(fault, fault.instance, position_of(fault.instance, fault.register), "")
            return
        if fault.need == needs.MEMBER and fault.cause is None:
            self._examine_read(fault)
            return
        origin = origin_of(fault.instance, fault.register, fault.values, through_reads=not fault.is_partial)
        is_weak = all(value.is_weak for value in fault.values)
        if origin.absent is not None:
            fault.reason = Reason.READ_IS_AT_FAULT
            self._examine_absence(fault, origin, origin.absent)
        elif fault.is_partial or self._is_evident(fault, origin):
            self._route(fault, origin)
        elif fault.is_nothing and (self._is_strict or (fault.instance.runs_once and not is_weak)):
            fault.is_partial = True
            self._charge(fault)
        else:
            fault.reason = Reason.WEAK if is_weak else Reason.WRITER_OUT_OF_VIEW

    def _examine_unwritten(self, fault: Fault) -> None:
        """The argument is left out, or is one of those that the caller passes on from its own."""
        forwarded = NOWHERE if fault.site is None else forwarded_position(fault.site, fault.position)
        if forwarded == NOWHERE:
            self._charge(fault)
        else:
            self._pass_up(fault, fault.instance, forwarded, "")

    def _is_evident(self, fault: Fault, origin: Origin) -> bool:
        """Weak values count only as the null in a field whose writers are all in view."""
        is_stored = fault.is_nothing and ABSENT not in fault.values and origin.path != ""
        if not is_stored and any(value.is_weak for value in fault.values):
            return False
        return self._certainty.is_complete(fault.instance, fault.register, fault.values)

    def _examine_absence(self, fault: Fault, origin: Origin, read: Get) -> None:
        """The value that fails is what a read of a missing property gave: the read is the fault."""
        missing = missing_member(self._solver, origin.reader, read)
        if missing is not None:
            instance, use = fault.instance, fault.constraint
            is_sure = origin.reader is instance and always_runs(instance, use.block, read.block)
            missing.is_needed = is_sure or self._is_strict
            missing.is_called = isinstance(use, Call) and fault.cause is None
            self.examined.append(missing)
            self._examine_read(missing)

    def _examine_read(self, fault: Fault) -> None:
        instance, members = fault.instance, self.members
        self._verdicts.note(fault)
        is_here = self._is_here(instance)
        if not fault.is_needed and any(isinstance(each, Declared) for each in fault.values):
            use = reliance_on(fault)  # such a read gives OUTSIDE too, so no later use is seen to fail
            fault.is_needed, fault.is_called = use is not None, isinstance(use, Call)
        if not (is_here or fault.is_needed) or self._probes.is_probe(fault):
            fault.reason = Reason.PROBE if is_here else Reason.OTHER_FILE
            return
        if self._patches.explain(fault):
            fault.reason = Reason.MAY_BE_ADDED
            return
        if is_here and members.is_misspelt(fault):
            self._charge(fault)
            return
        fault.reason = members.why_open(fault)
        if fault.reason is not None:
            self._charge_if_likely(fault)
            return
        origin = origin_of(instance, fault.register, fault.values)
        if (
            origin.position == THIS
            and (origin.instance.is_open or _is_bound(origin.instance))
            and any(each.has_escaped for each in fault.objects())
        ):
            fault.reason = Reason.SUBCLASS
            self._charge_if_likely(fault)
        elif origin.is_own or (is_here and origin.position != THIS and members.is_hopeless(fault)):
            self._charge(fault)
        elif fault.is_needed or self._is_strict or fault.is_promise or origin.instance.template.is_callback:
            self._route(fault, origin)
        else:
            fault.reason = Reason.NOT_NEEDED

    def _charge_if_likely(self, fault: Fault) -> None:
        if self._is_here(fault.instance) and self._likelihood.is_missing(fault):
            fault.is_likely = True
            self._charge(fault)

    def _route(self, fault: Fault, origin: Origin) -> None:
        self._verdicts.note(fault)
        owner = origin.instance
        is_written_at_call = owner.template.is_callback and self._is_here(owner)
        if origin.is_own or is_inverted(fault):
            self._charge(fault)
        elif is_written_at_call and fault.is_nothing:
            # Only the calls that report an error may be in view, and the callback deals with those first.
            if any(site.instance.template.module.is_dependency for site in owner.callers):
                fault.reason = Reason.WRITER_OUT_OF_VIEW  # a framework's calls are seldom all followed
            elif owner is fault.instance and always_runs(owner, fault.constraint.block):
                self._charge(fault)
            else:
                fault.reason = Reason.UNSURE_USE
        elif is_written_at_call and origin.position != THIS:
            self._charge(fault)
            self._in_callbacks.append((fault, origin))
        elif self._has_no_caller(fault, origin):
            self._charge(fault)
        else:
            self._pass_up(fault, owner, origin.position, origin.path)

    def _blame_elements(self, fault: Fault, origin: Origin) -> None:
        """The callback suits some of the arrays that it is run on, so whoever passed this one is to blame."""
        if origin.instance is not fault.instance or not always_runs(fault.instance, fault.constraint.block):
            return
        for site in fault.instance.callers:
            call = site.constraint
            if isinstance(call, Call) and _passes_elements(site, call, origin.position):
                whole = origin_of(site.instance, call.receiver, site.instance.values(call.receiver))
                step = Fault(site.instance, call, call.receiver, fault.need, fault.values)
                step.cause = fault
                if whole.position >= 0:
                    self._pass_up(step, whole.instance, whole.position, f"{whole.path}[…]{origin.path}")

    def _has_no_caller(self, fault: Fault, origin: Origin) -> bool:
        """Does it fail on its class's own objects or, under strict, on a null that its type admits?"""
        is_its_own_affair = origin.position == THIS or (self._is_strict and fault.is_nothing)
        return origin.instance.is_open and fault.cause is None and is_its_own_affair

    def _charge(self, fault: Fault) -> None:
        self._verdicts.note(fault)
        if self._is_here(fault.instance):
            self._verdicts.charge(fault)
        else:
            fault.reason = Reason.OTHER_FILE

    def _pass_up(self, fault: Fault, owner: Instance, position: int, path: str) -> None:
        """Makes each call of the instance a fault. The parameter is `owner`'s, which may be further out."""
        instance = fault.instance
        key = (instance, owner, position, fault.is_partial)
        fault.reason = Reason.NO_CALLER if instance.is_open else Reason.PASSED_UP
        if key in self._passed_up or instance.is_open:
            return
        if isinstance(fault.constraint, Access) and fault.constraint.is_tried and not self._is_strict:
            fault.reason = Reason.EXPECTED
            return
        if _is_meant_as_nan(fault, owner, position):
            fault.reason = Reason.EXPECTED
            return
        is_sure = always_runs(instance, fault.constraint.block, loops_run=not _may_skip_loops(fault))
        if not (is_sure or self._is_strict or _is_misplaced(fault, owner, position, path)):
            if not self._is_forgotten(fault, owner, position, path):
                fault.reason = Reason.UNSURE_USE
                return
            fault.is_likely = True
        self._passed_up.add(key)
        for site in instance.callers:
            failed = self._failed_callees.setdefault(site, {})
            failed[instance] = fault
            is_wrapped = (
                position >= len(site.arguments) and site.receiver and may_be_wrapped(site.receiver.values)
            )
            if self._is_strict or (_all_callees_fail(site, failed) and not is_wrapped):
                call = Fault(site.instance, site.constraint, -1, fault.need, fault.values)
                call.cause, call.site, call.is_partial = fault, site, fault.is_partial
                if owner is instance:
                    call.name, call.path = _parameter_name(instance, position), path
                    self._examine_call(call, site, position)
                else:
                    self._pass_up(call, owner, position, path)
            else:
                fault.reason = Reason.OTHER_CALLEE

    def _is_forgotten(self, fault: Fault, owner: Instance, position: int, path: str) -> bool:
        """Is nothing passed for a parameter that its function never tests, and that all its other calls
        supply?
        """
        template = owner.template
        if fault.is_partial or path or not fault.is_nothing or not 0 <= position < len(template.parameters):
            return False
        register = template.parameters[position].register
        is_asked = is_checked_for(template, register) or is_inspected(template, register)
        if template.arguments >= 0 or template.is_callback or is_asked:
            return False
        sites = [site for each in self._solver.instances[template] for site in each.callers]
        lacking = {
            site.constraint for site in sites if all(v.is_nothing for v in site.argument(position).values)
        }
        return len(lacking) == 1 and not is_told_by_others(owner, fault, position)

    def _examine_call(self, call: Fault, site: Site, position: int) -> None:
        call.at_argument(site, position)
        is_about_a_part = call.path != "" or call.root.need == needs.MEMBER
        if is_about_a_part and call.register >= 0 and not call.is_partial:
            call.values = site.instance.values(call.register)
        if position == THIS and (self._may_be_bound_unseen(site) or _is_class_component(self._solver, site)):
            call.reason = Reason.MAY_BE_BOUND
            self.examined.append(call)
            return
        if call.root.need == needs.MEMBER and _has_default_prop(self._solver, site, call):
            call.reason = Reason.MAY_BE_ADDED
            self.examined.append(call)
            return
        supplier = None if self._is_strict else _callee_origin(site)
        if supplier is None:
            if call.register >= 0 or not call.is_partial:
                self._examine(call)
        elif not call.is_partial and always_runs(call.instance, call.constraint.block):
            # A function that calls what it is given is right. Whoever gave it an unfit callback is not.
            call.is_callback = True
            self._pass_up(call, supplier.instance, supplier.position, supplier.path)

    def _may_be_bound_unseen(self, site: Site) -> bool:
        """Code out of view may have put a bound function in the method's place."""
        callee = callee_register(site)
        if site.outer is not None and OUTSIDE in site.callee.values:  # Vue binds each of its `methods`
            return True
        return callee >= 0 and not self._certainty.is_complete(site.instance, callee, site.callee.values)


def _is_meant_as_nan(fault: Fault, owner: Instance, position: int) -> bool:
    """Without a `time`, `now + time` is NaN. A package, or code that tests `time`, takes that for never."""
    if not (fault.is_nothing and isinstance(fault.constraint, Operation)):
        return False
    parameters = owner.template.parameters
    is_optional = 0 <= position < len(parameters) and is_checked_for(
        owner.template, parameters[position].register
    )
    return is_optional or fault.instance.template.module.is_dependency


def _is_bound(instance: Instance) -> bool:
    """`worker.onmessage = this.render.bind(this)` runs the method on one of its own objects."""
    homes = [] if instance.closure is None else instance.closure.homes
    is_at_home = all(each in homes for each in instance.values(instance.template.this))
    return is_at_home and all(
        site.outer is not None or not isinstance(site.constraint, Call) for site in instance.callers
    )


def _is_class_component(solver: Solver, site: Site) -> bool:
    """JSX constructs a function whose prototype has methods, as a compiled class's does."""
    call = site.constraint
    if not isinstance(call, Call) or call.kind != "jsx":
        return False
    fields = [field for callee in site.callee.values for field in solver.rows.find(callee, "prototype")]
    return any(solver.rows.presence(each, "render") != MISSING for field in fields for each in field.values)


def _has_default_prop(solver: Solver, site: Site, call: Fault) -> bool:
    """`Tick.defaultProps = { format }` fills in what an element leaves out."""
    fields = [field for callee in site.callee.values for field in solver.rows.find(callee, "defaultProps")]
    defaults = [each for field in fields for each in field.values] if site.kind == "jsx" else []
    return any(solver.rows.presence(each, call.root.name) != MISSING for each in defaults)


def _passes_elements(site: Site, call: Call, position: int) -> bool:
    """Is it a call that an array's method makes, with the array's elements at the position?"""
    arrays = [] if site.outer is None else site.instance.values(call.receiver)
    given = site.argument(position).values
    return len(arrays) > 0 and all(
        isinstance(each, Array) and each.elements.values == given for each in arrays
    )


def _parameter_name(instance: Instance, position: int) -> str:
    parameters = instance.template.parameters
    if position == THIS:
        return "this"
    return parameters[position].name if position < len(parameters) else f"arguments[{position}]"


def _callee_origin(site: Site) -> Origin | None:
    """The parameter that the called function came in by, if it did."""
    register = -1 if site.method else callee_register(site)
    if register < 0:
        return None
    origin = origin_of(site.instance, register, site.callee.values, through_reads=False)
    return origin if origin.position >= 0 else None


def _all_callees_fail(site: Site, failed: dict[Instance, Fault]) -> bool:
    """A method of an object that is not in view has no say: the call fails on the objects that are."""
    is_method = site.method != ""
    unseen = [link for link in site.links if link.callee.is_weak or isinstance(link.callee, Vague)]
    return all(
        link.instance in failed or (link in unseen and (is_method or link.callee.is_nothing))
        for link in site.links
    )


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
    is_chosen = is_inspected(template, register) or _is_chosen_by_flag(fault, owner, position)
    return is_foreign and not is_filler and not is_chosen


def _is_chosen_by_flag(fault: Fault, owner: Instance, position: int) -> bool:
    """`isList ? chunk.map(f) : f(chunk)`: another parameter says which kind this one is."""
    template = owner.template
    others = [each.register for at, each in enumerate(template.parameters) if at != position]
    tests = controlling_tests(template, fault.constraint.block) if fault.instance is owner else []
    return any(test.subject in others and test.predicate.kind == predicates.TRUTHY for test in tests)


def _may_skip_loops(fault: Fault) -> bool:
    """A function that tests for nothing may set a loop's bound by it, as in `n = list ? list.length : 0`."""
    return fault.is_nothing and fault.register in fault.instance.template.tested
