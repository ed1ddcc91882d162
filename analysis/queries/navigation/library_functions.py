"""Names a function that has no body in view, for the call hierarchy."""

from __future__ import annotations

from analysis.base.answers import Kind, Span, Symbol
from analysis.declarations.model import Place
from analysis.graph.values import Declared
from analysis.ir.constraints import Constraint, Get, Global, Import
from analysis.ir.templates import Template
from analysis.queries.imports import imported_places
from analysis.queries.references.search_scope import SearchScope
from analysis.syntax import tree
from analysis.syntax.walk import path_to
from analysis.tracing.registers import sole_definition, source_of


def library_functions(
    scope: SearchScope, template: Template, register: int, written: Span, wanted: str = ""
) -> list[Symbol]:
    """Each is known by its place in typings, or else by its variable, as `setCount` from `useState` is.

    With `wanted`, those of another name are passed over.
    """
    values = scope.solver.values_of(template, register)
    if not any(isinstance(each, Declared) and each.kind == "function" for each in values):
        return []
    owner, source = source_of(template, register)
    origin = owner.lazy_imports.get(source) or sole_definition(owner, source)
    name = origin.name if isinstance(origin, (Get, Global, Import)) else ""
    if name in ("", "*", "default"):
        name = template.module.text[written.start : written.end]
    if (wanted and name != wanted) or written.path not in scope.modules:
        return []
    kind: Kind = "method" if isinstance(origin, Get) else "function"
    spans = [
        Span(each.path, each.start, each.end) for each in _declarations(scope, owner, origin) if each.path
    ]
    return [Symbol(name, kind, span, span) for span in dict.fromkeys(spans or _variable(scope, written))]


def _declarations(scope: SearchScope, template: Template, origin: Constraint | None) -> list[Place]:
    solver = scope.solver
    if isinstance(origin, Get):
        holders = solver.values_of(template, origin.target)
        fields = [field for holder in holders for field in solver.rows.find(holder, origin.name)]
        return [place for field in fields for place in field.places[:1]]
    if isinstance(origin, Global):
        entity = solver.loader.declared_global(origin.name)
        return [] if entity is None else [entity.place]
    if isinstance(origin, Import):
        return imported_places(scope.file_values(template.module.path), template.module, origin)
    return []


def _variable(scope: SearchScope, written: Span) -> list[Span]:
    node = path_to(scope.file_values(written.path).program, written.start)[-1]
    if not isinstance(node, tree.Name) or node.binding is None or node.end != written.end:
        return []
    return [Span(written.path, node.binding.declaration.start, node.binding.declaration.end)]
