"""Finds the JavaScript behind a name that a package's typings declare.

The file is solved once more, with that package's source in the place of its typings. Where that finds
nothing sure, the declaration stands.
"""

from __future__ import annotations

import re
from typing import Final

from analysis.base.answers import Span
from analysis.base.patterns import lazy_pattern
from analysis.declarations.binding.bundle import is_bundled
from analysis.declarations.model import Namespace, Place
from analysis.graph import budgets
from analysis.inference.disposal import dispose
from analysis.inference.solver import Solver
from analysis.inference.solving import solve
from analysis.ir.templates import Module
from analysis.project.disk.files import TYPINGS_EXTENSIONS
from analysis.project.disk.paths import in_node_modules
from analysis.queries.cursor import target_at
from analysis.queries.definition import definitions, import_at, names_beside
from analysis.queries.file_values import FileValues
from analysis.queries.imports import function_places
from analysis.workspace.module_loader import PackageLoader
from analysis.workspace.project import Project

_LONGEST_LINE: Final = 500  # a longer one is minified
_FEWEST_SHARED_NAMES: Final = 3
_PRODUCTION_BUILD: Final = lazy_pattern(r"[.-]prod(?:uction)?\.[^/\\]*$")
_STARTS_SIGNATURE: Final = lazy_pattern(r"\??\s*[(<]")


class _SourceLoader(PackageLoader):
    """Gives the source of the packages whose typings lead to the declaration, and of all that they use."""

    def __init__(self, project: Project, checked: Module, declaration: str) -> None:
        super().__init__(project, checked)
        # `res.json` is declared by a package that the typings of Express import.
        leading = [declaration, *project.type_imports.reaching(declaration)]
        self._roots = {
            project.packages.of(each).root for each in leading if each.endswith(TYPINGS_EXTENSIONS)
        }
        self.too_large: list[str] = []

    def resolve(self, specifier: str, importer: Module, is_require: bool) -> Module | Namespace | None:
        project = self._project
        found = project.resolver.resolve(specifier, importer.path, is_require)
        if found.kind == "typings" and found.source_path:
            if not (importer.is_dependency or project.packages.of(found.path).root in self._roots):
                return super().resolve(specifier, importer, is_require)
            target: Module | Namespace | None = project.module_at(found.source_path)
        else:
            target = super().resolve(specifier, importer, is_require)
        if target is None and (found.source_path or (found.kind == "source" and importer.is_dependency)):
            self.too_large.append(found.source_path or found.path)
        return target

    def is_weighty(self, specifier: str, importer: Module, is_require: bool) -> bool:
        return False


def implementations(project: Project, typed: FileValues, offset: int) -> list[Span]:
    """Where the name at the offset is defined: in JavaScript if that can be found, or else in typings."""
    declared = definitions(typed, offset)
    described = [span for span in declared if _is_packages(span.path)]
    if not described:
        return declared
    constraint = import_at(typed.module, offset)
    if constraint is not None:
        found = project.resolver.resolve(constraint.specifier, typed.module.path, constraint.is_require)
        return [Span(found.source_path, 0, 0)] if found.source_path else declared
    found_spans = _Search(project, typed, offset, described[0]).run()
    return found_spans + [span for span in declared if span not in described] if found_spans else declared


class _Search:
    def __init__(self, project: Project, typed: FileValues, offset: int, declaration: Span) -> None:
        self._project = project
        self._typed = typed
        self._offset = offset
        self._declaration = declaration
        cursor = target_at(typed, offset)
        self._name = "" if cursor is None else cursor.name
        self._loader = _SourceLoader(project, typed.module, declaration.path)

    def run(self) -> list[Span]:
        module = self._typed.module
        solver = Solver(self._loader, [module], budgets.FILE)
        for _ in solve(solver, [module]):
            pass
        found = self._by_flow(FileValues(self._typed.program, module, solver, None))
        found = found or self._on_like_object(solver)
        dispose(solver)
        return found or self._readable(self._in_large_files())

    def _by_flow(self, untyped: FileValues) -> list[Span]:
        cursor, solver = target_at(untyped, self._offset), untyped.solver
        if cursor is None or cursor.access is None:
            return self._readable(definitions(untyped, self._offset))
        holders = solver.values_of(cursor.template, cursor.access.target)
        fields = [field for holder in holders for field in solver.rows.find(holder, self._name)]
        # The function itself says more than `exports.connect = mongoose.connect`.
        functions = function_places([value for field in fields for value in field.values])
        return self._named(functions) or self._named([place for field in fields for place in field.places])

    def _named(self, places: list[Place]) -> list[Span]:
        """Not `proto[method] = …`, which defines many."""
        named = [each for each in places if self._text(each.path)[each.start : each.end] == self._name]
        return self._readable([Span(each.path, each.start, each.end) for each in named])

    def _on_like_object(self, solver: Solver) -> list[Span]:
        """No flow in view brings `res` to a handler, but one object of Express has most of its members."""
        declared = names_beside(self._typed, self._offset)
        best: list[Place] = []
        most = _FEWEST_SHARED_NAMES - 1
        for holder in solver.rows.holders.get(self._name, []):
            shared = len(declared.intersection(holder.fields))
            places = [each for each in holder.fields[self._name].places if self._is_source(each.path)]
            if places and shared > most and shared * 2 > len(holder.fields):
                best, most = places, shared
        return self._named(best)

    def _in_large_files(self) -> list[Span]:
        """lodash.js is too large to solve, but has only one function named `debounce`."""
        declaration, name = self._declaration, re.escape(self._name)
        if not name or not _STARTS_SIGNATURE.match(self._text(declaration.path), declaration.end):
            return []
        pattern = re.compile(
            rf"{name}(?:(?<=function {name})(?=\s*\()|(?<![\w$]{name})(?=\s*[:=]\s*(?:async\s+)?function\b))"
        )
        found: list[Span] = []
        for path in dict.fromkeys(self._loader.too_large):
            matches = list(pattern.finditer(self._text(path)))
            if len({self._text(path).rfind("\n", 0, match.start()) for match in matches}) == 1:
                found.append(Span(path, matches[0].start(), matches[0].end()))
        return found

    def _readable(self, spans: list[Span]) -> list[Span]:
        """Those that name something in a package's source which a person can read."""
        kept = [
            span for span in spans if span.end > 0 and self._is_source(span.path) and self._is_short(span)
        ]
        return list(dict.fromkeys([span for span in kept if not _PRODUCTION_BUILD.search(span.path)] or kept))

    def _is_source(self, path: str) -> bool:
        return in_node_modules(path) and not path.endswith(TYPINGS_EXTENSIONS)

    def _is_short(self, span: Span) -> bool:
        text = self._text(span.path)
        start = text.rfind("\n", 0, span.start) + 1
        return len(text) - start <= _LONGEST_LINE or "\n" in text[start : start + _LONGEST_LINE]

    def _text(self, path: str) -> str:
        source = self._project.sources.find(path)
        return "" if source is None else source.text


def _is_packages(path: str) -> bool:
    return path.endswith(TYPINGS_EXTENSIONS) and not is_bundled(Place(path, 0, 0))
