"""Why a group may lack some of the places that mean the same thing."""

from __future__ import annotations

import os
import re

from analysis.base.identifiers import offsets_of
from analysis.graph.values import OPEN, UNKNOWN, UNSEEN, Obj, Value
from analysis.inference.solver import Solver
from analysis.ir.constraints import Access, Set
from analysis.ir.templates import Module, Template
from analysis.markup.reading import MARKUP_EXTENSIONS
from analysis.queries.layout import where
from analysis.queries.references.exposure import Exposure
from analysis.queries.references.groups import Group
from analysis.queries.references.mention import GLOBAL, PROPERTY, STRING, Mention


def why_incomplete(group: Group) -> str:
    """One sentence, or nothing if the group is whole."""
    is_property = any(each.role == PROPERTY or each.holders for each in group.members)
    reason = _hidden_scope(group) or _unread_markup(group, is_property)
    if not reason and (is_property or GLOBAL in group.links) and not group.name.startswith("#"):
        reason = (
            _unknown_object(group)
            or _stray_mention(group)
            or _unwritten_definition(group)
            or _computed_key(group)
            or Exposure(group.search.search_scope, group.objects, group.name).reason()
            or _unsolved_file(group)
        )
    return f"Renaming '{group.name}' may be incomplete: {reason}." if reason else ""


def _at(mention: Mention) -> str:
    return where(mention.file_values.module, mention.start)


def _hidden_scope(group: Group) -> str:
    for mention in group.members:
        if mention.is_inside_with:
            return f"at {_at(mention)} it is inside a 'with' statement"
        binding = mention.binding
        if binding is not None and binding.declaration.start == mention.start:
            for name in mention.file_values.program.free_names:
                if name.name == "eval" and binding.owner.start <= name.start <= binding.owner.end:
                    return f"the 'eval' at {where(mention.file_values.module, name.start)} can see it"
    return ""


def _unread_markup(group: Group, is_property: bool) -> str:
    """A prop is also named by the attributes of those who use its component."""
    scope, name = group.search.search_scope, group.name
    own = {each.path: each.file_values.program.layout for each in group.members}
    is_prop = is_property or any(each is not None and name in each.props for each in own.values())
    spelt = re.compile("-?".join(map(re.escape, name)), re.I)
    is_shared = is_prop or GLOBAL in group.links or any(isinstance(each, Module) for each in group.links)
    for path, module in scope.modules.items():
        if (
            not (is_shared or path in own)
            or not path.endswith(MARKUP_EXTENSIONS)
            or spelt.search(module.text) is None
        ):
            continue
        layout = scope.file_values(path).program.layout
        if layout is None:
            continue
        is_directive = path in own and name.startswith("v")
        if name in layout.page.attributes and (is_prop or is_directive):
            return f"the markup at {where(module, layout.page.attributes[name])} may name it"
        for span in layout.unread:
            match = spelt.search(module.text, span.start, span.end)
            if match is not None:
                return f"Weir does not read the code at {where(module, match.start())}, which may name it"
    return ""


def _is_blind(mention: Mention) -> bool:
    holders = mention.holders
    return mention.is_guessed or UNKNOWN in holders or all(value.is_unknown for value in holders)


def _may_be_unseen(mention: Mention) -> bool:
    """Its object may be unknown, or may have got the property by a copy that was not followed."""
    rows = mention.file_values.solver.rows
    return any(
        value.is_unknown or rows.presence(value, mention.name) in (UNSEEN, OPEN) for value in mention.holders
    )


def _unknown_object(group: Group) -> str:
    rows = group.search.search_scope.solver.rows
    for mention in group.members:
        if mention.role == PROPERTY:
            if _is_blind(mention):
                return f"at {_at(mention)} its object may be one that Weir can't see"
            known = [value for value in mention.holders if not value.is_unknown]
            for link in [link for value in known for link in rows.chain(value)]:
                if link.is_unknown or (isinstance(link, Obj) and link.is_open):
                    return f"at {_at(mention)} its object inherits or copies from one that Weir can't see"
    return ""


def _stray_mention(group: Group) -> str:
    """The solver marks as escaped each object that it has lost track of."""
    has_escaped = any(each.has_escaped for each in group.objects)
    is_partly_unseen = any(_may_be_unseen(each) for each in group.members)
    for mention in group.others:
        if mention.role == STRING:
            return f"the string at {_at(mention)} may name it"
        if mention.role == PROPERTY:
            may_get_ours = has_escaped and _may_be_unseen(mention)
            may_reach_ours = is_partly_unseen and any(owner.has_escaped for owner in mention.owners)
            if _is_blind(mention) or may_get_ours or may_reach_ours:
                return f"Weir can't tell whether the one at {_at(mention)} is the same"
    return ""


def _unwritten_definition(group: Group) -> str:
    """As JSX defines `children`."""
    modules = group.search.search_scope.modules
    written = {(mention.path, mention.start) for mention in group.members}
    exports = [module.exports[group.name] for module in modules.values() if group.name in module.exports]
    written.update([(variable.place.path, variable.place.start) for variable in exports])
    for owner in [owner for mention in group.members for owner in mention.owners]:
        for place in owner.fields[group.name].places:
            if (place.path, place.start) not in written:
                return f"it is also defined, without its name, at {where(modules[place.path], place.start)}"
    return ""


def _computed_key(group: Group) -> str:
    solver = group.search.search_scope.solver
    for template in list(solver.instances):
        for access in _keyed_accesses(template):
            keys, targets = solver.values_of(template, access.key), solver.values_of(template, access.target)
            if _may_name(keys, group.name) and _includes(solver, targets, group):
                return f"the computed key at {where(template.module, access.start)} may reach it"
    return ""


def _keyed_accesses(template: Template) -> list[Access]:
    """Without `target[key] = source[key]`, which copies a property under whatever name it has."""
    keyed = [each for each in template.constraints() if isinstance(each, Access) and each.key >= 0]
    copies = [each for each in keyed if isinstance(each, Set) and each.copied_from >= 0]
    sources = [each.copied_from for each in copies]
    return [each for each in keyed if each not in copies and each.target not in sources]


def _may_name(keys: list[Value], name: str) -> bool:
    return not keys or any(
        key.is_unknown or (key.kind == "string" and key.text in (None, name)) for key in keys
    )


def _includes(solver: Solver, values: list[Value], group: Group) -> bool:
    objects = [value for value in values if isinstance(value, Obj)]
    return any(link in group.objects for value in objects for link in solver.rows.chain(value))


def _unsolved_file(group: Group) -> str:
    for path, text in group.search.search_scope.left_out.items():
        if offsets_of(group.name, text):
            return f"the package is too large to follow whole, and {os.path.basename(path)} has the name too"
    return ""
