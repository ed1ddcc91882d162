"""What a variable's upper bounds ask of it: the type of a parameter that nothing in view passes."""

from __future__ import annotations

from typing import Final

from analysis.declarations import model
from analysis.graph.values import Closure, Declared
from analysis.inference.declared.matching import element_type, parameter_at
from analysis.inference.declared.parametric import written_signatures
from analysis.inference.solver import Solver
from analysis.ir import predicates
from analysis.ir.constraints import (
    Access,
    Annotate,
    Call,
    Constraint,
    Derivation,
    Get,
    Iterate,
    Narrow,
    NarrowByCall,
    Operation,
    Set,
)
from analysis.ir.templates import Template
from analysis.tracing.registers import sole_definition

ARITHMETIC: Final = ("-", "*", "/", "%", "**", "++", "--")
BITWISE: Final = ("&", "|", "^", "<<", ">>", ">>>", "~")
ORDERINGS: Final = ("<", ">", "<=", ">=")
_PRIMITIVES: Final = ("string", "number", "boolean")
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
        return requirement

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
        if isinstance(use, Access) and use.target == register:
            self._access(template, use, requirement)
        elif isinstance(use, Iterate):
            self._collect(template, use.result, requirement.need_elements())
        elif isinstance(use, Operation):
            self._operate(template, use, use.right if use.left == register else use.left, requirement)
        elif isinstance(use, Call) and use.callee == register:
            requirement.need_call(len(use.arguments))
        elif isinstance(use, Call) and register in use.arguments:
            self._pass(template, use, use.arguments.index(register), requirement)
        elif isinstance(use, (Derivation, Annotate)) and use.source == register:
            self._derive(template, use, requirement)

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
            if use.predicate.text in _PRIMITIVES:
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
        callees = self._solver.values_of(template, call.callee)
        callee = callees[0] if callees else None
        if isinstance(callee, Closure) and position < len(callee.template.parameters):
            self._collect(callee.template, callee.template.parameters[position].register, requirement)
        elif isinstance(callee, Declared) and callee.kind == "function":
            _pass_to_declared(written_signatures(callee, call.kind == "new"), position, requirement)


def _pass_to_declared(overloads: list[model.Signature], position: int, requirement: Requirement) -> None:
    """Only what all the overloads agree on is required."""
    parameters = [parameter_at(each, position) for each in overloads]
    types = [element_type(parameter) for parameter in parameters if parameter is not None]
    names = list({type.name if isinstance(type, model.Keyword) else "" for type in types})
    if len(names) == 1 and names[0] in _PRIMITIVES:
        requirement.need(names[0])
    elif types and all(isinstance(type, model.Shape) and len(type.calls) > 0 for type in types):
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
