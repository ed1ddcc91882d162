"""Which variables can be named where."""

from __future__ import annotations

from analysis.ir.templates import Module
from analysis.syntax import tree


def visible_at(program: tree.Program, offset: int) -> dict[str, tree.Binding]:
    """Innermost first, and without the one whose name is being written at the offset."""
    bindings: dict[str, tree.Binding] = {}
    for scope in program.scopes[::-1]:
        if scope.parent is None or scope.start <= offset <= scope.end:
            for name, binding in scope.bindings.items():
                if name and not binding.declaration.start <= offset <= binding.declaration.end:
                    bindings.setdefault(name, binding)
    return bindings


def is_top_level(module: Module, binding: tree.Binding) -> bool:
    variable = module.variables.get(binding.name)
    return variable is not None and variable.place.start == binding.declaration.start
