"""Early errors in what a module exports."""

from __future__ import annotations

from analysis.syntax import tree
from analysis.syntax.early.log import ErrorLog
from analysis.syntax.walk import children


def check(log: ErrorLog, program: tree.Program) -> None:
    """Once names are resolved."""
    seen: set[str] = set()
    for statement in program.module.body:
        for name in _exported_names(statement):
            if name.value in seen and name.value not in ("*", ""):
                log.error(name.start, name.end, f"`{name.value}` is already exported.")
            seen.add(name.value)
        # A Flow file may export an erased type, and a repair may have cut out the declaration.
        if isinstance(statement, tree.ExportList) and not (program.is_flow or program.is_partial):
            for specifier in statement.specifiers if statement.source is None else []:
                local = specifier.local
                if local.binding is None:
                    message = f"`{local.name}` is exported, but this file does not declare it."
                    log.error(local.start, local.end, message)


def _exported_names(node: tree.Statement) -> list[tree.Literal]:
    if isinstance(node, tree.ExportList):
        return [specifier.outer for specifier in node.specifiers]
    if not isinstance(node, tree.Export):
        return []
    if node.is_default:
        return [tree.Literal(node.start, node.start + len("export"), "string", "default")]
    names = [children(child)[0] for child in children(node.declaration)]
    return [
        tree.Literal(name.start, name.end, "string", name.name)
        for name in names
        if isinstance(name, tree.Name)
    ]
