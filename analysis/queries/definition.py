"""Where a name is defined. For a property, that is where the objects that reach it got it."""

from __future__ import annotations

from analysis.base.answers import Span
from analysis.declarations.binding.spaces import Space
from analysis.declarations.model import Place
from analysis.graph.values import Closure, Field, Obj
from analysis.ir.constraints import Import
from analysis.ir.templates import Module
from analysis.queries.cursor import CursorTarget, fields_of, target_at
from analysis.queries.file_values import FileValues
from analysis.queries.imports import function_places, imported_places
from analysis.queries.markup import element_places
from analysis.syntax import tree


def definitions(file_values: FileValues, offset: int) -> list[Span]:
    spans = [Span(place.path, place.start, place.end) for place in _places(file_values, offset) if place.path]
    return list(dict.fromkeys(spans))


def import_at(module: Module, offset: int) -> Import | None:
    """The import whose specifier the offset is in."""
    return next(
        (each for each in module.imports if each.specifier_start <= offset <= each.specifier_end), None
    )


def names_beside(file_values: FileValues, offset: int) -> set[str]:
    """The properties of the object whose property the offset is in."""
    cursor = target_at(file_values, offset)
    if cursor is None or cursor.access is None:
        return set()
    holders = file_values.holders(cursor.template, cursor.access.target)
    return {name for solver, value in holders if isinstance(value, Obj) for name in solver.rows.names(value)}


def _places(file_values: FileValues, offset: int) -> list[Place]:
    module = file_values.module
    constraint = import_at(module, offset)
    if constraint is not None:
        target = file_values.solver.loader.resolve(constraint.specifier, module, constraint.is_require)
        if isinstance(target, Space):
            return [Place(block.source.path, 0, 0) for block in target.blocks[:1]]
        return [Place(target.path, 0, 0)] if isinstance(target, Module) else []
    cursor = target_at(file_values, offset)
    if cursor is None:
        return element_places(file_values, offset)
    if cursor.access is not None:
        fields = fields_of(file_values, cursor.template, cursor.access)
        places = [place for field in fields for place in _listed_function(field, module) or field.places]
        # Of the places that assign it, the one that the cursor is on says nothing new.
        others = [place for place in places if (place.path, place.start) != (module.path, cursor.start)]
        return others or places
    if cursor.entry is not None:
        return [cursor.entry.place]
    node = cursor.node
    binding = node.binding if isinstance(node, tree.Name) else None
    imported = _import_behind(file_values, cursor, binding)
    found = [] if imported is None else imported_places(file_values, module, imported)
    if found:
        return found
    if binding is not None:
        return [Place(module.path, binding.declaration.start, binding.declaration.end)]
    return _global_places(file_values, cursor.name) if isinstance(node, tree.Name) else []


def _listed_function(field: Field, user: Module) -> list[Place]:
    """Another file's `module.exports = { weave }` only lists a function that it defines elsewhere."""
    own = [each for each in field.values if isinstance(each, Closure) and each.template.name == field.name]
    places = function_places(list(own)) if len(own) == len(field.values) and not field.writers else []
    listing = {place.path for place in field.places} - {user.path}
    return places if all(place.path in listing for place in places) else []


def _import_behind(
    file_values: FileValues, cursor: CursorTarget, binding: tree.Binding | None
) -> Import | None:
    """The import that gives a top-level variable, or a name in an import list, its value."""
    top_level = file_values.module.templates[0]
    is_top_level = (
        cursor.template is top_level if binding is None else binding.owner is file_values.program.module
    )
    if not is_top_level:
        return None
    declared = cursor.start if binding is None else binding.declaration.start
    own = cursor.register if cursor.template is top_level else -1
    return top_level.lazy_imports.get(top_level.mentions.get(declared, own))


def _global_places(file_values: FileValues, name: str) -> list[Place]:
    loader = file_values.solver.loader
    places = [
        script.variables[name].place for script in loader.scripts_defining(name) if name in script.variables
    ]
    entity = loader.declared_global(name)
    if not places and entity is not None:
        return [entity.place]
    fields = file_values.solver.rows.find(file_values.solver.declared.global_object(), name)
    return places or [place for field in fields for place in field.places]
