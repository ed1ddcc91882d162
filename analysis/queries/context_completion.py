"""Completion where only certain words fit: strings, keys, JSX props and import lists."""

from __future__ import annotations

import json
import re

from analysis.base.answers import Completion, Edit, Span
from analysis.base.identifiers import is_identifier
from analysis.graph.values import Closure, Obj, Value
from analysis.lowering.calls import required_by
from analysis.queries.expectations import expected_of, props_of
from analysis.queries.file_values import FileValues
from analysis.queries.imports import module_values
from analysis.syntax import tree
from analysis.syntax.walk import path_to


def complete_in_context(file_values: FileValues, offset: int) -> list[Completion] | None:
    """None where any name in scope will do."""
    path = _path_to_cursor(file_values.program, offset)
    node = path[-1]
    statement = path[1] if len(path) > 1 else node
    if isinstance(statement, (tree.Import, tree.ExportList)) and statement.source is not None:
        return _import_list(file_values, statement, statement.source, offset)
    holder = _key_holder(file_values.module.text, path, offset)
    if holder:
        return _keys(file_values, holder, offset)
    if isinstance(node, tree.Literal) and node.start < offset:
        return _strings(file_values, path, node, offset)
    return None


def _path_to_cursor(program: tree.Program, offset: int) -> list[tree.Node]:
    """An object that is still open ends with its last token, short of the cursor."""
    last = len(program.text[:offset].rstrip()) - 1
    if last >= 0 and program.text[last] in "{,":
        path = path_to(program, last)
        if isinstance(path[-1], tree.ObjectLiteral) and path[-1].end <= offset:
            return path
    return path_to(program, offset)


def _import_list(
    file_values: FileValues, statement: tree.Import | tree.ExportList, source: tree.Literal, offset: int
) -> list[Completion]:
    before = file_values.module.text[statement.start : offset]
    if "{" not in before or "}" in before or re.search(r"\bas\s+[\w$]*$", before):
        return []
    others = [each for each in statement.specifiers if not each.start <= offset <= each.end]
    listed = [each.outer.value if isinstance(statement, tree.Import) else each.local.name for each in others]
    values = module_values(file_values.solver, file_values.module, source.value, False)
    return _properties(
        [name for name in _own_names(file_values, values) if name != "default" and name not in listed]
    )


def _own_names(file_values: FileValues, values: list[Value]) -> list[str]:
    return [
        name
        for value in values
        if isinstance(value, Obj)
        for name in file_values.solver.rows.names(value)
        if is_identifier(name) and not (name == "prototype" and isinstance(value, Closure))
    ]


def _key_holder(text: str, path: list[tree.Node], offset: int) -> list[tree.Node]:
    """The path to the object, pattern or element, if a key of it belongs at the cursor."""
    if len(path) > 2:
        item = path[-2]
        key = item.key if isinstance(item, tree.Property) else None
        if isinstance(key, tree.Literal) and key.start <= offset <= key.end:
            return [] if isinstance(path[-3], tree.Class) else path[:-2]
    node = path[-1]
    if isinstance(node, tree.JsxElement):
        is_in_tag = offset < node.opening_end or text[node.opening_end - 1] != ">"
        name_end = node.start + 1 + len(node.tag) if node.component is None else node.component.end
        return path if is_in_tag and name_end < offset else []
    if isinstance(node, (tree.ObjectLiteral, tree.ObjectPattern)):
        return path if text[node.start : offset].rstrip().endswith(("{", ",", "*/")) else []
    return []


def _keys(file_values: FileValues, path: list[tree.Node], offset: int) -> list[Completion] | None:
    node = path[-1]
    if isinstance(node, tree.JsxElement):
        written, keys = node.attributes, props_of(file_values, node, offset).keys()
    elif isinstance(node, tree.ObjectPattern):
        written, keys = node.properties, _own_names(file_values, _destructured(file_values, path[-2]))
    else:
        assert isinstance(node, tree.ObjectLiteral)
        written, keys = node.properties, expected_of(file_values, path, offset).keys()
        if not keys:
            return None
    others = [each.key for each in written if not each.start <= offset <= each.end]
    taken = [key.value for key in others if isinstance(key, tree.Literal)]
    is_bare = not isinstance(node, tree.JsxElement) and file_values.module.text[offset - 1] not in "'\""
    return _properties(
        [json.dumps(key) if is_bare and not is_identifier(key) else key for key in keys if key not in taken]
    )


def _destructured(file_values: FileValues, parent: tree.Node) -> list[Value]:
    value = parent.value if isinstance(parent, tree.Declarator) else None
    specifier = required_by(value)
    if specifier is not None:
        return module_values(file_values.solver, file_values.module, specifier.value, True)
    found = file_values.mention(value.start) if isinstance(value, (tree.Name, tree.This)) else None
    return [] if found is None else file_values.values(found[0], found[1])


def _strings(
    file_values: FileValues, path: list[tree.Node], node: tree.Literal, offset: int
) -> list[Completion]:
    text = file_values.module.text
    quote = text[node.start]
    is_closed = node.end - node.start > 1 and text[node.end - 1] == quote
    if node.kind != "string" or quote not in "'\"`" or (is_closed and offset == node.end):
        return []
    span = Span(file_values.module.path, node.start + 1, node.end - 1 if is_closed else offset)
    return [
        Completion(each, "string", replacement=Edit(span, each))
        for each in expected_of(file_values, path, offset).strings(node.value)
        if each.isprintable() and quote not in each and "\\" not in each
    ]


def _properties(names: list[str]) -> list[Completion]:
    return [Completion(name, "property") for name in dict.fromkeys(names)]
