"""`exports = { … }` changes a local variable, and exports nothing."""

from __future__ import annotations

from analysis.base.answers import Action, Edit
from analysis.rules.support.context import Context
from analysis.rules.support.rule import Finding
from analysis.syntax import tree


def rebound_exports(context: Context) -> list[Finding]:
    """`exports = module.exports = …` keeps both, and Closure's modules have no `module`."""
    program = context.program
    if program.is_es_module or program.layout is not None:
        return []
    found: list[Finding] = []
    for statement in program.module.body:
        node = statement.expression if isinstance(statement, tree.ExpressionStatement) else None
        if not isinstance(node, tree.Assignment) or node.operator != "=":
            continue
        name = node.target
        is_exports = isinstance(name, tree.Name) and name.name == "exports" and name.binding is None
        if is_exports and not any(each.name in ("module", "goog") for each in program.free_names):
            found.append(_finding(context, name))
    return found


def _finding(context: Context, name: tree.Node) -> Finding:
    span = context.span(name.start, name.end)
    finding = Finding(span, "Assigning to 'exports' exports nothing; did you mean 'module.exports'?")
    finding.at_most = "warning"
    is_used = any(each.name == "exports" and each.start > name.start for each in context.program.free_names)
    text = "exports = module.exports" if is_used else "module.exports"
    return finding.fixed_by(Action(f"Change to '{text}'", (Edit(span, text),)))
