"""Answers that come from markup: the ids of a page's elements, and the names that a template can see."""

from __future__ import annotations

from typing import Final

from analysis.base.answers import Completion, Edit, Span
from analysis.base.patterns import lazy_pattern
from analysis.declarations.model import Place
from analysis.ir.constraints import Get
from analysis.markup.page import SVELTE, VUE
from analysis.queries.file_values import FileValues
from analysis.queries.member_completion import members
from analysis.queries.scoping import visible_at
from analysis.syntax import tree
from analysis.syntax.element_lookups import id_looked_up, is_plain_id
from analysis.syntax.walk import path_to

_STORE: Final = lazy_pattern(r"(?<![\w$])\$\w*\Z")
_LONGEST_NAME: Final = 100


def _id_at(file_values: FileValues, offset: int) -> tree.Literal | None:
    for node in path_to(file_values.program, offset)[-2:]:
        written = id_looked_up(node)
        if written is not None and written.start <= offset <= written.end:
            return written
    return None


def element_places(file_values: FileValues, offset: int) -> list[Place]:
    """The elements that the id at the offset names."""
    written = _id_at(file_values, offset)
    loader = file_values.solver.loader
    return [] if written is None else loader.places_of_ids(file_values.module).get(written.value, [])


def complete_ids(file_values: FileValues, offset: int) -> list[Completion] | None:
    written = _id_at(file_values, offset)
    if written is None:
        return None
    text = file_values.module.text
    is_closed = text.startswith(("'", '"', "`"), written.end)
    span = Span(file_values.module.path, written.start, written.end if is_closed else offset)
    names = file_values.solver.loader.places_of_ids(file_values.module)
    return [Completion(name, "string", replacement=Edit(span, name)) for name in names if is_plain_id(name)]


def is_bare_name(file_values: FileValues, offset: int) -> bool:
    """Is the member at the offset written without an object, as those of a Vue template's instance are?"""
    node = path_to(file_values.program, offset)[-1]
    return isinstance(node, tree.Member) and node.target.start == node.target.end == node.start


def in_vue_template(
    file_values: FileValues, offset: int
) -> tuple[dict[str, tree.Binding], list[Completion]] | None:
    """The variables and the members of the instance that a template can name. None outside one."""
    program = file_values.program
    layout = program.layout
    if layout is None or program.framework != VUE or layout.script_at(offset) is not None:
        return None
    has_setup = any(each.is_instance for each in layout.scripts)
    visible = visible_at(program, offset)
    bindings = {name: each for name, each in visible.items() if has_setup or each.owner is not program.module}
    for node in path_to(program, offset)[1:3]:
        this = file_values.mention(node.start) if isinstance(node, tree.Function) else None
        if this is not None:
            read = Get(-1, this[1], "")
            read.start = read.name_start = read.end = offset
            found = members(file_values, this[0], read, offset)
            return bindings, [
                each for each in found if each.replacement is None and each.label not in bindings
            ]
    return bindings, []


def stores(file_values: FileValues, offset: int, bindings: dict[str, tree.Binding]) -> list[Completion]:
    """After a `$` in a Svelte component, any constant of its scripts may be a store."""
    program = file_values.program
    is_wanted = program.layout is not None and program.framework == SVELTE
    if not is_wanted or _STORE.search(program.text, max(0, offset - _LONGEST_NAME), offset) is None:
        return []
    return [
        Completion("$" + name, "variable")
        for name, binding in bindings.items()
        if binding.owner is program.module
        and binding.kind in ("const", "import")
        and "$" + name not in bindings
    ]
