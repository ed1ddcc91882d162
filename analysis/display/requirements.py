"""What a variable's upper bounds ask of it: the type of a parameter that nothing in view passes."""

from __future__ import annotations

from typing import Final

from analysis.declarations import model
from analysis.inference.constraints import (
    Access,
    Call,
    Claim,
    Constraint,
    Derivation,
    Filter,
    Get,
    Iterate,
    Load,
    Operation,
    Set,
    Verdict,
)
from analysis.inference.library_calls import signatures_of
from analysis.inference.matching import element_type, parameter_at
from analysis.inference.solver import Solver
from analysis.inference.templates import Template
from analysis.inference.values import Closure, Declared
from analysis.refinement import predicates

NUMERIC: Final = ("-", "*", "/", "%", "**", "++", "--", "&", "|", "^", "<<", ">>", ">>>", "~")
_STEPS: Final = 200  # uses looked at for one hover


class Requirement:
    """A required row, with what else the uses ask for."""

    def __init__(self) -> None:
        self.members: dict[str, Requirement] = {}
        self.primitives: list[str] = []
        self.arity = -1  # it is called with this many arguments
        self.elements: Requirement | None = None
        self.is_optional = False
        self.is_certain = False  # of a member: it is used whatever the value's type is
        self.is_numeric = False  # so is arithmetic

    def need(self, primitive: str) -> None:
        if primitive not in self.primitives:
            self.primitives.append(primitive)


class Requirements:
    def __init__(self, solver: Solver) -> None:
        self._solver = solver
        self._seen: set[tuple[Template, int]] = set()
        self._type_tests = 0  # that the uses being collected are under

    def of(self, template: Template, register: int) -> Requirement:
        requirement = Requirement()
        self._collect(template, register, requirement)
        return requirement

    def _collect(self, template: Template, register: int, requirement: Requirement) -> None:
        if (template, register) in self._seen or len(self._seen) > _STEPS:
            return
        self._seen.add((template, register))
        for use in template.readers(register):
            self._add(template, register, use, requirement)
        for inner, load in captures(template, register):
            self._collect(inner, load.result, requirement)
        for twin in _twins(template, register):
            self._collect(template, twin, requirement)
        for comparison in template.comparisons:
            if comparison.subject == register and not comparison.is_typeof:
                requirement.need("string")

    def _add(self, template: Template, register: int, use: Constraint, requirement: Requirement) -> None:
        if isinstance(use, Access) and use.target == register:
            if use.name:
                member = requirement.members.setdefault(use.name, Requirement())
                member.is_optional = member.is_optional or use.result in template.tested
                member.is_certain = member.is_certain or not (
                    self._type_tests or member.is_optional or isinstance(use, Set)
                )
                self._follow(template, use, member)
            else:
                requirement.elements = requirement.elements or Requirement()
                self._follow(template, use, requirement.elements)
        elif isinstance(use, Iterate):
            requirement.elements = requirement.elements or Requirement()
            self._collect(template, use.result, requirement.elements)
        elif isinstance(use, Operation):
            other = use.right if use.left == register else use.left
            if use.operator in NUMERIC or (
                use.operator in ("<", ">", "<=", ">=") and self._is_number(template, other)
            ):
                requirement.need("number")
                requirement.is_numeric = requirement.is_numeric or not self._type_tests
        elif isinstance(use, Call):
            if use.callee == register:
                requirement.arity = max(requirement.arity, len(use.arguments))
            elif register in use.arguments:
                self._pass(template, use, use.arguments.index(register), requirement)
        elif isinstance(use, Derivation | Claim) and use.source == register:
            if isinstance(use, Filter) and use.predicate.kind == predicates.TYPEOF and use.sense:
                if use.predicate.text in ("string", "number", "boolean"):
                    requirement.need(use.predicate.text)
                    return
                if use.predicate.text == "function":
                    requirement.arity = max(requirement.arity, 0)
            is_test = isinstance(use, Verdict) or (
                isinstance(use, Filter) and use.predicate.kind >= predicates.TYPEOF
            )
            self._type_tests += is_test
            self._collect(template, use.result, requirement)
            self._type_tests -= is_test

    def _follow(self, template: Template, access: Access, requirement: Requirement) -> None:
        if isinstance(access, Get):
            self._collect(template, access.result, requirement)
        elif isinstance(access, Set) and self._is_number(template, access.source):
            requirement.need("number")

    def _is_number(self, template: Template, register: int) -> bool:
        values = [
            value
            for instance in self._solver.instances.get(template, [])
            for value in instance.values(register)
        ]
        return any([value.kind == "number" for value in values])

    def _pass(self, template: Template, call: Call, position: int, requirement: Requirement) -> None:
        callees = {
            v: True for each in self._solver.instances.get(template, []) for v in each.values(call.callee)
        }
        for callee in list(callees)[:1]:
            if isinstance(callee, Closure) and position < len(callee.template.parameters):
                self._collect(callee.template, callee.template.parameters[position].register, requirement)
            elif isinstance(callee, Declared) and callee.kind == "function":
                parameters = [
                    parameter_at(each, position) for each in signatures_of(callee, call.kind == "new")[0]
                ]
                types = [element_type(parameter) for parameter in parameters if parameter is not None]
                names = {type.name if isinstance(type, model.Keyword) else "" for type in types}
                if len(names) == 1 and names <= {"string", "number", "boolean"}:
                    requirement.need(names.pop())
                elif types and all([isinstance(type, model.Shape) and len(type.calls) > 0 for type in types]):
                    requirement.arity = max(requirement.arity, 0)


def _twins(template: Template, register: int) -> list[int]:
    """The registers of the function's other reads of the same path, such as each `this.a.b`."""
    definitions = template.definitions(register)
    read = definitions[0] if len(definitions) == 1 else None
    if not isinstance(read, Get) or read.end <= read.name_start:
        return []
    text = template.module.text
    path = text[read.start : read.end]
    reads = [each for each in template.constraints() if isinstance(each, Get) and each.name == read.name]
    return [each.result for each in reads if text[each.start : each.end] == path]


def captures(template: Template, register: int) -> list[tuple[Template, Load]]:
    """Where the functions inside the template read the register."""
    found: list[tuple[Template, Load]] = []
    for inner in template.module.templates[template.number + 1 :]:
        if inner.start >= template.end and template.parent is not None:
            break
        for constraint in inner.constraints():
            if isinstance(constraint, Load) and constraint.register == register:
                if inner.outer(constraint.hops) is template:
                    found.append((inner, constraint))
    return found


def show(solver: Solver, requirement: Requirement, depth: int = 0) -> str:
    parts = list(requirement.primitives)
    members = requirement.members
    if requirement.arity >= 0:
        members = {
            name: each
            for name, each in members.items()
            if name not in ("call", "apply", "bind", "length", "name")
        }
        arguments = ", ".join([f"arg{position + 1}: unknown" for position in range(requirement.arity)])
        parts.append(f"({arguments}) => unknown")
    if members or requirement.elements is not None:
        parts.append(_show_object(solver, requirement, depth))
    parts = list(dict.fromkeys(parts))
    return (
        " | ".join(
            [f"({part})" if "=>" in part and len(parts) > 1 and part[0] == "(" else part for part in parts]
        )
        or "unknown"
    )


def builtin_owners(solver: Solver, requirement: Requirement) -> list[str]:
    """The built-in classes that have all the required members."""
    if not requirement.members and requirement.elements is None:
        return [primitive.capitalize() for primitive in requirement.primitives]
    return [
        name
        for name in ("String", "Array", "Number", "Function")
        if all(
            [solver.rows.find(solver.declared.prototypes(name)[0], member) for member in requirement.members]
        )
    ]


def _show_object(solver: Solver, requirement: Requirement, depth: int) -> str:
    members = requirement.members
    owners = builtin_owners(solver, requirement)
    element = "unknown" if requirement.elements is None else show(solver, requirement.elements, depth + 1)
    array = f"({element})[]" if " | " in element or "=>" in element else f"{element}[]"
    if "Array" in owners and (len(owners) == 1 or element != "unknown"):
        return array
    if len(owners) == 1 and any([member.arity >= 0 for member in members.values()]):
        return owners[0] if owners[0] == "Function" else owners[0].lower()
    if owners[:2] == ["String", "Array"] and "length" in members:
        return f"string | {array}"
    if depth >= 3 or not members:
        return "{ … }" if members else "{ [key: string]: unknown }"
    shown = [
        f"{name}{'?' if member.is_optional else ''}: {show(solver, member, depth + 1)}"
        for name, member in list(members.items())[:8]
    ]
    return "{ " + "; ".join([*shown, *(["…"] if len(members) > 8 else [])]) + " }"
