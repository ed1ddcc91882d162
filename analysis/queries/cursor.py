"""What the cursor is on."""

from __future__ import annotations

from analysis.graph.values import Field
from analysis.ir.constraints import Access, Entry, MakeObject
from analysis.ir.templates import Template
from analysis.queries.file_values import Insight
from analysis.syntax import tree
from analysis.syntax.walk import path_to


class Subject:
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


def subject_at(insight: Insight, offset: int) -> Subject | None:
    path = path_to(insight.program, offset)
    node = path[-1] if path else None
    if isinstance(node, (tree.Name, tree.This)):
        name = node.name if isinstance(node, tree.Name) else "this"
        mention = insight.mention(node.start)
        template, register = mention or (insight.template_at(offset), -1)
        subject = Subject(node, name, node.start, template)
        subject.register = register
        return subject
    if isinstance(node, tree.Member) and offset >= node.end - len(node.name):
        return _property_at(insight, node, node.name, node.end - len(node.name))
    if isinstance(node, tree.Literal) and node.kind == "string":
        is_quoted = insight.module.text[node.start] in "'\"`"
        return _property_at(insight, node, node.value, node.start + is_quoted)
    return None


def _property_at(insight: Insight, node: tree.Node, name: str, start: int) -> Subject | None:
    found = insight.access(start)
    if found is not None:
        subject = Subject(node, name, start, found[0])
        subject.access, subject.register = found[1], found[1].value()
        return subject
    for template in insight.module.templates:
        if template.parent is not None and not template.start <= start <= template.end:
            continue
        for constraint in template.constraints():
            for entry in constraint.entries if isinstance(constraint, MakeObject) else []:
                if entry.place.start == start and entry.name:
                    subject = Subject(node, name, start, template)
                    subject.entry, subject.register = entry, entry.source
                    return subject
    for constraint in insight.module.imports:
        if constraint.start == start and constraint.name == name:
            subject = Subject(node, name, start, insight.module.templates[0])
            subject.register = constraint.result
            return subject
    return None


def fields_of(insight: Insight, template: Template, access: Access) -> list[Field]:
    """The properties that a read or a write can mean."""
    fields: list[Field] = []
    for solver, value in insight.holders(template, access.target):
        for field in solver.rows.find(value, access.name):
            is_outdated = all(insight.is_outdated(solver, place.path) for place in field.places)
            if field not in fields and not (fields and is_outdated):
                fields.append(field)
    return fields
