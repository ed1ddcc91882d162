"""An argument that is left out or written as null, for a parameter that is relied on and never tested.

Blame finds these where the use is sure to run. This finds the rest from the code alone: the use may be behind
a test of something else, in an inner function, or in a function that got no instance for this call.
"""

from __future__ import annotations

from typing import Final

from analysis.faults.demands import Demands
from analysis.faults.expected import is_asserted_to_fail
from analysis.graph.instances import DONE, Instance
from analysis.graph.values import Declared, Obj, Value
from analysis.inference.annotations import annotated_signature
from analysis.inference.solver import Solver
from analysis.ir import predicates
from analysis.ir.constraints import (
    Access,
    Annotate,
    Branch,
    Call,
    Constant,
    Constraint,
    Copy,
    Derivation,
    Get,
    Havoc,
    Iterate,
    Operation,
    Store,
)
from analysis.ir.templates import Module, Template
from analysis.tracing.registers import is_captured, refinements, sole_definition, source_of
from analysis.tracing.requirements import ARITHMETIC

_CALLS_FOLLOWED: Final = 3
_KIND_TESTS: Final = (predicates.TYPEOF, predicates.IS_NULL, predicates.IS_ARRAY)


class Reliance:
    """A use that fails on null and undefined."""

    def __init__(self, template: Template, use: Constraint) -> None:
        self.template = template
        self.use = use


class Omission:
    def __init__(self, call: Call, callee: Template, position: int, reliance: Reliance) -> None:
        self.call = call
        self.callee = callee
        self.position = position
        self.reliance = reliance


class Omissions:
    def __init__(self, solver: Solver, demands: Demands) -> None:
        self._solver = solver
        self._demands = demands
        self._found: list[Reliance] = []
        self._is_null = False  # arithmetic takes that for 0

    def find(self, module: Module) -> list[Omission]:
        """Only where an argument is lacking, as what its callee does with it may be being typed."""
        lacking = self._solver.cleared.search("lacking arguments", module.templates, self._lacking)
        return [
            each for template, call, callee in lacking for each in self._in_call(template, call, callee)[:1]
        ]

    def _lacking(self, template: Template) -> list[tuple[Template, Call, Template]]:
        found: list[tuple[Template, Call, Template]] = []
        for call in template.calls:
            is_plain = call.spread < 0 and call.kind != "jsx" and not call.is_deferred
            callee = (
                self._demands.callee(template, call) if is_plain and call.throws == template.throws else None
            )
            if (
                callee is None or callee.is_callback
            ):  # which is given less to tell it of a failure: `done(error)`
                continue
            read = sole_definition(template, call.callee)
            if isinstance(read, Get) and read.key >= 0:  # `rule[1](text)` may reach any function of a table
                continue
            if any(_is_nothing(template, call, at) for at in range(len(callee.parameters))):
                found.append((template, call, callee))
        return found

    def _in_call(self, template: Template, call: Call, callee: Template) -> list[Omission]:
        found: list[Omission] = []
        is_wrapped = may_be_wrapped(self._solver.values_of(template, call.receiver))
        for position, parameter in enumerate(callee.parameters):
            if parameter.has_default or not _is_nothing(template, call, position):
                continue
            if is_wrapped and position >= len(call.arguments):
                break
            self._found, self._is_null = [], position < len(call.arguments)
            if self._relies_on(callee, parameter.register, _CALLS_FOLLOWED) and self._found:
                is_optional = position in annotated_signature(callee).optional
                is_told = _is_told(template, call, callee, position, self._found[0])
                if not (is_optional or is_told) and self._is_alone(template, call, callee, position):
                    found.append(Omission(call, callee, position, self._found[0]))
        return found

    def _relies_on(self, template: Template, first: int, calls_left: int) -> bool:
        """Adds the uses that rely on the register. False if code may first ask whether it holds something."""
        registers = refinements(template, first, (Havoc, Annotate))
        uses = [(use, register) for register in registers for use in template.readers(register)]
        before = len(self._found)
        if first in template.tested and not _starts_with_reliance(template, uses, registers):
            return False
        for use, register in sorted(uses, key=lambda each: each[0].start):
            if _fails_on_nothing(use, register) or self._computes_with(template, use):
                self._found.append(Reliance(template, use))
            elif _may_ask(template, use, register) or (
                isinstance(use, Call) and not self._is_relied_on_in(template, use, register, calls_left)
            ):
                return False
            if len(self._found) > before:
                return True
        if first in template.tested or first in template.cells:
            return False
        return all(
            self._relies_on(inner, load.result, calls_left) for inner, load in template.captures(first)
        )

    def _computes_with(self, template: Template, use: Constraint) -> bool:
        if self._is_null or template.module.is_dependency:
            return False
        if isinstance(use, Call):
            callees = self._solver.values_of(template, use.callee)
            return len(callees) == 1 and isinstance(callees[0], Declared) and callees[0].label[:5] == "Math."
        return isinstance(use, Operation) and use.operator in ARITHMETIC

    def _is_relied_on_in(self, template: Template, call: Call, register: int, calls_left: int) -> bool:
        if call.result in template.tested and register in call.arguments:  # `if (isUser(user))`
            return False
        callee = self._demands.callee(template, call) if calls_left > 0 else None
        position = call.arguments.index(register) if register in call.arguments else -1
        if callee is None or not 0 <= position < len(callee.parameters):
            return True
        before = len(self._found)
        if not self._relies_on(callee, callee.parameters[position].register, calls_left - 1):
            del self._found[before:]  # that one asks for itself
        elif len(self._found) > before and _has_mode(callee, position, self._found[before]):
            del self._found[before:]
        return True

    def _is_alone(self, template: Template, call: Call, callee: Template, position: int) -> bool:
        """Do all its other calls supply the argument, and can this one get as far as the use?"""
        reliance = self._found[0]
        is_reached, lacking = False, 0
        for instance in self._solver.instances.get(callee, []):
            for site in instance.callers:
                other = site.constraint
                if other is call and is_asserted_to_fail(site.instance, call):
                    return False
                if other is call:
                    is_reached = is_reached or _may_reach(instance, reliance)
                elif isinstance(other, Call) and site.outer is None and other.spread < 0:
                    lacking += _is_nothing(site.instance.template, other, position)
        return is_reached and lacking == 0


def _may_reach(instance: Instance, reliance: Reliance) -> bool:
    return reliance.template is not instance.template or instance.blocks[reliance.use.block] == DONE


def _is_nothing(template: Template, call: Call, position: int) -> bool:
    if position >= len(call.arguments):
        return True
    written = sole_definition(template, call.arguments[position])
    is_at_call = written is not None and written.start == call.argument_spans[position][0]
    return is_at_call and isinstance(written, Constant) and written.kind in ("null", "undefined")


def _starts_with_reliance(
    template: Template, uses: list[tuple[Constraint, int]], registers: list[int]
) -> bool:
    """`const isNew = item === undefined` asks, though it makes no branch."""
    mentions = [
        at for at, each in template.mentions.items() if each in registers and at > template.parameters_end
    ]
    starts = [use.start for use, register in uses if _fails_on_nothing(use, register)]
    return len(mentions) > 0 and min(mentions) in starts


def _may_ask(template: Template, use: Constraint, register: int) -> bool:
    """A test of it, or of a copy of it."""
    if isinstance(use, Copy):
        return use.result in template.tested
    return isinstance(use, (Branch, Store)) or (register in template.tested and isinstance(use, Operation))


def _fails_on_nothing(use: Constraint, register: int) -> bool:
    if isinstance(use, Access):
        return use.target == register and not use.serves_copy
    if isinstance(use, Call):
        return use.callee == register
    return isinstance(use, Iterate)


def _tests_before(callee: Template, position: int, reliance: Reliance) -> list[Branch]:
    """Those of its other parameters, or of their properties, that may decide whether the use runs."""
    others = [each.register for at, each in enumerate(callee.parameters) if at != position]
    end = reliance.use.start if callee.start <= reliance.use.start < callee.end else callee.end
    tests: list[Branch] = []
    for block in callee.blocks:
        test = block.exit
        if isinstance(test, Branch) and test.start < end and _root(callee, test.subject) in others:
            tests.append(test)
    return tests


def _root(template: Template, register: int) -> int:
    """Past a parameter's default, and from `options.deep` to `options`."""
    register = source_of(template, register)[1]
    for definition in template.definitions(register):
        if isinstance(definition, Get) and definition.name != "length":
            return source_of(template, definition.target)[1]
        if isinstance(definition, Derivation):
            register = source_of(template, definition.source)[1]
            if any(each.register == register for each in template.parameters):
                break
    return register


def _has_mode(callee: Template, position: int, reliance: Reliance) -> bool:
    """Does another parameter or an outer variable decide whether the use runs? Its caller may know."""
    inner = reliance.template
    for block in inner.blocks:
        test = block.exit
        if isinstance(test, Branch) and test.start < reliance.use.start and is_captured(inner, test.subject):
            return True
    return any(test.predicate.kind not in _KIND_TESTS for test in _tests_before(callee, position, reliance))


def _is_told(template: Template, call: Call, callee: Template, position: int, reliance: Reliance) -> bool:
    """A call that leaves out several arguments means to."""
    given = [at for at in range(len(callee.parameters)) if not _is_nothing(template, call, at)]
    needed = [at for at, each in enumerate(callee.parameters) if not each.has_default and at <= position]
    return _has_mode(callee, position, reliance) or len(set(needed) - set(given)) > 1


def may_be_wrapped(receivers: list[Value]) -> bool:
    """A wrapper may supply the argument that a call leaves out, as `promisify` does the callback."""
    return any(isinstance(each, Obj) and each.may_wrap for each in receivers)
