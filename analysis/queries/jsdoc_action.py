"""Writes a function's inferred type as a JSDoc comment."""

from __future__ import annotations

import re
from typing import Final

from analysis.base.answers import Action, Edit, Span
from analysis.graph.values import Obj
from analysis.ir.templates import Template
from analysis.queries.file_values import FileValues
from analysis.queries.layout import indentation, newline_of
from analysis.syntax import tree
from analysis.syntax.walk import path_to
from analysis.tracing.requirements import Requirements
from analysis.types import tree as types
from analysis.types.portable import portable
from analysis.types.printing import text_of
from analysis.types.shapes import looks_like_class
from analysis.types.simplifying import without_undefined

_TYPED: Final = re.compile(r"@(?:param|arg|argument|returns?|type)\b")
_WRAPPERS: Final = (
    tree.FunctionDeclaration, tree.Declarator, tree.Declaration, tree.Assignment, tree.ExpressionStatement,
    tree.Export, tree.Property,
)  # fmt: skip


def write_jsdoc(file_values: FileValues, offset: int) -> list[Action]:
    found = _function_at(file_values.program, offset)
    if found is None:
        return []
    function, start = found
    doc, text = function.doc, file_values.module.text
    templates = [
        t for t in file_values.module.templates[1:] if (t.start, t.end) == (function.start, function.end)
    ]
    if not templates or file_values.program.is_flow or (doc is not None and _TYPED.search(doc.text)):
        return []
    tags = _tags(file_values, templates[0])
    if not tags:
        return []
    line = newline_of(text) + indentation(text, start)
    body = "".join([f"{line} * {tag}" for tag in tags]) + f"{line} */"
    if doc is None:
        edit = Edit(Span(file_values.module.path, start, start), f"/**{body}{line}")
    else:
        prose = doc.text[len("/**") : -len("*/")].rstrip()
        opening = "/**" + (prose if "\n" in prose or not prose else f"{line} * {prose.strip()}")
        edit = Edit(Span(file_values.module.path, doc.start, doc.end), opening + body)
    return [Action("Write the inferred type as JSDoc", (edit,))]


def _function_at(program: tree.Program, offset: int) -> tuple[tree.Function, int] | None:
    """The function whose head the cursor is in, and where a comment on it goes."""
    path = path_to(program, offset)
    for node in path[:0:-1]:
        value = node.value if isinstance(node, (tree.Declarator, tree.Assignment, tree.Property)) else node
        if isinstance(value, tree.Function) and value.kind != "initializer" and not value.is_implied:
            around = path[: path.index(node) + (0 if node is value else 1)]
            start = -1
            while isinstance(around[-1], _WRAPPERS):
                wrapper = around.pop()
                if isinstance(wrapper, tree.Declaration) and len(wrapper.declarators) > 1:
                    break
                start = wrapper.start
            is_attribute = isinstance(around[-1], tree.JsxElement)
            is_on_head = offset <= value.parameters_end
            return (value, start) if start >= 0 and is_on_head and not is_attribute else None
    return None


def _tags(file_values: FileValues, template: Template) -> list[str]:
    reader = file_values.reader()
    tags: list[str] = []
    may_be_left_out = True  # so far, from the last parameter backwards
    for position in range(len(template.parameters) - 1, -1, -1):
        parameter = template.parameters[position]
        shown = reader.register(template, parameter.bound, 0)
        may_be_left_out = may_be_left_out and (
            parameter.has_default or types.UNDEFINED in types.alternatives(shown)
        )
        if may_be_left_out:
            shown = types.UNKNOWN if shown == types.UNDEFINED else without_undefined(shown)
        name = parameter.name if parameter.name[:1] not in "{[" else f"param{position}"
        type = accepted(file_values, shown, _has_other_keys(file_values, template, parameter.bound))
        tags.insert(0, f"@param {{{type}}} " + (f"[{name}]" if may_be_left_out else name))
    if template.rest is not None:
        rest = reader.register(template, template.rest.register, 0)
        element = accepted(file_values, rest.element) if isinstance(rest, types.ArrayOf) else "any"
        tags.append(f"@param {{...{element}}} {template.rest.name}")
    result = reader.result(template, 0)
    if not looks_like_class(template, template.name) and result != types.VOID:
        tags.append(f"@returns {{{accepted(file_values, result)}}}")
    return tags


def accepted(file_values: FileValues, type: types.Type, is_open: bool = False) -> str:
    return text_of(portable(type, lambda each: _has_name(file_values, each), is_open)).replace("*/", "*\\/")


def _has_name(file_values: FileValues, type: types.Type) -> bool:
    """TypeScript 7 takes no constructor function for a type."""
    assert isinstance(type, (types.Named, types.TypeOf))
    variable = file_values.module.variables.get(type.name)
    values = (
        [] if variable is None else file_values.values(file_values.module.templates[0], variable.register)
    )
    closures = file_values.solver.closures
    if any(v in values for template, made in closures.items() if template.kind == "class" for v in made):
        return True
    entity = file_values.solver.loader.library.globals.exported(type.name)
    return entity is not None and entity.type is not None and isinstance(type, types.Named)


def _has_other_keys(file_values: FileValues, template: Template, register: int) -> bool:
    """Are the objects in view only a sample? Their type must not reject other callers, or the body."""
    values = file_values.values(template, register)
    objects = [value for value in values if isinstance(value, Obj)]
    if objects and any(value.is_unknown for value in values):
        return True
    read = Requirements(file_values.solver).of(template, register).members
    return any(not file_values.solver.rows.find(each, name) for each in objects for name in read)
