"""Where a name is defined. For a property, that is where the objects that reach it got it."""

from __future__ import annotations

from analysis.base.answers import Span
from analysis.declarations.model import Place
from analysis.ir.constraints import Import
from analysis.ir.templates import Module
from analysis.queries.cursor import Subject, fields_of, subject_at
from analysis.queries.file_values import Insight
from analysis.queries.imports import imported_places
from analysis.syntax import tree


def definitions(insight: Insight, offset: int) -> list[Span]:
    spans = [Span(place.path, place.start, place.end) for place in _places(insight, offset) if place.path]
    return list(dict.fromkeys(spans))


def _places(insight: Insight, offset: int) -> list[Place]:
    module = insight.module
    for constraint in module.imports:
        if constraint.specifier_start <= offset <= constraint.specifier_end:
            target = insight.solver.world.resolve(constraint.specifier, module, constraint.is_require)
            return [Place(target.path, 0, 0)] if isinstance(target, Module) else []
    subject = subject_at(insight, offset)
    if subject is None:
        return []
    if subject.access is not None:
        fields = fields_of(insight, subject.template, subject.access)
        places = [place for field in fields for place in field.places]
        # Of the places that assign it, the one that the cursor is on says nothing new.
        others = [place for place in places if (place.path, place.start) != (module.path, subject.start)]
        return others or places
    if subject.entry is not None:
        return [subject.entry.place]
    node = subject.node
    binding = node.binding if isinstance(node, tree.Name) else None
    imported = _import_behind(insight, subject, binding)
    found = [] if imported is None else imported_places(insight, module, imported)
    if found:
        return found
    if binding is not None:
        return [Place(module.path, binding.declaration.start, binding.declaration.end)]
    return _global_places(insight, subject.name) if isinstance(node, tree.Name) else []


def _import_behind(insight: Insight, subject: Subject, binding: tree.Binding | None) -> Import | None:
    """The import that gives a top-level variable, or a name in an import list, its value."""
    top_level = insight.module.templates[0]
    is_top_level = (
        subject.template is top_level if binding is None else binding.owner is insight.program.module
    )
    if not is_top_level:
        return None
    declared = subject.start if binding is None else binding.declaration.start
    return top_level.lazy_imports.get(top_level.mentions.get(declared, subject.register))


def _global_places(insight: Insight, name: str) -> list[Place]:
    world = insight.solver.world
    places = [
        script.variables[name].place for script in world.scripts_defining(name) if name in script.variables
    ]
    entity = world.library.globals.exported(name)
    if not places and entity is not None:
        return [entity.place]
    fields = insight.solver.rows.find(insight.solver.declared.global_object(), name)
    return places or [place for field in fields for place in field.places]
