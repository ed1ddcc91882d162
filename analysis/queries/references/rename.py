"""Renames a group, or says why it can't be renamed."""

from __future__ import annotations

import os

from analysis.base.answers import CannotRun, Edit, Rename, Span
from analysis.graph.values import Declared, Field, Obj
from analysis.queries.references.conflicts import PROTOCOL_NAMES, conflict
from analysis.queries.references.groups import Group, group_at
from analysis.queries.references.incompleteness import why_incomplete
from analysis.queries.references.mention import GLOBAL, VARIABLE, Mention
from analysis.queries.references.search_scope import SearchScope


def prepare(search_scope: SearchScope, path: str, offset: int) -> Span:
    origin = _candidates(search_scope, path, offset)[0].origin
    return Span(path, origin.start, origin.end)


def rename(search_scope: SearchScope, path: str, offset: int, new: str) -> Rename:
    """A variable's name follows it through imports and exports if that is safe. Else it gets an alias."""
    groups = _candidates(search_scope, path, offset)
    if new == groups[0].name:
        return Rename(())
    doubted = [(group, why_incomplete(group)) for group in groups]
    group, doubt = next((each for each in doubted if not each[1]), doubted[0])
    problem = conflict(group, new)
    if problem:
        raise CannotRun(problem)
    sharing: dict[Span, list[Mention]] = {}
    for mention in group.members:
        sharing.setdefault(Span(mention.path, mention.start - mention.lead, mention.end), []).append(mention)
    edits = [
        Edit(span, new if len(mentions) > 1 else mentions[0].prefix + new + mentions[0].suffix)
        for span, mentions in sharing.items()
    ]
    return Rename(tuple(edits), doubt)


def _candidates(search_scope: SearchScope, path: str, offset: int) -> list[Group]:
    """The groups that may be renamed, the widest first."""
    widest = group_at(search_scope, path, offset)
    if widest is None:
        raise CannotRun("There is no variable or property here to rename.")
    if search_scope.modules[path].is_dependency:
        raise CannotRun("This file is part of an installed package, so nothing in it can be renamed.")
    narrow = Group(widest.search, widest.origin, False)
    is_choice = widest.origin.role == VARIABLE and len(narrow.members) < len(widest.members)
    allowed = [group for group in ([widest, narrow] if is_choice else [widest]) if not _refusal(group)]
    if not allowed:
        raise CannotRun(_refusal(widest))
    return allowed


def _refusal(group: Group) -> str:
    name, search_scope = group.name, group.search.search_scope
    if group.objects and name in PROTOCOL_NAMES:
        return f"'{name}' has a meaning of its own in JavaScript, so it can't be renamed."
    for owner in [owner for mention in group.members for owner in mention.owners]:
        field = owner.fields[name]
        if _is_librarys(search_scope, owner, field):
            return f"'{name}' belongs to a library, so it can't be renamed."
        for place in field.places:
            if place.path not in search_scope.modules:
                return f"'{name}' is also defined in {os.path.basename(place.path)}, which Weir can't change."
    is_declared = any(each.binding is not None for each in group.members)
    if GLOBAL in group.links and not is_declared:
        is_hosts = len(search_scope.solver.loader.library.hosts_of(name)) > 0
        if is_hosts or not any(each.is_definition for each in group.members):
            return f"'{name}' is not defined in this package, so it can't be renamed."
    return ""


def _is_librarys(search_scope: SearchScope, owner: Obj, field: Field) -> bool:
    """What the package's own comments and annotations declare is renamed with the code."""
    if field.member is not None:
        return field.member.place.path not in search_scope.modules
    return isinstance(owner, Declared) and not field.writers
