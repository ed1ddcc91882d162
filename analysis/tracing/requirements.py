"""What a variable's upper bounds ask of it: the type of a parameter that nothing in view passes."""

from __future__ import annotations

from typing import Final

from analysis.declarations import model
from analysis.graph.values import Closure, Declared, Value
from analysis.inference.declared.matching import element_type, parameter_at
from analysis.inference.declared.parametric import written_signatures
from analysis.inference.solver import Solver
from analysis.ir import predicates
from analysis.ir.constraints import (
    Access,
    Annotate,
    Branch,
    Call,
    Constraint,
    Derivation,
    Get,
    Iterate,
    MakeObject,
    Narrow,
    NarrowByCall,
    Operation,
    Set,
)
from analysis.ir.templates import Template
from analysis.tracing.hints import hint_of
from analysis.tracing.registers import refinements, sole_definition, source_of
from analysis.tracing.written_kinds import PRIMITIVES, written_kinds

ARITHMETIC: Final = ("-", "*", "/", "%", "**", "++", "--")
BITWISE: Final = ("&", "|", "^", "<<", ">>", ">>>", "~")
ORDERINGS: Final = ("<", ">", "<=", ">=")
_LISTING: Final = ("ObjectConstructor.keys", "ObjectConstructor.values", "ObjectConstructor.entries")
_TYPE_TESTS: Final = (predicates.TYPEOF, predicates.IS_ARRAY, predicates.INSTANCE_OF, predicates.IS_BOOLEAN)
_UNTELLING: Final = ("length", "toString", "valueOf", "constructor", "hasOwnProperty", "name")
_STEPS: Final = 200  # uses looked at for one hover
_DEPTH: Final = 8  # members of members; more than any hover shows


class Requirement:
    """A required row, with what else the uses ask for."""

    def __init__(self) -> None:
        self.members: dict[str, Requirement] = {}
        self.primitives: list[str] = []
        self.arity = -1  # it is called with this many arguments
        self.elements: Requirement | None = None
        self.classes: list[Closure] = []  # that it is tested for with `instanceof`
        self.is_type_tested = False
        self.is_optional = False
        self.is_certain = False  # of a member: it is used whatever the value's type is
        self.is_numeric = False  # so is arithmetic
        self.is_called = False  # so is a call of it
        self.is_object = False  # a `typeof` test asks whether it is one
        self.is_listed = False  # its keys are gone through
        self.hints: list[str] = []  # primitives that uses suggest, but don't need
        self.uses = 0
        self.tests = 0  # those of the uses that only ask whether it is true or there

    def without(self, name: str) -> Requirement:
        """The name that is being typed is no evidence yet."""
        self.members.pop(name, None)
        return self

    def need(self, primitive: str) -> None:
        if primitive not in self.primitives:
            self.primitives.append(primitive)

    def need_call(self, arity: int) -> None:
        self.arity = max(self.arity, arity)

    def need_elements(self) -> Requirement:
        self.elements = self.elements or Requirement()
        return self.elements


class Requirements:
    def __init__(self, solver: Solver) -> None:
        self._solver = solver
        self._seen: set[tuple[Template, int]] = set()
        self._depth = 0
        self._type_tests = 0  # that the uses being collected are under

    def of(self, template: Template, register: int) -> Requirement:
        requirement = Requirement()
        self._collect(template, register, requirement)
        self._inherit(template, register, requirement)
        if requirement.tests > 0 and requirement.uses == requirement.tests:
            requirement.hints.append("boolean")
        return requirement

    def _inherit(self, template: Template, register: int, requirement: Requirement) -> None:
        """`_transform(chunk, encoding)` overrides a declared method, whose parameters have types."""
        positions = [at for at, each in enumerate(template.parameters) if each.bound == register]
        closures = self._solver.closures.get(template, []) if positions and template.name else []
        for home in closures[0].homes if closures else []:
            for base in home.prototypes if home.prototype_of is not None else []:
                for field in self._solver.rows.find(base, template.name):
                    for method in [each for each in field.values if isinstance(each, Declared)]:
                        _pass_to_declared(written_signatures(method, False), positions[0], requirement)

    def _collect(self, template: Template, register: int, requirement: Requirement) -> None:
        if (template, register) in self._seen or len(self._seen) > _STEPS:
            return
        self._seen.add((template, register))
        for use in template.readers(register)[:_STEPS]:
            self._add(template, register, use, requirement)
        for inner, load in template.captures(register)[:_STEPS]:
            self._collect(inner, load.result, requirement)
        for twin in _twins(template, register):
            self._collect(template, twin, requirement)
        for comparison in template.comparisons:
            if comparison.subject == register and not comparison.is_typeof:
                requirement.need("string")

    def _add(self, template: Template, register: int, use: Constraint, requirement: Requirement) -> None:
        hint = hint_of(self._solver, template, register, use)
        if hint and hint not in requirement.hints:
            requirement.hints.append(hint)
        requirement.uses += not isinstance(use, Derivation)
        if isinstance(use, Access) and use.target == register:
            self._access(template, use, requirement)
        elif isinstance(use, Branch) and use.subject == register:
            self._test(template, use, requirement)
        elif isinstance(use, Set) and use.source == register:
            self._store(template, use, requirement)
        elif isinstance(use, MakeObject):
            for entry in [each for each in use.entries if each.source == register and each.kind == "value"]:
                whole = Requirement()
                whole.members[entry.name] = requirement
                self._collect_uncertain(template, use.result, whole)
        elif isinstance(use, Iterate):
            self._collect(template, use.result, requirement.need_elements())
        elif isinstance(use, Operation):
            self._operate(template, use, use.right if use.left == register else use.left, requirement)
        elif isinstance(use, Call) and use.callee == register:
            requirement.need_call(len(use.arguments))
            requirement.is_called = requirement.is_called or not self._type_tests
        elif isinstance(use, Call) and register in use.arguments:
            self._pass(template, use, use.arguments.index(register), requirement)
        elif isinstance(use, (Derivation, Annotate)) and use.source == register:
            self._derive(template, use, requirement)

    def _collect_uncertain(self, template: Template, register: int, requirement: Requirement) -> None:
        self._type_tests += 1
        self._collect(template, register, requirement)
        self._type_tests -= 1

    def _test(self, template: Template, test: Branch, requirement: Requirement) -> None:
        predicate = test.predicate
        if predicate.kind == predicates.IS_BOOLEAN:
            requirement.need("boolean")
        elif predicate.kind == predicates.TYPEOF and predicate.text == "object":
            requirement.is_object = True
        elif predicate.kind == predicates.TYPEOF and predicate.text == "function":
            requirement.need_call(0)
        elif predicate is predicates.IS_ENUMERATED:
            requirement.is_listed = True
        requirement.tests += predicate.kind in (predicates.TRUTHY, predicates.NULLISH)

    def _store(self, template: Template, write: Set, requirement: Requirement) -> None:
        """After `this.store = store`, what the file does with `this.store` is done with it."""
        if not write.name or not _is_this(template, write.target):
            return
        for other in template.module.templates:
            for read in other.reads(write.name):
                if _is_this(other, read.target):
                    self._collect_uncertain(other, read.result, requirement)

    def _access(self, template: Template, access: Access, requirement: Requirement) -> None:
        if not access.name and access.key < 0:  # a dot with no name after it yet
            return
        if access.name:
            part = requirement.members.setdefault(access.name, Requirement())
            part.is_optional = part.is_optional or access.result in template.tested
            if not (self._type_tests or part.is_optional or isinstance(access, Set)):
                part.is_certain = True
        else:
            part = requirement.need_elements()
        if isinstance(access, Get) and self._depth < _DEPTH:
            self._depth += 1
            self._collect(template, access.result, part)
            self._depth -= 1
        elif isinstance(access, Set) and self._is_number(template, access.source):
            part.need("number")

    def _operate(
        self, template: Template, operation: Operation, other: int, requirement: Requirement
    ) -> None:
        operator = operation.operator
        is_conversion = operator == "+" and operation.right < 0
        is_ordered = operator in ORDERINGS and self._is_number(template, other)
        if is_conversion or is_ordered or operator in ARITHMETIC or operator in BITWISE:
            requirement.need("number")
            requirement.is_numeric = requirement.is_numeric or not self._type_tests

    def _derive(self, template: Template, use: Constraint, requirement: Requirement) -> None:
        """A `typeof` test says what the value may be. Uses under any test of its type are not certain."""
        if isinstance(use, NarrowByCall) or (isinstance(use, Narrow) and use.predicate.kind in _TYPE_TESTS):
            requirement.is_type_tested = True
        if isinstance(use, Narrow) and use.predicate.kind == predicates.INSTANCE_OF and use.sense:
            classes = [
                each
                for each in self._solver.values_of(template, use.predicate.register)
                if isinstance(each, Closure)
            ]
            requirement.classes += [each for each in classes[:1] if each not in requirement.classes]
            if classes:  # what is read of it there is the class's, and says nothing of the other values
                return
        if isinstance(use, Narrow) and use.predicate.kind == predicates.TYPEOF and use.sense:
            if use.predicate.text in PRIMITIVES:
                requirement.need(use.predicate.text)
                return
            if use.predicate.text == "function":
                requirement.need_call(0)
        is_type_filter = isinstance(use, Narrow) and use.predicate.kind >= predicates.TYPEOF
        tests = 1 if is_type_filter or isinstance(use, NarrowByCall) else 0
        self._type_tests += tests
        self._collect(template, use.result, requirement)
        self._type_tests -= tests

    def _is_number(self, template: Template, register: int) -> bool:
        return any(value.kind == "number" for value in self._solver.values_of(template, register))

    def _pass(self, template: Template, call: Call, position: int, requirement: Requirement) -> None:
        is_indirect = call.method == "call" and position > 0
        callee = self._callee(template, call, call.receiver if is_indirect else call.callee)
        position -= is_indirect
        if isinstance(callee, Closure) and position < len(callee.template.parameters):
            parameter = callee.template.parameters[position].register
            self._collect(callee.template, parameter, requirement)
            passed_on = refinements(callee.template, parameter, (Derivation,))
            if call.kind == "call" and callee.template.result in passed_on:  # it gives the argument back
                self._collect_uncertain(template, call.result, requirement)
        elif isinstance(callee, Declared) and callee.kind == "function":
            requirement.is_listed = requirement.is_listed or callee.label in _LISTING
            _pass_to_declared(written_signatures(callee, call.kind == "new"), position, requirement)

    def _callee(self, template: Template, call: Call, register: int) -> Value | None:
        """Failing that, the file's one function of the method's name."""
        for value in self._solver.values_of(template, register):
            if value.kind == "function":
                return value
        namesakes = [each for each in template.module.templates if call.method and each.name == call.method]
        closures = self._solver.closures.get(namesakes[0], []) if len(namesakes) == 1 else []
        return closures[0] if closures else None


def _is_this(template: Template, register: int) -> bool:
    owner, source = source_of(template, register)
    return source == owner.this


def _pass_to_declared(overloads: list[model.Signature], position: int, requirement: Requirement) -> None:
    """Only what all the overloads agree on is required."""
    parameters = [parameter_at(each, position) for each in overloads]
    kinds = [written_kinds(element_type(parameter)) for parameter in parameters if parameter is not None]
    if kinds and len(kinds[0]) == 1 and all(each == kinds[0] for each in kinds):
        kind = next(iter(kinds[0]))
        if kind in PRIMITIVES:
            requirement.need(kind)
        elif kind == "function":
            requirement.need_call(0)


def _twins(template: Template, register: int) -> list[int]:
    """The registers of the function's other reads of the same path, such as each `this.a.b`."""
    read = sole_definition(template, register)
    if not isinstance(read, Get) or read.end <= read.name_start:
        return []
    text = template.module.text
    path = text[read.start : read.end]
    reads = [each for each in template.reads(read.name)[:_STEPS] if each.end - each.start == len(path)]
    return [each.result for each in reads if text[each.start : each.end] == path]


def builtin_owners(solver: Solver, requirement: Requirement) -> list[str]:
    """The built-in classes that have all the required members."""
    if not requirement.members and requirement.elements is None:
        return [primitive.capitalize() for primitive in requirement.primitives]
    if all(name in _UNTELLING for name in requirement.members):
        return ["Array"] if requirement.elements is not None else []
    owners: list[str] = []
    for name in ("String", "Array", "Number", "Function"):
        prototype = solver.declared.prototypes(name)[0]
        if all(solver.rows.find(prototype, member) for member in requirement.members):
            owners.append(name)
    return owners
