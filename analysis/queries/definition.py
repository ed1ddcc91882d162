"""Where a name is defined. For a property, that is where the objects that reach it got it."""

from __future__ import annotations

from analysis.answers import Span
from analysis.declarations import names
from analysis.declarations.model import Namespace, Place
from analysis.inference import budgets
from analysis.inference.constraints import Import
from analysis.inference.templates import Module
from analysis.inference.values import Closure, Value
from analysis.queries.insight import Insight
from analysis.queries.subjects import fields_of, subject_at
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
        places = [
            place for field in fields_of(insight, subject.template, subject.access) for place in field.places
        ]
        # Of the places that assign it, the one that the cursor is on says nothing new.
        return [
            place for place in places if (place.path, place.start) != (module.path, subject.start)
        ] or places
    if subject.entry is not None:
        return [subject.entry.place]
    node, top_level = subject.node, module.templates[0]
    binding = node.binding if isinstance(node, tree.Name) else None
    declared = subject.start if binding is None else binding.declaration.start
    lazy = top_level.lazy_imports.get(top_level.mentions.get(declared, subject.register))
    if (
        lazy is not None
        and (binding is None or binding.owner is insight.program.module)
        and (binding is not None or subject.template is top_level)
    ):
        found = imported_places(insight, module, lazy)
        if found:
            return found
    if binding is not None:
        return [Place(module.path, binding.declaration.start, binding.declaration.end)]
    return _global_places(insight, subject.name) if isinstance(node, tree.Name) else []


def imported_places(insight: Insight, importer: Module, constraint: Import, depth: int = 0) -> list[Place]:
    """Follows an import through any re-exports to its source."""
    solver, name = insight.solver, constraint.name
    target = solver.world.resolve(constraint.specifier, importer, constraint.is_require)
    if isinstance(target, Namespace):
        entity = names.whole_module(target, "") if name == "*" else names.export_of(target, name)
        return [] if entity is None else [entity.place]
    if target is None or depth > budgets.IMPORT_DEPTH:
        return []
    if target.is_es_module:
        found = solver.modules.exporter(target, name, [])
        if not isinstance(found, tuple):
            return [Place(target.path, 0, 0)]
        onward = found[0].templates[0].lazy_imports.get(found[1].register)
        return (onward and imported_places(insight, found[0], onward, depth + 1)) or [found[1].place]
    loaded = solver.modules.load(target)
    solver.settle()
    values = [] if loaded is None or loaded.exports is None else loaded.exports.values
    if name in ("*", "default"):
        return _function_places(values) or [Place(target.path, 0, 0)]
    fields = [field for value in values for field in solver.rows.find(value, name)]
    return [place for field in fields for place in _function_places(field.values) or field.places]


def _function_places(values: list[Value]) -> list[Place]:
    templates = [value.template for value in values if isinstance(value, Closure)]
    return [Place(each.module.path, each.name_start, each.name_start + len(each.name)) for each in templates]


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
