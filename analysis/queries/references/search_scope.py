"""The files in which a name is looked for."""

from __future__ import annotations

import os
from collections.abc import Callable
from fnmatch import fnmatch

from analysis.inference.solver import Solver
from analysis.ir.templates import Module
from analysis.project.packages import Package
from analysis.project.resolution.resolver import Resolver
from analysis.queries.file_values import FileValues


class SearchScope:
    """`modules` are those that `solver` has solved whole, by path."""

    def __init__(
        self, solver: Solver, modules: dict[str, Module], values_of_file: Callable[[Module], FileValues]
    ) -> None:
        self.solver = solver
        self.modules = modules
        self.entry_points: list[str] = []  # the files that the package offers to others
        self.left_out: dict[str, str] = {}  # the texts of the package's files that were not solved
        self._values_of_file = values_of_file
        self._file_values: dict[str, FileValues] = {}

    def file_values(self, path: str) -> FileValues:
        if path not in self._file_values:
            self._file_values[path] = self._values_of_file(self.modules[path])
        return self._file_values[path]


def one_file(file_values: FileValues) -> SearchScope:
    return SearchScope(
        file_values.solver, {file_values.module.path: file_values.module}, lambda _: file_values
    )


def entry_points(package: Package, resolver: Resolver) -> list[str]:
    """The files that a published package's manifest offers."""
    if not package.name or package.manifest.get("private") is True:
        return []
    manifest = os.path.join(package.root, "package.json")
    named: list[object] = [
        ".",
        *[package.manifest.get(key) for key in ("main", "module", "browser", "exports")],
    ]
    found: list[str] = []
    for each in named:
        if isinstance(each, (dict, list)):
            named += list(each.values()) if isinstance(each, dict) else each
        elif isinstance(each, str) and "*" in each:
            pattern = os.path.normpath(each)
            found += [
                path for path in package.files() if fnmatch(os.path.relpath(path, package.root), pattern)
            ]
        elif isinstance(each, str):
            resolved = resolver.resolve("./" + each, manifest, True)
            found.append(resolved.source_path or resolved.path)
    return found
