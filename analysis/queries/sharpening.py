"""Thins out a union of unrelated values, such as a shared helper or a deep copy gives to all its callers.

The solver loses no flow, so `clone(user)` and `clone(3)` may both seem to give a user or a number. What the
code says of the variable, and what its plain callers pass, tell which is meant. No diagnostic rests on it.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from analysis.graph.values import OUTSIDE, PRESENT, UNKNOWN, Value
from analysis.inference.annotations import annotated_signature
from analysis.inference.declared.matching import NO, Matcher
from analysis.inference.solver import Solver
from analysis.ir.templates import Template
from analysis.tracing.contents import is_vacant
from analysis.tracing.registers import source_of
from analysis.tracing.requirements import Requirement, Requirements

if TYPE_CHECKING:
    from analysis.queries.file_values import FileValues

_MIXED: Final = 3  # kinds of value. Real unions seldom have as many
_NOISE: Final = 4


def sharpened(file_values: FileValues, template: Template, register: int, values: list[Value]) -> list[Value]:
    if len(_kinds(values)) < _MIXED or not any(value.is_obj for value in values):
        return values
    solver = file_values.package or file_values.solver
    owner, source = source_of(template, register)
    position = next(
        (at for at, each in enumerate(owner.parameters) if source in (each.register, each.bound)), -1
    )
    rest = [value for value in values if is_vacant(value)]
    known = [value for value in values if not is_vacant(value)]
    if position >= 0:
        known = _documented(solver, owner, position, known)
    requirement = Requirements(file_values.solver).of(owner, source)
    is_relied_on = any(each.is_certain for each in requirement.members.values())
    if len(_kinds(known)) >= _MIXED and (is_relied_on or not requirement.is_type_tested):
        known = _suited(solver, requirement, known)
    elif requirement.is_type_tested and len(_kinds(known)) < _NOISE:
        return known + rest
    if (
        len(_kinds(known)) >= _MIXED
        and position >= 0
        and (not requirement.is_type_tested or len(_kinds(known)) >= _NOISE)
    ):
        passed = _kinds(_plainly_passed(file_values, owner, position))
        passed |= set(requirement.primitives) if passed else set()
        known = [value for value in known if value.kind in passed] or known
    if len(_kinds(known)) >= _NOISE:
        return [UNKNOWN]
    is_thinned = len(known) + len(rest) < len(values)  # what can't be followed came with the noise
    return known + [OUTSIDE if is_thinned and value is UNKNOWN else value for value in rest]


def _kinds(values: list[Value]) -> set[str]:
    return {value.kind for value in values if not is_vacant(value)}


def _documented(solver: Solver, template: Template, position: int, values: list[Value]) -> list[Value]:
    type = annotated_signature(template).parameters[position]
    matcher = Matcher(solver.declared.values, [])
    return values if type is None else [each for each in values if matcher.fits(each, type) != NO] or values


def _suited(solver: Solver, requirement: Requirement, values: list[Value]) -> list[Value]:
    """Those of a kind that the code asks for, and those that have most of the members that it reads."""
    universal = solver.declared.prototypes("Object")[0]
    names = [name for name in requirement.members if not solver.rows.find(universal, name)]
    scores = [
        len([name for name in names if solver.rows.presence(value, name) == PRESENT]) for value in values
    ]
    best = max(scores)
    asked = [*requirement.primitives, *(["function"] if requirement.arity >= 0 else [])]
    if names and best == 0:
        asked.append("object")
    return [
        value for value, score in zip(values, scores, strict=True) if value.kind in asked or 0 < best == score
    ] or values


def _plainly_passed(file_values: FileValues, template: Template, position: int) -> list[Value]:
    """By the calls whose argument is no such mixture itself."""
    found: list[Value] = []
    for solver in (file_values.solver, file_values.package):
        for instance in [] if solver is None else solver.instances.get(template, []):
            for site in instance.callers:
                passed = site.argument(position).values
                found += passed if len(_kinds(passed)) < _MIXED else []
    return found
