"""Why a group can't take a new name."""

from __future__ import annotations

from typing import Final

from analysis.base.identifiers import is_identifier, is_reserved
from analysis.queries.layout import where
from analysis.queries.references.groups import Group, Search
from analysis.queries.references.mention import GLOBAL, VARIABLE, Mention, declares
from analysis.queries.scoping import is_top_level
from analysis.syntax import tree

# The language itself looks for these.
PROTOCOL_NAMES: Final = ("__proto__", "constructor", "prototype", "then", "toJSON", "default")


def conflict(group: Group, new: str) -> str:
    """One sentence, or nothing if the name will do."""
    is_private = group.name.startswith("#")
    if not is_identifier(new.removeprefix("#")):
        return f"'{new}' is not a valid name."
    if new.startswith("#") != is_private:
        return "A private name must start with '#', and no other name may."
    variables = [each for each in group.members if each.role == VARIABLE]
    if (variables and is_reserved(new)) or (group.objects and new in PROTOCOL_NAMES):
        return f"'{new}' has a meaning of its own in JavaScript."
    if "a" <= new[0] <= "z" and any(each.is_tag for each in variables):
        return f"<{new}> would be an HTML element: a component's name can't start in lower case."
    if any(isinstance(link, tree.Class) and declares(link, new) for link in group.links):
        return f"The class already has a '{new}'."
    return _captured(variables, new) or _taken_global(group, new) or _taken_property(group, new)


def _captured(variables: list[Mention], new: str) -> str:
    for mention in variables:
        program, binding = mention.file_values.program, mention.binding
        home = program.scopes[0] if binding is None else _home(program, binding)
        clash = _declared_between(program, mention.start, home, new)
        if clash is None and binding is not None and binding.declaration.start == mention.start:
            clash = _beside_parameter(program, binding, home, new) or _used_from_outside(program, home, new)
        if clash is not None:
            return _clash(new, mention, clash.start)
    return ""


def _clash(new: str, near: Mention, offset: int) -> str:
    return f"The new name would clash with the '{new}' at {where(near.file_values.module, offset)}."


def _home(program: tree.Program, binding: tree.Binding) -> tree.Scope:
    homes = [scope for scope in program.scopes if scope.bindings.get(binding.name) is binding]
    return homes[0] if homes else program.scopes[0]


def _declared_between(program: tree.Program, offset: int, home: tree.Scope, new: str) -> tree.Name | None:
    """A declaration that would take over the use at the offset."""
    for scope in program.scopes:
        other = scope.bindings.get(new)
        if other and (scope is home or (scope.start <= offset < scope.end and _is_within(scope, home))):
            return other.declaration
    return None


def _beside_parameter(
    program: tree.Program, binding: tree.Binding, home: tree.Scope, new: str
) -> tree.Name | None:
    """Parameters have a scope of their own, and still share their names with the body."""
    for scope in program.scopes:
        other = scope.bindings.get(new)
        if other is not None and other.owner is binding.owner:
            outer = binding if scope.parent is home else other if home.parent is scope else None
            if outer is not None and outer.kind in ("parameter", "catch"):
                return other.declaration
    return None


def _used_from_outside(program: tree.Program, home: tree.Scope, new: str) -> tree.Name | None:
    """A use of another variable, which the renamed one would take over."""
    uses = [name for name in program.free_names if name.name == new]
    scope = home.parent
    while scope is not None:
        uses += scope.bindings[new].references if new in scope.bindings else []
        scope = scope.parent
    return next((name for name in uses if home.start <= name.start < home.end), None)


def _is_within(scope: tree.Scope | None, outer: tree.Scope) -> bool:
    while scope is not None and scope is not outer:
        scope = scope.parent
    return scope is outer


def _taken_global(group: Group, new: str) -> str:
    if GLOBAL in group.links or any(_is_script_variable(each) for each in group.members):
        loader = group.search.search_scope.solver.loader
        is_shared = GLOBAL in group.links
        if "es" in loader.library.hosts_of(new) or (is_shared and loader.scripts_defining(new)):
            return f"There is already a global called '{new}'."
    return ""


def _is_script_variable(mention: Mention) -> bool:
    module = mention.file_values.module
    return module.is_script and mention.binding is not None and is_top_level(module, mention.binding)


def _taken_property(group: Group, new: str) -> str:
    if not group.objects:
        return ""
    search_scope = group.search.search_scope
    rows = search_scope.solver.rows
    for mention in Search(search_scope, new).mentions:
        if any(link in group.objects for value in mention.holders for link in rows.chain(value)):
            return _clash(new, mention, mention.start)
    if any(rows.find(holder, new) for holder in group.objects):
        return f"An object that has '{group.name}' already has a '{new}'."
    return ""
