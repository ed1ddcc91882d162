"""Reads a requirement as the type that would satisfy it."""

from __future__ import annotations

from typing import Final

from analysis.inference.solver import Solver
from analysis.tracing.requirements import Requirement, builtin_owners
from analysis.types import tree

_FUNCTION_MEMBERS: Final = ("call", "apply", "bind", "length", "name")
_MOST_MEMBERS: Final = 8


def required_type(solver: Solver, requirement: Requirement, levels: int) -> tree.Type:
    """`levels` is how many objects deep members are still shown."""
    parts: list[tree.Type] = [tree.Keyword(name) for name in requirement.primitives]
    members = list(requirement.members)
    if requirement.arity >= 0:
        parameters = [tree.Parameter(f"arg{at + 1}", tree.UNKNOWN) for at in range(requirement.arity)]
        parts.append(tree.Function(tuple(parameters), tree.UNKNOWN))
        # Only a member that a function may lack and the code needs shows that it takes objects too.
        members = [
            name
            for name in members
            if not (name in _FUNCTION_MEMBERS or requirement.members[name].is_optional)
        ]
    if members or requirement.elements is not None or requirement.is_listed:
        parts.append(_builtin(solver, requirement, levels) or _row(solver, requirement, levels))
    if not parts and not requirement.classes and len(requirement.hints) == 1:
        parts = [tree.Keyword(requirement.hints[0]), tree.UNKNOWN]
    classes: list[tree.Type] = [
        tree.Named(each.name, (), tree.Home(each.template.module.path, each.template.start, True))
        for each in requirement.classes
        if each.name
    ]
    return tree.union(classes + parts or [tree.UNKNOWN])


def _builtin(solver: Solver, requirement: Requirement, levels: int) -> tree.Type | None:
    """The built-in type that the members give away, if they do."""
    owners, members, elements = builtin_owners(solver, requirement), requirement.members, requirement.elements
    element = tree.UNKNOWN if elements is None else required_type(solver, elements, levels - 1)
    if list(members) == ["length"] and (element == tree.STRING or requirement.hints == ["string"]):
        return tree.union([tree.STRING, tree.ArrayOf(element)])  # `text[i] === "a"`, or `all += chunk`
    if "Array" in owners and (len(owners) == 1 or element != tree.UNKNOWN):
        return tree.ArrayOf(element)
    if len(owners) == 1 and any(member.arity >= 0 for member in members.values()):
        return tree.FUNCTION if owners[0] == "Function" else tree.Keyword(owners[0].lower())
    if owners[:2] == ["String", "Array"] and "length" in members:
        return tree.union([tree.STRING, tree.ArrayOf(element)])
    return None


def _row(solver: Solver, requirement: Requirement, levels: int) -> tree.Type:
    if not requirement.members:
        return tree.Record((tree.index_of(tree.UNKNOWN),))
    members = [
        tree.Member(name, required_type(solver, member, levels - 1), member.is_optional)
        for name, member in list(requirement.members.items())[: _MOST_MEMBERS if levels > 0 else 0]
    ]
    is_cut = len(members) < len(requirement.members)
    return tree.Record(tuple([*members, tree.MORE_MEMBERS] if is_cut else members))
