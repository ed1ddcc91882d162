"""The outline of a file: its functions, its classes with their members, and its top-level variables."""

from __future__ import annotations

from analysis.base.answers import Kind, Span, Symbol
from analysis.lowering.calls import required_by
from analysis.syntax import tree
from analysis.syntax.walk import children, names_in


def document_symbols(path: str, program: tree.Program) -> list[Symbol]:
    outline: list[Symbol] = []
    # Each node, with the list that its symbols join, and whether it is outside all functions.
    pending: list[tuple[tree.Node, list[Symbol], bool]] = [
        (statement, outline, True) for statement in program.module.body[::-1]
    ]
    while pending:
        node, siblings, is_top_level = pending.pop()
        found = [
            Symbol(name, kind, Span(path, node.start, node.end), Span(path, where.start, where.end))
            for name, kind, where in _declared(program.text, node, is_top_level)
            if name.strip()
        ]
        siblings += found
        inner = found[0].children if len(found) == 1 else siblings
        is_top_level = is_top_level and not isinstance(node, (tree.Function, tree.Call, tree.ArrayLiteral))
        if isinstance(node, tree.Class):
            is_top_level = True
        pending += [(child, inner, is_top_level) for child in children(node)[::-1]]
    return outline


def matching(symbols: list[Symbol], query: str) -> list[Symbol]:
    """Those at any depth whose names contain the query, which is in lower case."""
    flat = list(symbols)
    for symbol in flat:
        flat += symbol.children
    return [symbol for symbol in flat if query in symbol.name.lower()]


def _declared(text: str, node: tree.Node, is_top_level: bool) -> list[tuple[str, Kind, tree.Node]]:
    if isinstance(node, tree.FunctionDeclaration) and node.function.name is not None:
        return [(node.function.name.name, "function", node.function.name)]
    if isinstance(node, tree.ClassDeclaration) and node.definition.name is not None:
        return [(node.definition.name.name, "class", node.definition.name)]
    if isinstance(node, tree.Declarator) and (is_top_level or _is_code(node.value)):
        if _is_import(node.value):
            return []
        return [(name.name, _variable_kind(name, node.value), name) for name in names_in(node.target)]
    if isinstance(node, tree.Property) and isinstance(node.key, tree.Literal) and not node.is_shorthand:
        is_method = _is_code(node.value) and node.kind not in ("get", "set")
        if is_top_level or _is_code(node.value):
            return [(node.key.value, "method" if is_method else "property", node.key)]
    if isinstance(node, tree.Assignment) and isinstance(node.target, tree.Member) and _is_code(node.value):
        target = node.target
        kind: Kind = "class" if isinstance(node.value, tree.Class) else "method"
        name = "".join(text[target.start : target.end].split())
        return [(name, kind, tree.Node(target.end - len(target.name), target.end))]
    return []


def _is_import(value: tree.Expression | None) -> bool:
    """`require("a")` or `require("a").b`: the symbol is that module's."""
    return required_by(value.target if isinstance(value, tree.Member) else value) is not None


def _is_code(value: tree.Expression | None) -> bool:
    return isinstance(value, tree.Class) or (isinstance(value, tree.Function) and value.kind != "initializer")


def _variable_kind(name: tree.Name, value: tree.Expression | None) -> Kind:
    if _is_code(value):
        return "class" if isinstance(value, tree.Class) else "function"
    return "constant" if name.binding is not None and name.binding.kind == "const" else "variable"
