"""Writes a function's inferred type as a JSDoc comment, as `weir annotate` does."""

from __future__ import annotations

from analysis.base.answers import Action
from analysis.emit.jsdoc import Annotator
from analysis.queries.file_values import FileValues
from analysis.syntax import tree
from analysis.syntax.walk import path_to


def write_jsdoc(file_values: FileValues, offset: int) -> list[Action]:
    function = _function_at(file_values.program, offset)
    if function is None:
        return []
    module, package = file_values.module, file_values.package
    # The pass over the package knows the callers in other files, but may have seen an older text.
    solver = package if package is not None and module in package.checked_modules else file_values.solver
    edits = Annotator(solver).function(file_values.program, module, function, is_asked_for=True)
    return [Action("Write the inferred type as JSDoc", tuple(edits))] if edits else []


def _function_at(program: tree.Program, offset: int) -> tree.Function | None:
    """The function whose head the cursor is in."""
    for node in path_to(program, offset)[:0:-1]:
        value = node.value if isinstance(node, (tree.Declarator, tree.Assignment, tree.Property)) else node
        if isinstance(value, tree.Function) and value.kind != "initializer" and not value.is_implied:
            return value if offset <= value.parameters_end else None
    return None
