"""What the cursor is on."""

from __future__ import annotations

from analysis.graph.values import Field, Value
from analysis.ir.constraints import Access, Entry, MakeObject
from analysis.ir.templates import Template
from analysis.queries.file_values import FileValues
from analysis.syntax import tree
from analysis.syntax.walk import path_to


class CursorTarget:
    """A variable, `this`, a use or a definition of a property, or the specifier of an import."""

    def __init__(self, node: tree.Node, name: str, start: int, template: Template) -> None:
        self.node = node
        self.name = name
        self.start = start
        self.end = start + len(name)
        self.template = template
        self.register = -1  # of its value
        self.access: Access | None = None
        self.entry: Entry | None = None


def target_at(file_values: FileValues, offset: int) -> CursorTarget | None:
    path = path_to(file_values.program, offset)
    node = path[-1] if path else None
    if isinstance(node, (tree.Name, tree.This)):
        name = node.name if isinstance(node, tree.Name) else "this"
        mention = file_values.mention(node.start)
        template, register = mention or (file_values.template_at(offset), -1)
        target = CursorTarget(node, name, node.start, template)
        target.register = register
        return target
    if isinstance(node, tree.Member) and offset >= node.end - len(node.name):
        return _property_at(file_values, node, node.name, node.end - len(node.name))
    if isinstance(node, tree.Literal) and node.kind == "string":
        is_quoted = file_values.module.text[node.start] in "'\"`"
        return _property_at(file_values, node, node.value, node.start + is_quoted)
    return None


def _property_at(file_values: FileValues, node: tree.Node, name: str, start: int) -> CursorTarget | None:
    found = file_values.access(start)
    if found is not None:
        target = CursorTarget(node, name, start, found[0])
        target.access, target.register = found[1], found[1].value()
        return target
    for template in file_values.module.templates:
        if template.parent is not None and not template.start <= start <= template.end:
            continue
        for constraint in template.constraints():
            for entry in constraint.entries if isinstance(constraint, MakeObject) else []:
                if entry.place.start == start and entry.name:
                    target = CursorTarget(node, name, start, template)
                    target.entry, target.register = entry, entry.source
                    return target
    for constraint in file_values.module.imports:
        if constraint.start == start and constraint.name == name:
            target = CursorTarget(node, name, start, file_values.module.templates[0])
            target.register = constraint.result
            return target
    return None


def fields_of(file_values: FileValues, template: Template, access: Access) -> list[Field]:
    """The properties that a read or a write can mean."""
    fields: list[Field] = []
    for solver, value in file_values.holders(template, access.target):
        for field in solver.rows.find(value, access.name):
            is_outdated = all(file_values.is_outdated(solver, place.path) for place in field.places)
            if field not in fields and not (fields and is_outdated):
                fields.append(field)
    return fields


def values_at(file_values: FileValues, target: CursorTarget) -> list[Value]:
    """An import that nothing has read yet is loaded first."""
    solver = file_values.solver
    if target.register < 0:
        return []
    if target.template.parent is None:
        solver.modules.variable(solver.instances[target.template][0], target.register)
        solver.settle()
    return file_values.values(target.template, target.register)
