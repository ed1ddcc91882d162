"""Bound strengthening for queries: a variable's uses say which values can be meant.

The package pass tells few calls apart, so it finds some values that never arrive, and it can't see the
callers of a public function. The uses weed out the former and stand in for the latter. No diagnostic
rests on this.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from analysis.graph.values import MISSING, OUTSIDE, Array, Obj, Value
from analysis.inference.annotations import annotated_signature
from analysis.inference.solver import Solver
from analysis.ir.constraints import Derivation, Get, Iterate
from analysis.ir.templates import Template
from analysis.tracing.contents import as_read, is_vacant
from analysis.tracing.registers import source_of
from analysis.tracing.requirements import Requirement, Requirements, builtin_owners

if TYPE_CHECKING:
    from analysis.queries.file_values import FileValues

Holder = tuple[Solver, Value]

_KINDS: Final = 4  # a union of so many is what a registry of anything gives, and says nothing
_SHAPES: Final = 3  # that are offered for one required row
_BUILTINS: Final = 2  # likewise: a string or an array is as vague as is useful


def is_informative(value: Value) -> bool:
    if isinstance(value, Obj) and type(value) is Obj:
        return len(value.fields) > 0 or value.has_own_prototype
    return not is_vacant(value)


def plausible(file_values: FileValues, template: Template, register: int, values: list[Value]) -> list[Value]:
    """Without the values that a use is sure to fail on."""
    package = file_values.package
    if package is None or not values or template.module is not file_values.module:
        return values
    requirement = Requirements(file_values.solver).of(template, register)
    needed = [name for name, member in requirement.members.items() if member.is_certain]

    def suits(value: Value) -> bool:
        if isinstance(value, Obj):
            return not requirement.is_numeric or value.maker is not None or value.is_lazy
        is_exempt = value.is_unknown or value.is_nothing
        return is_exempt or all(package.rows.presence(value, name) != MISSING for name in needed)

    suited = [value for value in values if suits(value)]
    is_noise = len({value.kind for value in suited if not (value.is_unknown or value.is_nothing)}) >= _KINDS
    is_known = any(is_informative(value) for value in file_values.solver.values_of(template, register))
    return [] if is_noise and (is_known or len(needed) > 0) else suited


def is_only_sampled(file_values: FileValues, template: Template, register: int, values: list[Value]) -> bool:
    """Is this a parameter that takes anything, of which only some primitive happens to be in view?

    Then the hover must say `unknown` too. It need not if a use or a comment asks for a type, or if some
    call passes nothing else.
    """
    positions = [at for at, parameter in enumerate(template.parameters) if parameter.register == register]
    known = [value for value in values if not (value.is_unknown or value.is_nothing)]
    if not positions or OUTSIDE not in values or not known or any(isinstance(value, Obj) for value in known):
        return False
    if template.is_callback or annotated_signature(template).parameters[positions[0]] is not None:
        return False
    for solver in (file_values.solver, file_values.package):
        for instance in [] if solver is None else solver.instances.get(template, []):
            for site in instance.callers:
                passed = site.argument(positions[0]).values
                if any(value in known for value in passed) and not any(value.is_unknown for value in passed):
                    return False
    requirement = Requirements(file_values.solver).of(template, register)
    is_certain = requirement.is_numeric or any(member.is_certain for member in requirement.members.values())
    return not is_certain and all(value.kind == "string" for value in known)


def likely(file_values: FileValues, template: Template, register: int, depth: int) -> list[Holder]:
    """For a register with no known value: a part of a likely value, or the objects that suit its uses."""
    template, source = source_of(template, register)
    found: list[Holder] = [] if source == register else file_values.holders(template, source, depth)
    for definition in template.definitions(source) if source == register else []:
        if isinstance(definition, Derivation):
            found += file_values.holders(template, definition.source, depth + 2)
        elif isinstance(definition, (Get, Iterate)):
            whole = definition.target if isinstance(definition, Get) else definition.source
            name = definition.name if isinstance(definition, Get) else ""
            for solver, holder in file_values.holders(template, whole, depth):
                found += [(solver, part) for part in _parts(solver, holder, name)]
    found = [holder for holder in dict.fromkeys(found) if is_informative(holder[1])]
    return found or _suiting(file_values, Requirements(file_values.solver).of(template, source))


def _parts(solver: Solver, holder: Value, name: str) -> list[Value]:
    if not name:
        return holder.elements.values if isinstance(holder, Array) else []
    held = [value for field in solver.rows.find(holder, name) for value in field.values]
    return as_read(held, solver.values_of)


def _suiting(file_values: FileValues, requirement: Requirement) -> list[Holder]:
    solver = file_values.package or file_values.solver
    if not (requirement.members or requirement.primitives):
        return []
    owners = builtin_owners(file_values.solver, requirement)
    if owners:
        return [
            (file_values.solver, file_values.solver.declared.prototypes(owner)[0])
            for owner in owners[:_BUILTINS]
        ]
    names = list(requirement.members)
    scores: dict[Obj, int] = {}
    for name in names:
        for holder in solver.rows.holders.get(name, []):
            if holder not in scores:
                scores[holder] = len([each for each in names if solver.rows.find(holder, each)])
    best = max(scores.values()) if scores else 0
    if 2 * best <= len(names):
        return []
    shapes = {tuple(holder.fields): holder for holder, score in scores.items() if score == best}
    return [(solver, holder) for holder in list(shapes.values())[:_SHAPES]]
