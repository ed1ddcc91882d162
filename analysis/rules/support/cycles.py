"""A `require` that gives a module's first, empty exports, because that module is still loading."""

from __future__ import annotations

from analysis.ir.constraints import Constraint, Get, Import, Set
from analysis.ir.templates import Module
from analysis.rules.support.context import Context


def unfinished_imports(context: Context) -> list[Import]:
    """Those of a module that is this one's only importer, and that replaces its exports only afterwards."""
    module, found = context.module, []
    for each in _at_top(module) if module.is_commonjs else []:
        if isinstance(each, Import) and each.is_require and each.specifier.startswith("."):
            other = context.solver.loader.resolve(each.specifier, module, True)
            is_early = isinstance(other, Module) and _requires_before_exporting(context, other)
            if (
                is_early
                and isinstance(other, Module)
                and _is_used(module, each)
                and set(context.project.importers()) == {other.path}
            ):
                found.append(each)
    return found


def _requires_before_exporting(context: Context, other: Module) -> bool:
    constraints = _at_top(other) if other.replaces_exports else []
    exports = [each.start for each in constraints if isinstance(each, Set) and each.name == "exports"]
    early = [
        each for each in constraints if isinstance(each, Import) and exports and each.start < min(exports)
    ]
    loader = context.solver.loader
    return any(
        each.specifier.startswith(".") and loader.resolve(each.specifier, other, True) is context.module
        for each in early
    )


def _at_top(module: Module) -> list[Constraint]:
    top = module.templates[0]
    return [*top.lazy_imports.values(), *top.constraints()]


def _is_used(module: Module, imported: Import) -> bool:
    top = module.templates[0]
    reads = [each for each in top.readers(imported.result) if isinstance(each, Get)]
    return imported.name != "*" or len(reads) > 0 or len(top.captures(imported.result)) > 0
