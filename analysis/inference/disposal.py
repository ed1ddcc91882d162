"""Takes solutions and modules apart, so that reference counting frees them."""

from __future__ import annotations

from collections.abc import Iterator

from analysis.declarations.binding.file_types import FileTypes
from analysis.graph.disposal import PER_SLICE, empty_slice
from analysis.inference.solver import Solver
from analysis.ir.templates import Module


def dispose(solver: Solver) -> None:
    """Nothing may use the solver afterwards."""
    while not dispose_slice(solver):
        pass


def dispose_slice(solver: Solver) -> bool:
    """Returns whether it is all gone."""
    if not empty_slice(solver.graph):
        return False
    solver.disconnect()
    return True


def shed(solver: Solver) -> Iterator[None]:
    """Frees the uses, which are most of a finished solution's memory. Only its values are read again."""
    solver.instantiator.shed()
    for instances in solver.instances.values():
        for instance in instances:
            instance.key = instance.watches = None
    for start in range(0, len(solver.graph.variables), PER_SLICE):
        yield
        for var in solver.graph.variables[start : start + PER_SLICE]:
            var.clear_uses()


def dispose_module(module: Module) -> None:
    for template in module.templates:
        if template.module is module:  # and not one that it borrowed from an earlier version
            template.parent = None
            template.forget_indexes()
    module.templates.clear()
    if isinstance(module.types, FileTypes):
        module.types.forget()
