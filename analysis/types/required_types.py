"""Prints a requirement as the type that would satisfy it."""

from __future__ import annotations

from typing import Final

from analysis.inference.solver import Solver
from analysis.tracing.requirements import Requirement, builtin_owners
from analysis.types.notation import CUT, array_of, cut, member_of, object_of, union

_FUNCTION_MEMBERS: Final = ("call", "apply", "bind", "length", "name")
_MOST_MEMBERS: Final = 8


def show_requirement(solver: Solver, requirement: Requirement, levels: int) -> str:
    """`levels` is how many objects deep members are still shown."""
    parts = list(requirement.primitives)
    members = list(requirement.members)
    if requirement.arity >= 0:
        parameters = ", ".join([f"arg{position + 1}: unknown" for position in range(requirement.arity)])
        parts.append(f"({parameters}) => unknown")
        # Only a member that a function may lack and the code needs shows that it takes objects too.
        members = [
            name
            for name in members
            if not (name in _FUNCTION_MEMBERS or requirement.members[name].is_optional)
        ]
    if members or requirement.elements is not None:
        parts.append(_show_builtin(solver, requirement, levels) or _show_row(solver, requirement, levels))
    return union(list(dict.fromkeys(parts))) or "unknown"


def _show_builtin(solver: Solver, requirement: Requirement, levels: int) -> str:
    """The built-in type that the members give away, if they do."""
    owners, members, elements = builtin_owners(solver, requirement), requirement.members, requirement.elements
    element = "unknown" if elements is None else show_requirement(solver, elements, levels - 1)
    if "Array" in owners and (len(owners) == 1 or element != "unknown"):
        return array_of(element)
    if len(owners) == 1 and any(member.arity >= 0 for member in members.values()):
        return "Function" if owners[0] == "Function" else owners[0].lower()
    if owners[:2] == ["String", "Array"] and "length" in members:
        return union(["string", array_of(element)])
    return ""


def _show_row(solver: Solver, requirement: Requirement, levels: int) -> str:
    if not requirement.members:
        return object_of(["[key: string]: unknown"])
    if levels <= 0:
        return object_of([CUT])
    shown = [
        member_of(name, member.is_optional, show_requirement(solver, member, levels - 1))
        for name, member in requirement.members.items()
    ]
    return object_of(cut(shown, _MOST_MEMBERS))
