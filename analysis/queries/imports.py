"""What an import leads to: the values of its module, and the places that define its name."""

from __future__ import annotations

from analysis.declarations.binding import names
from analysis.declarations.model import Namespace, Place
from analysis.graph import budgets
from analysis.graph.values import UNKNOWN, Closure, Value
from analysis.inference.solver import Solver
from analysis.ir.constraints import Import
from analysis.ir.templates import Module
from analysis.queries.file_values import FileValues


def module_values(solver: Solver, importer: Module, specifier: str, is_require: bool) -> list[Value]:
    """The objects whose properties are the exports of what the specifier leads to."""
    target = solver.loader.resolve(specifier, importer, is_require)
    if target is None:
        return [UNKNOWN]
    if not isinstance(target, Module):
        return solver.declared.values.module_value(target, specifier).values
    loaded = solver.modules.load(target)
    solver.settle()
    if loaded is None:
        return [UNKNOWN]
    return [loaded.namespace] if loaded.exports is None else loaded.exports.values


def imported_places(
    file_values: FileValues, importer: Module, constraint: Import, depth: int = 0
) -> list[Place]:
    """Follows an import through any re-exports to its source."""
    solver, name = file_values.solver, constraint.name
    target = solver.loader.resolve(constraint.specifier, importer, constraint.is_require)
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
        return (onward and imported_places(file_values, found[0], onward, depth + 1)) or [found[1].place]
    loaded = solver.modules.load(target)
    solver.settle()
    values = [] if loaded is None or loaded.exports is None else loaded.exports.values
    if name in ("*", "default"):
        return function_places(values) or [Place(target.path, 0, 0)]
    fields = [field for value in values for field in solver.rows.find(value, name)]
    return [place for field in fields for place in function_places(field.values) or field.places]


def function_places(values: list[Value]) -> list[Place]:
    templates = [value.template for value in values if isinstance(value, Closure)]
    return [Place(each.module.path, each.name_start, each.name_start + len(each.name)) for each in templates]
